use ndarray::ArrayView2;

/// Why a method could not fit its input.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// There are too few points.
    #[error("too few points: this method needs at least {needed}, but got {found}")]
    TooFewPoints {
        /// The least number that would do.
        needed: usize,
        /// The number given.
        found: usize,
    },
    /// There are more points than the method can take.
    #[error("this method takes at most {limit} points, but there are {found}")]
    TooManyPoints {
        /// The most that it takes.
        limit: usize,
        /// The number given.
        found: usize,
    },
    /// A method for the plane was given points with this many coordinates.
    #[error("this method needs points with two coordinates, but these have {0}")]
    NotPlanar(usize),
    /// A coordinate of the point with this index is NaN or infinite.
    #[error("point {0} is not finite")]
    NotFinite(usize),
    /// A method for functions of x met an x that is no greater than the one before it.
    #[error(
        "x must increase from each point to the next, but goes from {before} to {x} at point {index}"
    )]
    NotIncreasing {
        /// The index of the point.
        index: usize,
        /// Its x.
        x: f64,
        /// The x of the point before it.
        before: f64,
    },
    /// Distances or slopes between the points are too large or too small for an `f64`.
    #[error("the points are too far apart or too close together to compute with")]
    OutOfRange,
    /// An option is outside its range.
    #[error("{name} must be {requirement}")]
    InvalidOption {
        /// The option's name.
        name: &'static str,
        /// The values that it may take.
        requirement: &'static str,
    },
    /// A matrix or a solution could not be computed.
    #[error(transparent)]
    Basis(#[from] bezfit_basis::Error),
    /// Corners could not be found.
    #[error(transparent)]
    Corners(#[from] bezfit_corners::Error),
    /// A curve could not be built.
    #[error(transparent)]
    Curve(#[from] bezfit_curve::Error),
    /// Edges could not be found.
    #[error(transparent)]
    Edges(#[from] bezfit_edges::Error),
    /// A search could not run.
    #[error(transparent)]
    Search(#[from] bezfit_optim::Error),
    /// The watcher of the progress asked to stop.
    #[error(transparent)]
    Cancelled(#[from] bezfit_curve::Cancelled),
    /// A detector, optimiser or piece's fit from another crate failed or broke its contract.
    #[error("{0}")]
    Other(String),
}

/// Fails with [`Error::InvalidOption`] unless the option's requirement `holds`.
pub(crate) fn require(
    holds: bool,
    name: &'static str,
    requirement: &'static str,
) -> Result<(), Error> {
    holds
        .then_some(())
        .ok_or(Error::InvalidOption { name, requirement })
}

/// Fails unless there are `needed` points or more, all finite.
pub(crate) fn check_points(points: ArrayView2<'_, f64>, needed: usize) -> Result<(), Error> {
    let found = points.nrows();
    if found < needed {
        return Err(Error::TooFewPoints { needed, found });
    }
    let bad_value = points.iter().position(|value| !value.is_finite());
    bad_value.map_or(Ok(()), |index| {
        Err(Error::NotFinite(index / points.ncols()))
    })
}
