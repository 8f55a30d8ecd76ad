//! The entry point.

use bezfit_curve::{Bezier, Path, Progress};
use ndarray::{ArrayView2, Axis};

use crate::attempt::attempt;
use crate::options::{Options, Target};
use crate::prepare::Input;
use crate::{Error, Fit, count, lift, noise};

/// Fits lines and cubics to ordered points, one to a row, under the [contract](crate#the-contract).
///
/// The first two columns are x and y. Further columns are fitted along, and count in distances.
///
/// # Errors
/// Fails on no points, fewer than two columns, NaN or infinity, and options that are out of range
/// or contradict each other, and when cancelled.
pub fn fit(points: ArrayView2<'_, f64>, options: &Options) -> Result<Fit, Error> {
    let (count, columns) = points.dim();
    if count == 0 {
        return Err(Error::NoPoints);
    }
    if columns < 2 {
        return Err(Error::TooFewCoordinates(columns));
    }
    // Folding is several times quicker than searching.
    if !points.fold(true, |finite, value| finite & value.is_finite()) {
        let index = points.iter().take_while(|value| value.is_finite()).count();
        return Err(Error::NotFinite(index / columns));
    }
    options.check(count)?;
    options.progress.advance(0.0)?;
    let fit = match lift::better_order(points) {
        Some(order) => lift::restore_order(
            fit_checked(points.select(Axis(1), &order).view(), options)?,
            &order,
        ),
        None => fit_checked(points, options),
    }?;
    options.progress.finish()?;
    Ok(fit)
}

fn fit_checked(points: ArrayView2<'_, f64>, options: &Options) -> Result<Fit, Error> {
    let columns = points.ncols();
    let input = Input::new(points, options)?;
    let scale = input.frame.scale;
    let tolerance = match options.target {
        Target::Tolerance(tolerance) => tolerance,
        Target::Automatic => options.noise.map_or_else(
            || noise::automatic_tolerance(&input.points) * scale,
            |noise| 5.0 * noise,
        ),
        Target::Segments(0) => {
            return Err(Error::TooFewSegments {
                asked: 0,
                needed: 1 + usize::from(options.closed),
            });
        }
        Target::Segments(asked) => return fit_with_count(&input, asked),
    };
    let tolerance = if columns > 2 && options.target == Target::Automatic {
        tolerance.max(lift::automatic_tolerance(points))
    } else {
        tolerance
    };
    let planar = tolerance / scale * if columns > 2 { lift::PLANE_SHARE } else { 1.0 };
    let resolved = (0..input.points.len())
        .all(|point| planar * input.tolerance_scale(point) > 2.0 * input.frame.resolution);
    let flat = if input.points.len() > 1 && resolved {
        attempt(&input, planar, &planar_progress(&input))?.finish(&input)?
    } else {
        polygon(&input)?
    };
    let fit = Fit { tolerance, ..flat };
    if columns > 2 {
        lift::lift(&input, fit, true)
    } else {
        Ok(fit)
    }
}

fn planar_progress(input: &Input<'_>) -> Progress {
    let lifting = if input.rows.ncols() > 2 {
        lift::WORK_SHARE
    } else {
        0.0
    };
    input.options.progress.part(1.0 - lifting)
}

fn fit_with_count(input: &Input<'_>, asked: usize) -> Result<Fit, Error> {
    let mut fit = if input.points.len() > 1 {
        count::fit_count(input, asked, &planar_progress(input))?.finish(input)?
    } else {
        polygon(input)?
    };
    if input.rows.ncols() > 2 {
        fit = lift::lift(input, fit, false)?;
    }
    fit.tolerance = fit.tolerance.min(f64::MAX).max(fit.path.max_error());
    pad(fit, asked)
}

/// Halves segments, which changes no shape, until there are as many as were asked for.
fn pad(mut fit: Fit, asked: usize) -> Result<Fit, Error> {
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
    for row in rows.rows() {
        let place = kurbo::Point::new(row[0], row[1]);
        if places.last() != Some(&place) {
            places.push(place);
        }
        parameters.push((places.len() - 1) as f64);
    }
    if places.len() == 1 || (closed && places.last() != places.first()) {
        places.push(places[0]);
    }
    let lines = places
        .windows(2)
        .map(Bezier::from_points)
        .collect::<Result<_, _>>()?;
    Ok(Fit {
        path: Path::new(lines, closed)?,
        tolerance: 0.0,
        parameters,
    })
}
