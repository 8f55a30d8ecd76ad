//! A fit at every degree, and its scores.

use bezfit_odr::{Fit, StopReason, refit};
use ndarray::ArrayView2;

use crate::{Error, Options};

/// The measurements that must be left over after the unknowns. With none, any data fit exactly.
const SPARE_MEASUREMENTS: usize = 2;
/// The share of the error that a second fit must get under to replace the first. Near ties go
/// to the first, so that rounding does not decide.
const BETTER: f64 = 0.999;

/// The most points on which a sweep compares its starts: 20 for each control point of the
/// highest degree that can be fitted.
const THINNED_POINTS: usize = 500;
/// The share of the progress that the thinned points count for.
const THINNED_SHARE: f64 = 0.3;
/// The most fits of one degree: afresh, from above, and twice from below.
const FITS_PER_DEGREE: f64 = 4.0;

/// One row of a sweep. Lower criteria are better, and only their differences mean anything.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Candidate {
    /// The degree.
    pub degree: usize,
    /// The fit, with its SSE, R² and largest residual.
    pub fit: Fit,
    /// n ln(SSE / n) + 2k, for k unknowns and n measurements: one for each distinct point in the
    /// plane, two in space.
    pub aic: f64,
    /// AIC + 2k (k + 1) / (n − k − 1), with a denominator of at least one.
    pub aicc: f64,
    /// n ln(SSE / n) + k ln n.
    pub bic: f64,
}

impl Candidate {
    fn new(fit: Fit) -> Self {
        let normals = (fit.curve.dimension() - 1) as f64;
        let (n, k) = (fit.distinct_points as f64 * normals, fit.unknowns as f64);
        let rms = fit.rms_error.max(fit.resolution).max(f64::MIN_POSITIVE);
        let misfit = n * (2.0 * rms.ln() - normals.ln());
        Self {
            degree: fit.curve.degree(),
            aic: misfit + 2.0 * k,
            aicc: misfit + 2.0 * k + 2.0 * k * (k + 1.0) / (n - k - 1.0).max(1.0),
            bic: misfit + k * n.ln(),
            fit,
        }
    }
}

/// The best fit at each degree. Many points are thinned first, and each winner then meets them all.
pub(crate) fn sweep(
    points: ArrayView2<'_, f64>,
    options: &Options,
) -> Result<Vec<Candidate>, Error> {
    let Some(weights) = thinned_weights(points, options.regression.weights.as_deref()) else {
        return Ok(best_fits(points, options)?
            .into_iter()
            .map(Candidate::new)
            .collect());
    };
    let mut thinned = options.clone();
    thinned.regression.weights = Some(weights);
    thinned.regression.progress = options.regression.progress.part(THINNED_SHARE);
    let rough_fits = best_fits(points, &thinned)?;
    let share = (1.0 - THINNED_SHARE) / rough_fits.len() as f64;
    let mut fits: Vec<Fit> = Vec::new();
    for rough in rough_fits {
        let regression = one_fit(options, rough.curve.degree(), share);
        let mut best = refit(points, &rough, &regression)?;
        // A higher degree can always do as well as the one below.
        if let Some(below) = fits
            .last()
            .filter(|below| below.rms_error < BETTER * best.rms_error)
        {
            improve(&mut best, refit(points, below, &regression)?);
        }
        fits.push(best);
    }
    Ok(fits.into_iter().map(Candidate::new).collect())
}

/// The options of one fit, which counts for a `share` of the sweep.
fn one_fit(options: &Options, degree: usize, share: f64) -> bezfit_odr::Options {
    let progress = options.regression.progress.part(share);
    options
        .regression
        .clone()
        .with_degree(degree)
        .with_progress(progress)
}

/// Weights that leave out all but evenly spread points, if that at least halves their number.
fn thinned_weights(points: ArrayView2<'_, f64>, weights: Option<&[f64]>) -> Option<Vec<f64>> {
    let all = weights.map_or_else(|| vec![1.0; points.nrows()], <[f64]>::to_vec);
    let mut rows: Vec<usize> = (0..points.nrows().min(all.len()))
        .filter(|&row| all[row] > 0.0)
        .collect();
    rows.dedup_by_key(|row| points.row(*row));
    if rows.len() <= 2 * THINNED_POINTS {
        return None;
    }
    let mut thinned = vec![0.0; all.len()];
    for pick in 0..THINNED_POINTS {
        let row = rows[pick * (rows.len() - 1) / (THINNED_POINTS - 1)];
        thinned[row] = all[row];
    }
    Some(thinned)
}

/// Fits each degree afresh and from its neighbours, and keeps the best of each.
fn best_fits(points: ArrayView2<'_, f64>, options: &Options) -> Result<Vec<Fit>, Error> {
    let lowest = options.min_degree.max(options.regression.min_degree());
    if options.max_degree < lowest {
        return Err(Error::NoDegrees);
    }
    let share = 1.0 / (FITS_PER_DEGREE * ((options.max_degree - lowest) as f64 + 1.0));
    let at = |degree: usize| one_fit(options, degree, share);
    let mut fits = vec![bezfit_odr::fit(points, &at(lowest))?];
    for degree in lowest + 1..=options.max_degree {
        let below = &fits[fits.len() - 1];
        if !supports_next_degree(below) {
            break;
        }
        let mut best = refit(points, below, &at(degree))?;
        if best.stop_reason != StopReason::Exact {
            improve(&mut best, bezfit_odr::fit(points, &at(degree))?);
        }
        fits.push(best);
    }
    // A higher degree often finds the right parameters where a lower one was trapped.
    let mut improved = vec![false; fits.len()];
    for index in (0..fits.len() - 1).rev() {
        if fits[index].stop_reason != StopReason::Exact {
            let lowered = refit(points, &fits[index + 1], &at(lowest + index))?;
            improved[index] = improve(&mut fits[index], lowered);
        }
    }
    for index in 1..fits.len() {
        if improved[index - 1] {
            let raised = refit(points, &fits[index - 1], &at(lowest + index))?;
            improved[index] |= improve(&mut fits[index], raised);
        }
    }
    Ok(fits)
}

/// Whether the points between the ends outnumber what one more degree could bend to.
fn supports_next_degree(fit: &Fit) -> bool {
    let dimension = fit.curve.dimension();
    let inner_points = fit.distinct_points - if fit.closed { 1 } else { 2 };
    let measurements = inner_points * (dimension - 1);
    // Up to a cubic, a handful of points are better met exactly than left with a line.
    let needed = if fit.curve.degree() < 3 {
        1
    } else {
        dimension + SPARE_MEASUREMENTS
    };
    fit.distinct_points > fit.curve.degree() + 1 && fit.unknowns + needed <= measurements
}

fn improve(best: &mut Fit, other: Fit) -> bool {
    let better = other.rms_error < BETTER * best.rms_error;
    if better {
        *best = other;
    }
    better
}
