//! Lines and circular arcs: in place of all the cubics of a fit, or of those that the points show
//! to be arcs.
//!
//! It starts from the plane fitter's valid chain, whose corners it keeps. Each change is fitted to
//! the points together with its neighbours, and kept only once it is proved.

mod biarcs;
mod conic;
mod contract;
mod edits;
mod piece;
mod relations;
mod relax;
mod search;
mod window;

use bezfit_curve::Progress;
use kurbo::Vec2;

use crate::attempt::{Attempt, model};
use crate::chain::Chain;
use crate::pipeline::fit_chain;

use crate::prepare::Input;
use crate::segment::{Hold, Join, Segment};
use crate::{Error, Fit};
use piece::{Kind, Piece};
use search::Search;

/// The share of the tolerance that the first cubics keep, so that few arcs are needed to follow
/// them validly.
const FIRST_SHARE: f64 = 0.85;
/// The share of the tolerance by which an arc's cubics may stray from it, when the arcs are the
/// product, and when the cubics are.
const CUBIC_SHARES: [f64; 2] = [0.02, 0.2];

/// Fits at least two distinct plane points to a tolerance in the frame's units.
pub(crate) fn fit(input: &Input<'_>, tolerance: f64, progress: &Progress) -> Result<Fit, Error> {
    let is_only_arcs = input.options.only_arcs;
    let (samples, holds) = input.samples(tolerance);
    let (model, mut tighter) = (model(input, &samples, tolerance), None);
    if is_only_arcs && model.fewest {
        let tighter = tighter.insert(samples.clone());
        let rooms = tighter.tolerance.iter_mut().chain(&mut tighter.allowance);
        rooms.for_each(|room| *room *= FIRST_SHARE);
    }
    let mut fit = Attempt {
        chain: fit_chain(
            tighter.as_ref().unwrap_or(&samples),
            &holds,
            model,
            &progress.part(0.7),
        )?,
        samples,
        model,
        tolerance,
    };
    let accuracy = fit.model.tolerance * CUBIC_SHARES[usize::from(!is_only_arcs)];
    let Some(mut search) = Search::new(&fit.samples, &fit.chain, fit.model, accuracy, is_only_arcs)
    else {
        return fit.finish(input);
    };
    if !conic::replace_ring(&mut search, is_only_arcs) {
        search.recognize_arcs(progress)?;
        if is_only_arcs {
            biarcs::replace_cubics(&mut search, progress)?;
        }
        search.merge(is_only_arcs, progress)?;
        relations::impose(&mut search);
    }
    if !search.is_changed {
        return fit.finish(input);
    }
    fit.chain = to_chain(search)?;
    // Any other start might cut an arc in two.
    fit.finish_from(input, 0)
}

/// The pieces as lines and cubics, with each sample's parameter on them.
fn to_chain(mut search: Search<'_>) -> Result<Chain, Error> {
    let (samples, mut segments) = (search.samples, Vec::new());
    search.rewind();
    let mut pieces = Vec::from(std::mem::take(&mut search.pieces));
    level_lines(&mut pieces, samples.closed);
    for piece in pieces {
        let Some(arc) = piece.arc() else {
            segments.push(piece.segment());
            continue;
        };
        let (count, place_at) = (arc.cubic_count(search.accuracy), piece.places());
        let (mut first, end) = (piece.first, piece.first + piece.len);
        for (index, cubic) in arc.to_cubics(count)?.iter().enumerate() {
            let mut points = cubic.points().map(|point| point.to_vec2());
            let mut segment = Segment {
                p: [0; 4].map(|_| points.next().unwrap_or_default()),
                first: first % samples.len(),
                len: 0,
                ..piece.segment()
            };
            if index > 0 {
                (segment.join, segment.hold) = (Join::Smooth, Hold::Free);
            }
            while first < end {
                let t = &mut search.shares[first % samples.len()];
                let own = *t * count as f64 - index as f64;
                if own >= 1.0 && index + 1 < count {
                    break;
                }
                // The contract was proved at this place on the arc, which need not be the sample's foot.
                let place = place_at(*t);
                *t = (0..3).fold(own, |t, _| foot(&segment, place, t));
                (first, segment.len) = (first + 1, segment.len + 1);
            }
            segments.push(segment);
        }
    }
    Ok(Chain::new(&segments, search.shares, samples.closed))
}

/// One Newton step from `t` towards the foot of a point.
fn foot(segment: &Segment, point: Vec2, t: f64) -> f64 {
    let velocity = segment.velocity(t);
    let slide = (point - segment.eval(t)).dot(velocity) / velocity.hypot2().max(f64::MIN_POSITIVE);
    (t + slide.clamp(-0.2, 0.2)).clamp(0.0, 1.0)
}

/// Makes the lines that are level or upright but for rounding so to the last bit.
fn level_lines(pieces: &mut [Piece], closed: bool) {
    for index in 0..pieces.len() {
        let (
            next,
            Piece {
                start,
                mut end,
                kind,
                ..
            },
        ) = ((index + 1) % pieces.len(), pieces[index]);
        let chord = end - start;
        if kind == Kind::Line && (closed || next > 0) && pieces[next].hold == Hold::Free {
            end.x = if chord.x.abs() < 1e-11 * chord.y.abs() {
                start.x
            } else {
                end.x
            };
            end.y = if chord.y.abs() < 1e-11 * chord.x.abs() {
                start.y
            } else {
                end.y
            };
            (pieces[index].end, pieces[next].start) = (end, end);
        }
    }
}
