/// Why a search could not run.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The start or the bounds are empty.
    #[error("there are no variables to search over")]
    NoVariables,
    /// The bounds of the variable with this index are reversed or not finite.
    #[error("the bounds of variable {0} must be finite, with the lower one first")]
    InvalidBounds(usize),
    /// The start does not suit the problem, for the reason given.
    #[error("the start {0}")]
    InvalidStart(&'static str),
    /// An option is outside its range.
    #[error("{name} must be {requirement}")]
    InvalidOption {
        /// The option's name.
        name: &'static str,
        /// The values that it may take.
        requirement: &'static str,
    },
    /// Every point tried had a cost that was NaN or infinite.
    #[error("the objective was not finite at any point tried")]
    NoFiniteCost,
    /// An [`Optimizer`](crate::Optimizer) from another crate failed, for the reason given.
    #[error("{0}")]
    Other(String),
}

pub(crate) fn require(
    holds: bool,
    name: &'static str,
    requirement: &'static str,
) -> Result<(), Error> {
    holds
        .then_some(())
        .ok_or(Error::InvalidOption { name, requirement })
}
