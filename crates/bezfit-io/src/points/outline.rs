//! Curves that are to be fitted again, as fine polylines.

use bezfit_curve::kurbo::{self, Affine, ParamCurve, PathEl, Point};
use bezfit_curve::{Drawing, Path};

use super::series::{Kind, Points, Series};
use crate::{Error, cubics, limits};

/// How far a polyline strays from its curve, as a share of the path's size: a hundredth of the
/// tolerance that suits a drawing.
const FLATNESS: f64 = 1e-5;
/// The largest coordinate, so that its cube is still finite.
const LARGEST: f64 = 1e100;

/// One series for each path that has segments.
pub(super) fn from_drawing(mut drawing: Drawing) -> Result<Points, Error> {
    let (mut series, mut count) = (Vec::new(), 0);
    for (index, shape) in drawing.shapes.iter_mut().enumerate() {
        for path in shape
            .paths
            .drain(..)
            .filter(|path| !path.segments().is_empty())
        {
            let points = flatten(&path)?;
            count += points.len();
            limits::check_points(count)?;
            let values = points.iter().flat_map(|point| [point.x, point.y]).collect();
            series.push(Series {
                closed: path.is_closed(),
                original: Some((path, index)),
                ..Series::new(values, 2, shape.name.clone())
            });
        }
    }
    Ok(Points {
        y_axis: drawing.y_axis,
        template: drawing,
        ..Points::new(series, Kind::Outlines, Vec::new())
    })
}

fn flatten(path: &Path) -> Result<Vec<Point>, Error> {
    let hull = cubics::hull(path);
    let reach = cubics::reach(hull);
    if reach > LARGEST {
        return Err(Error::malformed(format!(
            "a coordinate is beyond {LARGEST:e}"
        )));
    }
    let accuracy = (FLATNESS * hull.size().max_side())
        .max(f64::EPSILON.sqrt() * FLATNESS * reach)
        .max(1.0 / LARGEST);
    let segments = cubics::lower(path, Affine::IDENTITY, accuracy / 2.0)?;
    let start = segments
        .first()
        .map(|segment| PathEl::MoveTo(segment.start()));
    let elements = start
        .into_iter()
        .chain(segments.iter().map(|segment| segment.as_path_el()));
    let mut points = Vec::new();
    kurbo::flatten(elements, accuracy / 2.0, |element| {
        if points.len() as u64 <= limits::MAX_POINTS {
            points.extend(element.end_point().filter(|point| point.is_finite()));
        }
    });
    points.dedup();
    if path.is_closed() && points.len() > 1 {
        points.pop();
    }
    Ok(points)
}
