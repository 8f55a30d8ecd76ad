//! A fitted path as cubics, lines included, so that one piece of code serves both.

use bezfit_curve::{Bezier, Path, Stroke};
use kurbo::{
    BezPath, CubicBez, Line, ParamCurve, ParamCurveDeriv, PathEl, PathSeg, Point, Rect, Vec2,
};

use crate::Error;

/// How far the outline of a stroke may be from the true one, in pixels.
const STROKE_TOLERANCE: f64 = 0.02;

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
pub(crate) fn hull(curve: &CubicBez) -> Rect {
    Rect::from_points(curve.p0, curve.p3)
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

/// How far a cubic may be from its chord. Each of n equal parts of it has 1 / n² of that.
#[inline]
pub(crate) fn bend(curve: &CubicBez) -> f64 {
    let first = (curve.p2 - curve.p1) - (curve.p1 - curve.p0);
    let second = (curve.p3 - curve.p2) - (curve.p2 - curve.p1);
    0.75 * first.hypot2().max(second.hypot2()).sqrt()
}

/// One step towards the parameter that is nearest to a place.
#[inline]
pub(crate) fn project(cubic: &CubicBez, place: Point, t: f64) -> f64 {
    let velocity = cubic.deriv().eval(t).to_vec2();
    (t + (place - cubic.eval(t)).dot(velocity) / velocity.hypot2().max(1e-12)).clamp(0.0, 1.0)
}

/// The mean of some places.
pub(crate) fn mean(places: &[Point]) -> Point {
    let sum: Vec2 = places.iter().map(|place| place.to_vec2()).sum();
    (sum / places.len() as f64).to_point()
}

/// The curves round the area that a stroke paints along a path.
pub(crate) fn stroke_outline(path: &Path, stroke: Stroke) -> Vec<CubicBez> {
    let mut middle = BezPath::from_path_segments(segments(path).into_iter());
    middle.extend(path.is_closed().then_some(PathEl::ClosePath));
    let outline = stroke.outline(middle, STROKE_TOLERANCE);
    outline.segments().map(as_cubic).collect()
}

/// A segment as a cubic with the same parameter.
pub(crate) fn as_cubic(segment: PathSeg) -> CubicBez {
    match segment {
        PathSeg::Line(own) => line(own.p0, own.p1),
        _ => segment.to_cubic(),
    }
}

/// The unit direction in which a segment arrives at its end.
pub(crate) fn arriving(segment: PathSeg) -> Vec2 {
    let CubicBez { p0, p1, p2, p3 } = segment.to_cubic();
    let mut arms = [p3 - p2, p3 - p1, p3 - p0].into_iter();
    arms.find(|arm| arm.hypot2() > 1e-6)
        .map_or(Vec2::ZERO, Vec2::normalize)
}

/// The unit direction in which a segment leaves its start.
pub(crate) fn leaving(segment: PathSeg) -> Vec2 {
    -arriving(segment.reverse())
}

/// The lines and cubics of a traced path.
pub(crate) fn segments(path: &Path) -> Vec<PathSeg> {
    path.segments()
        .iter()
        .filter_map(Bezier::to_kurbo)
        .collect()
}

/// A ring of lines and cubics.
pub(crate) fn closed(segments: &[PathSeg]) -> Result<Path, Error> {
    path(segments, true)
}

pub(crate) fn path(segments: &[PathSeg], is_closed: bool) -> Result<Path, Error> {
    let bezier = |segment: &PathSeg| {
        let cubic = segment.to_cubic();
        let all: [Point; 4] = [cubic.p0, cubic.p1, cubic.p2, cubic.p3];
        match segment {
            PathSeg::Line(line) => Bezier::from_points(&[line.p0, line.p1]),
            _ => Bezier::from_points(&all),
        }
    };
    Ok(Path::new(
        segments.iter().map(bezier).collect::<Result<_, _>>()?,
        is_closed,
    )?)
}

pub(crate) fn rectangle(Rect { x0, y0, x1, y1 }: Rect) -> Result<Path, Error> {
    let corners = [(x0, y0), (x1, y0), (x1, y1), (x0, y1)];
    closed(&[0, 1, 2, 3].map(|side| Line::new(corners[side], corners[(side + 1) % 4]).into()))
}

pub(crate) fn reversed(curve: CubicBez) -> CubicBez {
    CubicBez::new(curve.p3, curve.p2, curve.p1, curve.p0)
}
