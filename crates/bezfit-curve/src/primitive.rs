//! The whole shapes that a closed path can be exactly.

use std::f64::consts::{FRAC_PI_2, FRAC_PI_4, PI, SQRT_2};

use kurbo::{Point, Size, Vec2};

use crate::arc::slack;
use crate::{Bezier, CircularArc, Error, Path};

/// The handle of a quarter of the unit circle.
const HANDLE: f64 = 4.0 / 3.0 * (SQRT_2 - 1.0);

/// A whole shape. Rotations are in radians, from the x axis towards the y axis, and within an
/// eighth of a turn of zero.
///
/// ```
/// use bezfit_curve::{Point, Primitive};
///
/// let disc = Primitive::Circle { center: Point::ZERO, radius: 10.0 }.to_path()?;
/// let Some(Primitive::Circle { radius, .. }) = disc.primitive() else { unreachable!() };
/// assert!((radius - 10.0).abs() < 1e-9);
/// # Ok::<(), bezfit_curve::Error>(())
/// ```
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub enum Primitive {
    /// A circle.
    Circle {
        /// Its centre.
        center: Point,
        /// Its radius.
        radius: f64,
    },
    /// An ellipse.
    Ellipse {
        /// Its centre.
        center: Point,
        /// Its half axes, along x and y before it is rotated.
        radii: Vec2,
        /// Its rotation about the centre.
        rotation: f64,
    },
    /// A rectangle, whose corners may be rounded. A slot has the largest radius that fits.
    Rectangle {
        /// Its centre.
        center: Point,
        /// Its width and height before it is rotated.
        size: Size,
        /// Its rotation about the centre.
        rotation: f64,
        /// The radius of all four corners, or zero.
        radius: f64,
    },
}

impl Primitive {
    /// The shape as a ring that turns from the x axis towards the y axis, with one cubic for each
    /// quarter turn. [`Path::primitive`] knows it again.
    ///
    /// # Errors
    /// Fails if the shape is not finite.
    pub fn to_path(&self) -> Result<Path, Error> {
        let (center, half, radii, rotation) = match *self {
            Self::Circle { center, radius } => {
                (center, Vec2::splat(radius), Vec2::splat(radius), 0.0)
            }
            Self::Ellipse {
                center,
                radii,
                rotation,
            } => (center, radii, radii, rotation),
            Self::Rectangle {
                center,
                size,
                rotation,
                radius,
            } => {
                let half = 0.5 * size.to_vec2();
                (
                    center,
                    half,
                    Vec2::splat(radius.min(half.x).min(half.y)),
                    rotation,
                )
            }
        };
        let along = Vec2::from_angle(rotation);
        let corners =
            [(1.0, 1.0), (-1.0, 1.0), (-1.0, -1.0), (1.0, -1.0)].map(|(x, y): (f64, f64)| {
                let mut control =
                    [(1.0, 0.0), (1.0, HANDLE), (HANDLE, 1.0), (0.0, 1.0)].map(|(u, v)| {
                        let local = half - radii + Vec2::new(u * radii.x, v * radii.y);
                        center + along * (x * local.x) + along.turn_90() * (y * local.y)
                    });
                if x != y {
                    control.reverse();
                }
                control
            });
        let mut segments = Vec::new();
        for (corner, next) in corners.iter().zip(corners.iter().cycle().skip(1)) {
            if radii != Vec2::ZERO {
                segments.push(Bezier::from_points(corner)?);
            }
            if corner[3] != next[0] {
                segments.push(Bezier::from_points(&[corner[3], next[0]])?);
            }
        }
        Path::new(segments, true)
    }
}

impl Path {
    /// The shape that a plane ring is, if it is one exactly and not merely nearly.
    pub fn primitive(&self) -> Option<Primitive> {
        let is_plane = self.segments().first()?.dimension() == 2;
        let lines = self
            .segments()
            .iter()
            .filter(|segment| segment.degree() == 1);
        let lines = Vec::from_iter(lines.take(5).map(|line| [line.start(), line.end()]));
        if !(is_plane && self.is_closed() && [0, 2, 4].contains(&lines.len())) {
            return None;
        }
        let arcs = self.arcs();
        let covered: usize = arcs.iter().map(|(range, _)| range.len()).sum();
        match arcs.as_slice() {
            _ if covered + lines.len() < self.segments().len() => ellipse(self.segments()),
            [(_, arc)] if lines.is_empty() => Some(Primitive::Circle {
                center: arc.center,
                radius: arc.radius(),
            }),
            _ => rectangle(
                &lines,
                &Vec::from_iter(arcs.into_iter().map(|(_, arc)| arc)),
            ),
        }
    }
}

/// The rotation nearest to zero of a frame with one axis along `axis`, and whether that is its y.
fn upright(axis: Vec2) -> (f64, bool) {
    let quarters = ((axis.atan2() + FRAC_PI_4) / FRAC_PI_2).floor();
    let rotation = axis.atan2() - quarters * FRAC_PI_2;
    (
        if rotation.abs() < 1e-10 {
            0.0
        } else {
            rotation
        },
        quarters % 2.0 != 0.0,
    )
}

/// Four cubics that are an affine image of the usual four for a circle.
fn ellipse(segments: &[Bezier]) -> Option<Primitive> {
    let [first, second, third, _] = segments else {
        return None;
    };
    let center = first.start().midpoint(third.start());
    let (u, v) = (first.start() - center, second.start() - center);
    let (spokes, slack) = ([u, v, -u, -v, u], slack(u.hypot() + v.hypot(), center));
    let is_exact = segments
        .iter()
        .zip(spokes.windows(2))
        .all(|(segment, pair)| {
            let exact = [
                pair[0],
                pair[0] + pair[1] * HANDLE,
                pair[1] + pair[0] * HANDLE,
                pair[1],
            ];
            segment.degree() == 3
                && segment
                    .points()
                    .zip(exact)
                    .all(|(point, exact)| point.distance(center + exact) <= slack)
        });
    // The axes are the pair of conjugate diameters that are square to each other.
    let (sin, cos) = (0.5 * (2.0 * u.dot(v)).atan2(u.hypot2() - v.hypot2())).sin_cos();
    let (major, minor) = (u * cos + v * sin, v * cos - u * sin);
    let (rotation, is_swapped) = upright(major);
    let [x, y] = if is_swapped {
        [minor, major]
    } else {
        [major, minor]
    }
    .map(Vec2::hypot);
    (is_exact && minor.hypot() > slack).then_some(Primitive::Ellipse {
        center,
        radii: Vec2::new(x, y),
        rotation,
    })
}

/// Four square lines with no arcs or four equal quarter circles between them, or a slot.
fn rectangle(lines: &[[Point; 2]], arcs: &[CircularArc]) -> Option<Primitive> {
    let (rotation, _) = upright(lines.first().map(|[start, end]| *end - *start)?);
    let along = Vec2::from_angle(rotation);
    let local = |place: Point| {
        Vec2::new(
            (place - lines[0][0]).dot(along),
            along.cross(place - lines[0][0]),
        )
    };
    let radius = arcs.first().map_or(0.0, CircularArc::radius);
    let corners = match arcs {
        [] => Vec::from_iter(lines.iter().map(|line| local(line[0]))),
        _ => Vec::from_iter(arcs.iter().map(|arc| local(arc.center))),
    };
    let low = corners.iter().fold(corners[0], |low, at| {
        Vec2::new(low.x.min(at.x), low.y.min(at.y))
    });
    let high = corners.iter().fold(corners[0], |high, at| {
        Vec2::new(high.x.max(at.x), high.y.max(at.y))
    });
    let (middle, half) = (0.5 * (low + high), 0.5 * (high - low) + Vec2::splat(radius));
    let slack = 100.0 * slack(half.x + half.y, lines[0][0]);
    let is_near = |a: f64, b: f64| (a - b).abs() <= slack;
    let is_side = |line: &[Point; 2]| {
        let [start, end] = line.map(|place| local(place) - middle);
        let is_level =
            is_near(start.y, end.y) && is_near(start.y.abs(), half.y) && is_near(start.x, -end.x);
        is_level
            || (is_near(start.x, end.x)
                && is_near(start.x.abs(), half.x)
                && is_near(start.y, -end.y))
    };
    let turn = arcs.first().map_or(0.0, |arc| arc.sweep.signum()) * 2.0 * PI / lines.len() as f64;
    let is_corner =
        |arc: &CircularArc| is_near(arc.radius(), radius) && (arc.sweep - turn).abs() <= 1e-6;
    // Arcs that turn inwards have their centres at the corners of the same rectangle.
    let is_convex = arcs.iter().all(|arc| {
        (arc.start - arc.center)
            .dot(arc.center - (lines[0][0] + along * middle.x + along.turn_90() * middle.y))
            >= -slack * radius
    });
    let is_whole = arcs.len() == lines.len() || (arcs.is_empty() && lines.len() == 4);
    let is_exact = is_whole && is_convex && lines.iter().all(is_side) && arcs.iter().all(is_corner);
    (is_exact && half.x.min(half.y) > slack).then(|| Primitive::Rectangle {
        center: lines[0][0] + along * middle.x + along.turn_90() * middle.y,
        size: (2.0 * half).to_size(),
        rotation,
        radius,
    })
}
