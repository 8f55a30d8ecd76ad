//! The edits that draw a run of segments again, as others.

use std::ops::Range;

use crate::segment::{Join, Kind, Segment};
use crate::solve::Window;
use crate::vector::Vector;

/// The place at a length along a run of segments.
pub(super) fn place_along<const N: usize>(run: &[Segment<N>], mut length: f64) -> Vector<N> {
    for segment in run {
        let own = segment.length();
        if length < own {
            return segment.eval(length / own);
        }
        length -= own;
    }
    run[run.len() - 1].p[3]
}

impl<const N: usize> Segment<N> {
    /// Makes this the arc from its start through a place to its end.
    pub(super) fn bend_through(&mut self, middle: Vector<N>) {
        let [first, second] = [middle - self.p[0], self.p[3] - middle].map(Vector::unit);
        let aside = self.chord().unit().turn_90() * first.cross(second);
        let onward = self.chord().unit() * first.dot(second);
        self.set_handle(0, onward - aside);
        self.set_handle(1, onward + aside);
        self.derive_handles();
    }
}

impl<const N: usize> Window<N> {
    /// Fits a segment's handles afresh, keeping its direction at smooth joins.
    pub(super) fn reseed(&mut self, index: usize, skew: f64) {
        let old = self.state.segments[index];
        self.seed(index, skew);
        for side in 0..2 {
            if self.node(&self.state.segments, index + side).0 != Join::Corner {
                self.state.segments[index].aim(side, old.direction(side));
            }
        }
    }

    /// Puts a segment from each cut to the next in place of a run. A cut is the index of one of the
    /// run's segments plus a parameter on it, with the kind that starts there. The first is at zero.
    pub(super) fn redraw(&mut self, run: Range<usize>, cuts: &[(f64, Kind)]) {
        let old = self.state.segments[run.clone()].to_vec();
        let locate = |along: f64| {
            let index = (along as usize).min(old.len() - 1);
            (index, along - index as f64)
        };
        let before = |index: usize| old[..index].iter().map(Segment::length).sum::<f64>();
        let length_to = |(index, t): (usize, f64)| before(index) + t * old[index].length();
        let mut new: Vec<Segment<N>> = Vec::with_capacity(cuts.len());
        for (part, &(along, kind)) in cuts.iter().enumerate() {
            let from = locate(along);
            let to = locate(cuts.get(part + 1).map_or(old.len() as f64, |cut| cut.0));
            let mut segment = Segment { kind, ..old[0] };
            if let Some(before) = new.last() {
                segment = Segment::new(kind, [before.p[3]; 2], before.points().end..0);
                segment.join = self.model.smooth;
                segment.set_handle(0, old[from.0].velocity(from.1));
            }
            let last = &old[to.0];
            let mut end = last.points().end;
            segment.p[2..].copy_from_slice(&last.p[2..]);
            if part + 1 < cuts.len() {
                end = self.point_beyond(last, to.1).max(segment.first);
                segment.p[3] = last.eval(to.1);
                segment.set_handle(1, last.velocity(to.1));
            }
            segment.len = end - segment.first;
            if kind == Kind::Arc {
                segment.bend_through(place_along(&old, length_to(from).midpoint(length_to(to))));
            }
            new.push(segment);
        }
        self.state.segments.splice(run.clone(), new);
        for (index, cut) in (run.start..).zip(cuts) {
            if cut.1 != Kind::Arc {
                self.reseed(index, 0.0);
            }
        }
    }

    pub(super) fn collapse(&mut self, index: usize) {
        let [before, removed, after] = [0, 1, 2].map(|offset| self.state.segments[index + offset]);
        self.redraw(index..index + 3, &[(0.0, before.kind), (1.5, after.kind)]);
        let middle = removed.eval(0.5);
        let reach = 2.0 * (removed.length() + self.model.rounding);
        let meeting = Segment::tangents_meet(&before, &after);
        let place = meeting.filter(|&meeting| (meeting - middle).norm() <= reach);
        self.state.segments[index + 1].join = Join::Corner;
        for (part, side) in [(index, 1), (index + 1, 0)] {
            self.state.segments[part].move_end(side, place.unwrap_or(middle));
            self.reseed(part, 0.0);
        }
    }
}
