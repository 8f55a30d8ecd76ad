//! One line or cubic, with the node at its start and the points that it answers for.

use std::ops::Range;

use bezfit_curve::Bezier;
use kurbo::Vec2;

/// The slowest that a cubic may move between its ends, as a share of its length. Slower means a
/// near cusp or a tiny loop, which hides a corner inside a segment.
pub(crate) const LEAST_SPEED: f64 = 0.1;

/// How two segments meet.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Join {
    Smooth,
    Corner,
}

/// What the search may do with a node.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Hold {
    /// Move it, change its join or remove it.
    Free,
    /// Change its join only.
    Pinned,
    /// Nothing: it is a corner that the caller asked for.
    Forced,
    /// Nothing: it is the end of an open path.
    End,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Segment {
    /// Control points. A line has its inner two at the thirds, so it evaluates like a cubic.
    pub p: [Vec2; 4],
    pub line: bool,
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
    /// Whether it is known to keep the contract.
    pub verified: bool,
}

impl Segment {
    /// A line between free corners.
    pub(crate) fn line(start: Vec2, end: Vec2, points: Range<usize>) -> Self {
        let mut segment = Self {
            p: [start, start, end, end],
            line: true,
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

    #[inline]
    pub(crate) fn points(&self) -> Range<usize> {
        self.first..self.first + self.len
    }

    /// Puts the inner control points at the thirds of the chord.
    #[inline]
    pub(crate) fn straighten(&mut self) {
        let third = (self.p[3] - self.p[0]) * (1.0 / 3.0);
        self.p[1] = self.p[0] + third;
        self.p[2] = self.p[3] - third;
    }

    /// Moves the start, and its handle with it.
    pub(crate) fn move_start(&mut self, to: Vec2) {
        self.p[1] += to - self.p[0];
        self.p[0] = to;
        if self.line {
            self.straighten();
        }
    }

    /// Moves the end, and its handle with it.
    pub(crate) fn move_end(&mut self, to: Vec2) {
        self.p[2] += to - self.p[3];
        self.p[3] = to;
        if self.line {
            self.straighten();
        }
    }

    /// Turns a cubic's first handle so that it leaves in `direction`.
    #[inline]
    pub(crate) fn aim_start(&mut self, direction: Vec2) {
        self.p[1] = self.p[0] + direction * norm(self.p[1] - self.p[0]);
    }

    /// Turns a cubic's last handle so that it arrives in `direction`.
    #[inline]
    pub(crate) fn aim_end(&mut self, direction: Vec2) {
        self.p[2] = self.p[3] - direction * norm(self.p[3] - self.p[2]);
    }

    /// Gives two segments one direction where they meet. A line decides it; between cubics the
    /// longer handle weighs more. Two lines stay as they are.
    pub(crate) fn align(before: &mut Self, after: &mut Self) {
        let direction = match (before.line, after.line) {
            (true, true) => return,
            (true, false) => before.end_direction(),
            (false, true) => after.start_direction(),
            (false, false) => unit(after.p[1] - before.p[2]),
        };
        if !before.line {
            before.aim_end(direction);
        }
        if !after.line {
            after.aim_start(direction);
        }
    }

    #[inline]
    pub(crate) fn start_direction(&self) -> Vec2 {
        unit(self.p[1] - self.p[0])
    }

    #[inline]
    pub(crate) fn end_direction(&self) -> Vec2 {
        unit(self.p[3] - self.p[2])
    }

    /// The length, estimated as the mean of the chord and the control polygon.
    #[inline]
    pub(crate) fn length(&self) -> f64 {
        let [a, b, c, d] = self.p;
        if self.line {
            norm(d - a)
        } else {
            0.5 * (norm(d - a) + norm(b - a) + norm(c - b) + norm(d - c))
        }
    }

    /// The coefficients of 1, t, t² and t³.
    #[inline]
    pub(crate) fn coefficients(&self) -> [Vec2; 4] {
        let [a, b, c, d] = self.p;
        [
            a,
            (b - a) * 3.0,
            ((c - b) - (b - a)) * 3.0,
            (d - a) - (c - b) * 3.0,
        ]
    }

    #[inline]
    pub(crate) fn eval(&self, t: f64) -> Vec2 {
        let [c0, c1, c2, c3] = self.coefficients();
        c0 + (c1 + (c2 + c3 * t) * t) * t
    }

    #[inline]
    pub(crate) fn velocity(&self, t: f64) -> Vec2 {
        let [_, c1, c2, c3] = self.coefficients();
        c1 + (c2 * 2.0 + c3 * (3.0 * t)) * t
    }

    /// The control points of the part between two parameters.
    pub(crate) fn part(&self, from: f64, to: f64) -> [Vec2; 4] {
        let (start, end, third) = (self.eval(from), self.eval(to), (to - from) / 3.0);
        [
            start,
            start + self.velocity(from) * third,
            end - self.velocity(to) * third,
            end,
        ]
    }

    /// The segment between other ends, with its handles scaled.
    pub(crate) fn between(
        &self,
        [start, end]: [Vec2; 2],
        scale: f64,
    ) -> Result<Bezier, bezfit_curve::Error> {
        let handles = [self.p[1] - self.p[0], self.p[2] - self.p[3]].map(|handle| handle * scale);
        let control = [start, start + handles[0], end + handles[1], end].map(Vec2::to_point);
        match self.line {
            true => Bezier::from_points(&[control[0], control[3]]),
            false => Bezier::from_points(&control),
        }
    }

    /// The largest curvature at a few parameters, and the parameter that has it.
    pub(crate) fn tightest(&self) -> (f64, f64) {
        let [_, c1, c2, c3] = self.coefficients();
        let squared = [0.04, 0.15, 0.27, 0.385, 0.5, 0.615, 0.73, 0.85, 0.96].map(|t| {
            let velocity = c1 + (c2 * 2.0 + c3 * (3.0 * t)) * t;
            let (swerve, speed2) = (velocity.cross(c2 * 2.0 + c3 * (6.0 * t)), velocity.hypot2());
            (swerve * swerve / (speed2 * speed2 * speed2 + 1e-200), t)
        });
        let (peak, t) =
            squared.into_iter().fold(
                (0.0, 0.5),
                |best, next| if next.0 > best.0 { next } else { best },
            );
        (peak.sqrt(), t)
    }

    /// Whether the segment has a direction everywhere: no cusp, and no loop close to one.
    pub(crate) fn is_regular(&self) -> bool {
        let [a, b, c, d] = self.p;
        let chord = d - a;
        if (b - a).dot(chord) > 0.0 && (c - b).dot(chord) > 0.0 && (d - c).dot(chord) > 0.0 {
            return true;
        }
        if self.line || a == b || c == d {
            return false;
        }
        const STEPS: usize = 16;
        let least = LEAST_SPEED * self.length();
        let velocity = |step: usize| self.velocity(step as f64 / STEPS as f64);
        // Short handles are slow at the very ends, so only a dip between them counts.
        (0..STEPS).all(|step| {
            let (from, to) = (velocity(step), velocity(step + 1));
            let slowest = crate::samples::nearest_on_line(from, to, Vec2::ZERO);
            let at_end =
                (step == 0 && slowest == from) || (step == STEPS - 1 && (to - from).dot(to) <= 0.0);
            at_end || slowest.hypot2() >= least * least
        })
    }
}

/// The length of a vector, by a square root alone so that every platform agrees.
#[inline]
pub(crate) fn norm(vector: Vec2) -> f64 {
    vector.hypot2().sqrt()
}

/// The direction of a vector; along x if it has none.
#[inline]
pub(crate) fn unit(vector: Vec2) -> Vec2 {
    let length = norm(vector);
    if length > 0.0 {
        vector * (1.0 / length)
    } else {
        Vec2::new(1.0, 0.0)
    }
}

/// How much a path turns between two unit directions: 2 sin(angle / 2), close to radians.
#[inline]
pub(crate) fn turn(arriving: Vec2, leaving: Vec2) -> f64 {
    norm(leaving - arriving)
}

/// Where the tangent at the end of `before` meets the tangent at the start of `after`.
pub(crate) fn tangents_meet(before: &Segment, after: &Segment) -> Option<Vec2> {
    let (arriving, leaving) = (before.end_direction(), after.start_direction());
    let along = (after.p[0] - before.p[3]).cross(leaving) / arriving.cross(leaving);
    along.is_finite().then(|| before.p[3] + arriving * along)
}
