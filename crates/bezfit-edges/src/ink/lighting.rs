//! The paper's level across the page, from a grid of cells.
//!
//! Light changes slowly and ink abruptly, so paper is whatever can be reached from the brightest
//! cells by small steps. The level under ink is filled in from the paper around it.

use std::collections::VecDeque;

use ndarray::{Array2, ArrayView2, ArrayViewMut2, s};

/// The side of a cell on a small page, in pixels, and the most samples taken along it.
const CELL: usize = 16;
/// The most cells along the shorter side of a page.
const MOST_CELLS: usize = 64;
/// The darkest that paper may be beside other paper, as a share of that level.
const GENTLE_STEP: f64 = 0.85;
/// A number of marked cells that may be chance.
const FEW_MARKS: f64 = 10.0;

#[derive(Debug, Clone, Copy, Default)]
struct Cell {
    level: f64,
    /// High if the cell is all of that level.
    weight: f64,
}

#[derive(Debug)]
pub(super) struct Cells {
    cells: Array2<Cell>,
}

/// Cuts an image into a grid of nearly equal cells.
fn grid<T>(
    image: ArrayView2<'_, u8>,
    mut measure: impl FnMut(ArrayView2<'_, u8>) -> T,
) -> Array2<T> {
    let (height, width) = image.dim();
    let side = CELL.max(height.min(width) / MOST_CELLS);
    let (rows, columns) = (height.div_ceil(side), width.div_ceil(side));
    Array2::from_shape_fn((rows, columns), |(row, column)| {
        let (top, left) = (row * height / rows, column * width / columns);
        measure(image.slice(s![
            top..(row + 1) * height / rows,
            left..(column + 1) * width / columns
        ]))
    })
}

fn sparse<'a>(cell: ArrayView2<'a, u8>) -> ArrayView2<'a, u8> {
    let step = cell.nrows().max(cell.ncols()).div_ceil(CELL).max(1);
    cell.slice_move(s![..;step, ..;step])
}

/// The value that a share of the bytes does not exceed.
fn rank<'a>(bytes: impl IntoIterator<Item = &'a u8>, share: f64, scratch: &mut Vec<u8>) -> f64 {
    scratch.clear();
    scratch.extend(bytes);
    let index = (share * scratch.len() as f64) as usize;
    if scratch.is_empty() {
        0.0
    } else {
        f64::from(*scratch.select_nth_unstable(index).1)
    }
}

/// Whether what stands out from its surroundings is mostly lighter than they are.
pub(super) fn has_light_marks(image: ArrayView2<'_, u8>) -> bool {
    let mut scratch = Vec::new();
    let skews = grid(image, |cell| {
        let median = rank(sparse(cell), 0.5, &mut scratch);
        sparse(cell).fold(0.0, |sum, &level| sum + (f64::from(level) - median).powi(3))
    });
    // Large shapes skew both ways, and dark ink is by far the commoner.
    skews.sum() > 0.5 * skews.mapv(f64::abs).sum()
}

/// How many cells have a little dark on light, for each that has a little light on dark.
pub(super) fn dark_marks_per_light(image: ArrayView2<'_, u8>, threshold: u8) -> f64 {
    let shares = grid(image, |cell| {
        cell.iter().filter(|&&level| level < threshold).count() as f64 / cell.len() as f64
    });
    let marks = |range: std::ops::Range<f64>| {
        shares.iter().filter(|share| range.contains(share)).count() as f64
    };
    marks(0.01..0.3) / (marks(0.7..0.99) + FEW_MARKS)
}

impl Cells {
    /// `noise` is the standard deviation of the levels on plain paper.
    pub(super) fn new(image: ArrayView2<'_, u8>, noise: f64) -> Self {
        let mut scratch = Vec::new();
        let reach = 3.0 * noise + 2.0;
        let cells = grid(image, |cell| {
            let cell = sparse(cell);
            let bright = rank(cell.slice(s![..;2, ..;2]), 0.85, &mut scratch) - 0.5 * noise;
            let near = (bright - reach).ceil() as u8..=(bright + reach) as u8;
            let (sum, count) = cell.fold((0_u32, 0_u32), |(sum, count), level| {
                let taken = u32::from(near.contains(level));
                (sum + taken * u32::from(*level), count + taken)
            });
            let share = f64::from(count) / cell.len() as f64;
            Cell {
                level: f64::from(sum) / f64::from(count.max(1)),
                weight: share.powi(4) + 1e-9,
            }
        });
        Self { cells }
    }

    /// Divides the image by the paper's level. Returns the mean gain.
    pub(super) fn flatten(&self, mut image: ArrayViewMut2<'_, u8>) -> f64 {
        let gains = self
            .paper()
            .mapv(|level| (f64::from(super::EVEN_PAPER) / level.max(1.0)) as f32);
        let between = |pixel: usize, pixels: usize, cells: usize| {
            let place = (pixel as f32 + 0.5) * cells as f32 / pixels as f32 - 0.5;
            let first = (place as usize).min(cells.saturating_sub(2));
            (first, (first + 1).min(cells - 1), place - first as f32)
        };
        let (height, width) = image.dim();
        let across: Vec<_> = (0..width)
            .map(|x| between(x, width, gains.ncols()))
            .collect();
        let spread = |row: usize| -> Vec<f32> {
            let gain = |column: usize| gains[[row, column]];
            across
                .iter()
                .map(|&(left, right, share)| gain(left) + (gain(right) - gain(left)) * share)
                .collect()
        };
        let (mut first, mut upper, mut lower) = (usize::MAX, Vec::new(), Vec::new());
        let rows = image
            .as_slice_mut()
            .unwrap_or_default()
            .chunks_mut(width.max(1));
        for (y, row) in rows.enumerate() {
            let (top, bottom, share) = between(y, height, gains.nrows());
            if top != first {
                (first, upper, lower) = (top, spread(top), spread(bottom));
            }
            for ((level, upper), lower) in row.iter_mut().zip(&upper).zip(&lower) {
                *level = (f32::from(*level) * (upper + (lower - upper) * share) + 0.5) as u8;
            }
        }
        gains.mean().map_or(1.0, f64::from)
    }

    /// The paper's level in every cell.
    fn paper(&self) -> Array2<f64> {
        let cells = &self.cells;
        let mut levels: Vec<f64> = cells.iter().map(|cell| cell.level).collect();
        levels.sort_by(f64::total_cmp);
        let bright = levels.get(levels.len() * 49 / 50).copied().unwrap_or(0.0);
        let mut is_paper = cells.map(|cell| cell.level >= GENTLE_STEP * bright);
        flood(&mut is_paper, |from, to| {
            cells[to].level >= GENTLE_STEP * cells[from].level
        });
        // Paper that ink encloses is found by comparing it with the paper outside.
        let outside = self.filled(&is_paper);
        is_paper
            .indexed_iter_mut()
            .for_each(|(at, paper)| *paper |= cells[at].level >= GENTLE_STEP * outside[at]);
        self.filled(&is_paper)
    }

    /// Smooths the paper cells, and spreads their levels over the others.
    fn filled(&self, is_paper: &Array2<bool>) -> Array2<f64> {
        let shape = is_paper.dim();
        let mut levels = Array2::from_shape_fn(shape, |at| {
            let own = self.cells[at];
            let (mut sum, mut weight) = (own.level * own.weight, own.weight);
            // Neighbours count for little, so that they decide only where a cell is mostly ink.
            for cell in neighbors(at, shape)
                .filter(|&near| is_paper[near])
                .map(|near| self.cells[near])
            {
                (sum, weight) = (
                    sum + 0.1 * cell.level * cell.weight,
                    weight + 0.1 * cell.weight,
                );
            }
            if is_paper[at] { sum / weight } else { f64::NAN }
        });
        flood(&mut is_paper.clone(), |_, to| {
            let known = || {
                neighbors(to, shape)
                    .map(|near| levels[near])
                    .filter(|level| !level.is_nan())
            };
            levels[to] = known().sum::<f64>() / known().count() as f64;
            true
        });
        levels
    }
}

type Index = (usize, usize);

fn neighbors((row, column): Index, (rows, columns): Index) -> impl Iterator<Item = Index> {
    [
        (row.wrapping_sub(1), column),
        (row + 1, column),
        (row, column.wrapping_sub(1)),
        (row, column + 1),
    ]
    .into_iter()
    .filter(move |near| near.0 < rows && near.1 < columns)
}

/// Grows the reached cells, nearest first, wherever `enter` lets them.
fn flood(reached: &mut Array2<bool>, mut enter: impl FnMut(Index, Index) -> bool) {
    let mut queue: VecDeque<Index> = reached
        .indexed_iter()
        .filter(|cell| *cell.1)
        .map(|cell| cell.0)
        .collect();
    while let Some(from) = queue.pop_front() {
        for to in neighbors(from, reached.dim()) {
            if !reached[to] && enter(from, to) {
                reached[to] = true;
                queue.push_back(to);
            }
        }
    }
}
