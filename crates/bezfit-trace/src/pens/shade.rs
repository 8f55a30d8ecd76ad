//! What an ink takes from the paper's colour. That adds up over a blurred stroke, so its direction,
//! the hue, is the same however thin or pale the stroke is.

use std::array::from_fn;
use std::ops::{Add, Mul};

use bezfit_edges::capture::luma;

/// The share of its chroma that counts as the darkness of a bright ink, such as yellow or orange.
const CHROMA_DARKNESS: f32 = 0.6;
/// The chroma that compression leaves on plain paper, in levels.
const HUE_NOISE: f32 = 12.0;
/// The difference in hue, in radians, and in the logarithm of the darkness, that look as unlike.
/// One pen's strokes scatter by about this much.
const HUE_STEP: f32 = 0.06;
const DARKNESS_STEP: f32 = 0.08;

/// The weight of a step in darkness beside one in hue, in telling whether two shades are one pen.
const DARKNESS_WEIGHT: f32 = 0.3;

/// The levels of red, green and blue that are taken.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub(super) struct Shade(pub [f32; 3]);

impl Shade {
    pub(super) fn between(paper: [f32; 3], ink: [f32; 3]) -> Self {
        Self(from_fn(|channel| paper[channel] - ink[channel]))
    }

    /// How much it stands out from the paper, in levels.
    #[inline]
    pub(super) fn darkness(self) -> f32 {
        let [red, green, blue] = self.0;
        let chroma = red.max(green).max(blue) - red.min(green).min(blue);
        luma(self.0).max(CHROMA_DARKNESS * (chroma - HUE_NOISE))
    }

    /// The share of another shade that this one holds in every channel, up to all of it.
    pub(super) fn holds(self, other: Self) -> f32 {
        let share = |channel: usize| {
            (self.0[channel] + HUE_NOISE) / (other.0[channel].max(0.0) + HUE_NOISE)
        };
        (0..3).map(share).fold(1.0, f32::min)
    }

    /// How far this is from anything that an ink gives by covering some or all of a pixel.
    pub(super) fn miss(self, ink: Self) -> f32 {
        let along: f32 = (0..3).map(|channel| self.0[channel] * ink.0[channel]).sum();
        let share = (along / ink.length().powi(2).max(1.0)).clamp(0.0, 1.0);
        (self + ink * -share).length()
    }

    pub(super) fn length(self) -> f32 {
        self.0.iter().map(|level| level * level).sum::<f32>().sqrt()
    }

    /// Two coordinates of hue and one of darkness, in steps that look as unlike.
    pub(super) fn place(self) -> [f32; 3] {
        let length = self.length().max(1.0);
        let [red, green, blue] = self.0.map(|level| level / (length * HUE_STEP));
        [
            (red - green) / 2.0_f32.sqrt(),
            (red + green - 2.0 * blue) / 6.0_f32.sqrt(),
            length.ln() / DARKNESS_STEP,
        ]
    }

    /// How unlike another it is in hue, and in darkness, in those steps.
    pub(super) fn gaps(self, other: Self) -> [f32; 2] {
        let (own, other) = (self.place(), other.place());
        [
            (own[0] - other[0]).hypot(own[1] - other[1]),
            (own[2] - other[2]).abs(),
        ]
    }

    /// Both gaps as one. Pressing harder makes a pen darker, but gives it no other hue.
    pub(super) fn unlikeness(self, other: Self) -> f32 {
        let [hue, darkness] = self.gaps(other);
        hue.hypot(DARKNESS_WEIGHT * darkness)
    }
}

impl Add for Shade {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        Self(from_fn(|channel| self.0[channel] + other.0[channel]))
    }
}

impl Mul<f32> for Shade {
    type Output = Self;
    fn mul(self, factor: f32) -> Self {
        Self(self.0.map(|level| level * factor))
    }
}
