//! Distances from points to curves and paths.

use std::ops::Range;

use ndarray::{ArrayView1, ArrayView2, Axis};

use crate::projection::Projector;
use crate::{Bezier, Error, Path};

/// The place on a curve or path that is nearest to a point.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Nearest {
    /// The index of the segment in its path; 0 for a lone curve.
    pub segment: usize,
    /// The parameter on that segment, from 0 to 1.
    pub t: f64,
    /// The distance from the point.
    pub distance: f64,
}

/// How far points are from their nearest places on a curve or path. All zero without points.
#[derive(Debug, Clone, Default, PartialEq)]
#[non_exhaustive]
pub struct Deviation {
    /// The distance of each point.
    pub distances: Vec<f64>,
    /// The largest distance.
    pub max_error: f64,
    /// The index of the first point at the largest distance.
    pub worst_point: usize,
    /// The mean distance.
    pub mean_error: f64,
    /// The root of the mean squared distance.
    pub rms_error: f64,
}

impl Bezier {
    /// The nearest place on the whole curve, however it loops.
    ///
    /// # Errors
    /// Fails if `point` differs from the curve in dimension, or is not finite.
    pub fn nearest(&self, point: ArrayView1<'_, f64>) -> Result<Nearest, Error> {
        nearest(std::slice::from_ref(self), point)
    }

    /// The distances from `points`, one to a row, to the curve.
    ///
    /// ```
    /// use bezfit_curve::{Bezier, ndarray::array};
    ///
    /// let arch = Bezier::new(array![[0.0, 0.0], [1.0, 2.0], [2.0, 0.0]])?;
    /// let deviation = arch.deviation(array![[0.0, 0.0], [1.0, 4.0]].view())?;
    /// assert_eq!(deviation.worst_point, 1);
    /// assert!((deviation.max_error - 3.0).abs() < 1e-12);
    /// # Ok::<(), bezfit_curve::Error>(())
    /// ```
    ///
    /// # Errors
    /// As [`nearest`](Self::nearest).
    pub fn deviation(&self, points: ArrayView2<'_, f64>) -> Result<Deviation, Error> {
        deviation(std::slice::from_ref(self), points)
    }
}

impl Path {
    /// The nearest place on the whole path. For many points, [`deviation`](Self::deviation) is
    /// faster.
    ///
    /// # Errors
    /// Fails on an empty path, and if `point` differs from it in dimension or is not finite.
    pub fn nearest(&self, point: ArrayView1<'_, f64>) -> Result<Nearest, Error> {
        nearest(self.segments(), point)
    }

    /// The distances from `points`, one to a row, to the path.
    ///
    /// For points near the path, each takes time logarithmic in the number of segments.
    ///
    /// # Errors
    /// As [`nearest`](Self::nearest).
    pub fn deviation(&self, points: ArrayView2<'_, f64>) -> Result<Deviation, Error> {
        deviation(self.segments(), points)
    }
}

fn nearest(segments: &[Bezier], point: ArrayView1<'_, f64>) -> Result<Nearest, Error> {
    check(segments, point.insert_axis(Axis(0)))?;
    Ok(Node::new(segments, 0..segments.len()).nearest(point))
}

fn deviation(segments: &[Bezier], points: ArrayView2<'_, f64>) -> Result<Deviation, Error> {
    check(segments, points)?;
    let mut tree = Node::new(segments, 0..segments.len());
    let distances: Vec<f64> = points
        .outer_iter()
        .map(|p| tree.nearest(p).distance)
        .collect();
    let max_error = distances.iter().copied().fold(0.0, f64::max);
    // Relative to the largest, so that neither sums nor squares overflow.
    let mean_power = |power: i32| {
        let shares = distances
            .iter()
            .map(|d| d / max_error.max(f64::MIN_POSITIVE));
        shares.fold(0.0, |sum, share| sum + share.powi(power)) / distances.len().max(1) as f64
    };
    Ok(Deviation {
        max_error,
        worst_point: distances.iter().position(|&d| d == max_error).unwrap_or(0),
        mean_error: max_error * mean_power(1),
        rms_error: max_error * mean_power(2).sqrt(),
        distances,
    })
}

fn check(segments: &[Bezier], points: ArrayView2<'_, f64>) -> Result<(), Error> {
    let expected = segments.first().ok_or(Error::EmptyPath)?.dimension();
    let found = points.ncols();
    if expected != found {
        return Err(Error::DimensionMismatch { expected, found });
    }
    let bad = points.iter().position(|value| !value.is_finite());
    bad.map_or(Ok(()), |index| Err(Error::NotFinite(index / found)))
}

/// A run of segments, in a tree of boxes round their control points.
struct Node<'a> {
    /// The lowest and highest value of each coordinate.
    bounds: Vec<(f64, f64)>,
    content: Content<'a>,
}

enum Content<'a> {
    /// A segment with its index, and its projector once that has been needed.
    Segment(usize, &'a Bezier, Option<Projector<'a>>),
    Halves(Box<[Node<'a>; 2]>),
}

impl<'a> Node<'a> {
    fn new(segments: &'a [Bezier], run: Range<usize>) -> Self {
        let union = |a: (f64, f64), b: (f64, f64)| (a.0.min(b.0), a.1.max(b.1));
        if run.len() == 1 {
            let control = segments[run.start].control_points();
            let axes = control.columns().into_iter();
            let bounds = axes.map(|axis| axis.fold((f64::MAX, f64::MIN), |b, &v| union(b, (v, v))));
            return Self {
                bounds: bounds.collect(),
                content: Content::Segment(run.start, &segments[run.start], None),
            };
        }
        let middle = run.start + run.len() / 2;
        let halves = [run.start..middle, middle..run.end].map(|half| Self::new(segments, half));
        let pairs = halves[0].bounds.iter().zip(&halves[1].bounds);
        Self {
            bounds: pairs.map(|(&a, &b)| union(a, b)).collect(),
            content: Content::Halves(Box::new(halves)),
        }
    }

    fn nearest(&mut self, point: ArrayView1<'_, f64>) -> Nearest {
        let mut best = Nearest {
            segment: 0,
            t: 0.0,
            distance: f64::INFINITY,
        };
        self.search(point, &mut best);
        best
    }

    fn search(&mut self, point: ArrayView1<'_, f64>, best: &mut Nearest) {
        match &mut self.content {
            Content::Segment(segment, curve, projector) => {
                let projector = projector.get_or_insert_with(|| Projector::new(curve));
                let (t, distance) = projector.project(point);
                if distance < best.distance {
                    *best = Nearest {
                        segment: *segment,
                        t,
                        distance,
                    };
                }
            }
            Content::Halves(halves) => {
                let gaps = [halves[0].gap(point), halves[1].gap(point)];
                let nearer = usize::from(gaps[1] < gaps[0]);
                for half in [nearer, 1 - nearer] {
                    if gaps[half] < best.distance {
                        halves[half].search(point, best);
                    }
                }
            }
        }
    }

    /// The distance from `point` to the box.
    fn gap(&self, point: ArrayView1<'_, f64>) -> f64 {
        let axes = self.bounds.iter().zip(point);
        let gaps = axes.map(|(&(low, high), value)| (low - value).max(value - high).max(0.0));
        gaps.fold(0.0, f64::hypot).min(f64::MAX)
    }
}
