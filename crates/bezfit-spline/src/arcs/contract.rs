//! Proves that pieces keep the contract, both as arcs and as the cubics that stand for them.

use kurbo::Vec2;

use super::foot;
use super::piece::Kind;
use super::window::Window;
use crate::model::Rounding;
use crate::samples::nearest_on_line;
use crate::segment::norm;
use crate::solve::{DEEPEST_SPLIT, ordered_parameters};

/// The widest half sweep, in radians. A wider arc has hardly any chord.
const WIDEST: f64 = 3.0;

impl Window<'_> {
    /// Gives each sample its share of the way, in order, and checks every piece. An arc's cubics
    /// are within `accuracy` of it.
    pub(super) fn verify(&mut self, accuracy: f64) -> bool {
        (0..self.pieces.len()).all(|piece| self.holds(piece, accuracy))
    }

    pub(super) fn holds(&mut self, index: usize, accuracy: f64) -> bool {
        let (piece, samples) = (self.pieces[index], self.samples);
        let (circle, cubic) = (piece.circle(), piece.segment());
        let own = piece.first - self.origin..piece.first + piece.len - self.origin;
        for local in own.clone() {
            let point = samples.point(self.index(self.origin + local));
            self.shares[local] = match piece.is_cubic() {
                true => foot(&cubic, point, self.shares[local]),
                false => circle.share(point).clamp(0.0, 1.0),
            };
        }
        let ordered = ordered_parameters(&self.shares[own.clone()], &mut Vec::new()).to_vec();
        self.shares[own].copy_from_slice(&ordered);

        // A part sags from its own chord by at most an eighth of the largest second derivative.
        let [_, _, c2, c3] = cubic.coefficients();
        let bend = match piece.kind {
            Kind::Arc => (piece.turns[0] * piece.length()).abs() / 4.0,
            _ => norm(c2).max(norm(c2 + c3 * 3.0)) / 4.0,
        };
        let spent = piece
            .arc()
            .map_or(0.0, |arc| arc.cubic_error(arc.cubic_count(accuracy)));
        let (place_at, ends) = (piece.places(), [piece.start, piece.end]);
        let rounding = [index, index + 1].map(|node| self.rounding_at(node));
        let between = |next: usize, from: (f64, Vec2), to: (f64, Vec2)| {
            let before = match (next, samples.closed) {
                (0, closed) => usize::from(closed) * (samples.len() - 1),
                _ => self.index(next - 1),
            };
            let chord = [before, self.index(next)].map(|sample| samples.point(sample));
            let near = |side: usize| {
                let Rounding { slack, fade, tip } = rounding[side];
                let is_at_node = next == piece.first + side * piece.len;
                f64::from(is_at_node || (chord[0] - ends[side]).hypot2() * fade < 1.0)
                    * tip.max(slack)
            };
            let room = samples.allowance[before] + near(0).max(near(1)) - spent;
            stays_near(&place_at, bend, [from, to], chord, room, DEEPEST_SPLIT + 2)
        };
        let mut previous = (0.0, piece.start);
        let mut is_inside = |(sample, &share): (usize, &f64)| {
            let (point, place) = (samples.point(self.index(sample)), place_at(share));
            let slack = |side: usize| rounding[side].slack_at((point - ends[side]).hypot2());
            let room = samples.tolerance[self.index(sample)] + slack(0).max(slack(1)) - spent;
            let from = std::mem::replace(&mut previous, (share, place));
            norm(place - point) <= room && between(sample, from, previous)
        };
        (piece.kind != Kind::Arc || piece.turns[0].abs() < WIDEST)
            && cubic.is_regular()
            && (piece.first..).zip(&ordered).all(&mut is_inside)
            && between(piece.first + piece.len, previous, (1.0, piece.end))
    }
}

/// Whether the curve between two of its places is within `room` of a chord.
fn stays_near(
    place_at: &impl Fn(f64) -> Vec2,
    bend: f64,
    [from, to]: [(f64, Vec2); 2],
    chord: [Vec2; 2],
    room: f64,
    splits: u32,
) -> bool {
    let [first, second] =
        [from.1, to.1].map(|place| (place - nearest_on_line(chord[0], chord[1], place)).hypot2());
    let (furthest, sag) = (first.max(second).sqrt(), bend * (to.0 - from.0).powi(2));
    let halves_stay_near = || {
        let middle = (from.0.midpoint(to.0), place_at(from.0.midpoint(to.0)));
        [[from, middle], [middle, to]]
            .into_iter()
            .all(|half| stays_near(place_at, bend, half, chord, room, splits - 1))
    };
    furthest + sag <= room || (furthest <= room && splits > 0 && halves_stay_near())
}
