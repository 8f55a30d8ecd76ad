//! A visible stretch of an outline, with its ends tucked beneath the layers above.

use bezfit_curve::Path;
use kurbo::{Line, ParamCurve, PathSeg, Point, Vec2};

use super::cover::Cover;
use crate::cubics::arriving;
use crate::extend::extended;

/// The furthest that a strand goes on to reach its junction, in pixels.
const LONGEST_REACH: f64 = 3.5;
/// How far it may go on from there to get beneath what hides it. A sharp wedge's tip is
/// several pixels beyond its last pixel.
const TUCKS: [f64; 6] = [0.7, 1.2, 2.0, 3.0, 4.5, 6.0];
/// How far beneath it must get, and how far out it may be on the way, in pixels.
const TUCK_MARGINS: [f64; 2] = [0.25, -0.7];
/// How far ahead of a flush end and beside it the upper shape is looked for, in pixels.
const FLUSH: f64 = 1.4;

/// How far a cubic's end may be pulled, in pixels, and the share of that by which the rest bends.
const LONGEST_PULL: f64 = 0.8;
const BENDING: f64 = 0.35;
/// The length of a line that starts a straight end, in pixels.
const STUB: f64 = 0.1;

/// Where a strand ends, and the unit direction in which it would go on.
#[derive(Debug, Clone, Copy)]
pub(super) struct Tip {
    pub place: Point,
    pub heading: Vec2,
    pub is_line: bool,
}

#[derive(Debug)]
pub(super) struct Strand {
    /// Never empty.
    pub segments: Vec<PathSeg>,
    pub error: f64,
}

impl Strand {
    /// A curve that runs from near one junction to near another, with both ends tucked in. It
    /// stays within the `tolerance`, if one is given.
    pub(super) fn tucked(
        cover: &Cover<'_>,
        layer: usize,
        path: &Path,
        [start, end]: [Point; 2],
        tolerance: Option<f64>,
    ) -> Self {
        let mut segments: Vec<PathSeg> = path
            .segments()
            .iter()
            .filter_map(|segment| segment.to_kurbo())
            .collect();
        if tolerance.is_some_and(|it| it - path.max_error() < BENDING * LONGEST_PULL) {
            // Straight ends can be drawn on without bending what shows.
            let lead = segments.first().and_then(|first| stub(first.reverse()));
            segments.extend(segments.last().copied().and_then(stub));
            segments.splice(..0, lead.map(|line| line.reverse()));
        }
        if let Some(first) = segments.first_mut() {
            *first = tuck(cover, layer, first.reverse(), start).reverse();
        }
        match segments.last_mut() {
            Some(last) => *last = tuck(cover, layer, *last, end),
            None => segments.push(Line::new(start, end).into()),
        }
        Self {
            segments,
            error: path.max_error(),
        }
    }

    pub(super) fn head(&self) -> Tip {
        tip(self.segments[0].reverse())
    }

    pub(super) fn tail(&self) -> Tip {
        tip(self.segments[self.segments.len() - 1])
    }
}

fn tip(segment: PathSeg) -> Tip {
    Tip {
        place: segment.end(),
        heading: arriving(segment),
        is_line: matches!(segment, PathSeg::Line(_)),
    }
}

/// A short line that goes on from the end of a cubic.
fn stub(segment: PathSeg) -> Option<PathSeg> {
    let end = tip(segment);
    (!end.is_line).then(|| Line::new(end.place, end.place + end.heading * STUB).into())
}

/// Draws a segment on to its junction, and beyond it if that leads beneath what hides it.
fn tuck(cover: &Cover<'_>, layer: usize, segment: PathSeg, junction: Point) -> PathSeg {
    let Tip { place, heading, .. } = tip(segment);
    let reach = (junction - place).dot(heading).clamp(0.0, LONGEST_REACH);
    let hides = |segment: &PathSeg, margin: f64| cover.hides_place(segment.end(), layer, margin);
    let trials = TUCKS
        .iter()
        .map(|tuck| extended(segment, reach + tuck, LONGEST_PULL));
    let mut trials = trials.take_while(|trial| hides(trial, TUCK_MARGINS[1]));
    if let Some(beneath) = trials.find(|trial| hides(trial, TUCK_MARGINS[0])) {
        return beneath;
    }
    // An edge that is flush with the upper shape's never gets beneath it, and only overlaps it.
    let is_flush = [-FLUSH, FLUSH].into_iter().any(|side| {
        let beside = place + heading * (reach + FLUSH) + heading.turn_90() * side;
        cover.hides_place(beside, layer, TUCK_MARGINS[0])
    });
    let overlap = if is_flush { TUCKS[0] } else { 0.0 };
    extended(segment, reach + overlap, LONGEST_PULL)
}
