//! The path under construction: a ring of pieces that turns under a cursor, so that a change
//! costs only its own length. An open path is a ring with one joint that nothing crosses.

use std::collections::VecDeque;

use super::cubic;
use crate::segment::Hold;
use crate::vector::{Rows, turn_at};

/// What is continuous at a node. Each kind keeps all that the ones before it do.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Joint {
    /// Nothing: an open path ends and starts here.
    End,
    Corner,
    Tangent,
    Curvature,
}

/// One line or cubic, with the node at its start and the samples that it answers for.
#[derive(Debug, Clone)]
pub(super) struct Piece {
    /// Four points. A line has its inner two at the thirds.
    pub control: Rows,
    pub line: bool,
    pub joint: Joint,
    pub hold: Hold,
    pub first: usize,
    pub len: usize,
    /// The last sweep that found nothing to change here. A change nearby clears it.
    pub tried: usize,
}

impl Piece {
    pub(super) fn length(&self) -> f64 {
        cubic::length(&self.control.values)
    }
}

#[derive(Debug)]
pub(super) struct Route {
    /// From the cursor on.
    pub pieces: VecDeque<Piece>,
    /// Each sample's parameter on its piece.
    pub t: Vec<f64>,
    /// Whether the start and the end have their given tangents yet.
    pub is_aimed: [bool; 2],
}

impl Route {
    pub(super) fn new(pieces: impl IntoIterator<Item = Piece>, t: Vec<f64>) -> Self {
        Self {
            pieces: pieces.into_iter().collect(),
            t,
            is_aimed: [false; 2],
        }
    }

    pub(super) fn len(&self) -> usize {
        self.pieces.len()
    }

    /// The piece some steps from the cursor.
    pub(super) fn at(&self, steps: isize) -> &Piece {
        &self.pieces[steps.rem_euclid(self.len() as isize) as usize]
    }

    pub(super) fn move_cursor(&mut self, steps: isize) {
        self.pieces
            .rotate_left(steps.rem_euclid(self.len() as isize) as usize);
    }

    /// The turn at the start of the piece some steps from the cursor.
    pub(super) fn turn(&self, steps: isize) -> f64 {
        let (before, after) = (&self.at(steps - 1).control, &self.at(steps).control);
        turn_at(&before[2], &after[0], &after[1])
    }

    /// Puts the cursor on the first piece.
    pub(super) fn rewind(&mut self) {
        let order = |&index: &usize| {
            (
                self.pieces[index].joint != Joint::End,
                self.pieces[index].first,
            )
        };
        let first = (0..self.len()).min_by_key(order).unwrap_or(0);
        self.pieces.rotate_left(first);
    }

    /// The parameters, and the pieces from the first to the last.
    pub(super) fn into_order(mut self) -> (Vec<f64>, Vec<Piece>) {
        self.rewind();
        (self.t, self.pieces.into())
    }
}
