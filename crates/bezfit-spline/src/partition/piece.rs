//! Fits one line or cubic between two vertices, with loose ends.

use super::Search;
use crate::segment::{Kind, Segment};
use crate::solve::Goal;
use crate::vector::Vector;

/// How far a vertex may be from a chord, in tolerances, for a line to be worth fitting.
const LINE_REACH: f64 = 2.2;
/// A fall in price that is too small to go on fitting a piece for: for the likeliest shape, and
/// for the fewest segments.
const PIECE_PRECISION: [f64; 2] = [0.25, 1.0];
/// How many times the loss that it may have a piece must be heading for to be given up at once.
const HOPELESS: f64 = 4.0;
/// The most Gauss-Newton steps for a piece.
const PIECE_STEPS: usize = 8;

impl<const N: usize> Search<'_, N> {
    pub(super) fn place(&self, vertex: usize) -> Vector<N> {
        self.samples[self.vertices[vertex]].place
    }

    /// Fits one piece between two vertices. A `sure` piece is returned even if it does not fit.
    pub(super) fn fit(&mut self, ends: [usize; 2], kind: Kind, sure: bool) -> Option<Segment<N>> {
        let [from, to] = ends;
        let [start, end] = ends.map(|vertex| self.place(vertex));
        let is_off_chord = |&vertex: &usize| {
            let sample = &self.samples[vertex];
            let reach = LINE_REACH * sample.tolerance + self.window.model.rounding;
            sample.place.distance2_from(start, end) > reach * reach
        };
        if kind == Kind::Line && self.vertices[from + 1..to].iter().any(is_off_chord) {
            return None;
        }
        let first = self.vertices[from];
        let count = self.vertices[to] - first + 1;
        let window = &mut *self.window;
        window.load(self.samples, first, count);
        let piece = Segment::new(kind, [start, end], 1..1 + count);
        window.state.segments.push(piece);
        window.seed(0, 0.0);
        let precision = PIECE_PRECISION[usize::from(window.model.fewest)];
        let mut goal = Goal::least_squares(precision / window.model.fidelity, PIECE_STEPS);
        if !sure {
            goal.loss = 0.5 * count as f64;
            goal.hopeless = HOPELESS * goal.loss;
        }
        let fits = window.relax(goal) && window.state.segments[0].is_regular();
        if !fits && !sure {
            return None;
        }
        let mut piece = window.state.segments[0];
        piece.first = first;
        piece.len = count - 1;
        Some(piece)
    }
}
