//! A circular arc in the frame of its chord, a form that also holds when the arc is straight.

use bezfit_curve::CircularArc;

use crate::vector::Vector;

/// The half sweep, in radians, under which an arc is computed as a line.
const FLAT: f64 = 1e-9;
/// The cosine of the widest half sweep (172°). A wider arc has hardly any chord.
const WIDEST: f64 = -0.99;

#[derive(Debug, Clone, Copy)]
pub(crate) struct Circle<const N: usize> {
    ends: [Vector<N>; 2],
    /// The direction of the chord.
    along: Vector<N>,
    half_chord: f64,
    /// The sine and the cosine of half of the sweep, which is positive to the left.
    sin: f64,
    cos: f64,
    pub curvature: f64,
}

/// The turns from the start's direction to the chord, and from the chord to the end's, each as
/// its cosine and sine. They are equal in an arc.
pub(crate) fn end_turns<const N: usize>([a, b, c, d]: [Vector<N>; 4]) -> [Vector<2>; 2] {
    let [start, chord, end] = [b - a, d - a, d - c].map(Vector::unit);
    [(start, chord), (chord, end)].map(|(from, to)| Vector([from.dot(to), from.cross(to)]))
}

impl<const N: usize> Circle<N> {
    /// The arc between the ends of a cubic that turns as far as the cubic does.
    pub(crate) fn new(p: [Vector<N>; 4]) -> Self {
        let [first, second] = end_turns(p);
        let Vector([cos, sin]) = (first + second).unit();
        let (chord, along) = (p[3] - p[0]).polar();
        let half_chord = (0.5 * chord).max(1e-150);
        Self {
            ends: [p[0], p[3]],
            along,
            half_chord,
            sin,
            cos,
            curvature: sin / half_chord,
        }
    }

    pub(crate) fn is_regular(&self) -> bool {
        self.cos > WIDEST && self.ends[0] != self.ends[1]
    }

    fn half_sweep(&self) -> f64 {
        let half = self.sin.atan2(self.cos);
        half.abs().max(FLAT).copysign(half)
    }

    pub(crate) fn length(&self) -> f64 {
        if self.sin.abs() < FLAT {
            return 2.0 * self.half_chord;
        }
        2.0 * self.half_sweep() / self.curvature
    }

    /// The length of the handles of the one cubic that is closest to the arc.
    pub(crate) fn handle(&self) -> f64 {
        4.0 / 3.0 * self.half_chord / (1.0 + self.cos.max(WIDEST))
    }

    /// The arc as a path holds it, unless it is straight.
    pub(crate) fn arc(&self) -> Option<CircularArc> {
        let [start, end] = self.ends.map(|end| (end[0], end[1]).into());
        let between = || CircularArc::between(start, end, 2.0 * self.half_sweep());
        (self.sin.abs() > FLAT).then(between)
    }

    /// The place and the velocity at a share of the length.
    pub(crate) fn motion(self) -> impl Fn(f64) -> [Vector<N>; 2] {
        let half = self.half_sweep();
        let scale = 2.0 * self.half_chord / half.sin();
        let turned = move |angle: f64| {
            let (sin, cos) = angle.sin_cos();
            self.along * cos + self.along.turn_90() * sin
        };
        move |t| {
            let offset = turned(half * (t - 1.0)) * (scale * (half * t).sin());
            let velocity = turned(half * (2.0 * t - 1.0)) * (scale * half);
            [self.ends[0] + offset, velocity]
        }
    }

    /// A point's offset from the middle of the chord: along it, and to its left.
    fn local(&self, point: Vector<N>) -> (f64, f64) {
        let offset = point - self.ends[0];
        let x = offset.dot(self.along) - self.half_chord;
        (x, self.along.cross(offset))
    }

    /// The distance of a point to the right of the circle.
    pub(crate) fn distance(&self, point: Vector<N>) -> f64 {
        let (x, y) = self.local(point);
        let beyond = x * x + y * y - self.half_chord * self.half_chord;
        let power = self.curvature * beyond - 2.0 * y * self.cos;
        power / (1.0 + (1.0 + self.curvature * power).max(0.0).sqrt())
    }

    /// The derivatives of that distance, near the circle: by the two ends, and by half the sweep.
    pub(crate) fn slopes(&self, point: Vector<N>) -> ([Vector<N>; 2], f64) {
        let (x, y) = self.local(point);
        let half = self.half_chord;
        let beyond = 0.5 * (x * x + y * y - half * half) / half;
        let by_x = self.curvature * x;
        let by_y = self.curvature * y - self.cos;
        let shift = (self.along * by_x + self.along.turn_90() * by_y) * -0.5;
        let stretch = self.along * (-0.5 * self.curvature * (beyond + half))
            + self.along.turn_90() * (0.5 * (by_x * y - by_y * x) / half);
        let by_sweep = self.cos * beyond + y * self.sin;
        ([shift - stretch, shift + stretch], by_sweep)
    }

    /// The share of the length at which any point is nearest.
    pub(crate) fn shares(self) -> impl Fn(Vector<N>) -> f64 {
        let half = self.half_sweep();
        move |point| {
            let (x, y) = self.local(point);
            if half.abs() <= FLAT {
                return (0.5 + 0.5 * (x / self.half_chord)).clamp(0.0, 1.0);
            }
            let angle = (self.curvature * x).atan2(self.cos - self.curvature * y);
            (0.5 + 0.5 * (angle / half)).clamp(0.0, 1.0)
        }
    }
}
