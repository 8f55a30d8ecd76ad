//! A fitted path as cubics, lines included, so that one piece of code serves both.

use bezfit_curve::Bezier;
use kurbo::{CubicBez, PathSeg, Point};

/// A line or a cubic as a cubic with the same parameter.
pub(crate) fn cubic(segment: &Bezier) -> CubicBez {
    match segment.to_kurbo() {
        Some(PathSeg::Cubic(cubic)) => cubic,
        _ => line(segment.start(), segment.end()),
    }
}

pub(crate) fn line(start: Point, end: Point) -> CubicBez {
    CubicBez::new(
        start,
        start.lerp(end, 1.0 / 3.0),
        start.lerp(end, 2.0 / 3.0),
        end,
    )
}

/// A parameter along a path of `count` segments, as a segment's index and its own parameter.
pub(crate) fn on_segment(parameter: f64, count: usize) -> (usize, f64) {
    let segment = (parameter as usize).min(count - 1);
    (segment, parameter - segment as f64)
}

/// The bounds of a cubic's control points, which hold all of it.
#[inline]
pub(crate) fn hull(curve: &CubicBez) -> kurbo::Rect {
    kurbo::Rect::from_points(curve.p0, curve.p3)
        .union_pt(curve.p1)
        .union_pt(curve.p2)
}

/// The length of a cubic's control polygon, which it does not exceed.
#[inline]
pub(crate) fn polygon_length(curve: &CubicBez) -> f64 {
    let legs = [
        curve.p1 - curve.p0,
        curve.p2 - curve.p1,
        curve.p3 - curve.p2,
    ];
    legs.iter().map(|leg| leg.hypot2().sqrt()).sum()
}
