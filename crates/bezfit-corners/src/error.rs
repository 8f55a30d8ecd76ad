use bezfit_curve::Contour;

/// Why corners could not be found.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A coordinate of the point with this index is NaN or infinite.
    #[error("point {0} is not finite")]
    NotFinite(usize),
    /// An option is outside its range.
    #[error("{name} must be {requirement}")]
    InvalidOption {
        /// The option's name.
        name: &'static str,
        /// The values that it may take.
        requirement: &'static str,
    },
    /// A [`Detector`](crate::Detector) from another crate failed, for the reason given.
    #[error("{0}")]
    Other(String),
}

/// Checks a contour, and options given as whether each is valid, its name and its requirement.
pub(crate) fn check(
    contour: &Contour,
    options: &[(bool, &'static str, &'static str)],
) -> Result<(), Error> {
    if let Some(&(_, name, requirement)) = options.iter().find(|(valid, ..)| !valid) {
        return Err(Error::InvalidOption { name, requirement });
    }
    let bad_point = contour.points.iter().position(|point| !point.is_finite());
    bad_point.map_or(Ok(()), |index| Err(Error::NotFinite(index)))
}
