use std::fmt;

use bezfit_curve::rounded;

use crate::{Bezier, Path, StopReason};

/// A fitted curve, and how well it fits.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Fit {
    /// The curve.
    pub curve: Bezier,
    /// Whether the curve is a closed loop.
    pub closed: bool,
    /// For each point, the parameter of the nearest place on its own branch of the curve. The
    /// first is 0 and the last of an open curve is 1. Noise can swap neighbours;
    /// [`reproject`](crate::reproject) gives parameters that never decrease.
    pub parameters: Vec<f64>,
    /// For each point, its distance from the curve at its parameter.
    pub residuals: Vec<f64>,
    /// The weighted sum of squared residuals.
    pub sse: f64,
    /// The root of the weighted mean squared residual.
    pub rms_error: f64,
    /// The largest residual of a point whose weight is not zero.
    pub max_error: f64,
    /// The share of the points' weighted variance that the curve explains.
    pub r_squared: f64,
    /// The size of residual that rounding alone can cause.
    pub resolution: f64,
    /// The number of points, without repeats and those of weight zero.
    pub distinct_points: usize,
    /// The number of values chosen for the control points: 2 (degree − 1) in the plane with
    /// fixed ends.
    pub unknowns: usize,
    /// The number of curves tried, over all starts.
    pub evaluations: usize,
    /// Why the last run of the solver stopped.
    pub stop_reason: StopReason,
}

impl Fit {
    /// The curve as a path of one segment, with [`max_error`](Self::max_error) recorded.
    pub fn to_path(&self) -> Path {
        let path = |closed| Path::new(vec![self.curve.clone()], closed);
        path(self.closed)
            .or_else(|_| path(false))
            .unwrap_or_default()
            .with_max_error(self.max_error)
    }
}

/// A line of figures, then the curve. The precision applies to every number.
impl fmt::Display for Fit {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [sse, largest, r_squared] = [self.sse, self.max_error, self.r_squared]
            .map(|figure| rounded(figure, formatter.precision()));
        writeln!(
            formatter,
            "SSE {sse}, largest {largest}, R² {r_squared}, {:?}",
            self.stop_reason
        )?;
        self.curve.fmt(formatter)
    }
}
