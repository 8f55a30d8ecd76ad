/// Why an image could not be traced.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// An option is outside its range.
    #[error("{name} must be {range}, but is {value}")]
    InvalidOption {
        /// What the option sets.
        name: &'static str,
        /// The values that it takes.
        range: &'static str,
        /// The value given.
        value: f64,
    },
    /// The image has more edges than can be traced, as a large halftone has.
    #[error(
        "ink and paper alternate {changes} times, and the limit is {limit}; blur or shrink the image"
    )]
    TooMuchDetail {
        /// How often ink and paper alternate along the rows.
        changes: usize,
        /// The most that is traced.
        limit: usize,
    },
    /// The system refused the memory that the image would take.
    #[error(
        "tracing needs about {megabytes} MB of memory, which the system refuses; shrink or crop the image"
    )]
    OutOfMemory {
        /// About how much was needed, besides the image itself.
        megabytes: usize,
    },
    /// Centrelines were asked of a halftone or a dither, which has dots and no lines.
    #[error(
        "the image is a halftone or a dither, with about {dots} dots and no lines to follow; trace its outlines, or blur or crop it first"
    )]
    Halftone {
        /// About how many closely packed dots and holes it has.
        dots: usize,
    },
    /// The image could not be divided into regions of one colour.
    #[error(transparent)]
    Regions(bezfit_regions::Error),
    /// The image could not be restored.
    #[error(transparent)]
    Restore(bezfit_restore::Error),
    /// An edge could not be fitted.
    #[error("an edge could not be fitted: {0}")]
    Fit(#[from] bezfit_spline::Error),
    /// The result is not a valid curve.
    #[error("a traced curve is not valid: {0}")]
    Curve(#[from] bezfit_curve::Error),
    /// The watcher of the progress asked to stop.
    #[error(transparent)]
    Cancelled(#[from] bezfit_curve::Cancelled),
}

impl From<bezfit_restore::Error> for Error {
    fn from(error: bezfit_restore::Error) -> Self {
        match error {
            bezfit_restore::Error::Cancelled(cancelled) => cancelled.into(),
            other => Self::Restore(other),
        }
    }
}

impl From<bezfit_regions::Error> for Error {
    fn from(error: bezfit_regions::Error) -> Self {
        match error {
            bezfit_regions::Error::Cancelled(cancelled) => cancelled.into(),
            other => Self::Regions(other),
        }
    }
}
