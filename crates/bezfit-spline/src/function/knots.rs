//! The B-splines on some knots, and Gauss-Newton steps that move those knots.
//!
//! Moving a knot by δ adds, to first order, a jump in the next lower derivative of -δ times the
//! jump that it has. So a step is one linear fit with every knot repeated once more.

use super::model::{Knot, Model};
use super::problem::Problem;
use crate::vector::Vector;

/// The most steps for one set of knots.
const MOST_STEPS: usize = 14;
/// The share of the way to its neighbour that a knot may go in one step.
const LONGEST_STEP: f64 = 0.45;
/// The share of its span under which a gap between two points has no room for a swing.
const NARROW_GAP: f64 = 0.15;

/// The cubic B-splines on some knots.
#[derive(Debug)]
pub(super) struct Basis {
    pub len: usize,
    /// For each span, the first of its four B-splines, and the Bézier ordinates of each.
    pub spans: Vec<(usize, [Vector<4>; 4])>,
}

impl Basis {
    /// Each knot is repeated `extra` times more than its continuity needs.
    pub(super) fn new(domain: [f64; 2], knots: &[Knot], extra: usize) -> Self {
        let mut all = vec![domain[0]; 4];
        for knot in knots {
            let times = if knot.is_corner { 3 } else { 1 };
            all.extend(std::iter::repeat_n(knot.x, times + extra));
        }
        all.extend([domain[1]; 4]);
        let span = |first: usize| {
            let t = &all[first + 1..first + 7];
            // Two rounds of knot insertion at each end of the span, on all four B-splines at once.
            let share = |from: usize, to: usize, at: usize| (t[at] - t[from]) / (t[to] - t[from]);
            let unit = Vector::<4>::axis;
            let [second, third] = [2, 3].map(|at| unit(1).lerp(unit(2), share(1, 4, at)));
            let before = unit(0).lerp(unit(1), share(0, 3, 2));
            let after = unit(2).lerp(unit(3), share(2, 5, 3));
            let start = before.lerp(second, share(1, 3, 2));
            let end = third.lerp(after, share(2, 4, 3));
            let ordinates = |k: usize| Vector([start[k], second[k], third[k], end[k]]);
            (first, std::array::from_fn(ordinates))
        };
        let len = all.len() - 4;
        let firsts = (0..len - 3).filter(|first| all[first + 3] < all[first + 4]);
        let spans = firsts.map(span).collect();
        Self { len, spans }
    }

    pub(super) fn pieces(&self, coefficients: &[f64]) -> Vec<[f64; 4]> {
        let piece = |(first, ordinates): &(usize, [Vector<4>; 4])| {
            let terms = ordinates.iter().zip(&coefficients[*first..]);
            let sum = terms.fold(Vector::ZERO, |sum, (&own, &times)| sum + own * times);
            sum.0
        };
        self.spans.iter().map(piece).collect()
    }
}

/// A derivative of a cubic at the start or the end of its span, from its ordinates.
fn derivative([a, b, c, d]: [f64; 4], order: usize, at_end: bool, width: f64) -> f64 {
    let sides = match order {
        0 => [a, d],
        1 => [3.0 * (b - a), 3.0 * (d - c)],
        2 => [6.0 * (a - 2.0 * b + c), 6.0 * (b - 2.0 * c + d)],
        _ => [6.0 * (d - a - 3.0 * (c - b)); 2],
    };
    sides[usize::from(at_end)] / width.powi(order as i32)
}

impl Problem<'_> {
    /// Whether every span has points enough that the curve cannot swing unseen between them.
    pub(super) fn supports(&self, knots: &[Knot]) -> bool {
        let count = self.data.len();
        let margin = ((self.end_share * count as f64) as usize).max(2);
        let (mut passed, mut needed) = (0, margin);
        knots.iter().all(|knot| {
            let before = self.rank(knot.x);
            let own = if knot.is_corner { 4 } else { 1 };
            let is_supported = before >= passed + needed.max(own);
            (passed, needed) = (before, own);
            is_supported
        }) && (knots.is_empty() || count >= passed + needed.max(margin))
    }

    /// The model with its knots moved to where the misfit is least. Its swings then count as misfit.
    pub(super) fn settle(&self, mut model: Model) -> Model {
        let mut damping = 0.1;
        for _ in 0..MOST_STEPS.min(model.knots.len() * MOST_STEPS) {
            let trial = self.fit(self.stepped(&model, damping));
            let gain = model.misfit - trial.misfit;
            // A gain well under one variance changes no choice.
            let is_settled = gain.abs() <= 0.05 * model.misfit / self.data.len() as f64;
            damping *= if gain > 0.0 { 0.25 } else { 10.0 };
            if gain > 0.0 {
                model = trial;
            }
            if is_settled {
                break;
            }
        }
        model.misfit += self.swings(&model);
        model
    }

    /// The weighted squares of the humps and dips between two points, beyond the rise to them from
    /// half their distance further out. Noise in tight clusters of points makes them.
    fn swings(&self, model: &Model) -> f64 {
        let mut squares = 0.0;
        for pair in self.data.windows(2) {
            let [start, gap] = [pair[0].x, pair[1].x - pair[0].x];
            let [from, to] = model.span(model.locate(start + 0.5 * gap).0);
            if gap < NARROW_GAP * (to - from) {
                continue;
            }
            let before = self.rank(start - 0.5 * gap).saturating_sub(1);
            let after = self.rank(start + 1.5 * gap).min(self.data.len() - 1);
            let around = [self.data[before], pair[0], pair[1], self.data[after]];
            let [a, b, c, d] = around.map(|it| model.y_at(it.x));
            let high = b.max(c) + (b - a).min(c - d).max(0.0);
            let low = b.min(c) + (b - a).max(c - d).min(0.0);
            for y in [0.25, 0.5, 0.75].map(|share| model.y_at(start + share * gap)) {
                squares += pair[0].weight * (y - y.max(low).min(high)).powi(2);
            }
        }
        squares
    }

    /// The knots after one step. `damping` is the share of the misfit that it costs to move a knot
    /// by the width of its spans.
    fn stepped(&self, model: &Model, damping: f64) -> Vec<Knot> {
        let basis = Basis::new(model.domain, &model.knots, 1);
        let (mut system, _) = self.system(&self.spans(&model.knots), &basis, 8);
        let widths =
            |knot: usize| [knot, knot + 1].map(|piece| model.span(piece)[1] - model.span(piece)[0]);
        let mut shifts = Vec::new();
        for (index, knot) in model.knots.iter().enumerate() {
            let (order, [left, right]) = (if knot.is_corner { 1 } else { 3 }, widths(index));
            let jump = derivative(model.pieces[index + 1], order, false, right)
                - derivative(model.pieces[index], order, true, left);
            let factor = -jump / (jump * jump + 1e-12);
            let [(first, before), (next, after)] = [basis.spans[index], basis.spans[index + 1]];
            let mut slope = vec![0.0; next + 4 - first];
            for k in 0..4 {
                slope[k] -= factor * derivative(before[k].0, order - 1, true, left);
                slope[next - first + k] += factor * derivative(after[k].0, order - 1, false, right);
            }
            system.add_residual(first, &slope, 0.0, damping * model.misfit / (left * right));
            shifts.push((first, slope));
        }
        let coefficients = system.solve().0;
        let mut knots = model.knots.clone();
        for (index, (first, slope)) in shifts.iter().enumerate() {
            let terms = slope.iter().zip(&coefficients[*first..]);
            let shift: f64 = terms.map(|(a, b)| a * b).sum();
            let [left, right] = widths(index);
            knots[index].x += shift.max(-LONGEST_STEP * left).min(LONGEST_STEP * right);
            if !self.supports(&knots[index.saturating_sub(1)..knots.len().min(index + 2)]) {
                knots[index] = model.knots[index];
            }
        }
        knots
    }
}
