//! The results of a bench.

use bezfit_curve::Path;

use crate::{Failure, Figures, Subject};

/// A measured error may pass the tolerance by this share, which is rounding.
const ROUNDING: f64 = 1e-9;

/// Every method on every subject. [`write`](Self::write) gives it as a document, and `Display` as
/// plain text.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Comparison {
    /// What the methods were run on.
    pub subjects: Vec<Subject>,
    /// A table for each subject, at its own tolerance.
    pub tables: Vec<Table>,
    /// For each subject, tables at other tolerances, once [`Bench::sweep`](crate::Bench::sweep)
    /// has made them.
    pub sweeps: Vec<Vec<Table>>,
}

/// Every method at one tolerance.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Table {
    /// The tolerance.
    pub tolerance: f64,
    /// A row for each method, in the bench's order.
    pub rows: Vec<Row>,
}

/// What one method made of one subject.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Row {
    /// The method's name.
    pub name: String,
    /// A path for each series, from seed 0. There are none after a failure, or in a summary.
    pub paths: Vec<Path>,
    pub(crate) takes_tolerance: bool,
    /// Never an empty list.
    pub(crate) outcome: Result<Vec<Figures>, Failure>,
}

/// A figure over a row's runs.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Spread {
    /// The middle value, or the mean of the middle two.
    pub median: f64,
    /// The least value.
    pub least: f64,
    /// The greatest value.
    pub most: f64,
}

impl Comparison {
    /// Each method over all the subjects on which it gave a result, seed by seed. Counts and times
    /// add up, and lengths are multiples of each subject's tolerance.
    pub fn summary(&self) -> Table {
        let first_rows = self.tables.iter().take(1).flat_map(|table| &table.rows);
        let summed = |first: &Row| {
            let results = Vec::from_iter(self.results_of(&first.name));
            let total = |seed: usize| {
                let scaled = results
                    .iter()
                    .filter_map(|(runs, tolerance)| Some(runs.get(seed)?.in_units_of(*tolerance)));
                Figures::total(&Vec::from_iter(scaled))
            };
            let outcome = match results.first() {
                Some((runs, _)) => Ok((0..runs.len()).map(total).collect()),
                None => first.outcome.clone(),
            };
            Row {
                name: first.name.clone(),
                paths: Vec::new(),
                takes_tolerance: first.takes_tolerance,
                outcome,
            }
        };
        Table {
            tolerance: 1.0,
            rows: first_rows.map(summed).collect(),
        }
    }

    /// A method's runs on each subject on which it gave a result, with the tolerance there.
    pub(crate) fn results_of<'a>(
        &'a self,
        name: &'a str,
    ) -> impl Iterator<Item = (&'a [Figures], f64)> {
        let tables = self.tables.iter();
        tables.filter_map(move |table| Some((table.row(name)?.runs().ok()?, table.tolerance)))
    }

    /// Each subject with its own table, and then those of its sweep.
    pub(crate) fn by_subject(&self) -> impl Iterator<Item = (&Subject, Vec<&Table>)> {
        let own = self.subjects.iter().zip(&self.tables).enumerate();
        own.map(|(index, (subject, table))| {
            let sweep = self.sweeps.get(index).into_iter().flatten();
            (subject, [table].into_iter().chain(sweep).collect())
        })
    }
}

impl Table {
    /// The row of this name.
    pub fn row(&self, name: &str) -> Option<&Row> {
        self.rows.iter().find(|row| row.name == name)
    }
}

impl Row {
    /// The figures of each seed from 0, or of the one run of a method that takes no seed.
    ///
    /// # Errors
    /// Gives the reason why there are none.
    pub fn runs(&self) -> Result<&[Figures], Failure> {
        self.outcome.as_deref().map_err(Failure::clone)
    }

    /// The median and the range of one figure over the runs.
    ///
    /// # Errors
    /// As [`runs`](Self::runs).
    pub fn spread(&self, figure: impl Fn(&Figures) -> f64) -> Result<Spread, Failure> {
        let mut values = Vec::from_iter(self.runs()?.iter().map(figure));
        values.sort_by(f64::total_cmp);
        let last = values.len() - 1;
        Ok(Spread {
            median: values[last / 2].midpoint(values[last.div_ceil(2)]),
            least: values[0],
            most: values[last],
        })
    }
}

/// Whether every run has every point within the tolerance.
pub(crate) fn keeps(runs: &[Figures], tolerance: f64) -> bool {
    let bound = tolerance * (1.0 + ROUNDING);
    runs.iter().all(|run| run.max_error <= bound)
}
