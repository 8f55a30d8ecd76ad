//! Gives hue the sharpness that brightness has kept.
//!
//! Across an edge between two colours, hue is a linear function of brightness. Its slope is found
//! between the blurred hue and the brightness blurred alike, and then applied to the detail that
//! the blur took away. This is He, Sun and Tang's guided filter, with a blurred guide.

use crate::pixels::Pixels;
use crate::tone::Tone;

/// The widest blur of hue that is undone, in pixels. The rest is quantisation, and no blur.
const WIDEST_BLUR: f32 = 1.3;
/// The detail in brightness, in levels, under which a pixel is left alone.
const LEAST_DETAIL: f32 = 3.0;
/// The slope of brightness, in levels over two pixels, under which it says little about hue.
const LEAST_SLOPE: f32 = 5.0;

pub(super) fn sharpen(image: &mut Pixels) {
    let (width, height) = (image.width, image.height);
    let lumas: Vec<f32> = image
        .values
        .to_vec()
        .into_iter()
        .map(|pixel| Tone::from(pixel).luma())
        .collect();
    let deviation = (image.capture.chroma_blur as f32).min(WIDEST_BLUR);
    let blurred = blur(&blur(&lumas, 1, deviation), width, deviation);
    let chroma = |index: usize| {
        let luma = lumas[index];
        Tone::from(image.values[index]) - Tone([luma, luma, luma, 255.0])
    };
    let mut changes = Vec::new();
    for y in 2..height.saturating_sub(2) {
        for index in y * width + 2..((y + 1) * width).saturating_sub(2) {
            let detail = lumas[index] - blurred[index];
            let is_opaque = || {
                image
                    .window(index, 2)
                    .flatten()
                    .all(|near| image.values[near][3] == u8::MAX)
            };
            if detail.abs() < LEAST_DETAIL || !is_opaque() {
                continue;
            }
            let (mut product, mut square) = (Tone::default(), 9.0 * LEAST_SLOPE.powi(2));
            for near in image.window(index, 1).flatten() {
                for step in [1, width] {
                    let slope = blurred[near + step] - blurred[near - step];
                    product = product + (chroma(near + step) - chroma(near - step)) * slope;
                    square += slope * slope;
                }
            }
            let sharpened = Tone::from(image.values[index]) + product * (detail / square);
            changes.push((index, sharpened.rounded()));
        }
    }
    for (index, pixel) in changes {
        image.values.set(index, pixel);
    }
}

/// A Gaussian blur between values that lie some steps apart.
fn blur(values: &[f32], step: usize, deviation: f32) -> Vec<f32> {
    let bell =
        [0.0_f32, 1.0, 2.0, 3.0].map(|distance| (-0.5 * (distance / deviation).powi(2)).exp());
    let total = 2.0 * bell.iter().sum::<f32>() - 1.0;
    let mut blurred = values.to_vec();
    for (distance, weight) in bell.into_iter().enumerate().skip(1) {
        let (reach, weight) = ((distance * step).min(values.len()), weight / total);
        let pairs = || values.iter().zip(&values[reach..]);
        for (sum, (own, after)) in blurred.iter_mut().zip(pairs()) {
            *sum += weight * (after - own);
        }
        for (sum, (before, own)) in blurred[reach..].iter_mut().zip(pairs()) {
            *sum += weight * (before - own);
        }
    }
    blurred
}
