//! How far each point lies from its curve.

use bezfit_curve::kurbo::{Affine, Line, Point, Rect};
use bezfit_curve::ndarray::array;
use bezfit_curve::{Bezier, Drawing, Path};

use bezfit_format::Error;
use bezfit_format::cubics::{plane, unusable};
use bezfit_output::Options;

/// Input points that are shown; of more, every second or third is, so that a browser keeps up.
const MOST_POINTS: usize = 50_000;

/// An input point and its place on the curves.
#[derive(Debug)]
pub struct Residual {
    /// From the point to the nearest place, or for a function to the one at the same x.
    pub whisker: Line,
    /// Its length, in the tolerance's units.
    pub error: f64,
}

/// Each series' residuals against its own path; none unless there is a path for each series.
pub fn residuals(drawing: &Drawing, options: &Options<'_>) -> Result<Vec<Residual>, Error> {
    let all = options.points.map_or(&[][..], |points| &points.series);
    if all.len() != drawing.paths().count() {
        return Ok(Vec::new());
    }
    let count: usize = all.iter().map(|series| series.points.nrows()).sum();
    let step = count.div_ceil(MOST_POINTS).max(1);
    let [x_unit, y_unit] = options.axis_units.unwrap_or([1.0; 2]);
    let to_units = Affine::scale_non_uniform(1.0 / x_unit, 1.0 / y_unit);
    let from_units = Affine::scale_non_uniform(x_unit, y_unit);
    let mut residuals = Vec::new();
    for (series, path) in all.iter().zip(drawing.paths()) {
        let mut search = Search::new(path, to_units)?;
        let rows = series.points.outer_iter().step_by(step);
        for row in rows.filter(|row| row.len() >= 2) {
            let point = Point::new(row[0], row[1]);
            let foot = match options.even_x {
                true => path.y_at(point.x).map(|y| Point::new(point.x, y)),
                false => search.nearest(to_units * point)?.map(|it| from_units * it),
            };
            residuals.extend(foot.map(|foot| Residual {
                whisker: Line::new(point, foot),
                error: (to_units * point).distance(to_units * foot),
            }));
        }
    }
    Ok(residuals)
}

/// Finds the nearest places on a path to points that mostly follow it.
struct Search {
    curves: Vec<Bezier>,
    hulls: Vec<Rect>,
    last: usize,
}

impl Search {
    fn new(path: &Path, transform: Affine) -> Result<Self, Error> {
        let curves = path.segments().iter().map(|it| plane(it, transform));
        let curves = curves.collect::<Result<Vec<_>, _>>()?;
        let hull = |curve: &Bezier| {
            let ends = Rect::from_points(curve.start(), curve.end());
            curve.points().fold(ends, |hull, it| hull.union_pt(it))
        };
        Ok(Self {
            hulls: curves.iter().map(hull).collect(),
            curves,
            last: 0,
        })
    }

    fn nearest(&mut self, point: Point) -> Result<Option<Point>, Error> {
        let (mut best, mut least) = (None, f64::INFINITY);
        // The last point's segment comes first, and then rules out nearly all others.
        for index in (self.last..self.curves.len()).chain(0..self.last) {
            let hull = self.hulls[index].inflate(least, least);
            if point.x < hull.x0 || point.x > hull.x1 || point.y < hull.y0 || point.y > hull.y1 {
                continue;
            }
            let curve = &self.curves[index];
            let nearest = curve.nearest(array![point.x, point.y].view());
            let nearest = nearest.map_err(unusable)?;
            if nearest.distance < least {
                let foot = curve.eval(nearest.t);
                best = Some(Point::new(foot[0], foot[1]));
                (least, self.last) = (nearest.distance, index);
            }
        }
        Ok(best)
    }
}
