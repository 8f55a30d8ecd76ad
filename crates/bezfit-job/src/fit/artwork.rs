//! The tolerances at which a vector drawing still looks the same. It has no noise to go by.

mod hairlines;
mod width;

use bezfit_curve::kurbo::{Point, Rect, Vec2};
use bezfit_curve::{Bezier, Drawing, Path, Shape};
use bezfit_io::points::Series;
use rayon::prelude::*;

use super::optimal::FLATTENING_SHARE;

/// The tolerance as a share of the visible drawing's longer side: a pixel when it fills a screen.
const PAGE_SHARE: f64 = 1e-3;
/// The tolerance in pixels of the page at its own size. An edge that moves this far changes its
/// pixels by a quarter of its contrast.
const PIXELS: f64 = 0.25;
/// The most pixels along a page that states no size, which viewers fit to their window.
const WINDOW: f64 = 2000.0;
const PIXELS_PER_INCH: f64 = 96.0;
/// The tolerance as a share of a small path's longer side.
const SIZE_SHARE: f64 = 0.01;
/// The tolerance as a share of a fill's mean width. Its two sides then change its ink by 2% at most.
const WIDTH_SHARE: f64 = 0.01;
/// A curve whose tolerance is below this share of its size is left as it is, since its points
/// follow it only to a quarter of that.
const FINEST_CURVED: f64 = 4e-5;
/// The same for a polygon, whose points are exact. Viewers work in single precision.
const FINEST_STRAIGHT: f64 = 1e-7;
/// A fit must have under this share of the original's segments, unless it is exact.
const WORTHWHILE: f64 = 0.75;
/// The share of its tolerance within which a fit only drops nodes that lie on the path.
const EXACT: f64 = 0.01 + FLATTENING_SHARE;
/// The most that a node's turn times its shorter side may be, in tolerances, for a curve to pass
/// it. One that runs midway between the nodes and the sides of a polygon misses both by a 16th of that.
const PASSABLE: f64 = 18.0;

/// How each series of a vector drawing is fitted when no tolerance is given.
#[derive(Debug)]
pub(super) struct Artwork {
    /// The tolerance of large, broad shapes.
    pub(super) tolerance: f64,
    /// One for each series.
    pub(super) plans: Vec<Plan>,
}

#[derive(Debug)]
pub(super) struct Plan {
    /// `None` if the path is to stay as it is.
    pub(super) tolerance: Option<f64>,
    pub(super) original: Path,
}

impl Plan {
    /// The fit if it is worth its error, or else the original. A circle of three cubics, or a
    /// polygon with a few corners rounded, is a worse drawing and hardly a smaller one.
    pub(super) fn choose(&self, fit: Path) -> Path {
        let share = fit.segments().len() as f64 / self.original.segments().len() as f64;
        let is_exact = self
            .tolerance
            .is_some_and(|it| fit.max_error() <= EXACT * it);
        match share < WORTHWHILE || (share < 1.0 && is_exact) {
            true => fit,
            false => self.original.clone(),
        }
    }
}

impl Artwork {
    /// `series` follow the paths of `drawing`.
    pub(super) fn new(drawing: &Drawing, series: &[Series]) -> Self {
        let tolerance = page_tolerance(drawing);
        let rings = Vec::from_iter(series.iter().map(ring));
        let (mut shapes, mut bare) = (Vec::new(), Vec::new());
        for shape in &drawing.shapes {
            let own = bare.len()..(bare.len() + shape.paths.len()).min(rings.len());
            // A stroke covers the edge of its fill.
            let is_bare = is_filled(shape) && shape.stroke.is_none();
            bare.extend(
                rings[own.clone()]
                    .iter()
                    .map(|&ring| if is_bare { ring } else { &[] }),
            );
            shapes.push((shape, own));
        }
        let limit = hairlines::limits(&bare, visible(drawing), tolerance);
        let plans = shapes.into_par_iter().flat_map_iter(|(shape, own)| {
            let limit = |index: usize| limit(own.start + index);
            plans(shape, &rings[own.clone()], tolerance, limit)
        });
        Self {
            tolerance,
            plans: plans.collect(),
        }
    }
}

/// A plan for each of a shape's paths, given their points, the page's tolerance, and the less that
/// the edges beside each allow.
fn plans(shape: &Shape, rings: &[&Ring], page: f64, limit: impl Fn(usize) -> f64) -> Vec<Plan> {
    let mean_width = |rings: &[&Ring]| width::mean(rings, shape.fill_rule);
    let whole = (is_filled(shape) && rings.len() > 1).then(|| mean_width(rings));
    let plan = |(index, (path, &ring)): (usize, (&Path, &&Ring))| {
        let original = path.clone();
        // Most paths of a tidy drawing end here, and are spared the measuring.
        if !may_shorten(path, page) {
            return Plan {
                tolerance: None,
                original,
            };
        }
        let size = path.bounding_box().unwrap_or_default().size().max_side();
        let mut tolerance = limit(index).min(SIZE_SHARE * size);
        if is_filled(shape) {
            let width = mean_width(&[ring]).min(whole.unwrap_or(f64::INFINITY));
            // A stroke keeps its ink wherever it moves.
            let stroke = shape.stroke.map_or(0.0, |stroke| stroke.width);
            tolerance = tolerance.min((WIDTH_SHARE * width).max(stroke / 4.0));
        }
        let is_curved = path.segments().iter().any(|segment| segment.degree() > 1);
        let finest = size
            * if is_curved {
                FINEST_CURVED
            } else {
                FINEST_STRAIGHT
            };
        Plan {
            tolerance: Some(tolerance).filter(|&it| it > finest && may_shorten(path, it)),
            original,
        }
    };
    shape
        .paths
        .iter()
        .zip(rings)
        .enumerate()
        .map(plan)
        .collect()
}

/// Whether a fit could do without enough of a path's nodes to be worth trying.
fn may_shorten(path: &Path, tolerance: f64) -> bool {
    let segments = path.segments();
    let sharpness = |(before, after): (&Bezier, &Bezier)| {
        let node = after.start();
        let from = before
            .points()
            .rfind(|&point| point != node)
            .unwrap_or(node);
        let to = after.points().find(|&point| point != node).unwrap_or(node);
        let turn = (node - from)
            .cross(to - node)
            .atan2((node - from).dot(to - node));
        turn.abs()
            * before
                .start()
                .distance(node)
                .min(after.end().distance(node))
            / tolerance
    };
    let seam = segments
        .last()
        .zip(segments.first())
        .filter(|_| path.is_closed());
    let joins = Vec::from_iter(
        segments
            .iter()
            .zip(segments.iter().skip(1))
            .chain(seam)
            .map(sharpness),
    );
    let passable = joins.iter().filter(|&&join| join <= PASSABLE).count();
    let is_worthwhile = ((segments.len() - passable) as f64) < WORTHWHILE * segments.len() as f64;
    // A ring with one corner at most needs three cubics, which are not worth having in place of four.
    let is_oval = path.is_closed()
        && passable >= 3
        && segments.len() == 4
        && segments.iter().all(|segment| segment.degree() > 1);
    segments.len() > 1
        && !is_oval
        && (is_worthwhile || joins.iter().any(|&join| join <= PASSABLE * EXACT))
}

/// The bounds of what a drawing has on its page or, if that is nothing, of all of it.
pub(super) fn visible(drawing: &Drawing) -> Rect {
    let bounds = || drawing.paths().filter_map(Path::bounding_box);
    let on_page = bounds().filter_map(|own| {
        let page = drawing.page.filter(|page| page.overlaps(own))?;
        Some(page.intersect(own))
    });
    let union = |all: Rect, own: Rect| all.union(own);
    on_page
        .reduce(union)
        .or_else(|| bounds().reduce(union))
        .unwrap_or_default()
}

fn page_tolerance(drawing: &Drawing) -> f64 {
    let side = visible(drawing).size().max_side();
    let pixel = match (drawing.dpi, drawing.page) {
        (Some([x, y]), _) => x.min(y) / PIXELS_PER_INCH,
        (None, Some(page)) => (page.size().max_side() / WINDOW).max(1.0),
        (None, None) => f64::INFINITY,
    };
    (PAGE_SHARE * side).min(PIXELS * pixel)
}

fn is_filled(shape: &Shape) -> bool {
    shape.fill.is_some_and(|fill| fill.a > 0)
}

/// The x and y of a polygon's vertices.
type Ring = [[f64; 2]];

fn ring(series: &Series) -> &Ring {
    series.points.as_slice().unwrap_or_default().as_chunks().0
}

/// An edge's start, and the step to its end. The last edge closes the polygon.
fn edge(ring: &Ring, index: usize) -> (Point, Vec2) {
    let next = if index + 1 < ring.len() { index + 1 } else { 0 };
    let [start, end] = [ring[index], ring[next]].map(|[x, y]| Point::new(x, y));
    (start, end - start)
}
