//! The entry point.

use bezfit_curve::{Bezier, Path};
use ndarray::{ArrayView2, Axis};

use crate::attempt::Attempt;
use crate::options::{Options, Target};
use crate::prepare::Input;
use crate::{Error, Fit, Result, function, noise};

/// The most columns that are fitted with curves.
const MOST_COLUMNS: usize = 128;

/// Fits lines and cubics to ordered points, one to a row, under the [contract](crate#the-contract).
///
/// The first two columns are x and y. Further columns are fitted with them, and count in distances.
/// Points with over 128 columns get the lines through them.
///
#[doc = include_str!("../doc/fit.md")]
///
/// # Errors
/// Fails on no points, fewer than two columns, NaN or infinity, and options that are out of range
/// or contradict each other, and when cancelled.
pub fn fit(points: ArrayView2<'_, f64>, options: &Options) -> Result<Fit, Error> {
    options.check(points)?;
    if options.robust || options.band.is_some() {
        return Err(Error::Conflict(
            "only a function has outliers and a confidence band",
        ));
    }
    options.progress.advance(0.0)?;
    let fit = match points.ncols() {
        2 => fit_in::<2>(points, options),
        3..=8 => fit_in::<8>(points, options),
        9..=MOST_COLUMNS => fit_in::<MOST_COLUMNS>(points, options),
        _ => polygon(points, options),
    }?;
    options.progress.finish()?;
    Ok(fit)
}

/// Fits points that have at most `N` columns.
fn fit_in<const N: usize>(points: ArrayView2<'_, f64>, options: &Options) -> Result<Fit> {
    let input = Input::<N>::new(points, options)?;
    match (options.target, options.noise) {
        (Target::Tolerance(tolerance), _) => within(&input, tolerance),
        (Target::Automatic, Some(noise)) => within(&input, 5.0 * noise),
        (Target::Automatic, None) => within_noise(&input),
        (Target::Segments(asked), _) => with_count(&input, asked),
    }
}

fn within<const N: usize>(input: &Input<'_, N>, tolerance: f64) -> Result<Fit> {
    let scaled = tolerance / input.frame.scale;
    let finest = 2.0 * input.frame.resolution;
    let is_resolved = |point: usize| scaled * input.tolerance_scale(point) > finest;
    let fit = if input.points.len() > 1 && (0..input.points.len()).all(is_resolved) {
        Attempt::new(input, scaled, &input.options.progress)?.finish(input)?
    } else {
        polygon(input.rows, input.options)?
    };
    Ok(Fit { tolerance, ..fit })
}

/// A fit at a tolerance that suits the points' noise. Where that noise is beyond doubt, the curve
/// is the likeliest one, so that more points give a closer fit.
fn within_noise<const N: usize>(input: &Input<'_, N>) -> Result<Fit> {
    let is_plot = N == 2 && input.shape.monotone[0] != 0.0;
    if is_plot && let Some(fit) = function::of_noisy_plot(input.rows, input.options)? {
        return Ok(fit);
    }
    let (tolerance, deviation) = noise::estimate(&input.points);
    let tolerance = tolerance * input.frame.scale;
    if let Some(deviation) = deviation.filter(|_| N == 2) {
        let deviation = deviation * input.frame.scale;
        let options = input.options.clone().with_noise(deviation);
        return within(&Input::<N>::new(input.rows, &options)?, tolerance);
    }
    within(input, tolerance)
}

fn with_count<const N: usize>(input: &Input<'_, N>, asked: usize) -> Result<Fit> {
    if input.points.len() < 2 {
        return pad(polygon(input.rows, input.options)?, asked);
    }
    let mut fit = Attempt::with_count(input, asked)?.finish(input)?;
    fit.tolerance = fit.tolerance.min(f64::MAX).max(fit.path.max_error());
    pad(fit, asked)
}

/// Halves segments, which changes no shape, until there are as many as were asked for.
pub(crate) fn pad(mut fit: Fit, asked: usize) -> Result<Fit> {
    while let missing @ 1.. = asked.saturating_sub(fit.path.segments().len()) {
        let old = fit.path.segments();
        let (halved, kept) = old.split_at(missing.min(old.len()));
        let halves = halved.iter().flat_map(|it| <[_; 2]>::from(it.split(0.5)));
        for parameter in &mut fit.parameters {
            *parameter += parameter.min(halved.len() as f64);
        }
        let segments = halves.chain(kept.iter().cloned()).collect();
        fit.path = Path::new(segments, fit.path.is_closed())?.with_max_error(fit.path.max_error());
    }
    Ok(fit)
}

/// The lines through the points themselves, for a lone point or a tolerance finer than rounding.
fn polygon(rows: ArrayView2<'_, f64>, options: &Options) -> Result<Fit> {
    let closed = options.closed;
    let (mut places, mut parameters) = (Vec::new(), Vec::with_capacity(rows.nrows()));
    for row in 0..rows.nrows() {
        if row == 0 || rows.row(row - 1) != rows.row(row) {
            places.push(row);
        }
        parameters.push((places.len() - 1) as f64);
    }
    if places.len() == 1 || (closed && rows.row(rows.nrows() - 1) != rows.row(0)) {
        places.push(0);
    }
    let line = |ends: &[usize]| Bezier::new(rows.select(Axis(0), ends));
    let lines = places.windows(2).map(line).collect::<Result<_, _>>()?;
    Ok(Fit::new(Path::new(lines, closed)?, 0.0, parameters))
}
