//! The `d` attribute as absolute lines and curves.

use bezfit_curve::kurbo::{Arc, BezPath, PathEl, Point, SvgArc, Vec2};
use svgtypes::{PathParser, PathSegment};

use super::geometry::Outline;

/// How far cubics stray from an arc, as a share of its radius: four to a circle, as editors draw.
const ARC_ACCURACY: f64 = 3e-4;

pub(super) fn push_arc(path: &mut BezPath, arc: &SvgArc) {
    let usable = |arc: &Arc| arc.sweep_angle.is_finite() && arc.radii.hypot2().is_normal();
    let Some(ellipse) = Arc::from_svg_arc(arc).filter(usable) else {
        return path.line_to(arc.to);
    };
    let accuracy = ARC_ACCURACY * ellipse.radii.x.max(ellipse.radii.y);
    ellipse.to_cubic_beziers(accuracy, |first, second, end| {
        path.curve_to(first, second, end)
    });
    if let Some(PathEl::CurveTo(_, _, end)) = path.elements_mut().last_mut() {
        *end = arc.to;
    }
}

/// The mirror image of the last handle, if the last segment was of the same degree.
fn mirrored(last: Option<(usize, Point)>, degree: usize, at: Point) -> Point {
    last.filter(|last| last.0 == degree)
        .map_or(at, |(_, handle)| at + (at - handle))
}

pub(super) fn parse(text: &str) -> Outline {
    let (mut path, mut runs, mut is_cut_short) = (BezPath::new(), Vec::new(), false);
    let (mut at, mut start, mut last) = (Point::ZERO, Point::ZERO, None);
    for segment in PathParser::from(text).filter(|_| text != "none") {
        let Ok(segment) = segment else {
            is_cut_short = true;
            break;
        };
        let origin = if segment.is_abs() { Point::ZERO } else { at };
        let point = |x: f64, y: f64| origin + Vec2::new(x, y);
        let is_closed = matches!(path.elements().last(), None | Some(PathEl::ClosePath));
        match segment {
            PathSegment::ClosePath { .. } if is_closed => continue,
            PathSegment::MoveTo { .. } => runs.push(path.elements().len()),
            _ if is_closed => path.move_to(start),
            _ => {}
        }
        let element = match segment {
            PathSegment::MoveTo { x, y, .. } => PathEl::MoveTo(point(x, y)),
            PathSegment::LineTo { x, y, .. } => PathEl::LineTo(point(x, y)),
            PathSegment::HorizontalLineTo { x, .. } => {
                PathEl::LineTo(Point::new(origin.x + x, at.y))
            }
            PathSegment::VerticalLineTo { y, .. } => PathEl::LineTo(Point::new(at.x, origin.y + y)),
            PathSegment::CurveTo {
                x1,
                y1,
                x2,
                y2,
                x,
                y,
                ..
            } => PathEl::CurveTo(point(x1, y1), point(x2, y2), point(x, y)),
            PathSegment::SmoothCurveTo { x2, y2, x, y, .. } => {
                PathEl::CurveTo(mirrored(last, 3, at), point(x2, y2), point(x, y))
            }
            PathSegment::Quadratic { x1, y1, x, y, .. } => {
                PathEl::QuadTo(point(x1, y1), point(x, y))
            }
            PathSegment::SmoothQuadratic { x, y, .. } => {
                PathEl::QuadTo(mirrored(last, 2, at), point(x, y))
            }
            PathSegment::ClosePath { .. } => PathEl::ClosePath,
            PathSegment::EllipticalArc {
                rx,
                ry,
                x_axis_rotation,
                large_arc,
                sweep,
                x,
                y,
                ..
            } => {
                let (to, radii, x_rotation) =
                    (point(x, y), Vec2::new(rx, ry), x_axis_rotation.to_radians());
                push_arc(
                    &mut path,
                    &SvgArc {
                        from: at,
                        to,
                        radii,
                        x_rotation,
                        large_arc,
                        sweep,
                    },
                );
                (at, last) = (to, None);
                continue;
            }
        };
        last = match element {
            PathEl::QuadTo(handle, _) => Some((2, handle)),
            PathEl::CurveTo(_, handle, _) => Some((3, handle)),
            _ => None,
        };
        if let PathEl::MoveTo(to) = element {
            start = to;
        }
        at = element.end_point().unwrap_or(start);
        path.push(element);
    }
    Outline {
        path,
        is_cut_short,
        runs,
    }
}
