//! Between the caller's channels and the premultiplied RGBA that the network works in.

use std::array::from_fn;
use std::ops::Range;

use ndarray::ArrayView3;

use crate::cells::CELL;

/// The fall in contrast from one pixel to the next that shows where a shape ends, in levels.
const FADING: u8 = 24;

/// A part of an image as premultiplied RGBA. Its mirror image fills it up to whole cells.
#[derive(Debug)]
pub(crate) struct Patch {
    pub width: usize,
    pub height: usize,
    pixels: Vec<[u8; 4]>,
}

impl Patch {
    pub(crate) fn new(
        image: ArrayView3<'_, u8>,
        columns: Range<usize>,
        rows: Range<usize>,
    ) -> Self {
        let width = columns.len().next_multiple_of(CELL);
        let height = rows.len().next_multiple_of(CELL);
        let pixel = |index: usize| {
            let x = reflected(index % width, &columns);
            let y = reflected(index / width, &rows);
            let channel = |channel: usize| image[[y, x, channel]];
            premultiplied(match image.dim().2 {
                1 => [channel(0), channel(0), channel(0), u8::MAX],
                2 => [channel(0), channel(0), channel(0), channel(1)],
                3 => [channel(0), channel(1), channel(2), u8::MAX],
                _ => from_fn(channel),
            })
        };
        let mut patch = Self {
            width,
            height,
            pixels: (0..width * height).map(pixel).collect(),
        };
        patch.end_shapes([columns.len(), rows.len()]);
        patch
    }

    /// Puts plain ground beyond each shape that ends within the last column or row of the image,
    /// as those of a tightly cropped logo do. Its mirror image would make that end a thin gap.
    fn end_shapes(&mut self, [columns, rows]: [usize; 2]) {
        let (width, height) = (self.width, self.height);
        let ground: [u8; 4] = from_fn(|channel| {
            let mut levels: Vec<u8> = self.pixels.iter().map(|pixel| pixel[channel]).collect();
            *levels.select_nth_unstable(self.pixels.len() / 2).1
        });
        let contrast = |pixel: [u8; 4]| {
            let steps = pixel
                .iter()
                .zip(ground)
                .map(|(own, ground)| own.abs_diff(ground));
            steps.max().unwrap_or(0)
        };
        let mut end_line = |start: usize, stride: usize, length: usize, filled: usize| {
            let [before, last] =
                [2, 1].map(|back| self.pixels[start + length.saturating_sub(back) * stride]);
            if contrast(last) < contrast(before).saturating_sub(FADING) {
                (length..filled).for_each(|place| self.pixels[start + place * stride] = ground);
            }
        };
        (0..height).for_each(|y| end_line(y * width, 1, columns, width));
        (0..width).for_each(|x| end_line(x, width, rows, height));
    }

    pub(crate) fn mirrored(&self) -> Self {
        let mut pixels = self.pixels.clone();
        pixels.chunks_mut(self.width).for_each(<[_]>::reverse);
        Self { pixels, ..*self }
    }

    #[inline]
    pub(crate) fn at(&self, x: usize, y: usize) -> [u8; 4] {
        self.pixels[y * self.width + x]
    }

    pub(crate) fn is_opaque(&self) -> bool {
        self.pixels.iter().all(|pixel| pixel[3] == u8::MAX)
    }
}

/// The place at an offset into a span, which turns back at the span's end. Repeating the last place
/// would make a wide band of an edge that lies in it.
fn reflected(offset: usize, span: &Range<usize>) -> usize {
    let back = (2 * span.len() - 1).saturating_sub(offset);
    span.start + offset.min(back)
}

fn premultiplied([red, green, blue, alpha]: [u8; 4]) -> [u8; 4] {
    let scaled = |value: u8| ((u32::from(value) * u32::from(alpha) + 127) / 255) as u8;
    [scaled(red), scaled(green), scaled(blue), alpha]
}

/// Writes premultiplied levels as one to four channels with straight alpha.
#[inline]
pub(crate) fn store([red, green, blue, alpha]: [f32; 4], target: &mut [u8]) {
    let rounded = |level: f32| (level + 0.5) as u8;
    let gain = if alpha < 0.5 { 0.0 } else { 255.0 / alpha };
    let straight = |level: f32| rounded(gain * level);
    match target {
        [gray] => *gray = straight((red + green + blue) / 3.0),
        [_, _] => target.copy_from_slice(&[straight((red + green + blue) / 3.0), rounded(alpha)]),
        [_, _, _] => target.copy_from_slice(&[red, green, blue].map(straight)),
        _ => target.copy_from_slice(&[
            straight(red),
            straight(green),
            straight(blue),
            rounded(alpha),
        ]),
    }
}
