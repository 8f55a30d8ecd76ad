//! An image of one to four channels, read pixel by pixel.

use ndarray::ArrayView3;

use super::luma;

#[derive(Debug, Clone, Copy)]
pub(super) struct Source<'a> {
    bytes: &'a [u8],
    pub width: usize,
    pub height: usize,
    channels: usize,
}

/// A pixel in the quantities that an image format treats differently, times its opacity.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Sample {
    pub luma: f32,
    /// Blue and red, less the luma.
    pub chroma: [f32; 2],
    pub alpha: f32,
}

impl<'a> Source<'a> {
    /// An image that is not in row order is taken as empty.
    pub(super) fn new(image: &ArrayView3<'a, u8>) -> Self {
        let bytes = image.to_slice().unwrap_or_default();
        let (height, width, channels) = if bytes.is_empty() {
            (0, 0, 1)
        } else {
            image.dim()
        };
        Self {
            bytes,
            width,
            height,
            channels,
        }
    }

    /// The stored channels of the pixel with some index in reading order.
    #[inline]
    pub(super) fn stored(&self, index: usize) -> &'a [u8] {
        &self.bytes[index * self.channels..][..self.channels]
    }

    /// Red, green, blue and straight alpha.
    #[inline]
    pub(super) fn rgba(&self, index: usize) -> [u8; 4] {
        match *self.stored(index) {
            [red, green, blue, alpha, ..] => [red, green, blue, alpha],
            [red, green, blue] => [red, green, blue, u8::MAX],
            [gray, alpha] => [gray, gray, gray, alpha],
            [gray] => [gray, gray, gray, u8::MAX],
            [] => [0; 4],
        }
    }

    #[inline]
    pub(super) fn sample(&self, index: usize) -> Sample {
        let [red, green, blue, alpha] = self.rgba(index).map(f32::from);
        let (light, opacity) = (luma([red, green, blue]), alpha * (1.0 / 255.0));
        Sample {
            luma: light * opacity,
            chroma: [blue, red].map(|channel| (channel - light) * opacity),
            alpha,
        }
    }
}
