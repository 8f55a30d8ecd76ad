//! The size that an image was enlarged from, by trying every one on short probes across its edges.

use std::ops::RangeInclusive;

use super::filter::{FILTERS, Filter};
use crate::capture::profile::quantile;
use crate::capture::source::Source;

/// The least and the greatest factor. Below the first, too few pixels are left over to tell by.
const FACTORS: [f32; 2] = [1.15, 8.0];
/// The steepest step of an edge that was enlarged, as a share of its contrast, times the factor.
const STEEPEST: f32 = 1.2;
/// The pixels of a probe.
const PROBE: usize = 24;
/// The lines that are searched for edges, and the stretches of them that each give one probe.
const LINES: usize = 32;
const STRETCHES: usize = 12;
/// The least step that is probed, in levels.
const LEAST_STEP: u8 = 10;
/// The share of a drawing's pixels that equal the next, at least. Noise leaves fewer.
const PLAIN: f32 = 0.3;
/// The misfit up to which a size may be right, in squared levels for each pixel left over.
const WORST_MISFIT: f32 = 5.0;
/// How many times the misfit of the right length its neighbours have, at least. It is mostly over 20.
const SHARPNESS: f32 = 6.0;
/// The misfit that rounding alone may leave, which is counted on top of any.
const ROUNDING: f32 = 0.1;
/// How many times the best filter's misfit another may have and still be tried.
const RIVAL: f32 = 2.0;
/// The steps of the descent on a probe, and their length and momentum.
const STEPS: usize = 10;
const STRIDE: f32 = 1.5;
const MOMENTUM: f32 = 0.3;

/// A size that explains the probes.
pub(super) struct Found {
    /// Width and height.
    pub size: [usize; 2],
    /// The filters that do so about equally well.
    pub filters: Vec<Filter>,
    /// The column and row at the middle of each probe.
    pub edges: Vec<[usize; 2]>,
}

/// One channel of some pixels in a row or a column.
struct Probe {
    /// The column and row of its steepest step.
    edge: [usize; 2],
    /// The place of its first pixel along the line.
    start: usize,
    levels: [f32; PROBE],
    /// That step, as a share of the range of its levels.
    steepness: f32,
}

/// The probes along the rows, or along the columns.
struct Lines {
    length: usize,
    probes: Vec<Probe>,
}

pub(super) fn find(source: &Source<'_>) -> Option<Found> {
    // The rows are far quicker to read, and rule out a bilevel page.
    let rows = Lines::new(source, 0).filter(|rows| !rows.probes.iter().all(Probe::is_bilevel))?;
    let axes = [rows, Lines::new(source, 1)?];
    let probes = || axes.iter().flat_map(|lines| &lines.probes);
    let mut steepnesses: Vec<f32> = probes().map(|probe| probe.steepness).collect();
    // A thin line is steeper for its contrast than an edge.
    let steepness = quantile(&mut steepnesses, 0.5)?;
    let factors = [(STEEPEST / steepness).min(FACTORS[1]), FACTORS[0]];
    // Clipping between the two passes leaves only the later one exact, which is mostly down.
    [1, 0].into_iter().find_map(|axis| {
        let (own, other) = (&axes[axis], &axes[1 - axis]);
        let [least, most] = factors.map(|factor| (own.length as f32 / factor) as usize);
        let (misfit, length) = (least.max(2)..=most).find_map(|length| own.sharp_fit(length))?;
        let is_rival = |&filter: &Filter| own.misfit(length, filter, RIVAL * misfit).is_some();
        let filters: Vec<Filter> = FILTERS.into_iter().filter(is_rival).collect();
        // Both sides were rounded, so the proportions leave a few lengths for the other.
        let ratio = other.length as f32 / own.length as f32;
        let [least, most] =
            [-1.0, 1.0].map(|end| (ratio * (length as f32 + end) + end).round() as usize);
        let lengths = least.max(1)..=most.min(other.length - 1);
        let mut size = [length; 2];
        size[1 - axis] = other.best(lengths, &filters, f32::MAX)?.1;
        Some(Found {
            size,
            filters,
            edges: probes().map(|probe| probe.edge).collect(),
        })
    })
}

impl Lines {
    /// Probes the steepest step in each stretch along an axis, unless the image is small or noisy.
    fn new(source: &Source<'_>, axis: usize) -> Option<Self> {
        let (sizes, strides) = ([source.width, source.height], [1, source.width]);
        let (length, count) = (sizes[axis], sizes[1 - axis]);
        let last_start = length.checked_sub(PROBE)?;
        let pixel = |line: usize, place: usize| {
            source.rgba(line * strides[1 - axis] + place * strides[axis])
        };
        let (mut steepest, mut plain) = ([(0, 0, 0); STRETCHES], 0);
        let lines = (0..count)
            .skip(count / LINES / 2)
            .step_by(count.div_ceil(LINES).max(1));
        for (line, place) in lines
            .clone()
            .flat_map(|line| (1..length).map(move |place| (line, place)))
        {
            let pair = [pixel(line, place - 1), pixel(line, place)];
            let step = clearest_channel(&pair).0;
            plain += usize::from(step == 0);
            let best = &mut steepest[place * STRETCHES / length];
            *best = (*best).max((step, line, place));
        }
        if (plain as f32) < PLAIN * (lines.count() * length) as f32 {
            return None;
        }
        steepest.sort_unstable_by(|a, b| b.cmp(a));
        let probe = |(_, line, place): (u8, usize, usize)| {
            let start = place.saturating_sub(PROBE / 2).min(last_start);
            let pixels: [[u8; 4]; PROBE] = std::array::from_fn(|along| pixel(line, start + along));
            let (range, channel) = clearest_channel(&pixels);
            let levels = pixels.map(|pixel| f32::from(pixel[channel]));
            let step = levels
                .windows(2)
                .map(|pair| (pair[1] - pair[0]).abs())
                .fold(0.0, f32::max);
            (step >= f32::from(LEAST_STEP)).then(|| Probe {
                edge: if axis == 0 {
                    [place, line]
                } else {
                    [line, place]
                },
                start,
                levels,
                steepness: step / f32::from(range),
            })
        };
        let probes: Vec<Probe> = steepest.into_iter().filter_map(probe).collect();
        (!probes.is_empty()).then_some(Self { length, probes })
    }

    /// The misfit of a length, with that length, if it fits far better than its neighbours.
    /// A blurred image fits every length above some, and each about as well as the next.
    fn sharp_fit(&self, length: usize) -> Option<(f32, usize)> {
        let found = self.best(length..=length, &FILTERS, WORST_MISFIT)?;
        let is_rival = |other: usize| {
            self.best(other..=other, &FILTERS, SHARPNESS * found.0)
                .is_some()
        };
        (!is_rival(length - 1) && !is_rival(length + 1)).then_some(found)
    }

    /// The least misfit of some lengths and filters with its length, if it is within a bound.
    fn best(
        &self,
        lengths: RangeInclusive<usize>,
        filters: &[Filter],
        bound: f32,
    ) -> Option<(f32, usize)> {
        let trials = lengths.flat_map(|length| filters.iter().map(move |&filter| (length, filter)));
        trials.fold(None, |best, (length, filter)| {
            let misfit = self.misfit(length, filter, best.map_or(bound, |best| best.0));
            misfit.map(|misfit| (misfit, length)).or(best)
        })
    }

    /// The squared residual of the probes for each pixel that an original of some length leaves
    /// over. Gives up once that is beyond a bound, which for most lengths is at the first probe.
    fn misfit(&self, length: usize, filter: Filter, bound: f32) -> Option<f32> {
        let spare = 1.0 - length as f32 / self.length as f32;
        let scale = (spare * (PROBE * self.probes.len()) as f32).recip();
        self.probes.iter().try_fold(ROUNDING / spare, |sum, probe| {
            Some(sum + scale * probe.residual([length, self.length], filter))
                .filter(|&sum| sum < bound)
        })
    }
}

/// The range of some pixels in a channel that does not depend on how alpha was treated, and that
/// channel: alpha unless they are opaque, and else the colour that varies most.
#[inline]
fn clearest_channel(pixels: &[[u8; 4]]) -> (u8, usize) {
    let (mut least, mut most) = ([u8::MAX; 4], [0; 4]);
    for pixel in pixels {
        least = std::array::from_fn(|channel| least[channel].min(pixel[channel]));
        most = std::array::from_fn(|channel| most[channel].max(pixel[channel]));
    }
    let [red, green, blue, alpha] =
        std::array::from_fn(|channel| (most[channel] - least[channel], channel));
    if least[3] < u8::MAX {
        alpha
    } else {
        red.max(green).max(blue)
    }
}

impl Probe {
    /// Whether it has two levels only. Any filter leaves some between.
    fn is_bilevel(&self) -> bool {
        let mut others = self.levels.iter().filter(|&&level| level != self.levels[0]);
        others
            .next()
            .is_none_or(|second| others.all(|level| level == second))
    }

    /// The least squared residual of any original within the range of levels, by projected descent.
    fn residual(&self, lengths: [usize; 2], filter: Filter) -> f32 {
        let span = filter.span(lengths, self.start..self.start + PROBE);
        let factor = lengths[1] as f32 / lengths[0] as f32;
        let nearest = |pixel: usize| {
            let place = ((pixel as f32 + 0.5) * factor) as usize;
            self.levels[place.saturating_sub(self.start).min(PROBE - 1)]
        };
        let mut original: Vec<f32> = span.unknowns.clone().map(nearest).collect();
        let (mut velocity, mut squares) = (vec![0.0; original.len()], 0.0);
        let stride = STRIDE / factor;
        for _ in 0..STEPS {
            squares = 0.0;
            for (taps, level) in span.taps.iter().zip(self.levels) {
                let terms = original[taps.pixels()].iter().zip(taps.weights());
                let shown: f32 = terms.map(|(value, weight)| value * weight).sum();
                let miss = level - shown.clamp(0.0, 255.0);
                squares += miss * miss;
                for (speed, weight) in velocity[taps.pixels()].iter_mut().zip(taps.weights()) {
                    *speed += stride * miss * weight;
                }
            }
            for (value, speed) in original.iter_mut().zip(&mut velocity) {
                let next = (*value + *speed).clamp(0.0, 255.0);
                (*value, *speed) = (next, MOMENTUM * (next - *value));
            }
        }
        squares
    }
}
