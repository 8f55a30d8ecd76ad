//! Refines a stack of shapes against the pixels, in a small window at each of its worst faults.
//!
//! The cost is the squared residual plus a price for each curve. Levenberg-Marquardt moves the
//! control points of all shapes near the fault together, with the exact derivatives of the area
//! that they cover (Diebel, 2008; Yang and others, 2016). If the fault remains, curves are split,
//! joined or given corners, and last a spot of colour is tried.

mod anchor;
mod chain;
mod descent;
mod edits;
mod equations;
mod fault;
mod freedom;
mod mend;
mod pixel;
mod render;
mod select;
mod spot;
mod stack;
#[cfg(test)]
mod tests;
mod tiling;
mod window;

use std::cmp::Reverse;

use bezfit_curve::Shape;
use kurbo::{Point, Rect};
use rayon::prelude::*;

use super::{Corridor, Fitted, Lens, Picture, Residual, Scope, cost};
use crate::Error;
use chain::Chain;
use descent::Problem;
use mend::Mend;
use stack::{Figure, Span, Stack};
use window::Window;

/// The faults that are mended: in any image, and one more for so many pixels.
const MOST_FAULTS: usize = 10;
const PIXELS_PER_FAULT: usize = 4000;
const MOST_IN_ANY_IMAGE: usize = 100;
/// The work that is allowed for each fault, so that fewer are mended where many shapes meet.
const WORK_PER_FAULT: usize = 130;
/// The most faults that are mended at once, on any number of threads, and the least distance between
/// them, in pixels.
const BATCH: usize = 8;
const INDEPENDENT: f64 = 16.0;
/// The share of a fault's cost that moving curves must gain, or a spot is tried too.
const EXPLAINED: f32 = 0.5;
/// The side of a window, in pixels.
const SIDE: f64 = 24.0;
/// How far from a fault's patch another patch is the same fault, in pixels.
const SAME_FAULT: f64 = 4.0;
/// The least distance between the faults that are mended first, in pixels.
const FAULT_SPACING: f64 = 6.4;

struct Refiner<'a, P, const N: usize> {
    picture: &'a P,
    lens: &'a Lens,
    stack: Stack<'a>,
    corridor: Option<&'a Corridor>,
    scope: Scope,
    /// The cost of a cubic.
    price: f32,
    /// The summed difference from which a patch is a fault.
    least_fault: f32,
    /// The pixels that curves passed in the windows so far. The time goes by it.
    work: usize,
}

/// The shapes with their worst faults mended, if any were. All must be filled and closed.
pub(super) fn refine<const N: usize>(
    picture: &impl Picture<N>,
    fitted: &Fitted,
    residual: &Residual,
) -> Result<Option<Vec<Shape>>, Error> {
    let scope = fitted.scope;
    let [width, height] = picture.size();
    // Texture has faults all over, and mending a few more of them would not show.
    let shown =
        ((width * height) as f64 * scope.zoom.powi(2)) as usize * usize::from(!scope.is_textured);
    let most = (MOST_FAULTS + shown / PIXELS_PER_FAULT).min(MOST_IN_ANY_IMAGE);
    let lens = &picture.lens();
    let flattening = ((1.0 + lens.blur) * scope.zoom.max(1.0)) as f32;
    let (faults, least_fault) = residual.worst_faults(most, FAULT_SPACING, flattening);
    if faults.is_empty() {
        return Ok(None);
    }
    let mut refiner = Refiner {
        picture,
        lens,
        stack: Stack::new(&fitted.shapes, fitted.is_tiled),
        corridor: fitted.corridor.as_ref(),
        scope,
        price: cost::cubic_price(lens, Some(residual), scope.zoom),
        least_fault,
        work: 0,
    };
    let mut pending = faults;
    let mut is_changed = false;
    let mut tries_left = 2 * most;
    while !pending.is_empty() && tries_left > 0 && refiner.work < most * WORK_PER_FAULT {
        let batch = refiner.take_independent(&mut pending, tries_left.min(BATCH));
        tries_left -= batch.len();
        let outcomes = batch.into_par_iter().map(|site| refiner.mend(site));
        let outcomes: Vec<Outcome<'_>> = outcomes.collect();
        let left = refiner.apply(outcomes);
        is_changed |= !left.is_empty();
        pending.extend(left);
    }
    is_changed.then(|| refiner.stack.to_shapes()).transpose()
}

/// A fault, and the curves that may move to mend it.
struct Site {
    middle: Point,
    spans: Vec<Span>,
    /// Those and the spans on their other sides, in the order of their shapes.
    sides: Vec<Span>,
    chains: Vec<Chain>,
}

/// What came of trying to mend a fault.
#[derive(Default)]
struct Outcome<'a> {
    work: usize,
    moved: Vec<(Span, Chain)>,
    /// A new shape, and its place in the stack.
    spot: Option<(usize, Figure<'a>)>,
    /// The worst place that is left nearby, if anything changed.
    left: Option<Point>,
}

impl<'a, P: Picture<N>, const N: usize> Refiner<'a, P, N> {
    /// Takes the first fault, and later ones that share no curve or pixels with those taken.
    fn take_independent(&self, pending: &mut Vec<Point>, most: usize) -> Vec<Site> {
        let mut batch: Vec<Site> = Vec::new();
        let mut considered = 0;
        pending.retain(|&middle| {
            considered += 1;
            let is_near = |site: &Site| site.middle.distance(middle) < INDEPENDENT;
            if batch.len() == most || considered > 2 * most || batch.iter().any(is_near) {
                return true;
            }
            let (grounds, page) = (self.scope.grounds, self.picture.page());
            let (spans, chains) = select::chains(&self.stack, middle, grounds, page);
            let mut sides = Vec::from_iter(spans.iter().flat_map(|span| span.sides()));
            sides.sort_by_key(|side| side.first.shape);
            let mut taken = batch.iter().flat_map(|site| &site.sides);
            if taken.any(|&other| sides.iter().any(|&own| self.stack.touch(own, other))) {
                return true;
            }
            batch.push(Site {
                middle,
                spans,
                sides,
                chains,
            });
            false
        });
        batch
    }

    fn mend(
        &self,
        Site {
            middle,
            spans,
            sides,
            mut chains,
        }: Site,
    ) -> Outcome<'a> {
        let area = Rect::from_center_size(middle.round(), (SIDE, SIDE));
        let mut window = Window::new(self.picture, self.lens, area);
        self.stack.draw(&mut window, &sides);
        for chain in &mut chains {
            chain.anchors = anchor::place(chain, self.picture, self.lens, window.compared);
        }
        let flattened = window.holding([].into_iter(), &chains);
        let problem = Problem {
            window: &flattened,
            price: self.price,
        };
        let start = problem.state(chains);
        let mut outcome = Outcome::default();
        // The mend of a fault beside it may have taken this one away.
        let fault = window.worst_patch(&start.rendering, middle, SAME_FAULT);
        if !fault.is_worth_mending(self.least_fault, self.price) {
            return outcome;
        }
        outcome.work = start.rendering.levers.len();
        let mend = Mend {
            problem,
            stack: &self.stack,
            corridor: self.corridor,
            spans: &spans,
            sides: &sides,
            start: &start,
            middle,
            page: self.picture.page(),
            least_fault: self.least_fault,
            with_edits: !self.scope.is_textured,
            zoom: self.scope.zoom,
        };
        let improved = mend.improve(self.picture);
        let best = improved.as_ref().unwrap_or(&start);
        // Curves that gain little of a fault's cost have not found its cause.
        let is_unexplained = start.cost - best.cost < EXPLAINED * fault.cost;
        if self.scope.chooses_marks && is_unexplained {
            let (grounds, least, price) = (self.scope.grounds, self.least_fault, self.price);
            outcome.spot = spot::find(&window, best, middle, grounds, least, price);
        }
        if improved.is_some() || outcome.spot.is_some() {
            outcome.left = Some(
                window
                    .worst_patch(&best.rendering, middle, 0.5 * SIDE)
                    .place,
            );
        }
        let pairs = spans.into_iter().zip(&best.chains).zip(&start.chains);
        let moved = pairs.filter(|((_, new), old)| new.nodes != old.nodes);
        outcome.moved = moved.map(|((span, new), _)| (span, new.clone())).collect();
        outcome
    }

    /// Returns the places to try again.
    fn apply(&mut self, outcomes: Vec<Outcome<'a>>) -> Vec<Point> {
        let mut moved = Vec::new();
        let mut spots = Vec::new();
        let mut left = Vec::new();
        for outcome in outcomes {
            self.work += outcome.work;
            moved.extend(outcome.moved);
            spots.extend(outcome.spot);
            left.extend(outcome.left);
        }
        self.stack.replace(&moved);
        // From the top down, so that none moves the place of the next.
        spots.sort_by_key(|spot| Reverse(spot.0));
        let figures = &mut self.stack.figures;
        for (height, spot) in spots {
            figures.insert(height.min(figures.len()), spot);
        }
        left
    }
}
