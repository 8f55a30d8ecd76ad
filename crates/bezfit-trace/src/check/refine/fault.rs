//! Finds where a drawing misses the pixels of a window most.

use kurbo::{Point, Vec2};

use super::pixel::{largest, square};
use super::render::Rendering;
use super::window::Window;
use crate::check::residual::PATCH;

/// The cost of a fault from which it is mended, in cubics.
const WORTH_MENDING: f32 = 0.6;

/// A patch of pixels that the drawing misses.
#[derive(Debug, Clone, Copy)]
pub(super) struct Fault {
    /// The centroid of its squared residual.
    pub place: Point,
    /// The sum over its pixels of their largest difference in any channel.
    size: f32,
    /// The sum of its squared residual.
    pub cost: f32,
}

impl Fault {
    pub(super) fn is_worth_mending(&self, least_size: f32, cubic_price: f32) -> bool {
        self.size > least_size && self.cost >= WORTH_MENDING * cubic_price
    }
}

impl Window<'_> {
    /// The patch of the largest size within some distance of a place.
    pub(super) fn worst_patch(&self, rendering: &Rendering, near: Point, reach: f64) -> Fault {
        let gaps: Vec<f32> = rendering.residual.iter().map(|&it| largest(it)).collect();
        let pixels_of = |corner: usize| {
            let starts = (0..PATCH).map(move |row| corner + row * self.width);
            starts.flat_map(|start| start..start + PATCH)
        };
        let to_middle = Vec2::new(1.0, 1.0) * (0.5 * (PATCH - 1) as f64);
        let mut worst = (0, 0.0);
        for row in 0..(gaps.len() / self.width + 1).saturating_sub(PATCH) {
            for corner in (0..(self.width + 1).saturating_sub(PATCH)).map(|x| row * self.width + x)
            {
                if (self.place(corner) + to_middle).distance_squared(near) <= reach * reach {
                    let sum: f32 = pixels_of(corner).map(|pixel| gaps[pixel]).sum();
                    if sum > worst.1 {
                        worst = (corner, sum);
                    }
                }
            }
        }
        if worst.1 == 0.0 {
            return Fault {
                place: near,
                size: 0.0,
                cost: 0.0,
            };
        }
        let weighed = pixels_of(worst.0).map(|pixel| (pixel, f64::from(gaps[pixel]).powi(2)));
        let total: f64 = weighed.clone().map(|(_, weight)| weight).sum();
        let moments = weighed.map(|(pixel, weight)| self.place(pixel).to_vec2() * (weight / total));
        Fault {
            place: moments.sum::<Vec2>().to_point(),
            size: worst.1,
            cost: pixels_of(worst.0)
                .map(|pixel| square(rendering.residual[pixel]))
                .sum(),
        }
    }
}
