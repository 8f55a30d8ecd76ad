//! Endless straight lines, and moving a ring's side onto one.

use kurbo::{CubicBez, Line, ParamCurve, PathSeg, Point, Vec2};

use super::ring::is_smooth;
use crate::cubics::{arriving, mean};

/// The sine of the angle from which a side slides along the line before it, and does not turn it.
const STEEP: f64 = 0.3;

#[derive(Debug, Clone, Copy)]
pub(super) struct Straight {
    pub point: Point,
    /// A unit vector.
    pub direction: Vec2,
}

impl Straight {
    /// The line through two points, which must differ.
    pub(super) fn through(from: Point, to: Point) -> Self {
        Self {
            point: from.midpoint(to),
            direction: (to - from).normalize(),
        }
    }

    /// The least-squares line through some places, running from the first towards the last.
    pub(super) fn fitted(places: &[Point]) -> Self {
        let point = mean(places);
        let mut twice_angle = Vec2::ZERO;
        for Vec2 { x, y } in places.iter().map(|&place| place - point) {
            twice_angle += Vec2::new(x * x - y * y, 2.0 * x * y);
        }
        let direction = Vec2::from_angle(0.5 * twice_angle.atan2());
        let way = places
            .last()
            .map_or(0.0, |&last| (last - point).dot(direction));
        Self {
            point,
            direction: direction * way.signum(),
        }
    }

    /// The distance of a place from it: positive on the side towards which x turns into y.
    pub(super) fn offset(self, place: Point) -> f64 {
        self.direction.cross(place - self.point)
    }

    pub(super) fn foot(self, place: Point) -> Point {
        self.point + self.direction * self.direction.dot(place - self.point)
    }

    /// Where it meets a line that is not parallel. A level or upright line gives its own coordinate
    /// exactly.
    pub(super) fn meet(self, other: Self) -> Point {
        let ahead = other.offset(self.point) / self.direction.cross(other.direction);
        let mut place = self.point + self.direction * ahead;
        if other.direction.x == 0.0 {
            place.x = other.point.x;
        } else if other.direction.y == 0.0 {
            place.y = other.point.y;
        }
        place
    }
}

/// Puts one segment of a ring of three or more on a line. Its neighbours follow, and smooth joins
/// stay smooth.
pub(super) fn lay_on(segments: &mut [PathSeg], index: usize, line: Straight) {
    let count = segments.len();
    let own = segments[index];
    let before = (index + count - 1) % count;
    let after = (index + 1) % count;
    segments[before] = led_to(segments[before], own, line);
    segments[after] = led_to(segments[after].reverse(), own.reverse(), line).reverse();
    segments[index] = Line::new(segments[before].end(), segments[after].start()).into();
}

/// A segment with its end moved onto the line that the `next` one is to lie on.
fn led_to(segment: PathSeg, next: PathSeg, line: Straight) -> PathSeg {
    let foot = line.foot(segment.end());
    match segment {
        PathSeg::Line(own) if arriving(segment).cross(line.direction).abs() > STEEP => {
            Line::new(own.p0, line.meet(Straight::through(own.p0, own.p1))).into()
        }
        PathSeg::Line(own) => Line::new(own.p0, foot).into(),
        _ => {
            let CubicBez { p0, p1, p2, p3 } = segment.to_cubic();
            let mut handle = p2 - p3;
            if is_smooth(segment, next) {
                handle = line.direction * line.direction.dot(handle);
            }
            CubicBez::new(p0, p1, foot + handle, foot).into()
        }
    }
}
