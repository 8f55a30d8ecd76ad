//! Which shapes of a trace are only the paper that the artwork lies on.

use std::collections::BTreeMap;

use bezfit_curve::kurbo::Rect;
use bezfit_curve::{Bezier, Color, Drawing, Path, Shape};
use bezfit_raster::Raster;
use bezfit_raster::image::GenericImageView;

use crate::{Report, TraceOptions};

/// The share of the page's edge that the artwork may reach. With more, as on a flag, no colour is
/// the paper.
const ARTWORK_EDGE: f64 = 0.4;
/// How near to the page's edge a segment is on it, in pixels.
const ON_EDGE: f64 = 0.6;

/// The paths of each shape of paper. They stay the same when paints and layers change.
pub(super) fn find(
    raster: &Raster,
    drawing: &Drawing,
    report: &Report,
    options: &TraceOptions,
) -> Vec<Vec<Path>> {
    let findings = report.findings.as_ref();
    let is_in_color =
        findings.is_some_and(|it| !it.posterized && it.palette.len() + it.gradients > 1);
    let Some(page) = drawing
        .page
        .filter(|_| is_in_color && !options.no_background)
    else {
        return Vec::new();
    };
    let mut lengths: BTreeMap<Color, f64> = BTreeMap::new();
    for shape in &drawing.shapes {
        if let Some(fill) = shape.fill {
            *lengths.entry(fill).or_default() += length_on_edge(shape, page);
        }
    }
    let Some((&color, own)) = lengths.iter().max_by(|a, b| a.1.total_cmp(b.1)) else {
        return Vec::new();
    };
    let perimeter = 2.0 * (page.width() + page.height());
    let others = lengths.values().sum::<f64>() - own;
    if *own < 0.5 * perimeter || others > ARTWORK_EDGE * perimeter || !is_opaque(raster) {
        return Vec::new();
    }
    let is_paper = |shape: &&Shape| shape.fill == Some(color) && length_on_edge(shape, page) > 0.0;
    let paper = drawing.shapes.iter().filter(is_paper);
    paper.map(|shape| shape.paths.clone()).collect()
}

fn length_on_edge(shape: &Shape, page: Rect) -> f64 {
    let is_on_edge = |segment: &&Bezier| {
        let along = |edge: f64, axis: usize| {
            let mut points = segment.points();
            points.all(|point| ([point.x, point.y][axis] - edge).abs() <= ON_EDGE)
        };
        along(page.x0, 0) || along(page.x1, 0) || along(page.y0, 1) || along(page.y1, 1)
    };
    let segments = shape.paths.iter().flat_map(Path::segments);
    segments
        .filter(is_on_edge)
        .map(|it| it.start().distance(it.end()))
        .sum()
}

pub(super) fn is_opaque(raster: &Raster) -> bool {
    let mut pixels = raster.image.pixels();
    !raster.image.color().has_alpha() || pixels.all(|(_, _, pixel)| pixel[3] == u8::MAX)
}
