//! Makes a path's level, upright, parallel and square lines, and its equal radii and shared
//! centres, exact where the points agree.

use super::trial::Search;
use crate::segment::{Kind, Segment};
use crate::solve::{Relation, Tie};
use crate::vector::Vector;

/// The most segments of a path that is solved as a whole. The work grows with their cube.
const MOST_SEGMENTS: usize = 40;
/// The steepest slope that is removed; a very short line says nothing about its own.
const STEEPEST: f64 = 0.05;
/// The largest difference of two radii that may be one, as a share of the smaller.
const WIDEST_RATIO: f64 = 0.15;

/// Ties that stand or fall together.
type Group<const N: usize> = Vec<Relation<N>>;

impl<const N: usize> Search<'_, N> {
    pub(super) fn impose_relations(&mut self) {
        if self.chain.len() > MOST_SEGMENTS {
            return;
        }
        let segments = Vec::from_iter(self.chain.segments().copied());
        let model = self.window.model;
        let mut groups = directions(&segments, model.tolerance.powi(2) / model.fidelity);
        groups.extend(radii(&segments, model.tolerance));
        groups.retain(|ties| !ties.is_empty());
        let all = groups.concat();
        // Level and upright lines alone are left to the caller, who may know better.
        let has_arc = segments.iter().any(|it| it.kind == Kind::Arc);
        let is_plain = all.iter().all(|(tie, _)| matches!(tie, Tie::Level));
        // All at once is the usual case, and costs one fit.
        if !(all.is_empty() || (is_plain && !has_arc) || self.impose(&all)) && groups.len() > 1 {
            for group in &groups {
                self.impose(group);
            }
        }
        self.window.relations.clear();
    }

    /// Adds some ties, if they cost no more than the parameters that they save are worth.
    fn impose(&mut self, group: &[Relation<N>]) -> bool {
        let whole = self.chain.whole;
        self.chain.open(whole, self.samples, &mut self.window);
        let centers = group.iter().filter(|it| matches!(it.0, Tie::Center));
        let saved = (group.len() + centers.count()) as f64;
        let limit = self.window.stored_loss() + saved / self.window.model.fidelity;
        let goal = self.settling(limit);
        let window = &mut self.window;
        let (known, unusable) = (window.relations.len(), window.unusable());
        window.relations.extend(group);
        let is_kept = window.relax(goal) && window.unusable() <= unusable && window.verify();
        if is_kept {
            self.chain.commit(self.chain.whole, window);
        } else {
            window.relations.truncate(known);
        }
        is_kept
    }
}

/// For each set of lines that are parallel or square, the ties that say so. `worth` is the sum of
/// squared distances that one tie may cost.
fn directions<const N: usize>(segments: &[Segment<N>], worth: f64) -> Vec<Group<N>> {
    let mut lines = Vec::from_iter((0..segments.len()).filter(|&it| segments[it].is_line()));
    // The sum of squared distances for each squared radian of tilt.
    let stiffness = |line: usize| segments[line].len as f64 * segments[line].chord().norm2() / 12.0;
    lines.sort_by(|&a, &b| stiffness(b).total_cmp(&stiffness(a)));
    // Each set has a direction and the line that leads it. The axes lead the first.
    let mut sets = vec![(Vector::axis(0), None, Group::new())];
    for line in lines {
        let own = segments[line].chord().unit();
        let is_aligned = |direction: Vector<N>| {
            let tilt = direction.dot(own).abs().min(direction.cross(own).abs());
            tilt < STEEPEST && tilt * tilt * stiffness(line) <= worth
        };
        match sets.iter_mut().find(|set| is_aligned(set.0)) {
            Some((_, None, ties)) => ties.push((Tie::Level, [line; 2])),
            Some((_, Some(leader), ties)) => ties.push((Tie::Aligned, [*leader, line])),
            None => sets.push((own, Some(line), Group::new())),
        }
    }
    sets.into_iter().map(|set| set.2).collect()
}

/// For each set of arcs with about one radius or one centre, the ties that make it exactly one.
fn radii<const N: usize>(segments: &[Segment<N>], tolerance: f64) -> Vec<Group<N>> {
    let arc_at = |index: usize| Some((index, segments[index].circle()?.arc()?));
    let arcs = Vec::from_iter((0..segments.len()).filter_map(arc_at));
    // Each set has a radius and the arc that leads it.
    let mut sets: Vec<(f64, usize, Group<N>)> = Vec::new();
    let mut concentric = Vec::new();
    for (rank, &(index, arc)) in arcs.iter().enumerate() {
        // A change of radius between fixed tangents moves the middle of an arc by this share of it.
        let leverage = (1.0 / (0.5 * arc.sweep).cos().max(0.5) - 1.0).max(0.05);
        let is_equal = |radius: f64| {
            let difference = (radius - arc.radius()).abs();
            difference * leverage <= 0.5 * tolerance
                && difference <= WIDEST_RATIO * radius.min(arc.radius())
        };
        match sets.iter_mut().find(|set| is_equal(set.0)) {
            Some((_, leader, ties)) => ties.push((Tie::Radius, [*leader, index])),
            None => sets.push((arc.radius(), index, Group::new())),
        }
        let mut earlier = arcs[..rank].iter();
        let shared = earlier.find(|(_, it)| it.center.distance(arc.center) * leverage <= tolerance);
        concentric.extend(shared.map(|&(other, _)| vec![(Tie::Center, [other, index])]));
    }
    Vec::from_iter(sets.into_iter().map(|set| set.2).chain(concentric))
}
