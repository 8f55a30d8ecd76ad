//! The drawing that is being tidied, as rings that can be replaced.

use std::collections::{BTreeSet, HashSet};

use bezfit_curve::{Color, Path, Shape};
use kurbo::{CubicBez, Point, Rect};
use rayon::prelude::*;

use super::ring::Ring;
use crate::Error;
use crate::check::{Corridor, Fitted, Footprint, Judge, Points, Scene, is_opaque};
use crate::cubics::{closed, hull};
use crate::evidence::Evidence;
use crate::uncross::count_crossings;

/// What an exact line or ellipse may cost for each pixel of its length, in cubics. Renderers and
/// seams shift an edge by a few hundredths of a pixel, which a free curve follows.
pub(super) const BIAS: f64 = 0.08;
/// What a straight edge is worth beyond the segments that it saves, in cubics. Designers draw many
/// lines, and hardly a curve that is so nearly one.
pub(super) const STRAIGHT_WORTH: f64 = 1.0;

pub(super) struct Sheet<'a> {
    shapes: &'a [Shape],
    is_tiled: bool,
    /// The number of shapes at the bottom that stay as they are.
    grounds: usize,
    judge: &'a dyn Judge,
    corridor: Option<&'a Corridor>,
    pub evidence: &'a Evidence,
    /// The points of all edges.
    pub points: &'a Points,
    /// An outline keeps its index. One that is gone has no segments.
    pub outlines: Vec<Outline<'a>>,
}

pub(super) struct Outline<'a> {
    pub ring: Ring,
    /// The index of its shape.
    pub shape: usize,
    /// The path that it was made from.
    source: &'a Path,
    is_changed: bool,
}

/// The rings that are to take the place of one outline.
#[derive(Debug, Clone)]
pub(super) struct Edit {
    pub outline: usize,
    pub rings: Vec<Ring>,
}

impl Edit {
    pub(super) fn new(outline: usize, ring: Ring) -> Self {
        Self {
            outline,
            rings: vec![ring],
        }
    }

    pub(super) fn removal(outline: usize) -> Self {
        Self {
            outline,
            rings: Vec::new(),
        }
    }
}

/// How far some edits take an outline from where it was.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Extent {
    /// By less than a pixel or two.
    Near,
    /// By any distance.
    Far,
}

impl<'a> Sheet<'a> {
    pub(super) fn new(fitted: &'a Fitted, judge: &'a dyn Judge, evidence: &'a Evidence) -> Self {
        let mut outlines = Vec::new();
        for (index, shape) in fitted.shapes.iter().enumerate() {
            outlines.extend(shape.paths.iter().map(|source| Outline {
                ring: Ring::of_path(source),
                shape: index,
                source,
                is_changed: false,
            }));
        }
        Self {
            shapes: &fitted.shapes,
            is_tiled: fitted.is_tiled,
            grounds: fitted.scope.grounds,
            judge,
            corridor: fitted.corridor.as_ref(),
            evidence,
            points: &fitted.points,
            outlines,
        }
    }

    pub(super) fn ring(&self, outline: usize) -> &Ring {
        &self.outlines[outline].ring
    }

    /// Whether an outline was fitted to no edge: it is a polygon of whole pixels, or wholly hidden.
    fn is_unfitted(&self, outline: usize) -> bool {
        self.outlines[outline].source.max_error() == 0.0
    }

    /// The outlines that may be moved.
    pub(super) fn movable(&self) -> Vec<usize> {
        let is_movable = |&index: &usize| {
            let outline = &self.outlines[index];
            outline.shape >= self.grounds
                && !outline.ring.segments.is_empty()
                && !self.is_unfitted(index)
        };
        (0..self.outlines.len()).filter(is_movable).collect()
    }

    pub(super) fn fill(&self, outline: usize) -> Option<Color> {
        self.shapes[self.outlines[outline].shape].fill
    }

    pub(super) fn have_one_paint(&self, outlines: [usize; 2]) -> bool {
        let [first, second] = outlines.map(|it| &self.shapes[self.outlines[it].shape]);
        first.fill == second.fill && first.gradient == second.gradient
    }

    /// The outlines that reach an area, in painting order.
    fn near(&self, area: Rect) -> Vec<usize> {
        let mut near = Vec::from_iter((0..self.outlines.len()).filter(|&it| {
            let ring = self.ring(it);
            !ring.segments.is_empty() && ring.hull.overlaps(area)
        }));
        near.sort_by_key(|&it| self.outlines[it].shape);
        near
    }

    /// The outlines of lower shapes that reach an outline's bounds, in painting order and without
    /// the grounds.
    pub(super) fn beneath(&self, outline: usize) -> Vec<usize> {
        let lower = self.grounds..self.outlines[outline].shape;
        let mut near = self.near(self.ring(outline).hull);
        near.retain(|&it| lower.contains(&self.outlines[it].shape));
        near
    }

    /// Tells which places near an outline lie beneath an opaque shape above it.
    pub(super) fn cover_of(&self, outline: usize) -> Option<impl Fn(Point) -> bool> {
        let mut above = self.near(self.ring(outline).hull);
        above.retain(|&other| {
            let shape = self.outlines[other].shape;
            shape > self.outlines[outline].shape && is_opaque(&self.shapes[shape])
        });
        (!above.is_empty()).then_some(move |place: Point| {
            let mut shapes =
                above.chunk_by(|&a, &b| self.outlines[a].shape == self.outlines[b].shape);
            shapes.any(|own| {
                own.iter()
                    .map(|&it| self.ring(it).winding(place))
                    .sum::<i32>()
                    != 0
            })
        })
    }

    /// How much some edits would add to the squared residual, in cubics. It is infinite if they
    /// break a given tolerance.
    pub(super) fn growth(&self, edits: &[Edit], extent: Extent) -> f64 {
        let footprint = Footprint {
            curves: edits.iter().flat_map(|it| self.changed(it)).collect(),
            is_solid: extent == Extent::Far,
        };
        let Some(bounds) = footprint.curves.iter().map(hull).reduce(|a, b| a.union(b)) else {
            return 0.0;
        };
        let mut near = self.near(bounds.inset(self.judge.margin()));
        near.extend(edits.iter().map(|edit| edit.outline));
        near.sort_by_key(|&it| (self.outlines[it].shape, it));
        near.dedup();
        let scenes = [&[], edits].map(|edits| self.scene(&near, edits));
        let growth = self.judge.growth(&scenes, &footprint);
        if growth.is_finite() && self.keeps_tolerance(edits) {
            growth
        } else {
            f64::INFINITY
        }
    }

    fn keeps_tolerance(&self, edits: &[Edit]) -> bool {
        self.corridor.is_none_or(|corridor| {
            let old = Vec::from_iter(edits.iter().flat_map(|it| self.ring(it.outline).curves()));
            let new = Vec::from_iter(edits.iter().flat_map(|it| &it.rings).flat_map(Ring::curves));
            let shapes =
                BTreeSet::from_iter(edits.iter().map(|it| self.outlines[it.outline].shape));
            shapes
                .iter()
                .all(|&shape| corridor.allows(shape, &old, &new))
        })
    }

    /// Whether an edit would make its outline cross itself, or another of its shape, more often.
    pub(super) fn tangles(&self, edit: &Edit) -> bool {
        let own = &self.outlines[edit.outline];
        let crossings = |ring: &Ring| {
            let mut others = self.near(ring.hull);
            others.retain(|&it| it != edit.outline && self.outlines[it].shape == own.shape);
            let curves = others.iter().flat_map(|&it| self.ring(it).curves());
            count_crossings(&Vec::from_iter(ring.curves()), curves)
        };
        let after: usize = edit.rings.iter().map(crossings).sum();
        after > 0 && after > crossings(&own.ring)
    }

    /// The curves that an edit removes, and those that it adds.
    fn changed(&self, edit: &Edit) -> Vec<CubicBez> {
        let identity = |curve: &CubicBez| {
            [curve.p0, curve.p1, curve.p2, curve.p3].map(|it| [it.x.to_bits(), it.y.to_bits()])
        };
        let old = self.ring(edit.outline).curves();
        let new = edit.rings.iter().flat_map(Ring::curves);
        let in_old: HashSet<_> = old.clone().map(|it| identity(&it)).collect();
        let in_new: HashSet<_> = new.clone().map(|it| identity(&it)).collect();
        let removed = old.filter(|it| !in_new.contains(&identity(it)));
        removed
            .chain(new.filter(|it| !in_old.contains(&identity(it))))
            .collect()
    }

    /// Some outlines, which are in painting order, as they are after some edits.
    fn scene(&self, outlines: &[usize], edits: &[Edit]) -> Scene<'a> {
        let rings = |&outline: &usize| match edits.iter().find(|it| it.outline == outline) {
            Some(edit) => &edit.rings[..],
            None => std::slice::from_ref(self.ring(outline)),
        };
        let mut scene = Scene::of(&[], self.is_tiled);
        for own in outlines.chunk_by(|&a, &b| self.outlines[a].shape == self.outlines[b].shape) {
            let shape = &self.shapes[self.outlines[own[0]].shape];
            scene.add_filled(shape, own.iter().flat_map(rings).flat_map(Ring::curves));
        }
        scene
    }

    /// Makes an edit. Its first ring takes the outline's index, and others get new ones.
    pub(super) fn apply(&mut self, edit: Edit) {
        let mut rings = edit.rings.into_iter();
        let outline = &mut self.outlines[edit.outline];
        outline.ring = rings.next().unwrap_or_default();
        outline.is_changed = true;
        let Outline { shape, source, .. } = *outline;
        self.outlines.extend(rings.map(|ring| Outline {
            ring,
            shape,
            source,
            is_changed: true,
        }));
    }

    /// Gives an outline a new ring, in the shape of another.
    pub(super) fn hand_over(&mut self, outline: usize, ring: Ring, other: usize) {
        self.outlines[outline].shape = self.outlines[other].shape;
        self.apply(Edit::new(outline, ring));
    }

    /// Makes an edit unless it tangles or breaks a given tolerance, and says whether it did.
    pub(super) fn apply_if_sound(&mut self, edit: Edit) -> bool {
        let is_sound = !self.tangles(&edit) && self.keeps_tolerance(std::slice::from_ref(&edit));
        if is_sound {
            self.apply(edit);
        }
        is_sound
    }

    /// Asks for an edit of each movable outline as it is now, and makes those that are sound.
    pub(super) fn edit_each(&mut self, propose: impl Fn(&Self, usize) -> Option<Edit> + Sync) {
        let outlines = self.movable().into_par_iter();
        let edits: Vec<Edit> = outlines.filter_map(|it| propose(self, it)).collect();
        for edit in edits {
            self.apply_if_sound(edit);
        }
    }

    /// The shapes, if any has changed.
    pub(super) fn into_shapes(self) -> Result<Option<Vec<Shape>>, Error> {
        if !self.outlines.iter().any(|outline| outline.is_changed) {
            return Ok(None);
        }
        let mut shapes = self.shapes.to_vec();
        shapes.iter_mut().for_each(|shape| shape.paths.clear());
        for outline in self.outlines {
            let paths = &mut shapes[outline.shape].paths;
            if !outline.is_changed {
                paths.push(outline.source.clone());
            } else if !outline.ring.segments.is_empty() {
                let path = closed(&outline.ring.segments)?;
                paths.push(path.with_max_error(outline.source.max_error()));
            }
        }
        Ok(Some(shapes))
    }
}
