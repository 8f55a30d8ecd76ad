//! From pixels to paints, and to the blend of them in each pixel.

use ndarray::ArrayView3;

use crate::fills::{self, Fills};
use crate::inks::{self, Cores};
use crate::labels::{self, Labels, Unmixer};
use crate::noise::Noise;
use crate::paint::{MOST_PIECES, Paint, PaintId, UNKNOWN};
use crate::pixels::Pixels;
use crate::specks::{self, Rule};
use crate::tone::Pixel;
use crate::{Error, Options, hairlines, marks, merge, wedges};

/// The share of the work that each stage is counted as.
pub(crate) const STAGE_SHARE: f64 = 1.0 / 6.0;

/// What a restored image was made from.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Original<'a> {
    pub pixels: ArrayView3<'a, u8>,
    /// How far its hue was off along its edges, in levels.
    pub hue_noise: f32,
}

/// The paints, and what each pixel was found to hold of them.
struct Found {
    paints: Vec<Paint>,
    labels: Labels,
    /// The paint that each pixel offers to those around it, or [`UNKNOWN`].
    seeds: Vec<PaintId>,
}

pub(crate) fn label(
    image: &mut Pixels,
    noise: &mut Noise,
    original: Option<Original<'_>>,
    options: &Options,
) -> Result<(Vec<Paint>, Labels), Error> {
    options.progress.advance(STAGE_SHARE)?;
    // A restored piece may give both a flat ink and a gradient.
    let most_pieces = original.map_or(MOST_PIECES, |_| MOST_PIECES / 2);
    let partition = merge::partition(image, noise, most_pieces);
    options.progress.advance(STAGE_SHARE)?;
    let fills = fills::fill(image, noise, &partition, options.coarseness());
    options.progress.advance(STAGE_SHARE)?;
    let Found {
        paints,
        mut labels,
        seeds,
    } = match original {
        Some(original) => {
            let cores = Cores::new(image, noise, original.hue_noise);
            let fills = inks::settle(&cores, &partition, &fills, original.pixels);
            let seeds = labels::seeds(image, noise, &fills);
            let unknown = without_seeds(&seeds);
            let seeds = with_crests(seeds, &unknown, &cores, &fills);
            inks::sharpen(image, noise);
            unmix_restored(image, noise, fills.paints, seeds, &unknown)
        }
        None => {
            drop(partition);
            unmix_with_marks(image, noise, fills)
        }
    };
    options.progress.advance(STAGE_SHARE)?;
    hairlines::restore(image, noise, &seeds, &mut labels);
    drop(seeds);
    let unmixer = Unmixer::new(image, noise, &paints);
    if options.speck_size.is_none() {
        specks::remove(&unmixer, &mut labels, Rule::Evidence);
        fills::islands::remove(&unmixer, &mut labels, options.coarseness());
    }
    unmixer.remix(&mut labels);
    Ok((paints, labels))
}

/// In an image as it was captured, thin lines have no pixel of their own colour, and are found as
/// marks among the pixels that the regions do not explain.
fn unmix_with_marks(image: &Pixels, noise: &mut Noise, mut fills: Fills) -> Found {
    if noise.has_texture {
        let is_texture = |&index: &usize| {
            let paint = fills.paints.get(usize::from(fills.colors[index]));
            paint.is_some_and(|paint| paint.is_texture)
        };
        noise.confine_texture((0..fills.colors.len()).filter(is_texture));
    }
    let mut seeds = labels::seeds(image, noise, &fills);
    let unmixer = Unmixer::new(image, noise, &fills.paints);
    wedges::reclaim(&unmixer, &fills.colors, &mut seeds);
    let mut unknown = without_seeds(&seeds);
    let mut blends = unmixer.search_all(&unknown, &seeds);
    for (blend, &index) in blends.iter_mut().zip(&unknown) {
        unmixer.keep_texture(index as usize, fills.colors[index as usize], blend);
    }
    let is_near_mark = marks::add(image, noise, &mut fills, &mut seeds, &unknown, &blends);

    // The pieces' paints are done with, and their memory serves for the labels.
    let Fills { mut colors, paints } = fills;
    colors.copy_from_slice(&seeds);
    let mut labels = Labels::pure(colors);
    labels.set(&unknown, &blends);
    drop(blends);
    unknown.retain(|&index| is_near_mark[index as usize]);
    let blends = Unmixer::new(image, noise, &paints).search_all(&unknown, &seeds);
    labels.set(&unknown, &blends);
    Found {
        paints,
        labels,
        seeds,
    }
}

/// In a restored image even the crest of a thin stroke offers its paint, though it may be a blend.
fn with_crests(
    mut seeds: Vec<PaintId>,
    unknown: &[u32],
    cores: &Cores<'_>,
    fills: &Fills,
) -> Vec<PaintId> {
    for index in unknown.iter().map(|&index| index as usize) {
        if cores.contains(index) {
            seeds[index] = fills.colors[index];
        }
    }
    seeds
}

fn unmix_restored(
    image: &Pixels,
    noise: &Noise,
    paints: Vec<Paint>,
    seeds: Vec<PaintId>,
    unknown: &[u32],
) -> Found {
    let blends = Unmixer::new(image, noise, &paints).search_all(unknown, &seeds);
    let mut labels = Labels::pure(seeds.clone());
    labels.set(unknown, &blends);
    Found {
        paints,
        labels,
        seeds,
    }
}

fn without_seeds(seeds: &[PaintId]) -> Vec<u32> {
    let indices = 0..seeds.len() as u32;
    Vec::from_iter(indices.filter(|&index| seeds[index as usize] == UNKNOWN))
}

/// Each pixel of pixel art has its own colour.
pub(crate) fn label_sprite(image: &Pixels) -> (Vec<Paint>, Labels) {
    let mut found: Vec<Pixel> = vec![[0; 4]];
    let own = image.values.to_vec().into_iter().map(|pixel| {
        let known = found.iter().position(|&other| other == pixel);
        found.extend(known.is_none().then_some(pixel));
        known.unwrap_or(found.len() - 1) as PaintId
    });
    let labels = Labels::pure(own.collect());
    let paints = found
        .into_iter()
        .map(|it| Paint::flat(image.weigh(it.into())));
    (paints.collect(), labels)
}
