//! One cubic between two points of a piece, and its errors.

use bezfit_curve::{Point, kurbo::Vec2};

/// A cubic between two points of a piece, and its errors at the points between them.
/// [`Piece::span`](super::Piece::span) makes one.
#[derive(Debug, Clone)]
pub struct Span {
    /// The index of the point at which it starts.
    pub first: usize,
    /// The index of the point at which it ends.
    pub last: usize,
    /// From the first point to the second control point, and from the last to the third.
    pub handles: [Vec2; 2],
    /// The sum of the squared errors.
    pub squared_error: f64,
    /// The largest error.
    pub max_error: f64,
    /// The index of the point with the largest error; between the ends if that is above zero.
    pub worst: usize,
    pub(super) error_sum: f64,
}

/// One inner point: the curve misses it by `weights` · handles − `target`.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Sample {
    pub(crate) weights: [f64; 2],
    pub(crate) target: Vec2,
}

impl Sample {
    /// The place at `t` on the polyline through two or more evenly parameterised `points`.
    pub(crate) fn between(points: &[Point], t: f64) -> Self {
        let last = points.len() - 1;
        let place = t * last as f64;
        let point = points[place as usize].lerp(points[place as usize + 1], place.fract());
        Self::new(point, t, points[0], points[last])
    }

    /// The sum of the handles of every cubic that meets the middle of these `points` at t = ½.
    pub(crate) fn handle_sum(points: &[Point]) -> Vec2 {
        let middle = Self::between(points, 0.5);
        middle.target / middle.weights[0]
    }

    /// Takes the end points' part out of `point`, which has parameter `t`.
    pub(crate) fn new(point: Point, t: f64, start: Point, end: Point) -> Self {
        let s = 1.0 - t;
        let weights = [3.0 * s * s * t, 3.0 * s * t * t];
        Self {
            weights,
            target: (point - start) - (weights[1] + t * t * t) * (end - start),
        }
    }

    /// The first handle with which the cubic meets this point, if the two add up to `sum`.
    pub(crate) fn outward_handle(&self, sum: Vec2) -> Vec2 {
        (self.target - self.weights[1] * sum) / (self.weights[0] - self.weights[1])
    }

    fn squared_error(&self, handles: [Vec2; 2]) -> f64 {
        (self.weights[0] * handles[0] + self.weights[1] * handles[1] - self.target).length_squared()
    }
}

/// The points between the ends of a span, at fixed parameters.
#[derive(Debug)]
pub(crate) struct Samples {
    pub(crate) first: usize,
    pub(crate) last: usize,
    pub(crate) chord: Vec2,
    pub(crate) inner: Vec<Sample>,
}

impl Samples {
    pub(crate) fn new(
        points: &[Point],
        first: usize,
        last: usize,
        parameter: impl Fn(usize) -> f64,
    ) -> Self {
        let (start, end) = (points[first], points[last]);
        let inner =
            (first + 1..last).map(|index| Sample::new(points[index], parameter(index), start, end));
        Self {
            first,
            last,
            chord: end - start,
            inner: inner.collect(),
        }
    }

    /// At even steps of the parameter.
    pub(crate) fn uniform(points: &[Point], first: usize, last: usize) -> Self {
        Self::new(points, first, last, |index| {
            (index - first) as f64 / (last - first) as f64
        })
    }

    /// The handles of the straight line, at even speed.
    pub(crate) fn straight(&self) -> [Vec2; 2] {
        [self.chord / 3.0, -self.chord / 3.0]
    }

    /// The handles where fewer than two inner points leave a cubic undetermined: those of the
    /// straight line, or of the parabola through the one point.
    pub(crate) fn undetermined(&self) -> Option<[Vec2; 2]> {
        match self.inner[..] {
            [] => Some(self.straight()),
            [middle] => {
                let bulge = middle.target / (middle.weights[0] + middle.weights[1]);
                Some(self.straight().map(|handle| handle + bulge))
            }
            _ => None,
        }
    }

    /// The sum of squared errors: the objective of both searches.
    pub(crate) fn squared_error(&self, handles: [Vec2; 2]) -> f64 {
        self.inner
            .iter()
            .map(|sample| sample.squared_error(handles))
            .sum()
    }

    pub(crate) fn measure(&self, handles: [Vec2; 2]) -> Span {
        let (mut error_sum, mut max_error, mut worst) = (0.0, 0.0, self.first);
        for (index, sample) in (self.first + 1..).zip(&self.inner) {
            let error = sample.squared_error(handles).sqrt();
            error_sum += error;
            if error > max_error {
                (max_error, worst) = (error, index);
            }
        }
        let squared_error = self.squared_error(handles);
        Span {
            first: self.first,
            last: self.last,
            handles,
            error_sum,
            squared_error,
            max_error,
            worst,
        }
    }

    /// A seed for this span alone, so that no search depends on the order in which they run.
    pub(crate) fn seed(&self, seed: u64) -> u64 {
        let place = ((self.first as u64) << 32) ^ self.last as u64;
        // An odd multiplier with well-mixed bits keeps neighbouring seeds apart.
        seed.wrapping_mul(0x9e37_79b9_7f4a_7c15) ^ place
    }
}
