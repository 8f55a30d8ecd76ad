//! Restores an image tile by tile, so that the network's memory does not grow with it.

use std::ops::Range;

use ndarray::{Array2, Array3, ArrayView3};
use rayon::prelude::*;

use crate::cells::CELL;
use crate::tile::Tile;
use crate::{Error, Options, SCALE};

/// The longest side of a tile, in pixels.
const TILE: usize = 256;

/// A clean render, and how sure the network is of it.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Restored {
    /// Rows, columns and the input's channels, with straight alpha.
    pub pixels: Array3<u8>,
    /// The error to expect in each pixel's channels, in levels. It is high where the input leaves
    /// open where an edge lies or which colour a thin stroke has, and 0 far from any edge.
    pub doubt: Array2<u8>,
}

/// The clean render of a damaged image, [`SCALE`] times as wide and as high.
///
/// Flat and smoothly shaded parts are interpolated, and only the rest goes through the network.
///
/// ```
/// use bezfit_restore::{Options, SCALE, ndarray::Array3, restore};
///
/// // A grey column between black and white is an edge through the middle of its pixels.
/// let image = Array3::from_shape_fn((16, 16, 1), |(_, x, _)| [0, 128, 255][x.clamp(7, 9) - 7]);
/// let restored = restore(image.view(), &Options::default())?.pixels;
/// assert!(restored[[24, 8 * SCALE, 0]] < 64 && restored[[24, 8 * SCALE + 2, 0]] > 192);
/// # Ok::<(), bezfit_restore::Error>(())
/// ```
///
/// # Errors
/// Fails on an array that is not an image, if the result does not fit in memory, and when cancelled.
pub fn restore(image: ArrayView3<'_, u8>, options: &Options) -> Result<Restored, Error> {
    let (height, width, channels) = image.dim();
    if !(1..=4).contains(&channels) {
        return Err(Error::Channels(channels));
    }
    let scale = if options.keeps_size { 1 } else { SCALE };
    let too_large = || Error::TooLarge(width * height);
    let rows = height.checked_mul(scale).ok_or_else(too_large)?;
    let columns = width.checked_mul(scale).ok_or_else(too_large)?;
    let mut pixels = zeros([rows, columns, channels]).ok_or_else(too_large)?;
    let mut doubt = zeros([rows, columns, 1]).ok_or_else(too_large)?;

    // The pixels that one row of the image becomes.
    let stride = scale * columns;
    for down in spans(height).take_while(|_| width > 0) {
        for across in spans(width) {
            let share = (down.len() * across.len()) as f64 / (width * height) as f64;
            let tile = Tile::new(image, across, down.clone());
            let pixels = pixels[down.start * stride * channels..].par_chunks_mut(stride * channels);
            let doubt = doubt[down.start * stride..].par_chunks_mut(stride);
            (down.clone(), pixels, doubt)
                .into_par_iter()
                .for_each(|(y, pixels, doubt)| tile.write_row(y, scale, pixels, doubt));
            options.progress.advance(share)?;
        }
    }
    options.progress.finish()?;
    Ok(Restored {
        pixels: Array3::from_shape_vec((rows, columns, channels), pixels)
            .map_err(|_| too_large())?,
        doubt: Array2::from_shape_vec((rows, columns), doubt).map_err(|_| too_large())?,
    })
}

/// The bytes of an array, if there is room for them.
fn zeros(shape: [usize; 3]) -> Option<Vec<u8>> {
    let length = shape.into_iter().try_fold(1, usize::checked_mul)?;
    let mut bytes = Vec::new();
    bytes.try_reserve_exact(length).ok()?;
    bytes.resize(length, 0);
    Some(bytes)
}

/// Divides a side into tiles of about equal length, which start at whole cells.
fn spans(size: usize) -> impl Iterator<Item = Range<usize>> {
    let count = size.div_ceil(TILE).max(1);
    let length = size.div_ceil(count).next_multiple_of(CELL).max(CELL);
    (0..size)
        .step_by(length)
        .map(move |start| start..(start + length).min(size))
}
