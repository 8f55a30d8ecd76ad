//! The three methods with which the Nelder-Mead paper compares itself.
//!
//! They are reconstructions from the few sentences that it gives them, and not their authors'
//! programs. Their published errors are several times those of these.
//!
//! ```
//! use bezfit_methods::{ndarray::Array2, pipeline::Options, rivals};
//!
//! let arch = Array2::from_shape_fn((41, 2), |(row, axis)| {
//!     let x = row as f64;
//!     [x, x * (40.0 - x) / 80.0][axis]
//! });
//! for pipeline in [rivals::sarfraz_khan(), rivals::sarfraz_razzak(), rivals::masood_sarfraz()] {
//!     let fit = pipeline.fit(arch.view(), &Options::default().with_tolerance(0.2))?;
//!     assert_eq!(fit.measures.segments, 1);
//! }
//! # Ok::<(), bezfit_methods::Error>(())
//! ```

use std::ops::RangeInclusive;

use bezfit_corners::{chetverikov, chord};
use bezfit_curve::kurbo::{CubicBez, ParamCurve, ParamCurveDeriv, Vec2};

use crate::Error;
use crate::pipeline::{Piece, PieceFit, Pipeline, Sample, Samples, Span};
use crate::stoce::HermiteSpline;

/// Rounds of reparameterisation. Four is usual, and later ones gain little.
const ROUNDS: usize = 4;
/// The distances from the middle parameter at which control points are solved for. The solution
/// divides by zero at 0 and at ½.
const SPREAD: RangeInclusive<f64> = 0.1..=0.4;
/// The normal equations count as singular if their determinant is under this share of the product
/// of their diagonal.
const SINGULAR: f64 = 1e-9;

/// Sarfraz and Khan: the chord detector, and least squares with four reparameterisations.
pub fn sarfraz_khan() -> Pipeline {
    Pipeline::new(chord::Options::default(), LeastSquares::new(ROUNDS))
}

/// Sarfraz and Razzak: Chetverikov and Szabó's detector, and the Hermite spline with least-squares
/// tangents. Their threshold τ is the square of the tolerance.
pub fn sarfraz_razzak() -> Pipeline {
    Pipeline::new(chetverikov::Options::default(), HermiteSpline::plain())
}

/// Masood and Sarfraz: the chord detector, and control points from their spread.
pub fn masood_sarfraz() -> Pipeline {
    Pipeline::new(chord::Options::default(), ControlPointSpread)
}

/// Cubics by linear least squares, from uniform parameters.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct LeastSquares {
    rounds: usize,
}

impl LeastSquares {
    /// After the first fit, each of these `rounds` moves every parameter towards its point's
    /// nearest place, and fits again. With none, it solves the problem that the simplex searches.
    pub fn new(rounds: usize) -> Self {
        Self { rounds }
    }
}

impl PieceFit for LeastSquares {
    fn fit(&self, piece: &Piece<'_>) -> Result<Vec<Span>, Error> {
        piece.subdivided(|first, last| {
            let points = &piece.points[first..=last];
            let [start, end] = [first, last].map(|index| piece.points[index]);
            let mut parameters = Vec::from_iter(uniform(points.len()));
            let mut samples = Samples::uniform(piece.points, first, last);
            let mut handles = solve(&samples);
            for _ in 0..self.rounds {
                piece.progress.advance(0.0)?;
                let cubic = CubicBez::new(start, start + handles[0], end + handles[1], end);
                let velocity = cubic.deriv();
                for (t, &point) in parameters.iter_mut().zip(points) {
                    // One Gauss-Newton step towards the foot of the perpendicular.
                    let tangent = velocity.eval(*t).to_vec2();
                    let step = (point - cubic.eval(*t)).dot(tangent) / tangent.length_squared();
                    if step.is_finite() {
                        *t = (*t + step).clamp(0.0, 1.0);
                    }
                }
                samples = Samples::new(piece.points, first, last, |it| parameters[it - first]);
                handles = solve(&samples);
            }
            Ok(samples.measure(handles))
        })
    }
}

/// Cubics through the middle of their points. Each other point gives inner control points of its
/// own, and their mean is taken.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct ControlPointSpread;

impl PieceFit for ControlPointSpread {
    fn fit(&self, piece: &Piece<'_>) -> Result<Vec<Span>, Error> {
        piece.subdivided(|first, last| {
            let samples = Samples::uniform(piece.points, first, last);
            if let Some(handles) = samples.undetermined() {
                return Ok(samples.measure(handles));
            }
            let points = &piece.points[first..=last];
            let sum = Sample::handle_sum(points);
            // Two or more inner points always have one within the spread.
            let inner = uniform(points.len()).skip(1).zip(&samples.inner);
            let spread = inner.filter(|(t, _)| SPREAD.contains(&(t - 0.5).abs()));
            let estimates = Vec::from_iter(spread.map(|(_, sample)| sample.outward_handle(sum)));
            let outward = estimates.iter().copied().sum::<Vec2>() / estimates.len() as f64;
            Ok(samples.measure([outward, sum - outward]))
        })
    }
}

fn uniform(count: usize) -> impl Iterator<Item = f64> {
    (0..count).map(move |index| index as f64 / (count - 1) as f64)
}

/// The handles with the least squared error, from the normal equations.
fn solve(samples: &Samples) -> [Vec2; 2] {
    if let Some(handles) = samples.undetermined() {
        return handles;
    }
    let mut diagonal = [0.0; 2];
    let mut off_diagonal = 0.0;
    let mut targets = [Vec2::ZERO; 2];
    for Sample { weights, target } in &samples.inner {
        off_diagonal += weights[0] * weights[1];
        for end in [0, 1] {
            diagonal[end] += weights[end] * weights[end];
            targets[end] += weights[end] * *target;
        }
    }
    let determinant = diagonal[0] * diagonal[1] - off_diagonal * off_diagonal;
    if determinant <= SINGULAR * diagonal[0] * diagonal[1] {
        return samples.straight();
    }
    [0, 1].map(|end| {
        (diagonal[1 - end] * targets[end] - off_diagonal * targets[1 - end]) / determinant
    })
}
