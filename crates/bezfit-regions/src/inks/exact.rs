//! The very colour that the original pixels of a paint have, if they agree on one.

use ndarray::ArrayView3;

use super::Cores;
use crate::paint::{CLEAR, PaintId};
use crate::pixels::{premultiplied, straight};
use crate::tone::{Pixel, Tone};

/// The fewest equal pixels that are no chance, and their least share of those inside a paint.
const FEWEST: usize = 4;
const LEAST_SHARE: f64 = 0.35;
/// The alpha from which a colour is opaque, but for the rounding of a resize.
const OPAQUE: u8 = 253;
/// The alpha under which rounding spoils a colour.
const FAINTEST: u8 = 128;

/// The colour of each of the first `count` paints. `paints` has the one of each restored pixel.
pub(super) fn colors(
    original: ArrayView3<'_, u8>,
    cores: &Cores<'_>,
    paints: &[PaintId],
    count: usize,
) -> Vec<Option<Tone>> {
    let (_, columns, channels) = original.dim();
    let width = cores.image.width;
    let scale = width / columns.max(1);
    let original = original.as_standard_layout();
    let stored = original
        .as_slice()
        .unwrap_or_default()
        .chunks_exact(channels);
    let mut inside: Vec<Vec<Pixel>> = vec![Vec::new(); count];
    for (index, stored) in stored.enumerate() {
        let corner = scale * (index / columns * width + index % columns);
        let starts = (0..scale).map(|row| corner + row * width);
        let subpixels = starts.flat_map(|start| start..start + scale);
        let mut pure = subpixels
            .filter(|&it| cores.contains(it))
            .map(|it| paints[it]);
        let Some(paint) = pure.clone().find(|&paint| paint != CLEAR) else {
            continue;
        };
        let is_inside = pure.clone().filter(|&it| it == paint).count() == scale * scale;
        let mut color = straight(stored);
        // Beside transparency only the alpha is a blend, so even a thin stroke has its colour.
        let is_on_clear = !is_inside
            && (FAINTEST..OPAQUE).contains(&color.a)
            && pure.all(|it| it == paint || it == CLEAR);
        if is_on_clear || color.a >= OPAQUE {
            color.a = u8::MAX;
        }
        if let Some(pixels) = inside.get_mut(usize::from(paint))
            && (is_inside || is_on_clear)
        {
            pixels.push(premultiplied(color));
        }
    }
    inside.into_iter().map(commonest).collect()
}

fn commonest(mut pixels: Vec<Pixel>) -> Option<Tone> {
    pixels.sort_unstable_by_key(|&pixel| u32::from_le_bytes(pixel));
    let runs = pixels.chunk_by(|a, b| a == b);
    let equal = runs.max_by_key(|equal| equal.len())?;
    let share = equal.len() as f64 / pixels.len() as f64;
    (equal.len() >= FEWEST && share >= LEAST_SHARE).then(|| equal[0].into())
}
