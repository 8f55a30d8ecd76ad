use bezfit_basis::Ends;
use bezfit_curve::Progress;

use crate::Error;

/// Above this, the normal equations of the Bernstein basis are singular to working precision.
pub(crate) const MAX_DEGREE: usize = 24;

/// What to fit, and how hard to try.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Options {
    /// The curve's degree, from [`min_degree`](Self::min_degree) to 24. Default: 3.
    pub degree: usize,
    /// Whether the curve must meet the first and last points. Default: it must.
    pub ends: Ends,
    /// Whether the curve returns to its start, with one tangent there. Default: no.
    pub closed: bool,
    /// The direction of travel at the start, of any length. Default: fitted.
    pub start_tangent: Option<Vec<f64>>,
    /// The direction of travel at the end, of any length. Default: fitted.
    pub end_tangent: Option<Vec<f64>>,
    /// A factor on each point's squared distance; zero leaves the point out. Default: all one.
    pub weights: Option<Vec<f64>>,
    /// The most starting curves to try, at least one. The search ends sooner when only noise is
    /// left. Default: 12.
    pub starts: usize,
    /// The most evaluations in one run of the solver, at least one. Default: 300.
    pub max_evaluations: usize,
    /// Hears of each evaluation, and can cancel the fit. Default: nobody watches.
    pub progress: Progress,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            degree: 3,
            ends: Ends::Fixed,
            closed: false,
            start_tangent: None,
            end_tangent: None,
            weights: None,
            starts: 12,
            max_evaluations: 300,
            progress: Progress::default(),
        }
    }
}

impl Options {
    /// Sets the degree.
    #[must_use]
    pub fn with_degree(self, degree: usize) -> Self {
        Self { degree, ..self }
    }

    /// Fixes or frees the ends.
    #[must_use]
    pub fn with_ends(self, ends: Ends) -> Self {
        Self { ends, ..self }
    }

    /// Asks for a closed loop. The last point may repeat the first, but need not.
    #[must_use]
    pub fn with_closed(self, closed: bool) -> Self {
        Self { closed, ..self }
    }

    /// Sets the direction of travel at the start.
    #[must_use]
    pub fn with_start_tangent(mut self, direction: impl Into<Vec<f64>>) -> Self {
        self.start_tangent = Some(direction.into());
        self
    }

    /// Sets the direction of travel at the end.
    #[must_use]
    pub fn with_end_tangent(mut self, direction: impl Into<Vec<f64>>) -> Self {
        self.end_tangent = Some(direction.into());
        self
    }

    /// Sets one weight for each point.
    #[must_use]
    pub fn with_weights(mut self, weights: impl Into<Vec<f64>>) -> Self {
        self.weights = Some(weights.into());
        self
    }

    /// Sets the most starting curves to try.
    #[must_use]
    pub fn with_starts(self, starts: usize) -> Self {
        Self { starts, ..self }
    }

    /// Sets the most evaluations in one run of the solver.
    #[must_use]
    pub fn with_max_evaluations(self, max_evaluations: usize) -> Self {
        Self {
            max_evaluations,
            ..self
        }
    }

    /// Sets the progress to report to.
    #[must_use]
    pub fn with_progress(self, progress: Progress) -> Self {
        Self { progress, ..self }
    }

    /// The lowest degree that these options allow: 4 for a closed loop, and otherwise one more
    /// than the number of given tangents.
    pub fn min_degree(&self) -> usize {
        if self.closed {
            return 4;
        }
        1 + usize::from(self.start_tangent.is_some()) + usize::from(self.end_tangent.is_some())
    }

    pub(crate) fn check(&self) -> Result<(), Error> {
        let (degree, min, max) = (self.degree, self.min_degree(), MAX_DEGREE);
        if !(min..=max).contains(&degree) {
            return Err(Error::DegreeOutOfRange { degree, min, max });
        }
        match (self.starts, self.max_evaluations) {
            (0, _) => Err(Error::InvalidCount("starts")),
            (_, 0) => Err(Error::InvalidCount("evaluations")),
            _ => Ok(()),
        }
    }
}
