//! Reads the many inputs of one result, where one that fails does not stop the others.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use bezfit_job::Warning;

use crate::failure::Failure;
use crate::{report, stream};

pub(crate) fn check_standard_input<'a>(
    inputs: impl IntoIterator<Item = &'a PathBuf>,
) -> Result<(), Failure> {
    let standard = inputs.into_iter().filter(|it| stream::is_standard(it));
    if standard.count() > 1 {
        return Err(Failure::usage("standard input can be read only once"));
    }
    Ok(())
}

/// Passes a file's content to `library`, and shows the warnings and the error under its name.
pub(crate) fn read<T>(
    path: &Path,
    library: impl FnOnce(Vec<u8>) -> Result<(T, Vec<Warning>), bezfit_job::Error>,
) -> Option<T> {
    let name = stream::name(path);
    let warn = |warnings: &[Warning]| stream::tell(&report::warnings(&name, warnings));
    let read = || {
        let (value, warnings) =
            library(stream::read(path)?).inspect_err(|it| warn(&it.warnings))?;
        warn(&warnings);
        Ok(value)
    };
    guarded(read)
        .inspect_err(|failure| stream::tell(&format!("error: {name}: {failure}\n")))
        .ok()
}

/// A decoder that panics on one file must not take the others with it.
pub(crate) fn guarded<T>(work: impl FnOnce() -> Result<T, Failure>) -> Result<T, Failure> {
    catch_unwind(AssertUnwindSafe(work))
        .unwrap_or_else(|_| Err(Failure::input("an internal fault stopped this file")))
}

/// How the command ends, once each failure has been shown.
pub(crate) fn status(failed: usize, total: usize) -> Result<ExitCode, Failure> {
    match failed {
        0 => Ok(ExitCode::SUCCESS),
        _ if total == 1 => Ok(ExitCode::FAILURE),
        _ => Err(Failure::Input(format!("{failed} of {total} files failed"))),
    }
}
