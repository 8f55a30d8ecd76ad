//! From the job's options to those of our own fitter.

use bezfit_curve::Progress;
use bezfit_curve::kurbo::Vec2;
use bezfit_curve::ndarray::{ArrayView2, Axis};
use bezfit_io::points::{Kind, Series};
use bezfit_spline::{Fit, Options};

use super::units::Units;
use crate::options::Maybe;
use crate::{Axes, Cause, FitMethod, FitOptions};

/// The share of the tolerance by which the points of a drawing may stray from its curves.
pub(super) const FLATTENING_SHARE: f64 = 0.01;
/// The share of an airfoil's chord, from its nose, in which its points are too sparse to show a corner.
const NOSE_SHARE: f64 = 0.25;
/// The cosine of the turn (150°) from which a nose is truly sharp, as a supersonic section's is.
const SHARP_NOSE: f64 = -0.866;

/// Whether a drawing's curves are followed only as closely as their tolerance needs, each when its
/// turn comes. Options that number, reorder or rescale the points need all of them at the start.
pub(super) fn refines_outlines(job: &FitOptions) -> bool {
    job.chosen_method() == FitMethod::Optimal
        && [&job.corners, &job.smooth, &job.pins]
            .iter()
            .all(|points| points.is_empty())
        && !job.function
        && job.segments.is_none()
        && job.log.is_none()
        && job.axes != Some(Axes::Separate)
        && job.reading.order.is_none()
}

pub(super) fn fit(
    series: &Series,
    kind: Kind,
    tolerance: Option<f64>,
    units: &Units,
    job: &FitOptions,
    progress: &Progress,
) -> Result<Fit, Cause> {
    let Some(tolerance) = tolerance.filter(|_| refines_outlines(job)) else {
        return fit_points(series, kind, tolerance, units, job, progress);
    };
    let shortest_axis = units.axes().map_or(1.0, |[x, y]| x.min(y));
    let spent = FLATTENING_SHARE * tolerance;
    let Some(refined) = series.refined(spent * shortest_axis)? else {
        return fit_points(series, kind, Some(tolerance), units, job, progress);
    };
    let mut fit = fit_points(
        &refined,
        kind,
        Some(tolerance - spent),
        units,
        job,
        progress,
    )?;
    let error = (fit.path.max_error() + spent).min(tolerance);
    (fit.path, fit.tolerance) = (fit.path.with_max_error(error), tolerance);
    Ok(fit)
}

fn fit_points(
    series: &Series,
    kind: Kind,
    tolerance: Option<f64>,
    units: &Units,
    job: &FitOptions,
    progress: &Progress,
) -> Result<Fit, Cause> {
    let points = units.points(series);
    let options = options(series, kind, units, job)
        .maybe(tolerance, Options::with_tolerance)
        .with_progress(progress.clone());
    if job.function {
        return fit_function(points.view(), series.weights.as_deref(), options);
    }
    match bezfit_spline::fit(points.view(), &options) {
        // An end tangent may need a tighter turn than a machine's arcs make.
        Err(bezfit_spline::Error::Conflict(_)) if job.output.arcs => Ok(bezfit_spline::fit(
            points.view(),
            &options.with_arcs(false),
        )?),
        fit => Ok(fit?),
    }
}

/// All that the job and the kind of file tell the fitter, but for the tolerance.
pub(super) fn options(series: &Series, kind: Kind, units: &Units, job: &FitOptions) -> Options {
    let direction =
        |tangent: &Option<Vec<f64>>| tangent.as_deref().map(|given| units.direction(given));
    let options = Options::default()
        .maybe(job.segments, Options::with_segments)
        .maybe(units.effort, Options::with_effort)
        .with_corner_detection(!job.no_corners)
        .with_g2(job.g2)
        .with_robust(job.robust)
        .maybe(job.band.map(|percent| percent / 100.0), Options::with_band);
    if job.function {
        return options;
    }
    let (mut pins, mut smooth) = (job.pins.clone(), job.smooth.clone());
    let has_spare_node = job
        .segments
        .is_none_or(|count| count > 1 + pins.len() + job.corners.len());
    if kind == Kind::Airfoil && has_spare_node {
        let points = units.points(series);
        let (nose, round) = nose(points.view());
        pins.push(nose);
        smooth.extend(round.filter(|point| !job.corners.contains(point)));
    }
    // Where true arcs cannot be fitted, a DXF gets arcs that follow the curves.
    let is_plain = series.points.ncols() == 2
        && units.axes().is_none()
        && job.log.is_none()
        && job.segments.is_none();
    options
        .with_closed(job.closed || series.closed)
        .with_polyline(is_polyline(kind, job))
        .with_arcs(job.output.arcs && is_plain && !job.g2)
        .with_extrema(job.extrema)
        .with_exact_shapes(job.output.primitives && is_plain)
        .maybe(direction(&job.start_tangent), Options::with_start_tangent)
        .maybe(direction(&job.end_tangent), Options::with_end_tangent)
        .with_corners(job.corners.iter().copied())
        .with_smooth_points(smooth)
        .with_pins(pins)
}

/// Whether the lines between the points are to be followed too.
pub(super) fn is_polyline(kind: Kind, job: &FitOptions) -> bool {
    kind == Kind::Outlines || job.polyline
}

/// A weight is one over a variance. The heaviest point has the tolerance itself, and a point with
/// no weight is left out.
fn fit_function(
    points: ArrayView2<'_, f64>,
    weights: Option<&[f64]>,
    options: Options,
) -> Result<Fit, Cause> {
    let Some(weights) = weights else {
        return Ok(bezfit_spline::fit_function(points, &options)?);
    };
    let heaviest = weights.iter().copied().fold(0.0, f64::max);
    let kept = Vec::from_iter((0..weights.len()).filter(|&row| weights[row] != 0.0));
    let options =
        options.with_tolerance_scales(kept.iter().map(|&row| (heaviest / weights[row]).sqrt()));
    let mut fit = bezfit_spline::fit_function(points.select(Axis(0), &kept).view(), &options)?;
    for outlier in fit.regression.iter_mut().flat_map(|it| &mut it.outliers) {
        *outlier = kept[*outlier];
    }
    Ok(fit)
}

/// An airfoil's foremost point, and the points round it that are no corners.
fn nose(points: ArrayView2<'_, f64>) -> (usize, impl Iterator<Item = usize>) {
    let place = move |row: usize| Vec2::new(points[[row, 0]], points[[row, 1]]);
    let rows = 0..points.nrows();
    let nose = rows
        .min_by(|&a, &b| place(a).x.total_cmp(&place(b).x))
        .unwrap_or(0);
    let limit = place(nose).x + NOSE_SHARE * (place(0).x - place(nose).x);
    let is_round = move |&row: &usize| {
        let (arriving, leaving) = (place(row) - place(row - 1), place(row + 1) - place(row));
        place(row).x < limit
            && arriving.dot(leaving) >= SHARP_NOSE * arriving.hypot() * leaving.hypot()
    };
    (nose, (1..points.nrows() - 1).filter(is_round))
}
