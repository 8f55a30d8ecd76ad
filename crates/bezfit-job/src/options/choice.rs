//! Options that take one of a few named values.

use bezfit_degree::Rule;
use bezfit_io::points::{Decimal, Order};
use bezfit_methods::nelder_mead::Start;
use bezfit_methods::newton_lagrange::Algorithm;
use bezfit_trace::Kind;

use super::value::Value;

/// A type whose values have names in the command, for front ends to offer.
pub trait Choice: Copy + PartialEq + 'static {
    /// Each name, with its value.
    const NAMES: &'static [(&'static str, Self)];

    /// The value of this name, in either case.
    fn from_name(name: &str) -> Option<Self> {
        let mut names = Self::NAMES.iter();
        names.find_map(|(own, value)| own.eq_ignore_ascii_case(name).then_some(*value))
    }

    /// The name of this value, if an option can ask for it.
    fn name(self) -> Option<&'static str> {
        let mut names = Self::NAMES.iter();
        names.find_map(|(name, value)| (*value == self).then_some(*name))
    }
}

/// How to trace.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum TraceMethod {
    /// Our tracer.
    #[default]
    Optimal,
    /// Cubics between corners, found by simplex search.
    NelderMead,
    /// Hermite cubics with shape parameters, found by stochastic evolution.
    Stoce,
    /// Least-squares cubics with reparameterisation: a reconstructed rival of Nelder-Mead.
    SarfrazKhan,
    /// Hermite cubics with least-squares tangents: a reconstructed rival of Nelder-Mead.
    SarfrazRazzak,
    /// Cubics from the spread of their control points: a reconstructed rival of Nelder-Mead.
    MasoodSarfraz,
}

/// How to fit.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum FitMethod {
    /// The fewest lines and cubics within a tolerance.
    Optimal,
    /// One curve, by orthogonal distance regression.
    Odr,
    /// Curves through chosen points of a stroke.
    NewtonLagrange,
    /// One curve for y over x, with shaping parameters.
    Shaped,
    /// Cubics between corners, found by simplex search.
    NelderMead,
    /// Hermite cubics with shape parameters, found by stochastic evolution.
    Stoce,
    /// Least-squares cubics with reparameterisation: a reconstructed rival of Nelder-Mead.
    SarfrazKhan,
    /// Hermite cubics with least-squares tangents: a reconstructed rival of Nelder-Mead.
    SarfrazRazzak,
    /// Cubics from the spread of their control points: a reconstructed rival of Nelder-Mead.
    MasoodSarfraz,
}

/// How distances along x and y compare.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Axes {
    /// They are in one unit, as in a shape.
    Equal,
    /// Each is a share of its own axis's range, as in a plot.
    Separate,
}

/// Which axes are logarithmic.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum LogAxes {
    /// Only x.
    X,
    /// Only y.
    Y,
    /// Both.
    Both,
}

impl LogAxes {
    pub(crate) fn flags(self) -> [bool; 2] {
        [self != Self::Y, self != Self::X]
    }
}

macro_rules! choices {
    ($($type:ident {$($name:literal: $variant:ident),*})*) => {$(
        impl Choice for $type {
            const NAMES: &'static [(&'static str, Self)] = &[$(($name, Self::$variant)),*];
        }

        impl Value for $type {
            fn parse(text: &str) -> Result<Self, String> {
                Self::from_name(text).ok_or_else(|| format!("expected one of {}", [$($name),*].join(", ")))
            }
        }
    )*};
}

choices! {
    TraceMethod {
        "optimal": Optimal, "nelder-mead": NelderMead, "stoce": Stoce, "sarfraz-khan": SarfrazKhan,
        "sarfraz-razzak": SarfrazRazzak, "masood-sarfraz": MasoodSarfraz
    }
    FitMethod {
        "optimal": Optimal, "odr": Odr, "newton-lagrange": NewtonLagrange, "shaped": Shaped,
        "nelder-mead": NelderMead, "stoce": Stoce, "sarfraz-khan": SarfrazKhan,
        "sarfraz-razzak": SarfrazRazzak, "masood-sarfraz": MasoodSarfraz
    }
    Axes { "equal": Equal, "separate": Separate }
    LogAxes { "x": X, "y": Y, "xy": Both }
    Kind { "anti-aliased": AntiAliased, "bilevel": Bilevel, "scan": Scan }
    Rule { "elbow": Elbow, "first-elbow": FirstElbow, "aic": Aic, "aicc": Aicc, "bic": Bic }
    Start { "published": Published, "full-rank": FullRank, "random": Random }
    Algorithm { "uniform": Uniform, "chord-length": ChordLength, "search": Search }
    Order { "file": File, "x": X, "nearest": Nearest }
    Decimal { "point": Point, "comma": Comma }
}
