//! Takes a straight edge out of a cubic that also rounds the corner beside it.
//!
//! One cubic is often within the tolerance of both. The points of the edge still tell them apart,
//! since a line and a shorter cubic follow them more closely.

use kurbo::{CubicBez, Line, ParamCurve, PathSeg, Point};

use super::line::{Straight, lay_on};
use super::ring::Ring;
use super::sheet::{Edit, Extent, STRAIGHT_WORTH, Sheet};
use crate::check::LINE_PRICE;
use crate::cubics::{hull, polygon_length, project, reversed};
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
/// How many times the least of those a longer line may leave.
const AS_GOOD: f64 = 1.3;
/// The fewest points on each pixel of the line. An edge that is hidden has none.
const IN_SIGHT: f64 = 0.6;
/// How near to a node a point may belong to the next segment, in pixels.
const AT_NODE: f64 = 1.0;
/// The places on a cubic from which the foot of a point is looked for.
const STARTS: u32 = 12;

pub(super) fn take_out_flats(sheet: &mut Sheet<'_>) {
    sheet.edit_each(with_flats);
}

fn with_flats(sheet: &Sheet<'_>, outline: usize) -> Option<Edit> {
    let old = sheet.ring(outline);
    if old.segments.len() < 2 || old.is_primitive() {
        return None;
    }
    let mut changes = Vec::new();
    for (index, &segment) in old.segments.iter().enumerate() {
        let PathSeg::Cubic(cubic) = segment else {
            continue;
        };
        let parts = parts_of(sheet, cubic);
        if parts.len() == 1 {
            continue;
        }
        let lines = (parts.len() - 1) as f64;
        let change = [(index, parts)];
        let growth = sheet.growth(&[Edit::new(outline, changed(old, &change))], Extent::Near);
        if growth < lines * (STRAIGHT_WORTH - f64::from(LINE_PRICE)) {
            changes.extend(change);
        }
    }
    (!changes.is_empty()).then(|| Edit::new(outline, changed(old, &changes)))
}

/// A segment, and the line that it is to lie on if it is straight.
type Part = (PathSeg, Option<Straight>);

/// A ring with some parts in the place of some segments, which come in their order.
fn changed(ring: &Ring, changes: &[(usize, Vec<Part>)]) -> Ring {
    let mut parts: Vec<Part> = ring.segments.iter().map(|&it| (it, None)).collect();
    for (index, own) in changes.iter().rev() {
        parts.splice(*index..=*index, own.iter().copied());
    }
    let mut segments = Vec::from_iter(parts.iter().map(|part| part.0));
    for (index, (_, line)) in parts.into_iter().enumerate() {
        if let Some(line) = line {
            lay_on(&mut segments, index, line);
        }
    }
    Ring::new(segments)
}

/// A cubic with the straight edge at each of its ends taken out, if it has one.
fn parts_of(sheet: &Sheet<'_>, cubic: CubicBez) -> Vec<Part> {
    let first = best_cut(sheet, cubic);
    let backwards = reversed(first.map_or(cubic, |cut| cut.rest));
    let last = best_cut(sheet, backwards);
    let rest = reversed(last.map_or(backwards, |cut| cut.rest));
    let line = |from: Point, to: Point, cut: Cut| (Line::new(from, to).into(), Some(cut.line));
    let mut parts = Vec::from_iter(first.map(|cut| line(cubic.p0, rest.p0, cut)));
    parts.push((rest.into(), None));
    parts.extend(last.map(|cut| line(rest.p3, cubic.p3, cut)));
    parts
}

/// The longest line at the start of a cubic that is about as good as any.
fn best_cut(sheet: &Sheet<'_>, cubic: CubicBez) -> Option<Cut> {
    let tolerance = sheet.evidence.tolerance;
    let shortest = SHORTEST.max(SHORTEST_IN_TOLERANCES * tolerance);
    let mut parameters = flat_parameters(cubic, shortest, tolerance).peekable();
    parameters.peek()?;
    let points = points_beside(sheet, cubic);
    let squares = points.iter().map(|it| it.distance(&cubic).powi(2));
    let most = CLOSER * squares.sum::<f64>();
    let cuts = parameters.filter_map(|parameter| Cut::new(cubic, &points, parameter));
    let cuts = Vec::from_iter(cuts.filter(|cut| cut.squares < most));
    let least = cuts.iter().map(|cut| cut.squares).reduce(f64::min)?;
    cuts.into_iter().rfind(|cut| cut.squares <= AS_GOOD * least)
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
#[derive(Debug, Clone, Copy)]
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
}
