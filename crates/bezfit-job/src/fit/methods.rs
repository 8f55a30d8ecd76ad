//! From the job's options to each method's options.

use bezfit_curve::ndarray::{ArrayView2, Axis};
use bezfit_curve::{Bezier, Path, Progress};
use bezfit_io::points::{Kind, Series};
use bezfit_methods::{newton_lagrange, shaped};

use super::artwork::Plan;
use super::fitted::Fitted;
use super::units::Units;
use super::{doubts, optimal, regression};
use crate::options::Maybe;
use crate::published;
use crate::text::{number, rows};
use crate::{Cause, Choice, FitMethod, FitOptions, TraceMethod};

pub(super) fn fit(
    series: &Series,
    plan: Option<&Plan>,
    kind: Kind,
    units: &Units,
    job: &FitOptions,
    progress: &Progress,
) -> Result<Fitted, Cause> {
    if let Some(Plan {
        tolerance: None,
        original,
    }) = plan
    {
        return Ok(Fitted {
            path: original.clone(),
            ..Fitted::default()
        });
    }
    let tolerance = plan.map_or(units.tolerance, |plan| plan.tolerance);
    let points = units.points(series);
    let points = points.view();
    let closed = job.closed || series.closed;
    let method = job.chosen_method();
    // The methods that trace images fit points too, under the same names.
    let tracer = method.name().and_then(TraceMethod::from_name);
    if let Some(pipeline) = tracer.and_then(|it| published::pipeline(it, job.simplex)) {
        let settings = published::options(tolerance, job.seed, progress)
            .with_subdivide(!job.no_subdivide)
            .with_closed(closed);
        let fit = pipeline.fit(points, &settings)?;
        return Ok(Fitted {
            tables: vec![published::measures(&fit.measures)],
            path: fit.path,
            ..Fitted::default()
        });
    }
    Ok(match method {
        FitMethod::Odr => {
            let mut options = regression::options(job, units)
                .with_closed(closed)
                .with_progress(progress.clone());
            // A given tangent is that at the first point.
            let may_turn = closed && job.start_tangent.is_none() && job.end_tangent.is_none();
            let rows = if may_turn {
                bezfit_odr::ring_order(points)
            } else {
                Vec::from_iter(0..points.nrows())
            };
            let in_order = |weights: &Vec<f64>| rows.iter().map(|&row| weights[row]).collect();
            options.weights = series.weights.as_ref().map(in_order);
            regression::fit(points.select(Axis(0), &rows).view(), options, job)?
        }
        FitMethod::NewtonLagrange => interpolate(points, tolerance, closed, job, progress)?,
        FitMethod::Shaped => fit_shaped(points, job, progress)?,
        _ => {
            let fit = optimal::fit(series, kind, tolerance, units, job, progress)?;
            let tolerance = (job.segments.is_none() && !job.function).then_some(fit.tolerance);
            let has_chords = !optimal::is_polyline(kind, job) && !job.function;
            Fitted {
                stray: has_chords.then(|| doubts::stray(points, &fit)).flatten(),
                regression: fit.regression,
                path: match plan {
                    Some(plan) => plan.choose(fit.path),
                    None => fit.path,
                },
                tolerance,
                ..Fitted::default()
            }
        }
    })
}

fn interpolate(
    points: ArrayView2<'_, f64>,
    tolerance: Option<f64>,
    closed: bool,
    job: &FitOptions,
    progress: &Progress,
) -> Result<Fitted, Cause> {
    use newton_lagrange::Options;
    // The dot of an i has nothing to interpolate.
    if points.outer_iter().all(|point| point == points.row(0)) {
        let dot = Bezier::new(points.select(Axis(0), &[0, 0]))?;
        return Ok(Fitted {
            path: Path::new(vec![dot], closed)?,
            ..Fitted::default()
        });
    }
    let options = Options::default()
        .maybe(tolerance, Options::with_tolerance)
        .maybe(job.algorithm, Options::with_algorithm)
        .maybe(job.step, Options::with_step)
        .maybe(job.fixed_degree(), Options::with_degree)
        .with_progress(progress.clone())
        .with_closed(closed);
    let fit = newton_lagrange::fit(points, &options)?;
    let degree = fit.path.segments().iter().map(Bezier::degree).max();
    let errors = [fit.path.max_error(), fit.mean_error, fit.stray].map(number);
    Ok(Fitted {
        path: fit.path,
        degree,
        tables: vec![rows(
            "Errors",
            ["Largest", "Mean", "Between points"],
            [errors],
        )],
        ..Fitted::default()
    })
}

fn fit_shaped(
    points: ArrayView2<'_, f64>,
    job: &FitOptions,
    progress: &Progress,
) -> Result<Fitted, Cause> {
    // The curve has a control point for each point, and could not be written after all the work.
    let (count, most) = (points.nrows(), bezfit_io::limits::MAX_DEGREE + 1);
    if count as u64 > most {
        return Err(Cause::Unsuitable(format!(
            "a shaped curve takes at most {most} points, but there are {count}"
        )));
    }
    let options = shaped::Options::default()
        .maybe(job.seed, shaped::Options::with_seed)
        .maybe(job.slope_weight, shaped::Options::with_slope_weight)
        .with_progress(progress.clone());
    let fit = shaped::fit(points, &options)?;
    let body = [("Plain", fit.plain), ("Shaped", fit.shaped)].map(|(name, errors)| {
        [
            name.to_owned(),
            number(errors.position),
            number(errors.slope),
            number(errors.cost),
        ]
    });
    Ok(Fitted {
        path: fit.path,
        degree: Some(count - 1),
        tables: vec![rows(
            "Squared errors",
            ["Curve", "Position", "Slope", "Cost"],
            body,
        )],
        ..Fitted::default()
    })
}
