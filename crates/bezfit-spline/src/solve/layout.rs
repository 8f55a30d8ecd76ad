//! The unknowns of a window, and how each segment moves with them.
//!
//! Smooth joins are exact by construction: two curves share one direction, and a curve takes its
//! direction from the line that it joins.

use super::window::{Rim, State, Window};
use crate::segment::{Hold, Join, Kind};
use crate::vector::Vector;

/// A segment has four movable parts: its start together with that handle, the tip of the first
/// handle, the tip of the last handle, and its end together with that handle. A link says that
/// one part moves `by` a vector for each unit of `unknown`.
#[derive(Debug, Clone, Copy)]
pub(super) struct Link<const N: usize> {
    pub unknown: usize,
    pub part: usize,
    pub by: Vector<N>,
}

/// Turns derivatives by the four control points into derivatives by the four parts.
pub(super) fn by_parts<const N: usize>(kind: Kind, by: [Vector<N>; 4]) -> [Vector<N>; 4] {
    let mut parts = [by[0] + by[1], by[1], by[2], by[2] + by[3]];
    if kind == Kind::Line {
        // Its inner control points stay at its thirds.
        let slip = (by[2] - by[1]) * (1.0 / 3.0);
        parts[0] += slip;
        parts[3] = parts[3] - slip;
    }
    parts
}

/// Where a node's unknowns are.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Node<const N: usize> {
    /// The first unknown of its place, which has `freedom` of them.
    place: usize,
    pub freedom: usize,
    /// The direction in which it moves, if it has only one.
    slide: Option<Vector<N>>,
    /// The first unknown of the directions of the arriving and the leaving handle.
    swings: [Option<usize>; 2],
    /// The unknown length of a leaving cubic's first handle. That of its last handle follows.
    lengths: usize,
    is_smooth: bool,
}

impl<const N: usize> Node<N> {
    /// The unknowns of its place, each with the direction in which it moves the node.
    fn moves(&self) -> impl Iterator<Item = (usize, Vector<N>)> {
        let direction = |axis: usize| self.slide.unwrap_or_else(|| Vector::axis(axis));
        (0..self.freedom).map(move |axis| (self.place + axis, direction(axis)))
    }
}

#[derive(Debug, Default)]
pub(super) struct Layout<const N: usize> {
    pub nodes: Vec<Node<N>>,
    /// The links of all segments, and where each segment's start.
    links: Vec<Link<N>>,
    starts: Vec<usize>,
    pub unknowns: usize,
}

impl<const N: usize> Layout<N> {
    pub(super) fn links_of(&self, segment: usize) -> &[Link<N>] {
        &self.links[self.starts[segment]..self.starts[segment + 1]]
    }

    /// The handles at a node of an open window that have unknown directions, each as its segment
    /// and its side.
    pub(super) fn swinging_handles(
        &self,
        node: usize,
    ) -> impl Iterator<Item = (usize, usize)> + Clone + use<N> {
        let [arriving, leaving] = self.nodes[node].swings;
        let handles = [arriving.map(|_| (node - 1, 1)), leaving.map(|_| (node, 0))];
        handles.into_iter().flatten()
    }

    /// The unknown length of a cubic's first or last handle.
    pub(super) fn length_of(&self, segment: usize, side: usize) -> usize {
        self.nodes[segment].lengths + side
    }

    fn add(&mut self, unknown: usize, part: usize, by: Vector<N>) {
        self.links.push(Link { unknown, part, by });
    }
}

impl<const N: usize> Window<N> {
    /// The number of coordinates, which in the plane is known to the compiler.
    pub(super) fn dimension(&self) -> usize {
        if N == 2 { 2 } else { self.model.dimension }
    }

    /// Numbers the unknowns along the path, so that the system is banded.
    pub(super) fn lay_out(&mut self) {
        let segments = &self.state.segments;
        let count = segments.len();
        let dimension = self.dimension();
        let mut next = 0;
        let mut take = |how_many: usize| {
            next += how_many;
            next - how_many
        };
        self.layout.nodes.clear();
        for index in self.nodes() {
            let (join, hold) = self.node(segments, index);
            let kinds = self.sides(count, index).map(|it| Some(segments[it?].kind));
            let [arrives, leaves] = kinds.map(|kind| kind > Some(Kind::Line));
            let mut node = Node {
                is_smooth: join != Join::Corner,
                ..Node::default()
            };
            node.freedom = match self.rim_at(count, index) {
                Some(Rim::Loose) => dimension,
                None if hold <= Hold::Extreme => dimension,
                _ => 0,
            };
            // A line that leaves a smooth rim must keep its direction.
            for (side, inner) in [(0, 1), (1, count - 1)] {
                if index == inner
                    && kinds[side] == Some(Kind::Line)
                    && let Some(direction) = self.rims[side].direction()
                {
                    node.freedom = usize::from(node.freedom > 1);
                    node.slide = Some(direction);
                }
            }
            let swings_freely = arrives && (!node.is_smooth || leaves);
            node.swings[0] = swings_freely.then(|| take(dimension - 1));
            node.place = take(node.freedom);
            let own = (leaves && !node.is_smooth).then(|| take(dimension - 1));
            node.swings[1] = if node.is_smooth { node.swings[0] } else { own };
            node.lengths = take(2 * usize::from(kinds[1] == Some(Kind::Cubic)));
            self.layout.nodes.push(node);
        }
        if self.is_ring() {
            self.layout.nodes.push(self.layout.nodes[0]);
        }
        self.layout.unknowns = next;
    }

    /// Links every segment to the unknowns, and clears the system for them.
    pub(super) fn link(&mut self, state: &State<N>) {
        self.layout.links.clear();
        self.layout.starts.clear();
        self.layout.starts.push(0);
        for index in 0..state.segments.len() {
            for side in 0..2 {
                let node = self.layout.nodes[index + side];
                for (unknown, direction) in node.moves() {
                    self.layout.add(unknown, 3 * side, direction);
                }
                if !state.segments[index].is_line() {
                    self.link_handle(state, index, side);
                }
            }
            self.layout.starts.push(self.layout.links.len());
        }
        // A tie spans two curves, and each may follow a line beyond it.
        let band = [4, 6][usize::from(!self.ties.is_empty())] * self.dimension() + 4;
        let is_banded = !self.is_ring() && self.relations.is_empty();
        let size = self.layout.unknowns;
        let width = if is_banded { size.min(band) } else { size };
        self.system.reset(size, width.max(1));
    }

    fn link_handle(&mut self, state: &State<N>, index: usize, side: usize) {
        let gauge = &state.gauges[index];
        let node = self.layout.nodes[index + side];
        let neighbor = self.sides(state.segments.len(), index + side)[side];
        // The last handle's tip lies behind its node.
        let sign = [1.0, -1.0][side];
        let arm = sign * gauge.arms[side];
        if state.segments[index].kind == Kind::Cubic {
            let unknown = self.layout.length_of(index, side);
            let along = gauge.directions[side] * sign;
            self.layout.add(unknown, 1 + side, along);
        }
        if let Some(first) = node.swings[1 - side] {
            // Both sides of a smooth node must swing along the very same normals.
            let direction = match neighbor {
                Some(after) if side == 1 && node.is_smooth => state.gauges[after].directions[0],
                _ => gauge.directions[side],
            };
            for normal in 0..self.dimension() - 1 {
                self.layout
                    .add(first + normal, 1 + side, direction.normal(normal) * arm);
            }
        } else if let Some(line) = neighbor {
            let lever = arm / state.gauges[line].length;
            for (end, lever) in [(line, -lever), (line + 1, lever)] {
                let end = self.layout.nodes[end];
                for (unknown, direction) in end.moves() {
                    let swing = direction.across(gauge.directions[side]);
                    self.layout.add(unknown, 1 + side, swing * lever);
                }
            }
        }
    }
}
