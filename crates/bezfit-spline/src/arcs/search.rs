//! The path as a ring of pieces that turns under a cursor, and the windows that open on it.

use std::collections::VecDeque;

use bezfit_curve::{Cancelled, Progress};
use kurbo::Vec2;

use super::piece::Piece;
use super::window::Window;
use crate::attempt::PARAMETER_WORTH;
use crate::banded::Banded;
use crate::chain::Chain;
use crate::model::Model;
use crate::samples::Samples;
use crate::segment::Hold;

/// The variance that decides, over that of the residuals: neighbouring samples share their errors.
const CORRELATION: f64 = 6.0;
/// The least share of the variance that was given which is believed, however close the fit.
const LEAST_VARIANCE: f64 = 0.15;

pub(super) struct Search<'a> {
    pub samples: &'a Samples,
    pub model: Model,
    /// From the cursor on. An open path starts at the piece whose hold is `End`.
    pub pieces: VecDeque<Piece>,
    /// Each sample's share of the way along its piece.
    pub shares: Vec<f64>,
    /// How far an arc's cubics may be from it.
    pub accuracy: f64,
    /// The loss that one parameter must explain to be worth having.
    pub worth: f64,
    pub system: Banded,
    pub is_changed: bool,
    /// Whether any valid change is kept, however much closer the fit was without it.
    pub takes_any: bool,
    sweeps: usize,
}

impl<'a> Search<'a> {
    /// `None` if a cubic is a loop and may stay one.
    pub(super) fn new(
        samples: &'a Samples,
        chain: &Chain,
        model: Model,
        accuracy: f64,
        is_only_arcs: bool,
    ) -> Option<Self> {
        let (mut pieces, mut shares) = (VecDeque::new(), chain.t.clone());
        for segment in chain.segments() {
            match Piece::new(segment) {
                Some(piece) => pieces.push_back(piece),
                None if is_only_arcs => {
                    pieces.extend(super::biarcs::quarters(segment, &mut shares)?)
                }
                None => return None,
            }
        }
        let measured =
            chain.segments().map(|segment| segment.loss).sum::<f64>() / samples.len() as f64;
        let worth = PARAMETER_WORTH * measured;
        let worth = match model.fewest {
            true => worth.max(1e-4),
            false => {
                (CORRELATION * worth).clamp(LEAST_VARIANCE / model.fidelity, 1.0 / model.fidelity)
            }
        };
        Some(Self {
            samples,
            model,
            pieces,
            shares,
            accuracy,
            worth: if is_only_arcs && !model.fewest {
                1.0 / model.fidelity
            } else {
                worth
            },
            system: Banded::default(),
            is_changed: false,
            takes_any: is_only_arcs && model.fewest,
            sweeps: 0,
        })
    }

    pub(super) fn at(&self, steps: isize) -> &Piece {
        &self.pieces[steps.rem_euclid(self.pieces.len() as isize) as usize]
    }

    fn move_cursor(&mut self, steps: isize) {
        self.pieces
            .rotate_left(steps.rem_euclid(self.pieces.len() as isize) as usize);
    }

    pub(super) fn rewind(&mut self) {
        let order = |&index: &usize| {
            (
                self.pieces[index].hold != Hold::End,
                self.pieces[index].first,
            )
        };
        self.pieces
            .rotate_left((0..self.pieces.len()).min_by_key(order).unwrap_or(0));
    }

    /// Copies `count` pieces from the cursor on, with up to `reach` more on each side, and says how
    /// many of those come first.
    pub(super) fn open(&self, count: usize, reach: usize) -> (Window<'a>, usize) {
        let (is_end, total) = (
            |steps: isize| self.at(steps).hold == Hold::End,
            self.pieces.len() as isize,
        );
        let (mut from, mut to) = (0, count as isize);
        for _ in 0..reach {
            from -= isize::from(!is_end(from) && to - from < total);
            to += isize::from(!is_end(to) && to - from < total);
        }
        let is_ring = self.samples.closed && to - from == total;
        let (origin, mut shares) = (self.at(from).first, Vec::new());
        let pieces = (from..to).map(|steps| {
            let (piece, first) = (self.at(steps), origin + shares.len());
            shares.extend(
                (first..first + piece.len).map(|sample| self.shares[sample % self.shares.len()]),
            );
            Piece { first, ..*piece }
        });
        let rim = |node: isize, direction: Vec2| {
            (!is_ring && !is_end(node)).then_some((self.at(node).join, direction))
        };
        let window = Window {
            samples: self.samples,
            model: self.model,
            pieces: pieces.collect(),
            shares,
            origin,
            is_ring,
            rims: [
                rim(from, self.at(from - 1).direction(1)),
                rim(to, self.at(to).direction(0)),
            ],
            relations: Vec::new(),
        };
        (window, from.unsigned_abs())
    }

    /// Puts a window in place of the `taken` pieces that start `back` before the cursor.
    pub(super) fn commit(&mut self, window: &Window<'_>, back: usize, taken: usize) {
        let count = self.shares.len();
        self.move_cursor(-(back as isize));
        self.pieces.drain(..taken);
        for piece in window.pieces.iter().rev() {
            self.pieces.push_front(Piece {
                first: piece.first % count,
                tried: 0,
                ..*piece
            });
        }
        let shares = (window.origin..).zip(&window.shares);
        shares.for_each(|(sample, &share)| self.shares[sample % count] = share);
        self.move_cursor(back as isize);
        self.is_changed = true;
    }

    /// Tries a change at the cursor, all round the path, until it succeeds nowhere.
    pub(super) fn sweep(
        &mut self,
        progress: &Progress,
        change: impl Fn(&mut Self) -> bool,
    ) -> Result<(), Cancelled> {
        self.sweeps += 1;
        let mut quiet = 0;
        while quiet < self.pieces.len() {
            if self.at(0).tried == self.sweeps {
                quiet += 1;
            } else if change(self) {
                quiet = 0;
                continue;
            } else {
                progress.advance(0.0)?;
                self.pieces[0].tried = self.sweeps;
            }
            self.move_cursor(1);
        }
        Ok(())
    }

    /// The most loss that a window may have after a change that saves some price.
    pub(super) fn limit(&self, window: &mut Window<'_>, saving: f64) -> f64 {
        match self.takes_any {
            true => 0.5 * (window.shares.len() + 2) as f64,
            false => window.measure(0.0).loss + saving * self.worth,
        }
    }

    /// The loss of some samples that is put down to their measurement, at a share of its variance.
    /// A renderer's errors follow the direction of an edge, so no number of samples averages them out.
    pub(super) fn bias(&self, samples: usize, share: f64) -> f64 {
        match self.model.fewest {
            true => 0.0,
            false => samples as f64 * share / (PARAMETER_WORTH * self.model.fidelity),
        }
    }
}
