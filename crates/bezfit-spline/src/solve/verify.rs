//! Proves that a segment keeps the contract, by bounds and not by sampling.
//!
//! Each point gets a parameter, in order, at which the curve is within its tolerance. The part of
//! the curve between two such parameters must stay near the chord between the two points. The
//! distance to a chord is convex, so it is at most its value at the part's ends plus the part's
//! own sag, and also at most its value at the part's control points.

use super::distances::Pass;
use super::window::{State, Window};
use crate::model::Rounding;
use crate::segment::{Join, Segment};
use crate::vector::Vector;

/// How often a part may be halved before it counts as outside; the hull is then within a
/// thousandth of the sag.
const DEEPEST_SPLIT: u32 = 5;
/// The shortest curve, in tolerances. A shorter one is a corner in disguise, and rounding spoils
/// its directions.
const SHORTEST_CURVE: f64 = 1e-3;
/// The largest tolerance that counts for that: as a rule, and where joins are curved. The way to
/// the curvature of a short curve takes a shorter one still.
const LOOSEST: [f64; 2] = [1e-3, 1e-6];

/// Replaces a sequence by the nearest non-decreasing one, in the largest difference.
fn put_in_order(t: &mut [f64], running_highest: &mut Vec<f64>) {
    if t.is_sorted() {
        return;
    }
    let mut highest = 0.0_f64;
    running_highest.clear();
    running_highest.extend(t.iter().map(|&value| {
        highest = highest.max(value);
        highest
    }));
    let mut lowest = f64::MAX;
    for (value, highest) in t.iter_mut().zip(running_highest).rev() {
        lowest = lowest.min(*value);
        *value = 0.5 * (*highest + lowest);
    }
}

impl<const N: usize> Window<N> {
    /// Checks each segment that is not known to be valid, and records the result in it. True if
    /// all are valid.
    pub(crate) fn verify(&mut self) -> bool {
        let mut state = std::mem::take(&mut self.state);
        state.gauge();
        self.round_corners(&mut state);
        for index in 0..state.segments.len() {
            let segment = state.segments[index];
            if segment.verified {
                continue;
            }
            if let Some(circle) = segment.circle() {
                let share_of = circle.shares();
                for point in segment.points() {
                    state.t[point] = share_of(self.samples[point].place);
                }
            }
            put_in_order(&mut state.t[segment.points()], &mut self.trial.t);
            let is_sound = segment.worst <= 1.0 && self.is_sound(&state, index);
            state.segments[index].verified = is_sound && holds(&self.pass(&state, index), &state.t);
            self.work += segment.len;
        }
        self.state = state;
        self.state.segments.iter().all(|segment| segment.verified)
    }

    /// Whether a segment is acceptable in itself, wherever its points are.
    fn is_sound(&self, state: &State<N>, index: usize) -> bool {
        let (segment, gauge) = (&state.segments[index], &state.gauges[index]);
        // A line that slides along a smooth rim can pass through nothing and come out reversed.
        let reverses = |side: usize| {
            let rim = self.rim_at(state.segments.len(), index + side);
            let direction = rim.and_then(|rim| rim.direction());
            direction.is_some_and(|direction| direction.dot(gauge.directions[side]) < 0.0)
        };
        let loosest = LOOSEST[usize::from(self.model.smooth == Join::Curved)];
        let shortest = SHORTEST_CURVE * self.samples[segment.first].tolerance.min(loosest);
        !(reverses(0) || reverses(1))
            && (segment.is_line() || gauge.length >= shortest)
            && segment.is_regular()
            && self.model.shape.allows(segment, self.bends_of(segment))
    }
}

fn holds<const N: usize>(pass: &Pass<'_, N>, t: &[f64]) -> bool {
    let (segment, samples) = (pass.segment, pass.samples);
    let spent = pass.spent();
    let motion = segment.motion();
    // A part sags from its own chord by at most an eighth of the largest second derivative.
    let [_, _, c2, c3] = segment.coefficients();
    let sag = match segment.circle() {
        Some(circle) => circle.curvature.abs() * pass.length * pass.length / 8.0,
        None => c2.norm().max((c2 + c3 * 3.0).norm()) / 4.0,
    };
    let point = |index: usize| samples[index].place;
    let to_chord = |chord: usize, it: Vector<N>| it.distance2_from(point(chord), point(chord + 1));
    let end_chords = [segment.first - 1, segment.points().end - 1];
    let corner_room = |chord: usize, side: usize| {
        let Rounding { slack, fade, tip } = pass.rounding[side];
        let is_near = (samples[chord].place - segment.p[3 * side]).norm2() * fade < 1.0;
        f64::from(chord == end_chords[side] || is_near) * tip.max(slack)
    };
    // Each end of a part is its parameter, and a bound on its squared distance from the chord.
    let between = |chord: usize, (from, from_miss): (f64, f64), (to, to_miss): (f64, f64)| {
        let allowance = samples[chord].allowance() - spent;
        let room = allowance - sag * (to - from) * (to - from);
        if room > 0.0 && from_miss.max(to_miss) <= room * room {
            return true;
        }
        let room = allowance + corner_room(chord, 0).max(corner_room(chord, 1));
        let is_inside = |place: Vector<N>| room > 0.0 && to_chord(chord, place) <= room * room;
        segment.stays_in(&is_inside, [from, to], DEEPEST_SPLIT)
    };

    let mut previous = (0.0, to_chord(end_chords[0], segment.p[0]));
    for index in segment.points() {
        let sample = &samples[index];
        let miss = (motion(t[index])[0] - sample.place).norm2();
        let is_inside = (spent == 0.0 && miss <= sample.tolerance * sample.tolerance)
            || miss.sqrt() + spent <= pass.tolerance(sample);
        if !is_inside || !between(index - 1, previous, (t[index], miss)) {
            return false;
        }
        previous = (t[index], miss);
    }
    let end = (1.0, to_chord(end_chords[1], segment.p[3]));
    between(end_chords[1], previous, end)
}

impl<const N: usize> Segment<N> {
    /// Whether the part between two parameters lies in a convex region.
    fn stays_in(&self, region: &dyn Fn(Vector<N>) -> bool, part: [f64; 2], splits: u32) -> bool {
        let [from, to] = part;
        let [start, first, second, end] = self.part(from, to).p;
        if !region(start) || !region(end) {
            return false;
        }
        let halves = [[from, from.midpoint(to)], [from.midpoint(to), to]];
        let stays = |half: [f64; 2]| self.stays_in(region, half, splits - 1);
        (region(first) && region(second)) || (splits > 0 && halves.into_iter().all(stays))
    }
}
