//! The search for a cheaper drawing in the window of one fault.

use std::collections::BTreeSet;

use kurbo::{CubicBez, ParamCurve, ParamCurveExtrema, Point, Rect};
use rayon::prelude::*;

use super::chain::Chain;
use super::descent::{Problem, State};
use super::stack::{Span, Stack};
use super::window::Window;
use super::{anchor, edits};
use crate::check::{Corridor, Picture};
use crate::cubics::{hull, polygon_length};
use crate::uncross::count_crossings;

/// The most steps of a descent, and of the short one by which edits are ranked.
const MOST_STEPS: usize = 12;
const RANKING_STEPS: usize = 3;
/// The side of the window in which they are ranked, in pixels.
const RANKING_SIDE: f64 = 14.0;
/// How many of the best edits get a whole descent, and the most that are made in a row.
const FINALISTS: usize = 2;
const MOST_EDITS: usize = 3;
/// How far from the window's middle a fault is followed, in pixels.
const FAULT_REACH: f64 = 5.0;
/// What an edit must gain, in cubics.
const EDIT_GAIN: f32 = 0.1;
/// What any change of a chain must gain, and one that spoils a circle, ellipse or rectangle.
const LEAST_GAIN: f32 = 0.5;
const PRIMITIVE_GAIN: f32 = 3.0;
/// How far a curve may move beyond the window without its pixels being compared, in pixels.
const SLIGHT_MOVE: f64 = 0.03;
/// How much further off the page a mend may take a curve, in pixels.
const OVERHANG: f64 = 0.5;
/// The side of the cells that are compared beyond the window, in pixels, and the most cells for one change.
const CELL: usize = 24;
const MOST_CELLS: usize = 200;

pub(super) struct Mend<'a> {
    pub problem: Problem<'a>,
    pub stack: &'a Stack<'a>,
    pub corridor: Option<&'a Corridor>,
    /// What each chain stands for in the stack.
    pub spans: &'a [Span],
    /// Those and the spans on their other sides, in the order of their shapes.
    pub sides: &'a [Span],
    pub start: &'a State,
    pub middle: Point,
    pub page: Rect,
    /// The summed difference from which a patch is a fault.
    pub least_fault: f32,
    /// Whether curves may be split, joined and so on, besides being moved.
    pub with_edits: bool,
    /// How many times larger than its pixels the drawing is judged.
    pub zoom: f64,
}

impl Mend<'_> {
    /// The chains at a cost that is plainly lower than at the start, if any such are found.
    pub(super) fn improve<const N: usize>(&self, picture: &impl Picture<N>) -> Option<State> {
        let descended = self.descend(self.start.clone());
        let mut best = descended.unwrap_or_else(|| self.start.clone());
        for _ in (0..MOST_EDITS).filter(|_| self.with_edits) {
            match self.best_edit(picture, &best) {
                Some(edited) => best = edited,
                None => break,
            }
        }
        let best = self.without_idle_changes(best);
        let pays = best.cost + LEAST_GAIN * self.problem.price < self.start.cost;
        (pays && self.is_allowed(&best) && self.is_confirmed(picture, &best)).then_some(best)
    }

    /// Testing each step is slow and rarely needed, so it is the second try.
    fn descend(&self, from: State) -> Option<State> {
        let free = self.problem.descend(from.clone(), MOST_STEPS, |_| true);
        if self.is_allowed(&free) {
            return Some(free);
        }
        let is_allowed = |state: &State| self.is_allowed(state);
        Some(self.problem.descend(from, MOST_STEPS, is_allowed)).filter(is_allowed)
    }

    /// The change of structure that lowers the cost most. Once the fault is gone, only a
    /// simpler outline can: descent may have bent a short curve into a corner.
    fn best_edit<const N: usize>(&self, picture: &impl Picture<N>, from: &State) -> Option<State> {
        let Problem { window, price, .. } = self.problem;
        let fault = window.worst_patch(&from.rendering, self.middle, FAULT_REACH);
        let remains = fault.is_worth_mending(self.least_fault, price);
        let place = if remains { fault.place } else { self.middle };
        let ranked = self.ranked_edits(picture, from, place, remains);
        let finalists = ranked
            .filter(|trial| self.is_allowed(trial))
            .take(FINALISTS);
        finalists
            .filter_map(|trial| self.descend(trial))
            .find(|best| best.cost + EDIT_GAIN * price < from.cost)
    }

    /// The states after each edit near a fault, the most promising first. For speed, they are ranked
    /// in a smaller window, in which only the chains at the fault move.
    fn ranked_edits<const N: usize>(
        &self,
        picture: &impl Picture<N>,
        from: &State,
        fault: Point,
        may_grow: bool,
    ) -> impl Iterator<Item = State> {
        let Problem { window, price, .. } = self.problem;
        let is_near = |&index: &usize| edits::is_in_reach(&from.chains[index], fault);
        let (near, far): (Vec<usize>, Vec<usize>) = (0..from.chains.len()).partition(is_near);
        let mut chains = Vec::from_iter(near.iter().map(|&index| from.chains[index].clone()));

        let area = Rect::from_center_size(fault.round(), (RANKING_SIDE, RANKING_SIDE));
        let mut small = Window::new(picture, window.lens, area.intersect(window.compared));
        self.stack.draw(&mut small, self.sides);
        let small = small.holding(far.iter().map(|&index| &from.chains[index]), &chains);
        for chain in &mut chains {
            chain.anchors = anchor::place(chain, picture, small.lens, small.compared);
        }
        let problem = Problem {
            window: &small,
            ..self.problem
        };
        let mut edited = Vec::new();
        for (index, chain) in chains.iter().enumerate() {
            let edits = edits::near(chain, fault, small.compared).into_iter();
            for edit in edits.filter(|edit| may_grow || edit.price() < chain.price()) {
                let mut chains = chains.clone();
                chains[index] = edit;
                edited.push(chains);
            }
        }
        // Successive halving: only the better half of the edits take each further step.
        let step = |state| problem.descend(state, 1, |_| true);
        let first_step = |chains| step(problem.state(chains));
        let mut ranked: Vec<State> = edited.into_par_iter().map(first_step).collect();
        for _ in 1..RANKING_STEPS {
            ranked.sort_by(|a, b| a.cost.total_cmp(&b.cost));
            ranked.truncate(ranked.len().div_ceil(2).max(FINALISTS));
            ranked = ranked.into_par_iter().map(step).collect();
        }
        // An edit may need a whole descent to earn its own price.
        let most = problem.state(chains).cost + price;
        ranked.retain(|trial| trial.cost < most);
        ranked.sort_by(|a, b| a.cost.total_cmp(&b.cost));

        ranked.into_iter().map(move |trial| {
            let mut chains = from.chains.clone();
            for (&index, moved) in near.iter().zip(trial.chains) {
                chains[index].nodes = moved.nodes;
                anchor::reseat(&mut chains[index]);
            }
            self.problem.state(chains)
        })
    }

    /// Takes back the change of each chain that gains little, so that what was right stays exact.
    fn without_idle_changes(&self, mut best: State) -> State {
        // A closer look makes a cubic cheaper, but must not make an exact shape cheaper to spoil.
        let primitive_gain = PRIMITIVE_GAIN * (self.zoom as f32).max(1.0).powi(2);
        for (index, old) in self.start.chains.iter().enumerate() {
            let new = &best.chains[index];
            if old.nodes == new.nodes || moves_junction(old, new) {
                continue;
            }
            let mut chains = best.chains.clone();
            chains[index] = old.clone();
            let undone = self.problem.state(chains);
            let gain = (undone.cost - best.cost) / self.problem.price;
            let is_primitive = || self.stack.is_primitive(self.spans[index]);
            if gain < LEAST_GAIN || (gain < primitive_gain && is_primitive()) {
                best = undone;
            }
        }
        best
    }

    fn is_allowed(&self, trial: &State) -> bool {
        self.is_on_page(trial) && self.is_uncrossed(trial) && self.keeps_tolerance(trial)
    }

    fn keeps_tolerance(&self, trial: &State) -> bool {
        self.corridor.is_none_or(|corridor| {
            let pairs = self.start.chains.iter().zip(&trial.chains);
            let mut moved = pairs
                .zip(self.spans)
                .filter(|((old, new), _)| old.nodes != new.nodes);
            moved.all(|((_, new), &span)| {
                let old = Vec::from_iter(self.stack.curves(span));
                let new = Vec::from_iter(new.curves());
                span.sides()
                    .all(|side| corridor.allows(side.first.shape, &old, &new))
            })
        })
    }

    /// Whether no curve goes further off the page than it did. No pixel would hold it there.
    fn is_on_page(&self, trial: &State) -> bool {
        let bounds = |chain: &Chain| {
            let boxes = chain.curves().map(|curve| curve.bounding_box());
            boxes.fold(self.page, |all, it| all.union(it))
        };
        let mut pairs = self.start.chains.iter().zip(&trial.chains);
        pairs.all(|(old, new)| bounds(old).inset(OVERHANG).contains_rect(bounds(new)))
    }

    /// Whether no shape's outline crosses itself more often than it did.
    fn is_uncrossed(&self, trial: &State) -> bool {
        let crossings = |spans: &[Span], state: &State| {
            let shape = spans[0].first.shape;
            let moved = Vec::from_iter(state.chains.iter().flat_map(|it| it.curves_of(shape)));
            let bounds = moved.iter().map(hull).reduce(|all, it| all.union(it));
            let fixed = self.stack.figures[shape].curves_near(bounds.unwrap_or_default(), spans);
            count_crossings(&moved, fixed)
        };
        let mut of_shape = self.sides.chunk_by(|a, b| a.first.shape == b.first.shape);
        of_shape.all(|spans| {
            let count = crossings(spans, trial);
            count == 0 || count <= crossings(spans, self.start)
        })
    }

    /// Whether the cost falls by the pixels themselves, wherever a change has pulled a curve from
    /// its anchors. They only estimate that cost, and a hidden curve may have come into sight.
    fn is_confirmed<const N: usize>(&self, picture: &impl Picture<N>, trial: &State) -> bool {
        let mut pulled = Vec::new();
        for (old, new) in self.start.chains.iter().zip(&trial.chains) {
            let anchors = old.anchors.iter().zip(&new.anchors);
            let moved = anchors.filter(|(_, it)| it.foot.place.distance(it.place) > SLIGHT_MOVE);
            let mut pairs = Vec::from_iter(moved.map(|(was, it)| (was.foot.curve, it.foot.curve)));
            pairs.dedup();
            pulled.extend(
                pairs
                    .into_iter()
                    .flat_map(|it| [old.curve(it.0), new.curve(it.1)]),
            );
        }
        if pulled.is_empty() {
            return true;
        }
        let Problem { window, price, .. } = self.problem;
        let margin = (window.lens.radius() + 2) as f64;
        let along = pulled.iter().flat_map(|curve| squares_along(curve, margin));
        let cells = cells(along.chain([window.compared]), picture.size());
        if cells.len() > MOST_CELLS {
            return false;
        }
        let prices = |state: &State| price * state.chains.iter().map(Chain::price).sum::<f32>();
        let mut gain = prices(self.start) - prices(trial);
        for cell in cells {
            let mut part = Window::new(picture, window.lens, cell);
            self.stack.draw(&mut part, self.sides);
            gain += part.render(&self.start.chains).cost - part.render(&trial.chains).cost;
        }
        gain > 0.0
    }
}

fn moves_junction(old: &Chain, new: &Chain) -> bool {
    let mut ends = old.ends().zip(new.ends());
    ends.any(|(was, it)| was.is_junction() && was.place != it.place)
}

/// Overlapping squares that cover a curve, each reaching `margin` from a place on it.
fn squares_along(curve: &CubicBez, margin: f64) -> impl Iterator<Item = Rect> {
    let count = (polygon_length(curve) / margin) as usize + 1;
    let places = (0..=count).map(move |step| curve.eval(step as f64 / count as f64));
    places.map(move |place| Rect::from_points(place, place).inset(margin))
}

/// The cells of a page that some areas reach.
fn cells(areas: impl Iterator<Item = Rect>, [width, height]: [usize; 2]) -> Vec<Rect> {
    let span = |from: f64, to: f64, size: usize| {
        from as usize / CELL..(to.ceil() as usize).min(size).div_ceil(CELL)
    };
    let mut cells = BTreeSet::new();
    for area in areas {
        for row in span(area.y0, area.y1, height) {
            cells.extend(span(area.x0, area.x1, width).map(|column| [column, row]));
        }
    }
    let cell = |corner: [usize; 2]| {
        let [x, y] = corner.map(|at| (at * CELL) as f64);
        Rect::new(x, y, x + CELL as f64, y + CELL as f64)
    };
    cells.into_iter().map(cell).collect()
}
