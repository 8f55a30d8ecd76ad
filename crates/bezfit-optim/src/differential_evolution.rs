//! Classical differential evolution, rand/1/bin.
//!
//! In each generation, every member meets a trial point: a random member plus F times the
//! difference of two others, crossed with the member one variable at a time. The better of the
//! two goes into the next generation. A generation costs one evaluation for each member.

use std::ops::RangeInclusive;

use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;

use crate::bounds::Bounds;
use crate::error::require;
use crate::search::{Candidate, Search};
use crate::{Error, Report, StopReason};

/// A member and three others make a trial. The upper limit only keeps memory within reason.
const POPULATION_SIZES: RangeInclusive<usize> = 4..=1_000_000;

/// Settings for [`minimize`].
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Options {
    /// The number of members, from 4 to a million. Default 20.
    pub population: usize,
    /// The mutation scale F, above 0 and at most 2. Default 0.9.
    pub mutation: f64,
    /// The crossover rate CR, from 0 to 1. Default 0.9.
    pub crossover: f64,
    /// The members' costs must differ by no more than this to stop. Default 1e-10.
    pub tolerance: f64,
    /// The most generations to breed. Default 2,000.
    pub max_iterations: usize,
    /// One member of the first generation. By default all are drawn from the bounds.
    pub start: Option<Vec<f64>>,
    /// The seed of the random numbers. Default 0.
    pub seed: u64,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            population: 20,
            mutation: 0.9,
            crossover: 0.9,
            tolerance: 1e-10,
            max_iterations: 2_000,
            start: None,
            seed: 0,
        }
    }
}

impl Options {
    /// Sets the number of members.
    #[must_use]
    pub fn with_population(self, population: usize) -> Self {
        Self { population, ..self }
    }

    /// Sets the mutation scale F.
    #[must_use]
    pub fn with_mutation(self, mutation: f64) -> Self {
        Self { mutation, ..self }
    }

    /// Sets the crossover rate CR.
    #[must_use]
    pub fn with_crossover(self, crossover: f64) -> Self {
        Self { crossover, ..self }
    }

    /// Sets the spread of costs at which to stop.
    #[must_use]
    pub fn with_tolerance(self, tolerance: f64) -> Self {
        Self { tolerance, ..self }
    }

    /// Sets the most generations to breed.
    #[must_use]
    pub fn with_max_iterations(self, max_iterations: usize) -> Self {
        Self {
            max_iterations,
            ..self
        }
    }

    /// Puts this point in the first generation, so that the result is no worse than it.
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
            POPULATION_SIZES.contains(&self.population),
            "population",
            "from 4 to a million",
        )?;
        require(
            self.mutation > 0.0 && self.mutation <= 2.0,
            "mutation",
            "above 0 and at most 2",
        )?;
        require(
            (0.0..=1.0).contains(&self.crossover),
            "crossover",
            "from 0 to 1",
        )?;
        require(self.tolerance >= 0.0, "tolerance", "zero or more")
    }
}

/// Minimises `objective` within `bounds`, one range to a variable.
///
/// ```
/// use bezfit_optim::differential_evolution::{Options, minimize};
///
/// // A local minimum near every whole number, and the global one at zero.
/// let ripples = |x: &[f64]| x[0] * x[0] - 10.0 * (std::f64::consts::TAU * x[0]).cos();
/// let report = minimize(ripples, &[-5.0..=5.0], &Options::default().with_seed(1))?;
/// assert!(report.best[0].abs() < 1e-4);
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
    let mut members = vec![search.candidate(bounds.start(options.start.as_deref(), &mut rng)?)];
    members.resize_with(options.population, || {
        search.candidate(bounds.sample(&mut rng))
    });
    let mut trials = members.clone();
    loop {
        search.record(&members);
        if members
            .iter()
            .all(|member| member.cost - search.best_cost() <= options.tolerance)
        {
            return search.finish(StopReason::Converged);
        }
        if search.iterations() >= options.max_iterations {
            return search.finish(StopReason::IterationLimit);
        }
        for (target, trial) in trials.iter_mut().enumerate() {
            breed(
                &mut trial.point,
                target,
                &members,
                &bounds,
                options,
                &mut rng,
            );
            trial.cost = search.cost(&trial.point);
        }
        for (member, trial) in members.iter_mut().zip(&mut trials) {
            if trial.cost <= member.cost {
                std::mem::swap(member, trial);
            }
        }
    }
}

fn breed(
    trial: &mut [f64],
    target: usize,
    members: &[Candidate],
    bounds: &Bounds<'_>,
    options: &Options,
    rng: &mut Pcg64Mcg,
) {
    let mut chosen = [target; 4];
    for slot in 1..chosen.len() {
        while chosen[..slot].contains(&chosen[slot]) {
            chosen[slot] = rng.random_range(0..members.len());
        }
    }
    let [parent, base, plus, minus] = chosen.map(|index| &members[index].point);
    let certain = rng.random_range(0..trial.len());
    for (axis, value) in trial.iter_mut().enumerate() {
        *value = parent[axis];
        if axis == certain || rng.random::<f64>() < options.crossover {
            let mutant = base[axis] + options.mutation * (plus[axis] - minus[axis]);
            let inside = bounds.clamp(axis, mutant);
            // Stopping halfway to a bound keeps members apart; on the bound they would coincide.
            *value = if inside == mutant {
                mutant
            } else {
                inside.midpoint(base[axis])
            };
        }
    }
}
