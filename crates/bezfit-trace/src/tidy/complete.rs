//! Lets an ellipse or a polygon that is partly covered go on, whole, behind what covers it.

use kurbo::Rect;
use rayon::prelude::*;

use super::ring::{Ring, Sample};
use super::sheet::{BIAS, Edit, Extent, Sheet};
use super::view::View;
use super::whole::{sweep, wholes};

/// How far what shows may be from the whole shape, in tolerances.
const REACH: f64 = 2.0;
/// What a whole shape is worth beyond the segments that it saves, in cubics.
const WHOLE_WORTH: f64 = 4.0;

/// The edits that make one shape whole.
struct Completion {
    edits: Vec<Edit>,
    bounds: Rect,
    /// The price of what they save, and that less the growth of the residual, in cubics.
    saved: f64,
    gain: f64,
}

pub(super) fn complete(sheet: &mut Sheet<'_>) {
    let outlines = sheet.movable().into_par_iter();
    let views: Vec<View> = outlines.filter_map(|it| View::new(sheet, it)).collect();
    let found = views
        .par_iter()
        .filter_map(|it| first_that_pays(sheet, it, &views));
    let mut found: Vec<Completion> = found.collect();
    found.sort_by(|a, b| b.gain.total_cmp(&a.gain));
    // Each piece of a shape that is cut in two may have proposed the whole.
    let mut is_taken = vec![false; sheet.outlines.len()];
    let mut changed: Vec<Rect> = Vec::new();
    for completion in found {
        if completion.edits.iter().any(|edit| is_taken[edit.outline]) {
            continue;
        }
        // It may have been hidden by an outline that has changed since.
        let is_stale = changed.iter().any(|it| it.overlaps(completion.bounds));
        if is_stale && sheet.growth(&completion.edits, Extent::Far) >= completion.saved {
            continue;
        }
        changed.push(completion.bounds);
        for edit in completion.edits {
            is_taken[edit.outline] = true;
            sheet.apply(edit);
        }
    }
}

fn first_that_pays(sheet: &Sheet<'_>, view: &View, views: &[View]) -> Option<Completion> {
    let area = sheet.ring(view.outline).area;
    let mut plain = wholes_of(sheet, view, view.samples());
    let found = plain.find_map(|ring| completion(sheet, view, vec![ring.turning_as(area)], views));
    found.or_else(|| completion(sheet, view, band(sheet, view)?, views))
}

fn wholes_of<'a>(
    sheet: &Sheet<'_>,
    view: &View,
    seen: impl Iterator<Item = &'a Sample>,
) -> std::vec::IntoIter<Ring> {
    let seen = Vec::from_iter(seen.copied());
    let reach = REACH * sheet.evidence.tolerance;
    wholes(sheet.ring(view.outline), &seen, sheet.points, reach).into_iter()
}

/// The outline and the hole of a band, such as a frame, that something cuts through.
fn band(sheet: &Sheet<'_>, view: &View) -> Option<Vec<Ring>> {
    let old = sheet.ring(view.outline);
    let is_outer = |strand: &&Vec<Sample>| sweep(strand, old.hull.center()) * old.area > 0.0;
    let (outer, inner): (Vec<_>, Vec<_>) = view.strands.iter().partition(is_outer);
    let inner = wholes_of(sheet, view, inner.into_iter().flatten()).next()?;
    let outer = wholes_of(sheet, view, outer.into_iter().flatten()).next()?;
    Some(vec![
        outer.turning_as(old.area),
        inner.turning_as(-old.area),
    ])
}

/// Puts some rings in the place of a view's outline and of its other pieces, if that pays.
fn completion(
    sheet: &Sheet<'_>,
    view: &View,
    rings: Vec<Ring>,
    views: &[View],
) -> Option<Completion> {
    let length: f64 = view.samples().map(|sample| sample.length).sum();
    let price: f64 = rings.iter().map(Ring::price).sum();
    let mut saved = WHOLE_WORTH + sheet.ring(view.outline).price() - price + BIAS * length;
    let mut edits = Vec::new();
    for other in views {
        if is_piece_of(sheet, other, view.outline, &rings[0]) {
            saved += sheet.ring(other.outline).price();
            edits.push(Edit::removal(other.outline));
        }
    }
    let bounds = rings[0].hull.union(sheet.ring(view.outline).hull);
    edits.push(Edit {
        outline: view.outline,
        rings,
    });
    let gain = saved - sheet.growth(&edits, Extent::Far);
    (gain > 0.0).then_some(Completion {
        edits,
        bounds,
        saved,
        gain,
    })
}

/// Whether a view is of another piece of the whole shape that an outline is completed to.
fn is_piece_of(sheet: &Sheet<'_>, view: &View, outline: usize, whole: &Ring) -> bool {
    let own = sheet.ring(view.outline);
    let reach = 2.0 * REACH * sheet.evidence.tolerance;
    view.outline != outline
        && sheet.have_one_paint([view.outline, outline])
        && own.area * whole.area > 0.0
        && whole.winding(own.centroid()) != 0
        && view.samples().all(|it| whole.distance(it.place) <= reach)
}
