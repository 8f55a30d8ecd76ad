//! Sarfraz, Parvez and Rizvi, "Capturing Outlines of Planar Images by Cubic Spline using
//! Stochastic Evolution" (2007).
//!
//! An outline is cut at the corners that [Chetverikov and Szabó's
//! detector](bezfit_corners::chetverikov) finds, and each piece becomes a Hermite spline with
//! least-squares tangents D. A segment of length h from F₀ to F₁ has the inner control points
//! F₀ + h v D₀ and F₁ − h w D₁, and stochastic evolution searches for its shape parameters v and
//! w. Where a segment misses a point by more than the tolerance, that point is inserted as a knot
//! and the piece is fitted again.
//!
//! The spline's direction is continuous everywhere but at corners. The tolerance holds at the
//! points only.

mod spline;
mod tangents;

use bezfit_corners::chetverikov;
use ndarray::ArrayView2;

use crate::Error;
use crate::options::{outline_options, shared_options};
use crate::pipeline::Pipeline;
pub use crate::pipeline::{Edges, Fit, Measures, Trace};
pub use spline::HermiteSpline;

outline_options! {
    /// The run length R: the iterations that a search gets at first and for each improvement.
    /// Default 50: with much less, a search now and then ends before its first long move downhill.
    run_length: usize = spline::RUN_LENGTH, with_run_length;
    /// The most iterations of one search. Default 10,000.
    max_iterations: usize = spline::MAX_ITERATIONS, with_max_iterations;
    /// Whether to search at all. Without, v = w = ⅓ gives the ordinary Hermite spline. Default true.
    evolve: bool = true, with_evolve;
    /// The corner detector's settings. In a fit, distances are in mean steps between points.
    corners: chetverikov::Options = chetverikov::Options::default(), with_corners;
}

impl Options {
    /// The paper's pipeline, with the corner detector and the search of these options.
    pub fn pipeline(&self) -> Pipeline {
        let mut hermite = HermiteSpline::plain();
        if self.evolve {
            let evolution = spline::evolution(self.run_length, self.max_iterations);
            hermite = hermite.with_optimizer(evolution);
        }
        Pipeline::new(self.corners.clone(), hermite)
    }
}

/// Traces the ink of a greyscale image, fitting its outlines in parallel.
///
/// ```
/// use bezfit_methods::{ndarray::Array2, stoce};
///
/// let square = Array2::from_shape_fn((40, 40), |(y, x)| {
///     if (10..30).contains(&x) && (10..30).contains(&y) { 0 } else { 255 }
/// });
/// let measures = stoce::trace(square.view(), &stoce::Options::default())?.measures;
/// assert_eq!([measures.corners, measures.segments], [4, 4]);
/// # Ok::<(), bezfit_methods::Error>(())
/// ```
///
/// # Errors
/// Fails on an option out of range.
pub fn trace(image: ArrayView2<'_, u8>, options: &Options) -> Result<Trace, Error> {
    options.pipeline().trace(image, &shared_options!(options))
}

/// Fits ordered points in the plane, one to a row.
///
/// ```
/// use bezfit_methods::{ndarray::Array2, stoce};
///
/// // Points of the parabola y = x².
/// let points = Array2::from_shape_fn((21, 2), |(row, axis)| {
///     let x = row as f64 / 10.0 - 1.0;
///     [x, x * x][axis]
/// });
/// let fit = stoce::fit(points.view(), &stoce::Options::default().with_tolerance(0.01))?;
/// assert!(fit.measures.max_error <= 0.01);
/// # Ok::<(), bezfit_methods::Error>(())
/// ```
///
/// # Errors
/// Fails without points, on points that are not finite or not planar, and on an option out of range.
pub fn fit(points: ArrayView2<'_, f64>, options: &Options) -> Result<Fit, Error> {
    options.pipeline().fit(points, &shared_options!(options))
}
