//! The outline of one piece of ink, as evenly spaced points with the ink on their right.

use std::ops::Range;

use bezfit_edges::outline::Edge;
use kurbo::{Point, Vec2};

use crate::mark::{share_along, turn, unit};
use crate::precision::Precision;
use crate::ring;

/// How far points are shaken, in pixels, so that no three are in line and no four on a circle.
const JITTER: f64 = 1e-4;
/// The turn within one window, in radians, that no stroke's own bending explains.
const DEEP_NOTCH: f64 = 0.7;
/// The least turn of a notch on a perfect outline, in radians.
const SHALLOW_NOTCH: f64 = 0.12;
/// The error of a notch's turn is this many times the noise over the window, with a margin.
const NOTCH_NOISE: f64 = 6.0;

#[derive(Debug)]
pub(crate) struct Border {
    pub points: Vec<Point>,
    pub precision: Precision,
    /// The points of each ring; the outer one is first.
    pub rings: Vec<Range<usize>>,
    ring_of: Vec<u32>,
}

impl Border {
    pub(crate) fn new(edges: &[&Edge], precision: Precision) -> Self {
        let rings = edges
            .iter()
            .map(|edge| ring::prepare(&edge.contour.points, precision.stepped));
        Self::from_rings(rings, precision)
    }

    fn from_rings(rings: impl Iterator<Item = Vec<Point>>, precision: Precision) -> Self {
        let (mut points, mut ranges, mut ring_of) = (Vec::new(), Vec::new(), Vec::new());
        for ring in rings.filter(|ring| !ring.is_empty()) {
            ring_of.resize(points.len() + ring.len(), ranges.len() as u32);
            ranges.push(points.len()..points.len() + ring.len());
            points.extend(
                (points.len()..)
                    .zip(ring)
                    .map(|(index, point)| point + jitter(index)),
            );
        }
        Self {
            points,
            precision,
            rings: ranges,
            ring_of,
        }
    }

    /// The same border with a point added halfway after each chosen one.
    pub(crate) fn subdivided(&self, chosen: impl Fn(usize) -> bool) -> Self {
        let with_middle = |index: usize| {
            let middle = self.points[index].midpoint(self.at(index, 1));
            std::iter::once(self.points[index]).chain(chosen(index).then_some(middle))
        };
        let rings = self.rings.iter().cloned();
        Self::from_rings(
            rings.map(|ring| ring.flat_map(with_middle).collect()),
            self.precision,
        )
    }

    /// The area of the ink.
    pub(crate) fn area(&self) -> f64 {
        let sides = self.points.iter().enumerate();
        let twice = sides.map(|(index, point)| point.to_vec2().cross(self.at(index, 1).to_vec2()));
        0.5 * twice.sum::<f64>().abs()
    }

    /// The index that lies some steps further round the same ring.
    pub(crate) fn step(&self, index: usize, steps: isize) -> usize {
        let ring = &self.rings[self.ring_of[index] as usize];
        let plain = index.wrapping_add_signed(steps);
        if ring.contains(&plain) {
            return plain;
        }
        ring.start
            + ((index - ring.start) as isize + steps).rem_euclid(ring.len() as isize) as usize
    }

    pub(crate) fn at(&self, index: usize, steps: isize) -> Point {
        self.points[self.step(index, steps)]
    }

    /// The number of steps forward from one point to another, if they are on one ring.
    pub(crate) fn steps(&self, from: usize, to: usize) -> Option<usize> {
        let ring = &self.rings[self.ring_of[from] as usize];
        ring.contains(&to)
            .then(|| (to + ring.len() - from) % ring.len())
    }

    /// The points from one forward to another, with both; none if they are on different rings.
    pub(crate) fn stretch(&self, from: usize, to: usize) -> impl Iterator<Item = usize> {
        let count = self.steps(from, to).map_or(0, |steps| steps + 1);
        (0..count).map(move |steps| self.step(from, steps as isize))
    }

    /// Whether the straight way from one point to another starts into the ink.
    pub(crate) fn faces(&self, from: usize, to: usize) -> bool {
        let here = self.points[from];
        let (arriving, leaving) = (here - self.at(from, -1), self.at(from, 1) - here);
        let way = self.points[to] - here;
        let sides = [arriving.cross(way) > 0.0, leaving.cross(way) > 0.0];
        if arriving.cross(leaving) > 0.0 {
            sides[0] && sides[1]
        } else {
            sides[0] || sides[1]
        }
    }

    /// Whether the border turns by more than a right angle at one point.
    pub(crate) fn is_hairpin(&self, index: usize) -> bool {
        let here = self.points[index];
        (here - self.at(index, -1)).dot(self.at(index, 1) - here) < 0.0
    }

    /// The nearest place to `point` on the two edges at `index`.
    pub(crate) fn foot(&self, index: usize, point: Point) -> Point {
        let (here, after) = (self.points[index], self.at(index, 1));
        let ahead = (point - here).dot(after - here) > 0.0;
        let other = if ahead { after } else { self.at(index, -1) };
        here.lerp(other, share_along(here, other, point))
    }

    /// The direction into the ink, measured over at least this many points to each side.
    pub(crate) fn normal(&self, index: usize, span: usize) -> Vec2 {
        let steps = span.max(self.precision.window - 1) as isize;
        unit(self.at(index, steps) - self.at(index, -steps)).turn_90()
    }

    /// Whether a point lies on a hole that has no notch, and so is the inside of one closed stroke.
    pub(crate) fn is_on_smooth_hole(&self, index: usize) -> bool {
        let ring = self.ring_of[index] as usize;
        ring > 0 && self.rings[ring].clone().all(|point| !self.is_notch(point))
    }

    /// Whether the outline turns abruptly into the paper here, as where two edges cross.
    pub(crate) fn is_notch(&self, index: usize) -> bool {
        let Precision { noise, window, .. } = self.precision;
        let here = self.points[index];
        let hollow = |steps: usize| {
            let steps = steps as isize;
            -turn(here - self.at(index, -steps), self.at(index, steps) - here)
        };
        let (near, least) = (
            hollow(window),
            SHALLOW_NOTCH + NOTCH_NOISE * noise / window as f64,
        );
        // A smooth bend turns twice as far in twice the length; a notch turns no further.
        near > DEEP_NOTCH || (near > least && 2.0 * near - hollow(2 * window) > least)
    }
}

fn jitter(index: usize) -> Vec2 {
    let hash = (index as u64 + 1).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    let hash = (hash ^ hash >> 29).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    let [x, y] = [48, 32].map(|shift| f64::from((hash >> shift) as i16) / 32768.0);
    Vec2::new(x, y) * JITTER
}
