//! Takes the matte out of the edge of transparency.
//!
//! Resizing or compressing straight colours mixes in the matte: the colour that is stored under
//! the clear pixels. Alpha is unharmed, so each pixel at the edge takes the colour from further in,
//! if its own is a blend of that colour and the matte.

use ndarray::{ArrayView3, s};

use crate::pixels::{Pixels, straight};
use crate::tone::Tone;

/// How far a fringe's colour may be from such a blend: in levels, and as a share of how far it is
/// from the colour further in.
const MISS: [f32; 2] = [6.0, 0.35];
/// How far rounding moves the colour of a pixel with an alpha of 1, in levels.
const ROUNDING: f32 = 200.0;
/// The alpha from which a pixel lies wholly within a shape.
const SOLID: u8 = 250;

pub(super) fn remove(image: &mut Pixels, stored: ArrayView3<'_, u8>) {
    let width = image.width;
    let color = |index: usize| {
        let mut channels = [0; 4];
        let pixel = stored.slice(s![index / width, index % width, ..]);
        channels
            .iter_mut()
            .zip(&pixel)
            .for_each(|(to, from)| *to = *from);
        let own = straight(&channels[..pixel.len()]);
        Tone::from([own.r, own.g, own.b, u8::MAX])
    };
    let alpha = |index: usize| image.values[index][3];
    let reach = image.reach();
    let is_clear: Vec<bool> = (0..image.values.len())
        .map(|index| alpha(index) == 0)
        .collect();
    let near = image.frame().near_borders(&is_clear, 2 * reach);
    let mut changes = Vec::new();
    for index in (0..near.len()).filter(|&index| near[index] && (1..SOLID).contains(&alpha(index)))
    {
        let climb = |from: usize| {
            let higher = image.beside(from).map(|next| (alpha(next), next)).max();
            higher
                .filter(|higher| alpha(from) < SOLID.min(higher.0))
                .map(|higher| higher.1)
        };
        let inner = std::iter::successors(Some(index), |&from| climb(from))
            .take(3 * reach + 1)
            .last();
        let clear = image
            .window(index, 2 * reach)
            .flatten()
            .filter(|&near| is_clear[near]);
        let distance = |near: &usize| {
            (near % width).abs_diff(index % width) + (near / width).abs_diff(index / width)
        };
        let (Some(inner), Some(matte)) = (inner, clear.min_by_key(distance)) else {
            continue;
        };
        let (own, inside) = (color(index), color(inner));
        let (_, miss) = own.between(inside, color(matte));
        let slack = MISS[0] + MISS[1] * own.gap(inside).sqrt() + ROUNDING / f32::from(alpha(index));
        if miss <= slack * slack {
            changes.push((
                index,
                (inside * (f32::from(alpha(index)) / 255.0)).rounded(),
            ));
        }
    }
    for (index, pixel) in changes {
        image.values.set(index, pixel);
    }
}
