//! The sums from which a piece's best flat colour and best linear gradient follow in closed form.

use std::array::from_fn;
use std::ops::Add;

use crate::prices;
use crate::tone::Tone;

/// Added to the variance of a piece's places, in squared pixels, so that a row has a finite slope
/// across it, and a thin piece cannot pass an edge off as a gradient.
const LEAST_SPREAD: f64 = 1.0;

/// Weighted sums over pixels, of 1, x, y and their products with each other and with the colour.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Moments {
    /// Of 1, x, y, xx, xy and yy.
    places: [f64; 6],
    /// Of the colour times 1, x and y.
    colors: [[f64; 4]; 3],
}

/// A colour that changes steadily in one direction.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Slope {
    pub center: [f32; 2],
    pub mean: Tone,
    /// A unit vector.
    pub direction: [f32; 2],
    /// The change for each pixel in that direction, which is nothing in a flat piece.
    pub change: Tone,
}

impl Slope {
    #[inline]
    pub(crate) fn at(&self, [x, y]: [f32; 2]) -> Tone {
        let along =
            (x - self.center[0]) * self.direction[0] + (y - self.center[1]) * self.direction[1];
        self.mean + self.change * along
    }
}

fn dot(first: [f64; 4], second: [f64; 4]) -> f64 {
    (first[0] * second[0] + first[1] * second[1]) + (first[2] * second[2] + first[3] * second[3])
}

/// A piece's places, turned and scaled to have unit variance, and the colour's sums with them.
struct Whitened {
    /// The lower triangular factor of the places' scatter: xx, yx and yy.
    factor: [f64; 3],
    sums: [[f64; 4]; 2],
    /// The products of the two sums: first with first, first with second, second with second.
    gram: [f64; 3],
}

impl Whitened {
    /// The squared residual that the best linear gradient removes: the Gram matrix's larger eigenvalue.
    #[inline]
    fn explained(&self) -> f64 {
        let [a, b, c] = self.gram;
        0.5 * (a + c) + (0.25 * (a - c) * (a - c) + b * b).sqrt()
    }
}

impl Moments {
    /// Adds equal pixels side by side, each with the weight, from the place of the first on.
    #[inline]
    pub(crate) fn add_run(&mut self, [x, y]: [f32; 2], length: usize, tone: Tone, weight: f32) {
        let length = length as f64;
        let x = f64::from(x) + 0.5 * (length - 1.0);
        let y = f64::from(y);
        let spread = (length * length - 1.0) * (1.0 / 12.0);
        let weight = f64::from(weight) * length;
        *self = *self
            + Self {
                places: [1.0, x, y, x * x + spread, x * y, y * y].map(|term| term * weight),
                colors: [1.0, x, y]
                    .map(|term| tone.0.map(|value| f64::from(value) * term * weight)),
            };
    }

    pub(crate) fn mean(&self) -> Tone {
        Tone(self.colors[0].map(|sum| (sum / self.places[0].max(f64::MIN_POSITIVE)) as f32))
    }

    /// How much of the sum of squared colours the best paint explains, less its price.
    #[inline]
    pub(crate) fn gain(&self) -> f64 {
        let flat = dot(self.colors[0], self.colors[0]) / self.places[0];
        flat + (self.whitened().explained() - f64::from(prices::SLOPE)).max(0.0)
    }

    /// The best paint: the best linear gradient if that is worth its price, and else flat.
    pub(crate) fn paint(&self) -> Slope {
        let slope = self.slope();
        match self.whitened().explained() > f64::from(prices::SLOPE) {
            true => slope,
            false => Slope {
                change: Tone::default(),
                ..slope
            },
        }
    }

    /// The linear gradient of two stops that leaves the least squared residual.
    pub(crate) fn slope(&self) -> Slope {
        let Whitened {
            factor: [xx, yx, yy],
            sums,
            gram: [a, b, c],
        } = self.whitened();
        let (sine, cosine) = (0.5 * (2.0 * b).atan2(a - c)).sin_cos();
        let down = sine / yy;
        let across = (cosine - yx * down) / xx;
        let (length, weight) = (across.hypot(down), self.places[0].max(f64::MIN_POSITIVE));
        Slope {
            center: [1, 2].map(|term| (self.places[term] / weight) as f32),
            mean: self.mean(),
            direction: [across, down].map(|part| (part / length) as f32),
            change: Tone(from_fn(|lane| {
                ((cosine * sums[0][lane] + sine * sums[1][lane]) * length) as f32
            })),
        }
    }

    #[inline]
    fn whitened(&self) -> Whitened {
        let [weight, x, y, xx, xy, yy] = self.places;
        let weight = weight.max(1e-12);
        let (center, floor) = ([x / weight, y / weight], LEAST_SPREAD * weight);
        let first = ((xx - x * center[0]).max(0.0) + floor).sqrt();
        let shear = (xy - x * center[1]) / first;
        let second = ((yy - y * center[1] - shear * shear).max(0.0) + floor).sqrt();
        let [total, across, down] = self.colors;
        let scales = [first.recip(), second.recip()];
        let across: [f64; 4] = from_fn(|lane| (across[lane] - total[lane] * center[0]) * scales[0]);
        let down = from_fn(|lane| {
            (down[lane] - total[lane] * center[1] - shear * across[lane]) * scales[1]
        });
        Whitened {
            factor: [first, shear, second],
            sums: [across, down],
            gram: [dot(across, across), dot(across, down), dot(down, down)],
        }
    }
}

impl Add for Moments {
    type Output = Self;
    #[inline]
    fn add(self, other: Self) -> Self {
        Self {
            places: from_fn(|term| self.places[term] + other.places[term]),
            colors: from_fn(|term| {
                from_fn(|lane| self.colors[term][lane] + other.colors[term][lane])
            }),
        }
    }
}
