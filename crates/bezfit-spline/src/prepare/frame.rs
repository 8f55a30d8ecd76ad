//! The coordinates in which the fitter works.

use bezfit_curve::Bezier;
use ndarray::{Array2, ArrayView2};

use crate::Result;
use crate::segment::Segment;
use crate::vector::Vector;

/// Maps the caller's coordinates to a box of half-width 1 to 2 around the origin.
#[derive(Debug, Clone)]
pub(crate) struct Frame<const N: usize> {
    center: Vector<N>,
    columns: usize,
    /// A power of two, so that scaling rounds nothing.
    pub scale: f64,
    /// The least distance that the caller's coordinates can tell apart, with room for rounding,
    /// in the frame's units.
    pub resolution: f64,
}

impl<const N: usize> Frame<N> {
    pub(crate) fn new(points: ArrayView2<'_, f64>) -> Self {
        let mut center = Vector::ZERO;
        let mut half = f64::MIN_POSITIVE;
        let mut furthest = 0.0_f64;
        for (middle, column) in center.0.iter_mut().zip(points.columns()) {
            let widen = |[low, high]: [f64; 2], &value: &f64| [low.min(value), high.max(value)];
            let [low, high] = column.fold([f64::MAX, f64::MIN], widen);
            *middle = low.midpoint(high);
            half = half.max(high - *middle);
            furthest = furthest.max(middle.abs());
        }
        let scale = f64::from_bits(half.to_bits() & f64::INFINITY.to_bits());
        let rounding = f64::EPSILON * (4.0 * furthest / scale + 256.0);
        Self {
            center,
            columns: points.ncols(),
            scale,
            resolution: rounding.max(f64::from_bits(4) / scale).min(1e3),
        }
    }

    pub(crate) fn enter(&self, place: Vector<N>) -> Vector<N> {
        (place - self.center) * (1.0 / self.scale)
    }

    pub(crate) fn leave(&self, place: Vector<N>) -> Vector<N> {
        place * self.scale + self.center
    }

    /// Lines and cubics in the caller's units, between nodes that are already in them.
    pub(crate) fn leave_segments(
        &self,
        segments: &[Segment<N>],
        nodes: &[Vector<N>],
    ) -> Result<Vec<Bezier>> {
        let leave = |(segment, ends): (&Segment<N>, &[Vector<N>])| {
            let first = ends[0] + segment.handle(0) * self.scale;
            let last = ends[1] - segment.handle(1) * self.scale;
            let cubic = [ends[0], first, last, ends[1]];
            let rows = if segment.is_line() { ends } else { &cubic };
            let shape = (rows.len(), self.columns);
            let control = Array2::from_shape_fn(shape, |(row, axis)| rows[row][axis]);
            Ok(Bezier::new(control)?)
        };
        segments.iter().zip(nodes.windows(2)).map(leave).collect()
    }
}
