//! The stacked outlines of pixel art. A hidden side moves into the pixels next to it and no
//! further, so what shows is exact.

use bezfit_curve::Path;
use bezfit_regions::Side;
use kurbo::{Line, PathSeg, Point, Vec2};

use super::cover::Cover;
use crate::Error;
use crate::cubics::closed;

/// How far a hidden side moves, in pixels. Under a half, the sides of one pixel do not meet.
const OVERLAP: f64 = 0.4;

/// A straight part of a ring.
#[derive(Clone, Copy)]
struct Run {
    start: Point,
    heading: Vec2,
    is_hidden: bool,
}

/// A ring of a region, unless it is a hole that one upper region fills.
pub(super) fn ring(
    cover: &Cover<'_>,
    layer: usize,
    sides: &[Side],
    is_hole: bool,
) -> Result<Option<Path>, Error> {
    let map = cover.map;
    let beyond = |side: Side| map.regions_beside(side)[1];
    let fills = |region: usize| cover.hides(region, layer) && map.regions[region].rings.len() == 1;
    if is_hole && matches!(*sides, [side] if fills(beyond(side))) {
        return Ok(None);
    }
    let mut starts: Vec<(Point, bool)> = Vec::new();
    for &side in sides {
        let junction = super::ends(map, side).map(|[start, _]| start);
        let corners = super::along(&map.borders[side.border].edge.contour.points, side);
        let is_hidden = cover.hides(beyond(side), layer);
        let places = junction.into_iter().chain(corners.copied());
        starts.extend(places.map(|place| (place, is_hidden)));
    }
    let runs: Vec<Run> = pairs(&starts)
        .filter(|(from, to)| from.0 != to.0)
        .map(|((start, is_hidden), (end, _))| Run {
            start,
            heading: (end - start).normalize(),
            is_hidden,
        })
        .collect();
    let corners: Vec<Point> = pairs(&runs)
        .flat_map(|(before, after)| turn(cover, layer, before, after))
        .collect();
    let lines = pairs(&corners).map(|(from, to)| Line::new(from, to).into());
    closed(&lines.collect::<Vec<PathSeg>>()).map(Some)
}

/// Each item of a ring with the next.
fn pairs<T: Copy>(items: &[T]) -> impl Iterator<Item = (T, T)> {
    let own = items.iter().copied();
    own.clone().zip(own.cycle().skip(1))
}

/// The corners of the outline where one run gives way to the next.
fn turn(cover: &Cover<'_>, layer: usize, before: Run, after: Run) -> Vec<Point> {
    let place = after.start;
    if before.heading == after.heading && before.is_hidden == after.is_hidden {
        return Vec::new();
    }
    let [from, to] = [before, after].map(|run| -run.heading.turn_90());
    let mitre = place + (from + to) * OVERLAP;
    if before.is_hidden && after.is_hidden && cover.hides_pixel(mitre, layer) {
        return vec![mitre];
    }
    let leaving = before
        .is_hidden
        .then(|| place + (from - before.heading) * OVERLAP);
    let entering = after
        .is_hidden
        .then(|| place + (to + after.heading) * OVERLAP);
    leaving.into_iter().chain([place]).chain(entering).collect()
}
