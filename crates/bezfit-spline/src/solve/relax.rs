//! Levenberg-Marquardt over a window: least squares first, then pressure on the largest errors.

use std::f64::consts::SQRT_2;

use kurbo::Vec2;

use super::distances::{Pass, Sums, measure};
use super::step::unfairness;
use super::window::{Rim, State, Window, point_after};
use crate::model::Rounding;
use crate::segment::{Hold, Segment, norm};

/// The weight of eighth powers once least squares has left a point outside its tolerance.
pub(crate) const PRESSURE: f64 = 16.0;
/// The largest squared error, in tolerances, that pressure has a fair chance of bringing inside.
pub(crate) const PRESSABLE: f64 = 2.6;
/// How many times its promise a step might still gain, for giving up early.
const OPTIMISM: f64 = 1.0;
/// A step that promises less than this share of the objective is not worth taking: in general, and
/// on the way to an exact fit, which may pass through a shallow valley.
const SETTLED: [f64; 2] = [0.05, 0.024];
/// The share of its allowance that a node may use before it is pulled back to the data.
pub(crate) const NODE_ROOM: f64 = 0.8;
/// The cost of visiting a segment, in points.
const SEGMENT_WORK: usize = 50;

/// When to stop.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Goal {
    /// Give up once the loss is not going to fall below this.
    pub loss: f64,
    /// A fall in loss that is too small to go on for; infinite to take the first valid shape.
    pub precision: f64,
    pub steps: usize,
    /// Whether to press on the largest errors when least squares leaves some outside.
    pub press: bool,
}

impl Window {
    /// Moves the segments to fit their points. True if all are inside their tolerance.
    pub(crate) fn relax(&mut self, goal: Goal) -> bool {
        self.lay_out();
        self.refresh(0.0);
        let (mut pressure, mut damping) = (0.0, 1.0);
        for step in 0..goal.steps {
            let inside = self.state.worst <= 1.0;
            if inside && (pressure > 0.0 || goal.precision.is_infinite()) {
                break;
            }
            let (promise, objective) = (self.plan_step(damping), self.state.objective);
            let hope = if step == 0 { 1.0 + OPTIMISM } else { OPTIMISM } * promise;
            if pressure == 0.0 && objective - hope > goal.loss {
                return false;
            }
            let negligible = SETTLED[usize::from(self.fairing < 1.0)] * objective;
            if promise <= if inside { goal.precision } else { negligible } {
                if inside || pressure > 0.0 || !goal.press || self.state.worst > PRESSABLE {
                    break;
                }
                pressure = PRESSURE;
                self.refresh(pressure);
            } else if self.try_step(pressure) {
                damping *= 0.4;
            } else {
                damping = damping.max(0.5) * 10.0;
            }
        }
        self.state.worst <= 1.0 && self.state.loss <= goal.loss
    }

    /// Lowers the largest error, whatever the tolerance.
    pub(crate) fn flatten_errors(&mut self, steps: usize) {
        self.lay_out();
        self.refresh(0.0);
        let pressure = 1e3 / self.state.worst.max(1e-30).powi(3);
        self.refresh(pressure);
        let mut damping = 1.0;
        for _ in 0..steps {
            if self.plan_step(damping) <= 1e-3 * self.state.objective {
                break;
            }
            damping *= if self.try_step(pressure) { 0.4 } else { 10.0 };
        }
    }

    /// Projects the points again, and renews the losses.
    pub(crate) fn refresh(&mut self, pressure: f64) {
        let mut state = std::mem::take(&mut self.state);
        self.evaluate(&mut state, pressure);
        self.state = state;
    }

    fn try_step(&mut self, pressure: f64) -> bool {
        let mut trial = std::mem::take(&mut self.trial);
        self.take_step(&mut trial);
        self.evaluate(&mut trial, pressure);
        let better = trial.objective < self.state.objective;
        if better {
            std::mem::swap(&mut trial, &mut self.state);
        }
        self.trial = trial;
        better
    }

    fn evaluate(&mut self, state: &mut State, pressure: f64) {
        let count = state.segments.len();
        for node in 1..count {
            self.hand_over_points(state, node);
        }
        for node in 0..=count {
            state.rounding[node] = self.rounding_at(&state.segments, node);
            state.overshoot[node] = self.overshoot(state, node);
        }
        (state.loss, state.objective, state.worst) = (0.0, 0.0, 0.0);
        for (index, segment) in state.segments.iter_mut().enumerate() {
            let rounding = &state.rounding[index..index + 2];
            let pass = Pass {
                segment,
                samples: &self.samples,
                rounding,
                pressure,
            };
            let sums = measure(self.level, &pass, &mut state.t);
            let overshoot = state.overshoot[index].hypot2() + state.overshoot[index + 1].hypot2();
            segment.loss = sums.loss + overshoot + self.fairing * unfairness(segment);
            segment.worst = sums.worst;
            let mut strain = 0.0;
            // A forbidden shape counts as a point just outside, so that the solver goes on.
            if self.strains(segment, |residual, _| strain += residual * residual) {
                segment.worst = segment.worst.max(1.0 + f64::EPSILON);
            }
            segment.loss += strain;
            segment.verified = false;
            state.loss += segment.loss;
            state.objective += segment.loss + sums.excess;
            state.worst = state.worst.max(segment.worst);
            state.sums[index] = Sums {
                is_strained: strain > 0.0,
                ..sums
            };
            self.work += segment.len + SEGMENT_WORK;
        }
    }

    /// Renews the room around each corner, and nothing else.
    pub(crate) fn round_corners(&mut self) {
        for node in 0..=self.state.segments.len() {
            self.state.rounding[node] = self.rounding_at(&self.state.segments, node);
        }
    }

    #[inline]
    fn rounding_at(&self, segments: &[Segment], node: usize) -> Rounding {
        match self.rim_at(segments, node) {
            _ if self.model.rounding == 0.0 => Rounding::default(),
            Some(Rim::Loose) => self.model.rounding_at(SQRT_2),
            _ => self
                .corner_at(segments, node)
                .map_or_else(Rounding::default, |(turn, _)| self.model.rounding_at(turn)),
        }
    }

    /// How far a node is beyond its room around the data, in tolerances.
    fn overshoot(&self, state: &State, node: usize) -> Vec2 {
        let segments = &state.segments;
        let next = point_after(segments, node);
        let place = segments
            .get(node)
            .map_or_else(|| segments[node - 1].p[3], |segment| segment.p[0]);
        let beyond = if self.rim_at(segments, node) == Some(Rim::Loose) {
            let (direction, point) = match node {
                0 => (segments[0].start_direction(), next),
                _ => (segments[node - 1].end_direction(), next - 1),
            };
            direction * (place - self.samples.point(point)).dot(direction)
        } else {
            let offset = place - self.samples.nearest_on_chord(next - 1, place);
            let room = NODE_ROOM * (self.samples.allowance[next - 1] + state.rounding[node].tip);
            if offset.hypot2() <= room * room {
                return Vec2::ZERO;
            }
            offset * (1.0 - room / norm(offset))
        };
        beyond * (1.0 / self.samples.tolerance[next])
    }

    /// Gives the points that a moving node has passed to the segment on their side of it.
    fn hand_over_points(&self, state: &mut State, node: usize) {
        let (left, right) = state.segments.split_at_mut(node);
        let (before, after) = (&mut left[node - 1], &mut right[0]);
        let (arriving, leaving) = (before.end_direction(), after.start_direction());
        // At a hairpin the two sides lie on top of each other, and place says nothing.
        if after.hold != Hold::Free || arriving.dot(leaving) < -0.995 {
            return;
        }
        let (place, forward) = (after.p[0], arriving + leaving);
        let offset = |point: usize| self.samples.point(point) - place;
        let start = after.first;
        while before.len > 1 && offset(after.first - 1).dot(forward) > 0.0 {
            (before.len, after.first, after.len) = (before.len - 1, after.first - 1, after.len + 1);
            state.t[after.first] = (offset(after.first).dot(leaving)
                / after.length().max(f64::MIN_POSITIVE))
            .clamp(0.0, 1.0);
        }
        while after.first >= start && after.len > 1 && offset(after.first).dot(forward) < 0.0 {
            state.t[after.first] = (1.0
                + offset(after.first).dot(arriving) / before.length().max(f64::MIN_POSITIVE))
            .clamp(0.0, 1.0);
            (before.len, after.first, after.len) = (before.len + 1, after.first + 1, after.len - 1);
        }
    }
}
