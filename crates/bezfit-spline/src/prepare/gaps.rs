//! What the points around a long gap say about the curve across it.

use std::cell::OnceCell;

use crate::samples::BULGE;
use crate::vector::{Vector, turn_at};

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
/// The most that neighbouring chords differ in length where a tool path steps along a curve.
const EVEN_STEPS: f64 = 2.0;
/// The bulge from a chord that is allowed for each unit of the larger turn at its ends. A circle
/// has an eighth.
const BULGE_PER_TURN: f64 = 0.3;
/// The turn (about 11°) under which points are too close for a lump between them.
const PLAIN_TURN: f64 = 0.2;
/// The share of a bulge that is in doubt however well the points agree: within a path, and at its end.
const DOUBTS: [f64; 2] = [0.03, 0.3];
/// The further share for each unit of the spread of the curvatures around, over their mean.
const SPREAD_DOUBT: f64 = 0.7;

/// The polygon through the points. Chord `i` runs from point `i` to the next.
pub(super) struct Chords<'a, const N: usize> {
    pub points: &'a [Vector<N>],
    pub closed: bool,
    /// Whether the points are a machine's path, where a move is straight unless it steps along a curve.
    pub is_tool_path: bool,
    /// The length under which a chord is noise.
    pub short: f64,
    /// The turn at each point, once it has been asked for. Each is, by a dozen rules.
    pub turns: Vec<OnceCell<f64>>,
}

impl<const N: usize> Chords<'_, N> {
    pub(super) fn index(&self, point: isize) -> Option<usize> {
        let count = self.points.len() as isize;
        if (0..count).contains(&point) {
            return Some(point as usize);
        }
        self.closed.then(|| point.rem_euclid(count) as usize)
    }

    pub(super) fn chord(&self, chord: isize) -> Option<Vector<N>> {
        Some(self.points[self.index(chord + 1)?] - self.points[self.index(chord)?])
    }

    fn length(&self, chord: isize) -> Option<f64> {
        self.chord(chord).map(Vector::norm)
    }

    /// The turn at a point, unless the path ends there.
    fn turn(&self, point: isize) -> Option<f64> {
        let [before, after] = [self.index(point - 1)?, self.index(point + 1)?];
        let at = self.index(point)?;
        let three = || [self.points[before], self.points[at], self.points[after]];
        Some(*self.turns[at].get_or_init(|| turn_at(three())))
    }

    fn curvature(&self, point: isize) -> Option<f64> {
        Some(2.0 * self.turn(point)? / (self.length(point - 1)? + self.length(point)?))
    }

    /// Whether the path turns to the same side at a point and at its neighbour, `step` away.
    fn turns_agree(&self, point: isize, step: isize) -> bool {
        let chord = point.min(point + step);
        let [Some(a), Some(b), Some(c)] = [-1, 0, 1].map(|offset| self.chord(chord + offset))
        else {
            return false;
        };
        a.dot(b) * b.dot(c) > a.dot(c) * b.dot(b)
    }

    /// Whether a sharp turn is the apex of a bend that tightens towards it, as at an airfoil's nose.
    fn is_apex(&self, point: isize) -> bool {
        let turn = self.turn(point).unwrap_or(0.0);
        let shares_the_turn = |step: isize| {
            let beside = self.turn(point + step);
            beside.is_none_or(|it| self.turns_agree(point, step) && TURN_GROWTH * it >= turn)
        };
        let tightens = |step: isize| {
            let [own, near, far] = [0, 1, 2].map(|steps| self.curvature(point + steps * step));
            far.is_some_and(|far| {
                near >= Some(APEX_GROWTH * far) && own > near.map(|it| APEX_GROWTH * it)
            }) && self.turn(point + step) < Some(POLYGON_TURN)
                && self.turns_agree(point + step, step)
        };
        shares_the_turn(-1) && shares_the_turn(1) && (tightens(-1) || tightens(1))
    }

    /// Whether a turn is one of a row like it, between chords of about one length.
    fn is_step_of_curve(&self, point: isize) -> bool {
        let lengths = self.length(point - 1).zip(self.length(point));
        lengths.is_some_and(|(a, b)| a.max(b) <= EVEN_STEPS * a.min(b))
            && (self.turns_agree(point, -1) || self.turns_agree(point, 1))
    }

    fn is_polygon_corner(&self, point: isize) -> bool {
        let Some(turn) = self.turn(point) else {
            return false;
        };
        // A curve through a smaller turn would stay within about the tolerance of both chords.
        let shows = |chord: isize| self.length(chord) > Some(2.0 * self.short / turn);
        let ends_move = self.is_tool_path && (shows(point - 1) || shows(point));
        (turn >= POLYGON_TURN || (ends_move && !self.is_step_of_curve(point)))
            && !self.is_apex(point)
    }

    /// How far a curve may bulge from a chord, as a share of its length.
    pub(super) fn most_bulge(&self, chord: isize) -> f64 {
        let turns = self.turn(chord).zip(self.turn(chord + 1));
        turns.map_or(BULGE, |(a, b)| BULGE.min(BULGE_PER_TURN * a.max(b)))
    }

    /// Whether a curve that follows a neighbouring chord could swing wide of this one.
    pub(super) fn invites_bulge(&self, chord: isize) -> bool {
        let invites = |end: isize, step: isize| {
            let neighbor = self.length(chord + step).unwrap_or(f64::INFINITY);
            self.length(chord) > Some(LONG_GAP * neighbor) || self.turn(end) > Some(TIGHT_TURN)
        };
        invites(chord, -1) || invites(chord + 1, 1)
    }

    /// Whether both ends of a chord are as a drawn line's would be: the path ends, or turns a
    /// polygon's corner, or runs on into a finely sampled curve.
    pub(super) fn is_drawn_line(&self, chord: isize) -> bool {
        let is_line_end = |end: isize, step: isize| {
            self.length(chord + step).is_none_or(|neighbor| {
                let is_longer = self.length(chord) > Some(LONG_GAP * neighbor);
                let runs_on = is_longer && self.turn(end) <= self.turn(end + step);
                neighbor > self.short && (runs_on || self.is_polygon_corner(end))
            })
        };
        is_line_end(chord, -1) && is_line_end(chord + 1, 1)
    }

    /// Whether a chord lies among sparse samples of a smooth curve: its ends turn no more than
    /// their neighbours would have them, so no corner is at them or between them.
    pub(super) fn is_in_smooth_curve(&self, chord: isize) -> bool {
        let is_sparse = |chord: isize| self.length(chord).is_none_or(|length| length > self.short);
        let is_line = |chord: isize| self.chord(chord).is_some() && self.is_drawn_line(chord);
        let turn = |point: isize| self.turn(point).unwrap_or(0.0);
        is_sparse(chord - 1)
            && is_sparse(chord + 1)
            && turn(chord) + turn(chord + 1) <= TURN_GROWTH * (turn(chord - 1) + turn(chord + 2))
            && !(self.is_polygon_corner(chord) || self.is_polygon_corner(chord + 1))
            && !(is_line(chord - 1) || is_line(chord + 1))
    }

    /// The offset from the middle of a chord of the circle that the points around it suggest, and
    /// by how much that is in doubt. `None` where they turn too little for a lump between them.
    pub(super) fn bulge(&self, chord: isize) -> Option<(Vector<N>, f64)> {
        let (length, along) = self.chord(chord)?.polar();
        let bulge = |step: isize| {
            let (other, beside) = self.chord(chord + step)?.polar();
            // The circle's tangent at the shared point. Half its angle to the chord gives the bulge.
            let tangent = (along * other + beside * length).unit();
            let rise = -0.5 * step as f64 * length / (1.0 + tangent.dot(along)).max(0.5);
            Some(tangent.across(along) * rise)
        };
        if self.turn(chord) < Some(PLAIN_TURN) && self.turn(chord + 1) < Some(PLAIN_TURN) {
            return None;
        }
        let [before, after] = [bulge(-1), bulge(1)];
        let mean = before.or(after)?.lerp(after.or(before)?, 0.5);
        let curvatures = (chord - 1..=chord + 2).filter_map(|point| self.curvature(point));
        let least = curvatures.clone().fold(f64::MAX, f64::min);
        let most = curvatures.fold(0.0, f64::max);
        let is_at_end = before.is_none() || after.is_none();
        let share = DOUBTS[usize::from(is_at_end)] + SPREAD_DOUBT * (most - least) / (most + least);
        let disagreement = (before.or(after)? - mean).norm();
        Some((mean, disagreement.max(share * mean.norm())))
    }
}
