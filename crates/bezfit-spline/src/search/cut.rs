//! The edits that cut a segment in two.

use crate::segment::{Hold, Join, Kind, Segment};
use crate::solve::Window;
use crate::vector::Vector;

/// How far a new corner starts from the bend that it replaces, in units of the corner rounding.
const SHARPEN_OUT: f64 = 0.5;
/// The angle between a corner's sides (about 25°) under which a fillet would be nearly a cusp.
const HAIRPIN: f64 = 0.45;

impl<const N: usize> Window<N> {
    /// The first of a segment's points that lies beyond a parameter.
    pub(super) fn point_beyond(&self, segment: &Segment<N>, t: f64) -> usize {
        let mut points = segment.points();
        let beyond = points.find(|&point| self.state.t[point] > t);
        beyond.unwrap_or(segment.points().end)
    }

    /// Cuts a segment at a parameter without changing its shape, so that its proof still holds.
    pub(crate) fn cut(&mut self, index: usize, t: f64) {
        let next = self.point_beyond(&self.state.segments[index], t);
        self.cut_before(index, t, next);
    }

    /// The same, with `next` as the first point of the second part.
    fn cut_before(&mut self, index: usize, t: f64, next: usize) {
        let whole = self.state.segments[index];
        for own in &mut self.state.t[whole.first..next] {
            *own = (*own / t).min(1.0);
        }
        for own in &mut self.state.t[next..whole.points().end] {
            *own = ((*own - t) / (1.0 - t)).max(0.0);
        }
        let mut first = whole.part(0.0, t);
        first.len = next - whole.first;
        first.loss *= t;
        let second = Segment {
            join: self.model.smooth,
            hold: Hold::Free,
            first: next,
            len: whole.len - first.len,
            loss: whole.loss - first.loss,
            ..whole.part(t, 1.0)
        };
        self.state.segments.splice(index..=index, [first, second]);
    }

    pub(super) fn split(&mut self, index: usize, share: f64) {
        let whole = self.state.segments[index];
        let next = whole.first + ((whole.len as f64 * share) as usize).clamp(1, whole.len - 1);
        let t = self.state.t[next - 1].midpoint(self.state.t[next]);
        let t = t.clamp(0.02, 0.98);
        self.cut_before(index, t, next);
        let place = self.samples.nearest_on_chord(next - 1, whole.eval(t));
        for (part, side) in self.state.segments[index..].iter_mut().zip([1, 0]) {
            part.kind = Kind::Cubic;
            part.move_end(side, place);
        }
    }

    pub(super) fn sharpen(&mut self, index: usize, kinds: [Kind; 2]) {
        let whole = self.state.segments[index];
        let t = whole.tightest().1;
        let next = self.point_beyond(&whole, t).max(whole.first + 1);
        self.cut_before(index, t, next.min(whole.points().end - 1));
        let parts = &mut self.state.segments[index..index + 2];
        // The corner starts out beyond the bend, where straighter sides would meet.
        let outward = parts[0].velocity(0.5).unit() - parts[1].velocity(0.5).unit();
        let place = parts[1].p[0] + outward.unit() * (SHARPEN_OUT * self.model.rounding);
        parts[1].join = Join::Corner;
        for (part, side) in [(0, 1), (1, 0)] {
            parts[part].kind = kinds[part];
            parts[part].move_end(side, place);
        }
        parts[0].aim(1, (place - parts[0].p[1]).unit());
        parts[1].aim(0, (parts[1].p[2] - place).unit());
    }

    /// Cuts a cubic off each of two segments where they meet, as long as a share of the shorter.
    pub(super) fn loosen_node(&mut self, index: usize, share: f64) {
        let [before, after] = [index, index + 1].map(|it| self.state.segments[it].length());
        let reach = share * before.min(after);
        self.cut(index + 1, reach / after);
        self.cut(index, 1.0 - reach / before);
        for part in &mut self.state.segments[index + 1..index + 3] {
            part.kind = Kind::Cubic;
            part.verified = false;
        }
    }

    /// Replaces a corner by a fillet. A pinned corner or a hairpin stays a node, and its sides bend.
    pub(super) fn ease(&mut self, index: usize, share: f64) {
        self.loosen_node(index, share);
        let [first, second] = &mut self.state.segments[index + 1..index + 3] else {
            return;
        };
        let sum = first.direction(1) + second.direction(0);
        if second.hold != Hold::Free || sum.norm() <= HAIRPIN {
            let aside = first.direction(1).normal(0);
            let direction = if sum.norm2() > 1e-12 { sum } else { aside }.unit();
            second.join = Join::Smooth;
            first.aim(1, direction);
            second.aim(0, direction);
            return;
        }
        for point in first.first..second.points().end {
            self.state.t[point] = 0.5 * (self.state.t[point] + f64::from(point >= second.first));
        }
        first.p[1] = first.p[0].lerp(first.p[1], 2.0);
        first.p[2] = second.p[3].lerp(second.p[2], 2.0);
        first.p[3] = second.p[3];
        first.len += second.len;
        self.state.segments.remove(index + 2);
    }

    /// Replaces a cubic by the two arcs with its ends and directions that meet over the middle of
    /// its chord.
    pub(super) fn biarc(&mut self, index: usize) {
        let whole = self.state.segments[index];
        let along = whole.chord().unit();
        let [start, end] = [0, 1].map(|side| whole.direction(side));
        // The first arc's chord leaves the whole chord by a quarter of the whole turn.
        let angle = |a: Vector<N>, b: Vector<N>| a.cross(b).atan2(a.dot(b));
        let rise = 0.5 * (0.25 * (angle(start, along) + angle(along, end))).tan();
        let joint = whole.p[0].lerp(whole.p[3], 0.5) - whole.chord().turn_90() * rise;
        let chord = (joint - whole.p[0]).unit();
        let mirrored = chord * (2.0 * start.dot(chord)) - start;
        self.cut(index, 0.5);
        for (arc, side) in self.state.segments[index..].iter_mut().zip([1, 0]) {
            arc.move_end(side, joint);
            arc.kind = Kind::Arc;
            arc.aim(side, mirrored);
            arc.verified = false;
        }
    }
}
