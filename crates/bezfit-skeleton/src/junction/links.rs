//! The ways in which two ports of a junction may be one stroke.

use kurbo::{CubicBez, ParamCurve, Point};

use super::landing::straight;
use super::port::Port;
use super::zone::Zone;
use crate::mark::{Mark, distance, turn, unit};

/// The most that a stroke may turn while it is hidden, in radians.
const MOST_HIDDEN_TURN: f64 = 0.85;
/// How far it may shift sideways: in radii, and in lengths of the gap.
const SHIFT_RADII: f64 = 0.4;
const SHIFT_LENGTHS: f64 = 0.1;
/// The cost of a sideways shift of one gap's length, in radians of turn. A stroke that shifts
/// must turn one way and back.
const SHIFT_COST: f64 = 6.0;
/// The cost of a link that no wall shows, in radians of turn.
const HIDDEN_COST: f64 = 0.1;
/// The cost of a link that closes a ring, which is taken before any other.
const RING_COST: f64 = -1.0;
/// The least hidden turn that is a corner, in radians, and its growth for each pixel of noise.
const LEAST_KINK: f64 = 0.15;
const KINK_NOISE: f64 = 3.0;
/// The share of a hidden turn that the strokes' own bending must explain for it to be smooth.
const SMOOTH_SHARE: f64 = 0.4;

pub(super) struct Link {
    pub ports: [usize; 2],
    pub marks: Vec<Mark>,
    /// Whether a wall shows it.
    pub seen: bool,
    cost: f64,
}

/// All the links, the likeliest first.
pub(super) fn find(zone: &Zone) -> Vec<Link> {
    let mut links = seen_links(zone);
    for ports in zone.pairs() {
        if !links
            .iter()
            .any(|link| link.ports.iter().all(|port| ports.contains(port)))
        {
            links.extend(hidden_link(zone, ports));
        }
    }
    links.sort_by(|a, b| a.cost.total_cmp(&b.cost));
    links
}

/// The links along walls that have no notch.
fn seen_links(zone: &Zone) -> Vec<Link> {
    let links = zone.walls.iter().filter_map(|wall| {
        let [from, to] = wall.ports.map(|port| &zone.ports[port]);
        let clear = |mark: &&Mark| {
            let gaps = [from, to].map(|port| distance(mark.point, port.disc.center));
            gaps[0].min(gaps[1]) > zone.precision.spacing()
        };
        let mut marks = vec![from.lead[0]];
        marks.extend(wall.track.as_ref()?.iter().filter(clear));
        marks.push(to.lead[0]);
        // A hollow wall may hide a faint notch; one that bulges cannot.
        let bend = turn(from.entry.direction, -to.entry.direction);
        let cost = if bend < 0.0 { -bend } else { 0.25 * bend };
        Some(Link {
            ports: wall.ports,
            marks,
            seen: true,
            cost: if wall.is_of_ring { RING_COST } else { cost },
        })
    });
    links.collect()
}

/// A way between two ports that face each other.
fn hidden_link(zone: &Zone, ports: [usize; 2]) -> Option<Link> {
    let [from, to] = ports.map(|port| &zone.ports[port]);
    let (leaving, arriving) = (from.heading.direction, -to.heading.direction);
    let (mean, bend) = (unit(leaving + arriving), turn(leaving, arriving).abs());
    let (start, end) = (from.heading.point, to.heading.point);
    let radius = from.radius.min(to.radius);
    let (span, shift) = (
        distance(from.disc.center, to.disc.center),
        mean.cross(end - start).abs(),
    );
    let room = SHIFT_RADII * radius + SHIFT_LENGTHS * span + 2.0 * zone.precision.noise;
    if bend > MOST_HIDDEN_TURN || shift > room || mean.dot(to.disc.center - from.disc.center) <= 0.0
    {
        return None;
    }
    let marks = match kink(zone, from, to) {
        Some(corner) => {
            let [mut marks, rest] =
                [from, to].map(|port| straight(&port.lead, corner, zone.precision));
            marks.extend(rest.iter().rev().skip(1));
            marks
        }
        None => arch(zone, from, to),
    };
    let mismatch = 1.0 - radius / from.radius.max(to.radius).max(1e-9);
    let cost = HIDDEN_COST + bend + SHIFT_COST * shift / span + mismatch;
    zone.holds(&marks).then_some(Link {
        ports,
        marks,
        seen: false,
        cost,
    })
}

/// Where two ports' headings cross, if they turn by more than their own bending explains.
fn kink(zone: &Zone, from: &Port, to: &Port) -> Option<Point> {
    let (from, to) = (from.heading, to.heading);
    let bend = turn(from.direction, -to.direction);
    let bending = 0.5 * (from.curvature - to.curvature) * distance(from.point, to.point);
    if bend.abs() < LEAST_KINK + KINK_NOISE * zone.precision.noise || bending / bend > SMOOTH_SHARE
    {
        return None;
    }
    let [out, back] = [to, from].map(|other| {
        (to.point - from.point).cross(other.direction) / from.direction.cross(to.direction)
    });
    (out.min(back) > -(zone.precision.window as f64))
        .then(|| from.ahead(out).midpoint(to.ahead(back)))
}

/// The two leads, and a smooth curve between them.
fn arch(zone: &Zone, from: &Port, to: &Port) -> Vec<Mark> {
    let (leaving, arriving) = (from.heading.direction, -to.heading.direction);
    let (start, end, mean) = (
        from.heading.point,
        to.heading.point,
        unit(leaving + arriving),
    );
    let gap = mean.dot(end - start).max(0.0);
    let curve = CubicBez::new(
        start,
        start + leaving * (gap / 3.0),
        end - arriving * (gap / 3.0),
        end,
    );
    let steps = (gap / zone.precision.spacing()).floor();
    // Leads that pass each other give way at the middle.
    let past_middle = |mark: &Mark| mean.dot(mark.point - start.midpoint(end));
    let mut marks = vec![from.lead[0]];
    marks.extend(from.lead[1..].iter().filter(|mark| past_middle(mark) < 0.0));
    marks.extend((1..steps as usize).map(|step| {
        let share = step as f64 / steps;
        Mark::new(
            curve.eval(share),
            from.radius + (to.radius - from.radius) * share,
            Mark::HIDDEN,
        )
    }));
    marks.extend(
        to.lead[1..]
            .iter()
            .rev()
            .filter(|mark| past_middle(mark) > 0.0),
    );
    marks.push(to.lead[0]);
    marks
}
