//! The search's state, and its trial of one edit.

use super::edit::Edit;
use crate::chain::{Chain, Id, Span};
use crate::samples::Samples;
use crate::solve::{Goal, MOST_SEGMENTS, Window};

/// A fall in price that is too small to go on fitting a window for.
const PRECISION: f64 = 0.1;
/// The least that an edit must save, so that two edits never undo each other for ever.
const LEAST_SAVING: f64 = 0.05;
/// The most Gauss-Newton steps for an edit.
const EDIT_STEPS: usize = 12;
/// The mean squared error, in tolerances, above which the largest is as good as never inside.
pub(super) const FULL_LOSS: f64 = 0.45;

/// What an edit must achieve to be kept, besides the contract.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Test {
    /// The price of the structure and the loss together falls.
    Cheaper,
    /// Nothing more.
    Valid,
}

pub(crate) struct Search<'a> {
    pub samples: &'a Samples,
    pub chain: Chain,
    pub window: &'a mut Window,
    /// How many segments on each side of an edit may move with it.
    pub reach: usize,
}

impl Search<'_> {
    /// Opens the window for an edit, and returns its span and the edited segment's position.
    pub(super) fn open(&mut self, id: Id, edit: Edit) -> (Span, usize) {
        let (before, after) = edit.extent();
        // Two places stay free for the segments that an edit adds.
        let reach = self.reach.min((MOST_SEGMENTS - 3 - before - after) / 2);
        let (span, position) = self.chain.span(id, before + reach, after + reach);
        self.chain.open(&span, self.samples, self.window);
        (span, position)
    }

    pub(super) fn settling(&self, loss: f64) -> Goal {
        Goal {
            loss,
            precision: PRECISION / self.window.model.fidelity,
            steps: EDIT_STEPS,
            press: true,
        }
    }

    /// Tries an edit, and returns the changed segments if it was kept.
    pub(crate) fn attempt(&mut self, id: Id, edit: Edit, test: Test) -> Option<Span> {
        let (span, position) = self.open(id, edit);
        let fidelity = self.window.model.fidelity;
        let (price, banned) = self.window.price();
        let to_beat = price + fidelity * self.window.stored_loss() - LEAST_SAVING;
        if !edit.apply(self.window, position) {
            return None;
        }
        let remaining = self.chain.len() + self.window.state.segments.len() - span.ids().len();
        if self.chain.is_closed() && remaining < 2 {
            return None;
        }
        let full = FULL_LOSS * self.window.samples.len() as f64;
        let goal = match test {
            Test::Cheaper => {
                self.settling(((to_beat - self.window.least_price()) / fidelity).min(full))
            }
            Test::Valid => Goal {
                precision: f64::INFINITY,
                ..self.settling(full)
            },
        };
        if goal.loss < 0.0 || !self.window.relax(goal) {
            return None;
        }
        let (price, now_banned) = self.window.price();
        let cheaper = price + fidelity * self.window.state.loss < to_beat;
        (now_banned <= banned && (cheaper || test == Test::Valid) && self.window.verify())
            .then(|| self.chain.commit(&span, self.window))
    }
}
