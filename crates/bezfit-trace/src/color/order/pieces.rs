//! The pieces that something on top has cut a shape into.
//!
//! They have one paint, and their outline goes on across the gap as one line or arc: the good
//! continuation of Kellman and Shipley (1991).

use std::collections::BTreeMap;

use bezfit_curve::Banded;
use bezfit_regions::{Map, Side};
use kurbo::Point;

use crate::color::{along, ends};

/// How near to a junction points are left out, in pixels. They hold three colours.
const CLEARANCE: f64 = 2.0;
/// The fewest and the most points that show the course of a border at its end.
const FEWEST_POINTS: usize = 5;
const MOST_POINTS: usize = 14;
/// The root mean square distance from one line or arc within which two arms lie on it, in pixels:
/// where they meet, and across a gap.
const AT_JUNCTION: f64 = 0.08;
const ACROSS_GAP: f64 = 0.15;
/// The widest gap that an outline is followed across, in pixels.
const WIDEST_GAP: f64 = 40.0;

/// Two pieces of a shape, and the region that parts them.
pub(super) struct Cut {
    pub pieces: [usize; 2],
    pub cover: usize,
}

/// The cuts between some regions, which must be sorted.
pub(super) fn cuts(map: &Map, regions: &[usize]) -> Vec<Cut> {
    // By cover and paint: the arms that run into the cover, and those that come out of it.
    let mut arms: BTreeMap<[usize; 2], [Vec<Arm>; 2]> = BTreeMap::new();
    for &region in regions {
        let key = |hidden: Side| [map.regions_beside(hidden)[1], map.regions[region].paint()];
        for ring in &map.regions[region].rings {
            for (&side, &next) in ring.iter().zip(ring.iter().cycle().skip(1)) {
                let tail = Arm::at_end(map, region, side);
                let head = Arm::at_start(map, region, next);
                if let (Some(tail), Some(head)) = (&tail, &head)
                    && tail.goes_on_as(head, AT_JUNCTION)
                {
                    continue;
                }
                arms.entry(key(next)).or_default()[0].extend(tail);
                arms.entry(key(side)).or_default()[1].extend(head);
            }
        }
    }
    arms.retain(|[cover, _], _| regions.binary_search(cover).is_ok());
    let mut cuts = Vec::new();
    for ([cover, _], [tails, mut heads]) in arms {
        heads.sort_by(|a, b| a.tip().y.total_cmp(&b.tip().y));
        for tail in &tails {
            let [first, end] = [-WIDEST_GAP, WIDEST_GAP]
                .map(|offset| heads.partition_point(|head| head.tip().y < tail.tip().y + offset));
            for head in &heads[first..end] {
                if head.region != tail.region
                    && tail.tip().distance(head.tip()) <= WIDEST_GAP
                    && tail.goes_on_as(head, ACROSS_GAP)
                {
                    let pieces = [tail.region, head.region];
                    cuts.push(Cut { pieces, cover });
                }
            }
        }
    }
    cuts
}

/// For each of so many regions, the first of `regions` that is a piece of the same shape.
pub(super) fn leaders(count: usize, regions: &[usize], cuts: &[Cut]) -> Vec<usize> {
    let mut partners: Vec<Vec<usize>> = vec![Vec::new(); count];
    for cut in cuts {
        let [first, second] = cut.pieces;
        partners[first].push(second);
        partners[second].push(first);
    }
    let mut leaders = Vec::from_iter(0..count);
    for &leader in regions {
        let mut pending = std::mem::take(&mut partners[leader]);
        while let Some(piece) = pending.pop() {
            leaders[piece] = leader;
            pending.append(&mut partners[piece]);
        }
    }
    leaders
}

/// Some points of a region's side, from one of its junctions on.
struct Arm {
    region: usize,
    points: Vec<Point>,
}

impl Arm {
    fn at_start(map: &Map, region: usize, side: Side) -> Option<Self> {
        let [near, far] = ends(map, side)?;
        let is_clear = |it: &&Point| it.distance(near).min(it.distance(far)) >= CLEARANCE;
        let points = along(&map.borders[side.border].edge.contour.points, side);
        let points = Vec::from_iter(points.filter(is_clear).take(MOST_POINTS).copied());
        (points.len() >= FEWEST_POINTS).then_some(Self { region, points })
    }

    fn at_end(map: &Map, region: usize, mut side: Side) -> Option<Self> {
        side.reversed = !side.reversed;
        Self::at_start(map, region, side)
    }

    fn tip(&self) -> Point {
        self.points[0]
    }

    fn points_at(&self, place: Point) -> bool {
        let heading = self.tip() - self.points[self.points.len() - 1];
        heading.dot(place - self.tip()) > 0.0
    }

    /// Whether two arms face each other, and lie on one line or circle within some distance.
    fn goes_on_as(&self, other: &Self, within: f64) -> bool {
        if !(self.points_at(other.tip()) && other.points_at(self.tip())) {
            return false;
        }
        let origin = self.tip().midpoint(other.tip());
        let chord = (other.tip() - self.tip()).normalize();
        // On any line or circle, the offset from the chord is linear in these terms.
        let rows = self.points.iter().chain(&other.points).map(|&point| {
            let place = point - origin;
            ([1.0, chord.dot(place), place.hypot2()], chord.cross(place))
        });
        let mut system = Banded::default();
        system.reset(3, 3);
        for (terms, offset) in rows.clone() {
            system.add_residual(0, &terms, -offset, 1.0);
        }
        let (weights, _) = system.solve();
        let squares = rows.map(|(terms, offset)| {
            let fitted: f64 = terms.iter().zip(weights).map(|(a, b)| a * b).sum();
            (offset - fitted).powi(2)
        });
        let count = (self.points.len() + other.points.len()) as f64;
        squares.sum::<f64>() <= count * within * within
    }
}
