//! A pixel as a blend of up to three paints.

use std::array::from_fn;

use crate::paint::{Paint, PaintId};
use crate::tone::Tone;

/// The most colours considered for one pixel.
const MOST_CANDIDATES: usize = 6;
/// The squared sine of the angle under which three colours are in line, and cannot be told apart.
const IN_LINE: f32 = 0.01;

/// Colours and their shares out of 255, the largest first. What they leave is in doubt.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(crate) struct Mix {
    pub colors: [PaintId; 3],
    pub shares: [u8; 3],
}

impl Mix {
    #[inline]
    pub(crate) fn pure(color: PaintId) -> Self {
        Self {
            colors: [color; 3],
            shares: [u8::MAX, 0, 0],
        }
    }

    pub(crate) fn new(mut parts: [(PaintId, f32); 3]) -> Self {
        parts.sort_by(|a, b| b.1.total_cmp(&a.1));
        Self {
            colors: parts.map(|part| part.0),
            shares: parts.map(|part| (255.0 * part.1 + 0.5) as u8),
        }
    }

    #[inline]
    pub(crate) fn parts(self) -> impl Iterator<Item = (PaintId, u8)> {
        self.colors
            .into_iter()
            .zip(self.shares)
            .filter(|part| part.1 > 0)
    }

    pub(crate) fn share(self, color: PaintId) -> i32 {
        self.parts()
            .filter(|part| part.0 == color)
            .map(|part| i32::from(part.1))
            .sum()
    }
}

/// The colours that a pixel may hold, the likeliest first.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Candidates {
    colors: [PaintId; MOST_CANDIDATES],
    count: usize,
}

/// The blend that comes nearest to a pixel.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Unmixed {
    pub mix: Mix,
    /// The blend's own colour.
    pub tone: Tone,
    /// Its squared distance from the pixel.
    pub miss: f32,
    /// The squared distance between two of its colours, or less if one of them hardly shows.
    pub contrast: f32,
}

impl Candidates {
    #[inline]
    pub(crate) fn add(&mut self, color: PaintId) {
        if self.count < MOST_CANDIDATES && !self.colors().contains(&color) {
            self.colors[self.count] = color;
            self.count += 1;
        }
    }

    #[inline]
    pub(crate) fn colors(&self) -> &[PaintId] {
        &self.colors[..self.count]
    }

    /// Their colours at a place.
    #[inline]
    pub(crate) fn tones(&self, paints: &[Paint], place: [f32; 2]) -> [Tone; MOST_CANDIDATES] {
        let mut tones = [Tone::default(); MOST_CANDIDATES];
        for (tone, &color) in tones.iter_mut().zip(self.colors()) {
            *tone = paints[usize::from(color)].at(place);
        }
        tones
    }

    /// `tones` are the candidates' colours. A third joins only if it lessens the squared distance
    /// by `third_price`.
    pub(crate) fn unmix(&self, pixel: Tone, tones: &[Tone], third_price: f32) -> Unmixed {
        let mut parts = [(0, 1.0), (0, 0.0), (0, 0.0)];
        let mut least = if self.count == 0 {
            f32::MAX
        } else {
            pixel.gap(tones[0])
        };
        for to in 1..self.count {
            for from in 0..to {
                let (share, miss) = pixel.between(tones[from], tones[to]);
                // Noise alone must not favour a less likely pair.
                if miss + if to > 1 { 0.3 * third_price } else { 0.0 } < least {
                    (parts, least) = ([(from, 1.0 - share), (to, share), (to, 0.0)], miss);
                }
            }
        }
        let mut needed = least - third_price;
        for c in 2..if needed > 0.0 { self.count } else { 0 } {
            for triple in (1..c).flat_map(|b| (0..b).map(move |a| [a, b, c])) {
                if let Some((shares, miss)) = within(pixel, triple.map(|at| tones[at]))
                    && miss < needed
                {
                    (parts, least, needed) = (from_fn(|at| (triple[at], shares[at])), miss, miss);
                }
            }
        }
        let [(first, a), (second, b), _] = parts;
        Unmixed {
            mix: Mix::new(parts.map(|(at, share)| (self.colors[at], share))),
            tone: parts.into_iter().map(|(at, share)| tones[at] * share).sum(),
            miss: least,
            contrast: tones[first].gap(tones[second]) * (4.0 * a.min(b)).min(1.0).powi(2),
        }
    }
}

/// The shares of three colours in a pixel and the squared distance left, if all are positive.
fn within(pixel: Tone, [origin, first, second]: [Tone; 3]) -> Option<([f32; 3], f32)> {
    let (u, v, offset) = (first - origin, second - origin, pixel - origin);
    let (uu, uv, vv) = (u.dot(u), u.dot(v), v.dot(v));
    let determinant = uu * vv - uv * uv;
    let a = (offset.dot(u) * vv - offset.dot(v) * uv) / determinant;
    let b = (offset.dot(v) * uu - offset.dot(u) * uv) / determinant;
    let inside = determinant > IN_LINE * uu * vv && a > 0.0 && b > 0.0 && a + b < 1.0;
    inside.then(|| ([1.0 - a - b, a, b], offset.gap(u * a + v * b)))
}
