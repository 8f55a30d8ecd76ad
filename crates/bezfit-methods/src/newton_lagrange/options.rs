use bezfit_curve::Progress;

use crate::Error;
use crate::error::require;
use crate::options::setters;

/// The highest degree that the paper's search tries.
pub(super) const MAX_SEARCH_DEGREE: usize = 20;
/// The highest degree that sampling by a step may reach. Beyond it, rounding the control points
/// alone takes the curve off its samples.
pub(super) const MAX_STEP_DEGREE: usize = 40;

/// The paper's three ways to choose samples and their knots.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Algorithm {
    /// The first: one sample for each [`step`](Options::step), at evenly spaced knots.
    Uniform,
    /// The second: the same samples, at knots spaced by the distances between them.
    ChordLength,
    /// The third: chord-length knots, with the degree from 2 to 20 and the sampling ratio from
    /// 1/20 to 1/2 that give the least error. The ratio is the share of the points in the first
    /// interval and in the last; the samples between are evenly spread.
    #[default]
    Search,
}

/// Settings for [`fit`](super::fit).
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Options {
    /// Default: [`Algorithm::Search`].
    pub algorithm: Algorithm,
    /// The most points from one sample to the next in the first two algorithms. Default 50.
    pub step: usize,
    /// The degree, from 1 to 20, in place of the search's or the step's choice. Pieces of a
    /// subdivided stroke that have too few points get a lower one. By default it is chosen.
    pub degree: Option<usize>,
    /// The largest distance from a point to the path, and from the path to the points' polyline.
    /// By default there is none, and the result is one curve.
    pub tolerance: Option<f64>,
    /// Whether the stroke returns to its first point. Default false.
    pub closed: bool,
    /// Hears how much is done, and can cancel the work. By default nobody watches.
    pub progress: Progress,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            algorithm: Algorithm::Search,
            step: 50,
            degree: None,
            tolerance: None,
            closed: false,
            progress: Progress::default(),
        }
    }
}

impl Options {
    setters! {
        with_algorithm(algorithm: Algorithm);
        with_step(step: usize);
        with_degree(degree: usize);
        with_tolerance(tolerance: f64);
        with_closed(closed: bool);
        with_progress(progress: Progress);
    }

    pub(super) fn check(&self) -> Result<(), Error> {
        require(self.step > 0, "step", "at least 1")?;
        let usable = |degree| (1..=MAX_SEARCH_DEGREE).contains(&degree);
        require(self.degree.is_none_or(usable), "degree", "from 1 to 20")?;
        let positive = |tolerance: f64| tolerance > 0.0 && tolerance.is_finite();
        require(
            self.tolerance.is_none_or(positive),
            "tolerance",
            "finite and greater than zero",
        )
    }

    /// Fails unless one curve can be made from `found` distinct points.
    pub(super) fn check_count(&self, found: usize) -> Result<(), Error> {
        let limit = self.step.saturating_mul(MAX_STEP_DEGREE).saturating_add(1);
        match self.degree {
            Some(degree) if found <= degree => Err(Error::TooFewPoints {
                needed: degree + 1,
                found,
            }),
            None if self.algorithm != Algorithm::Search && found > limit => {
                Err(Error::TooManyPoints { limit, found })
            }
            _ => Ok(()),
        }
    }
}
