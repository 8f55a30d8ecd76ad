//! Refuses an image that memory cannot hold, before the work starts.

use bezfit_edges::ink::{self, Ink};
use ndarray::{ArrayView2, ArrayView3};
use rayon::prelude::*;

use crate::{Error, Options};

/// The most changes between ink and paper along the rows. A page of print at 300 dpi has 160,000;
/// at the limit, a chequerboard takes about 5 GB.
const MOST_CHANGES: usize = 8_000_000;
/// The side of a tile in pixels, and the most dots and holes in one that holds lines. A screen of 6
/// pixels has 28.
const TILE: usize = 32;
const MOST_IN_TILE: usize = 23;
/// The most dots and holes in denser tiles. The centrelines of so many take about a second.
const MOST_DOTS: usize = 20_000;
/// The bytes that tracing takes for each pixel, and in colour for each that differs from the last.
const BYTES_PER_PIXEL: usize = 8;
const BYTES_PER_CHANGE: usize = 300;
/// The pixels under which an image is not examined, as it fits anywhere.
const FEWEST_EXAMINED: usize = 1 << 20;
/// From one row that is examined to the next.
const ROW_STRIDE: usize = 7;

/// Fails if the system will not give the memory to trace an image in colour.
pub(crate) fn reserve_for_color(image: ArrayView3<'_, u8>) -> Result<(), Error> {
    let (height, width, channels) = image.dim();
    if height * width < FEWEST_EXAMINED {
        return Ok(());
    }
    let changes_in = |row: &[u8]| {
        let pixels = row.chunks_exact(channels);
        pixels
            .clone()
            .zip(pixels.skip(1))
            .filter(|(a, b)| a.iter().ne(*b))
            .count()
    };
    let rows = image
        .as_slice()
        .unwrap_or_default()
        .chunks(width * channels);
    let changes: usize = rows.step_by(ROW_STRIDE).map(changes_in).sum();
    let for_changes = changes.saturating_mul(ROW_STRIDE * BYTES_PER_CHANGE);
    reserve(for_changes.saturating_add((height * width).saturating_mul(BYTES_PER_PIXEL)))
}

/// Asks for some bytes and gives them back untouched. Any later request that failed would abort.
fn reserve(bytes: usize) -> Result<(), Error> {
    let mut block: Vec<u8> = Vec::new();
    let outcome = block.try_reserve_exact(bytes);
    std::hint::black_box(&block);
    outcome.map_err(|_| Error::OutOfMemory {
        megabytes: bytes.div_ceil(1_000_000),
    })
}

/// The image's ink, unless it has too many edges.
pub(crate) fn ink_within_limit(
    levels: ArrayView2<'_, u8>,
    options: &Options,
) -> Result<Ink, Error> {
    reserve(levels.len().saturating_mul(BYTES_PER_PIXEL))?;
    let ink = ink::measure(levels, &options.ink);
    let differ = |pair: &&[u8]| (pair[0] >= 128) != (pair[1] >= 128);
    let shares = ink
        .coverage
        .as_slice()
        .filter(|shares| shares.len() > MOST_CHANGES);
    match shares.map_or(0, |shares| shares.windows(2).filter(differ).count()) {
        changes if changes > MOST_CHANGES => Err(Error::TooMuchDetail {
            changes,
            limit: MOST_CHANGES,
        }),
        _ => Ok(ink),
    }
}

/// Centrelines cost ten times what outlines do for each dot, and mean nothing for it.
pub(crate) fn refuse_halftone(ink: &Ink) -> Result<(), Error> {
    let (levels, width) = (
        ink.coverage.as_slice().unwrap_or_default(),
        ink.coverage.ncols().max(1),
    );
    let dots_in = |band: &[u8]| {
        let mut tiles = vec![0; width.div_ceil(TILE)];
        let rows = band.chunks(width);
        for (above, row) in rows
            .clone()
            .zip(rows.skip(1))
            .filter(|(above, row)| above != row)
        {
            tops(above, row).for_each(|x| tiles[x / TILE] += 1);
        }
        tiles
            .into_iter()
            .filter(|&dots| dots > MOST_IN_TILE)
            .sum::<usize>()
    };
    match levels.par_chunks(TILE * width).map(dots_in).sum() {
        dots if dots > MOST_DOTS => Err(Error::Halftone { dots }),
        _ => Ok(()),
    }
}

/// The starts of the runs of ink or of paper that have none of their kind above them.
fn tops<'a>(above: &'a [u8], row: &'a [u8]) -> impl Iterator<Item = usize> + 'a {
    let is_same = |a: u8, b: u8| (a >= 128) == (b >= 128);
    let mut end = 0;
    row.chunk_by(move |&a, &b| is_same(a, b))
        .filter_map(move |run| {
            let start = end;
            end += run.len();
            // Ink is joined across corners, or each step of a thin diagonal would count.
            let reach = usize::from(run[0] >= 128);
            above[start.saturating_sub(reach)..(end + reach).min(above.len())]
                .iter()
                .all(|&level| !is_same(level, run[0]))
                .then_some(start)
        })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn memory_that_no_system_has_is_refused_with_its_amount() {
        assert_eq!(reserve(1_000_000), Ok(()));
        let megabytes = (usize::MAX / 2).div_ceil(1_000_000);
        assert_eq!(
            reserve(usize::MAX / 2),
            Err(Error::OutOfMemory { megabytes })
        );
    }
}
