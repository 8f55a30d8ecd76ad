//! A polyline in any dimension, and distances to it.

use std::ops::Range;

use bezfit_curve::{Bezier, Deviation};
use ndarray::{Array2, ArrayView2};

use crate::Error;

/// The most halvings of a curve in the proof that it stays near a stroke. A curve that needs more
/// all but touches the tolerance, and is refused.
const MAX_HALVINGS: usize = 20;
/// A cut leaves at least one part in this many on either side, which bounds the depth of
/// subdivision by the logarithm of the number of points.
const SMALLEST_PART: usize = 16;
/// Places on a curve, per degree, at which its distance from a stroke is reported. They find the
/// largest to within a few per cent.
const STRAY_SAMPLES_PER_DEGREE: usize = 32;

/// Two or more points, row after row.
#[derive(Clone, Copy)]
pub(super) struct Stroke<'a> {
    coordinates: &'a [f64],
    dimension: usize,
}

impl<'a> Stroke<'a> {
    pub(super) fn new(coordinates: &'a [f64], dimension: usize) -> Self {
        Self {
            coordinates,
            dimension,
        }
    }

    pub(super) fn len(self) -> usize {
        self.coordinates.len() / self.dimension
    }

    fn point(self, index: usize) -> &'a [f64] {
        &self.coordinates[index * self.dimension..][..self.dimension]
    }

    /// The points from `first` to `last`, both included.
    pub(super) fn part(self, first: usize, last: usize) -> Self {
        Self::new(
            &self.coordinates[first * self.dimension..(last + 1) * self.dimension],
            self.dimension,
        )
    }

    pub(super) fn select(self, indices: &[usize]) -> Array2<f64> {
        Array2::from_shape_fn((indices.len(), self.dimension), |(row, axis)| {
            self.point(indices[row])[axis]
        })
    }

    /// The coordinates of about `count` points at most, with both ends.
    pub(super) fn thinned(self, count: usize) -> Vec<f64> {
        let last = self.len() - 1;
        let indices = (0..last).step_by(last.div_ceil(count)).chain([last]);
        indices
            .flat_map(|index| self.point(index))
            .copied()
            .collect()
    }

    /// The largest distance from one of these points to the `other` polyline, or the start of
    /// `wanted` if that is larger. Once a distance passes its end, that one is given.
    pub(super) fn farthest_from(self, other: Self, wanted: Range<f64>) -> f64 {
        let edges = other.len() - 1;
        let mut farthest = wanted.start;
        let mut last_edge = 0;
        for point in self.coordinates.chunks_exact(self.dimension) {
            // Most points are near the last one's edge, which shows that they are not the farthest.
            let mut nearest = f64::INFINITY;
            for edge in (last_edge..edges).chain(0..last_edge) {
                let distance = other.distance(point, edge, edge + 1);
                if distance < nearest {
                    (nearest, last_edge) = (distance, edge);
                }
                if nearest <= farthest {
                    break;
                }
            }
            farthest = farthest.max(nearest);
            if farthest >= wanted.end {
                break;
            }
        }
        farthest
    }

    /// Where to cut three or more points in two: at the farthest from their chord, which is the
    /// tip of a cusp, a loop or a zigzag's tooth.
    pub(super) fn cut(self) -> usize {
        let last = self.len() - 1;
        let margin = (last / SMALLEST_PART).max(1);
        let height = |index: usize| self.distance(self.point(index), 0, last);
        let tip = (margin..=last - margin).max_by(|&a, &b| height(a).total_cmp(&height(b)));
        tip.unwrap_or(margin)
    }

    /// Whether all of `curve` is within `tolerance` of this polyline, and every point within
    /// `tolerance` of the curve.
    pub(super) fn is_followed_by(self, curve: &Bezier, tolerance: f64) -> bool {
        let edges = Vec::from_iter(0..self.len() - 1);
        self.holds(curve, &edges, tolerance, MAX_HALVINGS)
            && self
                .deviation(curve)
                .is_ok_and(|deviation| deviation.max_error <= tolerance)
    }

    /// The distances from these points to `curve`.
    pub(super) fn deviation(self, curve: &Bezier) -> Result<Deviation, Error> {
        let points = ArrayView2::from_shape((self.len(), self.dimension), self.coordinates);
        Ok(curve.deviation(points.map_err(|_| Error::OutOfRange)?)?)
    }

    /// The largest distance from evenly spread places on `curve` to this polyline.
    pub(super) fn stray(self, curve: &Bezier) -> f64 {
        let steps = STRAY_SAMPLES_PER_DEGREE * curve.degree();
        let places = (0..steps).flat_map(|step| curve.eval(step as f64 / steps as f64));
        Stroke::new(&places.collect::<Vec<_>>(), self.dimension)
            .farthest_from(self, 0.0..f64::INFINITY)
    }

    /// Whether `curve` stays within `tolerance` of these edges. The places near one edge form a
    /// convex set, so a curve is inside it if its control points are.
    fn holds(self, curve: &Bezier, edges: &[usize], tolerance: f64, halvings: usize) -> bool {
        let values: Vec<f64> = curve.control_points().iter().copied().collect();
        let control = || values.chunks_exact(self.dimension);
        let start = &values[..self.dimension];
        let size = control()
            .map(|point| to_segment(point, start, start))
            .fold(0.0, f64::max);
        let gap = |point, edge: usize| self.distance(point, edge, edge + 1);
        let mut near = edges.to_vec();
        near.retain(|&edge| gap(start, edge) <= tolerance + size);
        if near
            .iter()
            .any(|&edge| control().all(|point| gap(point, edge) <= tolerance))
        {
            return true;
        }
        if halvings == 0 || near.iter().all(|&edge| gap(start, edge) > tolerance) {
            return false;
        }
        let halves: [Bezier; 2] = curve.split(0.5).into();
        halves
            .iter()
            .all(|half| self.holds(half, &near, tolerance, halvings - 1))
    }

    /// The distance from `point` to the segment between two of these points.
    fn distance(self, point: &[f64], from: usize, to: usize) -> f64 {
        to_segment(point, self.point(from), self.point(to))
    }
}

fn to_segment(point: &[f64], start: &[f64], end: &[f64]) -> f64 {
    let axes = || {
        point
            .iter()
            .zip(start)
            .zip(end)
            .map(|((p, a), b)| (p - a, b - a))
    };
    let along: f64 = axes().map(|(offset, edge)| offset * edge).sum();
    let squared_length: f64 = axes().map(|(_, edge)| edge * edge).sum();
    let share = (along / squared_length.max(f64::MIN_POSITIVE)).clamp(0.0, 1.0);
    axes()
        .map(|(offset, edge)| (offset - share * edge).powi(2))
        .sum::<f64>()
        .sqrt()
}
