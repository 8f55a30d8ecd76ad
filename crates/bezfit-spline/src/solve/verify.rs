//! Proves that a segment keeps the contract, by bounds and not by sampling.
//!
//! Each point gets a parameter, in order, at which the curve is within its tolerance. The part of
//! the curve between two such parameters must stay near the chord between the two points. The
//! distance to a chord is convex, so it is at most its value at the part's ends plus the part's
//! own sag, and also at most its value at the part's control points.

use kurbo::Vec2;

use super::window::{Rim, Window};
use crate::model::Rounding;
use crate::samples::Samples;
use crate::segment::{Join, Segment, norm};

/// How often a part may be halved before it counts as outside; the hull is then within a
/// thousandth of the sag.
pub(crate) const DEEPEST_SPLIT: u32 = 5;

/// The shortest cubic, in tolerances. A shorter one is a corner in disguise, and rounding spoils
/// its directions.
const SHORTEST_CUBIC: f64 = 1e-3;

/// The nearest non-decreasing sequence to `t`, in the largest difference.
pub(crate) fn ordered_parameters<'a>(t: &'a [f64], scratch: &'a mut Vec<f64>) -> &'a [f64] {
    if t.is_sorted() {
        return t;
    }
    scratch.clear();
    scratch.extend(t.iter().scan(0.0_f64, |highest, &value| {
        *highest = highest.max(value);
        Some(*highest)
    }));
    let mut lowest = f64::MAX;
    for (ordered, &value) in scratch.iter_mut().zip(t).rev() {
        lowest = lowest.min(value);
        *ordered = 0.5 * (*ordered + lowest);
    }
    scratch
}

impl Window {
    /// Checks every segment and records the result in it. True if all pass.
    pub(crate) fn verify(&mut self) -> bool {
        let (mut all, last) = (true, self.state.segments.len() - 1);
        // A line that slides along a smooth rim can pass through nothing and come out reversed.
        let reverses = |rim: Rim, own: Vec2| matches!(rim, Rim::Joined { join: Join::Smooth, direction, .. } if direction.dot(own) < 0.0);
        for index in 0..=last {
            let bends = self.bends_of(&self.state.segments[index]);
            let segment = &mut self.state.segments[index];
            let t = ordered_parameters(&self.state.t[segment.points()], &mut self.ordered);
            let rounding = [self.state.rounding[index], self.state.rounding[index + 1]];
            segment.verified = segment.worst <= 1.0
                && !(index == 0 && reverses(self.rims[0], segment.p[1] - segment.p[0]))
                && !(index == last && reverses(self.rims[1], segment.p[3] - segment.p[2]))
                && (segment.line
                    || segment.length()
                        >= SHORTEST_CUBIC * self.samples.tolerance[segment.first].min(1e-3))
                && segment.is_regular()
                && self.model.shape.allows(segment.p, bends)
                && holds(segment, &self.samples, t, rounding);
            all &= segment.verified;
            self.work += segment.len;
        }
        all
    }

    /// Whether a lone segment with loose ends keeps the contract from its first point to its last.
    pub(crate) fn verify_loose(&mut self) -> bool {
        let points = self.state.segments[0].points();
        let outer = [points.start - 1, points.end - 1];
        let kept =
            outer.map(|chord| std::mem::replace(&mut self.samples.allowance[chord], f64::MAX));
        let verified = self.verify();
        (0..2).for_each(|side| self.samples.allowance[outer[side]] = kept[side]);
        verified
    }
}

fn holds(segment: &Segment, samples: &Samples, t: &[f64], rounding: [Rounding; 2]) -> bool {
    let [c0, c1, c2, c3] = segment.coefficients();
    let bend = if segment.line {
        0.0
    } else {
        norm(c2).max(norm(c2 + c3 * 3.0)) / 4.0
    };
    let ends = [segment.p[0], segment.p[3]];
    let to_chord =
        |chord: usize, place: Vec2| (place - samples.nearest_on_chord(chord, place)).hypot2();
    let between = |chord: usize, (from, from_miss): (f64, f64), (to, to_miss): (f64, f64)| {
        let room = samples.allowance[chord] - bend * (to - from) * (to - from);
        if room > 0.0 && from_miss.max(to_miss) <= room * room {
            return true;
        }
        let near = |side: usize| {
            let distance2 = (samples.point(chord) - ends[side]).hypot2();
            let at_node = [segment.first - 1, segment.points().end - 1][side] == chord;
            let Rounding { slack, fade, tip } = rounding[side];
            if at_node || distance2 * fade < 1.0 {
                tip.max(slack)
            } else {
                0.0
            }
        };
        let allowance = samples.allowance[chord] + near(0).max(near(1));
        stays_near(segment, from, to, DEEPEST_SPLIT, &|place| {
            to_chord(chord, place) <= allowance * allowance
        })
    };

    let mut previous = (0.0, to_chord(segment.first - 1, ends[0]));
    for (index, &t) in segment.points().zip(t) {
        let point = samples.point(index);
        let miss = ((c1 + (c2 + c3 * t) * t) * t - (point - c0)).hypot2();
        let tolerance = samples.tolerance[index];
        let inside = miss <= tolerance * tolerance || {
            let slack = |side: usize| rounding[side].slack_at((point - ends[side]).hypot2());
            miss.sqrt() <= tolerance + slack(0).max(slack(1))
        };
        if !inside || !between(index - 1, previous, (t, miss)) {
            return false;
        }
        previous = (t, miss);
    }
    let last = segment.points().end - 1;
    between(last, previous, (1.0, to_chord(last, ends[1])))
}

/// Whether the part between two parameters lies in the convex region that `inside` tests.
fn stays_near(
    segment: &Segment,
    from: f64,
    to: f64,
    splits: u32,
    inside: &dyn Fn(Vec2) -> bool,
) -> bool {
    let [start, first, second, end] = segment.part(from, to);
    if !inside(start) || !inside(end) {
        return false;
    }
    let middle = 0.5 * (from + to);
    (inside(first) && inside(second))
        || (splits > 0
            && stays_near(segment, from, middle, splits - 1, inside)
            && stays_near(segment, middle, to, splits - 1, inside))
}
