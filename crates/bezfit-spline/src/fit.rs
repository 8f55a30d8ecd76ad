//! The entry point.

use bezfit_curve::{Bezier, Path, Progress};
use ndarray::{ArrayView2, Axis};

use crate::attempt::attempt;
use crate::options::{Options, Target};
use crate::prepare::Input;
use crate::{Error, Fit, arcs, count, function, general, noise};

/// Fits lines and cubics to ordered points, one to a row, under the [contract](crate#the-contract).
///
/// The first two columns are x and y. Further columns are fitted with them, and count in distances.
///
/// # Errors
/// Fails on no points, fewer than two columns, NaN or infinity, and options that are out of range
/// or contradict each other, and when cancelled.
pub fn fit(points: ArrayView2<'_, f64>, options: &Options) -> Result<Fit, Error> {
    options.check(points)?;
    options.progress.advance(0.0)?;
    let input = Input::new(points, options)?;
    let fit = match (options.target, options.noise) {
        (Target::Tolerance(tolerance), _) => within(&input, tolerance)?,
        (Target::Automatic, Some(noise)) => within(&input, 5.0 * noise)?,
        (Target::Automatic, None) => within_noise(&input)?,
        (Target::Segments(asked), _) => fit_with_count(&input, asked)?,
    };
    options.progress.finish()?;
    Ok(fit)
}

fn within(input: &Input<'_>, tolerance: f64) -> Result<Fit, Error> {
    let (scaled, progress) = (tolerance / input.frame.scale, &input.options.progress);
    let resolved = (0..input.points.len())
        .all(|point| scaled * input.tolerance_scale(point) > 2.0 * input.frame.resolution);
    let fit = if input.points.len() < 2 || !resolved {
        polygon(input)?
    } else if general::is_needed(input) && !input.options.only_arcs {
        general::fit(input, scaled, progress)?
    } else if input.options.only_arcs || input.options.exact_shapes {
        arcs::fit(input, scaled, progress)?
    } else {
        attempt(input, scaled, progress)?.finish(input)?
    };
    Ok(Fit { tolerance, ..fit })
}

/// A fit at a tolerance that suits the points' noise. Where that noise is beyond doubt, the curve
/// is the likeliest one, so that more points give a closer fit.
fn within_noise(input: &Input<'_>) -> Result<Fit, Error> {
    if let Some(fit) = function::of_noisy_plot(input)? {
        return Ok(fit);
    }
    let (noise, scale) = (noise::estimate(&input.points), input.frame.scale);
    if noise.is_crowded && input.points.dimension == 2 {
        let options = input.options.clone().with_noise(noise.deviation * scale);
        return within(&Input::new(input.rows, &options)?, noise.tolerance * scale);
    }
    within(input, noise.tolerance * scale)
}

fn fit_with_count(input: &Input<'_>, asked: usize) -> Result<Fit, Error> {
    let progress: &Progress = &input.options.progress;
    let mut fit = if asked == 0 {
        let needed = 1 + usize::from(input.options.closed);
        return Err(Error::TooFewSegments { asked, needed });
    } else if input.points.len() < 2 {
        polygon(input)?
    } else if general::is_needed(input) {
        let fit = |tolerance, progress: &Progress| general::fit(input, tolerance, progress);
        count::tightest(input, asked, progress, fit, |fit| fit.path.segments().len())?
    } else {
        count::fit_count(input, asked, progress)?.finish(input)?
    };
    fit.tolerance = fit.tolerance.min(f64::MAX).max(fit.path.max_error());
    pad(fit, asked)
}

/// Halves segments, which changes no shape, until there are as many as were asked for.
pub(crate) fn pad(mut fit: Fit, asked: usize) -> Result<Fit, Error> {
    while let missing @ 1.. = asked.saturating_sub(fit.path.segments().len()) {
        let (halved, kept) = fit
            .path
            .segments()
            .split_at(missing.min(fit.path.segments().len()));
        let halves = halved
            .iter()
            .flat_map(|segment| <[Bezier; 2]>::from(segment.split(0.5)));
        let shift = halved.len() as f64;
        fit.parameters
            .iter_mut()
            .for_each(|parameter| *parameter += parameter.min(shift));
        let segments = halves.chain(kept.iter().cloned()).collect();
        fit.path = Path::new(segments, fit.path.is_closed())?.with_max_error(fit.path.max_error());
    }
    Ok(fit)
}

/// The lines through the points themselves, for a lone point or a tolerance finer than rounding.
fn polygon(input: &Input<'_>) -> Result<Fit, Error> {
    let (rows, closed) = (input.rows, input.options.closed);
    let (mut places, mut parameters) = (Vec::new(), Vec::with_capacity(rows.nrows()));
    for row in 0..rows.nrows() {
        if places
            .last()
            .is_none_or(|&last| rows.row(last) != rows.row(row))
        {
            places.push(row);
        }
        parameters.push((places.len() - 1) as f64);
    }
    if places.len() == 1 || (closed && rows.row(rows.nrows() - 1) != rows.row(0)) {
        places.push(0);
    }
    let lines = places
        .windows(2)
        .map(|ends| Bezier::new(rows.select(Axis(0), ends)))
        .collect::<Result<_, _>>()?;
    Ok(Fit {
        path: Path::new(lines, closed)?,
        tolerance: 0.0,
        parameters,
    })
}
