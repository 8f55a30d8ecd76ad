//! Levenberg-Marquardt on the nodes and turns of a window.

use kurbo::Vec2;

use super::foot;
use super::piece::Piece;
use super::window::Window;
use crate::banded::Banded;
use crate::segment::{Hold, Segment, unit};
use crate::solve::{DRAG, PRESSABLE, PRESSURE};

/// The weight of the equalities in a step, against that of all the window's samples.
const TIE_WEIGHT: f64 = 1e4;
/// A step that promises less than this share of the objective is not worth taking.
const SETTLED: f64 = 0.004;
const MOST_STEPS: usize = 24;

/// How well a window fits, in tolerances, and the normal equations of each piece.
#[derive(Debug, Clone, Default)]
pub(super) struct Misfit {
    /// The sum of squared distances.
    pub loss: f64,
    /// The same with the pressure on the largest.
    objective: f64,
    worst: f64,
    sums: Vec<Sums>,
}

#[derive(Debug, Clone, Copy, Default)]
struct Sums {
    matrix: [[f64; 6]; 6],
    gradient: [f64; 6],
    weight: f64,
}

impl Window<'_> {
    /// Moves the pieces to their least squares, or on to a smaller largest error if that is
    /// outside. Returns the loss, unless it stays over `limit` or a sample stays outside.
    pub(super) fn relax(&mut self, limit: f64, system: &mut Banded) -> Option<f64> {
        self.conform(system).then_some(())?;
        let (mut pressure, mut damping) = (0.0, 1.0);
        let mut misfit = self.measure(pressure);
        for _ in 0..MOST_STEPS {
            if pressure > 0.0 && misfit.worst <= 0.95 {
                break;
            }
            self.linearize(system, &misfit, damping);
            let (step, promise) = self.solve(system);
            if pressure == 0.0 && damping <= 1.0 && misfit.objective - 2.0 * promise > limit {
                return None;
            }
            if promise <= SETTLED * misfit.objective + 1e-18 {
                if misfit.worst <= 0.95 || pressure > 0.0 || misfit.worst > PRESSABLE {
                    break;
                }
                pressure = PRESSURE;
                misfit = self.measure(pressure);
                continue;
            }
            let mut trial = self.clone();
            trial.shift(step);
            let reached = trial.conform(system).then(|| trial.measure(pressure));
            match reached.filter(|reached| reached.objective < misfit.objective) {
                Some(reached) => (*self, misfit, damping) = (trial, reached, 0.3 * damping),
                None => damping = damping.max(0.1) * 10.0,
            }
        }
        (misfit.worst <= 1.0 && misfit.loss <= limit).then_some(misfit.loss)
    }

    /// Gives the samples that a moving node has passed to the piece on their side of it.
    pub(super) fn hand_over(&mut self) {
        for node in 1..self.pieces.len() {
            let (mut before, mut after) = (self.pieces[node - 1], self.pieces[node]);
            let (arriving, leaving) = (before.direction(1), after.direction(0));
            // At a hairpin the two sides lie on top of each other, and place says nothing.
            if after.hold != Hold::Free || arriving.dot(leaving) < -0.995 {
                continue;
            }
            let (place, first) = (after.start, after.first);
            let lead = |sample: usize| {
                (self.samples.point(self.index(sample)) - place).dot(arriving + leaving)
            };
            let taken = (1..=before.len)
                .take_while(|back| lead(first - back) > 0.0)
                .count();
            let given = (0..after.len)
                .take_while(|step| taken == 0 && lead(first + step) < 0.0)
                .count();
            (before.len, after.len) = (before.len + given - taken, after.len + taken - given);
            after.first = first + given - taken;
            self.shares[first - taken - self.origin..first - self.origin].fill(0.0);
            self.shares[first - self.origin..first + given - self.origin].fill(1.0);
            (self.pieces[node - 1], self.pieces[node]) = (before, after);
        }
    }

    pub(super) fn measure(&mut self, pressure: f64) -> Misfit {
        self.hand_over();
        let mut misfit = Misfit::default();
        for index in 0..self.pieces.len() {
            let (piece, rounding) = (
                self.pieces[index],
                [index, index + 1].map(|node| self.rounding_at(node)),
            );
            let (circle, cubic, mut sums) = (piece.circle(), piece.segment(), Sums::default());
            for sample in piece.first..piece.first + piece.len {
                let own = self.index(sample);
                let point = self.samples.point(own);
                let (distance, slopes) = match piece.is_cubic() {
                    true => across_cubic(
                        &piece,
                        &cubic,
                        point,
                        &mut self.shares[sample - self.origin],
                    ),
                    false => (circle.distance(point), circle.slopes(point)),
                };
                let slack = rounding[0].slack_at((point - piece.start).hypot2());
                let slack = slack.max(rounding[1].slack_at((point - piece.end).hypot2()));
                let weight = (self.samples.tolerance[own] + slack).powi(-2);
                let squared = distance * distance * weight;
                let pressed = pressure * squared.powi(3);
                misfit.loss += squared;
                misfit.objective += squared * (1.0 + 0.25 * pressed);
                misfit.worst = misfit.worst.max(squared);
                sums.weight += weight;
                for (row, slope) in slopes.into_iter().enumerate() {
                    let stiffness = slope * weight * (1.0 + 7.0 * pressed);
                    sums.matrix[row]
                        .iter_mut()
                        .zip(slopes)
                        .for_each(|(entry, other)| *entry += stiffness * other);
                    sums.gradient[row] += slope * weight * (1.0 + pressed) * distance;
                }
            }
            misfit.sums.push(sums);
        }
        misfit
    }

    fn linearize(&self, system: &mut Banded, misfit: &Misfit, damping: f64) {
        self.clear(system);
        for (piece, sums) in misfit.sums.iter().enumerate() {
            let unknowns = self.unknowns_of(piece);
            for (own, &row) in unknowns.iter().enumerate() {
                system.gradient[row] += sums.gradient[own];
                let columns = unknowns
                    .into_iter()
                    .zip(sums.matrix[own])
                    .filter(|&(column, _)| column <= row);
                columns.for_each(|(column, entry)| *system.at(row, column) += entry);
            }
        }
        let least = self.model.tolerance.powi(-2);
        let total = least + misfit.sums.iter().map(|sums| sums.weight).sum::<f64>();
        let error = (misfit.objective / total).sqrt();
        self.add_drag(system, |piece| {
            let drag = damping * DRAG * error / self.pieces[piece].length().max(1e-150) + 1e-9;
            drag * (least + misfit.sums[piece].weight)
        });
        self.add_ties(system, TIE_WEIGHT * total);
    }
}

/// The distance of a point to the right of a cubic, and its derivatives as a circle gives them.
/// The cubic moves with its chord, and `t` moves towards the point's foot.
fn across_cubic(piece: &Piece, cubic: &Segment, point: Vec2, t: &mut f64) -> (f64, [f64; 6]) {
    *t = foot(cubic, point, *t);
    let (place, left, chord) = (
        cubic.eval(*t),
        unit(cubic.velocity(*t)).turn_90(),
        piece.chord(),
    );
    let offset = place - piece.start;
    let (along, across) = (
        offset.dot(chord) / chord.hypot2(),
        chord.cross(offset) / chord.hypot2(),
    );
    let by_end = left * along - left.turn_90() * across;
    let swing = |handle: Vec2, weight: f64| 3.0 * *t * (1.0 - *t) * weight * handle.cross(left);
    let slopes = [
        left.x - by_end.x,
        left.y - by_end.y,
        -swing(cubic.p[1] - cubic.p[0], 1.0 - *t),
        swing(cubic.p[2] - cubic.p[3], *t),
        by_end.x,
        by_end.y,
    ];
    ((place - point).dot(left), slopes)
}
