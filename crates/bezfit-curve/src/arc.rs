//! Circular arcs, which a path holds as cubics of a form that can be told exactly.

use std::f64::consts::TAU;
use std::ops::Range;

use kurbo::{Point, Vec2};

use crate::{Bezier, Error, Path};

/// How far a control point may be from its exact place, as a share of the chord.
const EXACT: f64 = 1e-8;
/// The same as a share of its coordinates, which have been rounded.
const ROUNDING: f64 = 1e-14;
/// The least turn of an arc, in radians. A flatter cubic has no centre to speak of.
const LEAST_SWEEP: f64 = 1e-4;
/// The most cubics for one arc. They are then within rounding of it.
const MOST_CUBICS: usize = 256;

/// A part of a circle, or all of it.
///
/// ```
/// use bezfit_curve::{CircularArc, Point};
///
/// let half = CircularArc::between(Point::new(5.0, 0.0), Point::new(-5.0, 0.0), std::f64::consts::PI);
/// assert!((half.radius() - 5.0).abs() < 1e-12);
/// assert_eq!(half.to_cubics(2)?.len(), 2);
/// # Ok::<(), bezfit_curve::Error>(())
/// ```
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct CircularArc {
    /// The centre of its circle.
    pub center: Point,
    /// Where it starts.
    pub start: Point,
    /// Where it ends.
    pub end: Point,
    /// The angle that it turns through, in radians, positive from the x axis towards the y axis.
    pub sweep: f64,
}

/// How far from its exact place a point of a figure of some size may be.
pub(crate) fn slack(size: f64, place: Point) -> f64 {
    EXACT * size + ROUNDING * (place.x.abs() + place.y.abs())
}

fn rotated(vector: Vec2, angle: f64) -> Vec2 {
    let (sin, cos) = angle.sin_cos();
    vector * cos + vector.turn_90() * sin
}

impl CircularArc {
    /// The arc between two different points that turns through `sweep` radians, which must be
    /// neither zero nor a whole turn.
    pub fn between(start: Point, end: Point, sweep: f64) -> Self {
        let center = start.midpoint(end) + (end - start).turn_90() * (0.5 / (0.5 * sweep).tan());
        Self {
            center,
            start,
            end,
            sweep,
        }
    }

    /// The radius of its circle.
    pub fn radius(&self) -> f64 {
        self.start.distance(self.center)
    }

    /// How far the arc and `count` equal cubics for it are apart, at most. It is
    /// 2.7 × 10⁻⁴ of the radius for a quarter turn, and falls with the sixth power of the turn.
    pub fn cubic_error(&self, count: usize) -> f64 {
        let (sin, cos) = (0.25 * self.sweep / count as f64).sin_cos();
        self.radius() * 2.0 / 27.0 * sin.powi(6) / (cos * cos)
    }

    /// The fewest equal cubics, of up to 135° each, that are within `accuracy` of the arc.
    pub fn cubic_count(&self, accuracy: f64) -> usize {
        let least = (self.sweep.abs() / (0.375 * TAU)).ceil().max(1.0) as usize;
        (least..MOST_CUBICS)
            .find(|&count| self.cubic_error(count) <= accuracy)
            .unwrap_or(MOST_CUBICS)
    }

    /// The arc as `count` equal cubics that [`Path::arcs`] knows again.
    ///
    /// # Errors
    /// Fails if the arc is not finite.
    pub fn to_cubics(&self, count: usize) -> Result<Vec<Bezier>, Error> {
        let (step, chord) = (self.sweep / count as f64, self.end - self.start);
        // Measuring from the start, and not from a centre that may be far away, keeps the digits.
        let node = |index: usize| match index as f64 * step {
            _ if index == count => self.end,
            turned if self.start == self.end => {
                self.center + rotated(self.start - self.center, turned)
            }
            turned => {
                let share = (0.5 * turned).sin() / (0.5 * self.sweep).sin();
                self.start + rotated(chord, 0.5 * (turned - self.sweep)) * share
            }
        };
        let nodes = Vec::from_iter([self.start].into_iter().chain((1..=count).map(node)));
        nodes
            .windows(2)
            .map(|ends| Bezier::from_points(&control_points(ends[0], ends[1], step)))
            .collect()
    }

    /// The arc that a segment stands for, if it is a plane cubic of exactly the usual form.
    fn of_cubic(segment: &Bezier) -> Option<Self> {
        let mut points = segment
            .points()
            .filter(|_| segment.degree() == 3 && segment.dimension() == 2);
        let [start, first, second, end] = [
            points.next()?,
            points.next()?,
            points.next()?,
            points.next()?,
        ];
        let (chord, handle) = (end - start, first - start);
        let size = chord.x.abs() + chord.y.abs();
        let slack = slack(size, start);
        // Most cubics fail this, which needs no angle.
        if (handle + (second - end)).dot(chord).abs() > 4.0 * slack * size {
            return None;
        }
        let sweep = 2.0 * handle.cross(chord).atan2(handle.dot(chord));
        let [_, exact_first, exact_second, _] = control_points(start, end, sweep);
        let is_exact = first
            .distance(exact_first)
            .max(second.distance(exact_second))
            <= slack;
        (is_exact && sweep.abs() > LEAST_SWEEP && slack < 1e-3 * size)
            .then(|| Self::between(start, end, sweep))
    }

    /// This arc and the next as one, if they lie on one circle.
    fn joined(&self, next: &Self) -> Option<Self> {
        let (sweep, lever) = (
            self.sweep + next.sweep,
            self.radius() / next.sweep.abs().min(1.0),
        );
        let is_same = self.center.distance(next.center) <= 100.0 * slack(lever, self.center);
        (is_same && self.sweep * next.sweep > 0.0 && sweep.abs() < TAU + 1e-6).then_some(Self {
            end: next.end,
            sweep,
            ..*self
        })
    }
}

/// The cubic with an arc's ends and end tangents that meets it in the middle.
fn control_points(start: Point, end: Point, sweep: f64) -> [Point; 4] {
    let handle = (end - start) / (3.0 * (0.25 * sweep).cos().powi(2));
    [
        start,
        start + rotated(handle, -0.5 * sweep),
        end - rotated(handle, 0.5 * sweep),
        end,
    ]
}

impl Path {
    /// The circular arcs in the path, each with the range of segments that stands for it.
    ///
    /// These are the cubics that [`CircularArc::to_cubics`] gives, and none that is merely near an
    /// arc. They stay arcs when the path is reversed, turned, scaled evenly or stored as JSON.
    pub fn arcs(&self) -> Vec<(Range<usize>, CircularArc)> {
        let mut arcs: Vec<(Range<usize>, CircularArc)> = Vec::new();
        let segments = self.segments().iter().enumerate();
        for (index, arc) in
            segments.filter_map(|(index, segment)| Some((index, CircularArc::of_cubic(segment)?)))
        {
            let before = arcs.last_mut().filter(|(range, _)| range.end == index);
            match before.and_then(|last| Some((last.1.joined(&arc)?, last))) {
                Some((whole, last)) => *last = (last.0.start..index + 1, whole),
                None => arcs.push((index..index + 1, arc)),
            }
        }
        arcs
    }
}
