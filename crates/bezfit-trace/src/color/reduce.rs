//! Traces a large photograph at a fraction of its size, which bounds its time, memory and output.

use bezfit_edges::capture;
use ndarray::{Array3, ArrayView3};
use rayon::prelude::*;

use crate::Options;

/// The most pixels of a textured image that are traced at the default detail.
const MOST_PIXELS: f64 = 1_500_000.0;
/// How much more detail doubles that.
const DETAIL_TO_DOUBLE: f64 = 20.0;
/// The roughness, in levels, that rounding leaves in a drawn gradient.
const SMOOTH: f32 = 0.7;
/// The share of an image that must be rougher for it to be reduced.
const TEXTURED: f64 = 0.2;

/// How many pixels across and down become one. It is 1 for artwork, whatever its size.
pub(super) fn factor(pixels: ArrayView3<'_, u8>, options: &Options) -> usize {
    let most =
        MOST_PIXELS * ((f64::from(options.detail.unwrap_or(50)) - 50.0) / DETAIL_TO_DOUBLE).exp2();
    let factor = ((pixels.dim().0 * pixels.dim().1) as f64 / most)
        .sqrt()
        .ceil() as usize;
    let is_textured = || {
        let cells = capture::roughness(pixels);
        cells.iter().filter(|&&cell| cell > SMOOTH).count() as f64 > TEXTURED * cells.len() as f64
    };
    // A tolerance and a speck size are measured in the image's own pixels.
    let is_bound = options.tolerance.is_some() || options.speck_size.is_some();
    if factor > 1 && !is_bound && is_textured() {
        factor
    } else {
        1
    }
}

/// The means of blocks of about `factor` pixels each way, with each colour weighted by its alpha.
pub(super) fn shrink(pixels: ArrayView3<'_, u8>, factor: usize) -> Array3<u8> {
    let (height, width, channels) = pixels.dim();
    let [rows, columns] = [height, width].map(|side| side.div_ceil(factor));
    let span = |block: usize, blocks: usize, size: usize| {
        block * size / blocks..(block + 1) * size / blocks
    };
    let (pixels, alpha) = (
        pixels.as_standard_layout(),
        (channels % 2 == 0).then(|| channels - 1),
    );
    let bytes = pixels.as_slice().unwrap_or_default();
    let mut small = vec![0; rows * columns * channels];
    small
        .par_chunks_mut(columns * channels)
        .enumerate()
        .for_each(|(row, blocks)| {
            for (column, block) in blocks.chunks_mut(channels).enumerate() {
                let (across, mut sums, mut weights, mut count) =
                    (span(column, columns, width), [0_u64; 4], 0, 0);
                for y in span(row, rows, height) {
                    for pixel in bytes
                        [(y * width + across.start) * channels..(y * width + across.end) * channels]
                        .chunks(channels)
                    {
                        let weight = alpha.map_or(1, |alpha| u64::from(pixel[alpha]));
                        sums.iter_mut()
                            .zip(pixel)
                            .for_each(|(sum, &value)| *sum += weight * u64::from(value));
                        (weights, count) = (weights + weight, count + 1);
                    }
                }
                for (channel, value) in block.iter_mut().enumerate() {
                    let (sum, total) = if Some(channel) == alpha {
                        (weights, count)
                    } else {
                        (sums[channel], weights.max(1))
                    };
                    *value = ((sum + total / 2) / total) as u8;
                }
            }
        });
    Array3::from_shape_vec((rows, columns, channels), small).unwrap_or_default()
}
