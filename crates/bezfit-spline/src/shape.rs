//! What a curve may not invent: a step back along an axis on which its points only go forward,
//! or an inflection that they do not show.

use crate::segment::Segment;
use crate::vector::Vector;

/// The violation, in the frame's units, that is only rounding.
pub(crate) const ROUNDING: f64 = 2e-13;

/// The features of the points' shape that the curve keeps.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Shape<const N: usize> {
    /// For each axis: 1 or -1 if the coordinate only rises or only falls, and otherwise 0.
    pub monotone: Vector<N>,
    /// Two axes of the points' plane, if the curve bends only to the sides to which they turn.
    pub plane: Option<[Vector<N>; 2]>,
    /// Whether x and y have their extremes at nodes only.
    pub extremes: bool,
}

/// The side to which some points turn first (1 is left), and how often that changes.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Bends {
    pub side: f64,
    pub changes: usize,
}

impl<const N: usize> Shape<N> {
    pub(crate) const FREE: Self = Self {
        monotone: Vector::ZERO,
        plane: None,
        extremes: false,
    };

    /// This shape, and then ever less of it.
    pub(crate) fn concessions(self) -> [Self; 3] {
        let plane = None;
        [self, Self { plane, ..self }, Self::FREE]
    }

    /// A curve's control polygon in the points' plane, if its bends count.
    fn flat_legs(&self, segment: &Segment<N>) -> Option<[Vector<2>; 3]> {
        let [u, v] = self.plane.filter(|_| !segment.is_line())?;
        let [a, b, c, d] = segment.p;
        Some([b - a, c - b, d - c].map(|leg| Vector([leg.dot(u), leg.dot(v)])))
    }

    /// A clearance is a length that must not be negative. Visits each one that is under its margin,
    /// with that margin and its derivatives by the segment's four control points. The margin of
    /// the ends' steps along an axis is `end_margin`.
    pub(crate) fn tight_clearances(
        &self,
        segment: &Segment<N>,
        bends: Bends,
        [margin, end_margin]: [f64; 2],
        mut visit: impl FnMut(f64, f64, [Vector<N>; 4]),
    ) {
        let p = &segment.p;
        for (axis, mut sign) in self.monotone.0.into_iter().enumerate() {
            if self.extremes && sign == 0.0 {
                sign = segment.chord()[axis].signum();
            }
            if sign == 0.0 {
                continue;
            }
            // The derivative is a quadratic in Bernstein form: a, c ≥ 0 and b ≥ -√(ac).
            let [a, b, c] = [0, 1, 2].map(|leg| sign * (p[leg + 1][axis] - p[leg][axis]));
            let lengths = [a, b + (a.max(0.0) * c.max(0.0)).sqrt(), c];
            // A level stretch has no room for a margin.
            let end_margin = end_margin.min(0.1 * (a + b + c).abs());
            let margins = [end_margin, margin.min(a.abs() + c.abs()), end_margin];
            for leg in (0..3).filter(|&leg| lengths[leg] < margins[leg] + ROUNDING) {
                let mut by = [Vector::ZERO; 4];
                by[leg].0[axis] = -sign;
                by[leg + 1].0[axis] = sign;
                visit(lengths[leg], margins[leg], by);
            }
        }
        let legs = self.flat_legs(segment).filter(|_| bends.changes < 2);
        let Some((legs, [u, v])) = legs.zip(self.plane) else {
            return;
        };
        // The curvature at an end has the sign of the third control point's offset from the tangent.
        let sides = [bends.side, [bends.side, -bends.side][bends.changes]];
        let factors = [0, 1].map(|end| sides[end] / legs[2 * end].norm().max(1e-150));
        let lengths = [0, 1].map(|end| legs[end].cross(legs[end + 1]) * factors[end]);
        // With one change only the opposite inflection is forbidden, so either end can mend it.
        let nearer = usize::from(lengths[1] >= lengths[0]);
        let counts = |&end: &usize| lengths[end] < margin && (bends.changes == 0 || end == nearer);
        for end in (0..2).filter(counts) {
            let left_of = |leg: Vector<2>| (v * leg[0] - u * leg[1]) * factors[end];
            let mut by = [Vector::ZERO; 4];
            by[end] = left_of(legs[end + 1]);
            by[end + 2] = left_of(legs[end]);
            by[end + 1] = (by[end] + by[end + 2]) * -1.0;
            visit(lengths[end], margin, by);
        }
    }

    /// Whether a segment invents nothing.
    pub(crate) fn allows(&self, segment: &Segment<N>, bends: Bends) -> bool {
        let mut is_clear = true;
        self.tight_clearances(segment, bends, [0.0; 2], |length, _, _| {
            is_clear &= length >= -ROUNDING
        });
        // A cubic has at most two inflections, so three changes forbid nothing.
        let Some(legs) = self.flat_legs(segment).filter(|_| bends.changes < 3) else {
            return is_clear;
        };
        // The curvature's sign is that of a quadratic with these Bernstein coefficients.
        let a = legs[0].cross(legs[1]);
        let b = 0.5 * legs[0].cross(legs[2]);
        let c = legs[1].cross(legs[2]);
        let noise = ROUNDING * (legs[0].norm() + legs[2].norm());
        let inflects_twice = a * c > 0.0 && -b * a.signum() > (a * c).sqrt() + noise;
        is_clear && (!inflects_twice || (bends.changes == 2 && a * bends.side > 0.0))
    }

    /// Whether a step goes forward.
    pub(crate) fn is_onward(&self, step: Vector<N>) -> bool {
        (0..N).all(|axis| self.monotone[axis] * step[axis] >= 0.0)
    }
}
