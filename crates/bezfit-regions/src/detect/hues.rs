//! Colours that are neither grey nor a shade of the paper.

use ndarray::{ArrayView3, s};

use super::{Run, level, spelled_out};
use crate::pixels::{premultiplied, straight};
use crate::tone::Tone;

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
/// The length in pixels over which a pale wash is averaged, and the most that its levels differ by.
const WASH_LENGTH: usize = 16;
const WASH_RANGE: usize = 24;
/// How far from grey its mean is, in levels, and the share of the pixels that it covers.
const WASH_CHROMA: f32 = 7.0;
const WASH_SHARE: f32 = 0.04;
/// How far from grey a mark is that counts however small it is, in levels.
const VIVID: f32 = 45.0;
/// The fewest pixels of such marks, among every second one across and down.
const FEWEST_VIVID: usize = 4;

pub(super) struct Hues<'a> {
    rows: &'a [Vec<Run>],
    total: f32,
    /// 1 if the image is taken as noisy, and else 0.
    noisy: usize,
    /// The paper's colour less its grey.
    tint: Tone,
}

fn chroma(Tone([red, green, blue, _]): Tone) -> Tone {
    let gray = (red + green + blue) / 3.0;
    Tone([red - gray, green - gray, blue - gray, 0.0])
}

impl<'a> Hues<'a> {
    pub(super) fn new(rows: &'a [Vec<Run>], is_noisy: bool) -> Self {
        let total = rows.iter().flatten().map(|run| run.1).sum::<usize>() as f32;
        let noisy = usize::from(is_noisy);
        let tint = paper(rows, total, noisy).map(chroma).unwrap_or_default();
        Self {
            rows,
            total,
            noisy,
            tint,
        }
    }

    /// Grey ink on tinted paper has anything from none of the tint to all of it.
    fn exceeds(&self, tone: Tone, least: f32) -> bool {
        chroma(tone).between(Tone::default(), self.tint * 1.5).1 > least * least
    }

    /// Whether enough of the pixels are coloured.
    pub(super) fn has_color(&self) -> bool {
        let Self {
            rows, total, noisy, ..
        } = *self;
        let is_colored = |tone: Tone| self.exceeds(tone, CHROMA[noisy]);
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

    /// Whether wide areas have a colour that is too pale to tell from the noise of one pixel.
    pub(super) fn has_washes(&self) -> bool {
        let is_wash = |stretch: &&[[u8; 4]]| {
            let levels = || stretch.iter().map(|&pixel| level(pixel));
            let sum: Tone = stretch.iter().map(|&pixel| Tone::from(pixel)).sum();
            levels().max() <= levels().min().map(|least| least + WASH_RANGE)
                && self.exceeds(sum * (1.0 / WASH_LENGTH as f32), WASH_CHROMA)
        };
        let in_row = |row: &Vec<Run>| {
            spelled_out(row)
                .chunks_exact(WASH_LENGTH)
                .filter(is_wash)
                .count()
        };
        (WASH_LENGTH * self.rows.iter().map(in_row).sum::<usize>()) as f32 > WASH_SHARE * self.total
    }

    /// Whether there is a vivid mark anywhere in an image with red, green and blue, such as a tick
    /// between the rows that were read.
    pub(super) fn has_mark(&self, image: ArrayView3<'_, u8>) -> bool {
        let (height, width, channels) = image.dim();
        let pixel = |y: usize, x: usize| {
            let channel = |at: usize| {
                if at < channels {
                    image[[y.min(height - 1), x.min(width - 1), at]]
                } else {
                    u8::MAX
                }
            };
            premultiplied(straight(&[0, 1, 2, 3].map(channel)))
        };
        // A vivid fringe is under five pixels wide, and lies between ink and paper or is
        // cancelled by the one across the stroke.
        let is_mark = |y: usize, x: usize| {
            let reach = WIDEST_FRINGE / 2;
            let lines = [[1, 0], [0, 1]].map(|[down, across]| {
                move |step: usize| {
                    pixel(
                        (y + down * step).saturating_sub(down * reach),
                        (x + across * step).saturating_sub(across * reach),
                    )
                }
            });
            let is_wide = lines
                .iter()
                .flat_map(|line| [reach - 2, reach + 2].map(line))
                .all(|side| self.exceeds(side.into(), VIVID));
            is_wide
                || lines.iter().all(|line| {
                    let sum: Tone = (0..=2 * reach).map(|step| Tone::from(line(step))).sum();
                    level(line(0)).abs_diff(level(line(2 * reach))) < EVEN_SIDES
                        && self.exceeds(sum * (1.0 / (2 * reach + 1) as f32), VIVID / reach as f32)
                })
        };
        let in_row = |y: usize| {
            let row = image.slice(s![y, .., ..]);
            let row = row.as_standard_layout();
            let pixels = row
                .as_slice()
                .unwrap_or_default()
                .chunks_exact(channels)
                .enumerate()
                .step_by(2);
            let is_vivid = |stored: &[u8]| {
                let spread = stored[0]
                    .abs_diff(stored[1])
                    .max(stored[1].abs_diff(stored[2]));
                f32::from(spread) > 0.5 * VIVID
                    && self.exceeds(premultiplied(straight(stored)).into(), VIVID)
            };
            pixels
                .filter(|&(x, stored)| is_vivid(stored) && is_mark(y, x))
                .count()
        };
        let mut found = 0;
        (0..height).step_by(2).any(|y| {
            found += in_row(y);
            found >= FEWEST_VIVID
        })
    }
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
