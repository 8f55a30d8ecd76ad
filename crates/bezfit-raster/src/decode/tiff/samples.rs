//! A TIFF image's samples, gathered from its strips or tiles and its planes.

use std::io::Cursor;

use tiff::decoder::{Decoder, DecodingResult, Limits};

use crate::decode::directory::{self, Directory};
use crate::decode::{MOST_DECODED_BYTES, check_size};
use bezfit_format::Error;

pub(super) struct Samples {
    pub(super) width: u32,
    pub(super) height: u32,
    pub(super) channels: usize,
    /// The bits that a value has.
    depth: usize,
    /// Pixel after pixel.
    pub(super) values: Vec<u16>,
}

fn damaged(error: tiff::TiffError) -> Error {
    Error::malformed(format!("the TIFF image cannot be read: {error}"))
}

impl Samples {
    /// The first `channels` samples of each pixel.
    pub(super) fn read(
        bytes: &[u8],
        tags: &Directory<'_>,
        channels: usize,
        is_planar: bool,
    ) -> Result<Self, Error> {
        let unsupported = || {
            Error::Unsupported("this layout of samples in a TIFF image cannot be read".to_owned())
        };
        let (width, height) = tags.size()?;
        let stored = tags.value(directory::SAMPLES_PER_PIXEL).unwrap_or(1) as usize;
        let depth = tags.value(directory::BITS_PER_SAMPLE).unwrap_or(1) as usize;
        let relabeled = relabel(bytes, tags, [width, height]);
        let relabeled = relabeled.filter(|_| stored >= channels && depth.is_power_of_two());
        let mut limits = Limits::default();
        limits.decoding_buffer_size = MOST_DECODED_BYTES.try_into().unwrap_or(usize::MAX);
        limits.intermediate_buffer_size = limits.decoding_buffer_size;
        let decoder = Decoder::new(Cursor::new(relabeled.ok_or_else(unsupported)?));
        let mut decoder = decoder.map_err(damaged)?.with_limits(limits);
        let (chunk_width, chunk_height) = decoder.chunk_dimensions();
        let is_tiled = tags.value(directory::TILE_OFFSETS).is_some();
        check_size(chunk_width, if is_tiled { chunk_height } else { 1 })?;
        let (across, down) = (width.div_ceil(chunk_width), height.div_ceil(chunk_height));
        let (planes, per_pixel) = if is_planar {
            (channels, 1)
        } else {
            (1, stored)
        };
        let mut values = vec![0; width as usize * height as usize * channels];
        for index in 0..across * down * planes as u32 {
            let chunk = decoder.read_chunk(index).map_err(damaged)?;
            let plane = (index / (across * down)) as usize;
            let (left, top) = (
                index % across * chunk_width,
                index / across % down * chunk_height,
            );
            let columns = chunk_width.min(width - left) as usize;
            let row_length = decoder.chunk_data_dimensions(index).0 as usize * per_pixel;
            for row in 0..chunk_height.min(height - top) as usize {
                let start = ((top as usize + row) * width as usize + left as usize) * channels;
                let pixels = values[start..].chunks_exact_mut(channels).take(columns);
                for (column, pixel) in pixels.enumerate() {
                    for (channel, value) in pixel[plane..].iter_mut().take(per_pixel).enumerate() {
                        let place = [row, column * per_pixel + channel];
                        *value =
                            sample(&chunk, depth, row_length, place).ok_or_else(unsupported)?;
                    }
                }
            }
        }
        Ok(Self {
            width,
            height,
            channels,
            depth: depth.min(16),
            values,
        })
    }

    /// Scales the channels from `first` on to the range of 16 bits.
    pub(super) fn widen(&mut self, first: usize) {
        let factor = u16::MAX / (u16::MAX >> (16 - self.depth));
        for pixel in self.values.chunks_exact_mut(self.channels) {
            pixel[first..].iter_mut().for_each(|value| *value *= factor);
        }
    }

    /// Makes associated alpha, in the last channel, straight.
    pub(super) fn divide_by_alpha(&mut self) {
        for pixel in self.values.chunks_exact_mut(self.channels) {
            if let [colors @ .., alpha @ 1..=u16::MAX] = pixel {
                let factor = f32::from(u16::MAX) / f32::from(*alpha);
                colors
                    .iter_mut()
                    .for_each(|level| *level = (f32::from(*level) * factor).round() as u16);
            }
        }
    }

    /// Converts each pixel's colour in turn, and keeps its alpha.
    pub(super) fn map<const FROM: usize, const TO: usize>(
        self,
        mut convert: impl FnMut([u16; FROM]) -> [u16; TO],
    ) -> Self {
        let channels = self.channels - FROM + TO;
        let mut values = Vec::with_capacity(self.values.len() / self.channels * channels);
        let pixels = self.values.chunks_exact(self.channels);
        for (color, alpha) in pixels.filter_map(<[u16]>::split_first_chunk) {
            values.extend(convert(*color));
            values.extend(alpha);
        }
        Self {
            channels,
            values,
            ..self
        }
    }
}

/// The file as grey, so that the decoder hands over its samples as they are, and as large as its
/// tiles. The decoder overruns tiles that overhang in a later plane, and gives up on their LZW codes.
fn relabel(bytes: &[u8], tags: &Directory<'_>, [width, height]: [u32; 2]) -> Option<Vec<u8>> {
    let mut copy = bytes.to_vec();
    tags.set(
        &mut copy,
        directory::PHOTOMETRIC,
        super::BLACK_IS_ZERO as u32,
    )?;
    for (tag, side, tile) in [
        (directory::WIDTH, width, directory::TILE_WIDTH),
        (directory::HEIGHT, height, directory::TILE_HEIGHT),
    ] {
        if let Some(tile) = tags.value(directory::TILE_OFFSETS).and(tags.value(tile)) {
            tags.set(
                &mut copy,
                tag,
                side.checked_next_multiple_of(tile.try_into().ok()?)?,
            )?;
        }
    }
    Some(copy)
}

/// One sample of a chunk, in at most 16 bits. Rows of packed samples each start on a byte.
fn sample(
    chunk: &DecodingResult,
    depth: usize,
    row_length: usize,
    [row, place]: [usize; 2],
) -> Option<u16> {
    let index = row * row_length + place;
    let from_share = |share: f64| (share * f64::from(u16::MAX)).round() as u16;
    Some(match chunk {
        DecodingResult::U8(data) if depth <= 8 => {
            let bit = place * depth;
            let byte = data.get(row * (row_length * depth).div_ceil(8) + bit / 8)?;
            (byte << (bit % 8) >> (8 - depth)).into()
        }
        DecodingResult::U16(data) => *data.get(index)?,
        DecodingResult::U32(data) => (data.get(index)? >> 16) as u16,
        DecodingResult::F32(data) => from_share((*data.get(index)?).into()),
        DecodingResult::F64(data) => from_share(*data.get(index)?),
        _ => return None,
    })
}
