//! The places where a sample of rows and columns crosses a strong edge.

use super::source::{Sample, Source};

/// The rows, and the columns, that are examined first.
const LINES: usize = 40;
/// With fewer crossings than this, more lines are examined.
const ENOUGH: usize = 150;
/// The most crossings that are kept from one line.
const MOST_PER_LINE: usize = 64;
/// The least step from one pixel to the next, and the least contrast of an edge, in levels.
const LEAST_STEP: f32 = 6.0;
const LEAST_CONTRAST: f32 = 32.0;
/// A ramp ends where a step is under this share of its steepest.
const FOOT: f32 = 0.12;
/// The longest half of a ramp, in pixels.
const LONGEST_RAMP: usize = 20;
/// The pixels beyond the foot of a ramp that show its halo, its noise and its level.
pub(super) const SHOULDER: usize = 6;
/// How far those may stray, as a share of the contrast, before they hold another edge.
const STRAY: f32 = 0.35;

/// Where the levels on the two sides of an edge come from.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Levels {
    /// From the pixels beside it.
    Local,
    /// They are 0 and 255.
    Full,
}

/// A step between two neighbours in a row or a column.
#[derive(Debug, Clone, Copy)]
pub(super) struct Crossing {
    /// The index of the pixel before the step.
    index: usize,
    /// The steps in index along the line, and to the next line.
    strides: [usize; 2],
    /// Whether the edge is measured in alpha, and not in luma.
    pub in_alpha: bool,
    /// The places along the line at which the ramp ends, before and after. The step is from 0 to 1.
    pub feet: [isize; 2],
    /// The levels on the two sides.
    pub levels: [f32; 2],
    /// Whether both shoulders are free of other edges.
    pub is_alone: bool,
}

impl Crossing {
    /// The index of the pixel at some place along the line, some lines further on.
    pub(super) fn pixel(&self, place: isize, line: isize) -> usize {
        let offset = place * self.strides[0] as isize + line * self.strides[1] as isize;
        self.index.wrapping_add_signed(offset)
    }

    pub(super) fn level(&self, sample: Sample) -> f32 {
        if self.in_alpha {
            sample.alpha
        } else {
            sample.luma
        }
    }

    /// How far a pixel is from the level before the edge to the one after it.
    pub(super) fn share(&self, source: &Source<'_>, place: isize, line: isize) -> f32 {
        let level = self.level(source.sample(self.pixel(place, line)));
        (level - self.levels[0]) / (self.levels[1] - self.levels[0])
    }

    /// The pixels of the shoulder on one side, from the foot outward.
    pub(super) fn shoulder(&self, source: &Source<'_>, side: usize) -> [Sample; SHOULDER] {
        let outward = 2 * side as isize - 1;
        std::array::from_fn(|step| {
            source.sample(self.pixel(self.feet[side] + outward * step as isize, 0))
        })
    }
}

pub(super) fn find(source: &Source<'_>, levels: Levels) -> Vec<Crossing> {
    let (width, height) = (source.width, source.height);
    let axes = [(height, width, [1, width]), (width, height, [width, 1])];
    let (mut lines, mut found) = (LINES, Vec::new());
    loop {
        for (count, size, strides) in axes {
            let step = count.div_ceil(lines).max(1);
            for line in (step / 2..count.saturating_sub(1))
                .step_by(step)
                .filter(|&line| line > 0)
            {
                let start = line * strides[1];
                let pixel = |place: usize| source.stored(start + place * strides[0]);
                let steps = (1..size.saturating_sub(2))
                    .filter(|&place| pixel(place).iter().ne(pixel(place + 1)));
                let crossings = steps.filter_map(|place| {
                    let room = [place, size - 2 - place];
                    examine(source, start + place * strides[0], strides, room, levels)
                });
                found.extend(crossings.take(MOST_PER_LINE));
            }
        }
        if found.len() >= ENOUGH || lines >= width.max(height) {
            return found;
        }
        lines *= 4;
        found.clear();
    }
}

/// `room` is the number of pixels before the step's first, and after its second.
fn examine(
    source: &Source<'_>,
    index: usize,
    strides: [usize; 2],
    room: [usize; 2],
    levels: Levels,
) -> Option<Crossing> {
    let [first, second] = [index, index + strides[0]].map(|index| source.sample(index));
    let mut crossing = Crossing {
        index,
        strides,
        in_alpha: (second.alpha - first.alpha).abs() > 0.9 * (second.luma - first.luma).abs(),
        feet: [0, 1],
        levels: [0.0, 255.0],
        is_alone: false,
    };
    let ends = [first, second].map(|sample| crossing.level(sample));
    let step = ends[1] - ends[0];
    if levels == Levels::Full {
        crossing.levels = if step > 0.0 {
            [0.0, 255.0]
        } else {
            [255.0, 0.0]
        };
        return ((ends[0] < 127.5) != (ends[1] < 127.5)).then_some(crossing);
    }
    let located = crossing;
    let level = |place: isize| located.level(source.sample(located.pixel(place, 0)));
    let slope = |place: isize| (level(place + 1) - level(place)) / step;
    if step.abs() < LEAST_STEP || slope(-1) >= 1.0 || slope(1) > 1.0 {
        return None;
    }
    let ramps = [-1, 1].map(|outward: isize| {
        let reach = room[usize::from(outward > 0)].min(LONGEST_RAMP) as isize;
        (1..=reach)
            .take_while(|place| slope(outward * place) > FOOT)
            .count()
    });
    crossing.feet = [-(ramps[0] as isize), 1 + ramps[1] as isize];
    crossing.levels = crossing.feet.map(level);
    let contrast = (crossing.levels[1] - crossing.levels[0]).abs();
    if contrast >= LEAST_CONTRAST && (0..2).all(|side| ramps[side] + SHOULDER <= room[side] + 1) {
        let shoulders = [0, 1].map(|side| {
            crossing
                .shoulder(source, side)
                .map(|sample| located.level(sample))
        });
        let plateaus = shoulders.map(|shoulder| (shoulder[3] + shoulder[4] + shoulder[5]) / 3.0);
        let stray = STRAY * (plateaus[1] - plateaus[0]) * step.signum();
        crossing.is_alone = (0..2).all(|side| {
            shoulders[side]
                .iter()
                .all(|level| (level - plateaus[side]).abs() < stray)
        });
        if crossing.is_alone {
            crossing.levels = plateaus;
        }
    }
    (contrast >= LEAST_CONTRAST).then_some(crossing)
}
