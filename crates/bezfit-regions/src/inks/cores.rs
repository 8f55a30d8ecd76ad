//! The pixels of a restored image that show a colour, and are no blend of two.

use crate::noise::Noise;
use crate::pixels::Pixels;
use crate::tone::Tone;

/// The variance as a blend that a core may have beyond its doubt, in squared levels.
const LEAST_RAMP: f32 = 20.0;
/// How far a thin line between two colours is from all their blends, at least, in levels.
const OUTLINE: f32 = 60.0;
/// How far from any blend a pixel is deep, in pixels. The original then has its colour unmixed.
const DEPTH: usize = 2;
/// The most doubt of a deep pixel, besides the noise of hue, in levels.
const DEEP_DOUBT: f32 = 4.0;
/// The doubts at which sharpening starts, and at which it is full, in levels.
const SHARPENED: [f32; 2] = [10.0, 50.0];

#[derive(Debug)]
pub(crate) struct Cores<'a> {
    pub image: &'a Pixels,
    noise: &'a Noise,
    /// How far the original's hue was off along its edges, in levels.
    pub hue_noise: f32,
    is_core: Vec<bool>,
    is_near_blend: Vec<bool>,
}

impl<'a> Cores<'a> {
    pub(crate) fn new(image: &'a Pixels, noise: &'a Noise, hue_noise: f32) -> Self {
        let slack = |index: usize| LEAST_RAMP + noise.doubt_variance(index);
        let is_core = |index: usize| {
            f32::from(noise.ramps[index]) <= slack(index) || is_on_outline(image, index)
        };
        let mut is_core: Vec<bool> = (0..image.values.len()).map(is_core).collect();
        // The page's edge may cut a ramp off, which then looks like a crest.
        let (width, height) = (image.width, image.height);
        if !is_core.is_empty() {
            let across = (0..width).flat_map(|x| [x, (height - 1) * width + x]);
            let down = (0..height).flat_map(|y| [y * width, (y + 1) * width - 1]);
            for index in across.chain(down) {
                let is_level = |next| image.tone(index).gap(image.tone(next)) <= slack(index);
                is_core[index] &= image.beside(index).all(is_level);
            }
        }
        Self {
            image,
            noise,
            hue_noise,
            is_near_blend: image.frame().near_borders(&is_core, DEPTH),
            is_core,
        }
    }

    #[inline]
    pub(crate) fn contains(&self, index: usize) -> bool {
        self.is_core[index]
    }

    pub(super) fn indices(&self) -> impl Iterator<Item = usize> {
        (0..self.is_core.len()).filter(|&index| self.is_core[index])
    }

    #[inline]
    pub(super) fn is_deep(&self, index: usize) -> bool {
        !self.is_near_blend[index]
    }

    /// Of each channel of a core, in squared levels.
    #[inline]
    pub(super) fn variance(&self, index: usize) -> f32 {
        let variance = self.noise.doubt_variance(index);
        if self.is_deep(index) {
            variance.min((DEEP_DOUBT + self.hue_noise).powi(2))
        } else {
            variance
        }
    }
}

/// Whether a pixel is the crest of a thin line between two colours, and no blend of those.
fn is_on_outline(image: &Pixels, index: usize) -> bool {
    let is_crest = |stride: usize| {
        let [from, before, own, after, to] =
            [0, 1, 2, 3, 4].map(|step| image.tone(index + step * stride - 2 * stride));
        let miss = |tone: Tone| tone.between(from, to).1;
        miss(own) > OUTLINE * OUTLINE && miss(own) >= miss(before).max(miss(after))
    };
    let is_inside = |at: usize, size: usize| at >= 2 && at + 2 < size;
    (is_inside(index % image.width, image.width) && is_crest(1))
        || (is_inside(index / image.width, image.height) && is_crest(image.width))
}

/// Raises the crests of doubtful strokes, so that they do not break.
///
/// Where the restorer cannot place a thin stroke, it spreads the ink over all the likely places, and
/// no pixel is half covered. An unsharp mask gathers that ink, and leaves a lone edge where it is.
pub(crate) fn sharpen(image: &mut Pixels, noise: &Noise) {
    let [least, full] = SHARPENED;
    let is_doubtful = |&index: &usize| noise.doubt_variance(index) > least * least;
    let sharpened = |index: usize| {
        let strength = (noise.doubt_variance(index).sqrt() - least) / (full - least);
        let around = || image.window(index, 1).flatten();
        let sum: Tone = around().map(|near| image.tone(near)).sum();
        let own = image.tone(index);
        let detail = own - sum * (around().count() as f32).recip();
        (index, (own + detail * strength.min(1.0)).rounded())
    };
    let doubtful = (0..image.values.len()).filter(is_doubtful);
    for (index, pixel) in Vec::from_iter(doubtful.map(sharpened)) {
        image.values.set(index, pixel);
    }
}
