use bezfit_basis::{bernstein_derivative_matrix, bernstein_matrix};
use ndarray::{Array1, Array2, ArrayView1, ArrayView2, Axis};

use super::options::Options;
use crate::Error;

/// How closely a curve follows the control polygon, summed over the samples.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Errors {
    /// The sum of squared differences in the ordinates.
    pub position: f64,
    /// The sum of squared differences in slope.
    pub slope: f64,
    /// Their weighted sum: 1 for the plain curve, unless that follows the polygon exactly.
    pub cost: f64,
}

/// A squared error below this, with x and the ordinates scaled to a range of one, is rounding.
const NEGLIGIBLE: f64 = 1e-18;
/// A sample this close to a vertex, as a share of the range of x, is on it. It then takes the
/// slope of the edge ahead, whichever way it was rounded.
const ON_VERTEX: f64 = 1e-12;

/// The cost as a function of the shaping parameters, which are listed ordinate by ordinate.
///
/// Errors are linear in them, so the cost is a quadratic. It is expanded once, which makes an
/// evaluation independent of the number of samples.
pub(super) struct Problem<'a> {
    points: ArrayView2<'a, f64>,
    /// The ranges of x and of the ordinates, by which everything here is divided.
    width: f64,
    height: f64,
    /// For position and for slope: what each control ordinate adds at each sample.
    bases: [Array2<f64>; 2],
    weights: [f64; 2],
    ordinates: Vec<Ordinate>,
    /// The cost's second-order term in the moves of one ordinate's control values.
    gram: Array2<f64>,
    plain_cost: f64,
}

struct Ordinate {
    /// How far each control value moves for a λ of one.
    levers: Array1<f64>,
    /// The plain curve's error at each sample, in position and in slope.
    misses: [Array1<f64>; 2],
    /// The cost's first-order term in the moves.
    gradient: Array1<f64>,
}

impl<'a> Problem<'a> {
    pub(super) fn new(
        points: ArrayView2<'a, f64>,
        samples: usize,
        options: &Options,
    ) -> Result<Self, Error> {
        let (count, columns) = (points.nrows(), points.split_at(Axis(1), 1).1);
        let (left, width) = lowest_and_range(points.column(0));
        let tallest = columns
            .axis_iter(Axis(1))
            .map(|column| lowest_and_range(column).1)
            .fold(0.0, f64::max);
        let height = if tallest > 0.0 { tallest } else { 1.0 };
        let x: Vec<f64> = points
            .column(0)
            .iter()
            .map(|x| (x - left) / width)
            .collect();

        let t: Vec<f64> = (0..samples)
            .map(|index| index as f64 / (samples - 1) as f64)
            .collect();
        let values = bernstein_matrix(&t, count - 1)?;
        let derivatives = bernstein_derivative_matrix(&t, count - 1, 1)?;
        let sample_x = values.dot(&ArrayView1::from(&x));
        let speeds = derivatives.dot(&ArrayView1::from(&x));
        let bases = [values, derivatives / speeds.insert_axis(Axis(1))];
        let edges = sample_x.mapv(|at| {
            x.partition_point(|&x| x <= at + ON_VERTEX)
                .clamp(1, count - 1)
                - 1
        });

        let ordinate = |column: ArrayView1<'_, f64>| {
            let (lowest, range) = lowest_and_range(column);
            let y = column.mapv(|y| (y - lowest) / height);
            let slopes = edges.mapv(|edge| (y[edge + 1] - y[edge]) / (x[edge + 1] - x[edge]));
            let polygon = Array1::from_shape_fn(samples, |at| {
                y[edges[at]] + slopes[at] * (sample_x[at] - x[edges[at]])
            });
            Ordinate {
                misses: [bases[0].dot(&y) - polygon, bases[1].dot(&y) - slopes],
                levers: y + options.baseline.map_or(range, |baseline| lowest - baseline) / height,
                gradient: Array1::zeros(count),
            }
        };
        let mut ordinates: Vec<_> = columns.axis_iter(Axis(1)).map(ordinate).collect();

        let (mut weights, mut plain_cost) =
            ([1.0 - options.slope_weight, options.slope_weight], 0.0);
        let mut gram = Array2::zeros((count, count));
        for (kind, weight) in weights.iter_mut().enumerate() {
            let plain: f64 = ordinates
                .iter()
                .map(|ordinate| squared(&ordinate.misses[kind]))
                .sum();
            *weight /= plain.max(NEGLIGIBLE);
            plain_cost += *weight * plain;
            // Products with vectors round alike on every processor; those of matrices do not.
            let transposed = bases[kind].t().as_standard_layout().into_owned();
            for (mut row, column) in gram.outer_iter_mut().zip(transposed.outer_iter()) {
                row.scaled_add(*weight, &transposed.dot(&column));
            }
            for ordinate in &mut ordinates {
                ordinate
                    .gradient
                    .scaled_add(2.0 * *weight, &transposed.dot(&ordinate.misses[kind]));
            }
        }
        let problem = Self {
            points,
            width,
            height,
            bases,
            weights,
            ordinates,
            gram,
            plain_cost,
        };
        let is_finite = problem.cost(&vec![0.0; columns.len()]).is_finite();
        is_finite.then_some(problem).ok_or(Error::OutOfRange)
    }

    /// Each ordinate with the moves of its control values.
    fn moves(&self, shaping: &[f64]) -> impl Iterator<Item = (&Ordinate, Array1<f64>)> {
        let parameters = shaping.chunks(self.points.nrows()).map(ArrayView1::from);
        self.ordinates
            .iter()
            .zip(parameters)
            .map(|(ordinate, lambda)| (ordinate, &ordinate.levers * &lambda))
    }

    pub(super) fn cost(&self, shaping: &[f64]) -> f64 {
        let change = |(ordinate, moves): (&Ordinate, Array1<f64>)| {
            let rows = self.gram.outer_iter().zip(&ordinate.gradient).zip(&moves);
            rows.map(|((row, gradient), step)| step * (gradient + row.dot(&moves)))
                .sum::<f64>()
        };
        (self.plain_cost + self.moves(shaping).map(change).sum::<f64>()).abs()
    }

    /// The errors in the data's units, summed directly over the samples.
    pub(super) fn errors(&self, shaping: &[f64]) -> Result<Errors, Error> {
        let [position, slope] = [0, 1].map(|kind| {
            let error = |(ordinate, moves): (&Ordinate, Array1<f64>)| {
                squared(&(self.bases[kind].dot(&moves) + &ordinate.misses[kind]))
            };
            self.moves(shaping).map(error).sum::<f64>()
        });
        let steepness = self.height / self.width;
        let errors = Errors {
            position: position * self.height * self.height,
            slope: slope * steepness * steepness,
            cost: self.weights[0] * position + self.weights[1] * slope,
        };
        (errors.position + errors.slope)
            .is_finite()
            .then_some(errors)
            .ok_or(Error::OutOfRange)
    }

    pub(super) fn control_points(&self, shaping: &[f64]) -> Array2<f64> {
        let mut control = self.points.to_owned();
        for (index, (_, moves)) in self.moves(shaping).enumerate() {
            control
                .column_mut(index + 1)
                .scaled_add(self.height, &moves);
        }
        control
    }
}

fn lowest_and_range(values: ArrayView1<'_, f64>) -> (f64, f64) {
    let lowest = values.fold(f64::INFINITY, |a, &b| a.min(b));
    (lowest, values.fold(lowest, |a, &b| a.max(b)) - lowest)
}

fn squared(values: &Array1<f64>) -> f64 {
    values.dot(values)
}
