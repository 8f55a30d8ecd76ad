//! An element's outline in double precision.

use bezfit_curve::kurbo::{Affine, BezPath, PathEl, Point, Rect, Size, SvgArc, Vec2};
use bezfit_curve::{Bezier, Path};
use svgtypes::NumberListParser;

use super::length::Basis;
use super::path_data::{self, push_arc};
use super::properties::Properties;

/// A gap at the end of a closed subpath below this share of its last point's distance from the
/// origin is rounding from relative coordinates, not a segment.
const ROUNDING: f64 = 1e-11;

#[derive(Debug, Default)]
pub(super) struct Outline {
    pub(super) path: BezPath,
    /// Whether it ends at an error in its data, as it does in viewers.
    pub(super) is_cut_short: bool,
    /// For each moveto command of path data, the index of its element in `path`.
    pub(super) runs: Vec<usize>,
}

/// `None` for an element that is not a shape.
pub(super) fn outline(name: &str, properties: &Properties<'_>, basis: Basis) -> Option<Outline> {
    let text = |name: &str| properties.get(name).unwrap_or_default();
    let pair = |x: &str, y: &str| (basis.horizontal(text(x)), basis.vertical(text(y)));
    let point = |x: &str, y: &str| {
        let (x, y) = pair(x, y);
        Point::new(x.unwrap_or(0.0), y.unwrap_or(0.0))
    };
    let radii = match (name, pair("rx", "ry")) {
        ("circle", _) => Vec2::splat(basis.diagonal(text("r")).unwrap_or(0.0)),
        (_, (x, y)) => Vec2::new(x.or(y).unwrap_or(0.0), y.or(x).unwrap_or(0.0)),
    };
    let path = match name {
        "path" => {
            // In CSS the data is a string in `path()`.
            let quoted = text("d")
                .strip_prefix("path(")
                .and_then(|it| it.split(['"', '\'']).nth(1));
            return Some(path_data::parse(quoted.unwrap_or(text("d"))));
        }
        "polyline" | "polygon" => return Some(polyline(text("points"), name == "polygon")),
        "line" => BezPath::from_vec(vec![
            PathEl::MoveTo(point("x1", "y1")),
            PathEl::LineTo(point("x2", "y2")),
        ]),
        "rect" => {
            let size = point("width", "height").to_vec2().to_size().max(Size::ZERO);
            rounded(Rect::from_origin_size(point("x", "y"), size), radii)
        }
        "circle" | "ellipse" => {
            let size = radii.to_size().max(Size::ZERO) * 2.0;
            rounded(Rect::from_center_size(point("cx", "cy"), size), radii)
        }
        _ => return None,
    };
    Some(Outline {
        path,
        ..Outline::default()
    })
}

/// The subpaths that draw something, after `transform`.
pub(super) fn paths(
    elements: &[PathEl],
    transform: Affine,
) -> Result<Vec<Path>, bezfit_curve::Error> {
    subpaths(elements)
        .map(|elements| subpath(elements, transform))
        .collect()
}

/// The elements of each subpath that is more than a moveto.
pub(super) fn subpaths(elements: &[PathEl]) -> impl Iterator<Item = &[PathEl]> {
    let all = elements.chunk_by(|_, next| !matches!(next, PathEl::MoveTo(_)));
    all.filter(|elements| elements.len() > 1)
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

fn polyline(text: &str, closed: bool) -> Outline {
    let mut list = NumberListParser::from(text.trim()).peekable();
    let numbers = Vec::from_iter(std::iter::from_fn(|| list.next_if(Result::is_ok)?.ok()));
    let (pairs, rest) = numbers.as_chunks::<2>();
    let mut path = BezPath::new();
    for &[x, y] in pairs {
        path.push(match path.elements() {
            [] => PathEl::MoveTo((x, y).into()),
            _ => PathEl::LineTo((x, y).into()),
        });
    }
    if closed && !pairs.is_empty() {
        path.close_path();
    }
    Outline {
        path,
        is_cut_short: list.peek().is_some() || !rest.is_empty(),
        runs: Vec::new(),
    }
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
