//! What a change to a drawing does to its cost. Only the pixels that it may touch are drawn.

use std::ops::Range;

use kurbo::{CubicBez, ParamCurve, Rect};

use super::canvas::Canvas;
use super::scene::{BAND, Scene};
use super::{Lens, Picture};
use crate::cubics::{hull, polygon_length};

/// The length of the pieces of a curve whose bounds are drawn, in pixels.
const PIECE: f64 = 16.0;
/// The gap in a band, in pixels, under which drawing across it is quicker than starting again.
const NARROW_GAP: usize = 12;

/// Where two drawings differ.
#[derive(Debug)]
pub(crate) struct Footprint {
    /// The curves that only one of them has.
    pub curves: Vec<CubicBez>,
    /// Whether the areas between those curves may differ too, and not only the pixels near them.
    pub is_solid: bool,
}

/// How many cubics a change may cost in one patch. What a long outline saves must not pay for a
/// fault that shows.
const WORST_PATCH: f64 = 4.0;

/// Compares two drawings with an image.
pub(crate) trait Judge: Sync {
    /// How far from a footprint the scenes must be complete, in pixels.
    fn margin(&self) -> f64;
    /// The growth of the squared residual, in cubics, from the scene before a change to the one
    /// after it. It is infinite if one patch is too much worse.
    fn growth(&self, scenes: &[Scene<'_>; 2], footprint: &Footprint) -> f64;
}

pub(super) struct Pixels<'a, P, const N: usize> {
    pub picture: &'a P,
    pub lens: Lens,
    /// The cost of a cubic.
    pub price: f32,
    /// The side of a patch, in the picture's pixels.
    pub patch: usize,
}

/// Some pixels within one band.
struct Part {
    band: usize,
    columns: Range<usize>,
    rows: Range<usize>,
}

impl<P: Picture<N>, const N: usize> Judge for Pixels<'_, P, N> {
    fn margin(&self) -> f64 {
        (2 * self.lens.radius() + 2) as f64
    }

    fn growth(&self, scenes: &[Scene<'_>; 2], footprint: &Footprint) -> f64 {
        let [width, height] = self.picture.size();
        let radius = self.lens.radius();
        let bands = scenes.each_ref().map(|scene| scene.bands(height, radius));
        let mut canvases = [Canvas::<N>::default(), Canvas::default()];
        let mut total = 0.0;
        for part in self.parts(footprint) {
            let columns = widened(&part.columns, radius, width);
            for ((canvas, scene), bands) in canvases.iter_mut().zip(scenes).zip(&bands) {
                let rows = widened(&part.rows, radius, height);
                canvas.draw_part(scene, &bands[part.band], columns.clone(), rows);
            }
            for growth in self.growths(&canvases, columns, &part) {
                let growth = f64::from(growth / self.price);
                total += growth;
                if growth >= WORST_PATCH {
                    return f64::INFINITY;
                }
            }
        }
        total
    }
}

fn widened(range: &Range<usize>, by: usize, limit: usize) -> Range<usize> {
    range.start.saturating_sub(by)..(range.end + by).min(limit)
}

impl<P: Picture<N>, const N: usize> Pixels<'_, P, N> {
    /// The pixels that a change may touch, each once.
    fn parts(&self, footprint: &Footprint) -> Vec<Part> {
        let mut parts = Vec::new();
        for curve in &footprint.curves {
            let count = (polygon_length(curve) / PIECE) as usize + 1;
            for piece in 0..count {
                let [from, to] = [piece, piece + 1].map(|end| end as f64 / count as f64);
                let bounds = hull(&curve.subsegment(from..to));
                self.add_parts(bounds, footprint.is_solid, &mut parts);
            }
        }
        parts.sort_by_key(|part| (part.band, part.columns.start));
        parts.dedup_by(|next, last| {
            let is_near = footprint.is_solid || next.columns.start < last.columns.end + NARROW_GAP;
            if next.band != last.band || !is_near {
                return false;
            }
            last.columns.end = last.columns.end.max(next.columns.end);
            last.rows = last.rows.start.min(next.rows.start)..last.rows.end.max(next.rows.end);
            true
        });
        parts.retain(|part| !part.columns.is_empty());
        parts
    }

    fn add_parts(&self, bounds: Rect, is_solid: bool, parts: &mut Vec<Part>) {
        let [width, height] = self.picture.size();
        let area = bounds.inset(self.lens.radius() as f64).expand();
        let columns = (area.x0 as usize).min(width)..(area.x1 as usize).min(width);
        let rows = (area.y0 as usize).min(height)..(area.y1 as usize).min(height);
        // A curve beside the page still bounds an area on it.
        if rows.is_empty() || (columns.is_empty() && !is_solid) {
            return;
        }
        for band in rows.start / BAND..rows.end.div_ceil(BAND) {
            parts.push(Part {
                band,
                columns: columns.clone(),
                rows: rows.start.max(band * BAND)..rows.end.min((band + 1) * BAND),
            });
        }
    }

    /// How the squared residual grows in each patch of a part. The canvases hold the `drawn` columns.
    fn growths(&self, canvases: &[Canvas<N>; 2], drawn: Range<usize>, part: &Part) -> Vec<f32> {
        let width = part.columns.len();
        let skipped = part.columns.start - drawn.start;
        let patches_in_row = width.div_ceil(self.patch);
        let mut growths = vec![0.0; patches_in_row * part.rows.len().div_ceil(self.patch)];
        let mut seen = vec![[0.0; N]; width];
        let row = vec![[0.0; N]; drawn.len()];
        let mut old_buffers = [row.clone(), row.clone()];
        let mut new_buffers = [row.clone(), row];
        let cost = |seen: [f32; N], shown: [f32; N]| {
            let gaps = self.lens.difference(seen, shown);
            gaps.iter().map(|gap| gap * gap).sum::<f32>()
        };
        for (row, y) in part.rows.clone().enumerate() {
            let old = self.lens.show(|y| canvases[0].row(y), y, &mut old_buffers);
            let new = self.lens.show(|y| canvases[1].row(y), y, &mut new_buffers);
            self.picture.read_row(part.columns.start, y, &mut seen);
            let patches = &mut growths[row / self.patch * patches_in_row..];
            let pairs = old[skipped..].iter().zip(&new[skipped..]);
            for (x, ((old, new), seen)) in pairs.zip(&seen).enumerate() {
                if old != new {
                    patches[x / self.patch] += cost(*seen, *new) - cost(*seen, *old);
                }
            }
        }
        growths
    }
}
