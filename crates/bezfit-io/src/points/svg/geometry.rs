//! An SVG element's outline.

use bezfit_curve::kurbo::{Affine, BezPath, PathEl, Point, Rect, SvgArc, Vec2};
use bezfit_curve::{Bezier, Path};
use roxmltree::Node;
use svgtypes::NumberListParser;

use super::length::length;
use super::path_data::{self, push_arc};

/// A gap at the end of a closed subpath below this share of its last point's distance from the
/// origin is rounding from relative coordinates, not a segment.
const ROUNDING: f64 = 1e-11;

pub(super) fn paths(
    node: Node<'_, '_>,
    transform: Affine,
    page: Rect,
) -> Result<Vec<Path>, String> {
    let along = |name: &str, whole: f64| node.attribute(name).and_then(|text| length(text, whole));
    let point = |x: &str, y: &str| {
        Point::new(
            along(x, page.width()).unwrap_or(0.0),
            along(y, page.height()).unwrap_or(0.0),
        )
    };
    let radii = |x: &str, y: &str| {
        let (x, y) = (along(x, page.width()), along(y, page.height()));
        Vec2::new(x.or(y).unwrap_or(0.0), y.or(x).unwrap_or(0.0))
    };
    let outline = match node.tag_name().name() {
        "path" => path_data::parse(node.attribute("d").unwrap_or_default())?,
        name @ ("polyline" | "polygon") => polyline(
            node.attribute("points").unwrap_or_default(),
            name == "polygon",
        )?,
        "line" => BezPath::from_vec(vec![
            PathEl::MoveTo(point("x1", "y1")),
            PathEl::LineTo(point("x2", "y2")),
        ]),
        "rect" => rounded(
            Rect::from_origin_size(
                point("x", "y"),
                point("width", "height").to_vec2().to_size(),
            ),
            radii("rx", "ry"),
        ),
        name @ ("circle" | "ellipse") => {
            let radii = if name == "circle" {
                radii("r", "r")
            } else {
                radii("rx", "ry")
            };
            rounded(
                Rect::from_center_size(point("cx", "cy"), radii.to_size() * 2.0),
                radii,
            )
        }
        _ => BezPath::new(),
    };
    let elements = outline
        .elements()
        .chunk_by(|_, next| !matches!(next, PathEl::MoveTo(_)));
    let paths = elements
        .map(|elements| subpath(elements, transform))
        .collect::<Result<Vec<_>, _>>();
    let mut paths = paths.map_err(|_| "a coordinate is not finite")?;
    paths.retain(|path| !path.segments().is_empty());
    Ok(paths)
}

fn subpath(elements: &[PathEl], transform: Affine) -> Result<Path, bezfit_curve::Error> {
    let closed = elements.last() == Some(&PathEl::ClosePath);
    let start = elements[0].end_point().unwrap_or_default();
    let mut controls: Vec<Vec<Point>> = Vec::new();
    let mut at = start;
    for element in elements {
        let control = match *element {
            PathEl::LineTo(end) => vec![at, end],
            PathEl::QuadTo(handle, end) => vec![at, handle, end],
            PathEl::CurveTo(first, second, end) => vec![at, first, second, end],
            PathEl::MoveTo(_) | PathEl::ClosePath => continue,
        };
        at = control[control.len() - 1];
        controls.push(control);
    }
    match controls.last_mut().and_then(|last| last.last_mut()) {
        Some(end) if closed && at.distance(start) <= ROUNDING * at.to_vec2().hypot() => {
            *end = start
        }
        _ if closed => controls.push(vec![at, start]),
        _ => {}
    }
    let segments = controls.into_iter().map(|mut control| {
        control
            .iter_mut()
            .for_each(|point| *point = transform * *point);
        Bezier::from_points(&control)
    });
    Path::new(segments.collect::<Result<_, _>>()?, closed)
}

fn polyline(text: &str, closed: bool) -> Result<BezPath, String> {
    let numbers = NumberListParser::from(text.trim()).collect::<Result<Vec<_>, _>>();
    let numbers = numbers.map_err(|error| format!("its points are not valid: {error}"))?;
    let (pairs, []) = numbers.as_chunks::<2>() else {
        return Err("its last point has no y".to_owned());
    };
    let mut path = BezPath::new();
    for &[x, y] in pairs {
        path.push(if path.elements().is_empty() {
            PathEl::MoveTo((x, y).into())
        } else {
            PathEl::LineTo((x, y).into())
        });
    }
    if closed && !pairs.is_empty() {
        path.close_path();
    }
    Ok(path)
}

/// A rectangle with elliptical corners; with radii of half its sides it is an ellipse.
fn rounded(rect: Rect, radii: Vec2) -> BezPath {
    let mut path = BezPath::new();
    if rect.area() <= 0.0 || rect.is_nan() {
        return path;
    }
    let radii = Vec2::new(
        radii.x.min(rect.width() / 2.0),
        radii.y.min(rect.height() / 2.0),
    );
    let Vec2 { x, y } = if radii.x > 0.0 && radii.y > 0.0 {
        radii
    } else {
        Vec2::ZERO
    };
    let Rect { x0, y0, x1, y1 } = rect;
    let corners = [
        [(x1 - x, y0), (x1, y0 + y)],
        [(x1, y1 - y), (x1 - x, y1)],
        [(x0 + x, y1), (x0, y1 - y)],
        [(x0, y0 + y), (x0 + x, y0)],
    ];
    let mut at = Point::new(x0 + x, y0);
    path.move_to(at);
    for [from, to] in corners.map(|corner| corner.map(Point::from)) {
        if from.distance(at) > ROUNDING * rect.size().max_side() {
            path.line_to(from);
        }
        if from != to {
            let (radii, x_rotation) = (Vec2::new(x, y), 0.0);
            push_arc(
                &mut path,
                &SvgArc {
                    from,
                    to,
                    radii,
                    x_rotation,
                    large_arc: false,
                    sweep: true,
                },
            );
        }
        at = to;
    }
    path.close_path();
    path
}
