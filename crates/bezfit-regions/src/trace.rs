//! The stages in order: capture, pieces, paints, marks, blends, borders.

use bezfit_curve::Color;
use bezfit_edges::capture::{self, Capture, Kind};
use ndarray::ArrayView3;

use crate::inks::{self, Restoration};
use crate::labeller::{self, Original, STAGE_SHARE};
use crate::labels::Unmixer;
use crate::map::{Border, Map};
use crate::noise::Noise;
use crate::options::Choice;
use crate::paint::Paint;
use crate::pixels::{self, Pixels};
use crate::specks::{self, Rule};
use crate::survey::survey;
use crate::{Error, Options, bands, choice, restore};

/// The loudest that texture counts as at the default detail, in levels. Whatever stands out from
/// noise of that height is traced.
const LOUDEST_TEXTURE: f32 = 5.0;

/// The noise that the restorer leaves in a flat colour: in levels, and as a share of the
/// original's noise of hue.
const RESTORED_GRAIN: f64 = 1.0;
const HUE_NOISE_LEFT: f64 = 0.25;

/// Divides an image into regions.
///
/// ```
/// use bezfit_regions::{Color, Options, Point, ndarray::Array3, trace};
///
/// let flag = Array3::from_shape_fn((16, 16, 3), |(_, x, channel)| {
///     if x < 8 { [200, 0, 0][channel] } else { [0, 0, 200][channel] }
/// });
/// let map = trace(flag.view(), &Options::default())?;
/// let left = &map.regions[map.region_at(Point::new(2.0, 2.0))];
/// assert_eq!(left.color, Color::rgb(200, 0, 0));
/// assert_eq!(left.area, 128);
/// # Ok::<(), bezfit_regions::Error>(())
/// ```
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
    if let Some(count) = options.choice.invalid_count() {
        return Err(Error::ColorCount(count));
    }
    let mut pixels = Pixels::new(image, capture);
    let original = restoration.map(|it| Original {
        pixels: it.original,
        hue_noise: inks::hue_noise(&pixels, it.original),
    });
    if let Some(Original { hue_noise, .. }) = original {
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
    let (mut paints, mut labels) = if is_sprite {
        labeller::label_sprite(&pixels)
    } else {
        labeller::label(&mut pixels, &mut noise, original, options)?
    };
    if let Some(size @ 1..) = options.speck_size {
        let unmixer = Unmixer::new(&pixels, &noise, &paints);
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
    map.cleaned = is_cleaned.then_some(pixels.values);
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
