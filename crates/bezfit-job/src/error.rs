use bezfit_curve::Cancelled;

use crate::warning::{Warning, advice};

/// Why a job stopped, with the warnings up to then, which often say what went wrong.
#[derive(Debug, thiserror::Error)]
#[error("{cause}")]
#[non_exhaustive]
pub struct Error {
    /// What stopped it.
    pub cause: Cause,
    /// What had been assumed or left out by then.
    pub warnings: Vec<Warning>,
}

/// What stopped a job.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Cause {
    /// The options are out of range or contradict each other, whatever the input.
    #[error("{0}")]
    Usage(String),
    /// The input is valid, but not for this job or these options.
    #[error("{0}")]
    Unsuitable(String),
    /// The watcher of the job's progress asked to stop.
    #[error(transparent)]
    Cancelled(#[from] Cancelled),
    /// One of several series could not be fitted.
    #[error("{label}: {cause}")]
    #[non_exhaustive]
    Series {
        /// Its number from 1, and its name.
        label: String,
        /// Why not.
        cause: Box<Cause>,
    },
    /// The input could not be read, or the drawing written.
    #[error("{error}{}", settling_advice(error))]
    #[non_exhaustive]
    Format {
        /// The reader's or writer's error.
        error: bezfit_io::Error,
    },
    /// From the tracer.
    #[error(transparent)]
    Trace(bezfit_trace::Error),
    /// From our fitter.
    #[error(transparent)]
    Spline(#[from] bezfit_spline::Error),
    /// From the regression.
    #[error(transparent)]
    Regression(#[from] bezfit_odr::Error),
    /// From the choice of its degree.
    #[error(transparent)]
    Degree(#[from] bezfit_degree::Error),
    /// From another published method.
    #[error(transparent)]
    Method(bezfit_methods::Error),
    /// The result is not a valid curve.
    #[error(transparent)]
    Curve(#[from] bezfit_curve::Error),
    /// From changing its colours, or drawing its cut line.
    #[error(transparent)]
    Finish(#[from] bezfit_finish::Error),
    /// From a comparison of methods.
    #[error(transparent)]
    Bench(bezfit_bench::Error),
}

impl From<bezfit_bench::Error> for Cause {
    fn from(error: bezfit_bench::Error) -> Self {
        use bezfit_bench::Error::{Cancelled, InvalidOption, RepeatedName, UnknownMethod};
        match error {
            Cancelled(cancelled) => cancelled.into(),
            InvalidOption { .. } | RepeatedName(_) | UnknownMethod { .. } => {
                Self::Usage(error.to_string())
            }
            other => Self::Bench(other),
        }
    }
}

impl From<bezfit_io::Error> for Cause {
    fn from(error: bezfit_io::Error) -> Self {
        Self::Format { error }
    }
}

impl From<bezfit_methods::Error> for Cause {
    fn from(error: bezfit_methods::Error) -> Self {
        match error {
            bezfit_methods::Error::Cancelled(cancelled) => cancelled.into(),
            other => Self::Method(other),
        }
    }
}

impl From<bezfit_trace::Error> for Cause {
    fn from(error: bezfit_trace::Error) -> Self {
        match error {
            bezfit_trace::Error::Cancelled(cancelled) => cancelled.into(),
            other => Self::Trace(other),
        }
    }
}

impl From<Cause> for Error {
    fn from(cause: Cause) -> Self {
        Self {
            cause,
            warnings: Vec::new(),
        }
    }
}

fn settling_advice(error: &bezfit_io::Error) -> String {
    match error {
        bezfit_io::Error::Ambiguous { option, .. } => advice(option),
        _ => String::new(),
    }
}
