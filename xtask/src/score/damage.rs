//! What happens to a picture between its designer and the tracer.

mod webp_like;

use std::fmt;

use anyhow::Result;
use clap::ValueEnum;
use color_quant::NeuQuant;
use image::imageops::{self, FilterType};
use image::{DynamicImage, ImageFormat, RgbImage, Rgba32FImage};
use jpeg_encoder::{ChromaSubsamplingMethod, ColorType, Encoder, SamplingFactor};
use rand::RngExt;
use rand_pcg::Pcg64;

use super::pixels::{Rendering, ZOOM, flattened, level, saved, unpremultiplied};
use crate::artwork::Artwork;

/// The colours of a GIF's palette: few enough for edges and gradients to need dither.
const GIF_COLORS: usize = 64;

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, ValueEnum)]
pub(crate) enum Damage {
    /// Each pixel is the mean of what it covers
    Clean,
    /// JPEG of quality 60 to 85, with 4:2:0 chroma
    Jpeg,
    /// JPEG of quality 70 to 90, with full chroma
    Jpeg444,
    /// A simulation of lossy WebP
    WebpLike,
    /// Enlarged 1.5 to 3 times, bilinear or bicubic
    Enlarged,
    /// Enlarged 1.2 to 1.6 times, Lanczos
    Ringing,
    /// Halved, bilinear or Lanczos
    Shrunk,
    /// An unsharp mask, which leaves halos
    Sharpened,
    /// Enlarged 1.3 to 2 times without premultiplied alpha, which leaves dark fringes
    Fringed,
    /// Halved without premultiplied alpha, bilinear or Lanczos
    ShrunkFringed,
    /// A palette of 64 colours, with Floyd-Steinberg dither
    Gif,
    /// JPEG, a small enlargement, and JPEG again
    Reposted,
}

impl fmt::Display for Damage {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(self.to_possible_value().ok_or(fmt::Error)?.get_name())
    }
}

impl Damage {
    pub(super) fn all() -> impl Iterator<Item = Self> {
        Self::value_variants().iter().copied()
    }

    /// A drawing without transparency cannot get a fringe.
    pub(super) fn applies_to(self, drawn: &Rendering) -> bool {
        !matches!(self, Self::Fringed | Self::ShrunkFringed) || !drawn.is_opaque()
    }

    /// The input that this damage makes of a drawing, at the size that `drawn` stands for.
    pub(super) fn apply(
        self,
        artwork: &Artwork,
        drawn: &Rendering,
        random: &mut Pcg64,
    ) -> Result<DynamicImage> {
        let (width, height) = drawn.size();
        let smaller = |factor: f64| -> Result<Rgba32FImage> {
            let side = |pixels: u32| (f64::from(pixels) / factor).round().max(1.0) as u32;
            Ok(Rendering::new(artwork, (side(width), side(height)))?.averaged(ZOOM))
        };
        let resized = |pixels, filter| imageops::resize(&pixels, width, height, filter);
        let with_alpha = |pixels| saved(&unpremultiplied(pixels));
        let on_white = || flattened(&drawn.averaged(ZOOM));
        let mut bilinear_or = |other| match random.random() {
            true => FilterType::Triangle,
            false => other,
        };
        Ok(match self {
            Self::Clean => with_alpha(drawn.averaged(ZOOM)),
            Self::Jpeg => jpeg(&on_white(), random.random_range(60..=85))?.into(),
            Self::Jpeg444 => {
                let quality = random.random_range(70..=90);
                sampled_jpeg(&on_white(), quality, SamplingFactor::R_4_4_4)?.into()
            }
            Self::WebpLike => {
                webp_like::compress(&on_white(), random.random_range(webp_like::STEPS)).into()
            }
            Self::Enlarged => {
                let filter = bilinear_or(FilterType::CatmullRom);
                with_alpha(resized(smaller(random.random_range(1.5..3.0))?, filter))
            }
            Self::Ringing => {
                let source = smaller(random.random_range(1.2..1.6))?;
                with_alpha(resized(source, FilterType::Lanczos3))
            }
            Self::Shrunk => {
                let filter = bilinear_or(FilterType::Lanczos3);
                with_alpha(resized(drawn.averaged(ZOOM / 2), filter))
            }
            Self::Sharpened => {
                let (sigma, amount) =
                    (random.random_range(1.0..2.0), random.random_range(0.6..1.5));
                sharpened(on_white(), sigma, amount).into()
            }
            Self::Fringed => {
                let filter = bilinear_or(FilterType::CatmullRom);
                let source = unpremultiplied(smaller(random.random_range(1.3..2.0))?);
                saved(&resized(source, filter))
            }
            Self::ShrunkFringed => {
                let filter = bilinear_or(FilterType::Lanczos3);
                saved(&resized(unpremultiplied(drawn.averaged(ZOOM / 2)), filter))
            }
            Self::Gif => dithered(on_white()).into(),
            Self::Reposted => {
                let source = flattened(&smaller(random.random_range(1.1..1.5))?);
                let posted = jpeg(&source, random.random_range(70..=85))?;
                let copy = imageops::resize(&posted, width, height, FilterType::CatmullRom);
                jpeg(&copy, random.random_range(75..=90))?.into()
            }
        })
    }
}

fn jpeg(image: &RgbImage, quality: u8) -> Result<RgbImage> {
    sampled_jpeg(image, quality, SamplingFactor::R_4_2_0)
}

fn sampled_jpeg(image: &RgbImage, quality: u8, chroma: SamplingFactor) -> Result<RgbImage> {
    let mut file = Vec::new();
    let mut encoder = Encoder::new(&mut file, quality);
    encoder.set_sampling_factor(chroma);
    // As libjpeg does.
    encoder.set_chroma_subsampling_method(ChromaSubsamplingMethod::Average);
    let (width, height) = (image.width().try_into()?, image.height().try_into()?);
    encoder.encode(image, width, height, ColorType::Rgb)?;
    Ok(image::load_from_memory_with_format(&file, ImageFormat::Jpeg)?.into_rgb8())
}

/// Adds `amount` times what a Gaussian blur of `sigma` pixels takes away.
fn sharpened(mut image: RgbImage, sigma: f32, amount: f32) -> RgbImage {
    let blurred = imageops::blur(&image, sigma);
    for (value, &soft) in image.iter_mut().zip(blurred.iter()) {
        let sharp = f32::from(*value);
        *value = level((sharp + amount * (sharp - f32::from(soft))) / 255.0);
    }
    image
}

fn dithered(image: RgbImage) -> RgbImage {
    let mut pixels = DynamicImage::from(image).into_rgba8();
    // 1 makes it learn from every pixel.
    let palette = NeuQuant::new(1, GIF_COLORS, &pixels);
    imageops::dither(&mut pixels, &palette);
    DynamicImage::from(pixels).into_rgb8()
}

#[cfg(test)]
mod tests {
    use std::collections::HashSet;

    use image::RgbaImage;

    use super::*;
    use crate::score::drawings::random;

    /// A square of one grey, from 16 to 48 pixels, on a ground.
    fn damaged(kind: Damage, ground: &str) -> RgbaImage {
        let svg = format!(
            r##"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 64 64">
            <path fill="{ground}" d="M0 0h64v64H0z"/>
            <rect fill="#a0a0a0" x="16" y="16" width="32" height="32" rx="9"/></svg>"##
        );
        let artwork = Artwork::parse(svg.as_bytes()).unwrap();
        let drawn = Rendering::new(&artwork, (64, 64)).unwrap();
        let input = kind.apply(&artwork, &drawn, &mut random(1, "test"));
        input.unwrap().into_rgba8()
    }

    #[test]
    fn every_damage_changes_pixels_and_moves_nothing() {
        let clean = damaged(Damage::Clean, "#404040");
        for kind in Damage::all().filter(|&kind| kind != Damage::Clean) {
            let image = damaged(kind, "#404040");
            assert_ne!(image, clean, "{kind}");
            let (mut area, mut moments) = (0.0, [0.0; 2]);
            for (x, y, pixel) in image.enumerate_pixels() {
                let cover = (f64::from(pixel[1]) - 64.0) / 96.0;
                area += cover;
                moments[0] += cover * (f64::from(x) + 0.5 - 32.0);
                moments[1] += cover * (f64::from(y) + 0.5 - 32.0);
            }
            let drawn = 1024.0 - 81.0 * (4.0 - std::f64::consts::PI);
            assert!((area / drawn - 1.0).abs() < 0.05, "{kind}: {area}");
            let shift = moments[0].hypot(moments[1]) / area;
            assert!(shift < 0.1, "{kind}: {shift}");
        }
    }

    #[test]
    fn each_damage_leaves_its_own_mark() {
        let brightest = |kind| damaged(kind, "#404040").pixels().map(|it| it[1]).max();
        assert_eq!(brightest(Damage::Clean), Some(160));
        assert!(brightest(Damage::Ringing) > Some(164));
        assert!(brightest(Damage::Sharpened) > Some(170));
        let darkest_edge = |kind| {
            let image = damaged(kind, "none");
            image.pixels().filter(|it| it[3] > 64).map(|it| it[1]).min()
        };
        assert!(darkest_edge(Damage::Enlarged) > Some(155));
        assert!(darkest_edge(Damage::Fringed) < Some(120));
        let gif = damaged(Damage::Gif, "#f03010");
        assert!(gif.pixels().collect::<HashSet<_>>().len() <= GIF_COLORS);
    }
}
