//! The whole shapes that the visible parts of an outline lie on.

use bezfit_curve::Conic;
use kurbo::Point;

use super::ring::{Ring, Sample};
use super::{frame, polygon};
use crate::check::Points;
use crate::cubics::mean;

/// The share of what shows that must be near to the whole shape. The rest may be a junction's wobble.
const ON_SHAPE: f64 = 0.85;
/// The least share of the whole shape's outline that must show. Less could be the edge of anything.
const IN_SIGHT: f64 = 0.3;
/// The distances from an ellipse, in reaches, within which the points of all edges are fitted again.
const GATHERING: [f64; 2] = [2.0, 1.0];

/// The whole shapes that some samples of a ring lie on within a `reach`, the plainest first.
pub(super) fn wholes(ring: &Ring, seen: &[Sample], points: &Points, reach: f64) -> Vec<Ring> {
    let places = Vec::from_iter(seen.iter().map(|sample| sample.place));
    if places.len() < 6 {
        return Vec::new();
    }
    let polygons = if sweep(seen, mean(&places)) > 0.0 {
        polygon::fits(ring, seen, reach)
    } else {
        let last = ring.segments.len() - 1;
        let backwards = Vec::from_iter(seen.iter().rev().map(|&sample| Sample {
            segment: last - sample.segment,
            ..sample
        }));
        polygon::fits(&ring.reversed(), &backwards, reach)
    };
    let is_shown = |whole: &Ring| is_shown(whole, seen, reach);
    let mut wholes = Vec::from_iter(polygons.into_iter().filter(is_shown));
    for conic in Conic::fits(&places, reach) {
        let Some(own) = ring_of(conic).filter(is_shown) else {
            continue;
        };
        let gathered = gathered(conic, &own, points, reach).and_then(ring_of);
        wholes.extend(gathered.filter(is_shown));
        wholes.push(own);
    }
    wholes.extend(frame::fit(&places, reach).filter(is_shown));
    wholes
}

/// Twice the area that the line from a centre sweeps along a strand.
pub(super) fn sweep(strand: &[Sample], center: Point) -> f64 {
    let steps = strand.windows(2);
    steps
        .map(|pair| (pair[0].place - center).cross(pair[1].place - center))
        .sum()
}

fn ring_of(conic: Conic) -> Option<Ring> {
    Some(Ring::of_path(&conic.to_primitive()?.to_path().ok()?))
}

/// An ellipse fitted again to all the edges along it. One arc tells little about the far side,
/// which may show in another piece.
fn gathered(conic: Conic, ring: &Ring, points: &Points, reach: f64) -> Option<Conic> {
    let near = Vec::from_iter(points.within(ring.hull.inset(GATHERING[0] * reach)));
    GATHERING.into_iter().try_fold(conic, |conic, reaches| {
        let is_along = |place: &Point| conic.offset(*place).abs() <= reaches * reach;
        let places = Vec::from_iter(near.iter().copied().filter(is_along));
        conic.refitted(&places, 0.5 * reach)
    })
}

fn is_shown(whole: &Ring, seen: &[Sample], reach: f64) -> bool {
    let length: f64 = seen.iter().map(|sample| sample.length).sum();
    // The bounds rule out a huge ellipse before its polygon is made.
    if 2.0 * IN_SIGHT * whole.hull.size().max_side() > length {
        return false;
    }
    let near = seen.iter().filter(|it| whole.distance(it.place) <= reach);
    let on_shape: f64 = near.map(|sample| sample.length).sum();
    on_shape >= ON_SHAPE * length && on_shape >= IN_SIGHT * whole.length()
}
