//! Joins the strands of a layer into closed paths, merging its pieces where that saves segments.

use bezfit_curve::Path;
use kurbo::{Line, ParamCurve, PathSeg};

use super::bridge::{Bridge, Builder, SMOOTH_COST, STRAIGHT};
use super::fuse;
use super::strand::Strand;
use crate::Error;
use crate::cubics::closed;

/// The number of strands, in reading order, that each looks through for a better partner.
const WINDOW: usize = 48;
/// How many of the nearest of those it tries.
const PARTNERS: usize = 5;

/// A strand, and the bridge from its tail to the next one's head.
#[derive(Debug)]
pub(super) struct Link {
    pub region: usize,
    pub strand: Strand,
    pub bridge: Bridge,
    pub next: usize,
}

/// Lets two bridges swap their ends wherever that saves segments. Pieces that something parts
/// from each other then become one beneath it.
pub(super) fn merge(links: &mut [Link], builder: Builder<'_>) {
    for own in 0..links.len() {
        let tail = links[own].strand.tail().place;
        let nearby = own.saturating_sub(WINDOW)..(own + WINDOW).min(links.len());
        let distance = |other: usize| {
            links[links[other].next]
                .strand
                .head()
                .place
                .distance_squared(tail)
        };
        let mut partners: Vec<(f64, usize)> = nearby
            .filter(|&other| other != own)
            .map(|other| (distance(other), other))
            .collect();
        partners.sort_by(|a, b| a.0.total_cmp(&b.0));
        for &(_, other) in partners.iter().take(PARTNERS) {
            if let Some([first, second]) = swapped(links, [own, other], builder) {
                (links[own].next, links[other].next) = (links[other].next, links[own].next);
                (links[own].bridge, links[other].bridge) = (first, second);
            }
        }
    }
}

fn swapped(links: &[Link], pair: [usize; 2], builder: Builder<'_>) -> Option<[Bridge; 2]> {
    let [first, second] = pair.map(|link| &links[link]);
    let tails = [first, second].map(|link| link.strand.tail());
    let heads = [first, second].map(|link| links[link.next].strand.head());
    let cost = first.bridge.cost() + second.bridge.cost();
    let least = |tail: usize| {
        if tails[tail].is_line && heads[1 - tail].is_line {
            -1.0
        } else {
            SMOOTH_COST
        }
    };
    // What shows of an ellipse joins only its own other pieces.
    let is_stranger = |own: &Link, other: &Link| {
        let oval = builder.cover.layers.ovals[own.region].as_ref();
        let mut middles = other.strand.segments.iter().map(|it| it.eval(0.5));
        oval.is_some_and(|oval| !middles.all(|middle| oval.passes(middle)))
    };
    if least(0) + least(1) >= cost || is_stranger(first, second) || is_stranger(second, first) {
        return None;
    }
    let there = builder
        .direct(tails[0], heads[1])
        .next()
        .filter(|there| there.cost() + least(1) < cost)?;
    let back = builder
        .direct(tails[1], heads[0])
        .next()
        .filter(|back| there.cost() + back.cost() < cost)?;
    let mut polygon = there.course(tails[0].place, heads[1].place);
    polygon.extend(
        second
            .bridge
            .course(tails[1].place, heads[1].place)
            .iter()
            .rev(),
    );
    polygon.extend(back.course(tails[1].place, heads[0].place));
    polygon.extend(
        first
            .bridge
            .course(tails[0].place, heads[0].place)
            .iter()
            .rev(),
    );
    (!builder
        .cover
        .encloses_visible(&polygon, builder.layer, true))
    .then_some([there, back])
}

/// Each closed path, with the regions that it runs along. What shows may move by the `slack`.
pub(super) fn paths(links: &[Link], slack: f64) -> Result<Vec<(Vec<usize>, Path)>, Error> {
    let (mut paths, mut used) = (Vec::new(), vec![false; links.len()]);
    for first in 0..links.len() {
        let mut ring = Vec::new();
        let mut at = first;
        while !std::mem::replace(&mut used[at], true) {
            ring.push(&links[at]);
            at = links[at].next;
        }
        if !ring.is_empty() {
            let error = ring
                .iter()
                .map(|link| link.strand.error)
                .fold(0.0, f64::max);
            let regions = ring.iter().map(|link| link.region).collect();
            let mut segments = segments(&ring);
            for link in ring.iter().filter(|_| slack > 0.0) {
                if let Bridge::Smooth(cubic) = link.bridge
                    && let Some(hidden) =
                        segments.iter().position(|&segment| segment == cubic.into())
                {
                    fuse::absorb(&mut segments, hidden, slack);
                }
            }
            paths.push((regions, closed(&segments)?.with_max_error(error)));
        }
    }
    Ok(paths)
}

fn segments(ring: &[&Link]) -> Vec<PathSeg> {
    let mut segments: Vec<PathSeg> = Vec::new();
    // Where the next segment starts, if a line has gone on to meet it.
    let mut meeting = None;
    for link in ring {
        let first = segments.len();
        segments.extend(&link.strand.segments);
        if let Some(place) = meeting.take() {
            segments[first] = Line::new(place, segments[first].end()).into();
        }
        match (&link.bridge, segments.last_mut()) {
            (&Bridge::Meet(place, _), Some(last)) => {
                *last = Line::new(last.start(), place).into();
                meeting = Some(place);
            }
            (&Bridge::Smooth(cubic), _) => segments.push(cubic.into()),
            (Bridge::Segments(hidden), _) => segments.extend(hidden),
            (_, None) => {}
        }
    }
    if let Some(place) = meeting {
        segments[0] = Line::new(place, segments[0].end()).into();
    }
    segments.dedup_by(|next, last| {
        straightened(*last, *next)
            .map(|line| *last = line)
            .is_some()
    });
    if let [first, _, .., last] = segments.as_mut_slice()
        && let Some(line) = straightened(*last, *first)
    {
        *first = line;
        segments.pop();
    }
    segments
}

/// Two lines as one, if they are.
fn straightened(first: PathSeg, second: PathSeg) -> Option<PathSeg> {
    let (PathSeg::Line(first), PathSeg::Line(second)) = (first, second) else {
        return None;
    };
    let (chord, middle) = (second.p1 - first.p0, first.p1 - first.p0);
    let between = (0.0..chord.hypot2()).contains(&chord.dot(middle));
    (between && chord.cross(middle).abs() <= STRAIGHT * chord.length())
        .then(|| Line::new(first.p0, second.p1).into())
}
