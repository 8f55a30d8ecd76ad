//! One Gauss-Newton step over the nodes, tangent directions and handle lengths of a window, with
//! the penalties that steer it towards shapes which the contract accepts.

use super::distances::Pass;
use super::layout::{Link, by_parts};
use super::window::{Gauge, Rim, State, Window};
use crate::segment::{Join, Kind, Segment};
use crate::shape::ROUNDING;
use crate::vector::Vector;

/// The loss for a handle a third as long as usual, roughly. It settles what few points leave open.
const FAIRING: f64 = 0.01;
/// The shortest handle, as a share of its segment's length; below it a join stops looking smooth.
const SHORTEST_HANDLE: f64 = 0.025;
/// The most that one step may shrink a handle.
const FASTEST_SHRINK: f64 = 0.3;
/// Resistance to sliding along the curve, per unit of error over length: the order of the
/// curvature terms that Gauss-Newton drops.
const DRAG: f64 = 0.02;
/// The weight of the equalities in a step, against that of all the window's points.
const TIE_WEIGHT: f64 = 1e4;
/// The clearance from a forbidden shape, in tolerances, under which a penalty starts, so that it
/// balances the points' pull while the clearance is still positive.
const MARGIN: f64 = 0.03;
/// The weight of that penalty, in points for each point of the segment.
const STIFFNESS: f64 = 6.0;

impl<const N: usize> Window<N> {
    pub(super) fn pass<'a>(&'a self, state: &'a State<N>, index: usize) -> Pass<'a, N> {
        Pass {
            segment: &state.segments[index],
            length: state.gauges[index].length,
            samples: &self.samples,
            rounding: [state.rounding[index], state.rounding[index + 1]],
            pressure: self.pressure,
            arc_accuracy: self.model.arc_accuracy,
        }
    }

    /// The penalty on a cubic's handle lengths.
    pub(super) fn unfairness(&self, gauge: &Gauge<N>) -> f64 {
        let [a, b] = gauge.arms.map(|arm| (3.0 * arm / gauge.length).max(1e-3));
        self.fairing * FAIRING * ((a + b) * (1.0 + 1.0 / (a * b)) - 4.0)
    }

    /// Visits the residual of each clearance that is too small, with its derivatives by the
    /// control points. Returns whether any is negative.
    pub(super) fn strains(
        &self,
        pass: &Pass<'_, N>,
        mut visit: impl FnMut(f64, [Vector<N>; 4]),
    ) -> bool {
        let shape = &self.model.shape;
        if shape.plane.is_none() && !shape.extremes && shape.monotone == Vector::ZERO {
            return false;
        }
        let segment = pass.segment;
        let nearby = [1, 0].map(|back| self.samples[segment.first - back].tolerance);
        let tolerance = nearby[0].min(nearby[1]).min(self.model.tolerance);
        let margin = MARGIN * tolerance.min(0.1 * pass.length) * self.fairing.sqrt();
        let mut is_violated = false;
        // Without ties, a step that turns a handle backwards is taken back.
        let is_projected = self.ties.is_empty() && !shape.extremes;
        let margins = [margin, if is_projected { 0.0 } else { margin }];
        let strain = |length: f64, margin: f64, by: [Vector<N>; 4]| {
            let weight = (STIFFNESS * (segment.len + 2) as f64).sqrt() / tolerance;
            is_violated |= length < -ROUNDING;
            visit(weight * (length - margin), by.map(|by| by * weight));
        };
        let bends = self.bends_of(segment);
        shape.tight_clearances(segment, bends, margins, strain);
        is_violated
    }

    /// Solves for a step, and returns the fall in the objective that it promises.
    pub(super) fn plan_step(&mut self, state: &State<N>, damping: f64) -> f64 {
        self.link(state);
        let mut system = std::mem::take(&mut self.system);
        // Beside the heavy ties, less drag than this would be lost in rounding.
        let least_drag = if self.ties.is_empty() { 0.0 } else { 1e-9 };
        let mut total_weight = 0.0;
        for (index, sums) in state.sums.iter().enumerate() {
            let pass = self.pass(state, index);
            let (segment, gauge) = (pass.segment, &state.gauges[index]);
            let links = self.layout.links_of(index);
            pass.linearize(sums, &state.t, links, &mut system);
            if sums.is_strained {
                self.strains(&pass, |residual, by| {
                    let by = by_parts(segment.kind, by);
                    let slope = |link: &Link<N>| by[link.part].dot(link.by);
                    let slopes = Vec::from_iter(links.iter().map(|it| (it.unknown, slope(it))));
                    system.add_scattered(&slopes, residual, 1.0);
                });
            }

            let one_point = self.samples[segment.first].tolerance.powi(-2);
            let weight = sums.weight.max(one_point);
            let error = ((segment.loss + sums.excess) / weight).sqrt();
            let drag = weight * (damping * (DRAG * error / gauge.length + 1e-13) + least_drag);
            let usual = gauge.length / 3.0;
            let arms = gauge.arms.map(|arm| arm.max(1e-3 * usual));
            total_weight += weight;
            // A swing is resisted as if the handle had the usual length, but its length is not.
            let drags = [drag, drag * usual / arms[0], drag * usual / arms[1], drag];
            for link in links {
                *system.at(link.unknown, link.unknown) += drags[link.part] * link.by.norm2();
            }
            for side in (0..2).filter(|_| segment.kind == Kind::Cubic) {
                let (arm, unknown) = (arms[side], self.layout.length_of(index, side));
                let fairing = FAIRING * self.fairing;
                system.gradient[unknown] += 0.5 * fairing * (1.0 / usual - usual / (arm * arm));
                let mut stiffness = drag - drags[1 + side] + fairing * usual / (arm * arm * arm);
                if arm < 1.1 * SHORTEST_HANDLE * gauge.length && system.gradient[unknown] > 0.0 {
                    stiffness += weight;
                }
                *system.at(unknown, unknown) += stiffness;
            }

            for side in 0..2 {
                let overshoot = state.overshoot[index + side];
                // A loose end is held in place along the curve even while it is exactly there.
                let direction = match self.rim_at(state.segments.len(), index + side) {
                    Some(Rim::Loose) => gauge.directions[side],
                    _ if overshoot == Vector::ZERO => continue,
                    _ => overshoot.unit(),
                };
                let tolerance = self.samples[state.point_after(index + side)].tolerance;
                let mut slopes = [(0, 0.0); N];
                let mut count = 0;
                for link in links.iter().filter(|link| link.part == 3 * side) {
                    slopes[count] = (link.unknown, link.by.dot(direction) / tolerance);
                    count += 1;
                }
                system.add_scattered(&slopes[..count], overshoot.dot(direction), 1.0);
            }
        }
        self.system = system;
        self.add_ties(state, TIE_WEIGHT * total_weight);
        self.system.solve().1
    }

    /// Moves the segments by the step that the system has been solved for.
    pub(super) fn take_step(&self, gauges: &[Gauge<N>], segments: &mut [Segment<N>]) {
        for (index, (segment, gauge)) in segments.iter_mut().zip(gauges).enumerate() {
            let mut moves = [Vector::ZERO; 4];
            for link in self.layout.links_of(index) {
                moves[link.part] += link.by * self.system.gradient[link.unknown];
            }
            segment.p[0] += moves[0];
            segment.p[3] += moves[3];
            segment.verified = false;
            let handles = if segment.is_line() { 0 } else { 2 };
            for side in 0..handles {
                let (arm, direction) = (gauge.arms[side], gauge.directions[side]);
                let change = moves[1 + side] * [1.0, -1.0][side];
                let swing = change.across(direction) * (1.0 / arm.max(1e-150));
                let least = (FASTEST_SHRINK * arm).max(SHORTEST_HANDLE * gauge.length);
                let arm = (arm + change.dot(direction)).max(least);
                segment.set_handle(side, (direction + swing).unit() * arm);
            }
            segment.derive_handles();
        }
        for axis in (0..N).filter(|&axis| self.model.shape.monotone[axis] != 0.0) {
            if self.ties.is_empty() {
                self.keep_onward(segments, axis);
            }
        }
        // A curve has followed the line that it joins to first order only.
        let count = segments.len();
        for after in usize::from(!self.is_ring())..count {
            let before = after.checked_sub(1).unwrap_or(count - 1);
            if segments[after].join == Join::Corner {
                continue;
            }
            if segments[before].is_line() {
                segments[after].aim(0, segments[before].direction(1));
            } else if segments[after].is_line() {
                segments[before].aim(1, segments[after].direction(0));
            }
        }
    }

    /// Takes back what a step has moved backwards on a monotone axis. The penalty alone cannot
    /// reach a level stretch exactly.
    fn keep_onward(&self, segments: &mut [Segment<N>], axis: usize) {
        let sign = self.model.shape.monotone[axis];
        let count = segments.len();
        let rise = |from: Vector<N>, to: Vector<N>| sign * (to[axis] - from[axis]);
        let forwards = (1..count).map(|node| (node, 0));
        for (node, side) in forwards.chain((1..count).rev().map(|node| (node, 1))) {
            let segment = segments[node - 1 + side];
            if rise(segment.p[0], segment.p[3]) < 0.0 && self.layout.nodes[node].freedom > 1 {
                let mut place = segments[node].p[0];
                place.0[axis] = segment.p[3 * side][axis];
                segments[node - 1].move_end(1, place);
                segments[node].move_end(0, place);
            }
        }
        // As Fritsch and Carlson do, flatten the handles of a cubic that rises too little for them.
        let share_kept = |segment: &Segment<N>, side: usize| {
            let [a, b, c, d] = segment.p;
            let ends = [rise(a, b), rise(c, d)].map(|it| it.max(0.0));
            let needed = ends[0] + ends[1] - (ends[0] * ends[1]).sqrt();
            let share = (rise(a, d) / needed).clamp(0.0, 1.0);
            if ends[side] > 0.0 { share } else { 0.0 }
        };
        for node in 0..=count {
            let handles = self.layout.swinging_handles(node);
            let kept = |(index, side): (usize, usize)| share_kept(&segments[index], side);
            let share = handles.clone().map(kept).fold(1.0, f64::min);
            for (index, side) in handles.filter(|_| share < 1.0) {
                let mut handle = segments[index].handle(side);
                handle.0[axis] *= share;
                if handle != Vector::ZERO {
                    segments[index].aim(side, handle.unit());
                }
            }
        }
    }
}
