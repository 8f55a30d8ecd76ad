/// Why a curve or a path could not be built or measured.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A curve was given fewer than two control points.
    #[error("a curve needs at least two control points, but has {0}")]
    TooFewControlPoints(usize),
    /// Points were given fewer than two coordinates.
    #[error("points need at least two coordinates, but have {0}")]
    TooFewCoordinates(usize),
    /// A coordinate of the point with this index is NaN or infinite.
    #[error("point {0} is not finite")]
    NotFinite(usize),
    /// Two things that must have the same number of coordinates do not.
    #[error("expected {expected} coordinates, but found {found}")]
    DimensionMismatch {
        /// The number of coordinates needed.
        expected: usize,
        /// The number of coordinates given.
        found: usize,
    },
    /// The segment with this index does not start where the one before it ends.
    #[error("segment {0} does not start where the one before it ends")]
    Disconnected(usize),
    /// A distance was asked for to a path without segments.
    #[error("the path has no segments")]
    EmptyPath,
    /// A tolerance is zero, negative or NaN.
    #[error("the tolerance must be greater than zero")]
    InvalidTolerance,
    /// A gradient has no extent, or is not finite.
    #[error("a gradient must be finite and have some extent, with its focus inside its circle")]
    InvalidRamp,
    /// A gradient's stops are too few, or out of order.
    #[error("a gradient needs two or more stops, in order, with offsets from 0 to 1")]
    InvalidStops,
    /// Text is not a colour in hexadecimal digits.
    #[error("expected a colour such as ff8800")]
    InvalidColor,
}
