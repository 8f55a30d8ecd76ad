use bezfit_curve::Progress;
use bezfit_optim::differential_evolution as evolution;

use crate::Error;
use crate::error::require;
use crate::options::setters;

/// The paper's number of parameter values at which the errors are summed.
const MIN_SAMPLES: usize = 40;
/// Samples for each point by default, so that no edge of a long polygon is skipped.
const SAMPLES_PER_POINT: usize = 3;
/// The most samples. It only keeps memory within reason.
const MAX_SAMPLES: usize = 20_000;
/// The search stops when its members' costs agree to this share of the plain curve's cost.
const CONVERGED: f64 = 1e-7;
/// The default limit on generations is this over the squared number of shaping parameters, which
/// holds a fit to a few seconds.
const WORK_LIMIT: usize = 400_000_000;
/// The default limit on generations for few points.
const MAX_GENERATIONS: usize = 40_000;
/// The paper's mutation scale F.
const PUBLISHED_MUTATION: f64 = 0.9;
/// Beyond this many shaping parameters, nearly every trial at the published scale overshoots, and
/// the gentler one converges in about half the generations.
const FEW_UNKNOWNS: usize = 20;
const GENTLE_MUTATION: f64 = 0.7;

/// Settings for [`fit`](super::fit).
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Options {
    /// The slope error's share of the cost, from 0 to 1; the position error has the rest. Each
    /// counts relative to the plain curve's, so the data's units do not matter. Default 0.5.
    pub slope_weight: f64,
    /// Every λ lies between minus and plus this. Default 2.
    pub max_shaping: f64,
    /// The level from which ordinates are measured; one that lies on it cannot be shaped. The
    /// paper's is 0. By default it lies below the lowest ordinate by the ordinates' range, so
    /// that moving the points only moves the curve.
    pub baseline: Option<f64>,
    /// The number of evenly spaced parameters at which errors are summed, from 2 to 20,000. By
    /// default the paper's 40, or three for each point if that is more.
    pub samples: Option<usize>,
    /// The number of members. Default 20.
    pub population: usize,
    /// The mutation scale F. By default the paper's 0.9, or 0.7 for over 20 shaping parameters.
    pub mutation: Option<f64>,
    /// The crossover rate CR. Default 0.9.
    pub crossover: f64,
    /// The most generations. The paper's is 160. By default the search runs until it converges,
    /// or for a few seconds' work.
    pub generations: Option<usize>,
    /// The seed of the random numbers. Default 0.
    pub seed: u64,
    /// Hears how much is done, and can cancel the work. By default nobody watches.
    pub progress: Progress,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            slope_weight: 0.5,
            max_shaping: 2.0,
            baseline: None,
            samples: None,
            population: 20,
            mutation: None,
            crossover: 0.9,
            generations: None,
            seed: 0,
            progress: Progress::default(),
        }
    }
}

impl Options {
    setters! {
        with_slope_weight(slope_weight: f64);
        with_max_shaping(max_shaping: f64);
        with_baseline(baseline: f64);
        with_samples(samples: usize);
        with_population(population: usize);
        with_mutation(mutation: f64);
        with_crossover(crossover: f64);
        with_generations(generations: usize);
        with_seed(seed: u64);
        with_progress(progress: Progress);
    }

    pub(super) fn check(&self) -> Result<(), Error> {
        require(
            (0.0..=1.0).contains(&self.slope_weight),
            "slope_weight",
            "from 0 to 1",
        )?;
        require(
            (0.0..f64::INFINITY).contains(&self.max_shaping),
            "max_shaping",
            "finite and zero or more",
        )?;
        require(
            self.baseline.is_none_or(f64::is_finite),
            "baseline",
            "finite",
        )?;
        let samples = self.samples.unwrap_or(MIN_SAMPLES);
        require(
            (2..=MAX_SAMPLES).contains(&samples),
            "samples",
            "from 2 to 20,000",
        )
    }

    pub(super) fn samples_for(&self, points: usize) -> usize {
        self.samples
            .unwrap_or((SAMPLES_PER_POINT * points).max(MIN_SAMPLES))
    }

    pub(super) fn search(&self, unknowns: usize) -> evolution::Options {
        let affordable = (WORK_LIMIT / unknowns / unknowns).min(MAX_GENERATIONS);
        let mutation = if unknowns > FEW_UNKNOWNS {
            GENTLE_MUTATION
        } else {
            PUBLISHED_MUTATION
        };
        evolution::Options::default()
            .with_population(self.population)
            .with_mutation(self.mutation.unwrap_or(mutation))
            .with_crossover(self.crossover)
            .with_tolerance(CONVERGED)
            .with_max_iterations(self.generations.unwrap_or(affordable))
    }
}
