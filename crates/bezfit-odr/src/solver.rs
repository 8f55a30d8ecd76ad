//! One run of Levenberg-Marquardt from one starting curve.
//!
//! The solver sees the triangular factor of [J r] in place of J and r. Its steps are the same,
//! and its work does not grow with the number of points.

use bezfit_curve::Progress;
use levenberg_marquardt::{LeastSquaresProblem, LevenbergMarquardt, TerminationReason};
use nalgebra::{DMatrix, DVector, Dyn, Owned};

use crate::layout::{Layout, Partial};
use crate::objective::{Model, Objective};
use crate::vector::dot;

/// Added to JᵀJ, relative to its largest entry: just above its rounding error, so that it stays
/// positive definite when the degree is higher than the data need.
const RIDGE: f64 = 1e-15;
/// The first step's bound, relative to the size of the unknowns. A bold first step would throw
/// points onto other branches.
const FIRST_STEP: f64 = 0.1;
/// Relative steps below this change nothing but rounding error.
const SMALLEST_STEP: f64 = 1e-12;

/// Why the solver stopped.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum StopReason {
    /// The curve meets the points to within rounding error.
    Exact,
    /// No step lowers the cost any further.
    Converged,
    /// The limit on evaluations was reached. The result is the best curve seen.
    MaxEvaluations,
    /// A step could not be computed. The result is the best curve seen.
    NumericalFailure,
}

/// When to stop.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Limits<'a> {
    /// The relative fall in cost that is not worth another step.
    pub(crate) gain: f64,
    /// The root mean squared distance that is only rounding error.
    pub(crate) exact: f64,
    pub(crate) evaluations: usize,
    /// Once it is cancelled every run ends at its first step, and the caller must ask it too.
    pub(crate) progress: &'a Progress,
}

/// A curve, and where the points lie on it.
#[derive(Debug, Clone)]
pub(crate) struct Solution {
    pub(crate) unknowns: Vec<f64>,
    pub(crate) control: Vec<f64>,
    pub(crate) parameters: Vec<f64>,
    /// The cost for each unit of weight.
    pub(crate) cost: f64,
    pub(crate) evaluations: usize,
    pub(crate) stop_reason: StopReason,
}

/// Lowers the cost from the given unknowns, with the points near the given parameters.
pub(crate) fn solve(
    objective: &Objective<'_>,
    layout: &Layout,
    unknowns: Vec<f64>,
    parameters: Vec<f64>,
    limits: Limits<'_>,
) -> Solution {
    let start = DVector::from_column_slice(&unknowns);
    let best = Solution {
        control: layout.control(&unknowns).0,
        unknowns,
        parameters,
        cost: f64::INFINITY,
        evaluations: 0,
        stop_reason: StopReason::Converged,
    };
    let mut problem = Problem {
        objective,
        layout,
        limits,
        best,
        current: start.clone(),
        factor: DMatrix::zeros(0, 0),
        cancelled: false,
    };
    problem.set_params(&start);
    let (problem, report) = LevenbergMarquardt::new()
        .with_ftol(limits.gain)
        .with_xtol(SMALLEST_STEP)
        .with_stepbound(FIRST_STEP)
        // Scaling each unknown by itself would make the steps depend on the data's rotation.
        .with_scale_diag(false)
        .with_patience(limits.evaluations.min(usize::MAX / (start.len() + 1)))
        .minimize(problem);
    let stop_reason = problem.interruption().unwrap_or(match report.termination {
        TerminationReason::Numerical(_) => StopReason::NumericalFailure,
        _ => StopReason::Converged,
    });
    Solution {
        stop_reason,
        ..problem.best
    }
}

struct Problem<'a> {
    objective: &'a Objective<'a>,
    layout: &'a Layout,
    limits: Limits<'a>,
    best: Solution,
    current: DVector<f64>,
    factor: DMatrix<f64>,
    cancelled: bool,
}

impl Problem<'_> {
    fn interruption(&self) -> Option<StopReason> {
        if self.best.cost <= self.limits.exact.powi(2) {
            return Some(StopReason::Exact);
        }
        let spent = self.best.evaluations >= self.limits.evaluations;
        (spent || self.cancelled).then_some(StopReason::MaxEvaluations)
    }
}

impl LeastSquaresProblem<f64, Dyn, Dyn> for Problem<'_> {
    type ResidualStorage = Owned<f64, Dyn>;
    type JacobianStorage = Owned<f64, Dyn, Dyn>;
    type ParameterStorage = Owned<f64, Dyn>;

    fn set_params(&mut self, unknowns: &DVector<f64>) {
        let (control, partials) = self.layout.control(unknowns.as_slice());
        // Points slide from the best curve so far, so a rejected step leaves no trace.
        let model = self.objective.model(&control, &self.best.parameters);
        self.factor = factor(&model, &partials, unknowns.len());
        self.current.copy_from(unknowns);
        self.best.evaluations += 1;
        let share = 1.0 / self.limits.evaluations as f64;
        self.cancelled = self.limits.progress.advance(share).is_err();
        let cost = model.cost / self.objective.total_weight;
        if cost < self.best.cost {
            let unknowns = unknowns.as_slice().to_vec();
            self.best = Solution {
                unknowns,
                control,
                parameters: model.parameters,
                cost,
                ..self.best
            };
        }
    }

    fn params(&self) -> DVector<f64> {
        self.current.clone()
    }

    fn residuals(&self) -> Option<DVector<f64>> {
        let residuals = self.factor.column(self.current.len());
        self.interruption()
            .is_none()
            .then(|| residuals.into_owned())
    }

    fn jacobian(&self) -> Option<DMatrix<f64>> {
        Some(self.factor.columns(0, self.current.len()).into_owned())
    }
}

/// The upper Cholesky factor of [J r]ᵀ[J r], with J taken by the `count` unknowns.
fn factor(model: &Model, partials: &[Partial], count: usize) -> DMatrix<f64> {
    let size = count + 1;
    let mut entries = vec![0.0; size * size];
    for a in partials {
        entries[count * size + a.unknown] += a.value * model.gradient[a.coordinate];
        let normal = &model.normal[a.coordinate * model.gradient.len()..];
        for b in partials.iter().filter(|b| b.unknown <= a.unknown) {
            entries[a.unknown * size + b.unknown] += a.value * b.value * normal[b.coordinate];
        }
    }
    let largest = (0..count)
        .map(|j| entries[j * size + j])
        .fold(0.0, f64::max);
    let ridge = RIDGE * largest + f64::MIN_POSITIVE;
    for j in 0..size {
        let (done, column) = entries.split_at_mut(j * size);
        for (i, earlier) in done.chunks_exact(size).enumerate() {
            column[i] = (column[i] - dot(&earlier[..i], &column[..i])) / earlier[i];
        }
        let explained = dot(&column[..j], &column[..j]);
        if j < count {
            column[j] = ((column[j] - explained).max(0.0) + ridge).sqrt();
        } else if explained <= model.cost {
            column[j] = (model.cost - explained).sqrt();
        } else {
            // Rounding must not change the residuals' length, which the solver judges steps by.
            column
                .iter_mut()
                .for_each(|value| *value *= (model.cost / explained).sqrt());
        }
    }
    DMatrix::from_vec(size, size, entries)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::data::Input;
    use crate::{Ends, Options};

    #[test]
    fn the_gradient_matches_central_differences() {
        let points = ndarray::Array2::from_shape_fn((30, 3), |(row, axis)| {
            (0.2 * row as f64 + axis as f64).sin()
        });
        let free = Options::default().with_degree(5).with_ends(Ends::Free);
        let tangents = free
            .clone()
            .with_start_tangent([1., 0.5, -0.4])
            .with_end_tangent([1., 1., 0.]);
        for options in [
            free.clone().with_ends(Ends::Fixed),
            free.with_closed(true),
            tangents,
        ] {
            // Without its middle, the curve strays and the penalty is checked too.
            for rows in [Vec::from_iter(0..30), (0..8).chain(20..30).collect()] {
                let points = points.select(ndarray::Axis(0), &rows);
                let data = Input::new(points.view(), None, options.closed, 5)
                    .unwrap()
                    .data;
                let layout = Layout::new(&data, &options).unwrap();
                let objective = Objective::new(&data, 5, false);
                let (mut control, t) = crate::starts::starts(&data, 5).next().unwrap();
                control[7] += 1.5;
                let unknowns = layout.unknowns(&control);
                let (control, partials) = layout.control(&unknowns);
                let model = objective.model(&control, &t);
                let factor = factor(&model, &partials, unknowns.len());
                for index in 0..unknowns.len() {
                    let cost = |step: f64| {
                        let mut moved = unknowns.clone();
                        moved[index] += step;
                        objective
                            .model(&layout.control(&moved).0, &model.parameters)
                            .cost
                    };
                    let analytic = 2.0 * factor.column(index).dot(&factor.column(unknowns.len()));
                    assert!((analytic - (cost(1e-6) - cost(-1e-6)) / 2e-6).abs() < 1e-6);
                }
            }
        }
    }
}
