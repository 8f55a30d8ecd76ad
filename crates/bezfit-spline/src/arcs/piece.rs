//! A line, an arc or a cubic, as its chord and the angles that its ends make with it.

use bezfit_curve::CircularArc;
use kurbo::Vec2;

use crate::model::{CUBIC_PRICE, LINE_PRICE};
use crate::segment::{Hold, Join, Segment, norm, unit};

/// An arc has a centre and a radius.
const ARC_PRICE: f64 = 3.0;
/// The half sweep, in radians, under which an arc is computed as a line.
const FLAT: f64 = 1e-9;

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Kind {
    Line,
    Arc,
    /// With the lengths of its handles, in chords.
    Cubic([f64; 2]),
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) struct Piece {
    pub start: Vec2,
    pub end: Vec2,
    /// The turns from the start's direction to the chord, and from the chord to the end's, in
    /// radians. An arc has half of its sweep in both, and a line has zero.
    pub turns: [f64; 2],
    pub kind: Kind,
    /// The join and the hold at the start.
    pub join: Join,
    pub hold: Hold,
    /// The samples that it answers for, which may wrap round a ring.
    pub first: usize,
    pub len: usize,
    /// The last sweep that found nothing to change here. A change nearby clears it.
    pub tried: usize,
}

pub(super) fn rotated(vector: Vec2, angle: f64) -> Vec2 {
    let (sin, cos) = angle.sin_cos();
    vector * cos + vector.turn_90() * sin
}

/// The turn from one direction to another, in radians.
pub(super) fn angle(from: Vec2, to: Vec2) -> f64 {
    from.cross(to).atan2(from.dot(to))
}

impl Piece {
    /// `None` for a cubic that nearly returns to its start, whose chord says little.
    pub(super) fn new(segment: &Segment) -> Option<Self> {
        let [start, first, second, end] = segment.p;
        let (chord, handles) = (end - start, [first - start, end - second]);
        let (turns, kind) = match segment.line {
            true => ([0.0; 2], Kind::Line),
            false => (
                [angle(handles[0], chord), angle(chord, handles[1])],
                Kind::Cubic(handles.map(|handle| norm(handle) / norm(chord))),
            ),
        };
        (norm(chord) > 0.1 * segment.length()).then_some(Self {
            start,
            end,
            turns,
            kind,
            join: segment.join,
            hold: segment.hold,
            first: segment.first,
            len: segment.len,
            tried: 0,
        })
    }

    /// The line or the cubic. An arc gives a rough one.
    pub(super) fn segment(&self) -> Segment {
        let mut segment = Segment {
            line: self.kind == Kind::Line,
            join: self.join,
            hold: self.hold,
            verified: true,
            ..Segment::line(self.start, self.end, self.first..self.first + self.len)
        };
        if let Kind::Cubic([first, second]) = self.kind {
            segment.p[1] = self.start + rotated(self.chord(), -self.turns[0]) * first;
            segment.p[2] = self.end - rotated(self.chord(), self.turns[1]) * second;
        }
        segment
    }

    pub(super) fn arc(&self) -> Option<CircularArc> {
        let between = || {
            CircularArc::between(
                self.start.to_point(),
                self.end.to_point(),
                2.0 * self.turns[0],
            )
        };
        (self.kind == Kind::Arc && self.turns[0].abs() > FLAT).then(between)
    }

    pub(super) fn is_cubic(&self) -> bool {
        matches!(self.kind, Kind::Cubic(_))
    }

    pub(super) fn price(&self) -> f64 {
        match self.kind {
            Kind::Line => LINE_PRICE,
            Kind::Arc => ARC_PRICE,
            Kind::Cubic(_) => CUBIC_PRICE,
        }
    }

    pub(super) fn chord(&self) -> Vec2 {
        self.end - self.start
    }

    /// The direction of travel at the start (0) or at the end (1).
    pub(super) fn direction(&self, side: usize) -> Vec2 {
        rotated(unit(self.chord()), [-self.turns[0], self.turns[1]][side])
    }

    /// An arc's signed curvature.
    pub(super) fn curvature(&self) -> f64 {
        2.0 * self.turns[0].sin() / norm(self.chord()).max(f64::MIN_POSITIVE)
    }

    pub(super) fn length(&self) -> f64 {
        match self.kind {
            Kind::Arc if self.turns[0].abs() > FLAT => 2.0 * self.turns[0] / self.curvature(),
            _ => self.segment().length(),
        }
    }

    /// The place at a share of the way: a cubic's parameter, or the share of an arc's sweep.
    pub(super) fn places(&self) -> impl Fn(f64) -> Vec2 + use<> {
        let (segment, half, chord) = (self.segment(), self.turns[0], self.chord());
        let sine = (self.kind == Kind::Arc && half.abs() > FLAT).then(|| half.sin());
        move |share: f64| match sine {
            Some(sine) => {
                segment.p[0] + rotated(chord, half * (share - 1.0)) * ((half * share).sin() / sine)
            }
            None => segment.eval(share),
        }
    }

    /// A line or an arc in the frame of its chord.
    pub(super) fn circle(&self) -> Circle {
        let (sin, cos) = self.turns[0].sin_cos();
        let half_chord = (0.5 * norm(self.chord())).max(1e-150);
        Circle {
            middle: self.start.lerp(self.end, 0.5),
            along: unit(self.chord()),
            half_chord,
            half_sweep: self.turns[0],
            sin,
            cos,
            curvature: sin / half_chord,
        }
    }
}

/// A circle in a form that also holds for a line.
#[derive(Debug, Clone, Copy)]
pub(super) struct Circle {
    middle: Vec2,
    along: Vec2,
    half_chord: f64,
    half_sweep: f64,
    sin: f64,
    cos: f64,
    curvature: f64,
}

impl Circle {
    #[inline]
    fn local(&self, point: Vec2) -> (f64, f64) {
        let offset = point - self.middle;
        (offset.dot(self.along), self.along.cross(offset))
    }

    /// The distance of a point to the right of the circle.
    #[inline]
    pub(super) fn distance(&self, point: Vec2) -> f64 {
        let (x, y) = self.local(point);
        let power = self.curvature * (x * x + y * y - self.half_chord * self.half_chord)
            - 2.0 * y * self.cos;
        power / (1.0 + (1.0 + self.curvature * power).max(0.0).sqrt())
    }

    /// The derivatives of that distance, near the circle, by the start's x and y, the two turns,
    /// and the end's x and y. The whole of a change of sweep is in the first turn.
    #[inline]
    pub(super) fn slopes(&self, point: Vec2) -> [f64; 6] {
        let ((x, y), half) = (self.local(point), self.half_chord);
        let beyond = 0.5 * (x * x + y * y - half * half) / half;
        let (by_x, by_y) = (self.curvature * x, self.curvature * y - self.cos);
        let shift = (self.along * by_x + self.along.turn_90() * by_y) * -0.5;
        let stretch = self.along * (-0.5 * self.curvature * (beyond + half))
            + self.along.turn_90() * (0.5 * (by_x * y - by_y * x) / half);
        let (start, end) = (shift - stretch, shift + stretch);
        [
            start.x,
            start.y,
            self.cos * beyond + y * self.sin,
            0.0,
            end.x,
            end.y,
        ]
    }

    /// The share of the way at which a point has its foot, beyond 0 to 1 if that is past an end.
    pub(super) fn share(&self, point: Vec2) -> f64 {
        let (x, y) = self.local(point);
        0.5 + 0.5
            * match self.half_sweep.abs() > FLAT {
                true => (self.curvature * x).atan2(self.cos - self.curvature * y) / self.half_sweep,
                false => x / self.half_chord,
            }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_slopes_are_the_derivatives_of_the_distance() {
        for half in [0.0, 0.4, -1.9] {
            let line = Segment::line(Vec2::new(1.0, 2.0), Vec2::new(4.0, 3.0), 0..0);
            let Some(line) = Piece::new(&line) else {
                unreachable!()
            };
            let arc = |change: [f64; 6]| Piece {
                start: line.start + Vec2::new(change[0], change[1]),
                end: line.end + Vec2::new(change[4], change[5]),
                turns: [half + change[2]; 2],
                kind: Kind::Arc,
                ..line
            };
            let point = arc([0.0; 6]).places()(0.3);
            assert!((arc([0.0; 6]).circle().share(point) - 0.3).abs() < 1e-12);
            for (unknown, slope) in arc([0.0; 6]).circle().slopes(point).into_iter().enumerate() {
                let moved = arc(std::array::from_fn(|other| {
                    1e-7 * f64::from(other == unknown)
                }));
                assert!(
                    (moved.circle().distance(point) / 1e-7 - slope).abs() < 1e-5,
                    "{half}, {unknown}"
                );
            }
        }
    }
}
