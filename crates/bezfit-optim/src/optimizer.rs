//! The one shape in which a pipeline calls any minimiser.

use std::ops::RangeInclusive;

use crate::{Error, Report, differential_evolution, nelder_mead, stochastic_evolution};

/// What a caller knows of its objective. An optimiser uses the parts that it needs.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Problem {
    /// A fair guess, inside the bounds.
    pub start: Vec<f64>,
    /// Where to look, with a range for each variable. An optimiser that needs none may leave them.
    pub bounds: Vec<RangeInclusive<f64>>,
    /// Vertices for a simplex search to start from, in place of those round the start.
    pub simplex: Option<Vec<Vec<f64>>>,
    /// The seed of the random numbers. Default 0.
    pub seed: u64,
    /// A cost that is good enough to stop at. Default none.
    pub target_cost: Option<f64>,
    /// The unit of stochastic evolution's control parameter, as a cost. Default 1.
    pub cost_unit: f64,
}

impl Problem {
    /// A problem with a guess and bounds, and defaults for the rest.
    pub fn new(start: Vec<f64>, bounds: Vec<RangeInclusive<f64>>) -> Self {
        Self {
            start,
            bounds,
            simplex: None,
            seed: 0,
            target_cost: None,
            cost_unit: 1.0,
        }
    }
}

/// A minimiser that a pipeline can call. Each module's `Options` is one, and so can yours be.
///
/// ```
/// use bezfit_optim::{Error, Optimizer, Problem, Report, differential_evolution, nelder_mead};
///
/// /// Tries a hundred values of one variable.
/// struct Grid;
///
/// impl Optimizer for Grid {
///     fn minimize(&self, cost: &mut dyn FnMut(&[f64]) -> f64, problem: &Problem) -> Result<Report, Error> {
///         let (low, high) = problem.bounds[0].clone().into_inner();
///         let places = (0..=100).map(|step| low + (high - low) * f64::from(step) / 100.0);
///         let tried = places.map(|x| Report::new(vec![x], cost(&[x])));
///         tried.min_by(|a, b| a.cost.total_cmp(&b.cost)).ok_or(Error::NoVariables)
///     }
/// }
///
/// let problem = Problem::new(vec![0.0], vec![-5.0..=5.0]);
/// let simplex = nelder_mead::Options::default();
/// let evolution = differential_evolution::Options::default();
/// for optimizer in [&Grid as &dyn Optimizer, &simplex, &evolution] {
///     let report = optimizer.minimize(&mut |x| (x[0] - 2.0).powi(2), &problem)?;
///     assert!((report.best[0] - 2.0).abs() < 1e-3);
/// }
/// # Ok::<(), Error>(())
/// ```
pub trait Optimizer: Send + Sync {
    /// Looks for the variables with the least `cost`.
    ///
    /// # Errors
    /// Fails if the search cannot run. [`Error::Other`] takes a cause in your own words.
    fn minimize(
        &self,
        cost: &mut dyn FnMut(&[f64]) -> f64,
        problem: &Problem,
    ) -> Result<Report, Error>;

    /// Whether the result depends on the problem's seed. By default it is taken to.
    fn is_seeded(&self) -> bool {
        true
    }
}

/// Starts from the problem's simplex, or else from one round its start, and needs no bounds.
impl Optimizer for nelder_mead::Options {
    fn minimize(
        &self,
        cost: &mut dyn FnMut(&[f64]) -> f64,
        problem: &Problem,
    ) -> Result<Report, Error> {
        match &problem.simplex {
            Some(simplex) => nelder_mead::minimize_from_simplex(cost, simplex, self),
            None => nelder_mead::minimize(cost, &problem.start, self),
        }
    }

    fn is_seeded(&self) -> bool {
        false
    }
}

/// Takes the problem's seed, and puts its start in the first generation.
impl Optimizer for differential_evolution::Options {
    fn minimize(
        &self,
        cost: &mut dyn FnMut(&[f64]) -> f64,
        problem: &Problem,
    ) -> Result<Report, Error> {
        let options = self
            .clone()
            .with_start(problem.start.clone())
            .with_seed(problem.seed);
        differential_evolution::minimize(cost, &problem.bounds, &options)
    }
}

/// Takes the problem's seed and target. As published, it starts at random and not from the guess.
impl Optimizer for stochastic_evolution::Options {
    fn minimize(
        &self,
        cost: &mut dyn FnMut(&[f64]) -> f64,
        problem: &Problem,
    ) -> Result<Report, Error> {
        let options = Self {
            control: self.control * problem.cost_unit,
            target_cost: problem.target_cost.or(self.target_cost),
            seed: problem.seed,
            ..self.clone()
        };
        stochastic_evolution::minimize(cost, &problem.bounds, &options)
    }
}
