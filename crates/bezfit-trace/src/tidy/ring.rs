//! A closed outline, with the measures by which outlines are compared.

use std::sync::OnceLock;

use bezfit_curve::Path;
use kurbo::{
    Affine, CubicBez, Line, ParamCurve, ParamCurveArea, ParamCurveNearest, PathSeg, Point, Rect,
    Vec2,
};

use crate::check::LINE_PRICE;
use crate::cubics::{arriving, as_cubic, bend, closed, hull, leaving, polygon_length, segments};

/// How far the polygon that stands for a ring may be from it, in pixels.
const FLATNESS: f64 = 0.02;
/// The sine of the angle under which a join is smooth.
const SMOOTH: f64 = 0.06;

/// Lines and cubics, each of which starts exactly where the one before it ends.
#[derive(Debug, Clone, Default)]
pub(super) struct Ring {
    pub segments: Vec<PathSeg>,
    /// The bounds of the control points.
    pub hull: Rect,
    /// Positive if it turns from the x axis towards the y axis.
    pub area: f64,
    polygon: OnceLock<Vec<Point>>,
}

/// A place on a ring.
#[derive(Debug, Clone, Copy)]
pub(super) struct Sample {
    pub place: Point,
    pub segment: usize,
    /// The length of the ring that it stands for.
    pub length: f64,
}

impl Ring {
    /// Each segment's start is moved to the end of the one before, which rounding may have parted.
    pub(super) fn new(mut segments: Vec<PathSeg>) -> Self {
        let mut end = segments.last().map_or(Point::ZERO, PathSeg::end);
        for segment in &mut segments {
            match segment {
                PathSeg::Line(line) => line.p0 = end,
                PathSeg::Quad(quad) => quad.p0 = end,
                PathSeg::Cubic(cubic) => cubic.p0 = end,
            }
            end = segment.end();
        }
        let hulls = segments.iter().map(|segment| hull(&segment.to_cubic()));
        Self {
            hull: hulls.reduce(|all, it| all.union(it)).unwrap_or_default(),
            area: segments.iter().map(PathSeg::signed_area).sum(),
            segments,
            polygon: OnceLock::new(),
        }
    }

    pub(super) fn of_path(path: &Path) -> Self {
        Self::new(segments(path))
    }

    pub(super) fn curves(&self) -> impl Iterator<Item = CubicBez> + Clone + '_ {
        self.segments.iter().map(|&segment| as_cubic(segment))
    }

    /// The price of its segments, in cubics.
    pub(super) fn price(&self) -> f64 {
        price(&self.segments)
    }

    /// Whether it is exactly a circle, an ellipse or a rectangle.
    pub(super) fn is_primitive(&self) -> bool {
        closed(&self.segments).is_ok_and(|path| path.primitive().is_some())
    }

    pub(super) fn reversed(&self) -> Self {
        Self::new(reversed(&self.segments))
    }

    /// The same outline, turning the way that the sign of an area says.
    pub(super) fn turning_as(self, area: f64) -> Self {
        if self.area * area < 0.0 {
            self.reversed()
        } else {
            self
        }
    }

    pub(super) fn transformed(&self, transform: Affine) -> Self {
        Self::new(self.segments.iter().map(|&it| transform * it).collect())
    }

    /// The corners of a polygon that is as good as the ring.
    pub(super) fn polygon(&self) -> &[Point] {
        self.polygon.get_or_init(|| {
            let corners = self.curves().flat_map(|curve| {
                let count = (bend(&curve) / FLATNESS).sqrt() as usize + 1;
                (0..count).map(move |step| curve.eval(step as f64 / count as f64))
            });
            corners.collect()
        })
    }

    pub(super) fn sides(&self) -> impl Iterator<Item = Line> + '_ {
        let corners = self.polygon();
        let ends = corners.iter().skip(1).chain(corners.first());
        corners.iter().zip(ends).map(|(&a, &b)| Line::new(a, b))
    }

    /// The centre of its area.
    pub(super) fn centroid(&self) -> Point {
        let origin = self.hull.center();
        let mut moment = Vec2::ZERO;
        let mut area = 0.0;
        for side in self.sides() {
            let [from, to] = [side.p0 - origin, side.p1 - origin];
            moment += (from + to) * from.cross(to);
            area += 3.0 * from.cross(to);
        }
        let centroid = origin + moment / area;
        if self.hull.contains(centroid) {
            centroid
        } else {
            origin
        }
    }

    /// How often it goes round a place, with the sign of its area.
    pub(super) fn winding(&self, place: Point) -> i32 {
        if !self.hull.contains(place) {
            return 0;
        }
        let crossing = |side: Line| {
            let is_down = side.p0.y <= place.y;
            if is_down == (side.p1.y <= place.y) {
                return 0;
            }
            let is_right = (side.p1 - side.p0).cross(place - side.p0) > 0.0;
            i32::from(is_down && is_right) - i32::from(!is_down && !is_right)
        };
        self.sides().map(crossing).sum()
    }

    pub(super) fn distance(&self, place: Point) -> f64 {
        let squares = self.sides().map(|it| it.nearest(place, 0.0).distance_sq);
        squares.fold(f64::INFINITY, f64::min).sqrt()
    }

    /// The place on it that is nearest to another.
    pub(super) fn nearest(&self, place: Point) -> Point {
        let feet = self
            .sides()
            .map(|side| side.eval(side.nearest(place, 0.0).t));
        let distance = |foot: &Point| foot.distance_squared(place);
        feet.min_by(|a, b| distance(a).total_cmp(&distance(b)))
            .unwrap_or(place)
    }

    /// The length of the ring.
    pub(super) fn length(&self) -> f64 {
        self.sides().map(|side| side.length()).sum()
    }

    pub(super) fn samples(&self, spacing: f64) -> Vec<Sample> {
        samples(&self.segments, spacing)
    }

    /// The root mean square distance of some places from it, unless one is further than `reach`.
    pub(super) fn gap(&self, places: impl Iterator<Item = Point>, reach: f64) -> Option<f64> {
        let mut sum = 0.0;
        let mut count = 0.0;
        for distance in places.map(|place| self.distance(place)) {
            if distance > reach {
                return None;
            }
            sum += distance * distance;
            count += 1.0;
        }
        Some((sum / f64::max(count, 1.0)).sqrt())
    }
}

/// Places along some segments, about so far apart, and at least one on each.
pub(super) fn samples(segments: &[PathSeg], spacing: f64) -> Vec<Sample> {
    let mut samples = Vec::new();
    for (segment, curve) in segments.iter().copied().map(as_cubic).enumerate() {
        let length = polygon_length(&curve).midpoint(curve.p0.distance(curve.p3));
        let count = (length / spacing) as usize + 1;
        samples.extend((0..count).map(|step| Sample {
            place: curve.eval((step as f64 + 0.5) / count as f64),
            segment,
            length: length / count as f64,
        }));
    }
    samples
}

/// The part of some segments from one position on to another, which may lie past their end. A
/// position is the index of a segment plus its parameter.
pub(super) fn part(segments: &[PathSeg], from: f64, to: f64) -> Vec<PathSeg> {
    let piece = |index: usize| {
        let [start, end] = [from, to].map(|it| (it - index as f64).clamp(0.0, 1.0));
        let segment = segments[index % segments.len()];
        if end - start == 1.0 {
            segment
        } else {
            segment.subsegment(start..end)
        }
    };
    (from as usize..to.ceil() as usize).map(piece).collect()
}

pub(super) fn reversed(segments: &[PathSeg]) -> Vec<PathSeg> {
    segments.iter().rev().map(PathSeg::reverse).collect()
}

/// The price of some segments, in cubics.
pub(super) fn price(segments: &[PathSeg]) -> f64 {
    let of_segment = |segment: &PathSeg| match segment {
        PathSeg::Line(_) => f64::from(LINE_PRICE),
        _ => 1.0,
    };
    segments.iter().map(of_segment).sum()
}

pub(super) fn is_smooth(before: PathSeg, after: PathSeg) -> bool {
    let [from, to] = [arriving(before), leaving(after)];
    from.cross(to).abs() < SMOOTH && from.dot(to) > 0.0
}
