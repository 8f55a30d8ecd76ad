//! `bezfit._native`, the extension module behind the Python package in `python/bezfit`.
//!
//! Options and reports cross as JSON, and arrays as bytes in the machine's order.
#![cfg(feature = "extension")]

mod arrays;
mod background;
mod errors;
mod job;
mod methods;
mod path;

#[pyo3::pymodule(name = "_native")]
mod native {
    use std::ffi::OsString;
    use std::process::ExitCode;

    use bezfit_job::kept;
    use pyo3::prelude::*;

    #[pymodule_export]
    use crate::job::{Job, read_file, write_file};
    #[pymodule_export]
    use crate::methods::Methods;
    #[pymodule_export]
    use crate::path::Path;

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");

    /// The extension of every format that can be written.
    #[pyfunction]
    fn formats() -> Vec<&'static str> {
        kept::formats().map(|format| format.extension()).collect()
    }

    /// Runs the command, and gives its exit status.
    #[pyfunction]
    fn command(py: Python<'_>, arguments: Vec<OsString>) -> u8 {
        let status = py.detach(|| bezfit_cli::main(arguments));
        // An exit code does not tell its number.
        let number = (0..=u8::MAX).find(|&number| ExitCode::from(number) == status);
        number.unwrap_or(1)
    }
}
