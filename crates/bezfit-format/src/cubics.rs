//! Paths as the lines, quadratics and cubics that graphics formats hold.

use bezfit_curve::kurbo::{Affine, PathSeg, Point, Rect};
use bezfit_curve::{Bezier, Path};

use crate::Error;

/// The path's x and y after `transform`, with cubics within `accuracy` of each higher curve.
pub fn lower(path: &Path, transform: Affine, accuracy: f64) -> Result<Vec<PathSeg>, Error> {
    let mut out = Vec::with_capacity(path.segments().len());
    for segment in path.segments() {
        match segment.to_kurbo() {
            Some(plain) if transform == Affine::IDENTITY => out.push(plain),
            Some(plain) => out.push(transform * plain),
            None => {
                let cubics = plane(segment, transform)?.to_cubics(accuracy.max(f64::MIN_POSITIVE));
                out.extend(
                    cubics
                        .map_err(unusable)?
                        .iter()
                        .filter_map(Bezier::to_kurbo),
                );
            }
        }
    }
    Ok(out)
}

/// A curve's x and y after `transform`.
pub fn plane(segment: &Bezier, transform: Affine) -> Result<Bezier, Error> {
    let control: Vec<Point> = segment.points().map(|point| transform * point).collect();
    Bezier::from_points(&control).map_err(unusable)
}

pub fn unusable(error: bezfit_curve::Error) -> Error {
    Error::InvalidValue(format!("the curves cannot be written: {error}"))
}

/// The bounds of a path's control points.
pub fn hull(path: &Path) -> Rect {
    let mut points = path.segments().iter().flat_map(|segment| segment.points());
    let first = points.next().unwrap_or_default();
    points.fold(Rect::from_points(first, first), |hull, point| {
        hull.union_pt(point)
    })
}

/// The largest coordinate in a rectangle, whatever its sign.
pub fn reach(rect: Rect) -> f64 {
    [rect.x0, rect.y0, rect.x1, rect.y1]
        .map(f64::abs)
        .into_iter()
        .fold(0.0, f64::max)
}
