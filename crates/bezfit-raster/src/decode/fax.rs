//! Fax compression in TIFF: modified Huffman, Group 3 in one and two dimensions, and Group 4,
//! with either order of bits. The `image` crate reads only Group 4 in the usual order.

use std::convert::Infallible;

use fax::BitReader;
use fax::maps::{Mode, black, mode, white};
use image::GrayImage;

use super::directory::{self, Directory};
use bezfit_format::Error;

const MODIFIED_HUFFMAN: u64 = 2;
const GROUP_3: u64 = 3;
const GROUP_4: u64 = 4;
/// An end-of-line code is at least this many zeros and a one.
const END_OF_LINE_ZEROS: u8 = 11;

/// Whether the image is in strips of fax codes.
pub(super) fn applies(tags: &Directory<'_>) -> bool {
    matches!(
        tags.value(directory::COMPRESSION),
        Some(MODIFIED_HUFFMAN..=GROUP_4)
    ) && tags.value(directory::STRIP_OFFSETS).is_some()
}

pub(super) fn read(bytes: &[u8], tags: &Directory<'_>) -> Result<GrayImage, Error> {
    let (width, height) = tags.size()?;
    let compression = tags.value(directory::COMPRESSION).unwrap_or(GROUP_4);
    let tagged_rows = tags
        .value(directory::GROUP_3_OPTIONS)
        .is_some_and(|options| options & 1 == 1);
    let reversed = tags.value(directory::FILL_ORDER) == Some(2);
    let shades = if tags.value(directory::PHOTOMETRIC) == Some(1) {
        [0, 255]
    } else {
        [255, 0]
    };
    let strip_rows = tags
        .value(directory::ROWS_PER_STRIP)
        .unwrap_or(u64::MAX)
        .clamp(1, height.into()) as usize;
    let mut starts = tags.values(directory::STRIP_OFFSETS).into_iter().flatten();
    let mut image = GrayImage::new(width, height);
    let width = width as usize;
    let (mut above, mut changes) = (Vec::new(), Vec::new());
    for (strip, pixels) in image.chunks_mut(width * strip_rows).enumerate() {
        let data = starts
            .next()
            .and_then(|start| bytes.get(usize::try_from(start).ok()?..));
        let mut bits = Bits {
            data: data.unwrap_or_default(),
            position: 0,
            reversed,
        };
        above.clear();
        for (index, row) in pixels.chunks_exact_mut(width).enumerate() {
            let relative = match compression {
                MODIFIED_HUFFMAN => bits.align(),
                GROUP_3 => bits.start_row(tagged_rows),
                _ => true,
            };
            changes.clear();
            let decoded = match relative {
                true => relative_row(&mut bits, &above, width, &mut changes),
                false => plain_row(&mut bits, width, &mut changes),
            };
            if decoded.is_none() {
                let row = strip * strip_rows + index + 1;
                return Err(Error::malformed(format!(
                    "the TIFF image is cut short or damaged at row {row}"
                )));
            }
            let mut from = 0;
            for (run, &to) in changes.iter().chain(&[width]).enumerate() {
                row[from..to].fill(shades[run % 2]);
                from = to;
            }
            std::mem::swap(&mut above, &mut changes);
        }
    }
    Ok(image)
}

/// The length of a white run after an even number of changes, or else of a black one.
fn run(bits: &mut Bits<'_>, changes: usize) -> Option<usize> {
    let mut length = 0;
    loop {
        let part = if changes.is_multiple_of(2) {
            white::decode(bits)?
        } else {
            black::decode(bits)?
        };
        length += usize::from(part);
        if part < 64 {
            return Some(length);
        }
    }
}

/// Fills `changes` with the columns at which the colour changes, from white.
fn plain_row(bits: &mut Bits<'_>, width: usize, changes: &mut Vec<usize>) -> Option<()> {
    let mut at = 0;
    while at < width {
        at = width.min(at + run(bits, changes.len())?);
        changes.push(at);
    }
    Some(())
}

/// The same, for a row that is coded against the changes of the row above.
fn relative_row(
    bits: &mut Bits<'_>,
    above: &[usize],
    width: usize,
    changes: &mut Vec<usize>,
) -> Option<()> {
    let mut at: Option<usize> = None;
    while at < Some(width) {
        let passed = above.partition_point(|&column| Some(column) <= at);
        let next = passed + (passed + changes.len()) % 2;
        let column = |index: usize| above.get(index).copied().unwrap_or(width);
        match mode::decode(bits)? {
            Mode::Pass => at = Some(column(next + 1)),
            Mode::Vertical(shift) => {
                at = Some(
                    column(next)
                        .checked_add_signed(shift.into())
                        .filter(|&to| Some(to) >= at)?
                        .min(width),
                );
                changes.extend(at);
            }
            Mode::Horizontal => {
                for _ in 0..2 {
                    at = Some(width.min(at.unwrap_or(0) + run(bits, changes.len())?));
                    changes.extend(at);
                }
            }
            Mode::Extension | Mode::EOF => return None,
        }
    }
    Some(())
}

struct Bits<'a> {
    data: &'a [u8],
    position: usize,
    reversed: bool,
}

impl Bits<'_> {
    /// Moves to the next byte. Such a row is never relative.
    fn align(&mut self) -> bool {
        self.position = self.position.next_multiple_of(8);
        false
    }

    /// Passes an end-of-line code and its fill, and says whether the row is relative.
    fn start_row(&mut self, tagged: bool) -> bool {
        if self.peek(END_OF_LINE_ZEROS) == Some(0) {
            while self.peek(1) == Some(0) {
                self.position += 1;
            }
            self.position += 1;
        }
        let relative = tagged && self.peek(1) == Some(0);
        self.position += usize::from(tagged);
        relative
    }
}

impl BitReader for Bits<'_> {
    type Error = Infallible;

    /// Zeros follow the last byte, so that a short code at the very end can be looked up.
    fn peek(&self, count: u8) -> Option<u16> {
        let rest = self
            .data
            .get(self.position / 8..)
            .filter(|rest| !rest.is_empty())?;
        let byte = |index: usize| {
            rest.get(index).map_or(0, |byte| {
                if self.reversed {
                    byte.reverse_bits()
                } else {
                    *byte
                }
            })
        };
        let window = u32::from_be_bytes([byte(0), byte(1), byte(2), 0]) << (self.position % 8);
        Some((u64::from(window) >> (32 - count)) as u16)
    }

    fn consume(&mut self, count: u8) -> Result<(), Infallible> {
        self.position += usize::from(count);
        Ok(())
    }

    fn bits_to_byte_boundary(&self) -> u8 {
        (self.position.next_multiple_of(8) - self.position) as u8
    }
}
