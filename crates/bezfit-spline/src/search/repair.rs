//! Turns loose pieces into a chain that keeps the contract, whatever the data.

use super::edit::Edit;
use super::trial::{Search, Test};
use crate::chain::{Id, Span};
use crate::segment::{Hold, Join, Kind, Segment};
use crate::solve::Rim;
use crate::vector::Vector;

/// How many segments each window of the first fit holds. Neighbouring windows share one.
const FIRST_WINDOW: usize = 4;
/// The distance from a node, in tolerances, under which a point needs no line of its own.
const ON_NODE: f64 = 0.2;

impl<const N: usize> Search<'_, N> {
    /// Fits every node once, without regard to the contract.
    pub(crate) fn settle(&mut self) {
        let ids = self.chain.ids();
        let nodes = ids.len() - usize::from(!self.chain.closed);
        let len = FIRST_WINDOW.min(ids.len());
        for &first in ids[..nodes.max(1)].iter().step_by((len - 1).max(1)) {
            let (span, _) = self.chain.widened(Span { first, len }, 0);
            self.chain.open(span, self.samples, &mut self.window);
            self.commit_anyway(span);
        }
    }

    fn commit_anyway(&mut self, span: Span) -> Span {
        self.window.relax(self.settling(f64::INFINITY));
        self.window.verify();
        self.chain.commit(span, &self.window)
    }

    /// Adds freedom wherever a segment breaks the contract. Returns the segments that need
    /// simplifying because nothing but the polygon through their points would do.
    pub(crate) fn repair(&mut self) -> Vec<Id> {
        let mut pending = self.chain.ids();
        // Every round that does not end adds a segment, so this bounds the work.
        let mut splits_left = self.samples.len();
        while let Some(id) = pending.pop() {
            if self.chain[id].verified || self.mend(id).is_some() || splits_left == 0 {
                continue;
            }
            splits_left -= 1;
            let edit = self.split_at_worst(id);
            let (span, position) = self.open(id, edit, 1);
            if self.chain[id].len > 2 && edit.apply(&mut self.window, position) {
                let changed = self.commit_anyway(span);
                pending.extend(self.chain.ids_of(changed));
            }
        }
        self.fall_back()
    }

    /// Makes a segment and its neighbours valid without a new node, if that is enough.
    fn mend(&mut self, id: Id) -> Option<Span> {
        let pliant = match self.chain[id].kind {
            Kind::Line => Edit::Reshape(Kind::Cubic),
            _ => Edit::Reseed(0.0),
        };
        let mut edits = [Edit::Keep, pliant].into_iter();
        edits.find_map(|edit| self.attempt(id, edit, Test::Valid))
    }

    /// The edit that cuts a segment into two cubics at its worst point, kept away from the ends.
    pub(crate) fn split_at_worst(&self, id: Id) -> Edit<N> {
        let segment = &self.chain[id];
        let miss = |offset: usize| {
            let point = (segment.first + offset) % self.samples.len();
            let sample = &self.samples[point];
            (segment.eval(self.chain.t[point]) - sample.place).norm2() / sample.tolerance.powi(2)
        };
        let misses = (0..segment.len).map(|offset| (miss(offset), offset));
        let worst = misses.max_by(|a, b| a.0.total_cmp(&b.0));
        let offset = worst.map_or(0.0, |(_, offset)| offset as f64);
        Edit::Split(((offset + 0.5) / segment.len.max(1) as f64).clamp(0.25, 0.75))
    }

    /// Adds valid segments to the runs of invalid ones until no line from a run's end to its
    /// points goes backwards.
    fn widen_backward_runs(&self, segments: &mut [Segment<N>]) {
        let shape = &self.window.model.shape;
        let place = |index: usize| self.samples[index.min(self.samples.len() - 1)].place;
        for index in (1..segments.len()).rev() {
            let run = segments[index];
            let is_onward = shape.is_onward(place(run.first) - run.p[0]);
            segments[index - 1].verified &= run.verified || is_onward;
        }
        for index in 1..segments.len() {
            let run = segments[index - 1];
            let last = place(segments[index].first.saturating_sub(1));
            segments[index].verified &= run.verified || shape.is_onward(run.p[3] - last);
        }
    }

    /// Replaces each run of invalid segments by the polygon through its points, and returns the
    /// segments that this changes.
    pub(super) fn fall_back(&mut self) -> Vec<Id> {
        if self.chain.segments().all(|segment| segment.verified) {
            return Vec::new();
        }
        let mut old = Vec::from_iter(self.chain.segments().copied());
        self.widen_backward_runs(&mut old);
        let count = old.len();
        if self.chain.closed && old.iter().all(|it| !it.verified) {
            old[0].p[0] = self.samples[old[0].first].place;
            old[count - 1].p[3] = old[0].p[0];
        }
        let (mut segments, mut rough) = (Vec::new(), Vec::new());
        let mut follows_polygon = self.chain.closed && !old[count - 1].verified;
        // A ring starts with a valid segment, so that no run is cut in two.
        let anchor = old.iter().position(|it| it.verified);
        if let Some(anchor) = anchor.filter(|_| self.chain.closed) {
            follows_polygon |= anchor > 0;
            old.rotate_left(anchor);
        }
        for run in old.chunk_by(|a, b| a.verified == b.verified) {
            let start = segments.len();
            if run[0].verified {
                segments.extend_from_slice(run);
                if follows_polygon {
                    segments[start].join = Join::Corner;
                    rough.push(start);
                }
            } else {
                // Each held node stays one.
                for part in run.chunk_by(|_, next| next.hold <= Hold::Extreme) {
                    self.push_polygon(part, &mut segments);
                }
                rough.extend(start..segments.len());
            }
            follows_polygon = !run[0].verified;
        }
        for (rim, end) in self.chain.rims.iter_mut().zip([&old[0], &old[count - 1]]) {
            if let Rim::Joined(outside) = rim
                && !end.verified
            {
                outside.join = Join::Corner;
            }
        }
        segments.iter_mut().for_each(|it| it.verified = true);
        self.chain.replace(&segments);
        rough
    }

    /// Appends the lines from a run's start through its points to its end.
    ///
    /// They are always valid: the nodes at the ends of a run belong to valid segments, so they lie
    /// near their chords, and so do the lines from them to the ends of those chords.
    fn push_polygon(&mut self, run: &[Segment<N>], segments: &mut Vec<Segment<N>>) {
        let end = run[run.len() - 1].p[3];
        let line_from = |start, point: usize| Segment::new(Kind::Line, [start, end], point..point);
        let mut line = line_from(run[0].p[0], run[0].first);
        line.hold = run[0].hold;
        let count: usize = run.iter().map(|segment| segment.len).sum();
        let point_at = |offset: usize| (run[0].first + offset) % self.samples.len();
        let is_on = |point: usize, node: Vector<N>| {
            let sample = &self.samples[point];
            (sample.place - node).norm() <= ON_NODE * sample.tolerance.min(sample.allowance())
        };
        let last_apart = (0..count).rfind(|&offset| !is_on(point_at(offset), end));
        for offset in 0..count {
            let (point, is_at_end) = (point_at(offset), Some(offset) > last_apart);
            let place = self.samples[point].place;
            if !is_at_end && !is_on(point, line.p[0]) {
                line.move_end(1, place);
                segments.push(line);
                line = line_from(place, point);
            }
            line.len += 1;
            self.chain.t[point] = f64::from(is_at_end);
        }
        segments.push(line);
    }
}
