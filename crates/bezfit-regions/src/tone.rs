//! Arithmetic on colours.

use std::array::from_fn;
use std::ops::{Add, Mul, Sub};

use bezfit_curve::Color;
use bezfit_edges::capture::luma;

/// Red, green and blue times alpha, and alpha. In these, anti-aliasing is a plain weighted sum.
pub(crate) type Pixel = [u8; 4];

/// A colour with fractional channels.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub(crate) struct Tone(pub [f32; 4]);

impl Tone {
    #[inline]
    pub(crate) fn dot(self, other: Self) -> f32 {
        let products: [f32; 4] = from_fn(|channel| self.0[channel] * other.0[channel]);
        (products[0] + products[2]) + (products[1] + products[3])
    }

    /// The squared distance to another.
    #[inline]
    pub(crate) fn gap(self, other: Self) -> f32 {
        (self - other).dot(self - other)
    }

    /// The share of `to` in the nearest blend of two colours, and the squared distance to it.
    #[inline]
    pub(crate) fn between(self, from: Self, to: Self) -> (f32, f32) {
        let (span, offset) = (to - from, self - from);
        let share = (offset.dot(span) / span.dot(span).max(1e-6)).clamp(0.0, 1.0);
        (share, offset.gap(span * share))
    }

    /// The index of the nearest of some colours, and the squared distance to it.
    pub(crate) fn nearest(self, tones: &[Self]) -> (usize, f32) {
        let gaps = tones.iter().map(|&tone| self.gap(tone)).enumerate();
        gaps.fold(
            (0, f32::MAX),
            |best, next| if next.1 < best.1 { next } else { best },
        )
    }

    /// The grey of the same luma.
    #[inline]
    pub(crate) fn gray(self) -> Self {
        let luma = self.luma();
        Self([luma, luma, luma, self.0[3]])
    }

    #[inline]
    pub(crate) fn luma(self) -> f32 {
        luma([self.0[0], self.0[1], self.0[2]])
    }

    /// The squared length.
    #[inline]
    pub(crate) fn norm(self) -> f32 {
        self.dot(self)
    }

    /// The nearest colour with straight alpha.
    pub(crate) fn to_color(self) -> Color {
        let scale = 255.0 / self.0[3].max(0.5);
        let [red, green, blue, _] = (self * scale).rounded();
        match self.rounded()[3] {
            0 => Color::rgba(0, 0, 0, 0),
            alpha => Color::rgba(red, green, blue, alpha),
        }
    }

    #[inline]
    pub(crate) fn rounded(self) -> Pixel {
        self.0.map(|value| (value + 0.5) as u8)
    }
}

impl From<Pixel> for Tone {
    #[inline]
    fn from(pixel: Pixel) -> Self {
        Self(pixel.map(f32::from))
    }
}

impl From<Color> for Tone {
    #[inline]
    fn from(Color { r, g, b, a }: Color) -> Self {
        Self::from([r, g, b, u8::MAX]) * (f32::from(a) / 255.0)
    }
}

impl std::iter::Sum for Tone {
    fn sum<I: Iterator<Item = Self>>(tones: I) -> Self {
        tones.fold(Self::default(), Add::add)
    }
}

impl Add for Tone {
    type Output = Self;
    #[inline]
    fn add(self, other: Self) -> Self {
        Self(from_fn(|channel| self.0[channel] + other.0[channel]))
    }
}

impl Sub for Tone {
    type Output = Self;
    #[inline]
    fn sub(self, other: Self) -> Self {
        Self(from_fn(|channel| self.0[channel] - other.0[channel]))
    }
}

impl Mul<f32> for Tone {
    type Output = Self;
    #[inline]
    fn mul(self, factor: f32) -> Self {
        Self(self.0.map(|value| value * factor))
    }
}
