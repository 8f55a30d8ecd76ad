/// Why points could not be fitted.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// There are too few points. A run of equal points counts once, and a point of weight zero
    /// not at all.
    #[error("degree {degree} needs at least {needed} distinct points, but there are {found}")]
    TooFewPoints {
        /// The degree asked for.
        degree: usize,
        /// The least number that would do.
        needed: usize,
        /// The number given.
        found: usize,
    },
    /// Every point is the same.
    #[error("all points are equal")]
    AllPointsEqual,
    /// A coordinate of the point with this index is NaN or infinite.
    #[error("point {0} is not finite")]
    NotFinite(usize),
    /// Points have fewer than two coordinates, or more than 256.
    #[error("points need 2 to 256 coordinates, but have {0}")]
    DimensionOutOfRange(usize),
    /// A tangent or a curve differs from the points in its number of coordinates.
    #[error("expected {expected} coordinates, but found {found}")]
    DimensionMismatch {
        /// The points' number of coordinates.
        expected: usize,
        /// The number given.
        found: usize,
    },
    /// The degree is too high, or too low for the tangents or the closed loop asked for.
    #[error("the degree must be from {min} to {max} for this kind of curve, but is {degree}")]
    DegreeOutOfRange {
        /// The degree asked for.
        degree: usize,
        /// The lowest degree allowed.
        min: usize,
        /// The highest degree allowed.
        max: usize,
    },
    /// There is not one weight, or one earlier parameter, for each point.
    #[error("expected a value for each of {expected} points, but found {found}")]
    LengthMismatch {
        /// The number of points.
        expected: usize,
        /// The number of values.
        found: usize,
    },
    /// The weight with this index is negative, NaN or infinite.
    #[error("weight {0} must be finite and not negative")]
    InvalidWeight(usize),
    /// A tangent is zero, or holds NaN or infinity.
    #[error("a tangent must be finite and not zero")]
    InvalidTangent,
    /// A closed loop was given two tangents that differ in direction.
    #[error("the start and end tangents of a closed loop must agree")]
    ConflictingTangents,
    /// A count, named here, is outside its documented range.
    #[error("the number of {0} is out of range")]
    InvalidCount(&'static str),
    /// A control point is too large for an `f64`.
    #[error("the curve is too large to represent")]
    Overflow,
    /// The watcher of the progress asked to stop.
    #[error(transparent)]
    Cancelled(#[from] bezfit_curve::Cancelled),
}
