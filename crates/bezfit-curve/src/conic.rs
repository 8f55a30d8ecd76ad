//! The circles and ellipses through some places.

use kurbo::{Point, Vec2};

use crate::{Banded, Primitive};

/// Each of these picks from the terms x², xy, y², x and y.
const XX: [f64; 5] = [1.0, 0.0, 0.0, 0.0, 0.0];
const XY: [f64; 5] = [0.0, 1.0, 0.0, 0.0, 0.0];
const YY: [f64; 5] = [0.0, 0.0, 1.0, 0.0, 0.0];
const XX_AND_YY: [f64; 5] = [1.0, 0.0, 1.0, 0.0, 0.0];
const X: [f64; 5] = [0.0, 0.0, 0.0, 1.0, 0.0];
const Y: [f64; 5] = [0.0, 0.0, 0.0, 0.0, 1.0];
/// The terms that each unknown multiplies: in a circle, in an upright ellipse, and in any.
const KINDS: [&[[f64; 5]]; 3] = [&[XX_AND_YY, X, Y], &[XX, YY, X, Y], &[XX, XY, YY, X, Y]];

/// The fits with weights from the one before. They turn algebraic distances into true ones, and
/// leave out the places that lie off the conic.
const ROUNDS: usize = 4;

/// The curve on which the sum of the terms, each times its coefficient, is 1.
#[derive(Debug, Clone, Copy)]
pub struct Conic {
    /// The terms that each of its unknowns multiplies.
    kind: &'static [[f64; 5]],
    /// The place inside it from which x and y are measured.
    origin: Point,
    coefficients: [f64; 5],
}

fn terms(Vec2 { x, y }: Vec2) -> [f64; 5] {
    [x * x, x * y, y * y, x, y]
}

fn dot(first: &[f64; 5], second: &[f64; 5]) -> f64 {
    first.iter().zip(second).map(|(a, b)| a * b).sum()
}

impl Conic {
    /// The best circle, upright ellipse and other conic through some places, the plainest first. A
    /// place that is further than `reach` from one hardly counts.
    pub fn fits(places: &[Point], reach: f64) -> impl Iterator<Item = Self> {
        let kinds = KINDS.into_iter();
        kinds.filter_map(move |kind| Self::fit(kind, places, reach))
    }

    /// The number of its unknowns.
    pub fn parameters(self) -> usize {
        self.kind.len()
    }

    /// The conic of the same kind through other places.
    pub fn refitted(self, places: &[Point], reach: f64) -> Option<Self> {
        Self::fit(self.kind, places, reach)
    }

    fn fit(kind: &'static [[f64; 5]], places: &[Point], reach: f64) -> Option<Self> {
        let sum: Vec2 = places.iter().map(|place| place.to_vec2()).sum();
        let origin = (sum / places.len() as f64).to_point();
        let mut conic: Option<Self> = None;
        let mut system = Banded::default();
        for _ in 0..ROUNDS {
            system.reset(kind.len(), kind.len());
            for &place in places {
                let weight = conic.map_or(1.0, |conic| conic.weight(place, reach));
                let terms = terms(place - origin);
                let mut slopes = [0.0; 5];
                for (slope, unknown) in slopes.iter_mut().zip(kind) {
                    *slope = dot(unknown, &terms);
                }
                system.add_residual(0, &slopes[..kind.len()], -1.0, weight);
            }
            let (unknowns, _) = system.solve();
            let coefficient = |term: usize| {
                let parts = kind.iter().zip(unknowns);
                parts.map(|(kind, value)| kind[term] * value).sum()
            };
            conic = Some(Self {
                kind,
                origin,
                coefficients: std::array::from_fn(coefficient),
            });
        }
        conic
    }

    /// By how much the sum of the terms exceeds 1 at a place, and how steeply it rises there.
    fn excess(self, place: Point) -> (f64, Vec2) {
        let [xx, xy, yy, x, y] = self.coefficients;
        let offset = place - self.origin;
        let gradient = Vec2::new(
            2.0 * xx * offset.x + xy * offset.y + x,
            2.0 * yy * offset.y + xy * offset.x + y,
        );
        (dot(&self.coefficients, &terms(offset)) - 1.0, gradient)
    }

    /// How far outside it a place lies, to first order (Sampson's distance).
    pub fn offset(self, place: Point) -> f64 {
        let (excess, gradient) = self.excess(place);
        excess / gradient.length()
    }

    /// Sampson's weight for a place, times Cauchy's for its distance.
    fn weight(self, place: Point, reach: f64) -> f64 {
        let (excess, gradient) = self.excess(place);
        (gradient.hypot2() + (2.0 * excess / reach).powi(2)).recip()
    }

    /// Its centre, its two radii and the angle of the first, if it is a circle or an ellipse.
    pub fn axes(self) -> Option<(Point, Vec2, f64)> {
        let [xx, xy, yy, x, y] = self.coefficients;
        let determinant = 4.0 * xx * yy - xy * xy;
        let middle = Vec2::new(xy * y - 2.0 * yy * x, xy * x - 2.0 * xx * y) / determinant;
        let level = 1.0 - dot(&self.coefficients, &terms(middle));
        let rotation = if xy == 0.0 {
            0.0
        } else {
            0.5 * (xy / (xx - yy)).atan()
        };
        let radius = |axis: Vec2| {
            let [own_xx, own_xy, own_yy, ..] = terms(axis);
            (level / (xx * own_xx + xy * own_xy + yy * own_yy)).sqrt()
        };
        let along = Vec2::from_angle(rotation);
        let radii = Vec2::new(radius(along), radius(along.turn_90()));
        let center = self.origin + middle;
        let is_ellipse = determinant > 0.0 && radii.is_finite() && center.is_finite();
        is_ellipse.then_some((center, radii, rotation))
    }

    /// The circle or ellipse that it is, if it is one.
    pub fn to_primitive(self) -> Option<Primitive> {
        let (center, radii, rotation) = self.axes()?;
        Some(if radii.x == radii.y {
            Primitive::Circle {
                center,
                radius: radii.x,
            }
        } else {
            Primitive::Ellipse {
                center,
                radii,
                rotation,
            }
        })
    }
}
