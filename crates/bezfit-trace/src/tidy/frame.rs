//! The level rectangle with round corners through some places. No side of it need show.

use std::f64::consts::SQRT_2;

use bezfit_curve::{Banded, Primitive};
use kurbo::{Point, Rect, Vec2};

use super::ring::Ring;

/// The steps of Gauss-Newton, and what keeps still an unknown that no place shows.
const ROUNDS: usize = 5;
const DAMPING: f64 = 0.1;
/// The centre's x and y, half the width and the height, and the radius.
const UNKNOWNS: usize = 5;

#[derive(Debug, Clone, Copy)]
struct Frame {
    center: Point,
    half: Vec2,
    radius: f64,
}

/// A place that is further than `reach` from it hardly counts. Its ends are half circles if they
/// are as near as that to being so.
pub(super) fn fit(places: &[Point], reach: f64) -> Option<Ring> {
    let mut frame = Frame::round(places)?;
    for _ in 0..ROUNDS {
        frame = frame.improved(places, reach);
    }
    let longest_radius = frame.half.x.min(frame.half.y);
    if frame.radius > longest_radius - 2.0 * reach {
        frame.radius = longest_radius;
    }
    let rectangle = Primitive::Rectangle {
        center: frame.center,
        size: (2.0 * frame.half).to_size(),
        rotation: 0.0,
        radius: frame.radius,
    };
    let path = rectangle.to_path().ok().filter(|_| frame.radius > reach)?;
    Some(Ring::of_path(&path))
}

impl Frame {
    /// The bounds of some places, with a corner through the one that lies deepest in them.
    fn round(places: &[Point]) -> Option<Self> {
        let dots = places.iter().map(|&it| Rect::from_points(it, it));
        let bounds = dots.reduce(|all, it| all.union(it))?;
        let sharp = Self {
            center: bounds.center(),
            half: 0.5 * bounds.size().to_vec2(),
            radius: 0.0,
        };
        let depths = places.iter().map(|&it| -sharp.offset(it).0);
        let radius = (2.0 + SQRT_2) * depths.fold(0.0, f64::max);
        Some(Self {
            radius: radius.min(sharp.half.x).min(sharp.half.y),
            ..sharp
        })
    }

    /// How far outside it a place lies, and the derivatives of that by the unknowns.
    fn offset(self, place: Point) -> (f64, [f64; UNKNOWNS]) {
        let Vec2 { x, y } = place - self.center;
        let from_arc = Vec2::new(x.abs(), y.abs()) - self.half + Vec2::splat(self.radius);
        let normal = if from_arc.x > 0.0 && from_arc.y > 0.0 {
            from_arc.normalize()
        } else if from_arc.x > from_arc.y {
            Vec2::new(1.0, 0.0)
        } else {
            Vec2::new(0.0, 1.0)
        };
        let slopes = [
            -normal.x * x.signum(),
            -normal.y * y.signum(),
            -normal.x,
            -normal.y,
            normal.x + normal.y - 1.0,
        ];
        (normal.dot(from_arc) - self.radius, slopes)
    }

    /// One step, with Cauchy's weights.
    fn improved(self, places: &[Point], reach: f64) -> Self {
        let mut system = Banded::default();
        system.reset(UNKNOWNS, UNKNOWNS);
        for (offset, slopes) in places.iter().map(|&it| self.offset(it)) {
            let weight = (1.0 + (offset / reach).powi(2)).recip();
            system.add_residual(0, &slopes, offset, weight);
        }
        for unknown in 0..UNKNOWNS {
            *system.at(unknown, unknown) += DAMPING;
        }
        let (step, _) = system.solve();
        let half = self.half + Vec2::new(step[2], step[3]);
        Self {
            center: self.center + Vec2::new(step[0], step[1]),
            half,
            radius: (self.radius + step[4]).min(half.x).min(half.y).max(0.0),
        }
    }
}
