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
        let chord = (segment.first + self.samples.len() - 1) % self.samples.len();
        let turn = crate::segment::turn(before.end_direction(), segment.start_direction());
        let allowed = self
            .window
            .model
            .allows_corner(turn, before.line && segment.line)
            && !self.samples.marks[chord].smooth;
        segment.join == Join::Corner && segment.hold != Hold::Forced && !allowed
    }

    /// Bends ever shorter stretches on both sides of a corner until the result is valid.
    fn ease(&mut self, id: Id) -> Option<Span> {
        if let Some(span) = self.attempt(id, Edit::Ease(0.4), Test::Valid) {
            return Some(span);
        }
        // A smooth join matters more than a flaw of shape that is too small to see.
        let shape = self.window.model.shape;
        let span = shape.concessions().into_iter().find_map(|conceded| {
            self.window.model.shape = conceded;
            self.ease_unfitted(id)
        });
        self.window.model.shape = shape;
        span
    }

    fn ease_unfitted(&mut self, id: Id) -> Option<Span> {
        (0..EASING_TRIES).find_map(|tries| {
            let edit = Edit::Ease(0.2 * 0.25_f64.powi(tries));
            let (span, position) = self.open(id, edit);
            // The points keep their parameters, at which all but the bend is known to hold.
            edit.apply(self.window, position)
                .then(|| self.window.round_corners())?;
            self.window.verify();
            let segments = &mut self.window.state.segments;
            let added = segments.len() - span.ids().len();
            let bend = &segments[position..position + added];
            bend.iter().all(|bent| bent.verified).then_some(())?;
            segments
                .iter_mut()
                .for_each(|segment| segment.verified = true);
            Some(self.chain.commit(&span, self.window))
        })
    }
}
