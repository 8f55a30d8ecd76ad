//! The image as premultiplied RGBA, with how it was captured.

use std::ops::Range;

use bezfit_curve::Color;
use bezfit_edges::capture::Capture;
use ndarray::ArrayView3;

use crate::frame::Frame;
use crate::plane::Plane;
use crate::tone::{Pixel, Tone};

/// The weight of hue in distances between colours, where it was stored so coarsely.
const COARSE_CHROMA: f32 = 0.55;
/// The pixels of the drawings in `cargo xtask score`.
const USUAL_AREA: f32 = 256.0 * 256.0;

#[derive(Debug)]
pub(crate) struct Pixels {
    pub width: usize,
    pub height: usize,
    pub values: Plane<Pixel>,
    pub capture: Capture,
    chroma_weight: f32,
}

impl Pixels {
    pub(crate) fn new(image: ArrayView3<'_, u8>, capture: Capture) -> Self {
        let (height, width, channels) = image.dim();
        let image = image.as_standard_layout();
        let bytes = image.as_slice().unwrap_or_default();
        let values = Plane::from_rows([width, height], |y, row| {
            let bytes = &bytes[y * width * channels..];
            match channels {
                1 => premultiply::<1>(bytes, row),
                2 => premultiply::<2>(bytes, row),
                3 => premultiply::<3>(bytes, row),
                _ => premultiply::<4>(bytes, row),
            }
        });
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

    /// Its area beside that at which the prices of shading were set.
    pub(crate) fn relative_area(&self) -> f32 {
        self.values.len() as f32 / USUAL_AREA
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

    /// The squared height of the step at a pixel, less the slope that goes on beyond an edge's
    /// reach. It is small in any shading, and large on and beside an edge or a thin line.
    pub(crate) fn squared_step(&self, [x, y]: [usize; 2]) -> f32 {
        let reach = self.reach() as isize + 1;
        let moved = |at: usize, by: isize, size: usize| at.saturating_add_signed(by).min(size - 1);
        let along_diagonal = |down: isize| {
            let [far_before, before, own, after, far_after] = [-2, -1, 0, 1, 2].map(|steps| {
                let row = moved(y, steps * reach * down, self.height);
                self.tone(row * self.width + moved(x, steps * reach, self.width))
            });
            let step = (after - before) * 2.0 - (far_after - far_before);
            let crest = before + after - own * 2.0;
            step.norm().max(crest.norm())
        };
        along_diagonal(1).max(along_diagonal(-1))
    }

    /// The middle of a pixel.
    #[inline]
    pub(crate) fn place(&self, index: usize) -> [f32; 2] {
        self.frame().position(index).map(|at| at as f32 + 0.5)
    }

    #[inline]
    pub(crate) fn frame(&self) -> Frame {
        Frame {
            width: self.width,
            height: self.height,
        }
    }

    #[inline]
    pub(crate) fn window(
        &self,
        index: usize,
        radius: usize,
    ) -> impl Iterator<Item = Range<usize>> + use<> {
        self.frame().window(index, radius)
    }

    #[inline]
    pub(crate) fn beside(&self, index: usize) -> impl Iterator<Item = usize> + use<> {
        self.frame().beside(index)
    }
}

/// With the number of channels known, the loop has no branch on it.
fn premultiply<const CHANNELS: usize>(bytes: &[u8], row: &mut [Pixel]) {
    for (pixel, stored) in row.iter_mut().zip(bytes.as_chunks::<CHANNELS>().0) {
        *pixel = premultiplied(straight(stored));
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
