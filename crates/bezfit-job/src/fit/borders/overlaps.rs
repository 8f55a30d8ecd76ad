//! Edges that lie on each other, even without having the same ends, as at a T-junction.

use std::collections::HashMap;

use bezfit_curve::kurbo::{Point, Vec2};
use bezfit_curve::ndarray::ArrayView1;

use bezfit_curve::Path;
use rayon::prelude::*;

use super::network::Segment;

/// Lines are grouped by their direction to this many radians, and by their offset to this many
/// steps. Both only narrow the search.
const ANGLE_STEP: f64 = 1e-6;
const OFFSET_STEPS: f64 = 1e3;
/// The most nodes for each edge along one line. Beyond it they are a pile, not borders.
const MOST_NODES: usize = 64;

/// A straight segment of a path.
struct Line {
    support: [i64; 2],
    path: usize,
    segment: usize,
    ends: [usize; 2],
}

/// The interval of length `step` that holds a value. No round number lies near the end of one.
pub(super) fn cell(value: f64, step: f64) -> i64 {
    (value / step + std::f64::consts::FRAC_1_PI).floor() as i64
}

/// For each path, whether it may have part of an edge in common with another. One sort tells, so
/// that a drawing without borders pays little.
pub(super) fn may_share(paths: &[&Path], center: Point, step: f64) -> Vec<bool> {
    let stretches_of = |index: usize| {
        paths[index].segments().iter().map(move |segment| {
            let [from, to] = [segment.start(), segment.end()].map(|it| it - center);
            if segment.degree() > 1 {
                // A curve is shared whole, or not at all.
                let sum = from + to;
                return (
                    [cell(sum.x, step), cell(sum.y, step)],
                    [f64::MIN, f64::MAX],
                    index,
                );
            }
            let [a, b] = [from, to].map(|it| it.dot(direction(from, to)));
            (support(from, to, step), [a.min(b), a.max(b)], index)
        })
    };
    let mut stretches: Vec<_> = (0..paths.len())
        .into_par_iter()
        .flat_map_iter(stretches_of)
        .collect();
    stretches.par_sort_unstable_by(|a, b| {
        a.0.cmp(&b.0)
            .then(a.1[0].total_cmp(&b.1[0]))
            .then(a.2.cmp(&b.2))
    });
    let mut may_share = vec![false; paths.len()];
    for along_line in stretches.chunk_by(|a, b| a.0 == b.0) {
        let (mut reach, mut holder) = (f64::NEG_INFINITY, 0);
        for &(_, [start, end], path) in along_line {
            if start + step < reach && holder != path {
                may_share[holder] = true;
                may_share[path] = true;
            }
            if end > reach {
                (reach, holder) = (end, path);
            }
        }
    }
    may_share
}

/// Cuts each plane line at the nodes that other paths have on it, to within `step`.
pub(super) fn split(
    paths: &mut [Vec<Segment>],
    places: &[ArrayView1<'_, f64>],
    center: Point,
    step: f64,
) {
    let place = |index: usize| Point::new(places[index][0], places[index][1]) - center;
    let mut lines = Vec::new();
    for (path, segments) in paths.iter().enumerate() {
        for (segment, controls) in segments.iter().enumerate() {
            if let [from, to] = controls[..]
                && places[from].len() == 2
            {
                let support = support(place(from), place(to), step);
                lines.push(Line {
                    support,
                    path,
                    segment,
                    ends: [from, to],
                });
            }
        }
    }
    lines.sort_unstable_by_key(|line| (line.support, line.path, line.segment));
    let groups = lines.chunk_by(|a, b| a.support == b.support);
    let groups = groups.filter(|group| group[0].path != group[group.len() - 1].path);
    let cuts: HashMap<_, _> = groups.flat_map(|group| cuts(group, &place, step)).collect();
    for (path, segments) in paths.iter_mut().enumerate().filter(|_| !cuts.is_empty()) {
        for (index, segment) in std::mem::take(segments).into_iter().enumerate() {
            match cuts.get(&[path, index]) {
                Some(nodes) => segments.extend(nodes.windows(2).map(<[usize]>::to_vec)),
                None => segments.push(segment),
            }
        }
    }
}

/// The direction of the line through two places, whichever comes first.
fn direction(from: Vec2, to: Vec2) -> Vec2 {
    /// Directions are turned into one half plane, whose edge no drawing favours.
    const FORWARD: Vec2 = Vec2::new(std::f64::consts::E, std::f64::consts::PI);
    (to - from).normalize() * (to - from).dot(FORWARD).signum()
}

/// What the edges along one line have in common: its direction and its offset.
fn support(from: Vec2, to: Vec2, step: f64) -> [i64; 2] {
    let direction = direction(from, to);
    [
        cell(direction.atan2(), ANGLE_STEP),
        cell(direction.cross(from), OFFSET_STEPS * step),
    ]
}

/// By path and segment, the nodes from start to end of each line that has others' nodes on it.
fn cuts(
    group: &[Line],
    place: &impl Fn(usize) -> Vec2,
    step: f64,
) -> Vec<([usize; 2], Vec<usize>)> {
    let direction = (place(group[0].ends[1]) - place(group[0].ends[0])).normalize();
    let along = |node: usize| place(node).dot(direction);
    let mut nodes = Vec::from_iter(group.iter().flat_map(|line| line.ends));
    nodes.sort_unstable_by(|&a, &b| along(a).total_cmp(&along(b)).then(a.cmp(&b)));
    nodes.dedup();
    let within = |line: &Line| {
        let [from, to] = line.ends.map(along);
        let first = nodes.partition_point(|&it| along(it) <= from.min(to));
        &nodes[first
            ..nodes
                .partition_point(|&it| along(it) < from.max(to))
                .max(first)]
    };
    if group.iter().map(|line| within(line).len()).sum::<usize>() > MOST_NODES * group.len() {
        return Vec::new();
    }
    let cut = |line: &Line| {
        let [from, to] = line.ends;
        let own = (place(to) - place(from)).normalize();
        let is_on = |node: &usize| own.cross(place(*node) - place(from)).abs() <= step;
        let mut inner = Vec::from_iter(within(line).iter().copied().filter(is_on));
        if along(from) > along(to) {
            inner.reverse();
        }
        (!inner.is_empty()).then(|| {
            (
                [line.path, line.segment],
                [&[from], &inner[..], &[to]].concat(),
            )
        })
    };
    group.iter().filter_map(cut).collect()
}
