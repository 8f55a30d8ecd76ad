//! Regions that are what shows of an ellipse.

use std::f64::consts::PI;

use bezfit_curve::{Conic, Primitive};
use bezfit_regions::{Map, Side};
use kurbo::Point;

/// The least turn, in radians, and the fewest points of a side that an ellipse is fitted to.
const LEAST_TURN: f64 = 0.8;
const FEWEST_POINTS: usize = 24;
/// About how many points of a side are used.
const SAMPLES: usize = 16;
/// How far they may be from the ellipse, in pixels: on the side that it was fitted to, and on others.
const OWN_REACH: f64 = 0.3;
const OTHERS_REACH: f64 = 1.5;
/// How much further it may be from its far side, which was not fitted, as a share of its length.
const DRIFT: f64 = 0.02;
/// The least share of the ellipse that must show.
const IN_SIGHT: f64 = 0.3;

#[derive(Debug, Clone)]
pub(in crate::color) struct Oval {
    conic: Conic,
    circumference: f64,
    /// The neighbour along each side of the region's outline, and whether it lies beneath. It does
    /// where the side is part of the ellipse, and lies on top where the side runs inside it.
    pub(super) clues: Vec<(usize, bool)>,
}

impl Oval {
    /// Whether a place far from the region may lie on its ellipse.
    pub(in crate::color) fn passes(&self, place: Point) -> bool {
        self.conic.offset(place).abs() <= OTHERS_REACH + DRIFT * self.circumference
    }

    /// The ellipse that a region is what shows of.
    pub(super) fn of(map: &Map, region: usize) -> Option<Self> {
        let ring = map.regions[region]
            .rings
            .first()
            .filter(|it| it.len() > 1)?;
        let points = |side: Side| &map.borders[side.border].edge.contour.points[..];
        let is_arc = |side: &Side| {
            points(*side).len() >= FEWEST_POINTS && super::turn(map, *side) >= LEAST_TURN
        };
        let longest = ring
            .iter()
            .copied()
            .filter(is_arc)
            .max_by_key(|&it| points(it).len())?;
        let places = samples(points(longest));
        let is_on = |conic: Conic, places: &[Point], reach: f64| {
            places
                .iter()
                .all(|&place| conic.offset(place).abs() <= reach)
        };
        let conic = Conic::fits(&places, OWN_REACH).find(|&it| is_on(it, &places, OWN_REACH))?;
        let circumference = match conic.to_primitive()? {
            Primitive::Circle { radius, .. } => 2.0 * PI * radius,
            Primitive::Ellipse { radii, .. } => PI * (radii.x + radii.y),
            _ => return None,
        };
        let mut in_sight = 0.0;
        let mut clues = Vec::new();
        for &side in ring {
            let places = samples(points(side));
            if places.iter().any(|&it| conic.offset(it) > OTHERS_REACH) {
                return None;
            }
            let is_own = is_on(conic, &places, OTHERS_REACH);
            if is_own {
                let steps = points(side).windows(2);
                in_sight += steps.map(|pair| pair[0].distance(pair[1])).sum::<f64>();
            }
            // A short side is near to the ellipse, whichever way it runs.
            if !is_own || points(side).len() >= FEWEST_POINTS {
                clues.push((map.regions_beside(side)[1], is_own));
            }
        }
        (in_sight >= IN_SIGHT * circumference).then_some(Self {
            conic,
            circumference,
            clues,
        })
    }
}

/// Some of a side's points, away from its junctions.
fn samples(points: &[Point]) -> Vec<Point> {
    let step = points.len() / SAMPLES + 1;
    let end = points.len() - step / 2;
    points[..end]
        .iter()
        .copied()
        .skip(step / 2)
        .step_by(step)
        .collect()
}
