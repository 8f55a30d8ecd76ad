//! The regression from end to end.

use bezfit_curve::Progress;
use ndarray::ArrayView2;

use crate::data::{Input, check_dimension, curve};
use crate::layout::Layout;
use crate::objective::Objective;
use crate::project::PowerCurve;
use crate::search::{search, settle};
use crate::solver::{Limits, Solution, solve};
use crate::starts::start_at;
use crate::vector::{distance_squared, magnitude};
use crate::{Bezier, Ends, Error, Fit, Options};

/// The relative fall in cost at which the fit has converged. Control points are then settled to
/// about its square root, times the size of the residuals.
const FINAL_GAIN: f64 = 1e-11;
/// A root mean squared distance within this many radii of the data is the solver's own rounding.
const EXACT: f64 = 1e-13;
/// The share of the progress that finding a start counts for. The rest is converging on all points.
const START_SHARE: f64 = 0.3;

/// Fits one curve to ordered `points`, one to a row.
///
/// The result is the best local minimum found from several starts, among curves that follow the
/// points in order and do not stray between them.
///
/// ```
/// use bezfit_odr::{Options, fit, ndarray::Array2};
///
/// // Points of the parabola y = x².
/// let points = Array2::from_shape_fn((21, 2), |(row, axis)| {
///     let x = row as f64 / 10.0 - 1.0;
///     [x, x * x][axis]
/// });
/// let error = |degree| fit(points.view(), &Options::default().with_degree(degree)).map(|it| it.max_error);
/// assert!(error(1)? > 0.9 && error(2)? < 1e-9);
/// # Ok::<(), bezfit_odr::Error>(())
/// ```
///
/// # Errors
/// Fails on too few distinct points for the degree, on NaN or infinity, on invalid options, and
/// when cancelled.
pub fn fit(points: ArrayView2<'_, f64>, options: &Options) -> Result<Fit, Error> {
    let task = Task::new(points, options)?;
    let rough = search(
        &task.input.data,
        &task.layout,
        options.starts,
        task.limits(&task.starting),
    );
    task.finish(rough.ok_or(Error::InvalidCount("starts"))?)
}

/// As [`fit`], but starts only from an `earlier` fit to the same points.
///
/// A curve of lower degree is elevated. From one of higher degree, the parameters are kept.
///
/// # Errors
/// As [`fit`], and if `earlier` has another dimension or number of points.
pub fn refit(points: ArrayView2<'_, f64>, earlier: &Fit, options: &Options) -> Result<Fit, Error> {
    let task = Task::new(points, options)?;
    let Input {
        data, frame, slots, ..
    } = &task.input;
    check_dimension(data.dimension, earlier.curve.dimension())?;
    let (expected, found) = (slots.len(), earlier.parameters.len());
    if expected != found {
        return Err(Error::LengthMismatch { expected, found });
    }
    let mut parameters = vec![1.0; data.len()];
    for (row, &t) in earlier.parameters.iter().enumerate() {
        if task.input.all.weights[row] > 0.0 {
            parameters[slots[row]] = if t > 0.0 { t.min(1.0) } else { 0.0 };
        }
    }
    let control = if earlier.curve.degree() <= options.degree {
        let raise = earlier.curve.degree()..options.degree;
        frame.inward(
            raise
                .fold(earlier.curve.clone(), |curve, _| curve.elevated())
                .control_points(),
        )
    } else {
        start_at(data, &parameters, options.degree)
    };
    let objective = Objective::new(data, options.degree, true);
    task.finish(settle(
        &objective,
        &task.layout,
        task.layout.unknowns(&control),
        parameters,
        task.limits(&task.starting),
    ))
}

struct Task<'a> {
    points: ArrayView2<'a, f64>,
    options: &'a Options,
    input: Input,
    layout: Layout,
    /// The root mean squared distance that is only rounding error.
    exact: f64,
    starting: Progress,
}

impl<'a> Task<'a> {
    fn new<'p: 'a>(points: ArrayView2<'p, f64>, options: &'a Options) -> Result<Self, Error> {
        options.check()?;
        let input = Input::new(
            points,
            options.weights.as_deref(),
            options.closed,
            options.degree,
        )?;
        let layout = Layout::new(&input.data, options)?;
        let exact = EXACT.max(input.frame.rounding());
        Ok(Self {
            points: points.reborrow(),
            options,
            input,
            layout,
            exact,
            starting: options.progress.part(START_SHARE),
        })
    }

    fn limits<'p>(&self, progress: &'p Progress) -> Limits<'p> {
        Limits {
            gain: FINAL_GAIN,
            exact: self.exact,
            evaluations: self.options.max_evaluations,
            progress,
        }
    }

    /// Converges on all points, with each free to find its nearest place.
    fn finish(&self, rough: Solution) -> Result<Fit, Error> {
        let Input {
            all, data, frame, ..
        } = &self.input;
        self.starting.finish()?;
        let objective = Objective::new(data, self.layout.degree, false);
        let best = solve(
            &objective,
            &self.layout,
            rough.unknowns,
            rough.parameters,
            self.limits(&self.options.progress.part(1.0 - START_SHARE)),
        );
        self.options.progress.finish()?;
        let (parameters, residuals) = self.measure(&best);
        let total_weight: f64 = all.weights.iter().sum();
        let weighted = || {
            residuals
                .iter()
                .zip(&all.weights)
                .filter(|(_, w)| **w > 0.0)
        };
        let sse: f64 = weighted().map(|(r, w)| w * r * r).sum();
        Ok(Fit {
            curve: self.curve(&best)?,
            closed: self.options.closed,
            parameters,
            sse: (frame.length(sse.sqrt()) * self.input.heaviest.sqrt())
                .powi(2)
                .min(f64::MAX),
            rms_error: frame.length((sse / total_weight).sqrt()),
            max_error: frame.length(magnitude(weighted().map(|(r, _)| r))),
            r_squared: 1.0 - sse / self.total_squares(total_weight),
            resolution: frame.length(self.exact * (all.len() as f64).sqrt().max(10.0)),
            residuals: residuals.iter().map(|&r| frame.length(r)).collect(),
            distinct_points: data.len() - usize::from(self.options.closed),
            unknowns: self.layout.freedom(),
            evaluations: rough.evaluations + best.evaluations,
            stop_reason: best.stop_reason,
        })
    }

    /// The curve in the caller's units, with ends that are exact despite the change of frame.
    fn curve(&self, solution: &Solution) -> Result<Bezier, Error> {
        let mut control = self.input.frame.outward(&solution.control);
        if self.options.ends != Ends::Free {
            for (end, row) in [0, self.layout.degree].into_iter().zip(self.input.end_rows) {
                control.row_mut(end).assign(&self.points.row(row));
            }
        }
        curve(control)
    }

    /// The parameter and residual of each of the caller's points.
    fn measure(&self, solution: &Solution) -> (Vec<f64>, Vec<f64>) {
        let Input { all, slots, .. } = &self.input;
        let curve = PowerCurve::new(&solution.control, all.dimension);
        let measure = |(row, &slot): (usize, &usize)| {
            let mut t = solution.parameters[slot];
            if all.weights[row] == 0.0 {
                t = curve.descend(all.point(row), t).0;
            }
            let offsets = curve
                .eval(t)
                .zip(all.point(row))
                .map(|(c, p)| (c - p) * (c - p));
            (t, offsets.sum::<f64>().sqrt())
        };
        slots.iter().enumerate().map(measure).unzip()
    }

    /// The weighted sum of squared distances from the points' mean.
    fn total_squares(&self, total_weight: f64) -> f64 {
        let data = &self.input.data;
        let weighted = || {
            data.coordinates
                .chunks_exact(data.dimension)
                .zip(&data.weights)
        };
        let mean = |axis: usize| weighted().map(|(p, w)| w * p[axis]).sum::<f64>() / total_weight;
        let mean: Vec<f64> = (0..data.dimension).map(mean).collect();
        weighted()
            .map(|(p, w)| w * distance_squared(p, &mean))
            .sum()
    }
}
