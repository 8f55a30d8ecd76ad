//! The ridges of the strokes, dark or faint, and how far each stands above the paper beside it.
//!
//! A pixel is on a ridge if nothing near it is much darker. So a ridge runs on while a stroke fades,
//! but stops short of a darker stroke that it meets, and the grid of graph paper is not taken as
//! part of the writing that crosses it.

use ndarray::{Array2, Zip};

use crate::capture::Capture;
use crate::filter::{self, bytes};

/// The smoothing that ridges are read through, in pixels: in a sharp image, and at most. That is
/// enough to quiet grain and mottled pencil.
const SMOOTHING: [f64; 2] = [0.45, 0.8];
/// The share of the grain that is left after it. Compression makes neighbours share their noise.
const GRAIN_LEFT: f64 = 0.5;
/// How far a crest is from the foot of its slope, in deviations of the blur.
const REACH: f64 = 1.8;
/// The least level of a ridge's pixel, as a share of the darkest within that reach.
const NEAR_CREST: f32 = 0.75;
/// The least height of a ridge: in levels of coverage, and in deviations of the smoothed grain.
const LOWEST: f64 = 20.0;
const CLEAR_OF_GRAIN: f64 = 4.0;
/// The level from which a ridge is ink beyond doubt.
pub(super) const DARK: u8 = 140;
/// The share of its height to which a ridge may dip for a few pixels. A gap dips further.
const WEAK_SPOT: f32 = 0.55;
/// How far a ridge is led on, in reaches: it stops about one short of the foot of a darker stroke.
const LONGEST_LEAD: usize = 2;
/// The share of its height by which a spine stands above its sides, a reach away.
const SPINE_FALL: f32 = 0.2;
/// The widest faint stroke, in mean widths of the dark ones. Anything wider is a tint of the paper.
const WIDEST: f64 = 3.0;
/// The least and the most of half that width, in reaches.
const WIDEST_REACHES: [usize; 2] = [3, 10];

#[derive(Debug)]
pub(super) struct Ridges {
    /// The coverage, smoothed.
    pub smooth: Array2<u8>,
    /// The standard deviation of its blur in all, in pixels.
    pub blur: f64,
    /// The standard deviation of its noise, in levels.
    pub grain: f64,
    /// How far a crest is from the foot of its slope, in pixels.
    pub reach: usize,
    /// The level of the paper under each stroke.
    pub ground: Array2<u8>,
    /// On a ridge, the highest smoothed level within reach; elsewhere 0.
    pub crests: Array2<u8>,
}

impl Ridges {
    pub(super) fn new(coverage: &Array2<u8>, capture: &Capture) -> Self {
        let smoothing = (SMOOTHING[0] + capture.blur).min(SMOOTHING[1]);
        let smooth = filter::blur(coverage.view(), smoothing);
        let blur = capture.blur.hypot(smoothing);
        let reach = (REACH * blur).round() as usize;
        let radius = ((0.5 * WIDEST * mean_width(&smooth)) as usize)
            .clamp(WIDEST_REACHES[0] * reach, WIDEST_REACHES[1] * reach);
        let eroded = filter::extreme(smooth.clone(), radius, u8::min);
        let ground = filter::extreme(eroded, radius, u8::max);
        let grain = GRAIN_LEFT * capture.grain;
        let lowest = LOWEST.max(CLEAR_OF_GRAIN * grain) as u8;
        let mut crests = filter::extreme(smooth.clone(), reach, u8::max);
        Zip::from(&mut crests)
            .and(&smooth)
            .and(&ground)
            .for_each(|crest, &level, &ground| {
                let is_high = level.saturating_sub(ground) >= lowest || level >= DARK;
                *crest *= u8::from(is_high && f32::from(level) >= NEAR_CREST * f32::from(*crest));
            });
        Self {
            smooth,
            blur,
            grain,
            reach,
            ground,
            crests,
        }
    }

    /// How far the crest near a pixel stands above the paper.
    pub(super) fn height(&self, index: usize) -> u8 {
        bytes(&self.crests)[index].saturating_sub(bytes(&self.ground)[index])
    }

    /// The square of nine pixels around one, as far as it is in the image.
    pub(super) fn around(&self, index: usize) -> impl Iterator<Item = usize> + use<> {
        let (height, width) = self.crests.dim();
        let (x, y) = (index % width, index / width);
        let (left, right) = (x.saturating_sub(1), (x + 2).min(width));
        (y.saturating_sub(1)..(y + 2).min(height))
            .flat_map(move |y| y * width + left..y * width + right)
    }

    /// Leads faint ridges on along their spines, over a weak spot or up to a darker stroke.
    pub(super) fn extend(&mut self, ridges: &[usize]) {
        let width = self.crests.ncols();
        let mut front: Vec<(usize, u8)> = ridges
            .iter()
            .map(|&index| (index, self.height(index)))
            .collect();
        for _ in 0..LONGEST_LEAD * self.reach {
            let mut next = Vec::new();
            for (from, height) in front {
                for to in self.around(from) {
                    let [level, ground] =
                        [&self.smooth, &self.ground].map(|image| bytes(image)[to]);
                    let own = level.saturating_sub(ground);
                    let is_high = f32::from(own) >= WEAK_SPOT * f32::from(height);
                    if bytes(&self.crests)[to] == 0 && is_high && self.is_spine(to, own >= height) {
                        self.crests[[to / width, to % width]] =
                            level.min(ground.saturating_add(height));
                        next.push((to, height));
                    }
                }
            }
            front = next;
        }
    }

    /// Whether a pixel is darker than both of its sides, in some direction. A line that climbs the
    /// slope of a darker one need only be darker than their mean, which that slope alone is not.
    fn is_spine(&self, index: usize, climbs: bool) -> bool {
        let (levels, width) = (bytes(&self.smooth), self.smooth.ncols());
        let level = |index: usize| f32::from(levels.get(index).copied().unwrap_or(u8::MAX));
        let margin = SPINE_FALL * (level(index) - f32::from(bytes(&self.ground)[index]));
        [1, width - 1, width, width + 1].into_iter().any(|stride| {
            let fall = |steps: usize| {
                let [first, second] =
                    [index + steps * stride, index.wrapping_sub(steps * stride)].map(level);
                level(index)
                    - if climbs {
                        first.midpoint(second)
                    } else {
                        first.max(second)
                    }
            };
            fall(1) >= 0.0 && fall(self.reach) > margin
        })
    }
}

/// The mean width of the dark ink in pixels, from the mean length of its runs along the rows.
fn mean_width(coverage: &Array2<u8>) -> f64 {
    let levels = bytes(coverage);
    let area = levels.iter().filter(|&&level| level >= 128).count();
    let starts = levels
        .windows(2)
        .filter(|pair| pair[0] < 128 && pair[1] >= 128);
    std::f64::consts::FRAC_2_PI * area as f64 / starts.count().max(1) as f64
}
