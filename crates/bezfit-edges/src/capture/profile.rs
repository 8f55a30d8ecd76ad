//! The shape of an image's edges, and the noise beside them, from its crossings.

use super::crossings::{self, Crossing, Levels, SHOULDER};
use super::source::{Sample, Source};

/// The widest blur that is allowed for, in pixels.
const WIDEST_BLUR: f64 = 8.0;
/// The share of the edges that are gentler than the image's blur: soft drawn edges, thin strokes.
const GENTLER: f64 = 0.6;
/// The share of a staircase's steps that must have a blended pixel for it to be anti-aliased.
const BLENDED_STEPS: f64 = 0.25;
/// The shares of the contrast between which a pixel is plainly a blend.
const BLENDED: std::ops::Range<f32> = 0.155..0.845;
/// The fewest crossings that a figure is taken from.
const FEWEST: usize = 8;
/// The most times that ringing exceeds its own lower quartile. More is the work of other edges,
/// which reach into the shoulders in a small drawing.
const RINGING_SPREAD: f64 = 2.5;
/// How far an edge that slants moves over two lines, at least, in pixels.
const SLANT: f32 = 0.2;
/// The least step in hue whose blur is measured, in levels.
const LEAST_CHROMA: f32 = 24.0;
/// The least opacity at which rounding leaves a pixel's colour readable.
const FAINTEST_ALPHA: f32 = 24.0;

#[derive(Debug, Clone, Copy)]
pub(super) struct Profile {
    /// Whether the edges have no blended pixels.
    pub is_hard: bool,
    pub blur: f64,
    pub chroma_blur: f64,
    pub ringing: f64,
    pub overshoot: f64,
    pub blend_error: f64,
    pub fringe: f64,
}

impl Profile {
    pub(super) fn new(source: &Source<'_>, levels: Levels) -> Self {
        let all = crossings::find(source, levels);
        let alone: Vec<Crossing> = all
            .iter()
            .copied()
            .filter(|crossing| crossing.is_alone)
            .collect();
        let typical = |measure: fn(&Source<'_>, &Crossing) -> Option<f32>, share: f64| {
            let mut values: Vec<f32> = alone
                .iter()
                .filter_map(|crossing| measure(source, crossing))
                .collect();
            let enough = values.len() >= FEWEST;
            quantile(&mut values, share)
                .filter(|_| enough)
                .map_or(0.0, f64::from)
        };
        let calmest = typical(ringing, 0.25).max(typical(slanted_ringing, 0.25));
        let best = if 8 * alone.len() >= all.len() {
            &alone
        } else {
            &all
        };
        let slope =
            |crossing: &Crossing| steepness(|place, line| crossing.share(source, place, line));
        let mut slopes: Vec<f32> = best.iter().filter_map(slope).collect();
        let variance =
            quantile(&mut slopes, GENTLER).map_or(0.0, |slope| f64::from(slope).powi(-2));
        Self {
            is_hard: is_hard(source, &all),
            blur: (variance - 1.0 / 12.0).max(0.0).sqrt().min(WIDEST_BLUR),
            chroma_blur: typical(chroma_variance, 0.35)
                .max(0.0)
                .sqrt()
                .min(WIDEST_BLUR),
            ringing: typical(ringing, 0.7).min(RINGING_SPREAD * calmest),
            overshoot: typical(overshoot, 0.65),
            blend_error: typical(blend_error, 0.5),
            fringe: typical(fringe, 0.7),
        }
    }
}

/// The value that a share of some values does not exceed.
pub(super) fn quantile(values: &mut [f32], share: f64) -> Option<f32> {
    let rank = (values.len() as f64 * share) as usize;
    (rank < values.len()).then(|| *values.select_nth_unstable_by(rank, f32::total_cmp).1)
}

/// The reciprocal of a Gaussian edge's standard deviation, from the shares at each place along a
/// line and in the lines beside it. A line that meets the edge at a glancing angle says nothing.
fn steepness(share: impl Fn(isize, isize) -> f32) -> Option<f32> {
    let z = |place: isize, line: isize| deviate(share(place, line));
    let across = z(1, 0) - z(0, 0);
    let along = (z(0, 1) + z(1, 1) - z(0, -1) - z(1, -1)) / 4.0;
    (across > 0.0 && across >= along.abs()).then(|| across.hypot(along))
}

/// How many deviations of blur a pixel with this share is from the edge: Tukey's approximation of
/// the normal quantile.
fn deviate(share: f32) -> f32 {
    let share = (255.0 * share.clamp(0.0, 1.0) + 0.5) / 256.0;
    4.91 * (share.powf(0.14) - (1.0 - share).powf(0.14))
}

/// Whether edges move from one line to the next without blended pixels.
fn is_hard(source: &Source<'_>, crossings: &[Crossing]) -> bool {
    let (mut steps, mut blended_steps, mut faintest) = (0_u32, 0_u32, 0.0_f32);
    for crossing in crossings {
        let [own, next] =
            [0, 1].map(|line| [0, 1].map(|place| crossing.share(source, place, line)));
        let is_step = (next[0] >= 0.5) == (next[1] >= 0.5);
        steps += u32::from(is_step);
        blended_steps += u32::from(is_step && own.iter().any(|share| BLENDED.contains(share)));
        faintest = faintest.max(own[0]).max(1.0 - own[1]);
    }
    match steps {
        0 => !crossings.is_empty() && faintest < 0.03,
        _ => f64::from(blended_steps) < BLENDED_STEPS * f64::from(steps),
    }
}

/// By how much the variance of an edge's blur is larger in hue than in luma. Each comes from the
/// steepest step of the edge, which is the contrast over the root of 2π times the variance.
fn chroma_variance(source: &Source<'_>, crossing: &Crossing) -> Option<f32> {
    let [from, to] = [0, 1].map(|side| crossing.shoulder(source, side)[SHOULDER - 2].chroma);
    let span = [to[0] - from[0], to[1] - from[1]];
    let contrast = span[0].hypot(span[1]);
    steepness(|place, line| crossing.share(source, place, line))
        .filter(|_| !crossing.in_alpha && contrast >= LEAST_CHROMA)?;
    let hue = |place: isize| {
        let chroma = source.sample(crossing.pixel(place, 0)).chroma;
        (chroma[0] * span[0] + chroma[1] * span[1]) / (contrast * contrast)
    };
    let variance = |step: f32| 1.0 / (std::f32::consts::TAU * step.clamp(0.05, 1.0).powi(2));
    let hue_step = (-1..=1)
        .map(|place| hue(place + 1) - hue(place))
        .fold(0.0, f32::max);
    Some(variance(hue_step) - variance(crossing.share(source, 1, 0) - crossing.share(source, 0, 0)))
}

/// The deviation of the rougher shoulder from a straight line, beyond the halo.
fn ringing(source: &Source<'_>, crossing: &Crossing) -> Option<f32> {
    let roughness = |side: usize| {
        let [_, _, a, b, c, d] = crossing.shoulder(source, side);
        // Contrasts of unit length that vanish on any line.
        let bends = |level: fn(Sample) -> f32| {
            let [a, b, c, d] = [a, b, c, d].map(level);
            (a - b - c + d).powi(2) / 4.0 + (a - 3.0 * b + 3.0 * c - d).powi(2) / 20.0
        };
        let hue = bends(|sample| sample.chroma[0]) + bends(|sample| sample.chroma[1]);
        (0.5 * bends(|sample| sample.luma) + 0.125 * hue).sqrt()
    };
    Some(roughness(0).max(roughness(1)))
}

/// The same at an edge that slants. A codec predicts level and upright ones, and they hardly ring.
fn slanted_ringing(source: &Source<'_>, crossing: &Crossing) -> Option<f32> {
    let middle = |line: isize| crossing.share(source, 0, line) + crossing.share(source, 1, line);
    ringing(source, crossing).filter(|_| (middle(1) - middle(-1)).abs() > SLANT)
}

/// The higher of an edge's two halos. White, black and full opacity cut off theirs.
fn overshoot(source: &Source<'_>, crossing: &Crossing) -> Option<f32> {
    let halo = |side: usize| {
        let shoulder = crossing.shoulder(source, side);
        let [a, b, c, d, e, f] = shoulder.map(|sample| sample.luma);
        // The slope of a gradient goes on to the foot, and is no halo.
        let plateau = (d + e + f) / 3.0;
        let slope = (d - f).abs();
        let other = crossing.shoulder(source, 1 - side)[SHOULDER - 2].luma;
        let swing = [a, b, c].map(|level| (level - plateau) * (plateau - other).signum());
        // What shows where the opacity still changes is a fringe.
        let swing: [f32; 3] = std::array::from_fn(|step| {
            swing[step]
                * f32::from(
                    (shoulder[step].alpha - shoulder[SHOULDER - 1].alpha).abs() < FAINTEST_ALPHA,
                )
        });
        (swing[0].max(swing[1]).max(swing[2]) - slope).max(0.0) / (plateau - other).abs().max(1.0)
    };
    let [from, to] = [0, 1].map(|side| crossing.shoulder(source, side)[SHOULDER - 2].luma);
    ((to - from).abs() >= 2.0 * LEAST_CHROMA).then(|| halo(0).max(halo(1)))
}

/// How far the more evenly blended pixel of a step is from the line between the edge's colours.
fn blend_error(source: &Source<'_>, crossing: &Crossing) -> Option<f32> {
    let place = (0..=1)
        .find(|&place| !crossing.in_alpha && BLENDED.contains(&crossing.share(source, place, 0)))?;
    // Shading beside the edge would pass for an error in its blend.
    if crossing.feet[1] - crossing.feet[0] > 2 {
        return None;
    }
    let [from, to] = [0, 1].map(|side| crossing.shoulder(source, side)[2].chroma);
    let (share, own) = (
        crossing.share(source, place, 0),
        source.sample(crossing.pixel(place, 0)).chroma,
    );
    let [blue, red] = [0, 1].map(|lane| own[lane] - from[lane] - share * (to[lane] - from[lane]));
    Some(blue.hypot(red))
}

/// How far the colour of the outermost readable pixel of a shape is from that of its inside.
fn fringe(source: &Source<'_>, crossing: &Crossing) -> Option<f32> {
    let inner = usize::from(crossing.levels[1] > crossing.levels[0]);
    let ramp =
        (crossing.feet[0]..=crossing.feet[1]).map(|place| source.sample(crossing.pixel(place, 0)));
    let outermost = ramp
        .filter(|sample| crossing.in_alpha && sample.alpha >= FAINTEST_ALPHA)
        .min_by(|a, b| a.alpha.total_cmp(&b.alpha))?;
    let shoulder = crossing.shoulder(source, inner);
    let solid = shoulder
        .into_iter()
        .find(|sample| sample.alpha + 4.0 >= crossing.levels[inner])?;
    let [edge, inside] = [outermost, solid].map(|sample| {
        [sample.luma, sample.chroma[0], sample.chroma[1]]
            .map(|level| 255.0 * level / sample.alpha.max(1.0))
    });
    Some(
        (0..3)
            .map(|lane| (edge[lane] - inside[lane]).abs())
            .fold(0.0, f32::max),
    )
}
