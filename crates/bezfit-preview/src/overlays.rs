//! What a preview marks on the curves, in the canvas's pixels.

use bezfit_curve::kurbo::{Line, Point, Vec2};
use bezfit_curve::{Bezier, Drawing, Path};

use crate::canvas::Canvas;
use bezfit_format::Error;
use bezfit_format::cubics::plane;
use bezfit_output::Options;
use bezfit_output::band_sections;

/// Teeth in the whole curvature comb, so that a browser keeps up.
const MOST_TEETH: usize = 100_000;
/// Teeth for each degree of a segment.
const TEETH_PER_DEGREE: usize = 8;
/// The length of a long tooth, as a share of the canvas's longer side.
const COMB_HEIGHT: f64 = 0.04;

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
