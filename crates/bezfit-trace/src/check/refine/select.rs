//! Chooses the curves and nodes that may move to mend a fault.

use kurbo::{CubicBez, ParamCurveNearest, Point, Rect};

use super::chain::{Chain, Node};
use super::stack::{CurveIndex, Span, Stack};
use super::tiling::Borders;
use crate::cubics::hull;

/// How near to the fault a node, and a curve whose nodes are further, must be to move, in pixels.
const NODE_REACH: f64 = 8.0;
pub(super) const CURVE_REACH: f64 = 5.0;
/// The most nodes that move for one fault, the nearest first.
const MOST_NODES: usize = 12;
/// The length from which a line that is exactly level or upright stays so, in pixels.
const RULED: f64 = 6.0;

/// The chains near a fault, in the order of their rings. The first `grounds` shapes stay.
pub(super) fn chains(
    stack: &Stack<'_>,
    fault: Point,
    grounds: usize,
    page: Rect,
) -> (Vec<Span>, Vec<Chain>) {
    let rings = stack.rings_near(Rect::from_points(fault, fault).inset(NODE_REACH));
    let may_move =
        |first: &CurveIndex| first.shape >= grounds && stack.ring(*first).nodes.len() > 1;
    let near = Vec::from_iter(rings.filter(may_move));
    let nodes = near.iter().flat_map(|&first| &stack.ring(first).nodes);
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

    let mut spans = Vec::new();
    for first in near {
        let is_movable = movable_curves(stack.ring(first), fault, is_near);
        spans.extend(runs(&is_movable).into_iter().map(|(curve, count)| Span {
            first: CurveIndex { curve, ..first },
            count,
            twin: None,
        }));
    }
    let mut borders = Borders::new(stack, page);
    if stack.is_tiled {
        spans = spans.into_iter().flat_map(|it| borders.split(it)).collect();
    }
    let chain = |&span: &Span| {
        chain(
            stack.ring(span.first),
            span,
            borders.is_closed(span),
            is_near,
        )
    };
    let mut chains = Vec::from_iter(spans.iter().map(chain));
    if stack.is_tiled {
        borders.tie(&mut chains);
    }
    (spans, chains)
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

fn chain(ring: &Chain, span: Span, is_closed: bool, is_near: impl Fn(&Node) -> bool) -> Chain {
    let length = ring.nodes.len();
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
    let end = span.first.curve + span.count + usize::from(!is_closed);
    let mut chain = Chain {
        shape: span.first.shape,
        twin: span.twin.map(|twin| twin.shape),
        nodes: (span.first.curve..end).map(node).collect(),
        is_closed,
        anchors: Vec::new(),
    };
    chain.align();
    chain
}
