//! The losses of lossy WebP, without its bitstream: half-size chroma, a quantised cosine transform
//! of 4×4 blocks, and a filter across their edges. There is no prediction between blocks.

use std::f32::consts::PI;
use std::ops::Range;

use image::imageops::{self, FilterType};
use image::{ImageBuffer, Luma, Rgb, RgbImage};
use ndarray::{Array2, ArrayViewMut2, s};

use crate::score::pixels::level;

/// Steps of the quantiser, in levels, that leave about the errors of libwebp at quality 80 to 60.
pub(super) const STEPS: Range<f32> = 14.0..22.0;
const BLOCK: usize = 4;
/// A coefficient is rounded up only from this far into its step, as encoders favour zeros.
const ROUNDS_UP_FROM: f32 = 0.57;
/// The step of a block's mean, as a share of the others'. WebP keeps means finer by a second
/// transform across sixteen blocks.
const MEAN_STEP_SHARE: f32 = 0.25;
/// The weights of red, green and blue in Rec. 601 luma.
const LUMA: [f32; 3] = [0.299, 0.587, 0.114];

pub(super) fn compress(image: &RgbImage, step: f32) -> RgbImage {
    let (width, height) = image.dimensions();
    let [red, green, blue] = LUMA;
    // Luma and the two colour differences, each from 0 to 1, averaged over squares of `side` pixels.
    let plane = |channel: usize, side: u32| {
        let value = |x: u32, y: u32| {
            let pixel = image[(x.min(width - 1), y.min(height - 1))];
            let [r, g, b] = pixel.0.map(|level| f32::from(level) / 255.0);
            let luma = red * r + green * g + blue * b;
            let difference = |of: f32, weight: f32| 0.5 + (of - luma) / (2.0 - 2.0 * weight);
            [luma, difference(b, blue), difference(r, red)][channel]
        };
        let padded = |pixels: u32| (pixels.div_ceil(side) as usize).next_multiple_of(BLOCK);
        let mut plane = Array2::from_shape_fn((padded(height), padded(width)), |(row, column)| {
            let (x, y) = (side * column as u32, side * row as u32);
            let square = (0..side * side).map(|at| value(x + at % side, y + at / side));
            square.sum::<f32>() / (side * side) as f32
        });
        quantize(&mut plane, step / 255.0);
        deblock(plane.view_mut(), step / 255.0);
        deblock(plane.view_mut().reversed_axes(), step / 255.0);
        let (columns, rows) = (plane.ncols() as u32, plane.nrows() as u32);
        let small = ImageBuffer::from_fn(columns, rows, |x, y| {
            Luma([plane[(y as usize, x as usize)]])
        });
        imageops::resize(&small, side * columns, side * rows, FilterType::Triangle)
    };
    let planes = [plane(0, 1), plane(1, 2), plane(2, 2)];
    RgbImage::from_fn(width, height, |x, y| {
        let [luma, to_blue, to_red] = planes.each_ref().map(|plane| plane[(x, y)][0]);
        let restored = |value: f32, weight: f32| luma + (value - 0.5) * (2.0 - 2.0 * weight);
        let (r, b) = (restored(to_red, red), restored(to_blue, blue));
        Rgb([r, (luma - red * r - blue * b) / green, b].map(level))
    })
}

fn quantize(plane: &mut Array2<f32>, step: f32) {
    let cosines = Array2::from_shape_fn((BLOCK, BLOCK), |(frequency, at)| {
        let weight = if frequency == 0 { 1.0 } else { 2.0 } / BLOCK as f32;
        weight.sqrt() * (PI * frequency as f32 * (at as f32 + 0.5) / BLOCK as f32).cos()
    });
    for mut block in plane.exact_chunks_mut((BLOCK, BLOCK)) {
        let mut coefficients = cosines.dot(&block).dot(&cosines.t());
        for (frequencies, value) in coefficients.indexed_iter_mut() {
            let step = step
                * if frequencies == (0, 0) {
                    MEAN_STEP_SHARE
                } else {
                    1.0
                };
            let steps = (value.abs() / step + 1.0 - ROUNDS_UP_FROM).floor();
            *value = (steps * step).copysign(*value);
        }
        block.assign(&cosines.t().dot(&coefficients).dot(&cosines));
    }
}

/// Along each row, softens the jumps between blocks that are small enough to be the quantiser's.
fn deblock(mut plane: ArrayViewMut2<'_, f32>, step: f32) {
    for edge in (BLOCK..plane.ncols()).step_by(BLOCK) {
        for mut near in plane.slice_mut(s![.., edge - 2..edge + 2]).rows_mut() {
            let (inner, outer) = (near[2] - near[1], near[3] - near[0]);
            if 2.0 * inner.abs() + outer.abs() / 2.0 <= step {
                let change = (3.0 * inner - outer) / 8.0;
                near[1] += change;
                near[2] -= change;
            }
        }
    }
}
