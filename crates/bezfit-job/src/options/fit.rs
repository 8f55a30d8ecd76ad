use bezfit_degree::Rule;
use bezfit_io::limits::MAX_DEGREE;
use bezfit_methods::nelder_mead::Start;
use bezfit_methods::newton_lagrange::Algorithm;

use super::choice::FitMethod::{
    self, MasoodSarfraz, NelderMead, NewtonLagrange, Odr, Optimal, SarfrazKhan, SarfrazRazzak,
    Shaped, Stoce,
};
use super::choice::{Axes, LogAxes};
use super::declare::options;
use super::output::OutputOptions;
use super::quantity::{Degree, Tolerance};
use super::reading::ReadOptions;
use super::rules::{apart, at_least_one, at_most_one, not_negative, only_for, positive, require};
use crate::{Cause, Error};

options! {
    /// The options of [`fit`](crate::fit). What is not given is decided from the points.
    ///
    /// Points are numbered from 0, after ordering.
    FitOptions {
        /// By default our fitter, or the regression if a degree is given.
        method: Option<FitMethod> = with_method(FitMethod);
        /// The largest distance from a point. By default it comes from the noise.
        tolerance: Option<Tolerance> = with_tolerance(Tolerance);
        /// The number of segments in each path, in place of a tolerance.
        segments: Option<usize> = with_segments(usize);
        /// The degree of one curve for each path, in place of a tolerance.
        degree: Option<Degree> = with_degree(Degree);
        /// Whether the points form a ring.
        closed: bool = with_closed(bool);
        /// Whether each path that ends on its first point is a ring.
        close_rings: bool = with_close_rings(bool);
        /// The distance between two points beyond which a new path starts. In a function it is along x.
        gap: Option<Tolerance> = with_gap(Tolerance);
        /// Whether x and y are measured in one unit, or each against its own range.
        axes: Option<Axes> = with_axes(Axes);
        /// Whether y is fitted as a function of x: errors are vertical, and the ends are free.
        function: bool = with_function(bool);
        /// Whether a function's outliers are left out.
        robust: bool = with_robust(bool);
        /// The confidence level of a band round a function, in percent.
        band: Option<f64> = with_band(f64);
        /// The axes on which the logarithm is fitted.
        log: Option<LogAxes> = with_log(LogAxes);
        /// Whether the curvature is continuous at every smooth join.
        g2: bool = with_g2(bool);
        /// Whether there is a node, with level or upright handles, wherever x or y turns back.
        extrema: bool = with_extrema(bool);
        /// Whether the tolerance holds along the lines between the points too.
        polyline: bool = with_polyline(bool);
        /// The points at which corners are forced.
        corners: Vec<usize> = with_corners(Vec<usize>);
        /// The points at which corners are forbidden.
        smooth: Vec<usize> = with_smooth(Vec<usize>);
        /// Whether only forced corners are sharp.
        no_corners: bool = with_no_corners(bool);
        /// The points that must be nodes.
        pins: Vec<usize> = with_pins(Vec<usize>);
        /// The work spent on saving segments: 1 by default, and 0 is quickest.
        effort: Option<f64> = with_effort(f64);
        /// How the regression chooses its degree.
        rule: Option<Rule> = with_rule(Rule);
        /// The highest degree that it tries.
        max_degree: Option<usize> = with_max_degree(usize);
        /// Whether the regression may miss the first and last points.
        free_ends: bool = with_free_ends(bool);
        /// The direction of travel at the start.
        start_tangent: Option<Vec<f64>> = with_start_tangent(Vec<f64>);
        /// The direction of travel at the end.
        end_tangent: Option<Vec<f64>> = with_end_tangent(Vec<f64>);
        /// The column that holds each point's weight in a regression.
        weights: Option<String> = with_weights(String);
        /// The seed of a published method's random numbers.
        seed: Option<u64> = with_seed(u64);
        /// Nelder-Mead's starting simplex.
        simplex: Option<Start> = with_simplex(Start);
        /// Whether an outline method keeps to one segment from corner to corner.
        no_subdivide: bool = with_no_subdivide(bool);
        /// How Newton-Lagrange interpolation chooses samples and knots.
        algorithm: Option<Algorithm> = with_algorithm(Algorithm);
        /// The points to each sample, in its first two algorithms.
        step: Option<usize> = with_step(usize);
        /// The slope error's share of a shaped curve's cost, from 0 to 1.
        slope_weight: Option<f64> = with_slope_weight(f64);
    }
    groups {
        /// How the points are read.
        reading: ReadOptions = with_reading;
        /// How the drawing is to be written. A physical size says that the points are no plot.
        output: OutputOptions = with_output;
    }
}

/// The options that only some methods obey.
const ONLY_FOR: &[(&[FitMethod], &[&str])] = &[
    (
        &[
            Optimal,
            NewtonLagrange,
            NelderMead,
            Stoce,
            SarfrazKhan,
            SarfrazRazzak,
            MasoodSarfraz,
        ],
        &["tolerance"],
    ),
    (
        &[
            Optimal,
            Odr,
            NewtonLagrange,
            NelderMead,
            Stoce,
            SarfrazKhan,
            SarfrazRazzak,
            MasoodSarfraz,
        ],
        &["closed", "close_rings"],
    ),
    (&[Optimal], &["segments", "polyline", "effort"]),
    (&[Optimal], &["corners", "smooth", "no_corners", "pins"]),
    (&[Odr, NewtonLagrange], &["degree"]),
    (&[Optimal], &["function", "g2", "extrema"]),
    (&[Odr], &["rule", "max_degree", "free_ends"]),
    (&[Optimal, Odr], &["start_tangent", "end_tangent"]),
    (&[NewtonLagrange], &["algorithm"]),
    (&[Shaped], &["slope_weight"]),
    (&[Shaped, NelderMead, Stoce], &["seed"]),
    (
        &[NelderMead, Stoce, SarfrazKhan, SarfrazRazzak, MasoodSarfraz],
        &["no_subdivide"],
    ),
    (&[NelderMead], &["simplex"]),
];

impl FitOptions {
    /// Checks all that can be checked without the points. [`fit`](crate::fit) does so too.
    ///
    /// # Errors
    /// Fails on a value out of range, on options that contradict each other, and on one that the
    /// method would ignore.
    pub fn check(&self) -> Result<(), Error> {
        self.check_ranges()?;
        at_most_one(self, &["tolerance", "segments", "degree"])?;
        require(
            self.step.is_none() || self.algorithm.is_some(),
            "--step needs --algorithm",
        )?;
        only_for(self, self.chosen_method(), ONLY_FOR)?;
        if !self.function {
            only_for(self, self.chosen_method(), &[(&[Odr], &["weights"])])?;
        }
        let of_paths = [
            "closed",
            "close_rings",
            "extrema",
            "polyline",
            "corners",
            "smooth",
            "pins",
            "axes",
            "start_tangent",
            "end_tangent",
        ];
        apart(self, &["function"], &of_paths)?;
        at_most_one(self, &["closed", "close_rings"])?;
        at_most_one(self, &["band", "tolerance"])?;
        require(
            self.function || !(self.robust || self.band.is_some()),
            "--robust and --band are for --function",
        )?;
        let has_unit = |given: Option<Tolerance>| matches!(given, Some(Tolerance::Length(_)));
        let is_plot = self.function || self.log.is_some() || self.axes == Some(Axes::Separate);
        require(
            !(is_plot && (has_unit(self.tolerance) || has_unit(self.gap))),
            "a length with a unit is for shapes and maps, not for --function, --log or --axes separate",
        )?;

        let chooses = self.rule.is_some() || self.max_degree.is_some();
        require(
            !chooses || self.fixed_degree().is_none(),
            "--rule and --max-degree are for --degree auto",
        )?;
        self.reading.check()?;
        Ok(self.output.check()?)
    }

    pub(crate) fn chosen_method(&self) -> FitMethod {
        self.method.or(self.degree.map(|_| Odr)).unwrap_or(Optimal)
    }

    pub(crate) fn fixed_degree(&self) -> Option<usize> {
        self.degree.and_then(Degree::fixed)
    }

    fn check_ranges(&self) -> Result<(), Cause> {
        positive("--tolerance", self.tolerance.map(Tolerance::size))?;
        positive("--gap", self.gap.map(Tolerance::size))?;
        require(
            self.band
                .is_none_or(|percent| (50.0..100.0).contains(&percent)),
            "--band is in percent, from 50 to under 100, such as 95",
        )?;
        not_negative("--effort", self.effort)?;
        at_least_one("--segments", self.segments)?;
        at_least_one("--max-degree", self.max_degree)?;
        at_least_one("--step", self.step)?;
        require(
            self.fixed_degree()
                .is_none_or(|degree| (1..=MAX_DEGREE).contains(&(degree as u64))),
            format_args!("--degree must be auto, or from 1 to {MAX_DEGREE}"),
        )?;
        require(
            self.slope_weight
                .is_none_or(|weight| (0.0..=1.0).contains(&weight)),
            "--slope-weight must be from 0 to 1",
        )?;
        let mut tangents = self.start_tangent.iter().chain(&self.end_tangent).flatten();
        require(
            tangents.all(|value| value.is_finite()),
            "--start-tangent and --end-tangent must be finite numbers",
        )
    }
}
