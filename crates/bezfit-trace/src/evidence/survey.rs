//! What an image's edges are like, taken together.

use bezfit_edges::outline::Edge;
use kurbo::Point;
use rayon::prelude::*;

/// The most points examined at each stride.
const MOST_PROBES: usize = 1024;
/// The share of the misses that counts. Corners and tight bends spoil fewer than the rest.
const SCATTER_RANK: f64 = 0.62;
/// The same where the shapes are so small that they bend nearly everywhere.
const SMALL_RANK: f64 = 0.35;
/// The length between reversals, in pixels, under which they are that small.
const SMALL_GRAIN: f64 = 25.0;
/// The least length between reversals, in strides, at which shape does not pass for scatter.
const STRIDE_GRAIN: f64 = 12.0;
/// By how many points the strides grow for each pixel of blur, which makes neighbours agree.
const STRIDE_BLUR: f64 = 0.8;

#[derive(Debug, Clone, Copy)]
pub(super) struct Survey {
    pub points: f64,
    /// How often the edges turn back: about one for every segment that they will need.
    pub reversals: f64,
    /// The length between reversals, in pixels.
    pub grain: f64,
    /// The mean width of the ink, in pixels; infinite if the edges are not all rings.
    pub width: f64,
    /// The share of a bilevel image's turns that are bumps.
    pub roughness: f64,
    /// How far points are from the smooth curve through their neighbours, in pixels.
    pub scatter: f64,
    /// The same, at the worst of several strides: resizing leaves a slow ripple.
    pub ripple: f64,
}

impl Survey {
    pub(super) fn new(edges: &[Edge], blur: f64) -> Self {
        let total = |measure: fn(&Edge) -> f64| edges.iter().map(measure).sum::<f64>();
        let points = total(|edge| edge.spread.len() as f64).max(1.0);
        let reversals = total(|edge| edge.reversals as f64).max(1.0);
        let length = total(|edge| edge.length as f64).max(1.0);
        let area_of = |edge: &Edge| {
            if edge.contour.closed {
                edge.contour.signed_area()
            } else {
                f64::INFINITY
            }
        };
        // Summed in order, so that the threads do not change the rounding.
        let area: f64 = edges
            .par_iter()
            .with_min_len(64)
            .map(area_of)
            .collect::<Vec<_>>()
            .iter()
            .sum();
        let (grain, unit) = (length / reversals, 1 + (STRIDE_BLUR * blur) as usize);
        let rank = if grain < SMALL_GRAIN {
            SMALL_RANK
        } else {
            SCATTER_RANK
        };
        let at_stride =
            |stride: usize| scatter(edges, stride, 1 + points as usize / MOST_PROBES, rank);
        let wider = [2 * unit, 3 * unit, 5 * unit]
            .into_iter()
            .filter(|&stride| stride as f64 * STRIDE_GRAIN < grain);
        let scatter = at_stride(unit);
        Self {
            points,
            reversals,
            grain,
            width: 2.0 * area.abs() / length,
            roughness: total(|edge| edge.roughness * edge.spread.len() as f64) / points,
            scatter,
            ripple: wider.map(at_stride).fold(scatter, f64::max),
        }
    }
}

/// About the standard deviation of points from a circle through others `stride` apart.
fn scatter(edges: &[Edge], stride: usize, skip: usize, rank: f64) -> f64 {
    let windows = edges
        .iter()
        .flat_map(|edge| edge.contour.points.windows(3 * stride + 1));
    let miss = |window: &[Point]| {
        let [a, b, c, d] = [0, 1, 2, 3].map(|step| window[step * stride]);
        // On a circle, the two inner points see the chord under the same angle.
        let angle = |point: Point| (point - a).cross(d - a) / (point - a).dot(d - point);
        (angle(b) - angle(c)).abs() * (d - a).hypot2().sqrt() / 5.2
    };
    bezfit_curve::quantile(windows.step_by(skip).map(miss), rank)
}

/// The mean width of what a ring encloses, in pixels.
pub(crate) fn mean_width(edge: &Edge) -> f64 {
    2.0 * edge.contour.signed_area().abs() / edge.length as f64
}
