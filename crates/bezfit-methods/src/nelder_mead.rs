//! "Capturing outlines of generic shapes with cubic Bézier curves using the Nelder–Mead simplex
//! method".
//!
//! An outline is cut at the corners that the [chord detector](bezfit_corners::chord) finds. Each
//! piece gets one cubic, whose two inner control points a simplex search moves to minimise the
//! squared error at uniform parameters. A cubic that misses a point by more than the tolerance is
//! cut there, and both halves are fitted again.
//!
//! Segments meet at an angle, and the tolerance holds at the points only. Uniform parameters
//! suit evenly spaced points; between uneven ones the curve can swing wide.

mod cubics;
mod start;

use bezfit_corners::chord;
use bezfit_curve::Bezier;
use bezfit_optim::Report;
use ndarray::ArrayView2;

use crate::Error;
use crate::options::{outline_options, shared_options};
use crate::pipeline::{self, Pipeline, Samples};
pub use crate::pipeline::{Edges, Fit, Measures, Trace};
pub use cubics::SearchedCubics;
pub use start::Start;

outline_options! {
    /// The starting simplex.
    start: Start = Start::default(), with_start;
    /// The corner detector's settings. In a fit, distances are in mean steps between points.
    corners: chord::Options = chord::Options::default(), with_corners;
}

impl Options {
    /// The paper's pipeline, with the corner detector and the start of these options.
    pub fn pipeline(&self) -> Pipeline {
        let cubics = SearchedCubics::default().with_start(self.start);
        Pipeline::new(self.corners.clone(), cubics)
    }
}

/// Traces the ink of a greyscale image, fitting its outlines in parallel.
///
/// ```
/// use bezfit_methods::{ndarray::Array2, nelder_mead};
///
/// let square = Array2::from_shape_fn((40, 40), |(y, x)| {
///     if (10..30).contains(&x) && (10..30).contains(&y) { 0 } else { 255 }
/// });
/// let measures = nelder_mead::trace(square.view(), &nelder_mead::Options::default())?.measures;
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
/// use bezfit_methods::{ndarray::Array2, nelder_mead};
///
/// // Points of the parabola y = x².
/// let points = Array2::from_shape_fn((21, 2), |(row, axis)| {
///     let x = row as f64 / 10.0 - 1.0;
///     [x, x * x][axis]
/// });
/// let fit = nelder_mead::fit(points.view(), &nelder_mead::Options::default().with_tolerance(0.01))?;
/// assert!(fit.measures.max_error <= 0.01);
/// # Ok::<(), bezfit_methods::Error>(())
/// ```
///
/// # Errors
/// Fails without points, on points that are not finite or not planar, and on an option out of range.
pub fn fit(points: ArrayView2<'_, f64>, options: &Options) -> Result<Fit, Error> {
    options.pipeline().fit(points, &shared_options!(options))
}

/// One cubic, and the search that found it.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct SegmentFit {
    /// The cubic.
    pub curve: Bezier,
    /// The search. Its cost is the sum of squared errors, and its variables are the offsets of
    /// the inner control points from their end points.
    pub report: Report,
}

/// Runs one search for the cubic from the first point to the last, for studying its convergence.
/// Of the options, only the start and the seed matter.
///
/// # Errors
/// Fails on fewer than four points, and on points that are not finite or not planar.
pub fn fit_segment(points: ArrayView2<'_, f64>, options: &Options) -> Result<SegmentFit, Error> {
    let points = pipeline::plane_points(points, 4)?;
    let last = points.len() - 1;
    let samples = Samples::uniform(&points, 0, last);
    let cubics = SearchedCubics::default().with_start(options.start);
    let report = cubics.search(&points, &samples, options.seed)?;
    let [outward, inward] = cubics::handles(&report.best);
    let curve = Bezier::from_points(&[
        points[0],
        points[0] + outward,
        points[last] + inward,
        points[last],
    ])?;
    Ok(SegmentFit { curve, report })
}
