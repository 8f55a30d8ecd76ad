//! What the points around a long gap say about the curve across it.

use std::cell::OnceCell;

use crate::vector::{Rows, distance, dot, turn_at};

/// How many times longer than a neighbouring chord a chord must be to be a long gap.
const LONG_GAP: f64 = 4.0;
/// The turn (about 50°) at a chord's end from which a smooth curve would swing wide of it.
const TIGHT_TURN: f64 = 0.85;
/// The turn (about 56°) between two long chords that is a polygon's corner: a hexagon has them,
/// and a heptagon is taken for a circle.
const POLYGON_TURN: f64 = 0.94;
/// The most that a smooth curve's turn grows from one sparse point to the next.
const TURN_GROWTH: f64 = 5.0;
/// The growth of curvature from point to point that announces an apex. The sides of a corner
/// keep theirs.
const APEX_GROWTH: f64 = 1.15;

/// The polygon through the points. Chord `i` runs from point `i` to the next.
pub(super) struct Chords<'a> {
    pub points: &'a Rows,
    pub closed: bool,
    /// The length under which a chord is noise.
    pub short: f64,
    /// The turn at each point, once it has been asked for. Each is, by a dozen rules.
    pub turns: &'a [OnceCell<f64>],
}

impl Chords<'_> {
    fn point(&self, index: isize) -> Option<&[f64]> {
        let count = self.points.len() as isize;
        match index {
            _ if (0..count).contains(&index) => Some(&self.points[index as usize]),
            _ => (self.closed).then(|| &self.points[index.rem_euclid(count) as usize]),
        }
    }

    fn ends(&self, chord: isize) -> Option<[&[f64]; 2]> {
        Some([self.point(chord)?, self.point(chord + 1)?])
    }

    fn length(&self, chord: isize) -> Option<f64> {
        self.ends(chord).map(|[start, end]| distance(start, end))
    }

    /// The turn at a point, unless the path ends there.
    fn turn(&self, point: isize) -> Option<f64> {
        let [before, at] = self.ends(point - 1)?;
        let (after, count) = (self.point(point + 1)?, self.turns.len() as isize);
        let index = if (0..count).contains(&point) {
            point
        } else {
            point.rem_euclid(count)
        };
        Some(*self.turns[index as usize].get_or_init(|| turn_at(before, at, after)))
    }

    fn curvature(&self, point: isize) -> Option<f64> {
        Some(2.0 * self.turn(point)? / (self.length(point - 1)? + self.length(point)?))
    }

    /// Whether the path turns to the same side at a point and at its neighbour, `step` away.
    fn turns_agree(&self, point: isize, step: isize) -> bool {
        let chord = point.min(point + step);
        let [Some(a), Some(b), Some(c)] = [-1, 0, 1].map(|offset| self.ends(chord + offset)) else {
            return false;
        };
        dot(a, b) * dot(b, c) > dot(a, c) * dot(b, b)
    }

    /// Whether a sharp turn is the apex of a bend that tightens towards it, as at an airfoil's nose.
    fn is_apex(&self, point: isize) -> bool {
        let turn = self.turn(point).unwrap_or(0.0);
        let shares_the_turn = |step: isize| {
            let beside = self.turn(point + step);
            beside
                .is_none_or(|beside| self.turns_agree(point, step) && TURN_GROWTH * beside >= turn)
        };
        let tightens = |step: isize| {
            let [near, far] = [1, 2].map(|steps| self.curvature(point + steps * step));
            near.zip(far)
                .is_some_and(|(near, far)| near >= APEX_GROWTH * far)
                && self.turn(point + step) < Some(POLYGON_TURN)
                && self.turns_agree(point + step, step)
        };
        shares_the_turn(-1) && shares_the_turn(1) && (tightens(-1) || tightens(1))
    }

    fn is_polygon_corner(&self, point: isize) -> bool {
        self.turn(point) >= Some(POLYGON_TURN) && !self.is_apex(point)
    }

    /// Whether a curve that follows a neighbouring chord could swing wide of this one.
    pub(super) fn invites_bulge(&self, chord: isize) -> bool {
        [(chord, -1), (chord + 1, 1)]
            .into_iter()
            .any(|(end, step)| {
                self.length(chord + step).is_some_and(|neighbor| {
                    self.length(chord) > Some(LONG_GAP * neighbor)
                        || self.turn(end) > Some(TIGHT_TURN)
                })
            })
    }

    /// Whether both ends of a chord are as a drawn line's would be: the path ends, or turns a
    /// polygon's corner, or runs on into a finely sampled curve.
    pub(super) fn is_drawn_line(&self, chord: isize) -> bool {
        [(chord, -1), (chord + 1, 1)]
            .into_iter()
            .all(|(end, step)| {
                self.length(chord + step).is_none_or(|neighbor| {
                    let runs_on = self.length(chord) > Some(LONG_GAP * neighbor)
                        && self.turn(end) <= self.turn(end + step);
                    neighbor > self.short && (runs_on || self.is_polygon_corner(end))
                })
            })
    }

    /// Whether a chord lies among sparse samples of a smooth curve: its ends turn no more than
    /// their neighbours would have them, so no corner is at them or between them.
    pub(super) fn is_in_smooth_curve(&self, chord: isize) -> bool {
        let is_sparse = |chord| self.length(chord).is_none_or(|length| length > self.short);
        let turn = |point: isize| self.turn(point).unwrap_or(0.0);
        let (inner, outer) = (
            turn(chord) + turn(chord + 1),
            turn(chord - 1) + turn(chord + 2),
        );
        is_sparse(chord - 1)
            && is_sparse(chord + 1)
            && inner <= TURN_GROWTH * outer
            && !(self.is_polygon_corner(chord) || self.is_polygon_corner(chord + 1))
            && !(self.is_drawn_line(chord - 1) && self.length(chord - 1).is_some())
            && !(self.is_drawn_line(chord + 1) && self.length(chord + 1).is_some())
    }
}
