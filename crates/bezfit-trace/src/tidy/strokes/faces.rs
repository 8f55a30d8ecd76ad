//! The areas that a network of strokes encloses, and the strokes that are left when some of those
//! are drawn as rings.

use kurbo::{ParamCurve, PathSeg};

use super::network::Network;
use crate::tidy::ring::{Ring, reversed, samples};

/// A link in one direction: twice its index, plus one if it runs backwards.
type Way = usize;

pub(super) struct Face {
    /// It turns from x towards y.
    pub ring: Ring,
    /// The indices of the links round it.
    pub links: Vec<usize>,
}

/// `reach` is how far from a node the directions of its links are taken.
pub(super) fn faces(network: &Network, reach: f64) -> Vec<Face> {
    let ways = 2 * network.links.len();
    let tail = |way: Way| network.links[way / 2].nodes[way % 2];
    let mut leaving: Vec<Vec<(f64, Way)>> = vec![Vec::new(); network.node_count];
    for way in 0..ways {
        leaving[tail(way)].push((heading(&joined(network, &[way]), reach), way));
    }
    // The way that goes on from each: the sharpest turn towards y.
    let mut next = vec![0; ways];
    for around in &mut leaving {
        around.sort_by(|a, b| a.0.total_cmp(&b.0));
        for (index, &(_, way)) in around.iter().enumerate() {
            next[way ^ 1] = around[(index + around.len() - 1) % around.len()].1;
        }
    }
    let mut is_walked = vec![false; ways];
    let mut loops: Vec<Vec<Way>> = Vec::new();
    for first in 0..ways {
        let mut walk: Vec<Way> = Vec::new();
        let mut way = first;
        while !std::mem::replace(&mut is_walked[way], true) {
            // A link that is walked both ways only leads to a spur, or to a loop of its own.
            match walk.iter().rposition(|&earlier| earlier == way ^ 1) {
                Some(start) => loops.push(walk.drain(start..).skip(1).collect()),
                None => walk.push(way),
            }
            way = next[way];
        }
        loops.push(walk);
    }
    let faces = loops.into_iter().map(|mut ways| {
        // A ring starts where its stroke changes, so that no segment is cut in two.
        let count = ways.len();
        let start =
            (0..count).find(|&it| !goes_on(network, ways[(it + count - 1) % count], ways[it]));
        ways.rotate_left(start.unwrap_or(0));
        let ring = match (start, ways.first()) {
            (None, Some(&way)) => whole(network, way),
            _ => Ring::new(joined(network, &ways)),
        };
        let links = ways.iter().map(|way| way / 2).collect();
        Face { ring, links }
    });
    faces
        .filter(|face| face.ring.area > reach * reach)
        .collect()
}

/// The ring that a way is part of.
fn whole(network: &Network, way: Way) -> Ring {
    let ring = Ring::new(network.lines[network.links[way / 2].line].clone());
    if way.is_multiple_of(2) {
        ring
    } else {
        ring.reversed()
    }
}

/// The parts of each stroke that are not drawn yet, with the stroke's index. One of which nothing is
/// drawn has no segments here.
pub(super) fn left_over(network: &Network, is_drawn: &[bool]) -> Vec<(usize, Vec<PathSeg>)> {
    let mut parts = Vec::new();
    for line in 0..network.lines.len() {
        let own = (0..network.links.len()).filter(|&it| network.links[it].line == line);
        let mut ways = Vec::from_iter(own.map(|link| 2 * link));
        let Some(first_drawn) = ways.iter().position(|way| is_drawn[way / 2]) else {
            parts.push((line, Vec::new()));
            continue;
        };
        if goes_on(network, ways[ways.len() - 1], ways[0]) {
            ways.rotate_left(first_drawn);
        }
        let runs = ways
            .split(|way| is_drawn[way / 2])
            .filter(|run| !run.is_empty());
        parts.extend(runs.map(|run| (line, joined(network, run))));
    }
    parts
}

/// Whether one way goes on into another along the same stroke.
fn goes_on(network: &Network, from: Way, to: Way) -> bool {
    let [first, second] = [from, to].map(|way| network.links[way / 2]);
    let own = &network.lines[first.line];
    let gap = (first.span[1 - from % 2] - second.span[to % 2]).abs();
    let is_ring = own.first().map(PathSeg::start) == own.last().map(PathSeg::end);
    let is_lap = is_ring && (gap - own.len() as f64).abs() < 1e-9;
    first.line == second.line && from % 2 == to % 2 && (gap == 0.0 || is_lap)
}

/// The segments along some ways.
fn joined(network: &Network, ways: &[Way]) -> Vec<PathSeg> {
    let runs = ways.chunk_by(|&from, &to| goes_on(network, from, to));
    let parts = runs.map(|run| {
        let is_backwards = run[0] % 2 == 1;
        let mut ends = [run[0], run[run.len() - 1]].map(|way| network.links[way / 2]);
        if is_backwards {
            ends.reverse();
        }
        let [from, mut to] = [ends[0].span[0], ends[1].span[1]];
        if to <= from {
            to += network.lines[ends[0].line].len() as f64;
        }
        let segments = network.segments(ends[0].line, [from, to]);
        if is_backwards {
            reversed(&segments)
        } else {
            segments
        }
    });
    parts.flatten().collect()
}

/// The angle at which some segments leave their start, taken some way along them.
fn heading(segments: &[PathSeg], reach: f64) -> f64 {
    let start = segments.first().map(PathSeg::start).unwrap_or_default();
    let samples = samples(segments, 0.5 * reach);
    let beyond = samples.iter().find(|it| it.place.distance(start) >= reach);
    beyond
        .or(samples.last())
        .map_or(0.0, |it| (it.place - start).atan2())
}
