//! Levenberg-Marquardt over a window: least squares first, then pressure on the largest errors.

use std::f64::consts::SQRT_2;
use std::mem::take;

use super::window::{Rim, State, Window};
use crate::segment::{Hold, Kind};
use crate::vector::Vector;

/// The weight of eighth powers once least squares has left a point outside its tolerance.
const PRESSURE: f64 = 40.0;
/// The largest squared error, in tolerances, that pressure has a fair chance of bringing inside.
const PRESSABLE: f64 = 4.0;
/// The share of its allowance that a node may use before it is pulled back to the data.
const NODE_ROOM: f64 = 0.8;
/// The cosine of the turn from which no point changes sides at a corner: for the likeliest shape
/// (174°), whose sides never cross, and for the fewest segments (120°).
const SHARP_CORNER: [f64; 2] = [-0.995, -0.5];
/// The cost of visiting a segment, in points.
const SEGMENT_WORK: usize = 50;

/// How long the solver keeps at a window.
struct Persistence {
    /// How many times its promise a step might still gain, for giving up early.
    optimism: f64,
    first_damping: f64,
    /// A step that promises less than this share of the objective is not worth taking.
    settled: f64,
}

/// When to stop.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Goal {
    /// Give up once the loss is not going to fall below this.
    pub loss: f64,
    /// Give up at once if not even the linear model gets the loss below this.
    pub hopeless: f64,
    /// A fall in loss that is too small to go on for; infinite to take the first valid shape.
    pub precision: f64,
    pub steps: usize,
    /// Whether to press on the largest errors when least squares leaves some outside.
    pub press: bool,
}

impl Goal {
    /// Least squares, whatever their loss.
    pub(crate) fn least_squares(precision: f64, steps: usize) -> Self {
        Self {
            loss: f64::INFINITY,
            hopeless: f64::INFINITY,
            precision,
            steps,
            press: false,
        }
    }
}

impl<const N: usize> Window<N> {
    /// Makes the equalities hold after an edit, without regard to the points.
    pub(crate) fn tie_up(&mut self) -> bool {
        self.lay_out();
        self.gather_ties();
        let mut state = take(&mut self.state);
        let holds = self.restore_ties(&mut state);
        self.state = state;
        holds
    }

    /// Moves the segments to fit their points. True if all are inside their tolerance.
    pub(crate) fn relax(&mut self, goal: Goal) -> bool {
        if !self.tie_up() {
            self.state.worst = f64::INFINITY;
            return false;
        }
        let mut state = take(&mut self.state);
        self.pressure = 0.0;
        self.evaluate(&mut state);
        let is_hopeful = self.descend(&mut state, goal);
        self.state = state;
        is_hopeful && self.state.worst <= 1.0 && self.state.loss <= goal.loss
    }

    fn persistence(&self) -> Persistence {
        if self.model.is_thorough {
            return Persistence {
                optimism: 10.0,
                first_damping: 0.35,
                settled: 0.003,
            };
        }
        Persistence {
            optimism: if self.model.fewest { 1.0 } else { 2.0 },
            first_damping: 1.0,
            // The way to an exact fit may pass through a shallow valley.
            settled: if self.fairing < 1.0 { 0.024 } else { 0.05 },
        }
    }

    /// Takes steps until the goal is reached. False once it is out of reach.
    fn descend(&mut self, state: &mut State<N>, goal: Goal) -> bool {
        let persistence = self.persistence();
        let mut damping = persistence.first_damping;
        for step in 0..goal.steps {
            let inside = state.worst <= 1.0;
            let is_pressed = self.pressure > 0.0;
            // No step can promise more than all of the objective.
            if inside && (is_pressed || state.objective <= goal.precision) {
                break;
            }
            let promise = self.plan_step(state, damping);
            let hope = (persistence.optimism + f64::from(step == 0)) * promise;
            let is_hopeless = state.objective - promise > goal.hopeless;
            if !is_pressed && (is_hopeless || state.objective - hope > goal.loss) {
                return false;
            }
            let negligible = persistence.settled * state.objective;
            if promise <= if inside { goal.precision } else { negligible } {
                if inside || is_pressed || !goal.press || state.worst > PRESSABLE {
                    break;
                }
                self.pressure = PRESSURE;
                self.evaluate(state);
            } else if self.try_step(state) {
                damping *= 0.4;
            } else {
                damping = damping.max(0.5) * 10.0;
            }
        }
        true
    }

    /// Lowers the largest error of a relaxed window, whatever the tolerance.
    pub(crate) fn flatten_errors(&mut self, steps: usize) {
        let mut state = take(&mut self.state);
        self.pressure = 1e3 / state.worst.max(1e-30).powi(3);
        self.evaluate(&mut state);
        let mut damping = 1.0;
        for _ in 0..steps {
            if self.plan_step(&state, damping) <= 1e-3 * state.objective {
                break;
            }
            damping *= if self.try_step(&mut state) { 0.4 } else { 10.0 };
        }
        self.state = state;
    }

    fn try_step(&mut self, state: &mut State<N>) -> bool {
        let mut trial = take(&mut self.trial);
        trial.segments.clone_from(&state.segments);
        trial.t.clone_from(&state.t);
        self.take_step(&state.gauges, &mut trial.segments);
        let mut is_better = self.restore_ties(&mut trial);
        if is_better {
            self.evaluate(&mut trial);
            is_better = trial.objective < state.objective;
        }
        if is_better {
            std::mem::swap(&mut trial, state);
        }
        self.trial = trial;
        is_better
    }

    /// Measures a state whose segments have been gauged.
    fn evaluate(&mut self, state: &mut State<N>) {
        let count = state.segments.len();
        for node in 1..count {
            self.hand_over_points(state, node);
        }
        self.round_corners(state);
        state.overshoot.clear();
        for node in 0..=count {
            state.overshoot.push(self.overshoot(state, node));
        }
        state.sums.clear();
        [state.loss, state.objective, state.worst] = [0.0; 3];
        let mut t = take(&mut state.t);
        for index in 0..count {
            let pass = self.pass(state, index);
            let mut sums = pass.measure(self.level, &mut t);
            let mut strain = 0.0;
            let is_forbidden = self.strains(&pass, |residual, _| {
                strain += residual * residual;
                sums.is_strained = true;
            });
            let overshoot = state.overshoot[index].norm2() + state.overshoot[index + 1].norm2();

            let segment = &mut state.segments[index];
            segment.verified = false;
            segment.loss = sums.loss + overshoot + strain;
            if segment.kind == Kind::Cubic {
                segment.loss += self.unfairness(&state.gauges[index]);
            }
            segment.worst = sums.worst;
            if is_forbidden {
                // It counts as a point just outside, so that the solver goes on.
                segment.worst = sums.worst.max(1.0 + f64::EPSILON);
            }
            state.loss += segment.loss;
            state.objective += segment.loss + sums.excess;
            state.worst = state.worst.max(segment.worst);
            state.sums.push(sums);
            self.work += segment.len + SEGMENT_WORK;
        }
        state.t = t;
    }

    /// Renews the room around each corner.
    pub(super) fn round_corners(&self, state: &mut State<N>) {
        let count = state.segments.len();
        state.rounding.clear();
        state.rounding.resize(count + 1, Default::default());
        for node in (0..=count).filter(|_| self.model.rounding > 0.0) {
            if matches!(self.rim_at(count, node), Some(Rim::Loose)) {
                state.rounding[node] = self.model.rounding_at(SQRT_2);
            } else if let Some((turn, _)) = self.corner_at(&state.segments, node) {
                state.rounding[node] = self.model.rounding_at(turn);
            }
        }
    }

    /// How far a node is beyond its room around the data, in tolerances.
    fn overshoot(&self, state: &State<N>, node: usize) -> Vector<N> {
        let count = state.segments.len();
        let next = state.point_after(node);
        let side = usize::from(node == count);
        let place = state.segments[node - side].p[3 * side];
        let beyond = if matches!(self.rim_at(count, node), Some(Rim::Loose)) {
            let direction = state.gauges[node - side].directions[side];
            direction * (place - self.samples[next - side].place).dot(direction)
        } else {
            let offset = place - self.samples.nearest_on_chord(next - 1, place);
            let room = NODE_ROOM * (self.samples[next - 1].allowance() + state.rounding[node].tip);
            if offset.norm2() <= room * room {
                return Vector::ZERO;
            }
            offset * (1.0 - room / offset.norm())
        };
        beyond * (1.0 / self.samples[next].tolerance)
    }

    /// Gives the points that a moving node has passed to the segment on their side of it.
    fn hand_over_points(&self, state: &mut State<N>, node: usize) {
        let [before, after] = [&state.gauges[node - 1], &state.gauges[node]];
        let [arriving, leaving] = [before.directions[1], after.directions[0]];
        let segment = &state.segments[node];
        // The sides of a sharp corner lie close and may cross, so there a place says nothing.
        let is_sharp = arriving.dot(leaving) < SHARP_CORNER[usize::from(self.model.fewest)];
        if segment.hold > Hold::Extreme || is_sharp {
            return;
        }
        let offset = |point: usize| self.samples[point].place - segment.p[0];
        let lead = |point: usize| offset(point).dot(arriving + leaving);
        let (earliest, end) = (state.segments[node - 1].first, segment.points().end);
        let mut first = segment.first;
        while first > earliest + 1 && lead(first - 1) > 0.0 {
            first -= 1;
            state.t[first] = (offset(first).dot(leaving) / after.length).clamp(0.0, 1.0);
        }
        while first >= segment.first && first + 1 < end && lead(first) < 0.0 {
            state.t[first] = (1.0 + offset(first).dot(arriving) / before.length).clamp(0.0, 1.0);
            first += 1;
        }
        state.segments[node - 1].len = first - earliest;
        state.segments[node].first = first;
        state.segments[node].len = end - first;
    }
}
