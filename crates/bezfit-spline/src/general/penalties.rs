//! Soft terms that steer the solver towards shapes that the contract accepts.

use kurbo::Vec2;

use super::cubic;
use super::window::Window;
use crate::shape::Bends;
use crate::solve::{MARGIN, NODE_ROOM, STIFFNESS};
use crate::vector::{distance, nearest_on_chord};

/// The loss for a handle a third as long as usual, roughly. Among sparse points, less lets a
/// short handle hide a corner in a smooth join.
const FAIRING: f64 = 0.06;

impl Window<'_> {
    /// A piece's control points in x and y, and the bends that its samples show.
    pub(super) fn shape_of(&self, piece: usize) -> ([Vec2; 4], Bends) {
        let own = self.samples_of(piece);
        let samples = (own.start as isize - 1..own.end as isize).map(|local| self.sample(local));
        let marks = samples.map(|sample| self.problem.samples.marks[sample]);
        let plane = cubic::points(self.cubic(piece)).map(|point| Vec2::new(point[0], point[1]));
        (plane, self.shape.bends_of(marks, self.lines[piece]))
    }

    /// Visits each residual, with its first control point and its derivatives from there on.
    /// Returns whether a piece has a shape that is forbidden.
    pub(super) fn penalties(&self, mut visit: impl FnMut(f64, usize, &[f64])) -> bool {
        let (dimension, tolerance) = (self.control.dimension, self.problem.tolerance);
        let (mut slope, mut is_forbidden) = (vec![0.0; 4 * dimension], false);
        for piece in 0..self.len() {
            let (row, length) = (Self::row(piece), cubic::length(self.cubic(piece)));
            for handle in [row, row + 2].into_iter().filter(|_| !self.lines[piece]) {
                let (from, to) = (&self.control[handle], &self.control[handle + 1]);
                let arm = distance(from, to).max(1e-150);
                let root = (3.0 * arm / length).sqrt();
                let factor = FAIRING.sqrt() * 0.5 * (root + 1.0 / root) / (arm * arm);
                for axis in 0..dimension {
                    slope[dimension + axis] = factor * (to[axis] - from[axis]);
                    slope[axis] = -slope[dimension + axis];
                }
                visit(
                    FAIRING.sqrt() * (root - 1.0 / root),
                    handle,
                    &slope[..2 * dimension],
                );
            }
            let own = self.samples_of(piece);
            let (chord, node) = (self.chord_before(own.start), &self.control[row]);
            let (share, offset2) = nearest_on_chord(chord, node);
            let room =
                NODE_ROOM * self.problem.samples.allowance[self.sample(own.start as isize - 1)];
            if piece > 0 && offset2 > room * room {
                for (axis, slope) in slope[..dimension].iter_mut().enumerate() {
                    let foot = chord[0][axis] + share * (chord[1][axis] - chord[0][axis]);
                    *slope = (node[axis] - foot) / (offset2.sqrt() * tolerance);
                }
                visit(
                    (offset2.sqrt() - room) / tolerance,
                    row,
                    &slope[..dimension],
                );
            }
            if self.shape.is_free() {
                continue;
            }
            let (plane, bends) = self.shape_of(piece);
            let margin = MARGIN * tolerance.min(0.1 * length);
            let weight = (STIFFNESS * (own.len() + 2) as f64).sqrt() / tolerance;
            is_forbidden |= !self.shape.allows(plane, bends);
            self.shape.clearances(plane, bends, |clearance| {
                if clearance.length < margin {
                    for (slope, by) in slope.chunks_exact_mut(dimension).zip(clearance.by) {
                        slope.fill(0.0);
                        (slope[0], slope[1]) = (by * weight).into();
                    }
                    visit(weight * (clearance.length - margin), row, &slope);
                }
            });
        }
        is_forbidden
    }
}
