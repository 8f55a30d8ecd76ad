//! The least-squares spline on given knots.

use kurbo::Point;

use super::data::{Data, Plot};
use super::knots::Basis;
use crate::Options;
use crate::banded::Banded;

/// The weight of squared second differences, in points: it decides only where the points do not.
const STIFFNESS: f64 = 1e-7;
/// The weight that makes a condition hold, against that of all the points.
const FIRM: f64 = 1e6;
/// The most rounds in which coefficients that step back are tied together.
const MOST_TYINGS: usize = 12;

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) struct Knot {
    pub x: f64,
    /// Whether the slope may jump here, and not only the third derivative.
    pub is_corner: bool,
}

impl Knot {
    pub(super) fn smooth(x: f64) -> Self {
        Self {
            x,
            is_corner: false,
        }
    }
}

/// The data, and what is known of the function.
#[derive(Debug, Clone, Copy)]
pub(super) struct Problem<'a> {
    pub data: &'a Data,
    /// 1 if it only rises, -1 if it only falls, and otherwise 0.
    pub trend: f64,
    /// Its values at the two ends, unless they are free.
    pub ends: Option<[f64; 2]>,
    pub corners: bool,
    pub stiffness: f64,
    /// The variance that is counted on top of any misfit, besides the floor.
    pub spare_variance: f64,
}

#[derive(Debug, Clone)]
pub(super) struct Model {
    pub knots: Vec<Knot>,
    /// The first and the last x.
    pub domain: [f64; 2],
    /// The Bézier ordinates between each knot and the next.
    pub pieces: Vec<[f64; 4]>,
    /// The weighted sum of squared residuals.
    pub misfit: f64,
}

/// The normal equations of one span, in its Bézier ordinates.
#[derive(Debug, Clone, Copy)]
pub(super) struct Span {
    gram: [[f64; 4]; 4],
    moments: [f64; 4],
    squares: f64,
    weight: f64,
}

impl<'a> Problem<'a> {
    pub(super) fn new(plot: &'a Plot<'_>, options: &Options) -> Self {
        Self {
            data: &plot.data,
            trend: if options.shape_preserving {
                plot.trend()
            } else {
                0.0
            },
            ends: None,
            corners: options.corner_detection && !options.g2,
            stiffness: STIFFNESS,
            spare_variance: 0.0,
        }
    }

    pub(super) fn domain(&self) -> [f64; 2] {
        [self.data.x[0], self.data.x[self.data.x.len() - 1]]
    }

    pub(super) fn spans(&self, knots: &[Knot]) -> Vec<Span> {
        const BINOMIAL: [f64; 4] = [1.0, 3.0, 3.0, 1.0];
        let Data { x, y, weights } = self.data;
        let ([mut from, end], mut first) = (self.domain(), 0);
        let span = |to: f64| {
            let next = if to == end {
                x.len()
            } else {
                x.partition_point(|&x| x < to)
            };
            let (mut powers, mut moments, mut squares, mut total) = ([0.0; 7], [0.0; 4], 0.0, 0.0);
            let scale = 1.0 / (to - from);
            for ((x, y), weight) in x[first..next]
                .iter()
                .zip(&y[first..next])
                .zip(&weights[first..next])
            {
                let (t, s) = ((x - from) * scale, (to - x) * scale);
                let basis = [s * s * s, s * s * t, s * t * t, t * t * t];
                let weighted = basis.map(|basis| basis * weight);
                (0..7).for_each(|k| powers[k] += weighted[k / 2] * basis[k.div_ceil(2)]);
                (0..4).for_each(|k| moments[k] += weighted[k] * y);
                (squares, total) = (squares + weight * y * y, total + weight);
            }
            (from, first) = (to, next);
            Span {
                gram: std::array::from_fn(|i| {
                    std::array::from_fn(|j| BINOMIAL[i] * BINOMIAL[j] * powers[i + j])
                }),
                moments: std::array::from_fn(|k| BINOMIAL[k] * moments[k]),
                squares,
                weight: total,
            }
        };
        knots
            .iter()
            .map(|knot| knot.x)
            .chain([end])
            .map(span)
            .collect()
    }

    /// The normal equations in the coefficients of a basis, and the weight of a firm condition.
    pub(super) fn system(&self, spans: &[Span], basis: &Basis, width: usize) -> (Banded, f64) {
        let mut system = Banded::default();
        system.reset(basis.len, width);
        let total: f64 = spans.iter().map(|span| span.weight).sum();
        for (span, (first, ordinates)) in spans.iter().zip(&basis.spans) {
            for (row, own) in ordinates.iter().enumerate() {
                let weighted = span.gram.map(|gram| dot(&gram, own));
                for (column, other) in ordinates[..=row].iter().enumerate() {
                    *system.at(first + row, first + column) += dot(&weighted, other);
                }
                system.gradient[first + row] -= dot(&span.moments, own);
            }
            for at in 0..2 {
                let bend = ordinates.map(|own| own[at] - 2.0 * own[at + 1] + own[at + 2]);
                system.add_residual(
                    *first,
                    &bend,
                    0.0,
                    self.stiffness * total / self.data.x.len() as f64,
                );
            }
        }
        for (coefficient, value) in [0, basis.len - 1]
            .into_iter()
            .zip(self.ends.into_iter().flatten())
        {
            system.add_residual(coefficient, &[1.0], -value, FIRM * total);
        }
        (system, FIRM * total)
    }

    pub(super) fn fit(&self, knots: Vec<Knot>) -> Model {
        let (spans, basis) = (self.spans(&knots), Basis::new(self.domain(), &knots, 0));
        let (mut system, firm) = self.system(&spans, &basis, 4);
        let mut coefficients = Vec::new();
        // A spline is monotone if its coefficients are.
        for _ in 0..MOST_TYINGS {
            coefficients = system.clone().solve().0.to_vec();
            let steps_back =
                |&at: &usize| self.trend * (coefficients[at + 1] - coefficients[at]) < -1e-6;
            let backward = Vec::from_iter((0..basis.len - 1).filter(steps_back));
            if backward.is_empty() {
                break;
            }
            backward
                .into_iter()
                .for_each(|at| system.add_residual(at, &[-1.0, 1.0], 0.0, firm));
        }
        if let Some([start, end]) = self.ends {
            (coefficients[0], coefficients[basis.len - 1]) = (start, end);
        }
        if self.trend != 0.0 {
            let (mut reached, limit) = (
                f64::MIN,
                self.ends.map_or(f64::MAX, |ends| self.trend * ends[1]),
            );
            for coefficient in &mut coefficients {
                reached = reached.max(self.trend * *coefficient).min(limit);
                *coefficient = self.trend * reached;
            }
        }
        let mut pieces = basis.pieces(&coefficients);
        (1..pieces.len()).for_each(|piece| pieces[piece][0] = pieces[piece - 1][3]);
        let misfit = |(span, piece): (&Span, &[f64; 4])| {
            span.squares - 2.0 * dot(&span.moments, piece)
                + dot(&span.gram.map(|row| dot(&row, piece)), piece)
        };
        Model {
            misfit: spans.iter().zip(&pieces).map(misfit).sum::<f64>().max(0.0),
            knots,
            domain: self.domain(),
            pieces,
        }
    }
}

impl Model {
    /// The numbers that were fitted: a knot has a place and one jump, or three at a corner.
    pub(super) fn parameters(&self) -> usize {
        let knots = self
            .knots
            .iter()
            .map(|knot| if knot.is_corner { 4 } else { 2 });
        4 + knots.sum::<usize>()
    }

    pub(super) fn span(&self, piece: usize) -> [f64; 2] {
        let knot = |index: usize| self.knots.get(index).map(|knot| knot.x);
        [
            knot(piece.wrapping_sub(1)).unwrap_or(self.domain[0]),
            knot(piece).unwrap_or(self.domain[1]),
        ]
    }

    pub(super) fn locate(&self, x: f64) -> (usize, f64) {
        let piece = self.knots.partition_point(|knot| knot.x <= x);
        let [from, to] = self.span(piece);
        (piece, ((x - from) / (to - from)).clamp(0.0, 1.0))
    }

    pub(super) fn height(&self, piece: usize, t: f64) -> f64 {
        blossom(self.pieces[piece], [t; 3])
    }

    pub(super) fn residuals(&self, data: &Data) -> Vec<f64> {
        let residual = |(&x, y): (&f64, &f64)| {
            let (piece, t) = self.locate(x);
            y - self.height(piece, t)
        };
        data.x.iter().zip(&data.y).map(residual).collect()
    }

    pub(super) fn is_straight(&self, piece: usize) -> bool {
        let [a, b, c, d] = self.pieces[piece];
        (a - 2.0 * b + c).abs().max((b - 2.0 * c + d).abs()) <= 1e-12
    }

    /// A bound on the vertical distance from a chord, by the control points of the curve over it.
    pub(super) fn furthest_from_chord(&self, [start, end]: [Point; 2]) -> f64 {
        let ((first, from), (last, to)) = (self.locate(start.x), self.locate(end.x));
        let slope = (end.y - start.y) / (end.x - start.x);
        let mut furthest = 0.0_f64;
        for piece in (first..=last).filter(|_| slope.is_finite()) {
            let (a, b) = (
                if piece == first { from } else { 0.0 },
                if piece == last { to } else { 1.0 },
            );
            let [left, right] = self.span(piece);
            for at in [[a, a, a], [a, a, b], [a, b, b], [b, b, b]] {
                let x = left + (right - left) * at.iter().sum::<f64>() / 3.0;
                let chord = start.y + slope * (x.clamp(start.x, end.x) - start.x);
                furthest = furthest.max((blossom(self.pieces[piece], at) - chord).abs());
            }
        }
        furthest
    }
}

/// De Casteljau's scheme with a parameter of its own for each level.
fn blossom(mut ordinates: [f64; 4], parameters: [f64; 3]) -> f64 {
    for (level, t) in parameters.into_iter().enumerate() {
        (0..3 - level).for_each(|at| ordinates[at] += t * (ordinates[at + 1] - ordinates[at]));
    }
    ordinates[0]
}

pub(super) fn dot(a: &[f64; 4], b: &[f64; 4]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}
