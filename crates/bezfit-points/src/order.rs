//! Putting points in order, and noticing when they are not.

use bezfit_curve::kurbo::Point;
use bezfit_curve::ndarray::{ArrayView2, Axis};

use crate::options::Order;
use crate::series::{Kind, Points, bounds};
use bezfit_format::limits::{self, MAX_UNORDERED_POINTS};
use bezfit_format::quote;
use bezfit_format::{Error, Warning};

/// The most points that are chained only to check their order: about 2 ms.
const CHECKED_POINTS: usize = 1000;
/// A step counts as a jump from this share of the diagonal.
const JUMP: f64 = 0.1;
/// Another order is clearly better if it is this much shorter, and halves the longest step or
/// the length. A stroke that retraces itself is longer than it need be, but has no jumps.
const SHORTER: f64 = 0.9;

pub(crate) fn apply(points: &mut Points, order: Option<Order>) -> Result<(), Error> {
    let several = points.series.len() > 1;
    for (index, series) in points.series.iter_mut().enumerate() {
        let view = series.points.view();
        let sorted = match order {
            Some(Order::X) => by_x(view),
            Some(Order::Nearest) => {
                limits::check(view.nrows() as u64, MAX_UNORDERED_POINTS, "points to chain")?;
                by_neighbors(view)
            }
            None if matches!(points.kind, Kind::Table | Kind::Map) && looks_unordered(view) => {
                let which = match &series.name {
                    Some(name) => format!(" of {}", quote(name)),
                    None if several => format!(" of series {}", index + 1),
                    None => String::new(),
                };
                let cause = format!(
                    "the points{which} look unordered, and were joined in the file's order"
                );
                points
                    .warnings
                    .push(Warning::new(None, cause, Some("order")));
                continue;
            }
            _ => continue,
        };
        series.points = view.select(Axis(0), &sorted);
        if let Some(weights) = &mut series.weights {
            *weights = sorted.iter().map(|&index| weights[index]).collect();
        }
    }
    Ok(())
}

fn point(points: ArrayView2<'_, f64>, index: usize) -> Point {
    Point::new(points[[index, 0]], points[[index, 1]])
}

/// The length of a route through the points, and its longest step.
fn measure(points: ArrayView2<'_, f64>, route: impl Iterator<Item = usize> + Clone) -> (f64, f64) {
    let steps = route
        .clone()
        .zip(route.skip(1))
        .map(|(a, b)| point(points, a).distance(point(points, b)));
    steps.fold((0.0, 0.0), |(length, longest), step| {
        (length + step, step.max(longest))
    })
}

fn looks_unordered(points: ArrayView2<'_, f64>) -> bool {
    let count = points.nrows();

    let monotone = |axis: usize| {
        let values = points.column(axis);
        values.iter().is_sorted() || values.iter().is_sorted_by(|a, b| a >= b)
    };
    if monotone(0) || monotone(1) {
        return false;
    }
    let (length, longest) = measure(points, 0..count);
    if longest <= JUMP * bounds(points).size().to_vec2().hypot() {
        return false;
    }
    let is_better = |route: Vec<usize>| {
        let (other, other_longest) = measure(points, route.into_iter());
        other < SHORTER * length && (2.0 * other_longest < longest || 3.0 * other < length)
    };
    is_better(by_x(points)) || (count <= CHECKED_POINTS && is_better(by_neighbors(points)))
}

fn by_x(points: ArrayView2<'_, f64>) -> Vec<usize> {
    let mut order: Vec<usize> = (0..points.nrows()).collect();
    order.sort_by(|&a, &b| points[[a, 0]].total_cmp(&points[[b, 0]]));
    order
}

/// Walks the minimum spanning tree from one end of its longest path to the other, taking side
/// branches on the way. Each axis is scaled to its range, since their units may differ.
fn by_neighbors(points: ArrayView2<'_, f64>) -> Vec<usize> {
    let bounds = bounds(points);
    let unit = |value: f64, low: f64, high: f64| {
        if high > low {
            (value / 2.0 - low / 2.0) / (high / 2.0 - low / 2.0)
        } else {
            0.0
        }
    };
    let scaled = points.outer_iter().map(|row| {
        Point::new(
            unit(row[0], bounds.x0, bounds.x1),
            unit(row[1], bounds.y0, bounds.y1),
        )
    });
    let scaled: Vec<Point> = scaled.collect();
    let tree = spanning_tree(&scaled);
    let (one_end, _) = farthest(&tree, &scaled, 0);
    let (other_end, _) = farthest(&tree, &scaled, one_end);
    let (start, end) = match scaled[one_end].x <= scaled[other_end].x {
        true => (one_end, other_end),
        false => (other_end, one_end),
    };
    let (_, toward_end) = farthest(&tree, &scaled, end);
    let (mut route, mut stack) = (Vec::with_capacity(scaled.len()), vec![(start, start)]);
    while let Some((node, from)) = stack.pop() {
        route.push(node);
        let onward = toward_end[node];
        if onward != from && onward != node {
            stack.push((onward, node));
        }
        let branches = tree[node]
            .iter()
            .filter(|&&next| next != from && next != onward);
        stack.extend(branches.map(|&next| (next, node)));
    }
    route
}

/// Each point's neighbours in the tree, by Prim's algorithm.
fn spanning_tree(points: &[Point]) -> Vec<Vec<usize>> {
    let mut tree = vec![Vec::new(); points.len()];
    // Each point outside the tree, with its squared distance to the nearest inside.
    let mut outside: Vec<(usize, f64, usize)> = (1..points.len())
        .map(|index| (index, f64::INFINITY, 0))
        .collect();
    let mut newest = 0;
    while !outside.is_empty() {
        let (mut best, mut least) = (0, f64::INFINITY);
        for (place, (index, distance, nearest)) in outside.iter_mut().enumerate() {
            let to_newest = points[*index].distance_squared(points[newest]);
            if to_newest < *distance {
                (*distance, *nearest) = (to_newest, newest);
            }
            if *distance < least {
                (best, least) = (place, *distance);
            }
        }
        let (index, _, nearest) = outside.swap_remove(best);
        tree[index].push(nearest);
        tree[nearest].push(index);
        newest = index;
    }
    tree
}

/// The node farthest from `root` along the tree, and each node's next step towards `root`.
fn farthest(tree: &[Vec<usize>], points: &[Point], root: usize) -> (usize, Vec<usize>) {
    let mut parents = vec![root; tree.len()];
    let (mut best, mut stack) = ((root, 0.0), vec![(root, 0.0)]);
    while let Some((node, distance)) = stack.pop() {
        if distance > best.1 {
            best = (node, distance);
        }
        for &next in &tree[node] {
            if next != parents[node] {
                parents[next] = node;
                stack.push((next, distance + points[node].distance(points[next])));
            }
        }
    }
    (best.0, parents)
}
