//! The article's own sweep: one start at each degree, and no help from its neighbours.

use anyhow::Result;
use bezfit_degree::{Candidate, Options, Rule};
use ndarray::Array2;

pub(super) const LOWEST: usize = 2;
pub(super) const HIGHEST: usize = 10;
pub(super) const TRUE_DEGREE: usize = 4;

pub(super) fn sweep(points: &Array2<f64>) -> Result<Vec<Candidate>> {
    let mut sweep = Vec::new();
    for degree in LOWEST..=HIGHEST {
        let alone = Options::default()
            .with_min_degree(degree)
            .with_max_degree(degree)
            .with_regression(bezfit_odr::Options::default().with_starts(1));
        sweep.extend(bezfit_degree::fit(points.view(), &alone)?.sweep);
    }
    Ok(sweep)
}

pub(super) fn choice(sweep: &[Candidate], rule: Rule) -> Result<usize> {
    Ok(bezfit_degree::select(sweep.to_vec(), &Options::default().with_rule(rule))?.degree)
}
