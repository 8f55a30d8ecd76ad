//! One square of an original, and how well it explains the pixels that it became.

use std::array::from_fn;
use std::ops::Range;

use super::descent::{self, Pixel};
use super::filter::{Clipping, Resize, Span};
use crate::capture::source::Source;

/// The side of a tile, and the margin that is solved with it, in pixels of the original.
pub(super) const TILE: usize = 24;
const MARGIN: usize = 3;
/// The step between neighbours, in levels, that is more than rounding.
const LEAST_STEP: f32 = 2.0;

pub(super) struct Solved {
    /// Rows of [`TILE`] pixels, with straight alpha.
    pub pixels: Vec<[u8; 4]>,
    /// The sum over the enlarged pixels of their mean squared residual.
    pub residual: f32,
    /// The sum of the roots of the original's steps, which is least for clean edges.
    pub roughness: f32,
    /// The number of enlarged pixels that differ from the one before.
    pub edges: usize,
}

impl Resize {
    /// The tile in some column and row of tiles.
    pub(super) fn solve(&self, source: &Source<'_>, tile: [usize; 2]) -> Solved {
        // Lines run along the axis that was resized first.
        let axes = if self.clipping == Clipping::AfterColumns {
            [1, 0]
        } else {
            [0, 1]
        };
        let lengths = axes.map(|axis| [self.size[axis], [source.width, source.height][axis]]);
        let strides = axes.map(|axis| [1, source.width][axis]);
        let starts = axes.map(|axis| tile[axis] * TILE);
        let window: [Range<usize>; 2] = from_fn(|axis| {
            let [from, to] = lengths[axis];
            starts[axis].saturating_sub(MARGIN) * to / from
                ..((starts[axis] + TILE + MARGIN) * to / from).min(to)
        });
        let read = |[along, line]: [usize; 2]| {
            self.read(source.rgba(along * strides[0] + line * strides[1]))
        };
        let seen: Vec<Pixel> = places(&window).map(read).collect();
        let spans: [Span; 2] =
            from_fn(|axis| self.filter.span(lengths[axis], window[axis].clone()));
        let unknowns = spans.each_ref().map(|span| span.unknowns.clone());
        let nearest = |place: [usize; 2]| {
            read(from_fn(|axis| {
                let [from, to] = lengths[axis];
                ((2 * place[axis] + 1) * to / (2 * from))
                    .clamp(window[axis].start, window[axis].end - 1)
            }))
        };
        let mut original: Vec<Pixel> = places(&unknowns).map(nearest).collect();
        let is_plain = seen.iter().all(|pixel| *pixel == seen[0]);
        let area = lengths.map(|[from, to]| from as f32 / to as f32);
        let residual = match is_plain {
            true => 0.0,
            false => descent::descend(self, &spans, &seen, &mut original, area[0] * area[1]),
        };
        let stored = |index: usize| {
            let [along, line] = from_fn(|axis| {
                let place = starts[axis] + [index % TILE, index / TILE][axes[axis]];
                place.clamp(unknowns[axis].start, unknowns[axis].end - 1) - unknowns[axis].start
            });
            self.store(original[line * unknowns[0].len() + along])
        };
        Solved {
            pixels: (0..TILE * TILE).map(stored).collect(),
            residual,
            roughness: steps(&original, unknowns[0].len()).map(f32::sqrt).sum(),
            edges: steps(&seen, window[0].len())
                .filter(|&step| step > LEAST_STEP)
                .count(),
        }
    }

    fn read(&self, stored: [u8; 4]) -> Pixel {
        let [red, green, blue, alpha] = stored.map(f32::from);
        let scale = if self.is_premultiplied {
            alpha / 255.0
        } else {
            1.0
        };
        [red * scale, green * scale, blue * scale, alpha]
    }

    fn store(&self, [red, green, blue, alpha]: Pixel) -> [u8; 4] {
        let scale = if self.is_premultiplied {
            255.0 / alpha.max(1.0)
        } else {
            1.0
        };
        [red * scale, green * scale, blue * scale, alpha].map(|level| (level + 0.5) as u8)
    }
}

/// The places in a window, line by line.
fn places([along, lines]: &[Range<usize>; 2]) -> impl Iterator<Item = [usize; 2]> {
    lines
        .clone()
        .flat_map(|line| along.clone().map(move |along| [along, line]))
}

/// Each pixel's largest step in any channel from the one before it, in its line or the last.
fn steps(pixels: &[Pixel], width: usize) -> impl Iterator<Item = f32> {
    (width..pixels.len())
        .filter(move |index| index % width > 0)
        .map(move |index| {
            let steps =
                [1, width].map(|back| descent::add(pixels[index], pixels[index - back], -1.0));
            steps
                .as_flattened()
                .iter()
                .fold(0.0, |most, step| step.abs().max(most))
        })
}
