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

mod tangents;

use std::ops::RangeInclusive;

use bezfit_corners::{Corner, chetverikov};
use bezfit_curve::{Contour, Progress, kurbo::Vec2};
use bezfit_optim::stochastic_evolution as evolution;
use ndarray::ArrayView2;

use crate::Error;
use crate::options::outline_options;
use crate::outline::{self, Effort, Method, Piece, Samples, Span};
pub use crate::outline::{Edges, Fit, Measures, Trace};
use tangents::Segment;

/// The shape parameter of the ordinary Hermite cubic.
const HERMITE: f64 = 1.0 / 3.0;
/// The paper's range for a shape parameter.
const AT_CORNER: RangeInclusive<f64> = -1.0..=1.0;
/// The range where two segments share a tangent: at zero or below, the spline would turn back.
const AT_JOIN: RangeInclusive<f64> = 0.02..=1.0;
/// The control parameter p, in squared tolerances: 0.01 px² at 2 px, which is small beside the
/// error that a segment of a dozen pixels has from rounding alone.
const CONTROL: f64 = 0.0025;
/// A search stops at this RMS error, in tolerances: ¼ px at 2 px, the rounding of a pixel outline.
const GOOD_ENOUGH: f64 = 0.125;
/// The share by which the error must fall to earn a longer run. Less cannot be seen in the curve.
const WORTHWHILE_GAIN: f64 = 0.05;

outline_options! {
    /// The run length R: the iterations that a search gets at first and for each improvement.
    /// Default 50: with much less, a search now and then ends before its first long move downhill.
    run_length: usize = 50, with_run_length;
    /// The most iterations of one search. Default 10,000.
    max_iterations: usize = 10_000, with_max_iterations;
    /// Whether to search at all. Without, v = w = ⅓ gives the ordinary Hermite spline. Default true.
    evolve: bool = true, with_evolve;
    /// The corner detector's settings. In a fit, distances are in mean steps between points.
    corners: chetverikov::Options = chetverikov::Options::default(), with_corners;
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

impl Method for Options {
    fn progress(&self) -> &Progress {
        &self.progress
    }

    fn find_corners(&self, contour: &Contour) -> Result<Vec<Corner>, Error> {
        Ok(chetverikov::detect(contour, &self.corners)?)
    }

    fn fit_piece(&self, piece: &Piece<'_>, effort: &mut Effort) -> Result<Vec<Span>, Error> {
        let (mut knots, mut most_fitting) = (piece.knots.clone(), 0.0);
        loop {
            let segments = tangents::hermite_spline(piece.points, &knots, piece.is_ring);
            let shaped = segments
                .iter()
                .map(|segment| self.shape(segment, piece, effort));
            let spans = shaped.collect::<Result<Vec<_>, _>>()?;
            let missed = spans
                .iter()
                .filter(|span| self.subdivide && span.max_error > piece.tolerance);
            knots.extend(missed.map(|span| span.worst));
            // The number of rounds is not known, so the share of segments that fit stands for it.
            let fitting = 2.0 - (knots.len() - 1) as f64 / spans.len() as f64;
            piece.progress.advance(fitting - most_fitting)?;
            most_fitting = fitting.max(most_fitting);
            if knots.len() == spans.len() + 1 {
                return Ok(spans);
            }
            knots.sort_unstable();
        }
    }
}

impl Options {
    fn shape(
        &self,
        segment: &Segment,
        piece: &Piece<'_>,
        effort: &mut Effort,
    ) -> Result<Span, Error> {
        let Segment {
            samples,
            velocities,
        } = segment;
        piece.progress.advance(0.0)?;
        let handles = |v: f64, w: f64| -> [Vec2; 2] { [v * velocities[0], -w * velocities[1]] };
        if !self.evolve || tangents::is_sparse(samples) {
            return Ok(samples.measure(handles(HERMITE, HERMITE)));
        }
        let bounds = [samples.first, samples.last].map(|knot| {
            let is_corner = !piece.is_ring && (knot == 0 || knot == piece.points.len() - 1);
            if is_corner { AT_CORNER } else { AT_JOIN }
        });
        let objective = |shape: &[f64]| samples.squared_error(handles(shape[0], shape[1]));
        let report =
            evolution::minimize(objective, &bounds, &self.search(samples, piece.tolerance))?;
        effort.add(&report);
        Ok(samples.measure(handles(report.best[0], report.best[1])))
    }

    fn search(&self, samples: &Samples, tolerance: f64) -> evolution::Options {
        // A tolerance longer than the segment, whose points are a unit apart, says nothing more.
        let count = samples.inner.len() as f64;
        let tolerance = tolerance.min(count);
        let good_enough = GOOD_ENOUGH * tolerance;
        evolution::Options::default()
            .with_control(CONTROL * tolerance * tolerance)
            .with_target_cost(count * good_enough * good_enough)
            .with_tolerance(WORTHWHILE_GAIN)
            .with_run_length(self.run_length)
            .with_max_iterations(self.max_iterations)
            .with_seed(samples.seed(self.seed))
    }
}
