//! Smooths the corners that may not stand.

use super::edit::Edit;
use super::trial::{Search, Test};
use crate::chain::{Id, Span};
use crate::segment::{Hold, Join};

/// How often the bend that smooths a banned corner is quartered before the corner is left.
const EASING_TRIES: i32 = 12;

impl Search<'_> {
    /// Smooths every corner that may not stand, adding segments if it must. Returns those changed.
    pub(crate) fn smooth_banned_corners(&mut self) -> Vec<Id> {
        let mut changed = Vec::new();
        let mut pending: Vec<Id> = self
            .chain
            .ids()
            .filter(|&id| self.starts_with_banned_corner(id))
            .collect();
        while let Some(id) = pending.pop() {
            if !self.starts_with_banned_corner(id) {
                continue;
            }
            if let Some(span) = self
                .attempt(id, Edit::Rejoin(Join::Smooth), Test::Valid)
                .or_else(|| self.ease(id))
            {
                pending.extend(span.ids());
                changed.extend(span.ids());
            }
        }
        changed
    }

    fn starts_with_banned_corner(&self, id: Id) -> bool {
        let segment = &self.chain[id];
        let Some(before) = self.chain.previous(id).map(|id| &self.chain[id]) else {
            return false;
        };
        let marked = |offset: usize| {
            self.samples.marks[(segment.first + offset) % self.samples.len()].smooth
        };
        let turn = crate::segment::turn(before.end_direction(), segment.start_direction());
        let allowed = self
            .window
            .model
            .allows_corner(turn, before.line && segment.line)
            && !marked(0)
            && !marked(self.samples.len() - 1);
        segment.join == Join::Corner && segment.hold != Hold::Forced && !allowed
    }

    /// Bends ever shorter stretches on both sides of a corner until the result is valid.
    fn ease(&mut self, id: Id) -> Option<Span> {
        self.attempt(id, Edit::Ease(0.4), Test::Valid).or_else(|| {
            (0..EASING_TRIES).find_map(|tries| {
                let edit = Edit::Ease(0.2 * 0.25_f64.powi(tries));
                let (span, position) = self.open(id, edit);
                // The points keep their parameters, at which all but the bend is known to hold.
                edit.apply(self.window, position)
                    .then(|| self.window.round_corners())?;
                self.window.verify();
                let segments = &mut self.window.state.segments;
                segments[position..position + 2]
                    .iter()
                    .all(|bent| bent.verified)
                    .then(|| {
                        segments
                            .iter_mut()
                            .for_each(|segment| segment.verified = true)
                    })?;
                Some(self.chain.commit(&span, self.window))
            })
        })
    }
}
