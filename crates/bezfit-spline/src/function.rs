//! y as a function of x: a regression on a cubic spline with free knots.

mod data;
mod knots;
mod model;
mod search;
mod within;

use bezfit_curve::{Bezier, Path};
use kurbo::Point;
use ndarray::ArrayView2;

use crate::fit::pad;
use crate::noise::robust_deviation;
use crate::options::{Options, Target};
use crate::prepare::Input;
use crate::samples::BULGE;
use crate::{Error, Fit};
use data::Plot;
use model::{Model, Problem};
use search::FLOOR;

/// The fewest points in which a plot's noise can be told from its shape.
const FEWEST_NOISY: usize = 30;
/// The largest residual of normal noise, in deviations. Beyond it the points are no noisy function.
const OUTLIER: f64 = 7.0;

/// Fits y as a function of x. Errors and the tolerance are vertical, the ends are free, and the
/// points may come in any order and repeat an x.
///
/// Each segment is a cubic polynomial in x, and the curvature is continuous except at corners.
/// Without a tolerance or a number of segments, a Bayesian information criterion chooses the
/// segments. If y only rises or only falls, so does the curve. [`Path::y_at`] evaluates it.
///
/// Of the options it takes the tolerance and its scales, the number of segments, corner detection,
/// shape preservation and the progress.
///
/// # Errors
/// Fails as [`fit`](crate::fit) does, on more than two columns or a single x, on an option that
/// only a path can obey, and on a tolerance that points of one x cannot both keep.
pub fn fit_function(points: ArrayView2<'_, f64>, options: &Options) -> Result<Fit, Error> {
    options.check(points)?;
    if points.ncols() != 2 {
        return Err(Error::Conflict("a function has two columns, x and y"));
    }
    if asks_for_a_path(options) {
        return Err(Error::Conflict(
            "a function cannot be a ring, a polyline or arcs, nor have given corners, pins or tangents",
        ));
    }
    let plot = Plot::new(points, &options.tolerance_scales).ok_or(Error::Conflict(
        "a function needs at least two different values of x",
    ))?;
    let (problem, progress) = (Problem::new(&plot, options), &options.progress);
    let model = match options.target {
        Target::Automatic => search::likeliest(problem, progress)?,
        Target::Tolerance(tolerance) => within::fewest(problem, &plot.rooms(tolerance)?, progress)?,
        Target::Segments(0) => {
            return Err(Error::TooFewSegments {
                asked: 0,
                needed: 1,
            });
        }
        Target::Segments(asked) => search::with_knots(problem, asked - 1, progress)?,
    };
    let fit = finish(&plot, &model, None)?;
    progress.finish()?;
    match options.target {
        Target::Tolerance(tolerance) => Ok(Fit { tolerance, ..fit }),
        Target::Segments(asked) => pad(fit, asked),
        Target::Automatic => Ok(fit),
    }
}

fn asks_for_a_path(options: &Options) -> bool {
    let held = [&options.corners, &options.smooth_points, &options.pins];
    options.closed
        || options.polyline
        || options.only_arcs
        || held.iter().any(|points| !points.is_empty())
        || options.tangents.iter().any(Option::is_some)
}

/// The regression through the end points, if x runs one way and y is plainly a function with
/// noise. Distances across such a curve would follow the noise up and down every steep flank.
pub(crate) fn of_noisy_plot(input: &Input<'_>) -> Result<Option<Fit>, Error> {
    let (rows, options) = (input.rows, input.options);
    let is_plot =
        rows.ncols() == 2 && !asks_for_a_path(options) && input.shape().monotone[0] != 0.0;
    let plot = is_plot
        .then(|| Plot::new(rows, &options.tolerance_scales))
        .flatten();
    let Some(plot) =
        plot.filter(|plot| plot.data.x.len() >= FEWEST_NOISY && plot.data.scatter() > FLOOR)
    else {
        return Ok(None);
    };
    let mut ends = [0, rows.nrows() - 1].map(|row| Point::new(rows[[row, 0]], rows[[row, 1]]));
    let is_reversed = ends[0].x > ends[1].x;
    if is_reversed {
        ends.reverse();
    }
    let problem = Problem {
        ends: Some(ends.map(|end| plot.y_axis.enter(end.y))),
        ..Problem::new(&plot, options)
    };
    let likeliest = |problem| search::likeliest(problem, &options.progress.part(0.3));
    let has_corner = |model: &Model| model.knots.iter().any(|knot| knot.is_corner);
    let mut model = likeliest(problem)?;
    // A corner that goes when the ends are free only served to reach a noisy end point.
    if has_corner(&model)
        && !has_corner(&likeliest(Problem {
            ends: None,
            ..problem
        })?)
    {
        model = likeliest(Problem {
            corners: false,
            ..problem
        })?;
    }
    let residuals = model.residuals(problem.data);
    let deviation = robust_deviation(residuals.iter().map(|residual| residual.abs()));
    if deviation < 2.0 * FLOOR
        || 2 * model.parameters() > plot.data.x.len()
        || residuals
            .iter()
            .any(|residual| residual.abs() > OUTLIER * deviation)
    {
        return Ok(None);
    }
    let mut fit = finish(&plot, &model, Some(ends))?;
    fit.tolerance = fit.tolerance.max(excess_bulge(&plot, &model));
    if is_reversed {
        let count = fit.path.segments().len() as f64;
        fit.parameters
            .iter_mut()
            .for_each(|along| *along = count - *along);
        fit.path = fit.path.reversed();
    }
    Ok(Some(fit))
}

/// The least tolerance at which the curve keeps the contract between the points.
fn excess_bulge(plot: &Plot<'_>, model: &Model) -> f64 {
    let mut needed = 0.0_f64;
    for pair in plot
        .rows
        .rows()
        .into_iter()
        .zip(plot.rows.rows().into_iter().skip(1))
    {
        let [a, b] = [pair.0, pair.1]
            .map(|row| Point::new(plot.x_axis.enter(row[0]), plot.y_axis.enter(row[1])));
        let height = model.furthest_from_chord(if a.x < b.x { [a, b] } else { [b, a] });
        let gap = (pair.1[0] - pair.0[0])
            .abs()
            .max((pair.1[1] - pair.0[1]).abs());
        needed = needed.max(height * plot.y_axis.scale - BULGE * gap);
    }
    needed
}

fn finish(plot: &Plot<'_>, model: &Model, ends: Option<[Point; 2]>) -> Result<Fit, Error> {
    let mut segments = Vec::new();
    let last = model.pieces.len() - 1;
    for (index, ordinates) in model.pieces.iter().enumerate() {
        let [from, to] = model.span(index).map(|x| plot.x_axis.leave(x));
        let xs = [
            from,
            from + (to / 3.0 - from / 3.0),
            to - (to / 3.0 - from / 3.0),
            to,
        ];
        let mut control =
            [0, 1, 2, 3].map(|at| Point::new(xs[at], plot.y_axis.leave(ordinates[at])));
        if let Some([start, end]) = ends {
            control[0] = if index == 0 { start } else { control[0] };
            control[3] = if index == last { end } else { control[3] };
        }
        segments.push(match model.is_straight(index) {
            true => Bezier::from_points(&[control[0], control[3]])?,
            false => Bezier::from_points(&control)?,
        });
    }
    let mut worst = 0.0_f64;
    let along = |row: ndarray::ArrayView1<'_, f64>| {
        let (piece, t) = model.locate(plot.x_axis.enter(row[0]));
        worst = worst.max((model.height(piece, t) - plot.y_axis.enter(row[1])).abs());
        piece as f64 + t
    };
    let parameters = plot.rows.rows().into_iter().map(along).collect();
    let error = (worst * plot.y_axis.scale).min(f64::MAX);
    Ok(Fit {
        path: Path::new(segments, false)?.with_max_error(error),
        tolerance: error,
        parameters,
    })
}
