//! Chooses the curves and nodes that may move to mend a fault.

use kurbo::{CubicBez, ParamCurveNearest, Point, Rect};

use super::chain::{Chain, Node};
use super::stack::{Span, Stack};
use crate::cubics::hull;

/// How near to the fault a node, and a curve whose nodes are further, must be to move, in pixels.
const NODE_REACH: f64 = 8.0;
pub(super) const CURVE_REACH: f64 = 5.0;
/// The most nodes that move for one fault, the nearest first.
const MOST_NODES: usize = 12;
/// The length from which a line that is exactly level or upright stays so, in pixels.
const RULED: f64 = 6.0;

/// The chains near a fault, in the order of their rings. The first `grounds` shapes stay.
pub(super) fn chains(stack: &Stack<'_>, fault: Point, grounds: usize) -> Vec<(Span, Chain)> {
    let around = Rect::from_points(fault, fault).inset(NODE_REACH);
    let mut near = Vec::new();
    for (shape, figure) in stack.figures.iter().enumerate().skip(grounds) {
        let rings = figure.rings.iter().enumerate();
        let rings =
            rings.filter(|(_, ring)| ring.bounds.overlaps(around) && ring.chain.nodes.len() > 1);
        near.extend(rings.map(|(index, ring)| (shape, index, &ring.chain)));
    }
    let nodes = near.iter().flat_map(|(.., ring)| &ring.nodes);
    let mut distances: Vec<f64> = nodes
        .map(|node| node.place.distance_squared(fault))
        .collect();
    distances.retain(|&it| it <= NODE_REACH * NODE_REACH);
    distances.sort_by(f64::total_cmp);
    let furthest = distances
        .get(MOST_NODES)
        .copied()
        .unwrap_or(NODE_REACH * NODE_REACH);
    let is_near = |node: &Node| node.place.distance_squared(fault) < furthest;

    let mut chains = Vec::new();
    for (shape, index, ring) in near {
        let is_movable = movable_curves(ring, fault, is_near);
        for (first, count) in runs(&is_movable) {
            let span = Span {
                shape,
                ring: index,
                first,
                count,
            };
            chains.push((span, chain(ring, span, is_near)));
        }
    }
    chains
}

fn movable_curves(ring: &Chain, fault: Point, is_near: impl Fn(&Node) -> bool) -> Vec<bool> {
    let passes = |curve: CubicBez| {
        hull(&curve).inset(CURVE_REACH).contains(fault)
            && curve.nearest(fault, 0.1).distance_sq <= CURVE_REACH * CURVE_REACH
    };
    let length = ring.nodes.len();
    let mut is_movable = vec![false; length];
    for (index, start) in ring.nodes.iter().enumerate() {
        let next = ring.end_of(index);
        if is_near(start) || is_near(&ring.nodes[next]) || passes(ring.curve(index)) {
            is_movable[index] = true;
            // A cubic that goes on smoothly from a line turns with it.
            is_movable[(index + length - 1) % length] |= start.starts_line && start.is_smooth;
            is_movable[next] |= start.starts_line && ring.nodes[next].is_smooth;
        }
    }
    is_movable
}

/// The start and length of each run of marked places round a ring.
fn runs(is_marked: &[bool]) -> Vec<(usize, usize)> {
    let length = is_marked.len();
    if is_marked.iter().all(|&it| it) {
        return vec![(0, length)];
    }
    let starts = (0..length).filter(|&at| is_marked[at] && !is_marked[(at + length - 1) % length]);
    let count = |first: usize| (first..).take_while(|at| is_marked[at % length]).count();
    starts.map(|first| (first, count(first))).collect()
}

fn chain(ring: &Chain, span: Span, is_near: impl Fn(&Node) -> bool) -> Chain {
    let length = ring.nodes.len();
    let is_closed = span.count == length;
    let node = |index: usize| {
        let mut node = ring.nodes[index % length];
        node.is_movable = is_near(&node);
        let curves = ring.curves_at(index % length).into_iter().flatten();
        for line in curves.filter(|&curve| ring.nodes[curve].starts_line) {
            let chord = ring.nodes[ring.end_of(line)].place - ring.nodes[line].place;
            node.keeps[0] |= chord.x.abs() < 1e-9 && chord.y.abs() >= RULED;
            node.keeps[1] |= chord.y.abs() < 1e-9 && chord.x.abs() >= RULED;
        }
        node
    };
    let end = span.first + span.count + usize::from(!is_closed);
    let mut chain = Chain {
        shape: span.shape,
        nodes: (span.first..end).map(node).collect(),
        is_closed,
        anchors: Vec::new(),
    };
    chain.align();
    chain
}
