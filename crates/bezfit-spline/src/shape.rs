//! What a curve may not invent: a step back along an axis on which its points only go forward,
//! or an inflection that they do not show.

use kurbo::Vec2;

use crate::samples::Marks;
use crate::segment::norm;

/// The violation, in the frame's units, that is only rounding.
const ROUNDING: f64 = 1e-14;

/// The features of the points' shape that the curve keeps.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Shape {
    /// For x and y: 1 or -1 if the coordinate only rises or only falls, and otherwise 0.
    pub monotone: [f64; 2],
    /// Whether the curve bends only to the sides to which its points turn, in their order.
    pub bends: bool,
}

/// A length that must not be negative, and its derivatives by a segment's four control points.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Clearance {
    pub length: f64,
    pub by: [Vec2; 4],
}

/// The side to which some points turn first (1 is left), and how often that changes, up to 3.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Bends {
    side: f64,
    changes: usize,
}

impl Bends {
    /// A cubic has at most two inflections, so these forbid nothing.
    const ANY: Self = Self {
        side: 1.0,
        changes: 3,
    };
}

impl Shape {
    #[inline]
    pub(crate) fn is_free(&self) -> bool {
        !self.bends && self.monotone == [0.0; 2]
    }

    /// This shape, and then ever less of it.
    pub(crate) fn concessions(self) -> [Self; 3] {
        [
            self,
            Self {
                bends: false,
                ..self
            },
            Self::default(),
        ]
    }

    /// The bends that a segment may have, from the marks of the point before it and of its own.
    #[inline]
    pub(crate) fn bends_of(&self, mut marks: impl Iterator<Item = Marks>, line: bool) -> Bends {
        let Some(first) = marks.next().filter(|_| self.bends && !line) else {
            return Bends::ANY;
        };
        let mut last = first.turns_left;
        let changes = marks.filter(|next| std::mem::replace(&mut last, next.turns_left) != last);
        Bends {
            side: if first.turns_left { 1.0 } else { -1.0 },
            changes: changes.take(Bends::ANY.changes).count(),
        }
    }

    /// Visits the conditions on a segment that a solver can push against.
    #[inline]
    pub(crate) fn clearances(&self, p: [Vec2; 4], bends: Bends, mut visit: impl FnMut(Clearance)) {
        let legs = [p[1] - p[0], p[2] - p[1], p[3] - p[2]];
        let onward = [
            Vec2::new(self.monotone[0], 0.0),
            Vec2::new(0.0, self.monotone[1]),
        ];
        for onward in onward.into_iter().filter(|&onward| onward != Vec2::ZERO) {
            // The derivative is a quadratic in Bernstein form: a, c ≥ 0 and b ≥ -√(ac).
            let [a, b, c] = legs.map(|leg| leg.dot(onward));
            let lengths = [a, b + (a.max(0.0) * c.max(0.0)).sqrt(), c];
            for (leg, length) in lengths.into_iter().enumerate() {
                let mut by = [Vec2::ZERO; 4];
                (by[leg], by[leg + 1]) = (-onward, onward);
                visit(Clearance { length, by });
            }
        }
        // The curvature at an end has the sign of the third control point's offset from the tangent.
        let offset = |end: usize, side: f64| {
            let (first, second) = (legs[end], legs[end + 1]);
            let factor = side / norm(legs[2 * end]).max(1e-150);
            let (by_first, by_second) = (second.turn_90() * -factor, first.turn_90() * factor);
            let mut by = [Vec2::ZERO; 4];
            by[end..end + 3].copy_from_slice(&[-by_first, by_first - by_second, by_second]);
            Clearance {
                length: first.cross(second) * factor,
                by,
            }
        };
        match bends.changes {
            0 => [0, 1]
                .into_iter()
                .for_each(|end| visit(offset(end, bends.side))),
            // Only the inflection that runs the other way is forbidden, so either end can mend it.
            1 => {
                let (start, end) = (offset(0, bends.side), offset(1, -bends.side));
                visit(if start.length > end.length {
                    start
                } else {
                    end
                });
            }
            _ => {}
        }
    }

    /// Whether a segment invents nothing.
    pub(crate) fn allows(&self, p: [Vec2; 4], bends: Bends) -> bool {
        let mut is_clear = true;
        self.clearances(p, bends, |clearance| {
            is_clear &= clearance.length >= -ROUNDING
        });
        if bends.changes == Bends::ANY.changes {
            return is_clear;
        }
        let legs = [p[1] - p[0], p[2] - p[1], p[3] - p[2]];
        let (a, c) = (legs[0].cross(legs[1]), legs[1].cross(legs[2]));
        let b = 0.5 * legs[0].cross(legs[2]);
        let noise = ROUNDING * (norm(legs[0]) + norm(legs[2]));
        let inflects_twice = a * c > 0.0 && -b * a.signum() > (a * c).sqrt() + noise;
        is_clear && (!inflects_twice || (bends.changes == 2 && a * bends.side > 0.0))
    }

    /// Whether a line from one place to another goes forward.
    pub(crate) fn is_onward(&self, from: Vec2, to: Vec2) -> bool {
        self.monotone[0] * (to.x - from.x) >= 0.0 && self.monotone[1] * (to.y - from.y) >= 0.0
    }
}
