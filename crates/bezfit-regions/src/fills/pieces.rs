//! What each piece is like, and the pixels that speak for its colour.

use std::ops::Range;

use crate::merge::{Moments, Partition, PieceId, Slope};
use crate::noise::Noise;
use crate::paint::Paint;
use crate::pixels::Pixels;
use crate::shading::{Axis, Sample, Shading};
use crate::tone::Tone;

/// The most samples of one piece.
pub(super) const SAMPLES: usize = 200;
/// The area from which a piece is a shape with grain on it, and no patch of texture, in pixels.
const LARGEST_TEXTURE: usize = 500;
/// The steepest shading, in levels over all channels for each pixel; a steeper ramp is an edge.
/// The second is for images whose hue is blurred far more than their brightness.
const STEEPEST: [f32; 2] = [24.0, 7.0];
/// The share of its rise over an edge's reach that shading adds over as far again.
const GOING_ON: f32 = 0.4;
/// The pieces that make a crowd, in a square of three by three cells of so many pixels.
const CROWD: usize = 16;
const CROWD_CELL: usize = 32;
/// The fewest patches of texture in an image. Fewer are a detail that rings, such as an eye.
const FEWEST_PATCHES: usize = 12;
/// The calm pixels that a piece needs for its colour to be believed.
const FEWEST_CALM: usize = 2;
/// The variance from edges at which a pixel counts half, in squared levels.
const HALF_TRUST: f32 = 60.0;
/// The trust under which a pixel is no sample.
const LEAST_TRUST: f32 = 0.2;
/// The squared second difference of a calm pixel, at most, in multiples of its slack.
const CALM_BEND: f32 = 2.0;
/// How many times its slack a pixel is from its paint when it is a speck, and no sample.
const SPECK: f32 = 9.0;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Class {
    /// Wide enough that some pixels hold its colour alone.
    Solid,
    /// A thin line, a dot, or only the blend along an edge.
    Thin,
    Texture,
}

#[derive(Debug)]
pub(super) struct Piece {
    pub class: Class,
    /// Only a solid piece has any.
    pub samples: Vec<Sample>,
    /// The least and the greatest position of its pixels along its slope.
    span: [f32; 2],
}

impl Piece {
    pub(super) fn texture_paint(&self, moments: &Moments) -> Paint {
        let slope = moments.paint();
        let span = [self.span[0] - 0.5, self.span[1] + 0.5];
        let paint = Paint {
            tone: slope.mean,
            shading: (slope.change != Tone::default())
                .then(|| Box::new(Shading::of_slope(&slope, span))),
            is_texture: true,
        };
        paint.map(|tone| Tone(tone.0.map(|value| value.clamp(0.0, 255.0))))
    }
}

pub(super) fn survey(image: &Pixels, noise: &Noise, partition: &Partition) -> Vec<Piece> {
    #[derive(Clone, Copy)]
    struct Tally {
        calm: usize,
        textured: usize,
        area: usize,
        span: [f32; 2],
    }
    let Partition { labels, pieces } = partition;
    let slopes: Vec<_> = pieces.iter().map(Moments::paint).collect();
    let empty = Tally {
        calm: 0,
        textured: 0,
        area: 0,
        span: [f32::MAX, f32::MIN],
    };
    let mut tallies = vec![empty; pieces.len()];
    for (y, row) in labels.chunks(image.width.max(1)).enumerate() {
        let mut left = 0;
        for run in row.chunk_by(|a, b| a == b) {
            let (piece, columns) = (run[0] as usize, left..left + run.len());
            let tally = &mut tallies[piece];
            for x in [columns.start, columns.end - 1] {
                let position = Axis::Linear(slopes[piece].direction)
                    .position([x, y].map(|at| at as f32 + 0.5));
                tally.span = [tally.span[0].min(position), tally.span[1].max(position)];
            }
            left = columns.end;
            tally.area += run.len();
            let pixels = columns.clone().map(|x| y * image.width + x);
            if noise.has_texture {
                tally.textured += pixels.clone().filter(|&it| noise.texture(it) > 0.0).count();
            }
            let calm = pixels.filter(|&index| is_calm(image, noise, labels, index));
            tally.calm += calm.take(FEWEST_CALM - tally.calm).count();
        }
    }
    let is_crowded = crowding(image, &slopes);
    let is_rough = |piece: usize| {
        let Tally { textured, area, .. } = tallies[piece];
        2 * textured > area && area < LARGEST_TEXTURE && is_crowded[piece]
    };
    let has_texture = (0..pieces.len()).filter(|&piece| is_rough(piece)).count() >= FEWEST_PATCHES;
    let class = |piece: usize| match tallies[piece] {
        _ if has_texture && is_rough(piece) => Class::Texture,
        Tally {
            calm: FEWEST_CALM..,
            ..
        } => Class::Solid,
        _ => Class::Thin,
    };
    let wanted = |piece: usize| {
        let slope = &slopes[piece];
        (class(piece) == Class::Solid).then_some(|place: [f32; 2]| slope.at(place))
    };
    let samples = sample(image, noise, labels, pieces.len(), SAMPLES, wanted);
    let piece = |(index, samples): (usize, Vec<Sample>)| Piece {
        class: match class(index) {
            Class::Solid if samples.is_empty() => Class::Thin,
            class => class,
        },
        samples,
        span: tallies[index].span,
    };
    samples.into_iter().enumerate().map(piece).collect()
}

/// Whether each piece lies among many others. Grain on a drawing leaves few, and texture many.
fn crowding(image: &Pixels, slopes: &[Slope]) -> Vec<bool> {
    let [columns, rows] = [image.width, image.height].map(|side| side / CROWD_CELL + 1);
    let cell = |slope: &Slope| {
        [(slope.center[0], columns), (slope.center[1], rows)]
            .map(|(at, cells)| (at as usize / CROWD_CELL).min(cells - 1))
    };
    let mut counts = vec![0_usize; columns * rows];
    slopes
        .iter()
        .map(cell)
        .for_each(|[x, y]| counts[y * columns + x] += 1);
    let is_crowded = |[x, y]: [usize; 2]| {
        let around = |at: usize, cells: usize| at.saturating_sub(1)..(at + 2).min(cells);
        let near = around(y, rows).flat_map(|row| &counts[row * columns..][around(x, columns)]);
        near.sum::<usize>() >= CROWD
    };
    slopes.iter().map(cell).map(is_crowded).collect()
}

/// Whether a pixel lies in shading: its slope goes on beyond the reach of any edge.
pub(super) fn is_on_slope(image: &Pixels, index: usize) -> bool {
    let (x, y, reach) = (index % image.width, index / image.width, image.reach() + 1);
    let rises = |(at, size, stride): (usize, usize, usize)| {
        (at >= 2 * reach && at + 2 * reach < size).then(|| {
            let [a, b, c, d] = [0, 1, 3, 4]
                .map(|step| image.tone(index + step * reach * stride - 2 * reach * stride));
            [b - a, c - b, d - c]
        })
    };
    let axes = [(x, image.width, 1), (y, image.height, image.width)]
        .into_iter()
        .filter_map(rises);
    axes.max_by(|a, b| a[1].norm().total_cmp(&b[1].norm()))
        .is_some_and(|[before, own, after]| {
            let goes_on = |rise: Tone| {
                if rise.norm() <= own.norm() {
                    rise.dot(own)
                } else {
                    0.0
                }
            };
            let steepest = STEEPEST[usize::from(image.capture.has_coarse_chroma())];
            goes_on(before) + goes_on(after) > GOING_ON * own.norm()
                && own.norm() <= (2.0 * reach as f32 * steepest).powi(2)
        })
}

/// Whether a pixel lies within its piece, and on no crest: a thin line never reaches its colour.
fn is_calm(image: &Pixels, noise: &Noise, labels: &[PieceId], index: usize) -> bool {
    let (x, y, reach) = (index % image.width, index / image.width, image.reach());
    let steepest = if image.capture.has_coarse_chroma() {
        STEEPEST[1]
    } else {
        STEEPEST[0]
    };
    let is_straight = |at: usize, size: usize, stride: usize| {
        let step = stride * reach.min(at).min(size - 1 - at);
        let [before, after] = [index - step, index + step].map(|index| image.tone(index));
        (before + after - image.tone(index) * 2.0).norm() <= CALM_BEND * noise.plain_slack(0.0)
            && before.gap(after) <= (2.0 * reach as f32 * steepest).powi(2)
    };
    // The page's edge may have cut a blend off from the rest of its ramp.
    let is_within =
        |at: usize, size: usize| (at >= reach && at + reach < size) || size <= 2 * reach;
    is_within(x, image.width)
        && is_within(y, image.height)
        && image.frame().is_inside(labels, index, 1)
        && is_straight(x, image.width, 1)
        && is_straight(y, image.height, image.width)
}

/// About `most` pixels with each label, drawn evenly but for those that edges have touched.
/// `wanted` gives a label's rough paint, if it is to be sampled; pixels far from that are specks.
pub(super) fn sample<Rough>(
    image: &Pixels,
    noise: &Noise,
    labels: &[u16],
    count: usize,
    most: usize,
    wanted: impl Fn(usize) -> Option<Rough>,
) -> Vec<Vec<Sample>>
where
    Rough: Fn([f32; 2]) -> Tone,
{
    let reach = 2 * image.reach() - 1;
    let half = HALF_TRUST + 4.0 * noise.level * noise.level;
    let trust = |index: usize| {
        let is_near_border = || !image.frame().is_inside(labels, index, reach);
        let ramp = f32::from(noise.ramps[index]);
        let is_edge = ramp > 0.0 && is_near_border() && (ramp < half || !is_on_slope(image, index));
        let ramp = if is_edge { ramp } else { 0.0 };
        let trust = half / (half + ramp + f32::from(noise.halos[index]));
        if trust < LEAST_TRUST && is_edge {
            0.0
        } else {
            trust
        }
    };
    // The wanted pixels, as stretches with the trust of each pixel in them.
    let mut stretches: Vec<(Range<u32>, f32)> = Vec::new();
    let mut totals = vec![0.0_f64; count];
    let mut end = 0;
    for row in labels.chunks(image.width.max(1)) {
        for run in row.chunk_by(|a, b| a == b) {
            let label = usize::from(run[0]);
            end += run.len();
            if wanted(label).is_none() {
                continue;
            }
            for pixels in noise.stretches(image, end - run.len()..end) {
                let trust = trust(pixels.start);
                totals[label] += f64::from(trust) * pixels.len() as f64;
                stretches.extend(
                    (trust > 0.0).then_some((pixels.start as u32..pixels.end as u32, trust)),
                );
            }
        }
    }
    let mut samples = vec![Vec::new(); count];
    let stride = |label: usize| (totals[label] / most as f64) as f32;
    // The trust that each label has still to pass before its next sample.
    let mut ahead: Vec<f32> = (0..count).map(|label| 0.5 * stride(label)).collect();
    for (mut pixels, own) in stretches {
        let label = usize::from(labels[pixels.start as usize]);
        let ahead = &mut ahead[label];
        while *ahead < own * pixels.len() as f32 {
            let passed = ((*ahead / own) as u32).min(pixels.len() as u32 - 1);
            let index = pixels.start + passed;
            pixels.start = index + 1;
            // Uneven strides keep the samples from lining up in a column.
            let jitter = index.wrapping_mul(0x9e37_79b1) as f32 / u32::MAX as f32;
            let stride = stride(label);
            *ahead = (*ahead - own * (passed + 1) as f32 + stride * (0.5 + jitter)).max(0.0);
            let index = index as usize;
            let (place, tone) = (image.place(index), image.tone(index));
            let is_speck = |rough: Rough| tone.gap(rough(place)) > SPECK * noise.slack(index);
            if !wanted(label).is_some_and(is_speck) {
                samples[label].push(Sample {
                    place,
                    tone,
                    weight: stride.max(own),
                    halo: noise.halos[index].into(),
                });
            }
        }
        *ahead -= own * pixels.len() as f32;
    }
    samples
}
