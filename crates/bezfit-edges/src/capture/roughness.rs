//! Noise and texture, from second differences, in which a gradient leaves nothing.

use ndarray::Array2;

use super::ROUGHNESS_CELL;
use super::source::Source;

/// How far apart pixels must be for compression to leave their noise independent.
const STRIDE: usize = 3;
/// The most times rougher that noise is at that stride than between neighbours. More is the work
/// of closely drawn edges.
const COARSE_TO_FINE: f32 = 5.0;
/// A cell is no texture if one probe in this many finds three equal pixels, however busy the rest.
const PLAIN_IN: usize = 3;
/// The probes along each side of a cell.
const PROBES: usize = 6;
/// The mean of the smaller half of second differences of normal noise, in deviations of it.
const SMALLER_HALF: f32 = 0.795;
/// The most cells along each side that the grain is measured in.
const MOST_CELLS: usize = 20;
/// The share of the cells that are calmer than the grain. The rest may hold the drawing.
const CALM_SHARE: f64 = 0.4;

pub(super) fn grain(source: &Source<'_>) -> f64 {
    let side = (source.width * source.height).isqrt();
    let cells = cells(source, 1 + side / (ROUGHNESS_CELL * MOST_CELLS));
    let mut levels: Vec<f32> = cells.into_iter().collect();
    super::profile::quantile(&mut levels, CALM_SHARE).map_or(0.0, f64::from)
}

/// The roughness of every `step`th cell, across and down.
pub(super) fn cells(source: &Source<'_>, step: usize) -> Array2<f32> {
    let [rows, columns] =
        [source.height, source.width].map(|side| side.div_ceil(ROUGHNESS_CELL * step));
    let mut pixels = Vec::with_capacity(PROBES * PROBES);
    let mut bends: Vec<f32> = Vec::with_capacity(2 * PROBES * PROBES);
    Array2::from_shape_fn((rows, columns), |(row, column)| {
        let rows = probes(row * step, source.height);
        let places = rows
            .flat_map(|y| probes(column * step, source.width).map(move |x| y * source.width + x));
        pixels.clear();
        pixels.extend(places);
        let mut at_stride = |stride: usize| {
            let triples = pixels.iter().flat_map(|&index| {
                [stride, stride * source.width].map(|reach| [index - reach, index, index + reach])
            });
            let is_plain = |triple: &[usize; 3]| {
                let [before, own, after] = triple.map(|index| source.rgba(index));
                before == own && own == after
            };
            // Most cells of artwork end here, and so does one without probes.
            let enough = (2 * pixels.len()).div_ceil(PLAIN_IN);
            if triples.clone().filter(is_plain).take(enough).count() == enough {
                return 0.0;
            }
            bends.clear();
            bends.extend(triples.map(|triple| {
                let [before, own, after] = triple.map(|index| source.sample(index).luma);
                (before + after - 2.0 * own).abs()
            }));
            let half = bends.len() / 2;
            let (smaller, ..) = bends.select_nth_unstable_by(half, f32::total_cmp);
            smaller.iter().sum::<f32>() / (half as f32 * SMALLER_HALF)
        };
        match at_stride(1) {
            0.0 => 0.0,
            fine => at_stride(STRIDE).min(COARSE_TO_FINE * fine),
        }
    })
}

/// Evenly spread places in a cell, along one axis, that have neighbours on both sides.
fn probes(cell: usize, size: usize) -> impl Iterator<Item = usize> {
    let places = (0..PROBES)
        .map(move |probe| cell * ROUGHNESS_CELL + (2 * probe + 1) * ROUGHNESS_CELL / (2 * PROBES));
    let last = size.checked_sub(STRIDE + 1).filter(|&last| last >= STRIDE);
    // A cell that the page's edge cuts short borrows from its neighbour.
    let overhang = ((cell + 1) * ROUGHNESS_CELL).saturating_sub(size);
    places.filter_map(move |place| Some(place.saturating_sub(overhang).clamp(STRIDE, last?)))
}
