//! Curves that are to be fitted again, as fine polylines.

use bezfit_curve::kurbo::{self, Affine, ParamCurve, PathEl, Point};
use bezfit_curve::{Bezier, Drawing, Path};

use crate::Options;
use crate::series::{Kind, Points, Series};
use bezfit_format::{Error, cubics, limits};

/// How far a polyline strays from its curve, as a share of the path's size: a hundredth of the
/// tolerance that suits a drawing.
const FLATNESS: f64 = 1e-5;
/// The same where a rough one will do, to measure widths and gaps by.
const ROUGH_FLATNESS: f64 = 2e-3;
/// The largest coordinate, so that its cube is still finite.
const LARGEST: f64 = 1e100;

/// One series for each path that has segments.
pub(crate) fn from_drawing(mut drawing: Drawing, options: &Options) -> Result<Points, Error> {
    let (mut series, mut count) = (Vec::new(), 0);
    for (index, shape) in drawing.shapes.iter_mut().enumerate() {
        for path in std::mem::take(&mut shape.paths)
            .into_iter()
            .filter(|path| !path.segments().is_empty())
        {
            let rough = ROUGH_FLATNESS * cubics::hull(&path).size().max_side();
            let accuracy = if options.rough_outlines { rough } else { 0.0 };
            let own = follow((path, index), shape.name.clone(), accuracy)?;
            count += own.points.nrows();
            limits::check_points(count)?;
            series.push(own);
        }
    }
    Ok(Points {
        y_axis: drawing.y_axis,
        template: drawing,
        ..Points::new(series, Kind::Outlines, Vec::new())
    })
}

impl Series {
    /// A rough series along a path, to be [`refined`](Self::refined). Only straight edges may have
    /// a z.
    #[doc(hidden)]
    pub fn along(path: Path) -> Result<Self, Error> {
        let segments = path.segments();
        let dimension = segments.first().map_or(2, Bezier::dimension);
        if dimension == 2 {
            let accuracy = ROUGH_FLATNESS * cubics::hull(&path).size().max_side();
            return follow((path, 0), None, accuracy);
        }
        let starts = segments.iter().map(|it| it.eval(0.0));
        let end = segments
            .last()
            .filter(|_| !path.is_closed())
            .map(|it| it.eval(1.0));
        Ok(Self {
            closed: path.is_closed(),
            ..Self::new(starts.chain(end).flatten().collect(), dimension, None)
        })
    }

    /// The series with points that follow its curves to within `accuracy`, or a 100,000th of their
    /// size if that is more. `None` unless it was taken from curves that are not all lines.
    ///
    /// # Errors
    /// Fails past the [limit on points](bezfit_format::limits).
    pub fn refined(&self, accuracy: f64) -> Result<Option<Self>, Error> {
        let is_curved =
            |(path, _): &(Path, usize)| path.segments().iter().any(|segment| segment.degree() > 1);
        let original = self.original.clone().filter(is_curved);
        original
            .map(|original| follow(original, self.name.clone(), accuracy))
            .transpose()
    }
}

/// The series along a path, which comes with the index of its shape.
fn follow(original: (Path, usize), name: Option<String>, accuracy: f64) -> Result<Series, Error> {
    let points = flatten(&original.0, accuracy)?;
    limits::check_points(points.len())?;
    let values = points.iter().flat_map(|point| [point.x, point.y]).collect();
    Ok(Series {
        closed: original.0.is_closed(),
        original: Some(original),
        ..Series::new(values, 2, name)
    })
}

fn flatten(path: &Path, accuracy: f64) -> Result<Vec<Point>, Error> {
    let hull = cubics::hull(path);
    let reach = cubics::reach(hull);
    if reach > LARGEST {
        return Err(Error::malformed(format!(
            "a coordinate is beyond {LARGEST:e}"
        )));
    }
    let accuracy = (FLATNESS * hull.size().max_side())
        .max(f64::EPSILON.sqrt() * FLATNESS * reach)
        .max(1.0 / LARGEST)
        .max(accuracy.clamp(0.0, LARGEST));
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
