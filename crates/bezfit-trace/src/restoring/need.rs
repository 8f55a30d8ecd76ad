//! Whether an image is small artwork, which the restorer helps, from every second row and column.

use bezfit_edges::capture::{Capture, Kind};
use ndarray::ArrayView3;

use crate::pixels::{self, Pixel};
use crate::subject::Subject;
use crate::{Options, pens};

/// The most pixels that are restored unasked, as the result has nine times as many to trace: if
/// they have tiny lettering, and if the gain is smaller.
const MOST_PIXELS: usize = 400_000;
const MOST_PIXELS_FOR_LESS: usize = 100_000;
/// The most edges along the lines that are read: of black print, beyond which it is a page and no
/// logo, and of anything else. A letter has about ten.
const MOST_EDGES_OF_PRINT: usize = 2500;
const MOST_EDGES: usize = 8000;
/// The least step between neighbours on an edge, and the least contrast of an edge, in levels.
const LEAST_STEP: i32 = 8;
const LEAST_CONTRAST: i32 = 40;
/// The least contrast of an edge in a dithered image, in steps of its dither.
const DITHER_STEPS: f64 = 2.5;
/// The edges in a row that make a word. No icon or single glyph has so many.
const WORD: usize = 18;
/// The distance between edges, in pixels, under which lettering is too small to be traced as it is.
const TINY: f32 = 2.6;
/// The distance under which the restorer gains on a clean image, and on a damaged one.
const CLOSE_IF_CLEAN: f32 = 5.5;
const CLOSE_IF_DAMAGED: f32 = 9.0;
/// The share of the pixels that have the very colour of their line's ground, in artwork.
const PLAIN: f32 = 0.3;
/// The same within `RIPPLE` levels, where compression rings all over a small image.
const NEARLY_PLAIN: f32 = 0.3;
const RIPPLE: u8 = 10;
/// The level from which a channel is full, so that a level of noise leaves white ground plain.
const FULL: u8 = 254;

pub(crate) fn helps(subject: &Subject<'_>, options: &Options) -> bool {
    let (height, width, _) = subject.pixels.dim();
    if options.reads_own_pixels() || height * width > MOST_PIXELS {
        return false;
    }
    let capture = subject.capture();
    if capture.kind == Kind::Bilevel {
        return false;
    }
    let dither = capture.quantization * f64::from(capture.is_dithered);
    let least_contrast = LEAST_CONTRAST.max((DITHER_STEPS * dither) as i32);
    let [rows, columns] = sampled_lines(subject.pixels).map(|it| Lines::new(it, least_contrast));
    let pitch = rows.closest_word().min(columns.closest_word());
    // Lettering has most edges in the direction in which it is read.
    let lines = std::cmp::max_by_key(columns, rows, Lines::edge_count);
    let spacing = lines.median_spacing();
    let is_close = spacing.max(pitch) <= CLOSE_IF_CLEAN
        || (spacing <= CLOSE_IF_DAMAGED && is_damaged(&capture));
    let is_small = pitch <= TINY || (height * width <= MOST_PIXELS_FOR_LESS && is_close);
    if !is_small || lines.edge_count() > MOST_EDGES {
        return false;
    }
    let [plain, nearly_plain] = lines.ground_shares([0, RIPPLE]);
    if subject.is_colored() {
        plain >= PLAIN || (nearly_plain >= NEARLY_PLAIN && !pens::is_writing(subject))
    } else {
        plain >= PLAIN && lines.edge_count() <= MOST_EDGES_OF_PRINT
    }
}

pub(super) fn is_damaged(capture: &Capture) -> bool {
    !capture.is_as_rendered() || capture.has_fringe()
}

/// Every second row, and every second column.
fn sampled_lines(image: ArrayView3<'_, u8>) -> [Vec<Vec<Pixel>>; 2] {
    let rows = Vec::from_iter(image.outer_iter().map(pixels::premultiplied_row));
    let column = |x: usize| Vec::from_iter(rows.iter().map(|row| row[x]));
    let columns = Vec::from_iter((0..image.dim().1).step_by(2).map(column));
    [Vec::from_iter(rows.into_iter().step_by(2)), columns]
}

/// Rows of pixels, or columns.
struct Lines {
    pixels: Vec<Vec<Pixel>>,
    /// The places at which each line crosses an edge.
    edges: Vec<Vec<f32>>,
}

impl Lines {
    fn new(pixels: Vec<Vec<Pixel>>, least_contrast: i32) -> Self {
        let edges = pixels.iter().map(|line| edges(line, least_contrast));
        Self {
            edges: edges.collect(),
            pixels,
        }
    }

    fn edge_count(&self) -> usize {
        self.edges.iter().map(Vec::len).sum()
    }

    /// The shares of the pixels that are within some levels of their line's commonest colour.
    fn ground_shares(&self, reaches: [u8; 2]) -> [f32; 2] {
        let mut steps = Vec::new();
        for line in &self.pixels {
            let mut line = Vec::from_iter(line.iter().map(|pixel| pixel.map(|it| it.min(FULL))));
            line.sort_unstable_by_key(|&pixel| u32::from_ne_bytes(pixel));
            let commonest = line.chunk_by(|a, b| a == b).max_by_key(|equal| equal.len());
            let ground = commonest.map_or([0; 4], |equal| equal[0]);
            steps.extend(line.iter().map(|&it| pixels::largest_step(it, ground)));
        }
        let count = |reach: u8| steps.iter().filter(|&&step| step <= reach).count();
        reaches.map(|reach| count(reach) as f32 / steps.len().max(1) as f32)
    }

    /// The usual width of a stroke or a gap, in pixels.
    fn median_spacing(&self) -> f32 {
        let pairs = self.edges.iter().flat_map(|row| row.windows(2));
        let mut spacings: Vec<f32> = pairs.map(|pair| pair[1] - pair[0]).collect();
        let middle = spacings.len() / 2;
        if spacings.is_empty() {
            return f32::INFINITY;
        }
        *spacings.select_nth_unstable_by(middle, f32::total_cmp).1
    }

    /// The mean distance between the edges of the word that has them closest, in pixels.
    fn closest_word(&self) -> f32 {
        let words = self.edges.iter().flat_map(|row| row.windows(WORD));
        let lengths = words.map(|word| word[WORD - 1] - word[0]);
        lengths.fold(f32::INFINITY, f32::min) / (WORD - 1) as f32
    }
}

/// The middle of each run of steps that go the same way.
fn edges(row: &[Pixel], least_contrast: i32) -> Vec<f32> {
    struct Step {
        column: usize,
        change: [i32; 4],
        height: i32,
    }
    let steps = row
        .windows(2)
        .enumerate()
        .filter(|(_, pair)| pair[0] != pair[1]);
    let steps = steps.map(|(column, pair)| Step {
        column,
        change: std::array::from_fn(|at| i32::from(pair[1][at]) - i32::from(pair[0][at])),
        height: pixels::largest_step(pair[0], pair[1]).into(),
    });
    let steps: Vec<Step> = steps.filter(|step| step.height >= LEAST_STEP).collect();
    let goes_on = |before: &Step, after: &Step| {
        let dot: i32 = (0..4).map(|at| before.change[at] * after.change[at]).sum();
        after.column == before.column + 1 && dot > 0
    };
    let middle = |ramp: &[Step]| {
        let contrast: i32 = ramp.iter().map(|step| step.height).sum();
        let moments = ramp
            .iter()
            .map(|step| step.column as f32 * step.height as f32);
        (contrast >= least_contrast).then(|| moments.sum::<f32>() / contrast as f32)
    };
    steps.chunk_by(goes_on).filter_map(middle).collect()
}
