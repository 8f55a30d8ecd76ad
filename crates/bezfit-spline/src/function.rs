//! y as a function of x: a regression on a cubic spline with free knots.

mod data;
mod even;
mod knots;
mod model;
mod outliers;
mod problem;
mod regression;
mod search;
mod within;

use bezfit_curve::{Bezier, Path};
use kurbo::Point;
use ndarray::ArrayView2;

use crate::fit::pad;
use crate::noise::robust_deviation;
use crate::options::{Options, Target};
use crate::samples::BULGE;
use crate::{Error, Fit, Result};
use data::Plot;
use model::Model;
use problem::Problem;
pub use regression::Regression;
use search::FLOOR;

/// The least share of the points that lies beyond the outermost knots when noisy ends are held. It
/// spreads the way to such an end, which would otherwise be a hook.
const END_SHARE: f64 = 0.05;
/// The fewest points in which a plot's noise can be told from its shape.
const FEWEST_NOISY: usize = 30;
/// The fewest points that can show that they have next to none.
const FEWEST_CLEAN: usize = 8;
/// The deviation of a regression's residuals, over the noise, from which it has missed their shape.
const LACK_OF_FIT: f64 = 6.0;
/// The largest residual of normal noise, in deviations. Beyond it the points are no noisy function.
const OUTLIER: f64 = 7.0;

type Rows<'a> = ArrayView2<'a, f64>;

/// Fits y as a function of x. Errors and the tolerance are vertical, the ends are free, and the
/// points may come in any order and repeat an x.
///
/// Each segment is a cubic polynomial in x, and the curvature is continuous except at corners.
/// Without a tolerance or a number of segments, an information criterion chooses the segments. If
/// y only rises or only falls, so does the curve. [`Path::y_at`] evaluates it, and
/// [`Fit::regression`] has its statistics and its outliers.
///
/// Of the options it takes the tolerance and its scales, the number of segments, corner detection,
/// shape preservation, robustness, a band and the progress.
///
#[doc = include_str!("../doc/fit_function.md")]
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
    let progress = &options.progress;
    let mut plot = Plot::new(points, options, &[])?;
    let found = outliers::find(&plot, options)?;
    let mut outliers = Vec::from_iter(found.into_iter().map(|index| plot.rows[index]));
    outliers.sort_unstable();
    let domain = [0, plot.data().len() - 1].map(|end| plot.data()[end].x);
    if options.robust && !outliers.is_empty() {
        plot = Plot::new(points, options, &outliers)?;
    }
    let problem = Problem::new(&plot, options);
    let mut model = match options.target {
        Target::Automatic => {
            let likeliest = problem.likeliest(progress)?;
            let may_be_clean = (outliers.is_empty() || options.robust) && options.band.is_none();
            match table_tolerance(&plot, &likeliest).filter(|_| may_be_clean) {
                Some(tolerance) => problem.within(&plot.rooms(tolerance)?, progress)?,
                None => likeliest,
            }
        }
        Target::Tolerance(tolerance) => problem.within(&plot.rooms(tolerance)?, progress)?,
        Target::Segments(asked) => problem.with_knots(asked - 1, progress)?,
    };
    let mut regression = problem.regression(&plot, &model, options.band);
    regression.outliers = outliers;
    model.widen(domain);
    let mut fit = finish(points, &plot, &model, None)?;
    fit.regression = Some(regression);
    progress.finish()?;
    match options.target {
        Target::Tolerance(tolerance) => Ok(Fit { tolerance, ..fit }),
        Target::Segments(asked) => pad(fit, asked),
        Target::Automatic => Ok(fit),
    }
}

/// The tolerance for a short table of clean values, if a regression leaves far more than their
/// noise. Its criterion allows few points too few parameters to show that they are clean.
fn table_tolerance(plot: &Plot, regression: &Model) -> Option<f64> {
    let count = plot.values.len();
    let is_table = (FEWEST_CLEAN..FEWEST_NOISY).contains(&count) && plot.data().len() == count;
    let noise = is_table.then(|| data::deviation(&plot.values).max(FLOOR))?;
    let lacks_fit = regression.squares(&plot.values) / count as f64 > (LACK_OF_FIT * noise).powi(2);
    lacks_fit.then(|| 2.0 * noise * plot.y_axis.scale / plot.least_scale)
}

fn asks_for_a_path(options: &Options) -> bool {
    let held = [&options.corners, &options.smooth_points, &options.pins];
    options.closed
        || options.polyline
        || options.only_arcs
        || options.extrema
        || held.iter().any(|points| !points.is_empty())
        || options.tangents.iter().any(Option::is_some)
}

/// The regression through the end points, if x runs one way and y is plainly a function with
/// noise. Distances across such a curve would follow the noise up and down every steep flank.
pub(crate) fn of_noisy_plot(rows: Rows<'_>, options: &Options) -> Result<Option<Fit>> {
    let plot = (!asks_for_a_path(options)).then(|| Plot::new(rows, options, &[]).ok());
    let is_noisy = |it: &Plot| it.data().len() >= FEWEST_NOISY && data::scatter(it.data()) > FLOOR;
    let Some(plot) = plot.flatten().filter(is_noisy) else {
        return Ok(None);
    };
    let mut ends = [0, rows.nrows() - 1].map(|row| Point::new(rows[[row, 0]], rows[[row, 1]]));
    let is_reversed = ends[0].x > ends[1].x;
    if is_reversed {
        ends.reverse();
    }
    let free = Problem::new(&plot, options);
    let mut held = free;
    held.ends = ends.map(|end| Some(plot.y_axis.enter(end.y)));
    held.end_share = END_SHARE;
    let likeliest = |problem: Problem<'_>| problem.likeliest(&options.progress.part(0.3));
    let mut model = likeliest(held)?;
    // A corner that goes when the ends are free only served to reach a noisy end point.
    if model.corners() > 0 && likeliest(free)?.corners() == 0 {
        held.corners = false;
        model = likeliest(held)?;
    }
    let misses = plot.data().iter().map(|datum| model.residual(datum).abs());
    let deviation = robust_deviation(misses.clone());
    let is_normal = misses.fold(0.0, f64::max) <= OUTLIER * deviation;
    if deviation < 2.0 * FLOOR || 2 * model.parameters() > plot.data().len() || !is_normal {
        return Ok(None);
    }
    let mut fit = finish(rows, &plot, &model, Some(ends))?;
    fit.tolerance = fit.tolerance.max(excess_bulge(&plot, &model));
    if is_reversed {
        let count = fit.path.segments().len() as f64;
        fit.parameters.iter_mut().for_each(|it| *it = count - *it);
        fit.path = fit.path.reversed();
    }
    Ok(Some(fit))
}

/// The least tolerance at which the curve keeps the contract between the points.
fn excess_bulge(plot: &Plot, model: &Model) -> f64 {
    let mut needed = 0.0_f64;
    for pair in plot.values.windows(2).filter(|pair| pair[0].x < pair[1].x) {
        let [a, b] = [pair[0], pair[1]];
        let chord = |x: f64| a.y + (b.y - a.y) * ((x - a.x) / (b.x - a.x)).clamp(0.0, 1.0);
        let hull = model.hull([a.x, b.x]);
        let heights = hull.map(|(_, [x, y])| (y - chord(x)).abs());
        let gap = ((b.x - a.x) * plot.x_axis.scale).max((b.y - a.y).abs() * plot.y_axis.scale);
        needed = needed.max(heights.fold(0.0, f64::max) * plot.y_axis.scale - BULGE * gap);
    }
    needed
}

/// The model in the caller's units, between the `ends` if they are held.
fn finish(rows: Rows<'_>, plot: &Plot, model: &Model, ends: Option<[Point; 2]>) -> Result<Fit> {
    let mut segments = Vec::new();
    for (index, ordinates) in model.pieces.iter().enumerate() {
        let [from, to] = model.span(index).map(|x| plot.x_axis.leave(x));
        let third = to / 3.0 - from / 3.0;
        let xs = [from, from + third, to - third, to];
        let ys = ordinates.map(|y| plot.y_axis.leave(y));
        let mut control = [0, 1, 2, 3].map(|at| Point::new(xs[at], ys[at]));
        for side in (0..2).filter(|side| index == side * model.knots.len()) {
            control[3 * side] = ends.map_or(control[3 * side], |ends| ends[side]);
        }
        let line = [control[0], control[3]];
        let is_line = model.is_straight(index);
        segments.push(Bezier::from_points(if is_line { &line } else { &control })?);
    }
    let places = rows.column(0).map(|&x| model.locate(plot.x_axis.enter(x)));
    let parameters = places.iter().map(|&(piece, t)| piece as f64 + t).collect();
    let misses = plot.values.iter().map(|datum| model.residual(datum).abs());
    let error = (misses.fold(0.0, f64::max) * plot.y_axis.scale).min(f64::MAX);
    let path = Path::new(segments, false)?.with_max_error(error);
    Ok(Fit::new(path, error, parameters))
}
