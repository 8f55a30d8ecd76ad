//! Binary PBM, the usual form of large bilevel scans, unpacked a byte at a time.

use image::GrayImage;
use rayon::prelude::*;

use bezfit_format::Error;

/// The fewest rows that are worth handing to another thread.
const ROWS_PER_TASK: usize = 256;

/// The eight grey pixels of each byte; a set bit is black.
static PIXELS: [[u8; 8]; 256] = {
    let mut table = [[255; 8]; 256];
    let mut index = 0;
    while index < 256 * 8 {
        if (index / 8) & (0x80 >> (index % 8)) != 0 {
            table[index / 8][index % 8] = 0;
        }
        index += 1;
    }
    table
};

pub(super) fn read(bytes: &[u8]) -> Result<GrayImage, Error> {
    let mut rest = bytes.get(2..).unwrap_or_default();
    let (Some(width), Some(height)) = (number(&mut rest), number(&mut rest)) else {
        return Err(Error::malformed("the PBM header has no width and height"));
    };
    super::check_size(width, height)?;
    let size = (width as usize).div_ceil(8) * height as usize;
    skip_comment(&mut rest);
    // A header written as Windows text ends in two bytes instead of one.
    let gap = if rest.starts_with(b"\r\n") && rest.len() == size + 2 {
        2
    } else {
        1
    };
    let packed = rest.get(gap..gap + size);
    let packed = packed.ok_or_else(|| Error::malformed("the PBM image is cut short"))?;
    Ok(unpack(packed, width, height))
}

/// Rows of bits, each starting on a byte, as grey pixels.
fn unpack(packed: &[u8], width: u32, height: u32) -> GrayImage {
    let mut image = GrayImage::new(width, height);
    let rows = packed.par_chunks_exact((width as usize).div_ceil(8));
    let rows = image.par_chunks_exact_mut(width as usize).zip(rows);
    rows.with_min_len(ROWS_PER_TASK).for_each(|(row, bits)| {
        let (groups, tail) = row.as_chunks_mut::<8>();
        for (group, &byte) in groups.iter_mut().zip(bits) {
            *group = PIXELS[usize::from(byte)];
        }
        tail.copy_from_slice(&PIXELS[usize::from(bits[bits.len() - 1])][..tail.len()]);
    });
    image
}

fn skip_comment(rest: &mut &[u8]) {
    if rest.starts_with(b"#") {
        *rest = &rest[rest
            .iter()
            .take_while(|byte| !b"\r\n".contains(byte))
            .count()..];
    }
}

fn number(rest: &mut &[u8]) -> Option<u32> {
    *rest = rest.trim_ascii_start();
    while rest.starts_with(b"#") {
        skip_comment(rest);
        *rest = rest.trim_ascii_start();
    }
    let (digits, after) =
        rest.split_at(rest.iter().take_while(|byte| byte.is_ascii_digit()).count());
    *rest = after;
    let value: u128 = std::str::from_utf8(digits).ok()?.parse().ok()?;
    Some(u32::try_from(value).unwrap_or(u32::MAX))
}
