//! Calls an optimiser, which may be anyone's, and checks what it gives back.

use bezfit_optim::{Optimizer, Problem, Report};

use crate::Error;

/// The optimiser's report, with the evaluations as counted here.
pub(crate) fn search(
    optimizer: &dyn Optimizer,
    problem: &Problem,
    cost: impl Fn(&[f64]) -> f64,
) -> Result<Report, Error> {
    let count = problem.start.len();
    let mut evaluations = 0;
    let mut counted = |variables: &[f64]| {
        evaluations += 1;
        if variables.len() == count {
            cost(variables)
        } else {
            f64::INFINITY
        }
    };
    let mut report = optimizer
        .minimize(&mut counted, problem)
        .map_err(|error| match error {
            // The problem is ours, so only overflow can have made it invalid.
            bezfit_optim::Error::InvalidStart(_)
            | bezfit_optim::Error::InvalidBounds(_)
            | bezfit_optim::Error::NoFiniteCost => Error::OutOfRange,
            other => other.into(),
        })?;
    if report.best.len() != count || report.best.iter().any(|value| !value.is_finite()) {
        return Err(Error::Other(format!(
            "the optimiser must give {count} finite values"
        )));
    }
    report.evaluations = evaluations;
    Ok(report)
}

/// The nearest value inside a variable's bounds, which an optimiser is free to leave.
pub(crate) fn bounded(problem: &Problem, variables: &[f64], index: usize) -> f64 {
    let range = &problem.bounds[index];
    variables[index].max(*range.start()).min(*range.end())
}
