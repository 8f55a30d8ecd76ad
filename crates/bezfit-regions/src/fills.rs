//! Gives each piece the cheapest paint that explains it, and makes one of paints that agree.

mod palette;
mod pieces;
mod seams;
mod sharing;
mod sheets;

use rayon::prelude::*;

use crate::merge::Partition;
use crate::noise::Noise;
use crate::paint::{Paint, PaintId, UNKNOWN};
use crate::pixels::Pixels;
use crate::shading::{fit_stops, polish_axis, residual};
use pieces::Class;
use sheets::Sheet;

/// The price of a shape that shading is split into, in squared levels summed over its pixels.
const SHAPE_PRICE: f32 = 10_000.0;
/// The price of a gradient, and of each stop beyond two, in the same unit.
const GRADIENT_PRICE: f32 = 800.0;
const STOP_PRICE: f32 = 900.0;
/// The least that a gradient departs from its mean, as the root of the mean squared distance: in
/// levels, and for each level of noise, which compression leaves in blotches.
const LEAST_SHADING: [f32; 2] = [0.7, 1.0];
/// The most samples that a gradient's stops are fitted to.
const STOP_SAMPLES: usize = 1200;
/// How much dearer the parts are for each squared level of noise.
const PRICE_PER_VARIANCE: f32 = 0.5;

/// What the parts of a drawing cost, in squared levels summed over pixels.
#[derive(Debug, Clone, Copy)]
struct Prices {
    shape: f32,
    gradient: f32,
    stop: f32,
    /// For each pixel of a gradient.
    shading: f32,
}

impl Prices {
    fn new(image: &Pixels, noise: &Noise, coarseness: f32) -> Self {
        let noisiness = 1.0 + PRICE_PER_VARIANCE * noise.level * noise.level;
        // In a larger image, the same drawing has more pixels to each part.
        let size = (image.values.len() as f32 / 65536.0).sqrt().max(0.5);
        let scale = size * coarseness * coarseness;
        Self {
            shape: SHAPE_PRICE * scale * noisiness.sqrt(),
            gradient: GRADIENT_PRICE * noisiness,
            stop: STOP_PRICE * scale * noisiness.sqrt(),
            shading: (LEAST_SHADING[0] + LEAST_SHADING[1] * noise.level).powi(2),
        }
    }
}

/// The paint of each pixel, or [`UNKNOWN`] where its piece is too thin to show one.
#[derive(Debug)]
pub(crate) struct Fills {
    pub colors: Vec<PaintId>,
    /// Transparency first.
    pub paints: Vec<Paint>,
}

pub(crate) fn fill(image: &Pixels, noise: &Noise, partition: &Partition, coarseness: f32) -> Fills {
    let prices = Prices::new(image, noise, coarseness);
    let pieces = pieces::survey(image, noise, partition);
    let sheets = sheets::gather(image, noise, partition, &pieces, prices);
    let (shaded, flat): (Vec<Sheet>, Vec<Sheet>) =
        sheets.into_iter().partition(|sheet| sheet.axis.is_some());
    let (shaded, flat) = sharing::share(shaded, flat, prices);

    let mut paint_of = vec![UNKNOWN; pieces.len()];
    let mut paints = palette::gather(image, noise, partition, &flat, &mut paint_of);
    let first_gradient = paints.len();
    for (sheet, shading) in shaded {
        sheet
            .pieces
            .iter()
            .for_each(|&piece| paint_of[piece as usize] = paints.len() as PaintId);
        paints.push(Paint {
            tone: sheet.mean(),
            shading: Some(Box::new(shading)),
            is_texture: false,
        });
    }
    let gradients = first_gradient..paints.len();
    for (index, piece) in pieces
        .iter()
        .enumerate()
        .filter(|(_, piece)| piece.class == Class::Texture)
    {
        paint_of[index] = paints.len() as PaintId;
        paints.push(piece.texture_paint(&partition.pieces[index]));
    }
    let colors = partition
        .labels
        .iter()
        .map(|&piece| paint_of[piece as usize])
        .collect();
    let mut fills = Fills { colors, paints };
    if !gradients.is_empty() {
        seams::settle(image, noise, &mut fills);
        refit(image, noise, &mut fills, gradients, prices);
    }
    fills
}

/// Fits some gradients again, to more of the pixels that they have now.
fn refit(
    image: &Pixels,
    noise: &Noise,
    fills: &mut Fills,
    gradients: std::ops::Range<usize>,
    prices: Prices,
) {
    let Fills { colors, paints } = fills;
    let wanted = |paint: usize| {
        let own = paints.get(paint)?;
        gradients
            .contains(&paint)
            .then_some(|place: [f32; 2]| own.at(place))
    };
    let samples = pieces::sample(image, noise, colors, paints.len(), STOP_SAMPLES, wanted);
    paints
        .par_iter_mut()
        .zip(samples)
        .for_each(|(paint, samples)| {
            if let Some(shading) = paint.shading.as_mut().filter(|_| samples.len() > 8) {
                let trials = [shading.axis, polish_axis(&samples, shading.axis)]
                    .map(|axis| fit_stops(&samples, axis, prices.stop));
                let [kept, polished] = trials
                    .each_ref()
                    .map(|trial| residual(&samples, |place| trial.at(place)));
                let [with_kept, with_polished] = trials;
                **shading = if kept < polished {
                    with_kept
                } else {
                    with_polished
                };
            }
        });
}
