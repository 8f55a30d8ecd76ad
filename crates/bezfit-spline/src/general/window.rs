//! A private copy of a few neighbouring pieces, to try changes on.

use super::Problem;
use super::route::{Joint, Piece, Route};
use crate::segment::Hold;
use crate::shape::Shape;
use crate::vector::Rows;

/// The control points beyond each end that its joint depends on.
pub(super) const OUTER: usize = 2;

#[derive(Debug, Clone)]
pub(super) struct Window<'a> {
    pub problem: &'a Problem,
    /// What the pieces keep of the points' shape: the problem's, unless that has proved impossible.
    pub shape: Shape,
    /// Three points for each piece and the last node, between the outer points, which never move.
    pub control: Rows,
    /// One more than there are pieces. The first and the last never move.
    pub nodes: Vec<(Joint, Hold)>,
    pub lines: Vec<bool>,
    /// The directions that the first and the last handle must have.
    pub aims: [Option<&'a [f64]>; 2],
    /// The first sample.
    pub first: usize,
    /// Where each sample lies: its piece's index plus its parameter there.
    pub along: Vec<f64>,
    /// How many pieces before the route's cursor the window starts, and how many it took.
    taken: (usize, usize),
}

impl<'a> Window<'a> {
    /// Copies `count` pieces from `back` before the cursor, with up to `reach` more on each side.
    /// Also returns where those `count` start in the window. `None` if the path is too short.
    pub(super) fn open(
        problem: &'a Problem,
        route: &Route,
        (back, count): (usize, usize),
        reach: usize,
    ) -> Option<(Self, usize)> {
        let is_end = |steps: isize| route.at(steps).joint == Joint::End;
        let (mut from, mut to) = (-(back as isize), count as isize - back as isize);
        if count > route.len() || (from + 1..to).any(is_end) {
            return None;
        }
        let has_room = |from: isize, to: isize| to - from < route.len() as isize;
        for _ in 0..reach {
            from -= isize::from(!is_end(from) && has_room(from, to));
            to += isize::from(!is_end(to) && has_room(from, to));
        }
        let mut control = Rows::new(problem.places.dimension);
        control.push(route.at(from - 1).control.span(1, OUTER));
        let mut along = Vec::new();
        for (index, piece) in (from..to).map(|steps| route.at(steps)).enumerate() {
            control.push(piece.control.span(0, 3));
            let samples = (0..piece.len).map(|step| problem.index(piece.first, step as isize));
            along.extend(samples.map(|sample| index as f64 + route.t[sample]));
        }
        control.push(&route.at(to - 1).control[3]);
        control.push(route.at(to).control.span(1, OUTER));
        let aim = |side: usize| {
            let applies = route.is_aimed[side] && is_end([from, to][side]);
            problem.tangents[side].as_deref().filter(|_| applies)
        };
        let node = |steps: isize| (route.at(steps).joint, route.at(steps).hold);
        let window = Self {
            problem,
            shape: problem.shape,
            control,
            nodes: (from..=to).map(node).collect(),
            lines: (from..to).map(|steps| route.at(steps).line).collect(),
            aims: [aim(0), aim(1)],
            first: route.at(from).first,
            along,
            taken: (from.unsigned_abs(), (to - from) as usize),
        };
        Some((window, from.unsigned_abs() - back))
    }

    /// Puts verified pieces in place of the ones taken, and the cursor on piece `cursor` of them.
    pub(super) fn commit(&self, route: &mut Route, cursor: usize) {
        route.move_cursor(-(self.taken.0 as isize));
        route.pieces.drain(..self.taken.1);
        for piece in (0..self.len()).rev() {
            let own = self.samples_of(piece);
            for sample in own.clone() {
                route.t[self.sample(sample as isize)] = self.along[sample] - piece as f64;
            }
            route.pieces.push_front(Piece {
                control: Rows {
                    values: self.cubic(piece).to_vec(),
                    dimension: self.control.dimension,
                },
                line: self.lines[piece],
                joint: self.nodes[piece].0,
                hold: self.nodes[piece].1,
                first: self.sample(own.start as isize),
                len: own.len(),
                tried: 0,
            });
        }
        route.move_cursor(cursor as isize);
    }

    /// The number of pieces.
    pub(super) fn len(&self) -> usize {
        self.lines.len()
    }

    /// The row of a node among the control points.
    pub(super) fn row(node: usize) -> usize {
        OUTER + 3 * node
    }

    #[inline]
    pub(super) fn cubic(&self, piece: usize) -> &[f64] {
        self.control.span(Self::row(piece), 4)
    }

    /// The problem's index of a sample, which may lie just outside the window.
    #[inline]
    pub(super) fn sample(&self, local: isize) -> usize {
        self.problem.index(self.first, local)
    }

    /// The chord that ends at a sample.
    pub(super) fn chord_before(&self, local: usize) -> [&'a [f64]; 2] {
        [-1, 0].map(|step| &self.problem.places[self.sample(local as isize + step)])
    }

    #[inline]
    pub(super) fn locate(&self, along: f64) -> (usize, f64) {
        let piece = (along as usize).min(self.len() - 1);
        (piece, along - piece as f64)
    }

    /// The samples that a piece answers for, once they are in order.
    pub(super) fn samples_of(&self, piece: usize) -> std::ops::Range<usize> {
        let first = |piece: usize| match piece == self.len() {
            true => self.along.len(),
            false => self.along.partition_point(|&along| along < piece as f64),
        };
        first(piece)..first(piece + 1).max(first(piece))
    }

    /// The control points that never move.
    pub(super) fn fixed_rows(&self) -> impl Iterator<Item = usize> {
        let held = (1..self.len()).filter(|&node| self.nodes[node].1 != Hold::Free);
        let rims = (0..=OUTER).chain(Self::row(self.len())..self.control.len());
        rims.chain(held.map(Self::row))
    }
}
