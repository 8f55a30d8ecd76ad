//! One tile of an image: the network's guess, held to the original pixels.

use std::array::from_fn;
use std::ops::Range;

use ndarray::ArrayView3;

use crate::SCALE;
use crate::cells::{CELL, Cells};
use crate::guess::{Guess, Subpixel, Subpixels, mean};
use crate::pixels::{self, Patch};

/// The pixels around a tile that the network also sees.
const MARGIN: usize = 16;
/// The most that the mean brightness or opacity of a cell may change, in levels. More is a wrong
/// guess, as damage moves ink about and leaves its amount nearly as it is.
const LARGEST_CHANGE: f32 = 32.0;
/// The most that the network changes a clean image by, as a share of its steps between neighbours.
const CLEAN_CHANGE: f32 = 0.04;

pub(crate) struct Tile {
    columns: Range<usize>,
    /// The column and row of the image at which the patch starts.
    origin: [usize; 2],
    patch: Patch,
    cells: Cells,
    /// None if no cell is active.
    guess: Option<Guess>,
    /// Whether the pixels show no damage, so that each is the very mean of its subpixels.
    is_clean: bool,
}

/// How a guess differs from the pixels of a cell.
#[derive(Default)]
struct Change {
    /// In each channel.
    sums: [f32; 4],
    squares: f32,
    /// The squared steps between the pixels themselves.
    steps: f32,
}

impl Change {
    fn new(guess: &Guess, patch: &Patch, [column, row]: [usize; 2]) -> Self {
        let mut change = Self::default();
        for y in row * CELL..(row + 1) * CELL {
            for x in column * CELL..(column + 1) * CELL {
                let guessed = mean(&guess.at(patch, x, y)).levels;
                let places = [[x, y], [x.saturating_sub(1), y], [x, y.saturating_sub(1)]];
                let [own, left, above] = places.map(|[x, y]| patch.at(x, y).map(f32::from));
                for (channel, own) in own.into_iter().enumerate() {
                    let gaps = [guessed, left, above].map(|other| other[channel] - own);
                    change.sums[channel] += gaps[0];
                    change.squares += gaps[0] * gaps[0];
                    change.steps += gaps[1] * gaps[1] + gaps[2] * gaps[2];
                }
            }
        }
        change
    }

    fn is_too_large(&self) -> bool {
        // Compression moves hue a long way, so only the brightness is held.
        let [red, green, blue, alpha] = self.sums.map(|sum| sum / (CELL * CELL) as f32);
        let luma = 0.3 * red + 0.59 * green + 0.11 * blue;
        luma.abs().max(alpha.abs()) > LARGEST_CHANGE
    }
}

impl Tile {
    pub(crate) fn new(
        image: ArrayView3<'_, u8>,
        columns: Range<usize>,
        rows: Range<usize>,
    ) -> Self {
        let widened = |span: &Range<usize>, size: usize| {
            span.start.saturating_sub(MARGIN)..(span.end + MARGIN).min(size)
        };
        let across = widened(&columns, image.dim().1);
        let down = widened(&rows, image.dim().0);
        let origin = [across.start, down.start];
        let patch = Patch::new(image, across, down);
        let mut cells = Cells::near_edges(&patch);
        let guess = cells.has_active().then(|| Guess::new(&patch, &cells));
        let mut squares = 0.0;
        let mut steps = 0.0;
        if let Some(guess) = &guess {
            for cell @ [column, row] in Vec::from_iter(cells.active()) {
                let change = Change::new(guess, &patch, cell);
                squares += change.squares;
                steps += change.steps;
                if change.is_too_large() {
                    cells.deactivate(column, row);
                }
            }
        }
        Self {
            columns,
            origin,
            patch,
            cells,
            guess,
            is_clean: squares <= CLEAN_CHANGE * CLEAN_CHANGE * steps,
        }
    }

    /// Fills the tile's part of the `scale` rows that a row of the image becomes.
    pub(crate) fn write_row(&self, y: usize, scale: usize, pixels: &mut [u8], doubt: &mut [u8]) {
        let stride = doubt.len() / scale;
        let channels = pixels.len() / doubt.len();
        for x in self.columns.clone() {
            let mut subpixels = self.subpixels(x - self.origin[0], y - self.origin[1]);
            if scale == 1 {
                subpixels[0] = mean(&subpixels);
            }
            for (index, subpixel) in subpixels[..scale * scale].iter().enumerate() {
                let offset = index / SCALE * stride + scale * x + index % SCALE;
                pixels::store(
                    subpixel.levels,
                    &mut pixels[offset * channels..][..channels],
                );
                doubt[offset] = (subpixel.doubt + 0.5) as u8;
            }
        }
    }

    fn subpixels(&self, x: usize, y: usize) -> Subpixels {
        let Some(guess) = self.guess.as_ref().filter(|_| self.cells.surround(x, y)) else {
            return self.interpolated(x, y);
        };
        let subpixels = guess.at(&self.patch, x, y);
        if self.is_clean {
            with_mean(subpixels, self.patch.at(x, y))
        } else {
            subpixels
        }
    }

    /// Continues the slope through a pixel, which keeps its mean.
    fn interpolated(&self, x: usize, y: usize) -> Subpixels {
        let patch = &self.patch;
        let slope = |before: [u8; 4], after: [u8; 4]| -> [f32; 4] {
            from_fn(|channel| 0.5 * (f32::from(after[channel]) - f32::from(before[channel])))
        };
        let across = slope(
            patch.at(x.saturating_sub(1), y),
            patch.at((x + 1).min(patch.width - 1), y),
        );
        let down = slope(
            patch.at(x, y.saturating_sub(1)),
            patch.at(x, (y + 1).min(patch.height - 1)),
        );
        let own = patch.at(x, y).map(f32::from);
        let offset = |step: usize| (step as f32 + 0.5) / SCALE as f32 - 0.5;
        from_fn(|subpixel| {
            let dx = offset(subpixel % SCALE);
            let dy = offset(subpixel / SCALE);
            Subpixel {
                levels: from_fn(|channel| own[channel] + dx * across[channel] + dy * down[channel]),
                doubt: 0.0,
            }
        })
    }
}

/// Gives subpixels the mean of their pixel, and changes the doubtful ones most.
fn with_mean(subpixels: Subpixels, pixel: [u8; 4]) -> Subpixels {
    let usual = mean(&subpixels);
    subpixels.map(|Subpixel { levels, doubt }| {
        let share = (1.0 + doubt) / (1.0 + usual.doubt);
        let moved = |at: usize| levels[at] + share * (f32::from(pixel[at]) - usual.levels[at]);
        Subpixel {
            levels: from_fn(|channel| moved(channel).clamp(0.0, 255.0)),
            doubt,
        }
    })
}
