//! A private copy of some neighbouring pieces, and the equalities that bind them.

use kurbo::Vec2;

use super::piece::{Kind, Piece, angle, rotated};
use crate::banded::Banded;
use crate::model::{Model, Rounding};
use crate::samples::Samples;
use crate::segment::{Hold, Join, norm, turn};

/// The unknowns of each piece: its start's x and y, and its two turns.
const UNKNOWNS: usize = 4;
/// The residual, in the frame's units, at which an equality holds.
const EXACT: f64 = 1e-13;
/// The most Newton steps to restore the equalities.
const MOST_STEPS: usize = 12;

/// An equality between two pieces, by their indices.
#[derive(Debug, Clone, Copy)]
pub(super) enum Tie {
    /// The second leaves in the direction in which the first arrives.
    Tangent,
    /// The piece has this direction at its start (0) or its end (1).
    Heading(usize, Vec2),
    /// The second's chord is the first's, turned by this angle.
    Angle(f64),
    /// Two arcs have one radius.
    Radius,
    /// The centres of two arcs agree in their offset along this direction.
    Center(Vec2),
}

impl Tie {
    /// How far the pieces are from it, as a length.
    fn residual(self, first: &Piece, second: &Piece) -> f64 {
        let arm = norm(first.chord()).min(norm(second.chord()));
        let center = |arc: &Piece| arc.start + arc.direction(0).turn_90() / arc.curvature();
        match self {
            Self::Tangent => arm * angle(first.direction(1), second.direction(0)),
            Self::Heading(side, direction) => arm * angle(direction, first.direction(side)),
            Self::Angle(turn) => arm * angle(rotated(first.chord(), turn), second.chord()),
            Self::Radius => arm * (first.curvature() / second.curvature()).abs().ln(),
            Self::Center(axis) => {
                (center(first) - center(second)).dot(axis)
                    * (arm * first.curvature().abs()).min(1.0)
            }
        }
    }
}

#[derive(Debug, Clone)]
pub(super) struct Window<'a> {
    pub samples: &'a Samples,
    pub model: Model,
    /// Their samples are numbered on from the first piece's, past the end of a ring.
    pub pieces: Vec<Piece>,
    /// For each sample from `origin` on, the share of the way along its piece.
    pub shares: Vec<f64>,
    pub origin: usize,
    /// Whether the pieces are a whole ring. If not, the first and the last node never move.
    pub is_ring: bool,
    /// The join and the outer piece's direction at each end, unless the path ends there.
    pub rims: [Option<(Join, Vec2)>; 2],
    /// Equalities besides those of the smooth joins.
    pub relations: Vec<(Tie, [usize; 2])>,
}

impl Window<'_> {
    #[inline]
    pub(super) fn index(&self, sample: usize) -> usize {
        match self.samples.len() {
            count if sample < count => sample,
            count if self.samples.closed => sample % count,
            count => count - 1,
        }
    }

    /// The room around a node, if it is a corner that the data may have rounded.
    pub(super) fn rounding_at(&self, node: usize) -> Rounding {
        let count = self.pieces.len();
        let arriving = match node {
            0 if !self.is_ring => self.rims[0].map(|rim| rim.1),
            _ => Some(self.pieces[(node + count - 1) % count].direction(1)),
        };
        let leaving = match self
            .pieces
            .get(node)
            .or(self.pieces.first().filter(|_| self.is_ring))
        {
            Some(piece) => Some((piece.join, piece.direction(0))),
            None => self.rims[1],
        };
        match (arriving, leaving) {
            (Some(arriving), Some((Join::Corner, leaving))) => {
                self.model.rounding_at(turn(arriving, leaving))
            }
            _ => Rounding::default(),
        }
    }

    /// The unknowns of a piece's start, turns and end. Those that it lacks stay at zero.
    pub(super) fn unknowns_of(&self, piece: usize) -> [usize; 6] {
        let next = if self.is_ring && piece + 1 == self.pieces.len() {
            0
        } else {
            piece + 1
        };
        let [own, next] = [piece, next].map(|piece| UNKNOWNS * piece);
        [own, own + 1, own + 2, own + 3, next, next + 1]
    }

    pub(super) fn clear(&self, system: &mut Banded) {
        let size = UNKNOWNS * (self.pieces.len() + 1);
        system.reset(
            size,
            if self.is_ring || !self.relations.is_empty() {
                size
            } else {
                3 * UNKNOWNS
            },
        );
    }

    pub(super) fn solve<'b>(&self, system: &'b mut Banded) -> (&'b [f64], f64) {
        for (index, piece) in self.pieces.iter().enumerate() {
            let is_held = piece.hold != Hold::Free || (index == 0 && !self.is_ring);
            let frozen = [
                is_held,
                is_held,
                piece.kind == Kind::Line,
                !piece.is_cubic(),
            ];
            (0..UNKNOWNS)
                .filter(|&own| frozen[own])
                .for_each(|own| system.freeze(UNKNOWNS * index + own));
        }
        (0..UNKNOWNS).for_each(|own| system.freeze(UNKNOWNS * self.pieces.len() + own));
        system.solve()
    }

    pub(super) fn shift(&mut self, step: &[f64]) {
        for index in 0..self.pieces.len() {
            let change = self.unknowns_of(index).map(|unknown| step[unknown]);
            self.pieces[index] = moved(&self.pieces[index], change);
        }
    }

    fn ties(&self) -> impl Iterator<Item = (Tie, [usize; 2])> {
        let last = self.pieces.len() - 1;
        let joins = (usize::from(!self.is_ring)..=last)
            .filter(|&node| self.pieces[node].join == Join::Smooth);
        let joins = joins.map(move |node| (Tie::Tangent, [(node + last) % (last + 1), node]));
        let rims = (0..2).filter_map(move |side| match self.rims[side] {
            Some((Join::Smooth, direction)) => {
                Some((Tie::Heading(side, direction), [side * last; 2]))
            }
            _ => None,
        });
        joins.chain(rims).chain(self.relations.iter().copied())
    }

    /// Adds the equalities to a system, linearised by forward differences.
    pub(super) fn add_ties(&self, system: &mut Banded, weight: f64) {
        for (tie, pair) in self.ties() {
            let pieces = pair.map(|piece| self.pieces[piece]);
            let residual = tie.residual(&pieces[0], &pieces[1]);
            let slopes: [(usize, f64); 12] = std::array::from_fn(|slot| {
                let (which, own) = (slot / 6, slot % 6);
                let step = 1e-7
                    * if own / 2 == 1 {
                        1.0
                    } else {
                        norm(pieces[which].chord())
                    };
                let mut trial = pieces;
                trial[which] = moved(
                    &trial[which],
                    std::array::from_fn(|other| step * f64::from(other == own)),
                );
                let slope = (tie.residual(&trial[0], &trial[1]) - residual) / step;
                (self.unknowns_of(pair[which])[own], slope)
            });
            system.add_scattered(&slopes, residual, weight);
        }
    }

    /// Adds the same resistance to every way of moving a piece, times its weight.
    pub(super) fn add_drag(&self, system: &mut Banded, weight: impl Fn(usize) -> f64) {
        for (index, piece) in self.pieces.iter().enumerate() {
            for (own, unknown) in self.unknowns_of(index).into_iter().enumerate() {
                let lever2 = if own / 2 == 1 {
                    0.1 * piece.length().powi(2)
                } else {
                    1.0
                };
                *system.at(unknown, unknown) += weight(index) * lever2;
            }
        }
    }

    /// Moves the pieces as little as makes every equality hold. False if nothing does.
    pub(super) fn conform(&mut self, system: &mut Banded) -> bool {
        for _ in 0..MOST_STEPS {
            let holds = |(tie, [a, b]): (Tie, [usize; 2])| {
                tie.residual(&self.pieces[a], &self.pieces[b]).abs() <= EXACT
            };
            if self.ties().all(holds) {
                return true;
            }
            self.clear(system);
            self.add_drag(system, |_| 1e-8);
            self.add_ties(system, 1.0);
            let (step, _) = self.solve(system);
            self.shift(step);
        }
        false
    }
}

fn moved(piece: &Piece, change: [f64; 6]) -> Piece {
    let changes = match piece.kind {
        Kind::Line => [0.0; 2],
        Kind::Arc => [change[2]; 2],
        Kind::Cubic(_) => [change[2], change[3]],
    };
    Piece {
        start: piece.start + Vec2::new(change[0], change[1]),
        end: piece.end + Vec2::new(change[4], change[5]),
        turns: [piece.turns[0] + changes[0], piece.turns[1] + changes[1]],
        ..*piece
    }
}
