//! What stays a fill of a shape whose lines have become strokes, such as the head of an arrow.

use bezfit_curve::Path;
use bezfit_edges::ink::Kind;
use bezfit_edges::outline::Edge;
use kurbo::{ParamCurve, ParamCurveDeriv, ParamCurveNearest, Point};

use super::Line;
use crate::cubics::{as_cubic, segments, stroke_outline};
use crate::deviation::Tree;
use crate::evidence::Evidence;
use crate::fit::fit_edge;
use crate::tidy::line::Straight;
use crate::{Error, Options};

/// The share of the slack from which the outline has left the strokes, on its way to a place beyond it.
const DEPARTURE: f64 = 0.4;
/// How far from a remnant the two strokes that it lies between may meet, in their widths.
const FURTHEST_FORK: f64 = 4.0;
/// The sine of the least angle between them.
const LEAST_FORK: f64 = 0.1;
/// The points at each end of a stretch that lie in a notch.
const IN_NOTCH: usize = 3;
/// The most stretches. A shape with more is ragged, and no drawing of strokes.
const MOST_STRETCHES: usize = 200;

pub(super) struct Remnants {
    pub rings: Vec<Path>,
    /// The furthest that the shape's outline is from these and from the strokes' edges.
    pub error: f64,
}

/// The fills that draw all of some rings that is further than the `slack` from the strokes' edges.
pub(super) fn find(
    rings: &[Vec<Point>],
    lines: &[Line],
    slack: f64,
    options: &Options,
) -> Result<Option<Remnants>, Error> {
    let edges = Tree::new(lines.iter().map(|it| stroke_outline(&it.path, it.stroke)));
    let mut outlines: Vec<Vec<Point>> = Vec::new();
    let mut stretches: Vec<Vec<Point>> = Vec::new();
    let mut error = 0.0_f64;
    for ring in rings {
        let gaps = Vec::from_iter(edges.distances(ring.iter().copied()));
        let is_on_stroke = |point: &usize| gaps[*point] <= DEPARTURE * slack;
        let first = (0..ring.len()).find(is_on_stroke);
        let start = first.unwrap_or(0);
        let in_order = Vec::from_iter((start..ring.len()).chain(0..start));
        error = error.max(
            gaps.iter()
                .copied()
                .filter(|&gap| gap <= DEPARTURE * slack)
                .fold(0.0, f64::max),
        );
        for run in in_order.split(is_on_stroke) {
            let furthest = run.iter().map(|&point| gaps[point]).fold(0.0, f64::max);
            if furthest <= slack {
                error = error.max(furthest);
            } else if first.is_none() {
                outlines.push(ring.clone());
            } else {
                // With the points before and after it, which lie on the strokes.
                let steps = (0..run.len() + 2).map(|step| run[0] + ring.len() - 1 + step);
                stretches.push(steps.map(|point| ring[point % ring.len()]).collect());
            }
        }
    }
    if stretches.len() > MOST_STRETCHES {
        return Ok(None);
    }
    outlines.extend(linked(&stretches, lines));
    let edges = Vec::from_iter(outlines.into_iter().map(|points| {
        let mut edge = Edge::default();
        edge.spread = vec![1.0; points.len()];
        edge.contour.points = points;
        edge.contour.closed = true;
        edge
    }));
    let evidence = Evidence::new(Kind::AntiAliased, 0.0, 0.0, &edges, options);
    let rings = edges.iter().map(|edge| Ok(fit_edge(edge, &evidence)?.path));
    let rings: Vec<Path> = rings.collect::<Result<_, Error>>()?;
    let error = rings.iter().map(Path::max_error).fold(error, f64::max);
    Ok(Some(Remnants { rings, error }))
}

/// Closes stretches into rings. The nearest ends and starts are linked first.
fn linked(stretches: &[Vec<Point>], lines: &[Line]) -> Vec<Vec<Point>> {
    let count = stretches.len();
    let gap = |&(from, to): &(usize, usize)| {
        stretches[from][stretches[from].len() - 1].distance(stretches[to][0])
    };
    let mut pairs =
        Vec::from_iter((0..count).flat_map(|from| (0..count).map(move |to| (from, to))));
    pairs.sort_by(|a, b| gap(a).total_cmp(&gap(b)));
    let mut next = vec![None; count];
    let mut is_reached = vec![false; count];
    for (from, to) in pairs {
        if next[from].is_none() && !is_reached[to] {
            next[from] = Some(to);
            is_reached[to] = true;
        }
    }
    let mut rings = Vec::new();
    for first in 0..count {
        let mut ring = Vec::new();
        let mut at = first;
        while let Some(to) = next[at].take() {
            let own = &stretches[at];
            ring.extend(trimmed(own));
            ring.extend(link(own, &stretches[to], lines));
            at = to;
        }
        if !ring.is_empty() {
            rings.push(ring);
        }
    }
    rings
}

/// A stretch without the points in the notches at its ends, which pixels have rounded.
fn trimmed(stretch: &[Point]) -> &[Point] {
    let left_out = IN_NOTCH.min(stretch.len() / 4);
    &stretch[left_out..stretch.len() - left_out]
}

/// The direction of the strokes' middle at the place that is nearest to a point, and their width.
fn beneath(point: Point, lines: &[Line]) -> Option<(Straight, f64)> {
    let feet = lines.iter().flat_map(|line| {
        segments(&line.path).into_iter().map(move |segment| {
            let t = segment.nearest(point, 1e-3).t;
            let direction = as_cubic(segment).deriv().eval(t).to_vec2().normalize();
            (
                Straight {
                    point: segment.eval(t),
                    direction,
                },
                line.stroke.width,
            )
        })
    });
    feet.min_by(|a, b| {
        a.0.point
            .distance(point)
            .total_cmp(&b.0.point.distance(point))
    })
}

/// The points between the end of one stretch and the start of another, about a pixel apart. They
/// keep to the middle of the strokes, and so leave no gap beside them.
fn link(from: &[Point], to: &[Point], lines: &[Line]) -> Vec<Point> {
    let [start, end] = [from[from.len() - 1], to[0]];
    let kept = trimmed(from);
    let mut corners = vec![kept[kept.len() - 1]];
    let resumed = trimmed(to)[0];
    let across = corners[0].midpoint(resumed);
    // A straight link will do where it crosses one stroke.
    if let Some(((first, width), (second, _))) = beneath(start, lines).zip(beneath(end, lines))
        && first
            .point
            .distance(second.point)
            .max(first.point.distance(across))
            > 0.5 * width
    {
        let fork = first.meet(second);
        let is_fork = first.direction.cross(second.direction).abs() > LEAST_FORK
            && fork.distance(start.midpoint(end)) <= FURTHEST_FORK * width;
        corners.extend([start, first.point]);
        corners.extend(is_fork.then_some(fork));
        corners.extend([second.point, end]);
    }
    corners.push(resumed);
    let points = corners.windows(2).flat_map(|leg| {
        let count = leg[0].distance(leg[1]) as usize + 1;
        (0..count).map(move |step| leg[0].lerp(leg[1], step as f64 / count as f64))
    });
    points.skip(1).collect()
}
