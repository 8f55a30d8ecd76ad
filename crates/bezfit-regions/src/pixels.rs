//! The image as premultiplied RGBA, with how it was captured.

use std::ops::Range;

use bezfit_curve::Color;
use bezfit_edges::capture::Capture;
use ndarray::ArrayView3;

use crate::tone::{Pixel, Tone};

/// The weight of hue in distances between colours, where it was stored so coarsely.
const COARSE_CHROMA: f32 = 0.55;

#[derive(Debug)]
pub(crate) struct Pixels {
    pub width: usize,
    pub height: usize,
    pub values: Vec<Pixel>,
    pub capture: Capture,
    chroma_weight: f32,
}

impl Pixels {
    pub(crate) fn new(image: ArrayView3<'_, u8>, capture: Capture) -> Self {
        let (height, width, channels) = image.dim();
        let image = image.as_standard_layout();
        let bytes = image.as_slice().unwrap_or_default();
        let values: Vec<Pixel> = bytes
            .chunks_exact(channels)
            .map(|pixel| premultiplied(straight(pixel)))
            .collect();
        Self {
            width,
            height,
            values,
            capture,
            chroma_weight: if capture.has_coarse_chroma() {
                COARSE_CHROMA
            } else {
                1.0
            },
        }
    }

    /// The standard deviation of the blur in pixels, beyond a pixel's own width.
    pub(crate) fn blur(&self) -> f32 {
        self.capture.blur as f32
    }

    /// How many pixels from its middle an edge still blends its two sides.
    pub(crate) fn reach(&self) -> usize {
        1 + (1.6 * self.blur() + 0.3) as usize
    }

    /// A colour in the space where distances are measured, and all paints are fitted.
    #[inline]
    pub(crate) fn weigh(&self, tone: Tone) -> Tone {
        scale_chroma(tone, self.chroma_weight)
    }

    /// A colour of that space as the image would store it.
    #[inline]
    pub(crate) fn unweigh(&self, tone: Tone) -> Tone {
        scale_chroma(tone, self.chroma_weight.recip())
    }

    #[inline]
    pub(crate) fn tone(&self, index: usize) -> Tone {
        self.weigh(self.values[index].into())
    }

    /// The middle of a pixel.
    #[inline]
    pub(crate) fn place(&self, index: usize) -> [f32; 2] {
        let (index, width) = (index as u32, self.width as u32);
        [index % width, index / width].map(|at| at as f32 + 0.5)
    }

    /// The rows of the square around a pixel, as ranges of indices.
    #[inline]
    pub(crate) fn window(
        &self,
        index: usize,
        radius: usize,
    ) -> impl Iterator<Item = Range<usize>> + use<> {
        let (width, x, y) = (self.width, index % self.width, index / self.width);
        let (left, right) = (x.saturating_sub(radius), (x + radius + 1).min(width));
        (y.saturating_sub(radius)..(y + radius + 1).min(self.height))
            .map(move |y| y * width + left..y * width + right)
    }

    /// The pixels that share a side with one.
    #[inline]
    pub(crate) fn beside(&self, index: usize) -> impl Iterator<Item = usize> + use<> {
        let x = index % self.width;
        [
            (x > 0).then(|| index - 1),
            (x + 1 < self.width).then_some(index + 1),
            index.checked_sub(self.width),
            Some(index + self.width).filter(|&below| below < self.values.len()),
        ]
        .into_iter()
        .flatten()
    }

    /// Visits the two pixels at each side between different labels.
    #[inline]
    pub(crate) fn for_each_side<T: PartialEq>(
        &self,
        labels: &[T],
        mut visit: impl FnMut(usize, usize),
    ) {
        for start in (0..self.height).map(|y| y * self.width) {
            let row = &labels[start..start + self.width];
            for (x, _) in row
                .windows(2)
                .enumerate()
                .filter(|(_, pair)| pair[0] != pair[1])
            {
                visit(start + x, start + x + 1);
            }
            let below = row.iter().zip(&labels[start + self.width..]);
            for (x, _) in below.enumerate().filter(|(_, (own, other))| own != other) {
                visit(start + x, start + x + self.width);
            }
        }
    }

    /// For each pixel, whether one with another label is within some steps, diagonal ones included.
    pub(crate) fn near_borders<T: PartialEq>(&self, labels: &[T], radius: usize) -> Vec<bool> {
        let mut near = vec![false; labels.len()];
        self.for_each_side(labels, |first, second| {
            let [x0, x1] = [second % self.width, first % self.width];
            let [y0, y1] = [second / self.width, first / self.width];
            let columns = x0.saturating_sub(radius)..(x1 + radius + 1).min(self.width);
            for y in y0.saturating_sub(radius)..(y1 + radius + 1).min(self.height) {
                near[y * self.width..][columns.clone()].fill(true);
            }
        });
        near
    }
}

#[inline]
fn scale_chroma(tone: Tone, factor: f32) -> Tone {
    if factor == 1.0 {
        return tone;
    }
    tone * factor + tone.gray() * (1.0 - factor)
}

/// One to four channels as a colour.
#[inline]
pub(crate) fn straight(channels: &[u8]) -> Color {
    match *channels {
        [r, g, b, a] => Color::rgba(r, g, b, a),
        [r, g, b] => Color::rgb(r, g, b),
        [gray, a] => Color::rgba(gray, gray, gray, a),
        [gray, ..] => Color::rgb(gray, gray, gray),
        [] => Color::BLACK,
    }
}

#[inline]
pub(crate) fn premultiplied(Color { r, g, b, a }: Color) -> Pixel {
    let scale = |value: u8| ((u32::from(value) * u32::from(a) + 127) / 255) as u8;
    match a {
        u8::MAX => [r, g, b, a],
        0 => [0; 4],
        _ => [scale(r), scale(g), scale(b), a],
    }
}
