//! One method on one subject: fitted, timed and measured.

use std::any::Any;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::LazyLock;
use std::time::Instant;

use bezfit_curve::{Path, Progress};
use rayon::ThreadPool;
use rayon::prelude::*;

use crate::figures::Reference;
use crate::{Failure, Figures, Fit, Method, Subject, Task};

/// The seconds after which a run is not repeated, since so long a time is steady enough.
const PATIENCE: f64 = 0.05;
/// The share of a run's progress that fitting counts for. The rest is measuring.
const FITTING_SHARE: f64 = 0.7;

/// Seconds since any fixed moment.
pub(crate) type Clock = fn() -> f64;

/// The system's clock. WebAssembly may have none.
pub(crate) fn system_clock() -> Option<Clock> {
    static EPOCH: LazyLock<Instant> = LazyLock::new(Instant::now);
    (!cfg!(target_family = "wasm")).then_some(|| EPOCH.elapsed().as_secs_f64())
}

/// What all the runs on one subject at one tolerance share.
pub(crate) struct Trial<'a> {
    pub(crate) subject: &'a Subject,
    pub(crate) references: &'a [Reference],
    pub(crate) tolerance: f64,
    pub(crate) repeats: usize,
    pub(crate) clock: Option<Clock>,
    /// A pool of one thread, so that times compare methods and not their use of cores.
    pub(crate) alone: Option<&'a ThreadPool>,
}

impl Trial<'_> {
    pub(crate) fn run(
        &self,
        method: &dyn Method,
        seed: u64,
        progress: &Progress,
    ) -> Result<(Figures, Vec<Path>), Failure> {
        let timed = || {
            let fits = || self.quickest(method, seed, &progress.part(FITTING_SHARE));
            catch_unwind(AssertUnwindSafe(fits)).unwrap_or_else(|payload| Err(panicked(&*payload)))
        };
        let (fits, seconds) = match self.alone {
            Some(pool) => pool.install(timed),
            None => timed(),
        }?;
        let measure = |(index, fit): (usize, &Fit)| {
            let figures = self.references[index].measure(fit);
            figures.map_err(|error| self.failure(index, &error))
        };
        // Collected in order, so that the same failure is reported on any number of threads.
        let parts: Vec<_> = fits.par_iter().enumerate().map(measure).collect();
        let parts = parts.into_iter().collect::<Result<Vec<_>, _>>()?;
        let figures = Figures {
            seconds,
            ..Figures::total(&parts)
        };
        Ok((figures, fits.into_iter().map(|fit| fit.path).collect()))
    }

    /// The fits, and the least time of several runs. Others only add the machine's interruptions.
    fn quickest(
        &self,
        method: &dyn Method,
        seed: u64,
        progress: &Progress,
    ) -> Result<(Vec<Fit>, Option<f64>), Failure> {
        let Some(clock) = self.clock else {
            return Ok((self.fits(method, seed, progress)?, None));
        };
        let began = clock();
        let fits = self.fits(method, seed, progress)?;
        let mut least = clock() - began;
        for _ in (1..self.repeats).take_while(|_| clock() - began < PATIENCE) {
            let start = clock();
            let again = self.fits(method, seed, &Progress::default())?;
            least = least.min(clock() - start);
            drop(again);
        }
        Ok((fits, Some(least)))
    }

    fn fits(
        &self,
        method: &dyn Method,
        seed: u64,
        progress: &Progress,
    ) -> Result<Vec<Fit>, Failure> {
        let size = self.subject.size() as f64;
        let mut fits = Vec::new();
        for (index, series) in self.subject.series.iter().enumerate() {
            let task = Task {
                series,
                is_image: self.subject.is_image,
                tolerance: self.tolerance,
                seed,
                progress: progress.part(series.points.nrows() as f64 / size),
            };
            let dot = self.references[index].dot();
            let fit = dot.map_or_else(|| method.fit(&task), Ok);
            fits.push(fit.map_err(|error| self.failure(index, &error))?);
            let finished = task.progress.finish();
            finished.map_err(|cancelled| self.failure(index, &cancelled))?;
        }
        Ok(fits)
    }

    fn failure(&self, series: usize, cause: &dyn std::fmt::Display) -> Failure {
        Failure::Failed(match self.subject.series.len() {
            1 => cause.to_string(),
            _ => format!("series {}: {cause}", series + 1),
        })
    }
}

fn panicked(payload: &(dyn Any + Send)) -> Failure {
    let owned = payload.downcast_ref::<String>().map(String::as_str);
    let message = owned.or_else(|| payload.downcast_ref::<&str>().copied());
    Failure::Failed(format!("it panicked: {}", message.unwrap_or("no message")))
}
