//! The stages in order: capture, pieces, paints, marks, blends, borders.

use bezfit_curve::Color;
use bezfit_edges::capture::{self, Capture, Kind};
use ndarray::ArrayView3;

use crate::inks::{self, Cores, Restoration};
use crate::labels::{self, Labels, Unmixer};
use crate::map::{Border, Map};
use crate::noise::Noise;
use crate::options::Choice;
use crate::paint::{MOST_PIECES, Paint, PaintId, UNKNOWN};
use crate::pixels::{self, Pixels};
use crate::specks::{self, Rule};
use crate::survey::survey;
use crate::tone::Pixel;
use crate::{Error, Options, bands, choice, fills, hairlines, marks, merge, restore, wedges};

/// The loudest that texture counts as at the default detail, in levels. Whatever stands out from
/// noise of that height is traced.
const LOUDEST_TEXTURE: f32 = 5.0;

/// The noise that the restorer leaves in a flat colour: in levels, and as a share of the
/// original's noise of hue.
const RESTORED_GRAIN: f64 = 1.0;
const HUE_NOISE_LEFT: f64 = 0.25;

/// The share of the work that each stage is counted as.
const STAGE_SHARE: f64 = 1.0 / 6.0;

/// Divides an image into regions.
///
/// # Errors
/// Fails on an option that is out of range, on an array that is not an image, and when cancelled.
pub fn trace(image: ArrayView3<'_, u8>, options: &Options) -> Result<Map, Error> {
    trace_captured(image, capture::measure(image), None, options)
}

/// The same for an image whose capture is known. A restored one comes with its `restoration`.
#[doc(hidden)]
pub fn trace_captured(
    image: ArrayView3<'_, u8>,
    capture: Capture,
    restoration: Option<Restoration<'_>>,
    options: &Options,
) -> Result<Map, Error> {
    let (height, width, channels) = image.dim();
    if !(1..=4).contains(&channels) {
        return Err(Error::Channels(channels));
    }
    if i32::try_from((width + 1).saturating_mul(height + 1)).is_err() {
        return Err(Error::TooLarge(width * height));
    }
    options.count()?;
    let mut pixels = Pixels::new(image, capture);
    let hue_noise = restoration.map_or(0.0, |it| inks::hue_noise(&pixels, it.original));
    if restoration.is_some() {
        pixels.capture.grain = RESTORED_GRAIN.hypot(HUE_NOISE_LEFT * f64::from(hue_noise));
    }
    let is_sprite = pixels.capture.is_pixel_art;
    let is_cleaned = !is_sprite && restore::restore(&mut pixels, image);
    let mut noise = Noise::new(
        &pixels,
        image,
        restoration.map(|it| it.doubt),
        LOUDEST_TEXTURE * options.coarseness(),
    );
    let (mut paints, mut labels) = match restoration {
        Some(restoration) => label_restored(
            &mut pixels,
            &noise,
            restoration.original,
            hue_noise,
            options,
        )?,
        None if is_sprite => label_sprite(&pixels),
        None => label(&pixels, &mut noise, options)?,
    };
    if let Some(size @ 1..) = options.speck_size {
        let unmixer = Unmixer {
            image: &pixels,
            noise: &noise,
            paints: &paints,
        };
        specks::remove(&unmixer, &mut labels, Rule::Size(size));
    }
    if options.without_gradients || options.choice != Choice::Automatic {
        bands::cut(&pixels, &mut paints, &mut labels, options.coarseness());
    }
    let mut paints: Vec<Paint> = paints
        .iter()
        .map(|paint| paint.map(|tone| pixels.unweigh(tone)))
        .collect();
    let mut fills: Vec<Color> = paints
        .iter()
        .map(|paint| stored_color(image, &pixels, paint))
        .collect();
    let recolored = choice::apply(&options.choice, &mut paints, &mut fills, &mut labels, width);
    options.progress.advance(STAGE_SHARE)?;
    let mut map = survey(&pixels, &noise, labels, paints, &fills);
    map.recolored = recolored;
    if is_cleaned {
        map.cleaned = pixels.values.to_vec();
    }
    map.kind = options.kind.unwrap_or(map.kind);
    map.blocky = map.kind == Kind::Bilevel
        && (is_sprite
            || map
                .borders
                .iter()
                .flat_map(Border::run_lengths)
                .all(|length| length > 1));
    map.locate(&[], |_| true);
    options.progress.finish()?;
    Ok(map)
}

/// The paints, and the blend of them in each pixel.
fn label(
    image: &Pixels,
    noise: &mut Noise,
    options: &Options,
) -> Result<(Vec<Paint>, Labels), Error> {
    options.progress.advance(STAGE_SHARE)?;
    let partition = merge::partition(image, noise, MOST_PIECES);
    options.progress.advance(STAGE_SHARE)?;
    let mut fills = fills::fill(image, noise, &partition, options.coarseness());
    drop(partition);
    let is_texture = |&index: &usize| {
        fills
            .paints
            .get(usize::from(fills.colors[index]))
            .is_some_and(|paint| paint.is_texture)
    };
    if noise.has_texture {
        noise.confine_texture((0..fills.colors.len()).filter(is_texture));
    }
    let noise = &*noise;
    options.progress.advance(STAGE_SHARE)?;
    let mut seeds = labels::seeds(image, noise, &fills);
    let unmixer = Unmixer {
        image,
        noise,
        paints: &fills.paints,
    };
    wedges::reclaim(&unmixer, &fills.colors, &mut seeds);
    let unknown = without_seeds(&seeds);
    let mut blends = unmixer.search_all(&unknown, &seeds);
    for (blend, &index) in blends.iter_mut().zip(&unknown) {
        unmixer.keep_texture(index as usize, fills.colors[index as usize], blend);
    }
    let is_near_mark = marks::add(image, noise, &mut fills, &mut seeds, &unknown, &blends);
    // The pieces' paints are done with, and their memory serves for the labels.
    fills.colors.copy_from_slice(&seeds);
    let mut labels = Labels::pure(fills.colors);
    labels.set(&unknown, &blends);
    drop(blends);
    let unmixer = Unmixer {
        image,
        noise,
        paints: &fills.paints,
    };
    let mut again = unknown;
    again.retain(|&index| is_near_mark[index as usize]);
    labels.set(&again, &unmixer.search_all(&again, &seeds));
    options.progress.advance(STAGE_SHARE)?;
    hairlines::restore(image, noise, &seeds, &mut labels);
    drop(seeds);
    if options.speck_size.is_none() {
        specks::remove(&unmixer, &mut labels, Rule::Evidence);
    }
    unmixer.remix(&mut labels);
    Ok((fills.paints, labels))
}

/// The same for a restored image, in which even thin strokes show their colour.
fn label_restored(
    image: &mut Pixels,
    noise: &Noise,
    original: ArrayView3<'_, u8>,
    hue_noise: f32,
    options: &Options,
) -> Result<(Vec<Paint>, Labels), Error> {
    options.progress.advance(STAGE_SHARE)?;
    // A piece may give both a flat ink and a gradient.
    let partition = merge::partition(image, noise, MOST_PIECES / 2);
    options.progress.advance(STAGE_SHARE)?;
    let found = fills::fill(image, noise, &partition, options.coarseness());
    let cores = Cores::new(image, noise, hue_noise);
    let fills = inks::settle(&cores, &partition, &found, original);
    options.progress.advance(STAGE_SHARE)?;
    let mut seeds = labels::seeds(image, noise, &fills);
    let mut labels = Labels::pure(seeds.clone());
    let unknown = without_seeds(&seeds);
    // The crest of a thin stroke offers its paint, though it may be a blend itself.
    for index in unknown.iter().map(|&index| index as usize) {
        if cores.contains(index) {
            seeds[index] = fills.colors[index];
        }
    }
    inks::sharpen(image, noise);
    let unmixer = Unmixer {
        image,
        noise,
        paints: &fills.paints,
    };
    labels.set(&unknown, &unmixer.search_all(&unknown, &seeds));
    options.progress.advance(STAGE_SHARE)?;
    hairlines::restore(image, noise, &seeds, &mut labels);
    if options.speck_size.is_none() {
        specks::remove(&unmixer, &mut labels, Rule::Evidence);
    }
    unmixer.remix(&mut labels);
    Ok((fills.paints, labels))
}

fn without_seeds(seeds: &[PaintId]) -> Vec<u32> {
    let indices = 0..seeds.len() as u32;
    Vec::from_iter(indices.filter(|&index| seeds[index as usize] == UNKNOWN))
}

/// Each pixel's own colour.
fn label_sprite(image: &Pixels) -> (Vec<Paint>, Labels) {
    let mut found: Vec<Pixel> = vec![[0; 4]];
    let own = image.values.to_vec().into_iter().map(|pixel| {
        let known = found.iter().position(|&other| other == pixel);
        found.extend(known.is_none().then_some(pixel));
        known.unwrap_or(found.len() - 1) as PaintId
    });
    let labels = Labels::pure(own.collect());
    (
        found
            .into_iter()
            .map(|pixel| Paint::flat(image.weigh(pixel.into())))
            .collect(),
        labels,
    )
}

/// A paint's colour as the image stores it. Premultiplying has rounded a translucent one.
fn stored_color(image: ArrayView3<'_, u8>, pixels: &Pixels, paint: &Paint) -> Color {
    let pixel = paint.tone.rounded();
    let is_drawn = paint.shading.is_none() && !paint.is_texture;
    let stored = (is_drawn && (1..u8::MAX).contains(&pixel[3])).then(|| {
        let mut runs = pixels.values.runs();
        let index = runs.find(|run| run.1 == pixel)?.0.start;
        let channels = image.slice(ndarray::s![index / pixels.width, index % pixels.width, ..]);
        Some(pixels::straight(&channels.to_vec()))
            .filter(|&color| pixels::premultiplied(color) == pixel)
    });
    stored.flatten().unwrap_or(paint.tone.to_color())
}
