//! Fits fine detail, such as small print, whose pixels are too few to prove corners.
//!
//! The likeliest drawing would invent them, so the edge is smoothed a little and then followed
//! closely. That is also many times quicker, which a page of text needs.

mod arc;
mod project;
mod smooth;

use bezfit_curve::{Bezier, Path};
use bezfit_edges::outline::Edge;
use kurbo::Point;

use crate::Error;
use crate::evidence::Evidence;
use arc::{Arc, Fitter};
use smooth::Sample;

/// The share of the tolerance that the curves may use; smoothing has the rest.
const FINE_SHARE: f64 = 0.45;
/// The shortest run of samples that becomes a line.
const SHORTEST_LINE: usize = 7;
/// How far the samples of a line may turn from its first, as a sine.
const LINE_TURN: f64 = 0.07;
/// The samples that a first try at a curve spans.
const FIRST_SPAN: usize = 9;

/// `hold` scales the tolerance at each place.
pub(crate) fn fit(
    edge: &Edge,
    evidence: &Evidence,
    hold: impl Fn(Point) -> f64,
) -> Result<Path, Error> {
    let tolerance = FINE_SHARE * evidence.detail.tolerance;
    let (mut arcs, mut fitter) = (Vec::new(), Fitter::new(tolerance));
    for mut samples in smooth::stretches(
        &edge.contour,
        evidence.detail.scale,
        evidence.detail.tolerance - tolerance,
        hold,
    ) {
        let mut reached = 0;
        for (from, to) in straighten(&mut samples, tolerance) {
            follow(&samples[reached..=from], &mut fitter, &mut arcs);
            arcs.push(Arc::line(&samples[from..=to]));
            reached = to;
        }
        follow(&samples[reached..], &mut fitter, &mut arcs);
    }
    let segments = arcs.iter().map(|arc| match arc.is_line {
        true => Bezier::from_points(&[arc.control[0], arc.control[3]]),
        false => Bezier::from_points(&arc.control),
    });
    let error = arcs.iter().map(|arc| arc.error).fold(0.0, f64::max);
    Ok(Path::new(segments.collect::<Result<_, _>>()?, edge.contour.closed)?.with_max_error(error))
}

/// Finds the straight runs, and turns the samples at their ends to run along them.
fn straighten(samples: &mut [Sample], tolerance: f64) -> Vec<(usize, usize)> {
    let (mut lines, mut from, last) = (Vec::new(), 0, samples.len() - 1);
    while from < last {
        let heading = samples[from + 1].place - samples[from].place;
        let along = |sample: &&Sample| {
            sample.direction.cross(heading).abs() <= LINE_TURN * sample.direction.dot(heading)
        };
        let to = from
            + samples[from..]
                .iter()
                .take_while(along)
                .count()
                .saturating_sub(1);
        // The ends of a ring are one smooth node, whose direction must stay.
        let is_seam = (from == 0 || to == last)
            && samples[0].place == samples[last].place
            && samples[0].direction == samples[last].direction;
        let (start, end) = (
            from + usize::from(is_seam && from == 0),
            to - usize::from(is_seam && to == last),
        );
        let whole = end - start.min(end) == last;
        if (whole || end >= start + SHORTEST_LINE)
            && is_straight(&samples[start..=end], 0.5 * tolerance)
        {
            let chord = samples[end].place - samples[start].place;
            let direction = chord * (1.0 / chord.hypot2().sqrt());
            (samples[start].direction, samples[end].direction) = (direction, direction);
            lines.push((start, end));
            from = end + 2;
        } else {
            from = (from + 1).max(from.midpoint(to));
        }
    }
    lines
}

fn is_straight(samples: &[Sample], tolerance: f64) -> bool {
    let start: Point = samples[0].place;
    let chord = samples[samples.len() - 1].place - start;
    let limit = tolerance * chord.hypot2().sqrt();
    samples
        .iter()
        .all(|sample| (sample.place - start).cross(chord).abs() < limit * sample.hold)
}

/// Covers the samples with the longest curves that fit, each found by doubling and halving.
fn follow(samples: &[Sample], fitter: &mut Fitter, arcs: &mut Vec<Arc>) {
    fitter.load(samples);
    let mut from = 0;
    while from + 1 < samples.len() {
        let last = samples.len() - 1 - from;
        let (mut fits, mut fails, mut best) = (1, last + 1, None);
        let mut span = FIRST_SPAN;
        while fails - fits > 1 + fits / 6 || (fails > last && fits < last) {
            // A short remainder would cost a whole segment.
            span = if fails > last && 4 * span > 3 * last {
                last
            } else {
                span
            };
            match fitter.fit(samples, [from, from + span]) {
                Some(arc) => (fits, best) = (span, Some(arc)),
                None => fails = span,
            }
            span = if fails > last {
                (fits * 3 / 2 + 1).min(last)
            } else {
                fits.midpoint(fails)
            };
        }
        arcs.push(best.unwrap_or_else(|| Arc::step(&samples[from], &samples[from + 1])));
        from += fits;
    }
}
