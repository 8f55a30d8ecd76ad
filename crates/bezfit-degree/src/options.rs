use std::fmt;

use crate::Error;

/// How a degree is chosen from a sweep.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Rule {
    /// The last sharp fall in the largest residual that a plateau follows, or without one the
    /// lowest AIC; then the lowest degree on the same plateau.
    #[default]
    Elbow,
    /// As published: like [`Elbow`](Self::Elbow), but the first sharp fall, whatever follows.
    FirstElbow,
    /// The lowest value of Akaike's information criterion.
    Aic,
    /// The lowest AIC after its correction for few points.
    Aicc,
    /// The lowest value of the Bayesian information criterion.
    Bic,
}

impl fmt::Display for Rule {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(match self {
            Self::Elbow => "elbow",
            Self::FirstElbow => "first elbow",
            Self::Aic => "AIC",
            Self::Aicc => "AICc",
            Self::Bic => "BIC",
        })
    }
}

/// Which degrees to try, and how to choose among them.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Options {
    /// The lowest degree, raised to what tangents or a closed loop need. Default: 1.
    pub min_degree: usize,
    /// The highest degree, up to 24. The sweep ends sooner if the points are few. Default: 12.
    pub max_degree: usize,
    /// The rule. Default: [`Rule::Elbow`].
    pub rule: Rule,
    /// The factor by which the largest residual must fall in one degree to make an elbow.
    /// Default: 10.
    pub elbow_ratio: f64,
    /// Largest residuals within this factor of each other are on one plateau. Default: 2.
    pub plateau_ratio: f64,
    /// The ends, tangents, weights and effort of each fit. Its degree is ignored, and its progress
    /// is that of the whole sweep.
    pub regression: bezfit_odr::Options,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            min_degree: 1,
            max_degree: 12,
            rule: Rule::Elbow,
            elbow_ratio: 10.0,
            plateau_ratio: 2.0,
            regression: bezfit_odr::Options::default(),
        }
    }
}

impl Options {
    /// Sets the lowest degree.
    #[must_use]
    pub fn with_min_degree(self, min_degree: usize) -> Self {
        Self { min_degree, ..self }
    }

    /// Sets the highest degree.
    #[must_use]
    pub fn with_max_degree(self, max_degree: usize) -> Self {
        Self { max_degree, ..self }
    }

    /// Sets the rule.
    #[must_use]
    pub fn with_rule(self, rule: Rule) -> Self {
        Self { rule, ..self }
    }

    /// Sets the fall that makes an elbow.
    #[must_use]
    pub fn with_elbow_ratio(self, elbow_ratio: f64) -> Self {
        Self {
            elbow_ratio,
            ..self
        }
    }

    /// Sets the spread of a plateau.
    #[must_use]
    pub fn with_plateau_ratio(self, plateau_ratio: f64) -> Self {
        Self {
            plateau_ratio,
            ..self
        }
    }

    /// Sets the options of each fit.
    #[must_use]
    pub fn with_regression(self, regression: bezfit_odr::Options) -> Self {
        Self { regression, ..self }
    }

    pub(crate) fn check_ratios(&self) -> Result<(), Error> {
        let ratios = [("elbow", self.elbow_ratio), ("plateau", self.plateau_ratio)];
        let bad = ratios
            .iter()
            .find(|(_, ratio)| !(1.0..f64::INFINITY).contains(ratio));
        bad.map_or(Ok(()), |(name, _)| Err(Error::InvalidRatio(name)))
    }
}
