//! Drawings as enlarged renderings, and as the pixels that an ideal renderer would give.

use anyhow::{Context, Result};
use image::{DynamicImage, Rgb, RgbImage, Rgba, Rgba32FImage, RgbaImage};

use crate::artwork::Artwork;

/// Samples along each side of an input's pixel, in a rendering.
pub(super) const ZOOM: u32 = 4;

/// A drawing at [`ZOOM`] times the size of an input.
pub(super) struct Rendering {
    /// With premultiplied alpha.
    pub(super) samples: RgbaImage,
}

impl Rendering {
    /// For an input of this size, which the drawing is stretched to fill.
    pub(super) fn new(artwork: &Artwork, (width, height): (u32, u32)) -> Result<Self> {
        let (width, height) = (ZOOM * width, ZOOM * height);
        let canvas = artwork.stretched((width, height))?;
        let samples = RgbaImage::from_raw(width, height, canvas.take());
        let samples = samples.context("the canvas is short")?;
        Ok(Self { samples })
    }

    /// The size of the input.
    pub(super) fn size(&self) -> (u32, u32) {
        (self.samples.width() / ZOOM, self.samples.height() / ZOOM)
    }

    pub(super) fn is_opaque(&self) -> bool {
        self.samples.pixels().all(|sample| sample[3] == u8::MAX)
    }

    /// The mean of each square of this many samples a side, premultiplied, from 0 to 1.
    pub(super) fn averaged(&self, side: u32) -> Rgba32FImage {
        let (width, height) = self.samples.dimensions();
        Rgba32FImage::from_fn(width / side, height / side, |x, y| {
            let mut sums = [0; 4];
            for row in side * y..side * (y + 1) {
                for column in side * x..side * (x + 1) {
                    let sample = self.samples[(column, row)];
                    sums = std::array::from_fn(|at| sums[at] + u32::from(sample[at]));
                }
            }
            Rgba(sums.map(|sum| sum as f32 / (255 * side * side) as f32))
        })
    }
}

/// The nearest level to a value from 0 to 1.
pub(super) fn level(value: f32) -> u8 {
    (255.0 * value).round() as u8
}

/// Premultiplied pixels with straight alpha. A clear pixel is black, as most renderers leave it.
pub(super) fn unpremultiplied(mut pixels: Rgba32FImage) -> Rgba32FImage {
    for Rgba([r, g, b, alpha]) in pixels.pixels_mut() {
        for channel in [r, g, b] {
            *channel = match level(*alpha) {
                0 => 0.0,
                _ => (*channel / *alpha).min(1.0),
            };
        }
    }
    pixels
}

/// Straight pixels as a PNG file would hold them: without alpha if all are opaque.
pub(super) fn saved(straight: &Rgba32FImage) -> DynamicImage {
    let (width, height) = straight.dimensions();
    let pixels = RgbaImage::from_fn(width, height, |x, y| Rgba(straight[(x, y)].0.map(level)));
    match pixels.pixels().all(|pixel| pixel[3] == u8::MAX) {
        true => DynamicImage::from(pixels).into_rgb8().into(),
        false => pixels.into(),
    }
}

/// Premultiplied pixels on white paper.
pub(super) fn flattened(pixels: &Rgba32FImage) -> RgbImage {
    RgbImage::from_fn(pixels.width(), pixels.height(), |x, y| {
        let Rgba([r, g, b, alpha]) = pixels[(x, y)];
        Rgb([r, g, b].map(|channel| level(channel + 1.0 - alpha)))
    })
}
