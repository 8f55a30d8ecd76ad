//! Gives each piece the cheapest paint that explains it, and makes one of paints that agree.

pub(crate) mod islands;
mod palette;
mod pieces;
mod seams;
mod sharing;
mod sheets;
mod tariff;

use rayon::prelude::*;

use crate::merge::Partition;
use crate::noise::Noise;
use crate::paint::{Paint, PaintId, UNKNOWN};
use crate::pixels::Pixels;
use crate::shading::{fit_stops, polish_axis, residual};
use pieces::Class;
use sheets::Sheet;
use tariff::Tariff;

/// The most samples that a gradient's stops are fitted to.
const STOP_SAMPLES: usize = 1200;

/// The paint of each pixel, or [`UNKNOWN`] where its piece is too thin to show one.
#[derive(Debug)]
pub(crate) struct Fills {
    pub colors: Vec<PaintId>,
    /// Transparency first.
    pub paints: Vec<Paint>,
}

pub(crate) fn fill(image: &Pixels, noise: &Noise, partition: &Partition, coarseness: f32) -> Fills {
    let tariff = Tariff::new(image, noise, coarseness);
    let pieces = pieces::survey(image, noise, partition);
    let sheets = sheets::gather(image, noise, partition, &pieces, tariff);
    let (shaded, flat): (Vec<Sheet>, Vec<Sheet>) =
        sheets.into_iter().partition(|sheet| sheet.axis.is_some());
    let (shaded, flat) = sharing::share(shaded, flat, tariff);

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
        refit(image, noise, &mut fills, gradients, tariff);
    }
    fills
}

/// Fits some gradients again, to more of the pixels that they have now.
fn refit(
    image: &Pixels,
    noise: &Noise,
    fills: &mut Fills,
    gradients: std::ops::Range<usize>,
    tariff: Tariff,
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
                let prices = tariff.on(samples.iter().map(|it| it.weight).sum());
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
