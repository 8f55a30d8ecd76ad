//! The prices of shading in one image, in squared levels summed over pixels.
//!
//! What a gradient leaves unexplained is no noise: it grows with the area. So do the prices of
//! stops and seams, or a larger image of the same drawing would get many more of them.

use crate::noise::Noise;
use crate::pixels::Pixels;
use crate::prices;

/// The variance that is allowed for in shading without noise, in squared levels. Nobody sees less.
const UNSEEN_VARIANCE: f32 = 2.0;
/// The least that a gradient departs from its mean, as the root of the mean squared distance: in
/// levels, and for each level of noise, which compression leaves in blotches.
const LEAST_SHADING: [f32; 2] = [0.7, 1.0];
/// The area of a small surface in an image of the usual size, in pixels. A smaller part of a larger
/// image is priced by its own area, so that a wide margin does not coarsen a drawing.
const SMALL_SURFACE: f32 = 3300.0;
/// The share of the prices that the smallest images pay.
const LEAST_SCALE: f32 = 0.5;

#[derive(Debug, Clone, Copy)]
pub(super) struct Tariff {
    variance: f32,
    coarseness: f32,
    relative_area: f32,
    /// The price of each pixel of a gradient.
    pub shading: f32,
}

impl Tariff {
    pub(super) fn new(image: &Pixels, noise: &Noise, coarseness: f32) -> Self {
        Self {
            variance: UNSEEN_VARIANCE + noise.level * noise.level,
            coarseness,
            relative_area: image.relative_area(),
            shading: (LEAST_SHADING[0] + LEAST_SHADING[1] * noise.level).powi(2),
        }
    }

    /// How many times larger a surface of some area is than it would be at the usual size.
    fn scale(self, area: f32) -> f32 {
        let least = self.relative_area.sqrt().max(LEAST_SCALE);
        self.relative_area.min(area / SMALL_SURFACE).max(least)
    }

    pub(super) fn gradient(self) -> f32 {
        prices::GRADIENT * self.variance
    }

    /// The prices on a surface of some area.
    pub(super) fn on(self, area: f32) -> Prices {
        let scale = self.scale(area);
        let unit = self.variance * scale * self.coarseness * self.coarseness;
        Prices {
            stop: prices::STOP * unit,
            seam: prices::SEAM * unit,
            zoom: scale.sqrt().max(1.0),
        }
    }
}

#[derive(Debug, Clone, Copy)]
pub(super) struct Prices {
    pub stop: f32,
    pub seam: f32,
    /// How many times longer its seams are than at the usual size.
    pub zoom: f32,
}
