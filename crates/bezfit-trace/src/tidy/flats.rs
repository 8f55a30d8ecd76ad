//! Takes a straight edge out of a cubic that also rounds the corner beside it.
//!
//! One cubic is often within the tolerance of both. The points of the edge still tell them apart,
//! since a line and a shorter cubic follow them more closely.

use kurbo::{CubicBez, Line, ParamCurve, PathSeg, Point};
use rayon::prelude::*;

use super::line::{Straight, lay_on};
use super::ring::Ring;
use super::sheet::{Edit, Extent, STRAIGHT_WORTH, Sheet};
use crate::check::LINE_PRICE;
use crate::cubics::{hull, polygon_length, project};
use crate::fused::{Target, through};

/// The least length of a line that is taken out: in pixels, and in tolerances.
const SHORTEST: f64 = 10.0;
const SHORTEST_IN_TOLERANCES: f64 = 25.0;
/// How far from a cubic its points may be, and its straight part from a chord, in tolerances.
const REACH: f64 = 1.5;
/// The number of parameters at which a cubic is cut on trial.
const CUTS: u32 = 20;
/// The share of the cubic's squared distances from the points that the line and its cubic may leave.
const CLOSER: f64 = 0.9;
/// The fewest points on each pixel of the line. An edge that is hidden has none.
const IN_SIGHT: f64 = 0.6;
/// How near to a node a point may belong to the next segment, in pixels.
const AT_NODE: f64 = 1.0;
/// The places on a cubic from which the foot of a point is looked for.
const STARTS: u32 = 12;

pub(super) fn take_out_flats(sheet: &mut Sheet<'_>) {
    let outlines = sheet.movable().into_par_iter();
    let edits: Vec<Edit> = outlines.filter_map(|it| with_flats(sheet, it)).collect();
    for edit in edits {
        sheet.apply_if_sound(edit);
    }
}

fn with_flats(sheet: &Sheet<'_>, outline: usize) -> Option<Edit> {
    let old = sheet.ring(outline);
    if old.segments.len() < 2 || old.is_primitive() {
        return None;
    }
    let mut segments = old.segments.clone();
    let mut growth = 0.0;
    // From the last, so that a new segment moves none that is still to come.
    let mut pending = Vec::from_iter(0..segments.len());
    while let Some(index) = pending.pop() {
        let PathSeg::Cubic(cubic) = segments[index] else {
            continue;
        };
        let Some((parts, line)) = best_cut(sheet, cubic) else {
            continue;
        };
        let mut cut = segments.clone();
        cut.splice(index..=index, parts);
        let is_last = matches!(parts[1], PathSeg::Line(_));
        lay_on(&mut cut, index + usize::from(is_last), line);
        let total = sheet.growth(&[Edit::new(outline, Ring::new(cut.clone()))], Extent::Near);
        if total - growth + f64::from(LINE_PRICE) < STRAIGHT_WORTH {
            (segments, growth) = (cut, total);
            // Its other end may be straight too.
            pending.push(index + usize::from(!is_last));
        }
    }
    (segments != old.segments).then(|| Edit::new(outline, Ring::new(segments)))
}

/// The line and the cubic that follow the points beside a cubic better, in their order.
fn best_cut(sheet: &Sheet<'_>, cubic: CubicBez) -> Option<([PathSeg; 2], Straight)> {
    let tolerance = sheet.evidence.tolerance;
    let shortest = SHORTEST.max(SHORTEST_IN_TOLERANCES * tolerance);
    let backwards = PathSeg::from(cubic).reverse().to_cubic();
    let ways =
        [cubic, backwards].map(|way| Vec::from_iter(flat_parameters(way, shortest, tolerance)));
    if ways.iter().all(Vec::is_empty) {
        return None;
    }
    let mut points = points_beside(sheet, cubic);
    let squares = |it: &Target| cubic.eval(it.parameter).distance_squared(it.place);
    let mut least = CLOSER * points.iter().map(squares).sum::<f64>();
    let mut best = None;
    for (is_backwards, parameters) in [false, true].into_iter().zip(ways) {
        let way = if is_backwards { backwards } else { cubic };
        for parameter in parameters {
            let Some(cut) = Cut::new(way, &points, parameter).filter(|it| it.squares < least)
            else {
                continue;
            };
            least = cut.squares;
            best = Some(cut.into_parts(way, is_backwards));
        }
        points.reverse();
        points
            .iter_mut()
            .for_each(|it| it.parameter = 1.0 - it.parameter);
    }
    best
}

/// The parameters up to which a cubic is long enough and nearly straight.
fn flat_parameters(cubic: CubicBez, shortest: f64, tolerance: f64) -> impl Iterator<Item = f64> {
    let parameters = (1..CUTS).map(|step| f64::from(step) / f64::from(CUTS));
    let long = parameters.filter(move |&it| cubic.eval(it).distance(cubic.p0) >= shortest);
    long.take_while(move |&parameter| {
        let chord = Straight::through(cubic.p0, cubic.eval(parameter));
        let offset = |share: f64| chord.offset(cubic.eval(share * parameter)).abs();
        [0.3, 0.5, 0.7]
            .into_iter()
            .all(|share| offset(share) <= REACH * tolerance)
    })
}

/// The points of the edges that a cubic follows, in its order.
fn points_beside(sheet: &Sheet<'_>, cubic: CubicBez) -> Vec<Target> {
    let reach = REACH * sheet.evidence.tolerance;
    let step = 3.0 * polygon_length(&cubic) / f64::from(STARTS);
    let starts = (0..STARTS).map(|it| (f64::from(it) + 0.5) / f64::from(STARTS));
    let starts = Vec::from_iter(starts.map(|it| (it, cubic.eval(it))));
    let target = |place: Point| {
        let distance = |start: &&(f64, Point)| start.1.distance_squared(place);
        let start = starts
            .iter()
            .min_by(|a, b| distance(a).total_cmp(&distance(b)));
        let start = start.filter(|it| distance(it) <= step * step)?.0;
        let parameter = (0..3).fold(start, |from, _| project(&cubic, place, from));
        let is_beside = cubic.eval(parameter).distance(place) <= reach
            && place.distance(cubic.p0).min(place.distance(cubic.p3)) >= AT_NODE;
        is_beside.then_some(Target {
            place,
            tolerance: 1.0,
            parameter,
        })
    };
    let near = sheet.points.within(hull(&cubic).inset(reach));
    let mut points = Vec::from_iter(near.filter_map(target));
    points.sort_by(|a, b| a.parameter.total_cmp(&b.parameter));
    points
}

/// A line from the start of a cubic, and a cubic that goes on from it to the same end.
struct Cut {
    line: Straight,
    rest: CubicBez,
    /// The sum of the squared distances of the points.
    squares: f64,
}

impl Cut {
    fn new(cubic: CubicBez, points: &[Target], parameter: f64) -> Option<Self> {
        let (straight, curved) =
            points.split_at(points.partition_point(|it| it.parameter < parameter));
        let places = Vec::from_iter(straight.iter().map(|it| it.place));
        let end = cubic.eval(parameter);
        if (places.len() as f64) < IN_SIGHT * end.distance(cubic.p0) || curved.len() < 3 {
            return None;
        }
        let line = Straight::fitted(&places);
        let mut curved = curved.to_vec();
        for point in &mut curved {
            point.parameter = (point.parameter - parameter) / (1.0 - parameter);
        }
        let start = line.foot(end);
        let length =
            polygon_length(&cubic.subsegment(parameter..1.0)).midpoint(start.distance(cubic.p3));
        let arms = [line.direction, (cubic.p2 - cubic.p3).normalize()];
        let rest = through([start, cubic.p3], arms, length, &mut curved)?;
        let of_line: f64 = places.iter().map(|&it| line.offset(it).powi(2)).sum();
        let of_rest = curved.iter().map(|it| it.distance(&rest).powi(2));
        Some(Self {
            line,
            rest,
            squares: of_line + of_rest.sum::<f64>(),
        })
    }

    fn into_parts(self, cubic: CubicBez, is_backwards: bool) -> ([PathSeg; 2], Straight) {
        let line = PathSeg::from(Line::new(cubic.p0, self.rest.p0));
        let rest = PathSeg::from(self.rest);
        if is_backwards {
            ([rest.reverse(), line.reverse()], self.line)
        } else {
            ([line, rest], self.line)
        }
    }
}
