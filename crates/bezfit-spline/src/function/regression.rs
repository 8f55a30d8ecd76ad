//! What a regression says of its own certainty.

use bezfit_curve::{blossom, student_quantile};

use super::data::Plot;
use super::knots::Basis;
use super::model::Model;
use super::problem::Problem;
use crate::vector::Vector;

/// The places on each segment at which a band's width is found.
const BAND_STEPS: usize = 12;
/// How much wider a band is for the bias of a spline and the chance in the choice of its knots.
/// It gives 95% bands that coverage on the simulated plots of this crate's tests.
const CHOICE_WIDENING: f64 = 1.2;

/// The statistics of [`fit_function`](crate::fit_function).
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Regression {
    /// The residual standard deviation, in the unit of y, of a point with the least tolerance scale.
    pub deviation: f64,
    /// The numbers that were fitted: the coefficients, and the places of knots that were free.
    pub parameters: usize,
    /// The residual degrees of freedom: the points that count, less the parameters.
    pub degrees_of_freedom: usize,
    /// The correlation of neighbouring residuals, or zero if it may be chance.
    pub correlation: f64,
    /// The rows that stand far off their neighbours, in order. A robust fit has left them out, of
    /// its error too.
    pub outliers: Vec<usize>,
    /// The confidence band, if one was asked for and a degree of freedom is left for it: rising x,
    /// each with the band's half width there. Between them the width is linear.
    pub band: Option<Vec<[f64; 2]>>,
}

impl Problem<'_> {
    pub(super) fn regression(&self, plot: &Plot, model: &Model, level: Option<f64>) -> Regression {
        let squares = model.squares(&plot.values);
        let parameters = model.parameters();
        let freedom = plot.values.len().saturating_sub(parameters);
        let deviation = (squares / freedom.max(1) as f64).sqrt() * plot.y_axis.scale;
        let correlation = self.residuals(model).plain_correlation();
        let band = level.filter(|_| freedom > 0).map(|level| {
            // Correlated points are worth fewer, and the fit has taken up more of their noise.
            let inflation = (1.0 + correlation) / (1.0 - correlation);
            let left = (plot.values.len() as f64 / inflation - parameters as f64).max(1.0);
            let error = deviation * (freedom as f64 / left).sqrt();
            let widening = if parameters > 2 { CHOICE_WIDENING } else { 1.0 };
            let factor = student_quantile(level, left) * error * widening;
            let width = |leverage: f64| (factor * leverage.sqrt()).min(f64::MAX);
            let places = leverages(self, model).into_iter();
            Vec::from_iter(places.map(|[x, leverage]| [plot.x_axis.leave(x), width(leverage)]))
        });
        Regression {
            deviation: deviation.min(f64::MAX),
            parameters,
            degrees_of_freedom: freedom,
            correlation,
            outliers: Vec::new(),
            band,
        }
    }
}

/// The variance of the curve at rising x, over that of a point. A knot that may move adds a
/// B-spline, as it does in a step of its fit.
fn leverages(problem: &Problem<'_>, model: &Model) -> Vec<[f64; 2]> {
    let extra = usize::from(model.has_free_knots);
    let mut basis = Basis::new(problem.domain(), &model.knots, extra);
    if model.parameters() == 2 {
        let [falling, rising] = [[3.0, 2.0, 1.0, 0.0], [0.0, 1.0, 2.0, 3.0]].map(Vector);
        basis.spans[0].1 = [falling, rising, Vector::ZERO, Vector::ZERO];
    }
    let (mut system, _) = problem.system(&problem.spans(&model.knots), &basis, 4);
    system.invert();
    let mut leverages = Vec::new();
    for (piece, (first, ordinates)) in basis.spans.iter().enumerate() {
        let [from, to] = model.span(piece);
        for step in usize::from(piece > 0)..=BAND_STEPS {
            let t = step as f64 / BAND_STEPS as f64;
            let values = ordinates.map(|it| blossom(it.0, [t; 3]));
            let mut leverage = 0.0;
            for (i, j) in (0..16).map(|entry| (entry / 4, entry % 4)) {
                leverage += values[i] * values[j] * *system.at(first + i.max(j), first + i.min(j));
            }
            leverages.push([from + t * (to - from), leverage.max(0.0)]);
        }
    }
    leverages
}
