//! Undoes as much of a scan's blur as its noise allows, so that thin parts reach half coverage.

use ndarray::Array2;

use crate::filter;
use crate::ink::Ink;

/// The noise that may be left, as a share of the contrast, far from the threshold.
const NOISE_LEFT: f64 = 0.034;
/// How much of the blur's variance to undo; a little over all of it keeps narrow gaps open.
const STRENGTH: f64 = 1.2;
/// The narrowest smoothing, in widths of the blur; finer detail holds nothing but noise.
const LEAST_SMOOTHING: f64 = 0.5;

pub(super) fn sharpen(ink: &Ink) -> Array2<u8> {
    filter::convolve(ink.coverage.view(), &taps(ink.blur, ink.noise))
}

/// A narrow Gaussian less a wide one, as sharp as the noise allows; for heavy noise, one Gaussian.
fn taps(blur: f64, noise: f64) -> Vec<f64> {
    let (mut narrow, mut strength) = ((LEAST_SMOOTHING * blur).max(0.3), STRENGTH);
    loop {
        let wide = narrow + blur.max(0.3);
        let amount = strength * (blur * blur + narrow * narrow) / (wide * wide - narrow * narrow);
        let radius = (2.7 * wide).ceil() as usize;
        let gaussian = |width: f64| filter::gaussian(width, radius).into_iter();
        let taps: Vec<f64> = gaussian(narrow)
            .zip(gaussian(wide))
            .map(|(narrow, wide)| narrow + amount * (narrow - wide))
            .collect();
        if noise * taps.iter().map(|tap| tap * tap).sum::<f64>() <= NOISE_LEFT
            || narrow > 3.0 + blur
        {
            return taps;
        }
        (narrow, strength) = (narrow * 1.1, strength * 0.85);
    }
}
