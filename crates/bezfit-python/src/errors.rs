//! Rust's errors as Python's exceptions.

use std::path::Path;

use bezfit_job::{Cause, Warning};
use pyo3::exceptions::PyOSError;
use pyo3::prelude::*;

pyo3::import_exception!(bezfit._errors, InputError);
pyo3::import_exception!(bezfit._errors, OptionError);

pub(crate) fn of_job(error: bezfit_job::Error) -> PyErr {
    let arguments = (error.to_string(), texts(&error.warnings));
    match error.cause {
        Cause::Usage(_) => OptionError::new_err(arguments),
        _ => InputError::new_err(arguments),
    }
}

pub(crate) fn of_input(cause: impl ToString) -> PyErr {
    InputError::new_err(cause.to_string())
}

/// Given the system's code, `OSError` becomes the subclass that Python's own `open` would raise.
pub(crate) fn of_file(error: bezfit_io::Error, path: &Path) -> PyErr {
    let named = format!("{}: {error}", path.display());
    let bezfit_io::Error::Io(error) = error else {
        return of_input(named);
    };
    let Some(code) = error.raw_os_error() else {
        return std::io::Error::new(error.kind(), named).into();
    };
    let cause = error
        .to_string()
        .replace(&format!(" (os error {code})"), "");
    // Windows takes its code from the last place, which other systems ignore.
    PyOSError::new_err((code, cause, path.as_os_str().to_owned(), code))
}

pub(crate) fn texts(warnings: &[Warning]) -> Vec<String> {
    warnings.iter().map(Warning::to_string).collect()
}
