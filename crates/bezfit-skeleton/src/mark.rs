//! Places of the pen, and sums over runs of them.

use kurbo::{Point, Vec2};

/// One place of the pen.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Mark {
    pub point: Point,
    pub radius: f64,
    /// Its error, in errors of a centre between two visible edges.
    pub doubt: f64,
}

impl Mark {
    /// The doubt of a centre between two edges.
    pub(crate) const SEEN: f64 = 1.0;
    /// The doubt of a centre measured from one edge.
    pub(crate) const HALF_SEEN: f64 = 1.6;
    /// The doubt of a centre that is inferred from its neighbours.
    pub(crate) const HIDDEN: f64 = 4.0;

    pub(crate) fn new(point: Point, radius: f64, doubt: f64) -> Self {
        Self {
            point,
            radius,
            doubt,
        }
    }
}

/// Replaces each run of marks within `spacing` of its first by their mean.
pub(crate) fn thinned(marks: &[Mark], spacing: f64) -> Vec<Mark> {
    let (mut rest, mut means) = (marks, Vec::new());
    while let Some(first) = rest.first() {
        let near = |mark: &&Mark| distance(mark.point, first.point) < spacing;
        let (run, after) = rest.split_at(rest.iter().take_while(near).count().max(1));
        let share = 1.0 / run.len() as f64;
        let mut mean = Mark::new(Point::ZERO, 0.0, 0.0);
        for mark in run {
            mean.point += mark.point.to_vec2() * share;
            mean.radius += mark.radius * share;
            mean.doubt += mark.doubt * share;
        }
        means.push(mean);
        rest = after;
    }
    means
}

/// The nearest point of a polyline, and the index of the nearest mark.
pub(crate) fn nearest(marks: &[Mark], point: Point) -> Option<(Point, usize)> {
    let feet = (0..marks.len()).map(|index| {
        let after = (index + 1).min(marks.len() - 1);
        let (start, end) = (marks[index].point, marks[after].point);
        let share = share_along(start, end, point);
        (
            start.lerp(end, share),
            if share < 0.5 { index } else { after },
        )
    });
    least_by(feet, |(foot, _)| (*foot - point).hypot2())
}

/// How far from `start` to `end` the nearest point to `point` is, from 0 to 1.
pub(crate) fn share_along(start: Point, end: Point, point: Point) -> f64 {
    ((point - start).dot(end - start) / (end - start).hypot2().max(1e-18)).clamp(0.0, 1.0)
}

/// The first item with the least cost.
pub(crate) fn least_by<T>(items: impl Iterator<Item = T>, cost: impl Fn(&T) -> f64) -> Option<T> {
    let priced = items.map(|item| (cost(&item), item));
    Some(priced.min_by(|a, b| a.0.total_cmp(&b.0))?.1)
}

/// Several times quicker than `hypot`, whose care for overflow pixels do not need.
pub(crate) fn distance(a: Point, b: Point) -> f64 {
    (a - b).hypot2().sqrt()
}

/// The vector's direction, or zero if it has none.
pub(crate) fn unit(vector: Vec2) -> Vec2 {
    vector / vector.hypot2().sqrt().max(1e-12)
}

/// The angle from one direction to another: positive to the right, with y down.
pub(crate) fn turn(from: Vec2, to: Vec2) -> f64 {
    from.cross(to).atan2(from.dot(to))
}
