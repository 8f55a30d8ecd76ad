//! Brings faint and fading strokes up to the strength of the darkest ink.
//!
//! One threshold for a page cuts a pale stroke too thin, or breaks it. Each stroke is scaled by the
//! height of its own ridge, so that its edges lie at half of that height. A gap has no ridge, and
//! stays open.

use ndarray::{Array2, Zip};
use rayon::prelude::*;

use super::ghosts;
use super::ridges::Ridges;
use crate::capture::{Capture, Kind};
use crate::filter::{self, Convolution, bytes};

/// The stored value of a gain of 1, which leaves room for gains up to 10.
const UNIT_GAIN: f32 = 25.0;
/// A line in solid ink is pale too if it is thinner than the blur, and would come out too wide if
/// it were brought to full strength. Blurring once more tells how thin it is: these are the shares
/// of their crests that a thin and a wide line keep, and the crests that solid ink gives them.
const KEPT_SHARES: [f32; 2] = [0.72, 0.9];
const SOLID_CRESTS: [f32; 2] = [0.6, 0.97];
/// The least deviation of that blur, in pixels. A narrower one hardly reaches the next pixel.
const LEAST_SOFTENING: f64 = 0.9;
/// How much higher a crest is raised, in deviations of its grain, so that noise cannot break it.
const GRAIN_MARGIN: f32 = 3.0;
/// How far a ridge's gain spreads, as a deviation in reaches: over its slopes, and across the
/// pixels by which it stops short of a darker stroke.
const SPREAD: f64 = 0.55;
/// The weight of plain paper, with a gain of 1, beside a ridge's.
const PAPER_WEIGHT: f32 = 0.004;
/// The grain that a gain adds, in levels, at which a stroke is read from the smoothed image alone.
const GRAIN_SMOOTHED: f32 = 24.0;
/// The share of the ridges whose gain stands for the image's, in raising its noise.
const TYPICAL: f64 = 0.8;
/// Noise grows with this power of that gain, since strengthened strokes are smoothed too.
const NOISE_POWER: f64 = 0.75;
/// The levels of a faint stroke in a clean drawing, and the most that its neighbours differ by.
const GRAYS: std::ops::Range<u8> = 20..200;
const LEVEL: u8 = 8;
/// The share of the grey pixels that are so level by chance, in dense hatching.
const LEVEL_SHARE: f64 = 0.02;

/// Strengthens the faint strokes, if there are any, and returns the gain that noise has had.
pub(super) fn strengthen(coverage: &mut Array2<u8>, capture: &Capture) -> Option<f64> {
    if capture.kind != Kind::Scan && !has_gray_strokes(coverage) {
        return None;
    }
    let mut ridges = Ridges::new(coverage, capture);
    let strokes = ghosts::remove(&mut ridges);
    ridges.extend(&strokes);
    let gains = gains(&ridges);
    let mut counts = crate::threshold::histogram(gains.view());
    counts[0] = 0;
    counts[UNIT_GAIN as usize + 1..]
        .iter()
        .find(|&&count| count > 0)?;

    let (width, grain) = (coverage.ncols(), capture.grain as f32);
    let deviation = SPREAD * ridges.reach as f64;
    let taps = filter::gaussian(deviation, (3.0 * deviation).ceil() as usize);
    filter::rows_of(coverage, 2 * taps.len()).for_each_init(
        || [(); 2].map(|()| Convolution::new(&taps, width)),
        |[weights, sums], (y, row)| {
            let weights = weights.row(bytes(&gains), y, |gain| f32::from(gain.min(1)));
            let sums = sums.row(bytes(&gains), y, |gain| f32::from(gain) / UNIT_GAIN);
            let [grounds, smooth] =
                [&ridges.ground, &ridges.smooth].map(|image| &bytes(image)[y * width..][..width]);
            for (x, level) in row.iter_mut().enumerate() {
                let gain = (sums[x] + PAPER_WEIGHT) / (weights[x] + PAPER_WEIGHT);
                let smoothing = ((gain - 1.0) * grain / GRAIN_SMOOTHED).min(1.0);
                let own = f32::from(*level);
                let quiet = own + (f32::from(smooth[x]) - own) * smoothing;
                let raised = gain * (quiet - f32::from(grounds[x]));
                *level = (own.min(quiet).max(raised) + 0.5) as u8;
            }
        },
    );
    let typical = super::levels::quantile(&counts, counts.len(), TYPICAL) / f64::from(UNIT_GAIN);
    Some(typical.powf(NOISE_POWER))
}

/// On each ridge, what its height must be multiplied by; elsewhere 0.
fn gains(ridges: &Ridges) -> Array2<u8> {
    let softer = filter::blur(ridges.smooth.view(), ridges.blur.max(LEAST_SOFTENING));
    let mut gains = filter::extreme(softer, ridges.reach, u8::max);
    let grain = ridges.grain as f32;
    Zip::from(&mut gains)
        .and(&ridges.crests)
        .and(&ridges.ground)
        .for_each(|softer, &crest, &ground| {
            *softer = match crest {
                0 => 0,
                _ => (UNIT_GAIN * gain(crest, *softer, ground, grain) + 0.5) as u8,
            };
        });
    gains
}

/// `softer` is the crest after the second blur.
fn gain(crest: u8, softer: u8, ground: u8, grain: f32) -> f32 {
    let height = f32::from(crest.saturating_sub(ground).max(1));
    let kept = f32::from(softer.saturating_sub(ground)) / height;
    let breadth = (kept - KEPT_SHARES[0]) / (KEPT_SHARES[1] - KEPT_SHARES[0]);
    let [thin, wide] = SOLID_CRESTS;
    let solid = thin + (wide - thin) * breadth + GRAIN_MARGIN * grain / height;
    let target = 255.0 * solid.min(wide);
    if f32::from(crest) < target && ground < 128 {
        target / height
    } else {
        1.0
    }
}

/// Whether a clean drawing has grey that is more than anti-aliasing: level squares of four pixels.
fn has_gray_strokes(coverage: &Array2<u8>) -> bool {
    let (levels, width) = (bytes(coverage), coverage.ncols());
    let (mut grays, mut squares) = (0_usize, 0_usize);
    // Every third row meets any stroke that is wide enough to hold a square.
    let rows = levels.windows(2 * width.max(1)).step_by(3 * width.max(1));
    for square in rows
        .flat_map(|pair| pair.windows(width + 2))
        .filter(|square| GRAYS.contains(&square[0]))
    {
        let is_level = |other: usize| square[other].abs_diff(square[0]) <= LEVEL;
        grays += 1;
        squares += usize::from([1, width, width + 1].into_iter().all(is_level));
    }
    squares as f64 > LEVEL_SHARE * grays as f64
}
