/// Why points could not be fitted.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// There are no points.
    #[error("there are no points to fit")]
    NoPoints,
    /// The points have fewer than two coordinates.
    #[error("points need at least two coordinates, but have {0}")]
    TooFewCoordinates(usize),
    /// A coordinate of the point with this index is NaN or infinite.
    #[error("point {0} is not finite")]
    NotFinite(usize),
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
    /// An option names a point that does not exist.
    #[error("there is no point {index}: the {count} points are numbered from 0")]
    NoSuchPoint {
        /// The index given.
        index: usize,
        /// The number of points.
        count: usize,
    },
    /// The point with this index is both forced to be a corner and forbidden to be one.
    #[error("point {0} cannot be both a corner and smooth")]
    CornerAndSmooth(usize),
    /// The tolerance scales are not one for each point.
    #[error("there are {points} points, but {scales} tolerance scales")]
    ScaleCount {
        /// The number of points.
        points: usize,
        /// The number of scales.
        scales: usize,
    },
    /// The ring, the pins or the forced corners need more segments than were asked for.
    #[error("these points need at least {needed} segments, not {asked}")]
    TooFewSegments {
        /// The number asked for.
        asked: usize,
        /// The fewest that will do.
        needed: usize,
    },
    /// More segments were asked for than there are points.
    #[error("{asked} segments are too many for {points} points")]
    TooManySegments {
        /// The number asked for.
        asked: usize,
        /// The number of points.
        points: usize,
    },
    /// The result is not a valid curve, which takes coordinates near the largest `f64`.
    #[error("the fitted curve is out of range: {0}")]
    Curve(#[from] bezfit_curve::Error),
    /// The watcher of the progress asked to stop.
    #[error(transparent)]
    Cancelled(#[from] bezfit_curve::Cancelled),
    /// An end tangent is no direction in the points' space.
    #[error("a tangent must be {columns} finite numbers, one for each column, and not all zero")]
    InvalidTangent {
        /// The number of columns.
        columns: usize,
    },
    /// Options contradict each other, the points or the kind of fit, as this says.
    #[error("{0}")]
    Conflict(&'static str),
    /// Points with one x lie so far apart that no function is within the tolerance of them all.
    #[error(
        "the points at x = {x} are too far apart for one function: the tolerance must be at least {needed}"
    )]
    NotAFunction {
        /// Their x.
        x: f64,
        /// Half of their spread in y.
        needed: f64,
    },
}

pub(crate) type Result<T, E = Error> = std::result::Result<T, E>;
