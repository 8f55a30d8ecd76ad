//! Runs one conversion for each input, in parallel, and reports on each.

use std::mem;

use std::path::PathBuf;
use std::process::ExitCode;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::Instant;

use bezfit_job::{Format, Outcome, Progress, Table, Warning};
use rayon::iter::{ParallelBridge, ParallelIterator};

use crate::args::Output;
use crate::bar::Bar;
use crate::failure::Failure;
use crate::plan::{self, Job};
use crate::{inputs, report, stream};

/// A finished conversion, not yet written.
#[derive(Debug)]
struct Converted {
    bytes: Vec<u8>,
    /// The segments and the error reached.
    summary: String,
    tables: Vec<Table>,
}

/// A job in progress. Its warnings are shown even if it then fails, as they often say why.
#[derive(Debug)]
struct Task<'a> {
    job: &'a Job,
    warnings: Vec<Warning>,
}

pub(crate) fn run(
    paths: &[PathBuf],
    args: &Output,
    library: impl Fn(Vec<u8>, Format, &Progress) -> Result<Outcome, bezfit_job::Error> + Sync,
) -> Result<ExitCode, Failure> {
    let jobs = plan::jobs(paths, args)?;
    let total = jobs.len();
    let failures = AtomicUsize::new(0);
    let work = |job: &Job, bar: &Bar| {
        let started = Instant::now();
        let progress = bar.progress.part(1.0 / total as f64);
        let mut task = Task {
            job,
            warnings: Vec::new(),
        };
        let convert = || {
            task.convert(
                |bytes| library(bytes, job.format, &progress),
                total == 1,
                args.report,
            )
        };
        let result = inputs::guarded(convert);
        // A file that failed is done with too, and the bar never cancels.
        let _ = progress.finish();
        let announced = bar.aside(|| {
            let result =
                result.and_then(|done| stream::write(&job.output, &done.bytes).map(|()| done));
            announce(&task, &result, started, args)
        });
        failures.fetch_add(usize::from(!announced), Ordering::Relaxed);
    };
    Bar::during(!args.quiet, |bar| match jobs.as_slice() {
        [only] => work(only, bar),
        // One job at a time to each thread, as files differ widely in size.
        all => all.iter().par_bridge().for_each(|job| work(job, bar)),
    });
    inputs::status(failures.into_inner(), total)
}

impl Task<'_> {
    fn convert(
        &mut self,
        library: impl FnOnce(Vec<u8>) -> Result<Outcome, bezfit_job::Error>,
        is_only: bool,
        with_report: bool,
    ) -> Result<Converted, Failure> {
        let mut outcome = library(stream::read(&self.job.input)?)
            .inspect_err(|error| self.warnings.clone_from(&error.warnings))?;
        self.warnings.append(&mut outcome.warnings);
        outcome.output.title = Some(self.job.title());
        let written = outcome.write(self.job.format)?;
        self.warnings.extend(written.warnings);
        let mut tables = Vec::new();
        if with_report {
            tables = mem::take(&mut outcome.report.tables);
            tables.extend(outcome.features(self.job.format)?);
        }
        if is_only {
            // The process is about to end, and freeing a page's segments one by one takes a twentieth of it.
            mem::forget(outcome);
        }
        Ok(Converted {
            bytes: written.bytes,
            summary: written.summary,
            tables,
        })
    }
}

/// Reports on a job, and says whether all went well.
fn announce(
    task: &Task<'_>,
    result: &Result<Converted, Failure>,
    started: Instant,
    args: &Output,
) -> bool {
    let name = stream::name(&task.job.input);
    let to_file = !stream::is_standard(&task.job.output);
    let mut text = report::warnings(&name, &task.warnings);
    let mut printed = Ok(());
    if let Ok(done) = result {
        let tables = done.tables.iter();
        let tables: String = tables.map(|table| report::table(&name, table)).collect();
        match to_file {
            true => printed = stream::print(tables.as_bytes()),
            false => text += &tables,
        }
        if !args.quiet {
            let target = to_file.then(|| format!(" -> {}", stream::name(&task.job.output)));
            let time = report::time(started.elapsed());
            text += &format!(
                "{name}{}: {}, {time}\n",
                target.unwrap_or_default(),
                done.summary
            );
        }
    }
    let failure = result.as_ref().err().or(printed.as_ref().err());
    text.extend(failure.map(|failure| format!("error: {name}: {failure}\n")));
    stream::tell(&text);
    failure.is_none()
}
