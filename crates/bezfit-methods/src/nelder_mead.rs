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

mod start;

use bezfit_corners::{Corner, chord};
use bezfit_curve::{Bezier, Contour, Point, Progress, kurbo::Vec2};
use bezfit_optim::{Report, nelder_mead as simplex};
use ndarray::ArrayView2;

use crate::Error;
use crate::options::outline_options;
use crate::outline::{self, Effort, Method, Piece, Samples, Span};
pub use crate::outline::{Edges, Fit, Measures, Trace};
pub use start::Start;

outline_options! {
    /// The starting simplex.
    start: Start = Start::default(), with_start;
    /// The corner detector's settings. In a fit, distances are in mean steps between points.
    corners: chord::Options = chord::Options::default(), with_corners;
}

/// Traces the ink of a greyscale image, fitting its outlines in parallel.
///
/// # Errors
/// Fails on an option out of range.
pub fn trace(image: ArrayView2<'_, u8>, options: &Options) -> Result<Trace, Error> {
    outline::trace(image, &options.ink(), options.tolerance, options)
}

/// Fits ordered points in the plane, one to a row.
///
/// # Errors
/// Fails without points, on points that are not finite or not planar, and on an option out of range.
pub fn fit(points: ArrayView2<'_, f64>, options: &Options) -> Result<Fit, Error> {
    outline::fit(points, options.closed, options.tolerance, options)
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
    let points = outline::plane_points(points, 4)?;
    let last = points.len() - 1;
    let report = search(&points, &uniform(&points, 0, last), options)?;
    let [outward, inward] = handles(&report.best);
    let curve = Bezier::from_points(&[
        points[0],
        points[0] + outward,
        points[last] + inward,
        points[last],
    ])?;
    Ok(SegmentFit { curve, report })
}

impl Method for Options {
    fn progress(&self) -> &Progress {
        &self.progress
    }

    fn find_corners(&self, contour: &Contour) -> Result<Vec<Corner>, Error> {
        Ok(chord::detect(contour, &self.corners)?)
    }

    fn fit_piece(&self, piece: &Piece<'_>, effort: &mut Effort) -> Result<Vec<Span>, Error> {
        let mut pending: Vec<_> = piece
            .knots
            .windows(2)
            .rev()
            .map(|pair| (pair[0], pair[1]))
            .collect();
        let mut spans = Vec::new();
        while let Some((first, last)) = pending.pop() {
            let samples = uniform(piece.points, first, last);
            let span = samples.measure(match samples.inner[..] {
                [] => samples.straight(),
                // One point leaves the cubic undetermined, so take the parabola through it.
                [middle] => {
                    let bulge = middle.target / (middle.weights[0] + middle.weights[1]);
                    samples.straight().map(|handle| handle + bulge)
                }
                _ => {
                    let report = search(piece.points, &samples, self)?;
                    effort.add(&report);
                    handles(&report.best)
                }
            });
            if self.subdivide && span.max_error > piece.tolerance {
                pending.extend([(span.worst, last), (first, span.worst)]);
                piece.progress.advance(0.0)?;
            } else {
                piece
                    .progress
                    .advance((last - first) as f64 / piece.points.len() as f64)?;
                spans.push(span);
            }
        }
        Ok(spans)
    }
}

fn uniform(points: &[Point], first: usize, last: usize) -> Samples {
    Samples::new(points, first, last, |index| {
        (index - first) as f64 / (last - first) as f64
    })
}

fn handles(variables: &[f64]) -> [Vec2; 2] {
    [
        Vec2::new(variables[0], variables[1]),
        Vec2::new(variables[2], variables[3]),
    ]
}

fn search(points: &[Point], samples: &Samples, options: &Options) -> Result<Report, Error> {
    let vertices = options.start.simplex(
        &points[samples.first..=samples.last],
        samples.seed(options.seed),
    );
    // The paper stops on the spread of costs alone, at the default of 1e-10.
    let stop = simplex::Options::default().with_position_tolerance(f64::INFINITY);
    let objective = |variables: &[f64]| samples.squared_error(handles(variables));
    simplex::minimize_from_simplex(objective, &vertices, &stop).map_err(|_| Error::OutOfRange)
}
