//! Gives its opacity back to an outline that was blended with white and then cut out.
//!
//! A GIF's pixels are clear or opaque, so its smooth outline is drawn against a matte. A background
//! that was keyed out leaves the same pale rim.

use std::collections::BTreeSet;

use ndarray::{Array3, ArrayView3};

use super::source::Source;

/// How far a pixel of the rim may be from a blend of white and the colour further in, in levels.
const MISS: f32 = 12.0;
/// The least distance of that colour from white, in levels, for its share to be readable.
const LEAST_CONTRAST: f32 = 60.0;
/// The opacities between which such a pixel is plainly a blend.
const BLENDED: std::ops::Range<u8> = 20..235;
/// The share of the rim that must be blends. Level and upright sides may have none.
const BLENDED_RIM: f32 = 0.25;
/// The fewest different opacities among them. A pale outline that was drawn has one.
const FEWEST_OPACITIES: usize = 8;

/// The image with a smooth outline, if its pixels are all clear or opaque and its rim is blended
/// with white.
pub fn without_matte(image: ArrayView3<'_, u8>) -> Option<Array3<u8>> {
    let channels = Some(image.dim().2).filter(|channels| matches!(channels, 2 | 4))?;
    let image = image.as_standard_layout();
    let source = Source::new(&image.view());
    let (width, height) = (source.width, source.height);
    let is_clear = |index: usize| source.rgba(index)[3] == 0;
    let pixels = 0..width * height;
    if pixels
        .clone()
        .any(|index| (1..u8::MAX).contains(&source.rgba(index)[3]))
    {
        return None;
    }
    let around = |index: usize, radius: usize| {
        let span =
            move |at: usize, size: usize| at.saturating_sub(radius)..(at + radius + 1).min(size);
        span(index / width, height)
            .flat_map(move |y| span(index % width, width).map(move |x| y * width + x))
    };
    let mut rim = BTreeSet::new();
    let is_step = |&index: &usize| {
        index > 0 && is_clear(index) != is_clear(index - 1)
            || index >= width && is_clear(index) != is_clear(index - width)
    };
    for index in pixels.filter(is_step) {
        rim.extend(
            around(index, 1).filter(|&near| !is_clear(near) && around(near, 1).any(is_clear)),
        );
    }
    let unmatted = |&index: &usize| {
        let distance = |near: &usize| {
            (near % width).abs_diff(index % width).pow(2)
                + (near / width).abs_diff(index / width).pow(2)
        };
        let inner = around(index, 2).filter(|near| !is_clear(*near) && !rim.contains(near));
        let inner = inner.min_by_key(distance)?;
        Some((
            index,
            inner,
            opacity(source.rgba(index), source.rgba(inner))?,
        ))
    };
    let changes: Vec<(usize, usize, u8)> = rim.iter().filter_map(unmatted).collect();
    let blends = changes
        .iter()
        .map(|change| change.2)
        .filter(|alpha| BLENDED.contains(alpha));
    if (blends.clone().count() as f32) < BLENDED_RIM * rim.len() as f32
        || blends.collect::<BTreeSet<u8>>().len() < FEWEST_OPACITIES
    {
        return None;
    }
    let mut restored = image.to_owned();
    let bytes = restored.as_slice_mut()?;
    for (index, inner, alpha) in changes {
        let pixel = &mut bytes[index * channels..][..channels];
        pixel.copy_from_slice(source.stored(inner));
        pixel[channels - 1] = alpha;
    }
    Some(restored)
}

/// The share of a colour, out of 255, in a pixel that is a blend of it and white.
fn opacity(pixel: [u8; 4], color: [u8; 4]) -> Option<u8> {
    let [own, full] = [pixel, color].map(|rgba| [0, 1, 2].map(|channel| f32::from(!rgba[channel])));
    let dot = |a: [f32; 3], b: [f32; 3]| a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
    let square = Some(dot(full, full)).filter(|&square| square >= LEAST_CONTRAST.powi(2))?;
    let share = (dot(own, full) / square).min(1.0);
    let miss = [0, 1, 2].map(|channel| own[channel] - share * full[channel]);
    (dot(miss, miss) <= MISS * MISS).then_some((255.0 * share + 0.5) as u8)
}
