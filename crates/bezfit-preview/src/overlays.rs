//! What a preview marks on the curves, in the canvas's pixels.

use bezfit_curve::kurbo::{Affine, Line, ParamCurve, Point, Rect, Vec2};
use bezfit_curve::ndarray::array;
use bezfit_curve::{Bezier, Drawing, Path};

use crate::canvas::Canvas;
use bezfit_format::Error;
use bezfit_format::cubics::{plane, unusable};
use bezfit_output::Options;
use bezfit_output::band_sections;

/// Input points that are shown; of more, every second or third is, so that a browser keeps up.
const MOST_POINTS: usize = 50_000;
/// Teeth in the whole curvature comb, for the same reason.
const MOST_TEETH: usize = 100_000;
/// Teeth for each degree of a segment.
const TEETH_PER_DEGREE: usize = 8;
/// The length of a long tooth, as a share of the canvas's longer side.
const COMB_HEIGHT: f64 = 0.04;

/// An input point and the nearest place on the curves.
pub(crate) struct Residual {
    pub(crate) whisker: Line,
    /// The distance in x and y, in the tolerance's units.
    pub(crate) error: f64,
}

fn segments(drawing: &Drawing) -> impl Iterator<Item = &Bezier> {
    drawing.paths().flat_map(Path::segments)
}

pub(crate) fn nodes(drawing: &Drawing, canvas: &Canvas) -> Vec<Point> {
    let open_ends = drawing
        .paths()
        .filter(|path| !path.is_closed())
        .filter_map(|path| path.segments().last());
    let nodes = segments(drawing)
        .map(Bezier::start)
        .chain(open_ends.map(Bezier::end));
    nodes.map(|node| canvas.transform * node).collect()
}

/// The outline of each path's confidence band: along its top, and back along its bottom.
pub(crate) fn bands(drawing: &Drawing, canvas: &Canvas, options: &Options<'_>) -> Vec<Vec<Point>> {
    let outline = |(index, path): (usize, &Path)| {
        let sections = band_sections(path, options.band(index)?);
        let top = sections.iter().map(|section| section.p1);
        let bottom = sections.iter().rev().map(|section| section.p0);
        let corners = top.chain(bottom).map(|point| canvas.transform * point);
        Some(corners.filter(|point| point.is_finite()).collect())
    };
    drawing.paths().enumerate().filter_map(outline).collect()
}

/// The lines from nodes to their handles; above degree 3, the whole control polygon. Each line
/// ends on a control point that is not a node.
pub(crate) fn handles(drawing: &Drawing, canvas: &Canvas) -> Vec<Line> {
    let mut lines = Vec::new();
    for segment in segments(drawing).filter(|segment| segment.degree() > 1) {
        let control: Vec<Point> = segment
            .points()
            .map(|point| canvas.transform * point)
            .collect();
        let degree = segment.degree();
        let from_start = if degree == 3 { 1 } else { degree - 1 };
        lines.extend((0..from_start).map(|index| Line::new(control[index], control[index + 1])));
        lines.push(Line::new(control[degree], control[degree - 1]));
    }
    lines
}

/// Teeth that stand on the outside of each bend, as long as the curve there is sharp.
pub(crate) fn comb(drawing: &Drawing, canvas: &Canvas) -> Result<Vec<Line>, Error> {
    let curves = || segments(drawing).filter(|segment| segment.degree() > 1);
    let share = MOST_TEETH / curves().count().max(1);
    let mut teeth: Vec<(Point, Vec2)> = Vec::new();
    for segment in curves() {
        let curve = plane(segment, canvas.transform)?;
        let count = (TEETH_PER_DEGREE * curve.degree()).min(share).max(1);
        for t in (0..count).map(|index| (index as f64 + 0.5) / count as f64) {
            let (place, velocity) = (curve.eval(t), curve.derivative(t, 1));
            let tooth = -Vec2::new(velocity[0], velocity[1]).normalize().turn_90()
                * curve.curvature(t).unwrap_or(0.0);
            if tooth.is_finite() {
                teeth.push((Point::new(place[0], place[1]), tooth));
            }
        }
    }
    // The sharpest tenth does not set the scale, or one near-cusp would flatten all the rest.
    let mut lengths: Vec<f64> = teeth.iter().map(|(_, tooth)| tooth.hypot()).collect();
    lengths.sort_by(f64::total_cmp);
    let Some(&long) = lengths
        .get(lengths.len() * 9 / 10)
        .filter(|&&long| long > 0.0)
    else {
        return Ok(Vec::new());
    };
    let height = COMB_HEIGHT * canvas.size.max_side() / (drawing.paths().count() as f64).sqrt();
    let line = |(place, tooth): (Point, Vec2)| {
        Line::new(
            place,
            place + tooth * height / long.max(tooth.hypot() / 3.0),
        )
    };
    Ok(teeth.into_iter().map(line).collect())
}

/// Each series' residuals against its own path; none unless there is a path for each series.
pub(crate) fn residuals(
    drawing: &Drawing,
    canvas: &Canvas,
    options: &Options<'_>,
) -> Result<Vec<Residual>, Error> {
    let all = options.points.map_or(&[][..], |points| &points.series);
    if all.len() != drawing.paths().count() {
        return Ok(Vec::new());
    }
    let step = all
        .iter()
        .map(|series| series.points.nrows())
        .sum::<usize>()
        .div_ceil(MOST_POINTS)
        .max(1);
    let [x_unit, y_unit] = options.axis_units.unwrap_or([1.0; 2]);
    let to_units = Affine::scale_non_uniform(1.0 / x_unit, 1.0 / y_unit);
    let to_canvas = canvas.transform * to_units.inverse();
    let mut residuals = Vec::new();
    for (series, path) in all.iter().zip(drawing.paths()) {
        let curves = path
            .segments()
            .iter()
            .map(|segment| plane(segment, to_units))
            .collect::<Result<Vec<_>, _>>()?;
        let hulls: Vec<_> = curves
            .iter()
            .map(|curve| {
                curve.points().fold(
                    Rect::from_points(curve.start(), curve.end()),
                    |hull, point| hull.union_pt(point),
                )
            })
            .collect();
        let mut last = 0;
        for row in series
            .points
            .outer_iter()
            .step_by(step)
            .filter(|row| row.len() >= 2)
        {
            let point = to_units * Point::new(row[0], row[1]);
            let mut best = Line::new(point, (f64::INFINITY, 0.0));
            let mut least = f64::INFINITY;
            // The last point's segment comes first, and then rules out nearly all others.
            for index in (last..curves.len()).chain(0..last) {
                let hull = hulls[index].inflate(least, least);
                if point.x < hull.x0 || point.x > hull.x1 || point.y < hull.y0 || point.y > hull.y1
                {
                    continue;
                }
                let nearest = curves[index]
                    .nearest(array![point.x, point.y].view())
                    .map_err(unusable)?;
                if nearest.distance < least {
                    let foot = curves[index].eval(nearest.t);
                    (best.p1, least, last) =
                        (Point::new(foot[0], foot[1]), nearest.distance, index);
                }
            }
            if least.is_finite() {
                residuals.push(Residual {
                    whisker: to_canvas * best,
                    error: least,
                });
            }
        }
    }
    Ok(residuals)
}

/// The input points that are shown.
pub(crate) fn samples(residuals: &[Residual]) -> impl Iterator<Item = Point> {
    residuals.iter().map(|residual| residual.whisker.start())
}
