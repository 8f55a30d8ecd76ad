//! The paints of a restored image, in which one ink becomes one paint.
//!
//! The restorer's colour for a thin stroke varies from letter to letter, by about its doubt. Each
//! piece therefore gives an estimate of a colour, and estimates that agree within their doubt are
//! pooled: first along the lines of text, and then across the image. `cargo xtask score` shows the
//! effect of each constant here. Lengths are in restored pixels.

mod cores;
mod estimate;
mod exact;
mod hue_noise;
mod words;

use ndarray::{ArrayView2, ArrayView3};

use crate::fills::Fills;
use crate::merge::Partition;
use crate::paint::{CLEAR, Paint, PaintId, UNKNOWN};
use crate::prices;
pub(crate) use cores::{Cores, sharpen};
use estimate::Estimate;
pub(crate) use hue_noise::hue_noise;

/// The disagreement up to which two estimates anywhere in the image are one ink, in variances.
const SAME_INK: f32 = 4.0;
/// How many of the surest inks the others are compared with, and may be a blend of.
const MOST_COMPARED: usize = 256;
const MOST_BLENDED: usize = 64;
/// What a gradient must explain in each pixel besides its price, in variances. The restorer's errors
/// are smooth, and would pass for shading.
const SMOOTH_ERROR: f32 = 1.0;

/// What is known of an image that the restorer made.
#[derive(Debug, Clone, Copy)]
pub struct Restoration<'a> {
    /// The image that it was made from, which is a whole number of times smaller.
    pub original: ArrayView3<'a, u8>,
    /// The error to expect in each pixel, in levels.
    pub doubt: ArrayView2<'a, u8>,
}

/// Keeps those gradients of `found` that exceed the doubt, and gives the other pieces flat paints.
pub(crate) fn settle(
    cores: &Cores<'_>,
    partition: &Partition,
    found: &Fills,
    original: ArrayView3<'_, u8>,
) -> Fills {
    let image = cores.image;
    let is_shaded = real_gradients(cores, found);
    let is_flat = |index: usize| is_shaded.get(usize::from(found.colors[index])) != Some(&true);
    let mut estimates = vec![Estimate::default(); partition.pieces.len()];
    for index in cores.indices().filter(|&index| is_flat(index)) {
        let estimate = &mut estimates[partition.labels[index] as usize];
        estimate.add(
            image.tone(index),
            cores.variance(index),
            cores.is_deep(index),
        );
    }
    let word_of_piece = words::pool(cores, &partition.labels, &mut estimates);
    let (inks, ink_of_word) = pool_inks(&estimates, cores.hue_noise);

    let mut paints: Vec<Paint> = inks
        .iter()
        .map(|ink| Paint::flat(ink.likeliest(cores.hue_noise)))
        .collect();
    let mut kept = vec![UNKNOWN; found.paints.len()];
    for old in (0..kept.len()).filter(|&old| is_shaded[old]) {
        kept[old] = paints.len() as PaintId;
        paints.push(found.paints[old].clone());
    }
    let color = |index: usize| {
        if is_flat(index) {
            ink_of_word[word_of_piece[partition.labels[index] as usize] as usize]
        } else {
            kept[usize::from(found.colors[index])]
        }
    };
    let colors: Vec<PaintId> = (0..found.colors.len()).map(color).collect();

    let exact = exact::colors(original, cores, &colors, inks.len());
    for ((paint, ink), exact) in paints.iter_mut().zip(&inks).zip(exact).skip(1) {
        paint.tone = exact.filter(|&it| ink.allows(it)).unwrap_or(paint.tone);
    }
    Fills { colors, paints }
}

/// The inks, with transparency first, and the one of each estimate. The surest found them.
fn pool_inks(estimates: &[Estimate], hue_noise: f32) -> (Vec<Estimate>, Vec<PaintId>) {
    let mut order: Vec<usize> = (0..estimates.len()).collect();
    order.retain(|&word| !estimates[word].is_empty());
    order.sort_by(|&a, &b| estimates[a].variance().total_cmp(&estimates[b].variance()));
    let mut inks = vec![Estimate::clear()];
    let mut ink_of = vec![UNKNOWN; estimates.len()];
    for word in order {
        let own = estimates[word];
        let known = inks.iter().take(MOST_COMPARED);
        let disagreements = known.map(|ink| ink.disagreement(&own, hue_noise));
        let nearest = disagreements.enumerate().min_by(|a, b| a.1.total_cmp(&b.1));
        ink_of[word] = match nearest.filter(|nearest| nearest.1 <= SAME_INK) {
            Some((0, _)) => CLEAR,
            Some((ink, _)) => {
                inks[ink].pool(own);
                ink as PaintId
            }
            None if is_only_blend(&own, &inks, hue_noise) => UNKNOWN,
            None => {
                inks.push(own);
                inks.len() as PaintId - 1
            }
        };
    }
    (inks, ink_of)
}

/// Whether an estimate is a scrap between two known inks, such as a half-closed counter.
fn is_only_blend(own: &Estimate, inks: &[Estimate], hue_noise: f32) -> bool {
    let inks = &inks[..inks.len().min(MOST_BLENDED)];
    let slack = 3.0 * SAME_INK * estimate::hue_variance(own.variance(), hue_noise);
    let is_between =
        |from: &Estimate, to: &Estimate| own.tone().between(from.tone(), to.tone()).1 <= slack;
    let mut ends = inks.iter().enumerate();
    own.is_scrap() && ends.any(|(rank, to)| inks[..rank].iter().any(|from| is_between(from, to)))
}

/// Whether each paint is a gradient that departs from its mean by more than the doubt.
fn real_gradients(cores: &Cores<'_>, found: &Fills) -> Vec<bool> {
    let image = cores.image;
    let mut gains = vec![0.0; found.paints.len()];
    for index in cores.indices() {
        let color = usize::from(found.colors[index]);
        if let Some(paint) = found.paints.get(color).filter(|it| it.shading.is_some()) {
            let tone = image.tone(index);
            let explained = tone.gap(paint.tone) - tone.gap(paint.at(image.place(index)));
            // Damaged hue can leave a thin stroke in a gradient of false colours.
            let blotches = if cores.is_deep(index) {
                0.0
            } else {
                cores.hue_noise
            };
            let variance = 3.0 * (cores.variance(index) + blotches * blotches);
            gains[color] += explained / variance - SMOOTH_ERROR;
        }
    }
    gains
        .into_iter()
        .map(|gain| gain > prices::GRADIENT)
        .collect()
}
