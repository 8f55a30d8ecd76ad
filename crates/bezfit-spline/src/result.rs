use std::fmt;

use bezfit_curve::{Path, rounded};

use crate::Regression;

/// A fitted path.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Fit {
    /// Lines and cubics, with the error reached as [`Path::max_error`].
    pub path: Path,
    /// The tolerance that the path keeps: the one given, the one estimated from the noise, or the
    /// one found for the number of segments.
    pub tolerance: f64,
    /// Where each point lies along the path: its segment's index plus its parameter there.
    pub parameters: Vec<f64>,
    /// The statistics of a function. Other fits have none.
    pub regression: Option<Regression>,
}

impl Fit {
    pub(crate) fn new(path: Path, tolerance: f64, parameters: Vec<f64>) -> Self {
        Self {
            path,
            tolerance,
            parameters,
            regression: None,
        }
    }
}

/// The tolerance, then the path. The precision applies to every length.
impl fmt::Display for Fit {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let tolerance = rounded(self.tolerance, formatter.precision());
        writeln!(formatter, "tolerance {tolerance}")?;
        self.path.fmt(formatter)
    }
}
