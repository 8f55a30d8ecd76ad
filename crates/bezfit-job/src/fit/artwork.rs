//! The tolerances at which a vector drawing still looks the same. It has no noise to go by.

mod hairlines;
mod width;

use bezfit_curve::kurbo::{Point, Rect, Vec2};
use bezfit_curve::{Drawing, Path, Shape};
use bezfit_io::points::Series;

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
const EXACT: f64 = 0.01;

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
        let mut rings = series.iter().map(ring);
        let shapes = Vec::from_iter(drawing.shapes.iter().map(|shape| {
            (
                shape,
                Vec::from_iter(rings.by_ref().take(shape.paths.len())),
            )
        }));
        let edges = shapes.iter().flat_map(|(shape, rings)| {
            // A stroke covers the edge of its fill.
            let is_bare = is_filled(shape) && shape.stroke.is_none();
            rings
                .iter()
                .map(move |ring| if is_bare { ring.as_slice() } else { &[] })
        });
        let beside_hairlines =
            hairlines::tolerances(&Vec::from_iter(edges), visible(drawing), tolerance);
        let mut beside_hairlines = beside_hairlines.into_iter();
        let mut plans = Vec::new();
        for (shape, rings) in &shapes {
            let whole = width::mean(rings, shape.fill_rule);
            for ((path, ring), limit) in shape.paths.iter().zip(rings).zip(&mut beside_hairlines) {
                let size = path.bounding_box().unwrap_or_default().size().max_side();
                let mut tolerance = limit.min(SIZE_SHARE * size);
                if is_filled(shape) {
                    let width = whole.min(width::mean(std::slice::from_ref(ring), shape.fill_rule));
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
                plans.push(Plan {
                    tolerance: Some(tolerance)
                        .filter(|&it| it > finest && path.segments().len() > 1),
                    original: path.clone(),
                });
            }
        }
        Self { tolerance, plans }
    }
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

fn ring(series: &Series) -> Vec<Point> {
    let rows = series.points.outer_iter();
    rows.map(|row| Point::new(row[0], row[1])).collect()
}

/// Each edge of a polygon, the closing one included.
fn edges(ring: &[Point]) -> impl Iterator<Item = (Point, Vec2)> {
    let ends = ring.iter().zip(ring.iter().cycle().skip(1));
    ends.map(|(&start, &end)| (start, end - start))
}
