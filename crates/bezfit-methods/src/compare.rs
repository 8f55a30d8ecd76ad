//! How alike two drawn strokes are, whatever their position, size, rotation and direction.
//!
//! The control points of an interpolating curve swing wildly when a sample moves, so they cannot
//! be compared. A [`Signature`] holds those of a least-squares cubic B-spline at equal steps of
//! length, which move no more than the stroke does.
//!
//! ```
//! use bezfit_methods::{compare::Signature, ndarray::array};
//!
//! let tick = Signature::new(array![[0.0, 1.0], [1.0, 0.0], [3.0, 2.0]].view())?;
//! let turned = Signature::new(array![[-4.0, 6.0], [0.0, 2.0], [-2.0, 0.0]].view())?;
//! let comparison = tick.compare(&turned);
//! assert!(comparison.distance < 1e-6 && comparison.reversed);
//! assert!((comparison.scale - 2.0).abs() < 1e-6);
//! # Ok::<(), bezfit_methods::Error>(())
//! ```

mod handwriting;
mod ring;
mod spline;

use std::f64::consts::PI;

use bezfit_curve::Path;
use bezfit_curve::kurbo::{Point, Vec2};
use ndarray::{Array2, ArrayView2};

use crate::Error;
use crate::error::check_points;
pub use handwriting::Handwriting;

/// Chords that stand for each segment of a path, per degree: finer than a signature can resolve.
const CHORDS_PER_DEGREE: usize = 64;
/// Distances closer than this differ by rounding, and a symmetric stroke is then not reversed.
const TIE: f64 = 1e-9;

/// The shape of a stroke in the plane. Make one for each stroke, and compare it with many.
#[derive(Debug, Clone, PartialEq)]
pub struct Signature {
    /// Control points about their mean, scaled so that their squares sum to one.
    control: Vec<Vec2>,
    /// The logarithm of that scale, which cannot overflow.
    log_size: f64,
}

/// How alike two strokes are, and what takes the first onto the second.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Comparison {
    /// The root mean squared distance between matching control points after the best shift, turn
    /// and scaling, over their root mean squared radius: 0 for the same shape, and at most 1.
    /// It is the same either way round. A mirror image is a different shape.
    pub distance: f64,
    /// The turn in radians, from −π to π, positive from the x axis towards the y axis.
    pub rotation: f64,
    /// The size of the second stroke over that of the first.
    pub scale: f64,
    /// Whether the strokes were drawn in opposite directions.
    pub reversed: bool,
}

impl Signature {
    /// The signature of the polyline through ordered `points`, one to a row.
    ///
    /// # Errors
    /// Fails on fewer than two distinct points, and on points that are not finite or not planar.
    pub fn new(points: ArrayView2<'_, f64>) -> Result<Self, Error> {
        check_points(points, 2)?;
        if points.ncols() != 2 {
            return Err(Error::NotPlanar(points.ncols()));
        }
        // Halves of finite numbers have finite differences.
        let offsets = &points / 2.0 - &points.row(0) / 2.0;
        let extent = offsets.fold(0.0_f64, |size, value| size.max(value.abs()));
        if extent == 0.0 {
            return Err(bezfit_basis::Error::AllPointsEqual.into());
        }
        let stroke = offsets
            .outer_iter()
            .map(|row| Point::new(row[0] / extent, row[1] / extent));
        let control = spline::control_points(&stroke.collect::<Vec<_>>())?;
        let mean = control.iter().copied().sum::<Vec2>() / control.len() as f64;
        let squares = control.iter().map(|&point| (point - mean).hypot2());
        let radius = squares.sum::<f64>().sqrt().max(f64::MIN_POSITIVE);
        Ok(Self {
            control: control
                .iter()
                .map(|&point| (point - mean) / radius)
                .collect(),
            log_size: radius.ln() + extent.ln(),
        })
    }

    /// The signature of a fitted path, whatever the number and degree of its segments.
    ///
    /// # Errors
    /// Fails on a path that is empty, has no length or is not planar.
    pub fn from_path(path: &Path) -> Result<Self, Error> {
        let first = path
            .segments()
            .first()
            .ok_or(bezfit_curve::Error::EmptyPath)?;
        let places = path.segments().iter().flat_map(|curve| {
            let chords = CHORDS_PER_DEGREE * curve.degree();
            (0..=chords).map(move |step| curve.eval(step as f64 / chords as f64))
        });
        let places: Vec<_> = places.collect();
        let shape = (places.len(), first.dimension());
        Self::new(Array2::from_shape_fn(shape, |(row, axis)| places[row][axis]).view())
    }

    /// Matches this stroke to `other`, drawn in either direction.
    pub fn compare(&self, other: &Self) -> Comparison {
        self.compare_within(other, PI)
    }

    /// As [`compare`](Self::compare), with a turn of at most `max_rotation` radians either way.
    /// A negative limit, or NaN, counts as zero.
    ///
    /// ```
    /// use bezfit_methods::{compare::Signature, ndarray::array};
    ///
    /// let vee = Signature::new(array![[0.0, 2.0], [1.0, 0.0], [2.0, 2.0]].view())?;
    /// let wedge = Signature::new(array![[0.0, 0.0], [1.0, 2.0], [2.0, 0.0]].view())?;
    /// assert!(vee.compare(&wedge).distance < 1e-6);
    /// assert!(vee.compare_within(&wedge, 30_f64.to_radians()).distance > 0.9);
    /// # Ok::<(), bezfit_methods::Error>(())
    /// ```
    pub fn compare_within(&self, other: &Self, max_rotation: f64) -> Comparison {
        let limit = max_rotation.max(0.0);
        let forwards = self.procrustes(other.control.iter(), limit);
        let backwards = self.procrustes(other.control.iter().rev(), limit);
        let reversed = backwards.0 < forwards.0 - TIE;
        let (distance, rotation) = if reversed { backwards } else { forwards };
        let scale = (other.log_size - self.log_size).exp().min(f64::MAX);
        Comparison {
            distance,
            rotation,
            scale,
            reversed,
        }
    }

    /// The distance left after the best scaling and turn onto `targets`, and that turn.
    fn procrustes<'a>(
        &self,
        targets: impl Iterator<Item = &'a Vec2> + Clone,
        max_rotation: f64,
    ) -> (f64, f64) {
        let pairs = self.control.iter().zip(targets);
        let products = pairs
            .clone()
            .map(|(a, b)| Vec2::new(a.dot(*b), a.cross(*b)));
        // The turn and the scaling, as one complex factor.
        let mut factor: Vec2 = products.sum();
        let mut rotation = factor.atan2();
        if rotation.abs() > max_rotation {
            // The distance rises on both sides of the best turn, so the nearest allowed one is best.
            rotation = max_rotation.copysign(rotation);
            let direction = Vec2::from_angle(rotation);
            factor = factor.dot(direction).max(0.0) * direction;
        }
        let misses = pairs.map(|(a, b)| (*a * factor.x + a.turn_90() * factor.y - *b).hypot2());
        (misses.sum::<f64>().sqrt().min(1.0), rotation)
    }
}
