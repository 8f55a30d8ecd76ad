//! The coordinates in which the fitter works.

use kurbo::Vec2;
use ndarray::ArrayView2;

/// Maps the caller's coordinates to a box of half-width 1 to 2 around the origin.
#[derive(Debug, Clone)]
pub(crate) struct Frame {
    center: Vec<f64>,
    /// A power of two, so that scaling rounds nothing.
    pub scale: f64,
    /// The least distance that the caller's coordinates can tell apart, with room for rounding,
    /// in the frame's units.
    pub resolution: f64,
}

impl Frame {
    pub(crate) fn new(points: ArrayView2<'_, f64>) -> Self {
        let (mut center, mut half, mut furthest) = (Vec::new(), f64::MIN_POSITIVE, 0.0_f64);
        for column in points.columns() {
            let (low, high) = column.fold((f64::MAX, f64::MIN), |(low, high), &v| {
                (
                    if v < low { v } else { low },
                    if v > high { v } else { high },
                )
            });
            let middle = low.midpoint(high);
            (half, furthest) = (half.max(high - middle), furthest.max(middle.abs()));
            center.push(middle);
        }
        let scale = f64::from_bits(half.to_bits() & f64::INFINITY.to_bits());
        let resolution = (f64::EPSILON * (4.0 * furthest / scale + 256.0))
            .max(f64::from_bits(4) / scale)
            .min(1e3);
        Self {
            center,
            scale,
            resolution,
        }
    }

    #[inline]
    pub(crate) fn enter_axis(&self, axis: usize, value: f64) -> f64 {
        (value - self.center[axis]) * (1.0 / self.scale)
    }

    #[inline]
    pub(crate) fn leave_axis(&self, axis: usize, value: f64) -> f64 {
        value * self.scale + self.center[axis]
    }

    pub(crate) fn enter(&self, point: Vec2) -> Vec2 {
        Vec2::new(self.enter_axis(0, point.x), self.enter_axis(1, point.y))
    }

    pub(crate) fn leave(&self, point: Vec2) -> Vec2 {
        Vec2::new(self.leave_axis(0, point.x), self.leave_axis(1, point.y))
    }
}
