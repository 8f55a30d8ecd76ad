/// Why there is no comparison at all. What goes wrong in one row is a [`Failure`].
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A subject has no series, or one without points.
    #[error("there are no points or outlines to fit")]
    NoPoints,
    /// The points have this many coordinates, which is fewer than two.
    #[error("points need at least two coordinates, but have {0}")]
    TooFewCoordinates(usize),
    /// A coordinate is NaN or infinite.
    #[error("a point is not finite")]
    NotFinite,
    /// A setting is outside its range.
    #[error("{name} must be {requirement}")]
    InvalidOption {
        /// The setting's name.
        name: &'static str,
        /// The values that it may take.
        requirement: &'static str,
    },
    /// No row has this name.
    #[error("there is no method {name:?}; there are {known}")]
    UnknownMethod {
        /// The name that was asked for.
        name: String,
        /// The names of the rows.
        known: String,
    },
    /// Two rows have this name.
    #[error("two methods are named {0:?}")]
    RepeatedName(String),
    /// An image's outlines could not be found.
    #[error(transparent)]
    Outlines(#[from] bezfit_methods::Error),
    /// The watcher of the progress asked to stop.
    #[error(transparent)]
    Cancelled(#[from] bezfit_curve::Cancelled),
}

/// Why a row has no figures.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Failure {
    /// The method is not meant for this kind of input, and was not run.
    #[error("does not suit: {0}")]
    Unsuited(String),
    /// The method gave an error or a path that cannot be measured, or it panicked.
    #[error("failed: {0}")]
    Failed(String),
}
