//! The rows to run, and how often.

use std::fmt;
use std::sync::Arc;

use bezfit_curve::Progress;
use rayon::{ThreadPool, ThreadPoolBuilder};

use crate::figures::Reference;
use crate::trial::{Clock, Trial, system_clock};
use crate::{Comparison, Error, Failure, Method, Row, Subject, Table};

/// An odd number, so that a median is one of the runs.
const DEFAULT_SEEDS: usize = 5;
/// Far more than a median needs. It only keeps time and memory within reason.
const MAX_SEEDS: usize = 10_000;
/// The runs of which the quickest is a method's time.
const DEFAULT_REPEATS: usize = 5;
/// The other tolerances of a sweep, as multiples of a subject's own.
const SWEEP: [f64; 4] = [0.25, 0.5, 2.0, 4.0];

/// Named methods, to run on any subjects.
///
/// Differential evolution in the Nelder-Mead pipeline, beside the paper's simplex:
///
/// ```
/// use bezfit_bench::bezfit_methods::{bezfit_corners::chord, bezfit_optim::differential_evolution};
/// use bezfit_bench::bezfit_methods::{nelder_mead::SearchedCubics, pipeline::Pipeline};
/// use bezfit_bench::{Bench, Progress, Subject, ndarray::Array2};
///
/// let evolved = SearchedCubics::default().with_optimizer(differential_evolution::Options::default());
/// let bench = Bench::standard()
///     .only(&["nelder-mead"])?
///     .with("evolved", Pipeline::new(chord::Options::default(), evolved))
///     .with_seeds(3);
///
/// let wave = Array2::from_shape_fn((60, 2), |(row, axis)| {
///     [row as f64, 8.0 * (row as f64 / 9.0).sin()][axis]
/// });
/// let comparison = bench.run(&[Subject::of_points("wave", wave, false)?], &Progress::default())?;
/// let [simplex, evolved] = &comparison.tables[0].rows[..] else { unreachable!() };
/// assert_eq!([simplex.runs()?.len(), evolved.runs()?.len()], [1, 3]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct Bench {
    rows: Vec<(String, Arc<dyn Method>)>,
    seeds: usize,
    repeats: usize,
    clock: Option<Clock>,
}

impl Default for Bench {
    fn default() -> Self {
        Self::new()
    }
}

impl fmt::Debug for Bench {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter
            .debug_struct("Bench")
            .field("rows", &Vec::from_iter(self.names()))
            .field("seeds", &self.seeds)
            .finish_non_exhaustive()
    }
}

impl Bench {
    /// A bench with no rows. [`standard`](Self::standard) has the usual ones.
    pub fn new() -> Self {
        Self {
            rows: Vec::new(),
            seeds: DEFAULT_SEEDS,
            repeats: DEFAULT_REPEATS,
            clock: system_clock(),
        }
    }

    /// Adds a row after the others.
    #[must_use]
    pub fn with(mut self, name: impl Into<String>, method: impl Method + 'static) -> Self {
        self.rows.push((name.into(), Arc::new(method)));
        self
    }

    /// Keeps the rows of these names, in this order.
    ///
    /// # Errors
    /// Fails on a name that no row has.
    pub fn only(mut self, names: &[impl AsRef<str>]) -> Result<Self, Error> {
        let find = |name: &str| {
            let row = self.rows.iter().find(|row| row.0 == name).cloned();
            row.ok_or_else(|| Error::UnknownMethod {
                name: name.to_owned(),
                known: Vec::from_iter(self.names()).join(", "),
            })
        };
        let kept = names.iter().map(|name| find(name.as_ref()));
        self.rows = kept.collect::<Result<_, _>>()?;
        Ok(self)
    }

    /// Sets how many seeds a seeded method is run with, from 1 to 10,000. Default 5.
    #[must_use]
    pub fn with_seeds(self, seeds: usize) -> Self {
        Self { seeds, ..self }
    }

    /// Sets the most runs of which the quickest is a method's time. Default 5. No run is repeated
    /// after 50 ms.
    #[must_use]
    pub fn with_repeats(self, repeats: usize) -> Self {
        Self { repeats, ..self }
    }

    /// Sets a clock that tells seconds, for WebAssembly.
    #[doc(hidden)]
    #[must_use]
    pub fn with_clock(mut self, clock: fn() -> f64) -> Self {
        self.clock = Some(clock);
        self
    }

    /// Runs every row on every subject, one at a time and on one thread.
    ///
    /// # Errors
    /// Fails on a subject or setting that is not valid, on two rows of one name, and when cancelled.
    /// A method that fails only says so in its row.
    pub fn run(&self, subjects: &[Subject], progress: &Progress) -> Result<Comparison, Error> {
        let tables = self.tables(subjects, &[1.0], &[], progress)?;
        Ok(Comparison {
            subjects: subjects.to_vec(),
            tables: tables.into_iter().flatten().collect(),
            sweeps: Vec::new(),
        })
    }

    /// Adds [`sweeps`](Comparison::sweeps) to a comparison that this bench has made: tables at ¼,
    /// ½, 2 and 4 times each subject's tolerance.
    ///
    /// # Errors
    /// As [`run`](Self::run).
    pub fn sweep(&self, comparison: &mut Comparison, progress: &Progress) -> Result<(), Error> {
        let Comparison {
            subjects, tables, ..
        } = &*comparison;
        comparison.sweeps = self.tables(subjects, &SWEEP, tables, progress)?;
        Ok(())
    }

    /// Checks the settings and the names of the rows.
    ///
    /// # Errors
    /// Fails on a number of seeds out of range, and on two rows of one name.
    #[doc(hidden)]
    pub fn check(&self) -> Result<(), Error> {
        if !(1..=MAX_SEEDS).contains(&self.seeds) {
            return Err(Error::InvalidOption {
                name: "the number of seeds",
                requirement: "from 1 to 10,000",
            });
        }
        let names = Vec::from_iter(self.names());
        let repeated = (0..names.len()).find(|&row| names[..row].contains(&names[row]));
        repeated.map_or(Ok(()), |row| Err(Error::RepeatedName(names[row].into())))
    }

    fn names(&self) -> impl Iterator<Item = &str> {
        self.rows.iter().map(|(name, _)| name.as_str())
    }

    /// For each subject, a table at each of these multiples of its tolerance. A method that takes
    /// no tolerance keeps its row of the subject's `earlier` table.
    fn tables(
        &self,
        subjects: &[Subject],
        factors: &[f64],
        earlier: &[Table],
        progress: &Progress,
    ) -> Result<Vec<Vec<Table>>, Error> {
        self.check()?;
        subjects.iter().try_for_each(Subject::check)?;
        // Where no thread can be started, there is only one anyway.
        let alone: Option<ThreadPool> = ThreadPoolBuilder::new().num_threads(1).build().ok();
        let work = (factors.len() * subjects.iter().map(Subject::size).sum::<usize>()) as f64;
        let mut all = Vec::new();
        for (index, subject) in subjects.iter().enumerate() {
            let references = subject.series.iter().map(Reference::new);
            let references: Result<Vec<_>, _> = references.collect();
            let references = references.map_err(|_| Error::NotFinite)?;
            let table = |factor: &f64| {
                let trial = Trial {
                    subject,
                    references: &references,
                    tolerance: (factor * subject.tolerance).clamp(f64::MIN_POSITIVE, f64::MAX),
                    repeats: self.repeats,
                    clock: self.clock,
                    alone: alone.as_ref(),
                };
                let progress = progress.part(subject.size() as f64 / work);
                self.table(&trial, earlier.get(index), &progress)
            };
            all.push(factors.iter().map(table).collect::<Result<_, _>>()?);
        }
        progress.finish()?;
        Ok(all)
    }

    fn table(
        &self,
        trial: &Trial<'_>,
        earlier: Option<&Table>,
        progress: &Progress,
    ) -> Result<Table, Error> {
        let all_runs: usize = self.rows.iter().map(|row| self.runs_of(&*row.1)).sum();
        let mut rows = Vec::new();
        for (name, method) in &self.rows {
            let progress = progress.part(self.runs_of(&**method) as f64 / all_runs as f64);
            let unchanged = earlier.filter(|_| !method.takes_tolerance());
            let unchanged = unchanged.and_then(|table| table.row(name)).cloned();
            rows.push(unchanged.unwrap_or_else(|| self.row(name, &**method, trial, &progress)));
            // A row that was cancelled has failed, and this gives the true cause.
            progress.finish()?;
        }
        Ok(Table {
            tolerance: trial.tolerance,
            rows,
        })
    }

    fn row(&self, name: &str, method: &dyn Method, trial: &Trial<'_>, progress: &Progress) -> Row {
        let count = self.runs_of(method);
        let mut first_paths = None;
        let run = |seed: usize| {
            let progress = progress.part(1.0 / count as f64);
            let (figures, paths) = trial.run(method, seed as u64, &progress)?;
            first_paths.get_or_insert(paths);
            // The caller asks again whether the work was cancelled.
            let _ = progress.finish();
            Ok(figures)
        };
        let outcome = match method.objection(trial.subject) {
            Some(reason) => Err(Failure::Unsuited(reason)),
            None => (0..count).map(run).collect(),
        };
        Row {
            name: name.to_owned(),
            paths: first_paths.filter(|_| outcome.is_ok()).unwrap_or_default(),
            takes_tolerance: method.takes_tolerance(),
            outcome,
        }
    }

    fn runs_of(&self, method: &dyn Method) -> usize {
        if method.is_seeded() { self.seeds } else { 1 }
    }
}
