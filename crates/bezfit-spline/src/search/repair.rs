//! Turns loose pieces into a chain that keeps the contract, whatever the data.

use super::edit::Edit;
use super::trial::{FULL_LOSS, Search, Test};
use crate::chain::{Chain, Id, Span};
use crate::segment::{Join, Segment};
use crate::solve::Rim;

/// How many segments each window of the first fit holds. Neighbouring windows share one.
const FIRST_WINDOW: usize = 4;

impl Search<'_> {
    /// Fits every node once, without regard to the contract.
    pub(crate) fn settle(&mut self) {
        let ids: Vec<Id> = self.chain.ids().collect();
        let nodes = ids.len() - usize::from(!self.chain.is_closed());
        let size = FIRST_WINDOW.min(ids.len());
        for &id in ids[..nodes.max(1)].iter().step_by((size - 1).max(1)) {
            let (span, _) = self.chain.span(id, 0, size - 1);
            self.chain.open(&span, self.samples, self.window);
            self.window.relax(self.settling(f64::INFINITY));
            self.window.verify();
            self.chain.commit(&span, self.window);
        }
    }

    /// Adds freedom wherever a segment breaks the contract. Returns the segments that need
    /// simplifying because nothing but the polygon through their points would do.
    pub(crate) fn repair(&mut self) -> Vec<Id> {
        let mut pending: Vec<Id> = self
            .chain
            .ids()
            .filter(|&id| !self.chain[id].verified)
            .collect();
        // Every round that does not end adds a segment, so this bounds the work.
        let mut splits_left = self.samples.len();
        while let Some(id) = pending.pop() {
            if self.chain[id].verified || self.mend(id) || splits_left == 0 {
                continue;
            }
            splits_left -= 1;
            if let Some(changed) = self.split_anyway(id) {
                pending.extend(changed.ids());
            }
        }
        if self.chain.segments().all(|segment| segment.verified) {
            Vec::new()
        } else {
            self.fall_back()
        }
    }

    /// Keeps the cheapest single edit that makes a segment and its neighbours valid.
    fn mend(&mut self, id: Id) -> bool {
        if self.attempt(id, Edit::Keep, Test::Valid).is_some() {
            return true;
        }
        let segment = self.chain[id];
        let smooth = |id: &Id| self.chain[*id].join == Join::Smooth && self.window.model.corners;
        let sharpened = [Some(id), self.chain.next(id)]
            .map(|id| id.filter(smooth).map(|id| (id, Edit::Rejoin(Join::Corner))));
        let reshaped = Some((
            id,
            if segment.line {
                Edit::Reshape { line: false }
            } else {
                Edit::Reseed(0.0)
            },
        ));
        let split = Some((
            id,
            Edit::Split {
                at: self.worst_share(id),
                lines: [false; 2],
                join: Join::Smooth,
            },
        ));
        let mut best: Option<(f64, Id, Edit)> = None;
        for (id, edit) in [reshaped, sharpened[0], sharpened[1], split]
            .into_iter()
            .flatten()
        {
            if let Some((_, rise)) = self
                .rehearse(id, edit)
                .filter(|&(_, rise)| best.is_none_or(|best| rise < best.0))
            {
                best = Some((rise, id, edit));
            }
        }
        let Some((span, _)) = best.and_then(|(_, id, edit)| self.rehearse(id, edit)) else {
            return false;
        };
        self.chain.commit(&span, self.window);
        true
    }

    /// Leaves a valid edit in the window, and returns by how much it raises the price.
    fn rehearse(&mut self, id: Id, edit: Edit) -> Option<(Span, f64)> {
        let (span, position) = self.open(id, edit);
        let (price, banned) = self.window.price();
        let loss: f64 = self.window.stored_loss();
        let goal = self.settling(FULL_LOSS * self.window.samples.len() as f64);
        if !(edit.apply(self.window, position) && self.window.relax(goal) && self.window.verify()) {
            return None;
        }
        let (new_price, now_banned) = self.window.price();
        let rise = new_price - price + self.window.model.fidelity * (self.window.state.loss - loss);
        (now_banned <= banned).then_some((span, rise))
    }

    fn split_anyway(&mut self, id: Id) -> Option<Span> {
        let edit = Edit::Split {
            at: self.worst_share(id),
            lines: [false; 2],
            join: Join::Smooth,
        };
        let (span, position) = self.open(id, edit);
        if self.chain[id].len < 3 || !edit.apply(self.window, position) {
            return None;
        }
        self.window.relax(self.settling(f64::INFINITY));
        self.window.verify();
        Some(self.chain.commit(&span, self.window))
    }

    /// The share of a segment's points before its worst one, kept away from the ends.
    pub(crate) fn worst_share(&self, id: Id) -> f64 {
        let segment = &self.chain[id];
        let miss = |offset: usize| {
            let point = (segment.first + offset) % self.samples.len();
            (segment.eval(self.chain.t[point]) - self.samples.point(point)).hypot2()
                / self.samples.tolerance[point].powi(2)
        };
        let worst = (0..segment.len)
            .map(|offset| (miss(offset), offset))
            .max_by(|a, b| a.0.total_cmp(&b.0));
        worst.map_or(0.5, |(_, offset)| {
            ((offset as f64 + 0.5) / segment.len as f64).clamp(0.25, 0.75)
        })
    }

    /// Adds valid segments to the runs of invalid ones until no line from a run's end to its
    /// points goes backwards.
    fn widen_backward_runs(&self, segments: &mut [Segment]) {
        let shape = self.window.model.shape;
        let point = |index: usize| self.samples.point(index.min(self.samples.len() - 1));
        for index in (1..segments.len()).rev() {
            let run = segments[index];
            segments[index - 1].verified &=
                run.verified || shape.is_onward(run.p[0], point(run.first));
        }
        for index in 1..segments.len() {
            let (run, after) = (segments[index - 1], segments[index].first);
            segments[index].verified &=
                run.verified || shape.is_onward(point(after.saturating_sub(1)), run.p[3]);
        }
    }

    /// Replaces each run of invalid segments by the polygon through its points.
    ///
    /// That is always valid: the nodes at the ends of a run belong to valid segments, so they lie
    /// near their chords, and so do the lines from them to the ends of those chords.
    fn fall_back(&mut self) -> Vec<Id> {
        let mut old: Vec<Segment> = self.chain.segments().copied().collect();
        let (samples, closed) = (self.samples, self.chain.is_closed());
        self.widen_backward_runs(&mut old);
        let anchor = old.iter().position(|segment| segment.verified);
        if closed {
            old.rotate_left(anchor.unwrap_or(0));
        }
        let (mut segments, mut rough) = (Vec::new(), Vec::new());
        let mut t = std::mem::take(&mut self.chain.t);
        for run in old.chunk_by(|a, b| a.verified == b.verified) {
            if run[0].verified {
                let start = segments.len();
                segments.extend_from_slice(run);
                if start > 0 {
                    segments[start].join = Join::Corner;
                    rough.push(start);
                }
                continue;
            }
            let (first, count) = (
                run[0].first,
                run.iter().map(|segment| segment.len).sum::<usize>(),
            );
            let (start, end) = match closed && anchor.is_none() {
                true => (samples.point(first), samples.point(first)),
                false => (run[0].p[0], run[run.len() - 1].p[3]),
            };
            let begun = segments.len();
            let mut open = Segment {
                hold: run[0].hold,
                ..Segment::line(start, end, first..first)
            };
            for offset in 0..count {
                let point = (first + offset) % samples.len();
                let (place, at_end) = (
                    samples.point(point),
                    offset + 1 == count && samples.point(point) == end,
                );
                if place != open.p[0] && !at_end {
                    open.move_end(place);
                    segments.push(open);
                    open = Segment::line(place, end, point..point);
                }
                open.len += 1;
                t[point] = f64::from(u8::from(at_end));
            }
            segments.push(open);
            segments[begun..]
                .iter_mut()
                .for_each(|segment| segment.verified = true);
            rough.extend(begun..segments.len());
        }
        if closed && !old[old.len() - 1].verified {
            segments[0].join = Join::Corner;
            rough.push(0);
        }
        let mut lead = self.chain.lead();
        if let Rim::Joined { join, .. } = &mut lead {
            *join = segments[0].join;
        }
        self.chain = Chain::new(&segments, t, closed).with_lead(lead);
        rough
    }
}
