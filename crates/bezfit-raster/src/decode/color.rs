//! Stored colours as sRGB, through an embedded ICC profile where there is one.

mod inks;

use std::sync::Arc;

use image::DynamicImage;
use moxcms::{ColorProfile, DataColorSpace, Layout, Transform16BitExecutor, TransformOptions};
use rayon::prelude::*;

use bezfit_format::Warning;

/// The pixels that one thread converts at a time.
const PIXELS_PER_TASK: usize = 1 << 14;
/// One level of 8 bits, in 16.
const LEVEL: u16 = 257;

/// An image's profile, until it is applied.
pub(super) enum Profile {
    Absent,
    Unusable,
    ToSrgb(DataColorSpace, Arc<Transform16BitExecutor>),
}

impl Profile {
    pub(super) fn new(bytes: Option<&[u8]>) -> Self {
        let parse = |bytes| {
            let profile = ColorProfile::new_from_slice(bytes).ok()?;
            let layout = match profile.color_space {
                DataColorSpace::Gray => Layout::Gray,
                DataColorSpace::Rgb => Layout::Rgb,
                // moxcms has one layout for any four channels.
                DataColorSpace::Cmyk => Layout::Rgba,
                _ => return None,
            };
            let (srgb, options) = (ColorProfile::new_srgb(), TransformOptions::default());
            let transform = profile.create_transform_16bit(layout, &srgb, Layout::Rgb, options);
            Some(Self::ToSrgb(profile.color_space, transform.ok()?))
        };
        bytes.map_or(Self::Absent, |bytes| parse(bytes).unwrap_or(Self::Unusable))
    }

    pub(super) fn is_for_inks(&self) -> bool {
        matches!(self, Self::ToSrgb(DataColorSpace::Cmyk, _))
    }

    /// Red, green and blue for each four inks. A profile for inks is used up.
    pub(super) fn inks_to_rgb(&mut self, inks: Vec<u16>) -> Vec<u16> {
        if let Self::ToSrgb(DataColorSpace::Cmyk, transform) = self
            && let Some(colors) = inks::through_profile(&inks, &**transform)
        {
            *self = Self::Absent;
            return colors;
        }
        inks::without_profile(&inks)
    }

    /// Converts an image to sRGB, or says that its profile cannot be used.
    pub(super) fn apply(self, image: &mut DynamicImage) -> Option<Warning> {
        let applied = match self {
            Self::Absent => Some(()),
            Self::ToSrgb(space @ (DataColorSpace::Gray | DataColorSpace::Rgb), transform) => {
                convert(image, space == DataColorSpace::Gray, &*transform)
            }
            _ => None,
        };
        let cause = "the colour profile is damaged or does not suit the image, so sRGB was assumed";
        applied.is_none().then(|| Warning::new(None, cause, None))
    }
}

fn convert(
    image: &mut DynamicImage,
    is_for_gray: bool,
    transform: &Transform16BitExecutor,
) -> Option<()> {
    let to_srgb = |colors: &[u16]| {
        let levels =
            Vec::from_iter(
                colors
                    .iter()
                    .copied()
                    .step_by(if is_for_gray { 3 } else { 1 }),
            );
        let mut out = vec![0; colors.len()];
        transform.transform(&levels, &mut out).ok().map(|()| out)
    };
    // Most profiles are sRGB under some name, and must not move a colour by their rounding.
    let steps = || (0..=u16::MAX).step_by(usize::from(15 * LEVEL));
    let probes = steps()
        .flat_map(|red| steps().flat_map(move |green| steps().map(move |blue| [red, green, blue])));
    let probes = Vec::from_iter(
        probes
            .filter(|[r, g, b]| !is_for_gray || (r == g && g == b))
            .flatten(),
    );
    if probes
        .iter()
        .zip(to_srgb(&probes)?)
        .all(|(own, new)| own.abs_diff(new) <= 2 * LEVEL)
    {
        return Some(());
    }
    if is_for_gray && image.color().has_color() {
        return None;
    }
    if matches!(
        image,
        DynamicImage::ImageRgb32F(_) | DynamicImage::ImageRgba32F(_)
    ) {
        *image = image.to_rgba16().into();
    }
    let channels = usize::from(image.color().channel_count());
    let narrow = |level: u16| ((u32::from(level) + 128) / u32::from(LEVEL)) as u8;
    let bytes = |values: &mut [u8]| {
        convert_values(
            values,
            channels,
            &to_srgb,
            |it| LEVEL * u16::from(it),
            narrow,
        )
    };
    let words = |values: &mut [u16]| convert_values(values, channels, &to_srgb, |it| it, |it| it);
    match image {
        DynamicImage::ImageLuma8(pixels) => bytes(pixels),
        DynamicImage::ImageLumaA8(pixels) => bytes(pixels),
        DynamicImage::ImageRgb8(pixels) => bytes(pixels),
        DynamicImage::ImageRgba8(pixels) => bytes(pixels),
        DynamicImage::ImageLuma16(pixels) => words(pixels),
        DynamicImage::ImageLumaA16(pixels) => words(pixels),
        DynamicImage::ImageRgb16(pixels) => words(pixels),
        DynamicImage::ImageRgba16(pixels) => words(pixels),
        _ => None,
    }
}

/// Converts grey or colour in place, through three channels of 16 bits, and leaves alpha.
fn convert_values<Value: Copy + Send>(
    values: &mut [Value],
    channels: usize,
    to_srgb: &(impl Fn(&[u16]) -> Option<Vec<u16>> + Sync),
    widen: impl Fn(Value) -> u16 + Sync,
    narrow: impl Fn(u16) -> Value + Sync,
) -> Option<()> {
    let colors = if channels < 3 { 1 } else { 3 };
    values
        .par_chunks_mut(channels * PIXELS_PER_TASK)
        .try_for_each(|part| {
            let own = part
                .chunks_exact(channels)
                .flat_map(|pixel| [0, 1, 2].map(|at| widen(pixel[at % colors])));
            let new = to_srgb(&Vec::from_iter(own))?;
            for (pixel, new) in part.chunks_exact_mut(channels).zip(new.chunks_exact(3)) {
                pixel[..colors]
                    .iter_mut()
                    .zip(new)
                    .for_each(|(value, &new)| *value = narrow(new));
            }
            Some(())
        })
}

/// JPEG's full-range conversion, from ITU-R BT.601.
pub(super) fn from_y_cb_cr(pixel: [u16; 3]) -> [u16; 3] {
    let [luma, blue, red] = pixel.map(f32::from);
    let [blue, red] = [blue, red].map(|chroma| chroma - f32::from(128 * LEVEL));
    let shifts = [
        1.402 * red,
        -0.344_136 * blue - 0.714_136 * red,
        1.772 * blue,
    ];
    shifts.map(|shift| (luma + shift).round() as u16)
}
