//! The brightness of a colour, and any image as grey levels.

use ndarray::{Array2, ArrayView3};

use super::source::Source;

/// The mean level above which artwork on transparency would vanish on white.
const PALE: u64 = 200;
/// Such artwork has at most one dark pixel in this many.
const PIXELS_PER_DARK: u64 = 200;
/// The weights of red, green and blue in Rec. 601, out of 256.
const WEIGHTS: [u8; 3] = [77, 150, 29];

/// The brightness of red, green and blue, by Rec. 601. It is a weighted sum of the stored values,
/// so it blends as a renderer blends them.
#[inline]
pub fn luma([red, green, blue]: [f32; 3]) -> f32 {
    let weights = WEIGHTS.map(|weight| f32::from(weight) / 256.0);
    weights[0] * red + weights[1] * green + weights[2] * blue
}

#[inline]
fn level([red, green, blue, _]: [u8; 4]) -> u32 {
    let weights = WEIGHTS.map(u32::from);
    let sum =
        weights[0] * u32::from(red) + weights[1] * u32::from(green) + weights[2] * u32::from(blue);
    (sum + 128) >> 8
}

/// The grey levels of an image, as it looks on white. [Pale artwork](is_pale_on_clear) on
/// transparency is shown as its shadow, so that it is the ink too.
pub fn gray_levels(image: ArrayView3<'_, u8>) -> Array2<u8> {
    let shadow = is_pale_on_clear(image);
    let image = image.as_standard_layout();
    let source = Source::new(&image.view());
    let on_white = |index: usize| {
        let pixel = source.rgba(index);
        let darkness = if shadow { 255 } else { 255 - level(pixel) };
        255 - ((darkness * u32::from(pixel[3]) + 127) / 255) as u8
    };
    let levels = (0..source.width * source.height).map(on_white).collect();
    let shape = (image.dim().0, image.dim().1);
    Array2::from_shape_vec(shape, levels).unwrap_or_else(|_| Array2::from_elem(shape, u8::MAX))
}

/// Whether an image is pale artwork on transparency, which white paper would hide.
pub fn is_pale_on_clear(image: ArrayView3<'_, u8>) -> bool {
    if matches!(image.dim().2, 1 | 3) {
        return false;
    }
    let image = image.as_standard_layout();
    let source = Source::new(&image.view());
    let (mut light, mut opacity, mut dark, mut clear) = (0_u64, 0_u64, 0_u64, 0_u64);
    for pixel in (0..source.width * source.height).map(|index| source.rgba(index)) {
        let (level, alpha) = (u64::from(level(pixel)), u64::from(pixel[3]));
        light += level * alpha;
        opacity += alpha;
        dark += u64::from(level < 128 && alpha >= 128);
        clear += u64::from(alpha < 128);
    }
    // Dark marks on a pale card with clear margins are still the ink.
    clear > 0 && light > PALE * opacity && 255 * PIXELS_PER_DARK * dark <= opacity
}
