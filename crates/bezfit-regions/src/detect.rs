//! Tells colour artwork from ink on paper, from a sample of its rows.

mod grays;
mod sheet;

use std::cell::LazyCell;

use bezfit_edges::capture;
use ndarray::{ArrayView3, Axis};

use crate::tone::Tone;
use grays::Flats;

/// The most rows examined.
const ROWS: usize = 48;

/// The noise, in levels, from which an image is noisy. Rounding a gradient leaves less.
const NOISY: f64 = 0.5;
/// How far from grey a colour is, in levels, in a clean image and in a noisy one.
const CHROMA: [f32; 2] = [6.0, 20.0];
/// The share of the pixels that must be coloured, in a clean image and in a noisy one.
const COLORED: [f32; 2] = [2e-4, 2e-3];
/// The widest colour fringe along a row of a scan, in pixels.
const WIDEST_FRINGE: usize = 14;
/// The most that the two sides of a coloured line differ by, in levels.
const EVEN_SIDES: usize = 24;
/// The darkest level of paper, in a clean image and in a noisy one.
const PAPER_LEVEL: [usize; 2] = [140, 90];
/// The most that the channels of paper differ by: any paper, and paper that has yellowed.
const PAPER_TINT: [u8; 2] = [40, 80];

/// Whether an image has colours that tracing it as black ink would lose.
///
/// Scans in grey or on tinted paper have not, nor has one ink on unevenly lit paper, nor artwork in
/// two greys or in black on transparency. Flat artwork in more greys has. It reads a fixed number
/// of rows.
pub fn is_colored(image: ArrayView3<'_, u8>) -> bool {
    let (height, _, channels) = image.dim();
    if image.is_empty() || channels > 4 {
        return false;
    }
    let step = height.div_ceil(ROWS);
    let runs = |y: usize| {
        let row = image.index_axis(Axis(0), y);
        let row = row.as_standard_layout();
        let bytes = row.as_slice().unwrap_or_default();
        match channels {
            1 => runs_of::<1>(bytes),
            2 => runs_of::<2>(bytes),
            3 => runs_of::<3>(bytes),
            _ => runs_of::<4>(bytes),
        }
    };
    let rows: Vec<Vec<Run>> = (step / 2..height).step_by(step).map(runs).collect();
    let is_noisy = LazyCell::new(|| capture::measure(image).noise() >= NOISY);
    let is_sheet = || {
        *is_noisy
            && sheet::is_unevenly_lit(&rows.iter().map(|row| spelled_out(row)).collect::<Vec<_>>())
    };
    let flats = || {
        let pairs = (step / 2..height.saturating_sub(2))
            .step_by(step)
            .zip(&rows);
        Flats::new(pairs.map(|(y, row)| (row.as_slice(), runs(y + 2))))
    };
    let total = rows.iter().flatten().map(|run| run.1).sum::<usize>() as f32;
    let hues = |noisy: bool| has_hues(&rows, total, usize::from(noisy));
    let has_color = channels > 2 && hues(false) && (hues(true) || !*is_noisy);
    (has_color || flats().has_grays()) && !is_sheet()
}

/// Red, green, blue and alpha, premultiplied.
type Pixel = [u8; 4];

/// A colour, and how often it repeats.
type Run = (Pixel, usize);

fn runs_of<const N: usize>(bytes: &[u8]) -> Vec<Run> {
    let runs = bytes.as_chunks::<N>().0.chunk_by(|a, b| a == b);
    runs.map(|run| (premultiplied(&run[0]), run.len()))
        .collect()
}

fn premultiplied(channels: &[u8]) -> Pixel {
    let (color, alpha) = match *channels {
        [red, green, blue, alpha] => ([red, green, blue], alpha),
        [red, green, blue] => ([red, green, blue], u8::MAX),
        [gray, alpha] => ([gray; 3], alpha),
        _ => ([channels[0]; 3], u8::MAX),
    };
    let [red, green, blue] =
        color.map(|value| ((u32::from(value) * u32::from(alpha) + 127) / 255) as u8);
    [red, green, blue, alpha]
}

fn spelled_out(runs: &[Run]) -> Vec<Pixel> {
    let pixels = runs
        .iter()
        .flat_map(|&(pixel, length)| std::iter::repeat_n(pixel, length));
    pixels.collect()
}

fn level([red, green, blue, _]: Pixel) -> usize {
    (capture::luma([red, green, blue].map(f32::from)) + 0.5) as usize
}

/// Whether enough pixels are neither grey nor a shade of the paper.
fn has_hues(rows: &[Vec<Run>], total: f32, noisy: usize) -> bool {
    let (black, white) = (Tone([0.0, 0.0, 0.0, 255.0]), Tone([255.0; 4]));
    let paper = paper(rows, total, noisy).unwrap_or(white);
    let is_colored = |Tone([red, green, blue, _]): Tone| {
        let tone = Tone([red, green, blue, 255.0]);
        let gray = black + (white - black) * ((tone.0[0] + tone.0[1] + tone.0[2]) / 765.0);
        // Grey ink on tinted paper has anything from none of the tint to all of it.
        let tint =
            paper - black - (white - black) * ((paper.0[0] + paper.0[1] + paper.0[2]) / 765.0);
        (tone - gray).between(Tone::default(), tint * 1.5).1 > CHROMA[noisy].powi(2)
    };
    let mut colored = 0;
    for row in rows {
        let mut start = 0;
        for stretch in row.split(|run| !is_colored(run.0.into())) {
            let length: usize = stretch.iter().map(|run| run.1).sum();
            // A scanner's fringes are narrow, and lie between ink and paper or cancel each other.
            let is_line = || {
                let [before, after] =
                    [start.max(1) - 1, (start + stretch.len()).min(row.len() - 1)]
                        .map(|at| level(row[at].0));
                let sum = stretch.iter().fold(Tone::default(), |sum, run| {
                    sum + Tone::from(run.0) * run.1 as f32
                });
                length > 2
                    && before.abs_diff(after) < EVEN_SIDES
                    && is_colored(sum * (1.0 / length as f32))
            };
            if noisy == 0 || length > WIDEST_FRINGE || is_line() {
                colored += length;
            }
            start += stretch.len() + 1;
        }
    }
    colored as f32 > COLORED[noisy] * total
}

/// The colour of the page, if it could be paper. In a clean image nothing is lighter than paper;
/// a scan may have a white margin.
fn paper(rows: &[Vec<Run>], total: f32, noisy: usize) -> Option<Tone> {
    let (mut sums, mut counts) = ([Tone::default(); 256], [0.0; 256]);
    for &(pixel, length) in rows.iter().flatten() {
        sums[level(pixel)] = sums[level(pixel)] + Tone::from(pixel) * length as f32;
        counts[level(pixel)] += length as f32;
    }
    let light: f32 = counts[PAPER_LEVEL[noisy]..].iter().sum();
    let mut lighter = 0.0;
    let own = (PAPER_LEVEL[noisy]..256).rev().find(|&level| {
        lighter += counts[level];
        lighter > [0.002, 0.5][noisy] * light
    })?;
    let near = own - 4..(own + 5).min(256);
    let sum = sums[near.clone()]
        .iter()
        .fold(Tone::default(), |sum, &tone| sum + tone);
    let mean = sum * (1.0 / counts[near].iter().sum::<f32>());
    let [red, green, blue, alpha] = mean.rounded();
    let tint = red.max(green).max(blue) - red.min(green).min(blue);
    let pale = tint <= PAPER_TINT[usize::from(red.min(green) > blue)];
    let is_page = light > 0.5 * total
        && counts[..3 * own / 4].iter().sum::<f32>() > 0.0
        && rows.iter().flatten().all(|run| run.0[3] > 0);
    (pale && is_page && alpha == u8::MAX).then_some(mean)
}
