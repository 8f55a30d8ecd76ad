//! Refuses an image with more edges than memory can hold, before they are followed.

use bezfit_edges::ink::{self, Ink};
use ndarray::ArrayView2;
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

/// The image's ink, unless it has too many edges.
pub(crate) fn ink_within_limit(
    levels: ArrayView2<'_, u8>,
    options: &Options,
) -> Result<Ink, Error> {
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
