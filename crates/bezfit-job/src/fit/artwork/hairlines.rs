//! Edges that run close beside each other: a thin part of a broad shape, a narrow gap, or a
//! border that two shapes share. Fitted apart, such edges would cross or open a seam.

use std::collections::HashMap;

use bezfit_curve::kurbo::{Point, Rect, Vec2};

use super::edges;

/// The tolerance as a share of the distance to an edge alongside.
const GAP_SHARE: f64 = 0.05;
/// The least share of the page's tolerance. A seam of twice this is 6% of a pixel.
const LEAST_SHARE: f64 = 0.125;
/// The sine of the largest angle between edges that count as alongside, not as a corner: 15°.
const PARALLEL: f64 = 0.26;
/// The edges kept in a cell, and the samples taken of a ring. They bound the time for a scribble.
const MOST_IN_CELL: usize = 1024;
const MOST_SAMPLES: f64 = 4096.0;
/// The most cells along the visible drawing, which bounds the pieces that one edge is cut into.
const MOST_CELLS: f64 = 1024.0;

/// An edge, with the index of its ring and its own.
#[derive(Debug, Clone, Copy)]
struct Edge {
    start: Point,
    step: Vec2,
    id: [usize; 2],
}

/// For each ring, `tolerance` or the less that the edges alongside it allow.
pub(super) fn tolerances(rings: &[&[Point]], visible: Rect, tolerance: f64) -> Vec<f64> {
    let reach = (tolerance / GAP_SHARE).max(visible.size().max_side() / MOST_CELLS);
    if !reach.is_normal() {
        return vec![tolerance; rings.len()];
    }
    let cell = |place: Point| [place.x, place.y].map(|it| (it / reach).floor() as i64);
    let own_edges = |ring: usize| {
        let edges = edges(rings[ring]).enumerate();
        edges.filter_map(move |(index, (start, step))| {
            let (start, step) = clip(start, step, visible.inflate(reach, reach))?;
            Some(Edge {
                start,
                step,
                id: [ring, index],
            })
        })
    };
    let mut grid: HashMap<[i64; 2], Vec<Edge>> = HashMap::new();
    for edge in (0..rings.len()).flat_map(own_edges) {
        let pieces = (2.0 * edge.step.hypot() / reach).ceil().max(1.0) as usize;
        for piece in 0..=pieces {
            let place = edge.start + edge.step * (piece as f64 / pieces as f64);
            let list = grid.entry(cell(place)).or_default();
            if list.len() < MOST_IN_CELL && list.last().is_none_or(|last| last.id != edge.id) {
                list.push(edge);
            }
        }
    }
    let limit = |ring: usize| {
        let length: f64 = own_edges(ring).map(|edge| edge.step.hypot()).sum();
        let spacing = (reach / 2.0).max(length / MOST_SAMPLES);
        let (mut along, mut narrowest) = (spacing / 2.0, f64::INFINITY);
        for edge in own_edges(ring) {
            let (length, direction) = (edge.step.hypot(), edge.step.normalize());
            while along < length && narrowest > LEAST_SHARE * reach {
                let place = edge.start + direction * along;
                let [x, y] = cell(place);
                let around =
                    (0..9).map(|it| [x.saturating_add(it % 3 - 1), y.saturating_add(it / 3 - 1)]);
                let others = around.filter_map(|cell| grid.get(&cell)).flatten();
                let others = others.filter(|other| other.id != edge.id);
                let gaps = others.filter_map(|other| gap(place, direction, other));
                narrowest = gaps.fold(narrowest, f64::min);
                along += spacing;
            }
            along -= length;
        }
        (GAP_SHARE * narrowest).clamp(LEAST_SHARE * tolerance, tolerance)
    };
    (0..rings.len()).map(limit).collect()
}

/// How far the normal at `place` runs to an edge that is nearly parallel to `direction`.
fn gap(place: Point, direction: Vec2, other: &Edge) -> Option<f64> {
    let share = (place - other.start).dot(direction) / other.step.dot(direction);
    let is_met = (0.0..=1.0).contains(&share)
        && direction.cross(other.step).abs() < PARALLEL * other.step.hypot();
    is_met.then(|| (other.start + other.step * share).distance(place))
}

/// The part of an edge within a rectangle (Liang and Barsky).
fn clip(start: Point, step: Vec2, window: Rect) -> Option<(Point, Vec2)> {
    let (mut enter, mut leave) = (0.0_f64, 1.0_f64);
    for (at, step, low, high) in [
        (start.x, step.x, window.x0, window.x1),
        (start.y, step.y, window.y0, window.y1),
    ] {
        let [a, b] = [(low - at) / step, (high - at) / step];
        (enter, leave) = (enter.max(a.min(b)), leave.min(a.max(b)));
    }
    (enter < leave).then(|| (start + step * enter, step * (leave - enter)))
}
