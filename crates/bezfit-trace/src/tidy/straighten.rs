//! Makes a straight edge one line, where noise or a junction had bent or broken it.

use std::ops::Range;

use kurbo::{CubicBez, ParamCurve, PathSeg, Point};

use super::line::{Straight, lay_on};
use super::ring::{Ring, price};
use super::sheet::{BIAS, Edit, Extent, STRAIGHT_WORTH, Sheet};
use crate::check::LINE_PRICE;
use crate::cubics::as_cubic;

/// How far a run of segments may be from its chord to be tried as a line, in tolerances.
const FLAT: f64 = 2.0;
/// The least length of such a run, in those distances. Any short piece of a curve is flat.
const SHORTEST: f64 = 16.0;
/// The places on each segment that are compared with a line.
const SAMPLES: usize = 8;

pub(super) fn straighten(sheet: &mut Sheet<'_>) {
    sheet.edit_each(straightened);
}

fn straightened(sheet: &Sheet<'_>, outline: usize) -> Option<Edit> {
    let flat = FLAT * sheet.evidence.tolerance;
    let mut segments = sheet.ring(outline).segments.clone();
    let count = segments.len();
    // No run may be cut in two by the ring's start.
    let is_break =
        |&at: &usize| !is_flat(&[segments[(at + count - 1) % count], segments[at]], flat);
    let start = (0..count).find(is_break)?;
    segments.rotate_left(start);
    let mut runs = flat_runs(&segments, flat);
    runs.retain(|run| {
        let length = segments[run.start]
            .start()
            .distance(segments[run.end - 1].end());
        let saved = price(&segments[run.clone()]) - f64::from(LINE_PRICE) + BIAS * length;
        let Some(ring) = with_lines(&segments, std::slice::from_ref(run)) else {
            return false;
        };
        sheet.growth(&[Edit::new(outline, ring)], Extent::Near) < saved + STRAIGHT_WORTH
    });
    let ring = with_lines(&segments, &runs).filter(|_| !runs.is_empty())?;
    Some(Edit::new(outline, ring))
}

/// The longest runs that are nearly straight, and are not one line yet.
fn flat_runs(segments: &[PathSeg], flat: f64) -> Vec<Range<usize>> {
    let mut runs = Vec::new();
    let mut start = 0;
    while start < segments.len() {
        let ends = start + 1..=segments.len();
        let end = ends.take_while(|&end| is_flat(&segments[start..end], flat));
        let Some(end) = end.last() else {
            start += 1;
            continue;
        };
        let run = &segments[start..end];
        let length = run[0].start().distance(run[run.len() - 1].end());
        if length >= SHORTEST * flat && !matches!(run, [PathSeg::Line(_)]) {
            runs.push(start..end);
        }
        start = end;
    }
    runs
}

/// Places along some segments, about evenly spread.
fn places(run: &[PathSeg]) -> Vec<Point> {
    let chord = |segment: &PathSeg| segment.start().distance(segment.end());
    let longest = run.iter().map(chord).fold(f64::MIN_POSITIVE, f64::max);
    let on_segment = |segment: &PathSeg| {
        let count = (SAMPLES as f64 * chord(segment) / longest) as usize + 1;
        let curve = as_cubic(*segment);
        (0..count).map(move |step| curve.eval((step as f64 + 0.5) / count as f64))
    };
    run.iter().flat_map(on_segment).collect()
}

fn is_flat(run: &[PathSeg], flat: f64) -> bool {
    let [start, end] = [run[0].start(), run[run.len() - 1].end()];
    if start == end {
        return false;
    }
    let chord = Straight::through(start, end);
    let is_near = |segment: &PathSeg| {
        let curve = as_cubic(*segment);
        let places = (1..=SAMPLES).map(|step| curve.eval(step as f64 / SAMPLES as f64));
        (curve.p3 - curve.p0).dot(chord.direction) > 0.0
            && places.into_iter().all(|it| chord.offset(it).abs() <= flat)
    };
    run.iter().all(is_near)
}

/// A ring with a line in the place of each run, if it keeps three segments.
fn with_lines(segments: &[PathSeg], runs: &[Range<usize>]) -> Option<Ring> {
    let mut segments = segments.to_vec();
    for run in runs.iter().rev() {
        let line = Straight::fitted(&places(&segments[run.clone()]));
        // This stands in for the run, with its directions at both ends.
        let [first, last] = [run.start, run.end - 1].map(|it| as_cubic(segments[it]));
        let whole = CubicBez::new(first.p0, first.p1, last.p2, last.p3);
        segments.splice(run.clone(), [whole.into()]);
        if segments.len() < 3 {
            return None;
        }
        lay_on(&mut segments, run.start, line);
    }
    Some(Ring::new(segments))
}
