//! Levenberg-Marquardt on the control points of a window. Each step follows the conditions to
//! first order, and is then projected back on to them.

use super::conditions::WIDEST;
use super::cubic;
use super::route::Joint;
use super::window::Window;
use crate::banded::Banded;
use crate::solve::{DRAG, LONGEST_SLIDE, PRESSABLE, PRESSURE};

/// The least length of a piece, as a share of its neighbour's across a curvature-continuous joint.
const SHORTEST_PIECE: f64 = 0.004;
/// The weight of the conditions in a step, against that of all the window's samples.
const CONDITION_WEIGHT: f64 = 1e4;
/// A step that promises less than this share of the objective is not worth taking.
const SETTLED: f64 = 0.01;
/// The most steps for one change.
const MOST_STEPS: usize = 40;
/// The most Newton steps towards a sample's foot.
const MOST_PROJECTIONS: usize = 5;

/// How well a window fits, in tolerances.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Misfit {
    /// The squared distances and the penalties, with the pressure on the largest.
    pub objective: f64,
    /// The largest squared distance; over 1 if the shape is forbidden.
    pub worst: f64,
}

/// When to stop.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Until {
    /// Every sample is inside its tolerance.
    Inside,
    /// The least squares are reached too, if they are inside.
    Settled,
}

impl Window<'_> {
    /// Moves the pieces to fit their samples. True if the result keeps the contract.
    pub(super) fn relax(&mut self, until: Until, system: &mut Banded) -> bool {
        if !self.conform(system) {
            return false;
        }
        let (mut pressure, mut damping) = (0.0, 1.0);
        let mut misfit = self.project(pressure);
        for _ in 0..MOST_STEPS {
            let is_inside = misfit.worst <= 1.0;
            if is_inside && (until == Until::Inside || pressure > 0.0) && self.is_acceptable() {
                return true;
            }
            self.linearize(system, misfit, pressure, damping);
            let (step, promise) = self.solve(system);
            // A least-squares fit whose mean error is near the tolerance will not come inside.
            let is_hopeless =
                misfit.objective - 3.0 * promise > 0.6 * (self.along.len() + 2) as f64;
            if pressure == 0.0 && is_hopeless && damping <= 1.0 {
                return false;
            }
            if promise <= SETTLED * misfit.objective {
                if is_inside || pressure > 0.0 || misfit.worst > PRESSABLE {
                    break;
                }
                pressure = PRESSURE;
                misfit = self.project(pressure);
                continue;
            }
            let mut trial = self.clone();
            trial.shift(step);
            let reached = trial.conform(system).then(|| trial.project(pressure));
            match reached.filter(|reached| reached.objective < misfit.objective) {
                Some(reached) => (*self, misfit, damping) = (trial, reached, 0.3 * damping),
                None => damping = damping.max(0.1) * 8.0,
            }
        }
        misfit.worst <= 1.0 && self.is_acceptable()
    }

    /// Whether the contract holds, and no piece has shrunk to hide a jump of curvature.
    fn is_acceptable(&mut self) -> bool {
        let length = |piece: usize| cubic::length(self.cubic(piece));
        let is_even = |node: usize| {
            let (before, after) = (length(node - 1), length(node));
            self.nodes[node].0 != Joint::Curvature
                || before.min(after) >= SHORTEST_PIECE * before.max(after)
        };
        (1..self.len()).all(is_even) && self.verify()
    }

    /// Slides each sample to its foot, past nodes if need be, and measures the fit.
    fn project(&mut self, pressure: f64) -> Misfit {
        let mut misfit = Misfit::default();
        for local in 0..self.along.len() {
            let sample = self.sample(local as isize);
            let (place, tolerance) = (
                &self.problem.places[sample],
                self.problem.samples.tolerance[sample],
            );
            let (mut piece, mut t) = self.locate(self.along[local]);
            let start = piece;
            for _ in 0..MOST_PROJECTIONS {
                let (mut pull, mut speed2) = (0.0, 1e-300);
                for ((at, velocity), point) in cubic::motion(self.cubic(piece), t).zip(place) {
                    (pull, speed2) = (pull + (point - at) * velocity, speed2 + velocity * velocity);
                }
                let slide = (pull / speed2).clamp(-LONGEST_SLIDE, LONGEST_SLIDE);
                if t == 1.0 && slide > 0.0 && piece >= start && piece + 1 < self.len() {
                    (piece, t) = (piece + 1, 0.0);
                } else if t == 0.0 && slide < 0.0 && piece <= start && piece > 0 {
                    (piece, t) = (piece - 1, 1.0);
                } else {
                    t = (t + slide).clamp(0.0, 1.0);
                    // A step leaves about its own square to go.
                    if (slide * slide).powi(2) * speed2 < 1e-3 * tolerance * tolerance
                        && t * (1.0 - t) > 0.0
                    {
                        break;
                    }
                }
            }
            self.along[local] = piece as f64 + t;
            let squared = cubic::miss2(self.cubic(piece), t, place) / (tolerance * tolerance);
            misfit.objective += squared + 0.25 * pressure * squared.powi(4);
            misfit.worst = misfit.worst.max(squared);
        }
        if self.penalties(|residual, _, _| misfit.objective += residual * residual) {
            misfit.worst = misfit.worst.max(1.0 + f64::EPSILON);
        }
        misfit
    }

    /// The normal equations of the distances across the curve, the penalties and the conditions.
    fn linearize(&self, system: &mut Banded, misfit: Misfit, pressure: f64, damping: f64) {
        let dimension = self.control.dimension;
        let square = dimension * dimension;
        system.reset(self.control.values.len(), WIDEST * dimension);
        // For each piece and power k: the sum of tᵏ(1 − t)⁶⁻ᵏ times the projection across the curve.
        let mut moments = vec![0.0; self.len() * 7 * square];
        let mut weights = vec![self.problem.tolerance.powi(-2); self.len()];
        let (mut offset, mut tangent) = (vec![0.0; dimension], vec![0.0; dimension]);
        let mut across = vec![0.0; square];
        for (local, &along) in self.along.iter().enumerate() {
            let ((piece, t), sample) = (self.locate(along), self.sample(local as isize));
            let motion = cubic::motion(self.cubic(piece), t).zip(&self.problem.places[sample]);
            let (mut miss2, mut speed2) = (0.0, 1e-300);
            for (axis, ((at, velocity), point)) in motion.enumerate() {
                (offset[axis], tangent[axis]) = (at - point, velocity);
                (miss2, speed2) = (miss2 + (at - point).powi(2), speed2 + velocity * velocity);
            }
            let weight = self.problem.samples.tolerance[sample].powi(-2);
            let pressed = pressure * (miss2 * weight).powi(3);
            // At a node the distance may run to the node, and not across the curve.
            let sliding = if t * (1.0 - t) > 0.0 {
                1.0 / speed2
            } else {
                0.0
            };
            for (row, entries) in across.chunks_exact_mut(dimension).enumerate() {
                for (column, entry) in entries.iter_mut().enumerate() {
                    let plain = f64::from(row == column) - sliding * tangent[row] * tangent[column];
                    let radial = offset[row] * offset[column] / (miss2 + 1e-300);
                    *entry = weight * ((1.0 + pressed) * plain + 6.0 * pressed * radial);
                }
            }
            let s = 1.0 - t;
            let basis = [s * s * s, s * s * t, s * t * t, t * t * t];
            let own = moments[piece * 7 * square..][..7 * square].chunks_exact_mut(square);
            for (k, moment) in own.enumerate() {
                let product = basis[k / 2] * basis[k.div_ceil(2)];
                moment
                    .iter_mut()
                    .zip(&across)
                    .for_each(|(sum, entry)| *sum += product * entry);
            }
            let pulls = system.gradient[Self::row(piece) * dimension..].chunks_exact_mut(dimension);
            for (k, pull) in pulls.take(4).enumerate() {
                let force = weight * (1.0 + pressed) * basis[k] * BINOMIAL[k];
                pull.iter_mut()
                    .zip(&offset)
                    .for_each(|(sum, offset)| *sum += force * offset);
            }
            weights[piece] += weight;
        }
        let total: f64 = weights.iter().sum();
        let error = (misfit.objective / total).sqrt();
        for (piece, moments) in moments.chunks_exact(7 * square).enumerate() {
            let (first, length) = (
                Self::row(piece) * dimension,
                cubic::length(self.cubic(piece)),
            );
            for row in 0..4 * dimension {
                for column in 0..=row {
                    let (i, j) = (row / dimension, column / dimension);
                    let entry = (i + j) * square + row % dimension * dimension + column % dimension;
                    *system.at(first + row, first + column) +=
                        BINOMIAL[i] * BINOMIAL[j] * moments[entry];
                }
                let drag = damping * DRAG * error / length.max(1e-150) + 1e-9;
                *system.at(first + row, first + row) += weights[piece] * drag;
            }
        }
        self.penalties(|residual, row, slope| {
            system.add_residual(row * dimension, slope, residual, 1.0)
        });
        self.add_conditions(system, CONDITION_WEIGHT * total);
    }
}

const BINOMIAL: [f64; 4] = [1.0, 3.0, 3.0, 1.0];
