//! Stochastic evolution over continuous variables, as Sarfraz, Parvez and Rizvi describe it in
//! "Capturing Outlines of Planar Images by Cubic Spline using Stochastic Evolution" (2007).
//!
//! Each iteration costs one evaluation, and has three steps:
//!
//! 1. **Perturb.** Move at random. Keep the move if its gain exceeds a random number between −p
//!    and 0, so that a small loss is sometimes taken.
//! 2. **Update.** If the cost stayed the same, raise the control parameter p; otherwise reset it.
//! 3. **Reward.** If the best cost improved, let the run last R iterations longer.

use std::ops::RangeInclusive;
use std::slice;

use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;

use crate::bounds::Bounds;
use crate::error::require;
use crate::search::Search;
use crate::{Error, Report, StopReason};

/// A move spans the bounds halved up to this many times. Long moves leave a local minimum, and
/// the shortest, a thousandth of the bounds, settle into one.
const MAX_HALVINGS: u32 = 10;

/// Settings for [`minimize`].
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Options {
    /// The starting control parameter p, in units of cost, and the amount by which it rises:
    /// the largest loss that a move may make. Default 1e-4.
    pub control: f64,
    /// The run length R: the iterations granted at the start and for each improvement. Default 500.
    pub run_length: usize,
    /// Costs that differ by no more than this share of their size count as the same. Default 1e-3.
    pub tolerance: f64,
    /// A cost that is good enough to stop at. Default none.
    pub target_cost: Option<f64>,
    /// The most moves to try. Default 100,000.
    pub max_iterations: usize,
    /// The first solution. By default it is drawn from the bounds.
    pub start: Option<Vec<f64>>,
    /// The seed of the random numbers. Default 0.
    pub seed: u64,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            control: 1e-4,
            run_length: 500,
            tolerance: 1e-3,
            target_cost: None,
            max_iterations: 100_000,
            start: None,
            seed: 0,
        }
    }
}

impl Options {
    /// Sets the control parameter p.
    #[must_use]
    pub fn with_control(self, control: f64) -> Self {
        Self { control, ..self }
    }

    /// Sets the run length R.
    #[must_use]
    pub fn with_run_length(self, run_length: usize) -> Self {
        Self { run_length, ..self }
    }

    /// Sets the relative difference within which costs count as the same.
    #[must_use]
    pub fn with_tolerance(self, tolerance: f64) -> Self {
        Self { tolerance, ..self }
    }

    /// Stops the search at this cost or below.
    #[must_use]
    pub fn with_target_cost(self, cost: f64) -> Self {
        Self {
            target_cost: Some(cost),
            ..self
        }
    }

    /// Sets the most moves to try.
    #[must_use]
    pub fn with_max_iterations(self, max_iterations: usize) -> Self {
        Self {
            max_iterations,
            ..self
        }
    }

    /// Sets the first solution.
    #[must_use]
    pub fn with_start(self, start: Vec<f64>) -> Self {
        Self {
            start: Some(start),
            ..self
        }
    }

    /// Sets the seed.
    #[must_use]
    pub fn with_seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    fn check(&self) -> Result<(), Error> {
        require(
            (0.0..f64::INFINITY).contains(&self.control),
            "control",
            "finite and zero or more",
        )?;
        require(
            (0.0..1.0).contains(&self.tolerance),
            "tolerance",
            "at least 0 and below 1",
        )?;
        require(
            !self.target_cost.is_some_and(f64::is_nan),
            "target_cost",
            "a number",
        )
    }

    fn differ(&self, a: f64, b: f64) -> bool {
        a != b && (a.max(b).is_infinite() || (a - b).abs() > self.tolerance * a.abs().max(b.abs()))
    }
}

/// Minimises `objective` within `bounds`, one range to a variable.
///
/// ```
/// use bezfit_optim::StopReason;
/// use bezfit_optim::stochastic_evolution::{Options, minimize};
///
/// let options = Options::default().with_target_cost(0.01);
/// let report = minimize(|x| (x[0] - 0.3).abs(), &[-1.0..=1.0], &options)?;
/// assert_eq!(report.stop_reason, StopReason::TargetReached);
/// # Ok::<(), bezfit_optim::Error>(())
/// ```
///
/// # Errors
/// Fails on empty, reversed or non-finite bounds, a start outside them, an option out of range,
/// or if no cost is finite.
pub fn minimize(
    objective: impl FnMut(&[f64]) -> f64,
    bounds: &[RangeInclusive<f64>],
    options: &Options,
) -> Result<Report, Error> {
    options.check()?;
    let bounds = Bounds::new(bounds)?;
    let mut rng = Pcg64Mcg::seed_from_u64(options.seed);
    let mut search = Search::new(objective);
    let mut current = search.candidate(bounds.start(options.start.as_deref(), &mut rng)?);
    let mut trial = current.clone();
    let mut control = options.control;
    let mut granted = options.run_length;
    let mut rewarded_cost = current.cost;
    loop {
        search.record(slice::from_ref(&current));
        if options
            .target_cost
            .is_some_and(|target| search.best_cost() <= target)
        {
            return search.finish(StopReason::TargetReached);
        }
        if search.iterations() >= options.max_iterations {
            return search.finish(StopReason::IterationLimit);
        }
        if search.iterations() >= granted {
            return search.finish(StopReason::Stalled);
        }

        let cost_before = current.cost;
        trial.point.copy_from_slice(&current.point);
        perturb(&mut trial.point, &bounds, &mut rng);
        trial.cost = search.cost(&trial.point);
        if trial.cost <= current.cost + control * rng.random::<f64>() {
            std::mem::swap(&mut current, &mut trial);
        }

        if options.differ(current.cost, cost_before) {
            control = options.control;
        } else {
            control += options.control;
        }

        if options.differ(search.best_cost(), rewarded_cost) {
            rewarded_cost = search.best_cost();
            granted = granted.saturating_add(options.run_length);
        }
    }
}

/// Moves one variable, and each of the others with even chance, by steps of one random size.
fn perturb(point: &mut [f64], bounds: &Bounds<'_>, rng: &mut Pcg64Mcg) {
    let reach = 1.0 / f64::from(1_u32 << rng.random_range(0..=MAX_HALVINGS));
    let certain = rng.random_range(0..point.len());
    for (axis, value) in point.iter_mut().enumerate() {
        if axis == certain || rng.random() {
            let step = (2.0 * rng.random::<f64>() - 1.0) * reach * bounds.width(axis);
            *value = bounds.clamp(axis, *value + step);
        }
    }
}
