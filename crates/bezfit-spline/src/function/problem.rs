//! The least-squares spline on given knots.

use bezfit_curve::Banded;

use super::data::{Datum, Plot, mean, scatter};
use super::knots::Basis;
use super::model::{Knot, Model};
use super::search::FLOOR;
use crate::Options;
use crate::vector::Vector;

/// The distance from the lines through the points, in ranges of y, at which the curve is drawn back
/// to them as it is to a point that it misses by the noise. It decides only where points do not.
const SLACK: f64 = 0.7;
/// The most weight that each such pull has, in points.
const TAUTEST: f64 = 0.02;
/// The weight that makes a condition hold, against that of all the points.
const FIRM: f64 = 1e6;
/// The most rounds in which coefficients that step back are tied together.
const MOST_TYINGS: usize = 12;

/// The data, and what is known of the function.
#[derive(Debug, Clone, Copy)]
pub(super) struct Problem<'a> {
    pub data: &'a [Datum],
    /// 1 if it only rises, -1 if it only falls, and otherwise 0.
    pub trend: f64,
    /// Its values at the two ends, unless they are free.
    pub ends: [Option<f64>; 2],
    /// The least share of the points that lies beyond the outermost knots.
    pub end_share: f64,
    pub corners: bool,
    /// The deviation of the noise, roughly.
    pub noise: f64,
    /// The correlation of each point's noise with the next one's.
    pub correlation: f64,
    /// The number of points that repeat an x, and their sum of squares about its mean.
    pub repeats: (usize, f64),
    /// The variance that is counted on top of any misfit.
    pub floor: f64,
}

/// The normal equations of one span, in its Bézier ordinates.
#[derive(Debug, Clone, Copy)]
pub(super) struct Span {
    gram: [Vector<4>; 4],
    moments: Vector<4>,
    squares: f64,
}

impl<'a> Problem<'a> {
    pub(super) fn new(plot: &'a Plot, options: &Options) -> Self {
        let data = plot.data();
        let is_trend = |sign: &f64| data.windows(2).all(|it| sign * (it[1].y - it[0].y) >= 0.0);
        let trend = [1.0, -1.0].into_iter().find(is_trend);
        let groups = plot.values.chunk_by(|a, b| a.x == b.x).zip(data);
        let spread = groups
            .flat_map(|(group, mean)| group.iter().map(|it| it.weight * (it.y - mean.y).powi(2)));
        Self {
            data,
            trend: trend.filter(|_| !options.free_shape).unwrap_or(0.0),
            ends: [None; 2],
            end_share: 0.0,
            corners: !options.no_corners && !options.g2,
            noise: scatter(data),
            correlation: 0.0,
            repeats: (plot.values.len() - data.len(), spread.sum()),
            floor: FLOOR * FLOOR,
        }
    }

    /// The same problem on other data.
    pub(super) fn on<'b>(&self, data: &'b [Datum]) -> Problem<'b> {
        let mut problem = Problem { data, ..*self };
        if data.len() != self.data.len() {
            problem.repeats = (0, 0.0);
        }
        problem
    }

    pub(super) fn with_free_ends(mut self) -> Self {
        self.ends = [None; 2];
        self.end_share = 0.0;
        self
    }

    pub(super) fn domain(&self) -> [f64; 2] {
        [self.data[0].x, self.data[self.data.len() - 1].x]
    }

    pub(super) fn weight(&self) -> f64 {
        self.data.iter().map(|it| it.weight).sum()
    }

    /// The number of points before an x.
    pub(super) fn rank(&self, x: f64) -> usize {
        self.data.partition_point(|it| it.x < x)
    }

    pub(super) fn spans(&self, knots: &[Knot]) -> Vec<Span> {
        const BINOMIAL: [f64; 4] = [1.0, 3.0, 3.0, 1.0];
        let tension = (self.noise / SLACK).powi(2).clamp(1e-13, TAUTEST);
        let [mut from, end] = self.domain();
        let mut first = 0;
        let span = |to: f64| {
            let next = self.rank(if to == end { f64::MAX } else { to });
            let pull = |share: f64| {
                let x = from + share * (to - from);
                let after = first + self.data[first..next].partition_point(|it| it.x < x);
                let after = after.clamp(1, self.data.len() - 1);
                let [a, b] = [self.data[after - 1], self.data[after]];
                let y = a.y + (b.y - a.y) * (x - a.x) / (b.x - a.x);
                let weight = tension * a.weight.min(b.weight);
                Datum { x, y, weight }
            };
            let pulls = [0.125, 0.375, 0.625, 0.875].map(pull);
            let (mut powers, mut moments, mut squares) = ([0.0; 7], [0.0; 4], 0.0);
            let scale = 1.0 / (to - from);
            for Datum { x, y, weight } in self.data[first..next].iter().chain(&pulls) {
                let [t, s] = [(x - from) * scale, (to - x) * scale];
                let basis = [s * s * s, s * s * t, s * t * t, t * t * t];
                (0..7).for_each(|k| powers[k] += weight * basis[k / 2] * basis[k.div_ceil(2)]);
                (0..4).for_each(|k| moments[k] += weight * basis[k] * y);
                squares += weight * y * y;
            }
            (from, first) = (to, next);
            let row = |i: usize| std::array::from_fn(|j| BINOMIAL[i] * BINOMIAL[j] * powers[i + j]);
            Span {
                gram: std::array::from_fn(|i| Vector(row(i))),
                moments: Vector(moments).zip(Vector(BINOMIAL), |a, b| a * b),
                squares,
            }
        };
        let ends = knots.iter().map(|knot| knot.x).chain([end]);
        ends.map(span).collect()
    }

    /// The normal equations in the coefficients of a basis, and the weight of a firm condition.
    pub(super) fn system(&self, spans: &[Span], basis: &Basis, width: usize) -> (Banded, f64) {
        let mut system = Banded::default();
        system.reset(basis.len, width);
        let mut firm = 0.0;
        for (span, (first, ordinates)) in spans.iter().zip(&basis.spans) {
            for (row, &own) in ordinates.iter().enumerate() {
                let weighted = Vector(span.gram.map(|gram| gram.dot(own)));
                for (column, &other) in ordinates[..=row].iter().enumerate() {
                    *system.at(first + row, first + column) += weighted.dot(other);
                }
                system.gradient[first + row] -= span.moments.dot(own);
                firm += FIRM * weighted.dot(own);
            }
        }
        for (coefficient, value) in [0, basis.len - 1].into_iter().zip(self.ends) {
            value.inspect(|value| system.add_residual(coefficient, &[1.0], -value, firm));
        }
        (system, firm)
    }

    pub(super) fn fit(&self, knots: Vec<Knot>) -> Model {
        let spans = self.spans(&knots);
        let basis = Basis::new(self.domain(), &knots, 0);
        let (mut system, firm) = self.system(&spans, &basis, 4);
        let mut coefficients = Vec::new();
        // A spline is monotone if its coefficients are.
        for _ in 0..MOST_TYINGS {
            coefficients = system.clone().solve().0.to_vec();
            let rise = |at: usize| self.trend * (coefficients[at + 1] - coefficients[at]);
            let backward = Vec::from_iter((0..basis.len - 1).filter(|&at| rise(at) < -1e-6));
            if backward.is_empty() {
                break;
            }
            for at in backward {
                system.add_residual(at, &[-1.0, 1.0], 0.0, firm);
            }
        }
        for (coefficient, value) in [0, basis.len - 1].into_iter().zip(self.ends) {
            coefficients[coefficient] = value.unwrap_or(coefficients[coefficient]);
        }
        let mut reached = f64::MIN;
        let limit = self.ends[1].map_or(f64::MAX, |end| self.trend * end);
        for coefficient in coefficients.iter_mut().filter(|_| self.trend != 0.0) {
            reached = reached.max(self.trend * *coefficient).min(limit);
            *coefficient = self.trend * reached;
        }
        let mut pieces = basis.pieces(&coefficients);
        (1..pieces.len()).for_each(|piece| pieces[piece][0] = pieces[piece - 1][3]);
        let misfits = spans.iter().zip(&pieces).map(|(span, &piece)| {
            let fitted = Vector(span.gram.map(|row| row.dot(Vector(piece))));
            span.squares + (fitted - span.moments * 2.0).dot(Vector(piece))
        });
        Model {
            misfit: misfits.sum::<f64>().max(0.0),
            knots,
            domain: self.domain(),
            pieces,
            has_free_knots: true,
        }
    }

    /// The regression line, or the line between the ends that are held.
    pub(super) fn fit_line(&self) -> Model {
        let center = mean(self.data);
        let moment = |of: fn(&Datum) -> f64| {
            let term = |it: &Datum| it.weight * (it.x - center.x) * (of(it) - of(&center));
            self.data.iter().map(term).sum::<f64>()
        };
        let slope = moment(|it| it.y) / moment(|it| it.x);
        let free_ends = self.domain().map(|x| center.y + slope * (x - center.x));
        let ends = [0, 1].map(|side| self.ends[side].unwrap_or(free_ends[side]));
        let mut line = Model::line(self.domain(), ends);
        line.misfit = line.squares(self.data);
        line
    }
}
