//! The paper's fit of one piece.

use std::fmt;
use std::ops::RangeInclusive;
use std::sync::Arc;

use bezfit_optim::{Optimizer, Problem, stochastic_evolution as evolution};

use super::tangents::{self, Segment};
use crate::Error;
use crate::pipeline::{Piece, PieceFit, Span};
use crate::search::{bounded, search};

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
/// The defaults of [`Options`](super::Options), which gives their reasons.
pub(super) const RUN_LENGTH: usize = 50;
pub(super) const MAX_ITERATIONS: usize = 10_000;

/// A Hermite spline with least-squares tangents, whose shape parameters an optimiser moves. By
/// default it is the paper's stochastic evolution.
///
/// The two variables are v and w, which scale a segment's tangents. They are held to their bounds.
#[derive(Clone)]
pub struct HermiteSpline {
    optimizer: Option<Arc<dyn Optimizer>>,
}

impl Default for HermiteSpline {
    fn default() -> Self {
        Self::plain().with_optimizer(evolution(RUN_LENGTH, MAX_ITERATIONS))
    }
}

impl fmt::Debug for HermiteSpline {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter
            .debug_struct("HermiteSpline")
            .finish_non_exhaustive()
    }
}

pub(super) fn evolution(run_length: usize, max_iterations: usize) -> evolution::Options {
    evolution::Options::default()
        .with_control(CONTROL)
        .with_tolerance(WORTHWHILE_GAIN)
        .with_run_length(run_length)
        .with_max_iterations(max_iterations)
}

impl HermiteSpline {
    /// The ordinary Hermite spline, with v = w = ⅓ and no search.
    pub fn plain() -> Self {
        Self { optimizer: None }
    }

    /// Sets the optimiser of the shape parameters.
    #[must_use]
    pub fn with_optimizer(mut self, optimizer: impl Optimizer + 'static) -> Self {
        self.optimizer = Some(Arc::new(optimizer));
        self
    }

    fn shape(&self, segment: &Segment, piece: &Piece<'_>) -> Result<Span, Error> {
        let Segment {
            samples,
            velocities,
        } = segment;
        piece.progress.advance(0.0)?;
        let handles = |[v, w]: [f64; 2]| [v * velocities[0], -w * velocities[1]];
        let optimizer = self.optimizer.as_deref();
        let Some(optimizer) = optimizer.filter(|_| !tangents::is_sparse(samples)) else {
            return Ok(samples.measure(handles([HERMITE; 2])));
        };
        let bounds = [samples.first, samples.last].map(|knot| {
            let is_corner = !piece.is_ring && (knot == 0 || knot == piece.points.len() - 1);
            if is_corner { AT_CORNER } else { AT_JOIN }
        });
        // A tolerance longer than the segment, whose points are a unit apart, says nothing more.
        let count = samples.inner.len() as f64;
        let tolerance = piece.tolerance.min(count);
        let good_enough = GOOD_ENOUGH * tolerance;
        let mut problem = Problem::new(vec![HERMITE; 2], bounds.to_vec());
        problem.seed = samples.seed(piece.seed);
        problem.target_cost = Some(count * good_enough * good_enough);
        problem.cost_unit = tolerance * tolerance;

        let shaped = |shape: &[f64]| handles([0, 1].map(|end| bounded(&problem, shape, end)));
        let report = search(optimizer, &problem, |shape| {
            samples.squared_error(shaped(shape))
        })?;
        piece.count(&report);
        Ok(samples.measure(shaped(&report.best)))
    }
}

impl PieceFit for HermiteSpline {
    /// A new knot moves its neighbours' tangents, so each round fits the whole piece again.
    fn fit(&self, piece: &Piece<'_>) -> Result<Vec<Span>, Error> {
        let mut knots = piece.knots.clone();
        let mut most_fitting = 0.0;
        loop {
            let segments = tangents::hermite_spline(piece.points, &knots, piece.is_ring);
            let shaped = segments.iter().map(|segment| self.shape(segment, piece));
            let spans = shaped.collect::<Result<Vec<_>, _>>()?;
            let missed = spans.iter().filter(|span| piece.is_missed_by(span));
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

    fn is_seeded(&self) -> bool {
        self.optimizer.as_ref().is_some_and(|it| it.is_seeded())
    }
}
