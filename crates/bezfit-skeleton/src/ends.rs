//! Free ends. The axis frays inside a cap, so it is cut back and then led straight to the place
//! where the pen stopped: one radius short of the tip.

use bezfit_curve::median;
use kurbo::{Point, Vec2};

use crate::axis::{Disc, length, within};
use crate::border::Border;
use crate::graph::{Branch, Graph};
use crate::heading::Heading;
use crate::mark::{Mark, distance};
use crate::prune::allowance;

/// The half width of the front of a cap, in radii; its sides say little about its length.
const CAP_FRONT: f64 = 0.75;
/// How far a tip may stand out from a round cap and be a blemish, in radii.
const CAP_BLEMISH: f64 = 0.15;
/// The longest border round a cap, in radii: a square one has four.
const LONGEST_CAP: f64 = 6.0;
/// The share by which a dot may be longer than it is wide.
const DOT_OVALITY: f64 = 0.1;

/// Cuts the frayed part off every free end, and drops branches that are nothing else.
pub(crate) fn trim(graph: &mut Graph, border: &Border) {
    graph.branches.retain_mut(|branch| {
        if branch.closed {
            return true;
        }
        let count = branch.discs.len();
        let [start, end] = [0, 1].map(|side| match branch.nodes[side] {
            Some(_) => 0,
            None => frayed(branch, side, border),
        });
        let kept = &branch.discs[start..(count - end).max(start + 1)];
        let is_dab = branch.nodes == [None, None] && length(kept) < 0.5 * kept[0].radius;
        *branch = Branch::new(kept.to_vec(), branch.nodes);
        !is_dab
    });
}

/// How many discs at a free end come before the last that holds the whole cap.
fn frayed(branch: &Branch, side: usize, border: &Border) -> usize {
    let holds_cap = |disc: &Disc| {
        let reach = disc.radius + allowance(disc.radius, border.precision);
        border
            .stretch(disc.right, disc.left)
            .all(|index| distance(border.points[index], disc.center) <= reach)
    };
    let is_near = |disc: &Disc| {
        let cap = border.steps(disc.right, disc.left);
        cap.is_some_and(|steps| steps as f64 <= LONGEST_CAP * (disc.radius + 1.0))
    };
    let near = branch.entered(side).take_while(is_near).enumerate();
    near.filter(|(_, disc)| holds_cap(disc))
        .last()
        .map_or(0, |(index, _)| index)
}

/// The marks from the core of a branch out to a free end.
pub(crate) fn cap(branch: &Branch, side: usize, border: &Border) -> Vec<Mark> {
    let Some(last) = branch.core_from(side).next() else {
        return Vec::new();
    };
    let behind = branch.core_from(side).map(|disc| disc.mark());
    let heading = Heading::new(behind, -last.direction(border), border.precision);
    let near = within(branch.core_from(side), last.center, last.radius);
    let radius = median(near.map(|disc| 0.5 * disc.chord(border)));
    let cap = border
        .stretch(last.right, last.left)
        .map(|index| border.points[index]);
    let furthest = last.radius - radius + 2.0 * allowance(last.radius, border.precision);
    let reach = stop(cap, heading, radius).min(furthest);
    let steps = (reach / border.precision.spacing()).round().max(1.0);
    (1..=steps as usize)
        .filter(|_| reach > border.precision.noise)
        .map(|step| {
            Mark::new(
                heading.ahead(reach * step as f64 / steps),
                radius,
                Mark::HALF_SEEN,
            )
        })
        .collect()
}

/// How far ahead the pen stopped. Every point at the front of a round cap says so; of any other
/// cap, only the tip does.
fn stop(cap: impl Iterator<Item = Point>, heading: Heading, radius: f64) -> f64 {
    let (mut tip, mut centers) = (0.0_f64, Vec::new());
    for offset in cap.map(|point| point - heading.point) {
        let (ahead, aside) = (
            heading.direction.dot(offset),
            heading.direction.cross(offset),
        );
        tip = tip.max(ahead);
        if aside.abs() < CAP_FRONT * radius {
            centers.push(ahead - (radius * radius - aside * aside).sqrt());
        }
    }
    match centers.len() {
        0..3 => tip - radius,
        _ => median(centers.into_iter()).clamp(tip - (1.0 + CAP_BLEMISH) * radius, tip - radius),
    }
}

/// A piece of ink too short to have an axis: a dot, or a dash along its longer direction.
pub(crate) fn dab(border: &Border) -> Vec<Mark> {
    let ring = &border.points[border.rings[0].clone()];
    let sum: Vec2 = ring.iter().map(|point| point.to_vec2()).sum();
    let center = (sum / ring.len() as f64).to_point();
    let doubled_angles = ring.iter().map(|&point| {
        let Vec2 { x, y } = point - center;
        Vec2::new(x * x - y * y, 2.0 * x * y)
    });
    let along = Vec2::from_angle(0.5 * doubled_angles.sum::<Vec2>().atan2());
    let [long, wide] = [along, along.turn_90()].map(|axis| extent(ring, axis));
    if long - wide < DOT_OVALITY * wide + 4.0 * border.precision.noise {
        let radius = median(ring.iter().map(|&point| distance(point, center)));
        return vec![Mark::new(center, radius, Mark::SEEN)];
    }
    let ends = [-0.5, 0.5].map(|side| center + along * (side * (long - wide)));
    ends.map(|end| Mark::new(end, 0.5 * wide, Mark::SEEN))
        .into()
}

fn extent(points: &[Point], axis: Vec2) -> f64 {
    let places = || points.iter().map(|point| point.to_vec2().dot(axis));
    places().fold(f64::MIN, f64::max) - places().fold(f64::MAX, f64::min)
}
