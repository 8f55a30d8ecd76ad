//! Makes a symmetric outline exactly so: the better of its two halves, and that half's reflection.

mod half;
mod mean;

use kurbo::{Affine, Line, PathSeg, Point, Vec2};
use rayon::prelude::*;

use super::ring::Ring;
use super::sheet::{Edit, Extent, STRAIGHT_WORTH, Sheet};
use super::twins::{self, Family, SAMPLES};
use crate::primitives::agreement;

/// What symmetry is worth for each cubic that it saves. Exact symmetry is far commoner in artwork
/// than near symmetry.
const MIRROR_WORTH: f64 = 1.0;
/// The most segments that an outline may gain, where the axis cuts two of its curves.
const MOST_ADDED: usize = 2;
/// The share of its area by which it may change. A blurred image says little about a hairline's.
const AREA_CHANGE: f64 = 0.1;
/// The most that a node is moved to lie on the axis, as a share of the outline's width.
const ON_AXIS: f64 = 0.15;
/// The sine of the angle under which an outline's own axis is taken for a level or upright one.
const UPRIGHT: f64 = 0.05;
/// How far a half may move to save a segment at the axis, in tolerances.
const SLACK: f64 = 0.4;
/// The least length of a line that was surely drawn as one, in tolerances.
const SHORTEST_LINE: f64 = 15.0;

/// A line of symmetry.
#[derive(Debug, Clone, Copy)]
struct Axis {
    point: Point,
    /// A unit vector along it.
    direction: Vec2,
}

impl Axis {
    /// To the coordinates in which it is the y axis.
    fn frame(self) -> Affine {
        let Vec2 { x, y } = self.direction;
        Affine::new([y, x, -x, y, 0.0, 0.0]) * Affine::translate(-self.point.to_vec2())
    }
}

pub(super) fn mirror(sheet: &mut Sheet<'_>, families: &[Family]) {
    let mut is_free = Vec::from_iter(families.iter().map(|family| {
        let ring = sheet.ring(family.members[0].0);
        !ring.is_primitive()
    }));
    let mut is_mirrored = vec![false; families.len()];
    let fixed = [Vec2::new(0.0, 1.0), Vec2::new(1.0, 0.0)].map(Some);
    // The outline's own two axes come last, for those that have neither of these.
    for (round, direction) in fixed.into_iter().chain([None, None]).enumerate() {
        if round == fixed.len() {
            let flags = is_free.iter_mut().zip(&is_mirrored);
            flags.for_each(|(is_free, is_mirrored)| *is_free &= !is_mirrored);
        }
        let axis = |(index, family): (usize, &Family)| {
            let ring = Some(sheet.ring(family.members[0].0)).filter(|_| is_free[index])?;
            let direction = direction.or_else(|| own_direction(ring, round % 2 == 1))?;
            Some((index, likely_axis(sheet, ring, direction)?))
        };
        let mut axes: Vec<_> = families.par_iter().enumerate().filter_map(axis).collect();
        share_axes(sheet, families, &mut axes);
        let edits = |(index, axis)| Some((index, mirrored(sheet, &families[index], axis)?));
        let found: Vec<(usize, Vec<Edit>)> = axes.into_par_iter().filter_map(edits).collect();
        for (index, edits) in found {
            if !edits.iter().any(|edit| sheet.tangles(edit)) {
                edits.into_iter().for_each(|edit| sheet.apply(edit));
                is_mirrored[index] = true;
            }
        }
    }
}

/// The direction of a ring's major or minor axis of inertia, unless that is level or upright.
fn own_direction(ring: &Ring, is_minor: bool) -> Option<Vec2> {
    let center = ring.centroid();
    let mut twice_angle = Vec2::ZERO;
    for side in ring.sides() {
        let [a, b] = [side.p0 - center, side.p1 - center];
        let xx = a.x * a.x + a.x * b.x + b.x * b.x;
        let yy = a.y * a.y + a.y * b.y + b.y * b.y;
        let twice_xy = 2.0 * (a.x * a.y + b.x * b.y) + a.x * b.y + b.x * a.y;
        twice_angle += Vec2::new(xx - yy, twice_xy) * a.cross(b);
    }
    let major = Vec2::from_angle(0.5 * (twice_angle * ring.area.signum()).atan2());
    let direction = if is_minor { major.turn_90() } else { major };
    (major.x.abs().min(major.y.abs()) > UPRIGHT).then_some(direction)
}

/// The axis in some direction about which a ring is nearly symmetric.
fn likely_axis(sheet: &Sheet<'_>, ring: &Ring, direction: Vec2) -> Option<Axis> {
    let point = ring.centroid();
    let reflection = Affine::reflect(point, direction);
    let samples = ring.samples((ring.length() / SAMPLES).max(f64::MIN_POSITIVE));
    let places = samples.iter().map(|sample| reflection * sample.place);
    ring.gap(places, twins::reach(sheet, ring))?;
    Some(Axis { point, direction })
}

/// Gives a ring the axis of a larger one that it lies in, if they agree, as for the counter of an O.
fn share_axes(sheet: &Sheet<'_>, families: &[Family], axes: &mut [(usize, Axis)]) {
    let ring = |family: usize| sheet.ring(families[family].members[0].0);
    axes.sort_by(|a, b| ring(b.0).area.abs().total_cmp(&ring(a.0).area.abs()));
    for index in 0..axes.len() {
        let (family, own) = axes[index];
        let room = agreement(sheet.evidence.noise, ring(family).hull.size().max_side());
        let shared = axes[..index].iter().find(|(other, axis)| {
            axis.direction == own.direction
                && axis.direction.cross(own.point - axis.point).abs() <= room
                && ring(*other).hull.contains(own.point)
        });
        if let Some(&(_, axis)) = shared {
            axes[index].1 = axis;
        }
    }
}

/// The edits that make all members of a family symmetric, if the pixels allow it.
fn mirrored(sheet: &Sheet<'_>, family: &Family, axis: Axis) -> Option<Vec<Edit>> {
    let old = sheet.ring(family.members[0].0);
    let frame = axis.frame();
    let slack = SLACK * sheet.evidence.tolerance;
    let upright = old.transformed(frame);
    let near = twins::reach(sheet, old).min(ON_AXIS * upright.hull.width());
    let tolerance = sheet.evidence.tolerance;
    let mut rings = half::doubled(&upright, near, slack);
    rings.retain(|ring| {
        ring.segments.len() <= old.segments.len() + MOST_ADDED
            && (ring.area - old.area).abs() <= AREA_CHANGE * old.area.abs()
            && keeps_lines(&upright, ring, tolerance)
    });
    // Of two halves, the one with a line must not lose to one that has it in a cubic.
    let price =
        |ring: &Ring| ring.price() - STRAIGHT_WORTH * long_lines(ring, tolerance).count() as f64;
    let trial = |ring: &Ring| {
        let ring = ring.transformed(frame.inverse());
        let edits = Vec::from_iter(family.members.iter().map(|&(outline, offset)| {
            let moved = ring.transformed(Affine::translate(offset));
            Edit::new(outline, moved.turning_as(sheet.ring(outline).area))
        }));
        let growth = |edit: &Edit| sheet.growth(std::slice::from_ref(edit), Extent::Near);
        let mean = edits.iter().map(growth).sum::<f64>() / edits.len() as f64;
        let saved = MIRROR_WORTH * 0.5 * old.price() + price(old) - price(&ring);
        (mean < saved).then_some((saved - mean, edits))
    };
    let best = |rings: &[Ring]| {
        rings
            .iter()
            .filter_map(trial)
            .max_by(|a, b| a.0.total_cmp(&b.0))
    };
    // Each half has its own noise, which doubling it repeats. Their mean has less.
    let averaged = |ring: &Ring| mean::averaged(ring, &upright);
    let found = best(&rings).or_else(|| best(&Vec::from_iter(rings.iter().map(averaged))));
    found.map(|(_, edits)| edits)
}

/// Whether the lines of a ring stay where they were. The pixels place a line so well that one which
/// is a little off the axis, as the bar of an E is, was drawn so.
fn keeps_lines(old: &Ring, new: &Ring, tolerance: f64) -> bool {
    long_lines(old, tolerance).all(|line| new.distance(line.midpoint()) <= tolerance)
}

fn long_lines(ring: &Ring, tolerance: f64) -> impl Iterator<Item = Line> {
    let lines = ring.segments.iter().filter_map(|segment| match segment {
        PathSeg::Line(line) => Some(*line),
        _ => None,
    });
    lines.filter(move |line| line.length() >= SHORTEST_LINE * tolerance)
}
