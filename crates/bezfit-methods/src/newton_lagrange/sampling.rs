//! Which points to interpolate, and at which knots.

use std::ops::RangeInclusive;

use bezfit_basis::{Interpolant, Parameterization, parameterize};
use bezfit_curve::Bezier;

use super::options::{MAX_SEARCH_DEGREE, MAX_STEP_DEGREE};
use super::stroke::Stroke;
use super::{Algorithm, Options};
use crate::Error;

/// The paper's sampling ratios are one over each of these.
const RATIO_DIVISORS: RangeInclusive<usize> = 2..=20;
/// The least number of chords that stand for a curve while candidates are ranked. They part from
/// it by about a thousandth of its size.
const CHORDS: usize = 64;
/// The least number of those between two samples, so that no swing is missed.
const CHORDS_PER_INTERVAL: usize = 8;
/// The most points between two samples that rank a candidate. It bounds the time on dense strokes.
const POINTS_PER_INTERVAL: usize = 64;
/// The share of the error that a later candidate must get under. Near ties go to the lower
/// degree, so that rounding does not decide.
const BETTER: f64 = 0.999;
/// An error below this share of the largest coordinate is rounding, and cannot be bettered.
const ROUNDING: f64 = 1e-13;

/// The points that a curve passes through, and its parameter at each.
pub(super) struct Sampling {
    pub(super) indices: Vec<usize>,
    knots: Vec<f64>,
}

/// Samplings of rising degree, each closer to the stroke than the one before.
pub(super) fn candidates(stroke: Stroke<'_>, options: &Options) -> impl Iterator<Item = Sampling> {
    let (last, algorithm) = (stroke.len() - 1, options.algorithm);
    let degrees = match (options.degree, algorithm) {
        (Some(degree), _) => degree.min(last)..=degree.min(last),
        // A piece of a subdivided stroke is often straight.
        (None, Algorithm::Search) if options.tolerance.is_some() => 1..=MAX_SEARCH_DEGREE.min(last),
        (None, Algorithm::Search) => 2.min(last)..=MAX_SEARCH_DEGREE.min(last),
        (None, _) => {
            let degree = last.div_ceil(options.step);
            degree..=degree.min(MAX_STEP_DEGREE)
        }
    };
    let mut bound = f64::INFINITY;
    degrees.filter_map(move |degree| {
        let mut best = None;
        for indices in spreads(last, degree, algorithm) {
            let sampling = Sampling::new(stroke, indices, algorithm)?;
            if let Some(error) = sampling.error_below(stroke, bound) {
                (bound, best) = (BETTER * error - ROUNDING, Some(sampling));
            }
        }
        best
    })
}

/// The sets of indices from 0 to `last` to try at one degree. The first is evenly spread.
fn spreads(last: usize, degree: usize, algorithm: Algorithm) -> Vec<Vec<usize>> {
    let evenly = |from: usize, to: usize, steps: usize| {
        (0..=steps).map(move |step| from + ((to - from) * step + steps / 2) / steps)
    };
    let mut spreads = vec![evenly(0, last, degree).collect()];
    if algorithm == Algorithm::Search && degree > 2 {
        let margins = RATIO_DIVISORS.map(|divisor| ((last + divisor / 2) / divisor).max(1));
        for margin in margins.filter(|margin| 2 * margin + degree - 2 <= last) {
            let inner = evenly(margin, last - margin, degree - 2);
            let indices: Vec<usize> = [0].into_iter().chain(inner).chain([last]).collect();
            if !spreads.contains(&indices) {
                spreads.push(indices);
            }
        }
    }
    spreads
}

impl Sampling {
    fn new(stroke: Stroke<'_>, indices: Vec<usize>, algorithm: Algorithm) -> Option<Self> {
        let points = stroke.select(&indices);
        let knots = |spacing| parameterize(points.view(), spacing).ok();
        // Where a loop brings two samples together, their chord gives no knot.
        let by_chords = knots(Parameterization::ChordLength)
            .filter(|knots| algorithm != Algorithm::Uniform && knots.is_sorted_by(|a, b| a < b));
        let knots = by_chords.or_else(|| knots(Parameterization::Uniform))?;
        Some(Self { indices, knots })
    }

    pub(super) fn curve(&self, stroke: Stroke<'_>) -> Result<Bezier, Error> {
        Ok(Bezier::new(self.interpolant(stroke)?.to_bezier()?)?)
    }

    fn interpolant(&self, stroke: Stroke<'_>) -> Result<Interpolant, Error> {
        Ok(Interpolant::new(
            stroke.select(&self.indices).view(),
            &self.knots,
        )?)
    }

    /// The largest distance, both ways, between the curve and the stroke from one sample to the
    /// next, if that is below `bound`.
    fn error_below(&self, stroke: Stroke<'_>, bound: f64) -> Option<f64> {
        let differences = self.interpolant(stroke).ok()?.divided_differences().ok()?;
        let at = |t: f64| {
            differences.columns().into_iter().map(move |axis| {
                let terms = axis.iter().zip(&self.knots).rev();
                terms.fold(0.0, |value, (difference, knot)| {
                    value * (t - knot) + difference
                })
            })
        };
        let degree = self.knots.len() - 1;
        let chords = CHORDS.div_ceil(degree).max(CHORDS_PER_INTERVAL);
        let mut error = 0.0_f64;
        // The two ends come first, because a poor curve swings most there.
        for interval in [degree - 1].into_iter().chain(0..degree - 1) {
            let (from, to) = (self.knots[interval], self.knots[interval + 1]);
            let places = (0..=chords).map(|step| from + (to - from) * step as f64 / chords as f64);
            let flat: Vec<f64> = places.flat_map(at).collect();
            let part = stroke.part(self.indices[interval], self.indices[interval + 1]);
            let thinned = part.thinned(POINTS_PER_INTERVAL);
            let [flat, part] =
                [&flat, &thinned].map(|values| Stroke::new(values, differences.ncols()));
            for [from, to] in [[flat, part], [part, flat]] {
                error = from.farthest_from(to, error..bound);
                if error >= bound {
                    return None;
                }
            }
        }
        Some(error)
    }
}
