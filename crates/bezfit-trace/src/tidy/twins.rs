//! Makes outlines that repeat each other one outline, moved.

use kurbo::{Affine, Point, Shape as _, Vec2};
use rayon::prelude::*;

use super::ring::Ring;
use super::sheet::{Edit, Extent, Sheet};
use crate::primitives::agreement;

/// How far apart two outlines may be anywhere to be tried as twins, in the fit's bounds.
const REACH: f64 = 1.5;
/// The shares of an outline's size and of its mean width that this may be at most. All specks are
/// alike, and so are all hairlines.
const REACH_SHARE: f64 = 0.12;
const WIDTH_SHARE: f64 = 0.5;
/// About how many places of an outline are compared with another.
pub(super) const SAMPLES: f64 = 48.0;
/// The most outlines of a family that are considered as its model.
const MOST_MODELS: usize = 6;
/// What each cubic of a model's price counts for, as a share of its distance from the others.
const MODEL_PRICE: f64 = 0.03;
/// The share of that distance that counts for a model that is an exact shape.
const EXACT_MODEL: f64 = 0.3;
/// What a copy is worth for each cubic that it no longer needs. Exact repeats are far commoner in
/// artwork than near ones.
const COPY_WORTH: f64 = 1.0;

/// Outlines that are one outline, moved. Most families have one member.
#[derive(Debug)]
pub(super) struct Family {
    /// Each outline, with its offset from the first.
    pub members: Vec<(usize, Vec2)>,
}

/// What is compared of an outline.
struct Form {
    outline: usize,
    centroid: Point,
    /// Its bounds, from the centroid: left, top, right and bottom.
    extents: [f64; 4],
    reach: f64,
    places: Vec<Point>,
}

/// How far an outline may be from one that is to be tried in its place.
pub(super) fn reach(sheet: &Sheet<'_>, ring: &Ring) -> f64 {
    let width = 2.0 * ring.area.abs() / ring.length().max(f64::MIN_POSITIVE);
    let own = (REACH_SHARE * ring.hull.size().max_side()).min(WIDTH_SHARE * width);
    own.min(REACH * sheet.evidence.bound())
}

impl Form {
    fn new(sheet: &Sheet<'_>, outline: usize) -> Self {
        let ring = sheet.ring(outline);
        let centroid = ring.centroid();
        let bounds = ring.segments.iter().map(|it| it.bounding_box());
        let bounds = bounds.reduce(|all, it| all.union(it)).unwrap_or_default();
        let bounds = bounds - centroid.to_vec2();
        let samples = ring.samples((ring.length() / SAMPLES).max(f64::MIN_POSITIVE));
        Self {
            outline,
            centroid,
            extents: [bounds.x0, bounds.y0, bounds.x1, bounds.y1],
            reach: reach(sheet, ring),
            places: samples.iter().map(|sample| sample.place).collect(),
        }
    }

    /// The usual distance between two outlines that are laid on each other, if they are alike.
    fn gap(&self, other: &Self, sheet: &Sheet<'_>) -> Option<f64> {
        let reach = self.reach.min(other.reach);
        let mut extents = self.extents.iter().zip(other.extents);
        if extents.any(|(own, others)| (own - others).abs() > reach) {
            return None;
        }
        let one_way = |from: &Self, to: &Self| {
            let shift = to.centroid - from.centroid;
            let places = from.places.iter().map(|&place| place + shift);
            sheet.ring(to.outline).gap(places, reach)
        };
        Some(one_way(self, other)?.midpoint(one_way(other, self)?))
    }
}

/// Unites the twins, and returns the family of every outline that may change.
pub(super) fn unite(sheet: &mut Sheet<'_>) -> Vec<Family> {
    let outlines = sheet.movable().into_par_iter();
    let forms: Vec<Form> = outlines.map(|it| Form::new(sheet, it)).collect();
    let groups = alike(sheet, &forms).into_par_iter();
    let found = groups.flat_map_iter(|group| families(sheet, group));
    let found: Vec<(usize, Vec<(Edit, Vec2)>)> = found.collect();
    let mut families = Vec::new();
    for (model, copies) in found {
        let mut members = vec![(model, Vec2::ZERO)];
        for (edit, offset) in copies {
            let outline = edit.outline;
            if sheet.apply_if_sound(edit) {
                members.push((outline, offset));
            }
        }
        families.push(Family { members });
    }
    families
}

/// Groups of outlines that are all like their first.
fn alike<'a>(sheet: &Sheet<'_>, forms: &'a [Form]) -> Vec<Vec<&'a Form>> {
    let mut groups: Vec<Vec<&Form>> = Vec::new();
    for form in forms {
        let gaps = groups.iter_mut();
        let gaps = gaps.filter_map(|group| Some((group[0].gap(form, sheet)?, group)));
        match gaps.min_by(|a, b| a.0.total_cmp(&b.0)) {
            Some((_, group)) => group.push(form),
            None => groups.push(vec![form]),
        }
    }
    groups
}

/// Parts a group into models, each with the copies that the pixels allow and their offsets.
fn families(sheet: &Sheet<'_>, mut group: Vec<&Form>) -> Vec<(usize, Vec<(Edit, Vec2)>)> {
    let mut families = Vec::new();
    while !group.is_empty() {
        let model = group.remove(best_model(sheet, &group));
        let mut copies = Vec::new();
        // Outlines that only look alike would otherwise be tried in every pair.
        if families.len() < MOST_MODELS {
            group.retain(|form| match copy(sheet, model, form) {
                Some(copy) => {
                    copies.push(copy);
                    false
                }
                None => true,
            });
        }
        families.push((model.outline, copies));
    }
    families
}

/// The index of the outline that is nearest to the others, and plainest.
fn best_model(sheet: &Sheet<'_>, group: &[&Form]) -> usize {
    let tried = &group[..group.len().min(MOST_MODELS)];
    let fault = |model: &Form| {
        let others = tried.iter().filter(|it| it.outline != model.outline);
        let gaps = others.map(|it| model.gap(it, sheet).unwrap_or(model.reach));
        let ring = sheet.ring(model.outline);
        let share = if ring.is_primitive() {
            EXACT_MODEL
        } else {
            1.0
        };
        gaps.sum::<f64>() * share * (1.0 + MODEL_PRICE * ring.price())
    };
    let faults = tried.iter().map(|form| fault(form)).enumerate();
    faults
        .min_by(|a, b| a.1.total_cmp(&b.1))
        .map_or(0, |it| it.0)
}

fn copy(sheet: &Sheet<'_>, model: &Form, form: &Form) -> Option<(Edit, Vec2)> {
    let old = sheet.ring(form.outline);
    let mut offset = form.centroid - model.centroid;
    // Twins mostly stand in a row or a column.
    let room = agreement(sheet.evidence.noise, old.hull.size().max_side());
    for along in [&mut offset.x, &mut offset.y] {
        if along.abs() <= room {
            *along = 0.0;
        }
    }
    let ring = sheet
        .ring(model.outline)
        .transformed(Affine::translate(offset));
    let edit = Edit::new(form.outline, ring.turning_as(old.area));
    let growth = sheet.growth(std::slice::from_ref(&edit), Extent::Near);
    (growth < COPY_WORTH * old.price()).then_some((edit, offset))
}
