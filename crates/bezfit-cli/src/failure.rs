//! Why the command stopped.

use std::fmt;
use std::process::ExitCode;

use bezfit_job::Cause;

#[derive(Debug)]
pub(crate) enum Failure {
    /// A file cannot be read, fitted or written.
    Input(String),
    /// The arguments contradict each other.
    Usage(String),
}

impl Failure {
    pub(crate) fn input(cause: impl ToString) -> Self {
        Self::Input(cause.to_string())
    }

    pub(crate) fn usage(cause: impl ToString) -> Self {
        Self::Usage(cause.to_string())
    }

    pub(crate) fn status(&self) -> ExitCode {
        match self {
            Self::Input(_) => ExitCode::from(1),
            Self::Usage(_) => ExitCode::from(2),
        }
    }
}

impl fmt::Display for Failure {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (Self::Input(cause) | Self::Usage(cause)) = self;
        formatter.write_str(cause)
    }
}

impl From<bezfit_io::Error> for Failure {
    fn from(error: bezfit_io::Error) -> Self {
        Self::input(error)
    }
}

impl From<bezfit_job::Error> for Failure {
    fn from(error: bezfit_job::Error) -> Self {
        match error.cause {
            Cause::Usage(cause) => Self::Usage(cause),
            cause => Self::input(cause),
        }
    }
}
