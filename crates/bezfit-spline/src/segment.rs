//! One line, arc or cubic, with the node at its start and the points that it answers for.

use std::ops::Range;

use crate::circle::Circle;
use crate::vector::Vector;

/// The slowest that a cubic may move between its ends, as a share of its length. Slower means a
/// near cusp or a tiny loop, which hides a corner inside a segment.
const LEAST_SPEED: f64 = 0.1;

/// From the stiffest to the most pliant.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Kind {
    Line,
    /// A circular arc, in x and y.
    Arc,
    Cubic,
}

/// How two segments meet.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Join {
    Corner,
    /// With one direction (G1).
    Smooth,
    /// With one direction and one curvature (G2).
    Curved,
}

/// What the search may do with a node.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Hold {
    /// Move it, change its join or remove it.
    Free,
    /// Move it only: the curve is level or upright there.
    Extreme,
    /// Change its join only.
    Pinned,
    /// Nothing: it is a corner that the caller asked for.
    Forced,
    /// Nothing: it is the end of an open path.
    End,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Segment<const N: usize> {
    /// Control points. A line has its inner two at the thirds, and an arc has those of the one
    /// cubic that is closest to it. So all kinds give their ends and directions alike.
    pub p: [Vector<N>; 4],
    pub kind: Kind,
    /// The join at the start.
    pub join: Join,
    /// The hold on the start.
    pub hold: Hold,
    /// The first point that this segment answers for.
    pub first: usize,
    /// How many points it answers for.
    pub len: usize,
    /// The sum of squared distances, in tolerances, with the solver's penalties.
    pub loss: f64,
    /// The largest squared distance, in tolerances.
    pub worst: f64,
    /// Whether it is known to keep the contract. Its points' parameters are then in order.
    pub verified: bool,
}

impl<const N: usize> Segment<N> {
    /// A straight segment between free corners.
    pub(crate) fn new(kind: Kind, [start, end]: [Vector<N>; 2], points: Range<usize>) -> Self {
        let mut segment = Self {
            p: [start, start, end, end],
            kind,
            join: Join::Corner,
            hold: Hold::Free,
            first: points.start,
            len: points.len(),
            loss: 0.0,
            worst: 0.0,
            verified: false,
        };
        segment.straighten();
        segment
    }

    pub(crate) fn is_line(&self) -> bool {
        self.kind == Kind::Line
    }

    pub(crate) fn points(&self) -> Range<usize> {
        self.first..self.first + self.len
    }

    pub(crate) fn chord(&self) -> Vector<N> {
        self.p[3] - self.p[0]
    }

    /// An arc's circle. Only the plane has arcs, so no other dimension compiles code for them.
    pub(crate) fn circle(&self) -> Option<Circle<N>> {
        (N == 2 && self.kind == Kind::Arc).then(|| Circle::new(self.p))
    }

    /// Puts the inner control points at the thirds of the chord.
    pub(crate) fn straighten(&mut self) {
        let third = self.chord() * (1.0 / 3.0);
        self.p[1] = self.p[0] + third;
        self.p[2] = self.p[3] - third;
    }

    /// Renews what a line or an arc derives from its ends and directions.
    pub(crate) fn derive_handles(&mut self) {
        if self.is_line() {
            self.straighten();
        } else if let Some(circle) = self.circle() {
            self.p[1] = self.p[0] + self.direction(0) * circle.handle();
            self.p[2] = self.p[3] - self.direction(1) * circle.handle();
        }
    }

    /// Moves the start (side 0) or the end (side 1), and its handle with it.
    pub(crate) fn move_end(&mut self, side: usize, to: Vector<N>) {
        self.p[1 + side] += to - self.p[3 * side];
        self.p[3 * side] = to;
        self.derive_handles();
    }

    /// The handle at the start or the end, in the direction of travel.
    pub(crate) fn handle(&self, side: usize) -> Vector<N> {
        self.p[2 * side + 1] - self.p[2 * side]
    }

    pub(crate) fn set_handle(&mut self, side: usize, handle: Vector<N>) {
        if side == 0 {
            self.p[1] = self.p[0] + handle;
        } else {
            self.p[2] = self.p[3] - handle;
        }
    }

    pub(crate) fn direction(&self, side: usize) -> Vector<N> {
        self.handle(side).unit()
    }

    /// Turns a handle to a direction of travel, unless this is a line.
    pub(crate) fn aim(&mut self, side: usize, direction: Vector<N>) {
        if !self.is_line() {
            self.set_handle(side, direction * self.handle(side).norm());
            self.derive_handles();
        }
    }

    /// The direction that two segments share where they meet smoothly. The stiffer one decides,
    /// and between two of a kind the longer handle weighs more.
    pub(crate) fn shared_direction(before: &Self, after: &Self) -> Vector<N> {
        match before.kind.cmp(&after.kind) {
            std::cmp::Ordering::Less => before.direction(1),
            std::cmp::Ordering::Greater => after.direction(0),
            std::cmp::Ordering::Equal => (after.p[1] - before.p[2]).unit(),
        }
    }

    /// The curvature vector at the start or the end of a line or a cubic.
    pub(crate) fn curvature(&self, side: usize) -> Vector<N> {
        if self.is_line() {
            return Vector::ZERO;
        }
        let (arm, direction) = self.handle(side).polar();
        let offset = (self.p[2 - side] - self.p[3 * side]).across(direction);
        offset * (2.0 / 3.0 / (arm * arm).max(1e-300))
    }

    /// The length. A cubic's is estimated as the mean of its chord and its control polygon.
    pub(crate) fn length(&self) -> f64 {
        let [a, b, c, d] = self.p;
        if let Some(circle) = self.circle() {
            circle.length()
        } else if self.is_line() {
            (d - a).norm()
        } else {
            0.5 * ((d - a).norm() + (b - a).norm() + (c - b).norm() + (d - c).norm())
        }
    }

    /// The coefficients of 1, t, t² and t³.
    pub(crate) fn coefficients(&self) -> [Vector<N>; 4] {
        let [a, b, c, d] = self.p;
        let bend = (c - b) - (b - a);
        [a, (b - a) * 3.0, bend * 3.0, (d - a) - (c - b) * 3.0]
    }

    /// The place and the velocity at any parameter. An arc's is the share of its length.
    pub(crate) fn motion(&self) -> impl Fn(f64) -> [Vector<N>; 2] + use<N> {
        let [c0, c1, c2, c3] = self.coefficients();
        let arc = self.circle().map(Circle::motion);
        let velocity = move |t: f64| c1 + (c2 * 2.0 + c3 * (3.0 * t)) * t;
        move |t| match &arc {
            Some(arc) => arc(t),
            None => [c0 + (c1 + (c2 + c3 * t) * t) * t, velocity(t)],
        }
    }

    pub(crate) fn eval(&self, t: f64) -> Vector<N> {
        self.motion()(t)[0]
    }

    pub(crate) fn velocity(&self, t: f64) -> Vector<N> {
        self.motion()(t)[1]
    }

    /// The part between two parameters. It lies in the hull of its control points, an arc too.
    pub(crate) fn part(&self, from: f64, to: f64) -> Self {
        let motion = self.motion();
        let [mut start, leaving] = motion(from);
        let [mut end, arriving] = motion(to);
        if from == 0.0 {
            start = self.p[0];
        }
        if to == 1.0 {
            end = self.p[3];
        }
        let third = (to - from) / 3.0;
        let p = [start, start + leaving * third, end - arriving * third, end];
        let mut part = Self { p, ..*self };
        part.derive_handles();
        part
    }

    /// A cubic's largest curvature at a few parameters, and the parameter that has it.
    pub(crate) fn tightest(&self) -> (f64, f64) {
        let [_, c1, c2, c3] = self.coefficients();
        let (mut peak, mut at) = (0.0, 0.5);
        for t in [0.04, 0.15, 0.27, 0.385, 0.5, 0.615, 0.73, 0.85, 0.96] {
            let velocity = c1 + (c2 * 2.0 + c3 * (3.0 * t)) * t;
            let push = c2 * 2.0 + c3 * (6.0 * t);
            let speed2 = velocity.norm2();
            let swerve2 = speed2 * push.norm2() - velocity.dot(push).powi(2);
            let curvature2 = swerve2 / (speed2 * speed2 * speed2 + 1e-200);
            if curvature2 > peak {
                (peak, at) = (curvature2, t);
            }
        }
        (peak.sqrt(), at)
    }

    /// Whether the segment has a direction everywhere: no cusp, and no loop close to one.
    pub(crate) fn is_regular(&self) -> bool {
        const STEPS: usize = 16;
        let [a, b, c, d] = self.p;
        if let Some(circle) = self.circle() {
            return circle.is_regular();
        }
        if [b - a, c - b, d - c].iter().all(|leg| leg.dot(d - a) > 0.0) {
            return true;
        }
        if self.is_line() || a == b || c == d {
            return false;
        }
        let least = LEAST_SPEED * self.length();
        let velocity = |step: usize| self.velocity(step as f64 / STEPS as f64);
        // Short handles are slow at the very ends, so only a dip between them counts.
        (0..STEPS).all(|step| {
            let (from, to) = (velocity(step), velocity(step + 1));
            let at_start = step == 0 && (to - from).dot(from) >= 0.0;
            let at_end = step == STEPS - 1 && (to - from).dot(to) <= 0.0;
            at_start || at_end || Vector::ZERO.distance2_from(from, to) >= least * least
        })
    }

    /// Where the tangent at the end of `before` comes nearest to that at the start of `after`.
    pub(crate) fn tangents_meet(before: &Self, after: &Self) -> Option<Vector<N>> {
        let arriving = before.direction(1);
        let approach = arriving.across(after.direction(0));
        let along = (after.p[0] - before.p[3]).dot(approach) / approach.norm2();
        along.is_finite().then(|| before.p[3] + arriving * along)
    }
}
