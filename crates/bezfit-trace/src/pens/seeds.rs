//! The pixels along the middle of the strokes, which show their pens' colours best.

use bezfit_edges::ink::{Ink, Kind};
use rayon::prelude::*;

use super::page::{Page, bytes, square};
use super::shade::Shade;

/// The least darkness of a seed, as a share of the darkest pixel near it.
const NEAR_CREST: f32 = 0.8;
/// The least coverage of a seed: in a scan, and in a clean drawing, whose hairlines count too.
const COVERED: [u8; 2] = [128, 48];
/// The radius over which hue is summed, in pixels. Compression and a scanner's sensors spread hue
/// beyond the stroke.
const HUE_RADIUS: usize = 2;

#[derive(Debug, Clone, Copy)]
pub(super) struct Seed {
    /// The pixel's index in reading order.
    pub pixel: usize,
    /// The shade of the stroke at its darkest.
    pub shade: Shade,
}

/// How far a stroke's crest is from the foot of its slope, in pixels.
pub(super) fn reach(ink: &Ink) -> usize {
    1 + ink.blur.ceil() as usize
}

pub(super) fn find(page: &Page, ink: &Ink) -> Vec<Seed> {
    let (coverage, size) = (bytes(&ink.coverage), ink.coverage.dim());
    let covered = COVERED[usize::from(ink.kind != Kind::Scan)];
    let seed = |pixel: usize| {
        let darkest = square(size, pixel, reach(ink)).max_by_key(|&near| page.darkness(near))?;
        let crest = page.darkness(darkest);
        (f32::from(page.darkness(pixel)) >= NEAR_CREST * f32::from(crest)).then(|| {
            let radius = if ink.kind == Kind::Scan {
                HUE_RADIUS
            } else {
                0
            };
            let shades = square(size, pixel, radius).map(|near| page.shade(near));
            let sum = shades.fold(Shade::default(), |sum, shade| sum + shade);
            let shade = sum * (page.shade(darkest).darkness() / sum.darkness().max(1.0));
            Seed { pixel, shade }
        })
    };
    let inked = (0..coverage.len())
        .into_par_iter()
        .filter(|&pixel| coverage[pixel] >= covered);
    inked.filter_map(seed).collect()
}
