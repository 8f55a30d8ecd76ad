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
mod mend;
mod pixel;
mod render;
mod select;
mod spot;
mod stack;
#[cfg(test)]
mod tests;
mod window;

use std::collections::VecDeque;

use bezfit_curve::Shape;
use kurbo::{Point, Rect};

use super::{Lens, Picture, Residual};
use crate::Error;
use chain::Chain;
use descent::{Problem, State};
use mend::Mend;
use stack::{Span, Stack};
use window::Window;

/// The faults that are mended: in any image, and one more for so many pixels.
const MOST_FAULTS: usize = 10;
const PIXELS_PER_FAULT: usize = 4000;
const MOST_IN_ANY_IMAGE: usize = 100;
/// The work that is allowed for each fault, so that fewer are mended where many shapes meet.
const WORK_PER_FAULT: usize = 200;
/// The side of a window, in pixels.
const SIDE: f64 = 24.0;
/// How far from a fault's patch another patch is the same fault, in pixels.
const SAME_FAULT: f64 = 4.0;
/// The least distance between the faults that are mended first, in pixels.
const FAULT_SPACING: f64 = 6.4;
/// The price of a cubic, in squared differences from 0 to 1.
const SEGMENT_PRICE: f32 = 0.05;
/// What a cubic's price gains for the squared height of halos, which no curve should follow.
const HALO_PRICE: f32 = 2.0;

struct Refiner<'a, P> {
    picture: &'a P,
    lens: &'a Lens,
    stack: Stack<'a>,
    /// The number of shapes at the bottom that stay as they are.
    grounds: usize,
    with_spots: bool,
    /// The cost of a cubic.
    price: f32,
    /// The summed difference from which a patch is a fault.
    least_fault: f32,
    /// The pixels that curves passed in the windows so far. The time goes by it.
    work: usize,
}

/// The shapes with their worst faults mended, if any were. All must be filled and closed. The first
/// `grounds` stay as they are, and beneath all spots.
pub(crate) fn refine(
    picture: &impl Picture<4>,
    shapes: &[Shape],
    residual: &Residual,
    grounds: usize,
    with_spots: bool,
) -> Result<Option<Vec<Shape>>, Error> {
    let [width, height] = picture.size();
    // Texture has faults all over, and mending a few more of them would not show.
    let shown = ((width * height) as f64 * picture.zoom().powi(2)) as usize
        * usize::from(!picture.is_textured());
    let most = (MOST_FAULTS + shown / PIXELS_PER_FAULT).min(MOST_IN_ANY_IMAGE);
    let (faults, least_fault) = residual.worst_faults(most, FAULT_SPACING);
    if faults.is_empty() {
        return Ok(None);
    }
    let lens = &picture.lens();
    // What is left at most nodes is the image's noise, which a new curve could always fit.
    let noise = residual.usual_cost() + HALO_PRICE * (lens.overshoot as f32).powi(2);
    let mut refiner = Refiner {
        picture,
        lens,
        stack: Stack::new(shapes),
        grounds,
        with_spots,
        price: SEGMENT_PRICE / (picture.zoom() as f32).powi(2) + noise,
        least_fault,
        work: 0,
    };
    let mut pending = VecDeque::from(faults);
    let mut is_changed = false;
    for _ in 0..2 * most {
        let has_time = refiner.work < most * WORK_PER_FAULT;
        let Some(fault) = pending.pop_front().filter(|_| has_time) else {
            break;
        };
        if let Some(left) = refiner.mend(fault) {
            is_changed = true;
            pending.push_back(left);
        }
    }
    is_changed.then(|| refiner.stack.to_shapes()).transpose()
}

impl<'a, P: Picture<4>> Refiner<'a, P> {
    /// Returns the worst place that is left nearby, if anything changed.
    fn mend(&mut self, middle: Point) -> Option<Point> {
        let area = Rect::from_center_size(middle.round(), (SIDE, SIDE));
        let mut window = Window::new(self.picture, self.lens, area);
        let selected = select::chains(&self.stack, middle, self.grounds);
        let (spans, mut chains): (Vec<Span>, Vec<Chain>) = selected.into_iter().unzip();
        self.stack.draw(&mut window, &spans);
        for chain in &mut chains {
            chain.anchors = anchor::place(chain, self.picture, self.lens, window.compared);
        }
        let flattened = window.holding([].into_iter(), &chains);
        let problem = Problem {
            window: &flattened,
            price: self.price,
        };
        let start = problem.state(chains);
        // The mend of a fault beside it may have taken this one away.
        let fault = window.worst_patch(&start.rendering, middle, SAME_FAULT);
        if !fault.is_worth_mending(self.least_fault, self.price) {
            return None;
        }
        self.work += start.rendering.levers.len();
        let mend = Mend {
            problem,
            stack: &self.stack,
            spans: &spans,
            start: &start,
            middle,
            page: self.picture.page(),
            least_fault: self.least_fault,
        };
        let Some(best) = mend.improve(self.picture) else {
            return self.add_spot(&window, &start, middle).then_some(middle);
        };
        let changes = spans.iter().copied().zip(&best.chains).zip(&start.chains);
        let changes = changes.filter(|((_, new), old)| new.nodes != old.nodes);
        let changes: Vec<(Span, &Chain)> = changes.map(|(change, _)| change).collect();
        self.stack.replace(&changes);
        Some(
            window
                .worst_patch(&best.rendering, middle, 0.5 * SIDE)
                .place,
        )
    }

    /// Returns whether one pays.
    fn add_spot(&mut self, window: &Window<'_>, state: &State, middle: Point) -> bool {
        let find = || {
            spot::find(
                window,
                state,
                middle,
                self.grounds,
                self.least_fault,
                self.price,
            )
        };
        let Some((height, spot)) = self.with_spots.then(find).flatten() else {
            return false;
        };
        let figures = &mut self.stack.figures;
        figures.insert(height.min(figures.len()), spot);
        true
    }
}
