//! Tells colour artwork from ink on paper, mostly from a sample of its rows.

mod grays;
mod hues;
mod sheet;
mod tones;

use std::cell::LazyCell;

use bezfit_edges::capture::{self, Capture};
use ndarray::{ArrayView3, Axis};

use crate::pixels::{premultiplied, straight};
use crate::tone::Pixel;
use grays::Flats;
use hues::Hues;

/// The most rows examined.
const ROWS: usize = 48;

/// The noise, in levels, from which an image is noisy. Rounding a gradient leaves less.
const NOISY: f64 = 0.5;

/// Whether an image has colours that tracing it as black ink would lose.
///
/// Scans in grey or on tinted paper have not, nor has one ink on unevenly lit paper, nor artwork in
/// two greys or in black on transparency. Artwork in more greys or with gradients has, and so has a
/// grey photograph.
///
/// ```
/// use bezfit_regions::{is_colored, ndarray::Array3};
///
/// let flag = Array3::from_shape_fn((16, 16, 3), |(_, x, channel)| {
///     if x < 8 { [200, 0, 0][channel] } else { [0, 0, 200][channel] }
/// });
/// assert!(is_colored(flag.view()));
/// assert!(!is_colored(Array3::from_elem((16, 16, 3), 255).view()));
/// ```
pub fn is_colored(image: ArrayView3<'_, u8>) -> bool {
    is_colored_captured(image, || capture::measure(image))
}

/// The same for a caller that keeps the image's capture, which is asked for only if it is needed.
#[doc(hidden)]
pub fn is_colored_captured(image: ArrayView3<'_, u8>, capture: impl FnOnce() -> Capture) -> bool {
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
    let is_noisy = LazyCell::new(|| capture().noise() >= NOISY);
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
    let has_color = || {
        let (clean, noisy) = (Hues::new(&rows, false), Hues::new(&rows, true));
        (clean.has_color() && (noisy.has_color() || noisy.has_washes() || !*is_noisy))
            || noisy.has_mark(image)
    };
    let has_grays = || flats().has_grays() || (has_many_levels(&rows) && tones::is_shaded(image));
    ((channels > 2 && has_color()) || has_grays()) && !is_sheet()
}

/// Whether there are more levels than the two of a bilevel page, which needs no closer look.
fn has_many_levels(rows: &[Vec<Run>]) -> bool {
    let mut pixels = rows.iter().flatten().map(|run| run.0);
    let first = pixels.next();
    let second = pixels.find(|&pixel| Some(pixel) != first);
    pixels.any(|pixel| ![first, second].contains(&Some(pixel)))
}

/// A colour, and how often it repeats.
type Run = (Pixel, usize);

fn runs_of<const N: usize>(bytes: &[u8]) -> Vec<Run> {
    let runs = bytes.as_chunks::<N>().0.chunk_by(|a, b| a == b);
    runs.map(|run| (premultiplied(straight(&run[0])), run.len()))
        .collect()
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
