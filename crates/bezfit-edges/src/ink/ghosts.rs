//! Tells faint strokes from stains, fibres, a printed grid and what shows through from the back.
//!
//! These ghosts are pale, and most have softer sides than the ink. Each faint ridge is judged as a
//! whole, by its mean height and the steepness of its sides. The darkest writing on the back looks
//! like soft pencil, but it comes with much that is paler, so a sheet with many plain ghosts must
//! show more for a stroke.

use std::f64::consts::{SQRT_2, TAU};

use super::ridges::{DARK, Ridges};
use crate::filter::bytes;

/// The least height of a stroke with sides as steep as the dark ink's, in levels of coverage. The
/// grid of graph paper has up to 35.
const PALEST: f64 = 38.0;
/// The same in deviations of the smoothed grain.
const CLEAR_OF_GRAIN: f64 = 5.0;
/// The least area of a stroke's ridge, times its height in multiples of the palest, in squares of
/// the blur. Dust and fibres have less.
const SMALLEST: f64 = 8.0;
/// A sheet has many ghosts if they cover this many times the area of the ridges that are in doubt.
const MANY_GHOSTS: usize = 2;
/// On such a sheet a stroke has this height in levels, which nothing that shows through reaches,
/// or this share of the dark ink's steepness, which little does.
const UNDOUBTED_HEIGHT: f64 = 105.0;
const UNDOUBTED_STEEPNESS: f64 = 0.95;
/// The share of that height that is enough for a ridge that fades out of a dark one.
const FADED: f64 = 0.85;
/// The error of a steepness that is read from one pixel.
const STEEPNESS_ERROR: f64 = 1.2;
/// A ridge with less than this steepness is a stain, unless it is this many times as long as wide.
const SOFT: f64 = 0.8;
const LONG: f64 = 24.0;
/// By how much the greatest of several noisy slopes is too great, in deviations of the grain.
const SLOPE_BIAS: f64 = 0.7;
/// The blur that reading a slope across two pixels adds, in pixels.
const READING_BLUR: f64 = 0.6;
/// About the most pixels among which dark ridges are sought.
const MOST_PROBES: usize = 1 << 19;
const DIRECTIONS: [[isize; 2]; 8] = [
    [0, 1],
    [1, 1],
    [1, 0],
    [1, -1],
    [0, -1],
    [-1, -1],
    [-1, 0],
    [-1, 1],
];

/// Sums over a ridge's pixels, each weighted by the slope near it, which leaves out the level
/// insides of wide strokes.
#[derive(Debug, Clone, Copy, Default)]
struct Sides {
    weight: f64,
    slope: f64,
    height: f64,
}

impl Sides {
    fn new(pixels: impl Iterator<Item = usize>, ridges: &Ridges) -> Self {
        pixels.fold(Self::default(), |sums, index| {
            let slope = slope(ridges, index);
            Self {
                weight: sums.weight + slope,
                slope: sums.slope + slope * slope,
                height: sums.height + slope * f64::from(ridges.height(index)),
            }
        })
    }

    fn mean_height(self) -> f64 {
        self.height / self.weight.max(1.0)
    }

    /// The slope for each level of height.
    fn steepness(self) -> f64 {
        self.slope / self.height.max(1.0)
    }
}

/// Clears the ridges of ghosts, and returns the pixels of the faint ridges that are left.
pub(super) fn remove(ridges: &mut Ridges) -> Vec<usize> {
    let crests = bytes(&ridges.crests);
    let ink_steepness = ink_steepness(ridges);
    let palest = PALEST.max(CLEAR_OF_GRAIN * ridges.grain);
    let (mut strokes, mut doubtful, mut ghosts) = (Vec::new(), Vec::new(), Vec::new());
    let mut blots = Vec::new();
    let mut seen = vec![false; crests.len()];
    for start in (0..crests.len()).filter(|&index| (1..DARK).contains(&crests[index])) {
        let (ridge, fades_from_ink) = follow(ridges, start, &mut seen);
        let sides = Sides::new(ridge.iter().copied(), ridges);
        let (height, steepness) = (sides.mean_height(), sides.steepness() / ink_steepness);
        let strength = height * steepness.min(1.0).powi(2) / palest;
        let is_small = strength * (ridge.len() as f64) < SMALLEST * ridges.blur.powi(2);
        // The slopes of other strokes make a short ridge seem steeper than it is.
        let error = STEEPNESS_ERROR / (ridge.len() as f64).sqrt();
        let is_sharp = steepness - error >= UNDOUBTED_STEEPNESS;
        let undoubted = UNDOUBTED_HEIGHT * if fades_from_ink { FADED } else { 1.0 };
        let group = match () {
            () if height >= undoubted && fades_from_ink => &mut strokes,
            () if is_small => &mut blots,
            () if strength < 1.0 => &mut ghosts,
            () if height >= undoubted || is_sharp => &mut strokes,
            () if steepness < SOFT && elongation(ridges, &ridge) < LONG => &mut blots,
            () => &mut doubtful,
        };
        group.extend(ridge);
    }
    match ghosts.len() > MANY_GHOSTS * doubtful.len() {
        true => ghosts.append(&mut doubtful),
        false => strokes.append(&mut doubtful),
    }
    let crests = ridges.crests.as_slice_mut().unwrap_or_default();
    ghosts
        .iter()
        .chain(&blots)
        .for_each(|&index| crests[index] = 0);
    strokes
}

/// The steepness of the dark strokes' sides, or of a blurred step if that is less: a fine pen has
/// steeper sides than a broad one can have.
fn ink_steepness(ridges: &Ridges) -> f64 {
    let crests = bytes(&ridges.crests);
    let sample = (0..crests.len()).step_by(1 + 2 * (crests.len() / MOST_PROBES));
    let dark = sample.filter(|&index| crests[index] >= DARK && ridges.height(index) >= DARK / 2);
    let step = 1.0 / (TAU.sqrt() * ridges.blur.hypot(READING_BLUR));
    match Sides::new(dark, ridges).steepness() {
        0.0 => step,
        steepness => steepness.min(step),
    }
}

/// The pixels of the faint ridge through one, unless they have been seen, and whether it goes on
/// from a dark ridge without a step.
fn follow(ridges: &Ridges, start: usize, seen: &mut [bool]) -> (Vec<usize>, bool) {
    let crests = bytes(&ridges.crests);
    let (mut ridge, mut done, mut meets_dark) = (Vec::new(), 0, false);
    ridge.extend((!std::mem::replace(&mut seen[start], true)).then_some(start));
    while let Some(&index) = ridge.get(done) {
        for near in ridges.around(index).filter(|&near| crests[near] > 0) {
            meets_dark |= crests[near] >= DARK;
            if crests[near] < DARK && !std::mem::replace(&mut seen[near], true) {
                ridge.push(near);
            }
        }
        done += 1;
    }
    (ridge, meets_dark)
}

/// About a ridge's length over its width. Each pixel side of its outline faces three pixels.
fn elongation(ridges: &Ridges, ridge: &[usize]) -> f64 {
    let beside = ridge.iter().flat_map(|&index| ridges.around(index));
    let outside = beside.filter(|&near| bytes(&ridges.crests)[near] == 0);
    (outside.count() as f64 / 6.0).powi(2) / ridge.len() as f64
}

/// The steepest fall on the way out from a ridge's pixel, in levels for each pixel. The rise to a
/// darker stroke nearby does not count.
fn slope(ridges: &Ridges, index: usize) -> f64 {
    let width = ridges.smooth.ncols();
    let place = [index / width, index % width];
    let steepest = DIRECTIONS.into_iter().map(|direction| {
        let level = |steps: usize| {
            let at = [0, 1]
                .map(|axis| place[axis].wrapping_add_signed(direction[axis] * steps as isize));
            ridges.smooth.get(at).copied()
        };
        let falls =
            (0..ridges.reach).filter_map(|steps| level(steps)?.checked_sub(level(steps + 2)?));
        let stride = if direction.contains(&0) {
            2.0
        } else {
            2.0 * SQRT_2
        };
        f64::from(falls.max().unwrap_or(0)) / stride
    });
    (steepest.fold(0.0, f64::max) - SLOPE_BIAS * ridges.grain).max(0.0)
}
