//! The levels of ink and paper, from the histogram.

use std::ops::Range;

use ndarray::{Array2, ArrayView2};
use rayon::prelude::*;

use crate::PIXELS_PER_TASK;
use crate::threshold::{Histogram, split};

/// The share of the border that must be dark for dark to be the paper.
const DARK_BORDER: f64 = 0.8;
/// The share of the image that is enough if all of the border is dark; a ruled frame has less.
const DARK_MARGIN: f64 = 0.18;
/// How many dark marks for each light one show that the light part is a sheet on a dark ground,
/// in clean artwork and in a photograph.
const DRAWN_SHEET: f64 = 4.0;
const PHOTOGRAPHED_SHEET: f64 = 2.8;
/// The share of the variance that lies between light and dark when ink, and not lighting, makes
/// the difference.
const WELL_SEPARATED: f64 = 0.8;
/// How many deviations of noise a pixel must be below the paper to be ink.
const CLEAR_OF_NOISE: f64 = 4.0;
/// The least contrast of ink, in levels.
const FAINTEST: f64 = 6.0;
/// Noise alone reaches that far in one pixel of 30,000; ink must show in ten times as many.
const RAREST_INK: f64 = 3e-4;

fn total(counts: &[u64]) -> f64 {
    counts.iter().sum::<u64>() as f64
}

fn mean(counts: &Histogram, levels: Range<usize>) -> Option<f64> {
    let count = total(&counts[levels.clone()]);
    (count > 0.0).then(|| {
        levels
            .map(|level| level as f64 * counts[level] as f64)
            .sum::<f64>()
            / count
    })
}

/// The level that this share of the pixels below `end` does not exceed.
pub(super) fn quantile(counts: &Histogram, end: usize, share: f64) -> f64 {
    let (wanted, mut seen) = (share * total(&counts[..end]), 0.0);
    let reached = counts.iter().position(|&count| {
        seen += count as f64;
        count > 0 && seen >= wanted
    });
    reached.unwrap_or(0) as f64
}

/// The peak of the histogram near a level, by mean shift.
fn peak(counts: &Histogram, start: f64, reach: f64) -> f64 {
    (0..4).fold(start, |level, _| {
        let window =
            (level - reach).round() as usize..((level + reach).round() as usize + 1).min(256);
        mean(counts, window).unwrap_or(level)
    })
}

/// Whether one level makes up a large part of the image, as in drawn or cleaned-up artwork.
pub(super) fn is_even(counts: &Histogram) -> bool {
    let threshold = usize::from(split(counts));
    let (dark, light) = counts.split_at(threshold);
    let larger = if total(dark) > total(light) {
        dark
    } else {
        light
    };
    2.0 * larger.iter().copied().max().unwrap_or(0) as f64 >= total(larger)
}

pub(super) fn is_light_on_dark(
    image: ArrayView2<'_, u8>,
    counts: &Histogram,
    threshold: Option<u8>,
) -> bool {
    let split = threshold.unwrap_or_else(|| split(counts));
    let at = usize::from(split);
    let (Some(dark), Some(light), Some(all)) = (
        mean(counts, 0..at),
        mean(counts, at..256),
        mean(counts, 0..256),
    ) else {
        return false;
    };
    let dark_share = total(&counts[..at]) / total(counts);
    let variance = (0..256)
        .map(|level| (level as f64 - all).powi(2) * counts[level] as f64)
        .sum::<f64>()
        / total(counts);
    let between = dark_share * (1.0 - dark_share) * (light - dark).powi(2);
    if threshold.is_none() && between < WELL_SEPARATED * variance && !is_even(counts) {
        return super::lighting::has_light_marks(image);
    }
    let (rows, columns) = image.dim();
    let border = [
        image.row(0),
        image.row(rows - 1),
        image.column(0),
        image.column(columns - 1),
    ];
    let dark_border = border
        .iter()
        .flatten()
        .filter(|&&level| level < split)
        .count();
    let dark_border = dark_border as f64 / (2 * (rows + columns)) as f64;
    let is_surrounded = (dark_share > 0.5 && dark_border >= DARK_BORDER)
        || (dark_share > DARK_MARGIN && dark_border == 1.0);
    let proof = if is_even(counts) {
        DRAWN_SHEET
    } else {
        PHOTOGRAPHED_SHEET
    };
    is_surrounded && super::lighting::dark_marks_per_light(image, split) < proof
}

/// The levels at which a pixel is all ink, half ink and all paper. Ink is the darkest.
#[derive(Debug, Clone, Copy)]
pub(super) struct Levels {
    ink: f64,
    middle: f64,
    paper: f64,
}

impl Levels {
    pub(super) fn new(counts: &Histogram, noise: f64, middle: Option<f64>) -> Self {
        let (ink, paper) = ink_and_paper(counts, noise);
        match middle {
            Some(middle) => Self {
                ink: ink.min(middle - 0.5),
                middle,
                paper: paper.max(middle + 0.5),
            },
            None => Self {
                ink,
                middle: ink.midpoint(paper),
                paper,
            },
        }
    }

    pub(super) fn contrast(self) -> f64 {
        self.paper - self.ink
    }

    /// The share of ink that each pixel stands for. The pixels are in row order.
    pub(super) fn cover(self, pixels: ArrayView2<'_, u8>, counts: &Histogram) -> Array2<u8> {
        let table: [u8; 256] = std::array::from_fn(|level| {
            let offset = self.middle - level as f64;
            let span = if offset > 0.0 {
                self.middle - self.ink
            } else {
                self.paper - self.middle
            };
            (127.5 + 127.5 * offset / span).round() as u8
        });
        // Black on white is the common case, and far quicker without the table.
        let is_negative = (0..=u8::MAX)
            .all(|level| counts[usize::from(level)] == 0 || table[usize::from(level)] == !level);
        let mut coverage = Array2::zeros(pixels.dim());
        let parts = coverage
            .as_slice_mut()
            .unwrap_or_default()
            .par_chunks_mut(PIXELS_PER_TASK);
        parts
            .zip(
                pixels
                    .as_slice()
                    .unwrap_or_default()
                    .par_chunks(PIXELS_PER_TASK),
            )
            .for_each(|(shares, levels)| {
                let pairs = shares.iter_mut().zip(levels);
                match is_negative {
                    true => pairs.for_each(|(share, level)| *share = !level),
                    false => pairs.for_each(|(share, &level)| *share = table[usize::from(level)]),
                }
            });
        coverage
    }
}

fn ink_and_paper(counts: &Histogram, noise: f64) -> (f64, f64) {
    let reach = 2.5 * noise;
    let at = usize::from(split(counts));
    let commonest =
        |levels: Range<usize>| levels.max_by_key(|&level| counts[level]).unwrap_or(255) as f64;
    let paper = peak(
        counts,
        commonest(if total(&counts[at..]) > 0.0 {
            at..256
        } else {
            0..256
        }),
        reach,
    );
    let darker = (paper - (CLEAR_OF_NOISE * noise).max(FAINTEST)).ceil() as usize;
    let least = if noise > 0.0 {
        RAREST_INK * total(counts)
    } else {
        0.0
    };
    let beyond_doubt = (paper - 2.0 * CLEAR_OF_NOISE * noise).ceil() as usize;
    if total(&counts[..darker]) <= least && total(&counts[..beyond_doubt.min(darker)]) == 0.0 {
        // Nothing stands out, so the page is all paper or, if it is dark and plain, all ink.
        return if paper < 128.0 && noise < FAINTEST {
            (191.0, 255.0)
        } else {
            (-255.0, 0.0)
        };
    }
    // Most dark pixels may be on edges or in stains, so only the darkest say what the ink is.
    let core = quantile(counts, darker, 0.05).midpoint(paper).ceil() as usize;
    let solid = commonest(0..core);
    let ink = match counts[solid as usize] as f64 >= 0.25 * total(&counts[..core])
        && solid <= quantile(counts, core, 0.25)
    {
        true => solid,
        false => quantile(counts, core, if noise > 0.0 { 0.2 } else { 0.05 }),
    };
    (peak(counts, ink, reach).min(paper - 1.0), paper)
}
