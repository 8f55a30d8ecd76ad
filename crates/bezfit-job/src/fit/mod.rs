//! Ordered points to one drawing.

mod artwork;
mod borders;
mod doubts;
mod fitted;
mod jumps;
mod lengths;
mod logarithms;
mod methods;
mod optimal;
mod plot;
mod regression;
mod subject;
mod units;

use bezfit_curve::Progress;
use bezfit_io::output::Table;
use bezfit_io::points::{Order, Points, Series};
use rayon::prelude::*;

use self::borders::Borders;
use self::fitted::Fitted;
use self::lengths::Measure;
pub(crate) use self::subject::subject;
use self::units::Units;
#[cfg(feature = "preview")]
pub(crate) use self::{lengths::meters_per_degree, plot::are_measurements};
use crate::input::READING_SHARE;
use crate::outcome::Source;
use crate::plot::Plot;
use crate::text::{number, rows};
use crate::{
    Cause, Error, FitOptions, Input, LogAxes, Outcome, ReadOptions, Regression, Report, Unit,
    Warning,
};

/// Fits a path to each series of points, as `bezfit fit` does.
///
/// ```
/// use bezfit_job::{Degree, FitOptions, Progress, fit};
///
/// let table = "x,y\n0,0\n1,1\n2,4\n3,9\n4,16\n5,25\n6,36\n";
/// let options = FitOptions::default().with_degree(Degree::Auto);
/// assert_eq!(fit(table.as_bytes(), &options, &Progress::default())?.report.degree, Some(2));
/// # Ok::<(), bezfit_job::Error>(())
/// ```
///
/// # Errors
/// Fails where [`FitOptions::check`] does, on points that cannot be read or fitted, and when
/// cancelled.
pub fn fit<'a>(
    points: impl Into<Input<'a>>,
    options: &FitOptions,
    progress: &Progress,
) -> Result<Outcome, Error> {
    options.check()?;
    Outcome::of(|warnings| run(points.into(), options, progress, warnings))
}

fn run(
    input: Input<'_>,
    options: &FitOptions,
    progress: &Progress,
    warnings: &mut Vec<Warning>,
) -> Result<Outcome, Cause> {
    let mut points = input.into_points(
        &reading(options),
        options.weights.as_deref(),
        optimal::refines_outlines(options),
        warnings,
    )?;
    progress.advance(READING_SHARE)?;
    let units = prepare(&mut points, options, warnings)?;
    let borders = Borders::find(&mut points, options, warnings);
    let mut fits = fit_all(
        &points,
        borders.as_ref(),
        &units,
        options,
        &progress.part(1.0 - READING_SHARE),
    )?;
    progress.finish()?;

    let chosen = fits.iter().filter_map(|fit| fit.tolerance).reduce(f64::max);
    let error = fits
        .iter()
        .map(|fit| fit.path.max_error())
        .fold(0.0, f64::max);
    let (degree, rule) = match fits.as_slice() {
        [only] => (only.degree, only.rule),
        _ => (None, None),
    };
    let regressions = Vec::from_iter(fits.iter_mut().filter_map(|fit| fit.regression.take()));
    let mut tables = gather_tables(&points, &mut fits);
    tables.extend(statistics(&points, &regressions));
    for (index, regression) in regressions
        .iter()
        .enumerate()
        .filter(|it| !it.1.outliers.is_empty())
    {
        let outliers = Warning::Outliers {
            points: regression.outliers.clone(),
            left_out: options.robust,
        };
        warnings.push(in_series(&points, index, outliers));
    }
    let stray = fits.iter().filter_map(|fit| fit.stray).reduce(f64::max);
    let (size, [x_unit, y_unit]) = (points.bounds().size(), units.axes().unwrap_or([1.0; 2]));
    let longer_side = (size.width / x_unit).max(size.height / y_unit);
    let tolerance = units
        .tolerance
        .or(chosen)
        .filter(|&tolerance| tolerance > 0.0);
    let sparse = stray
        .zip(tolerance)
        .and_then(|(stray, it)| doubts::sparse(stray, it, longer_side));
    warnings.extend(sparse);
    let paths = Vec::from_iter(fits.into_iter().map(|fit| fit.path));
    let log = options.log.map_or([false; 2], LogAxes::flags);
    // A plot is drawn with both of its axes stretched, however its distances were measured.
    let aspect =
        Some(size.width / size.height).filter(|aspect| options.function && aspect.is_normal());
    let drawn_apart =
        (options.function || options.log.is_some()).then_some([aspect.unwrap_or(1.0), 1.0]);
    let plot = units
        .axes()
        .or(drawn_apart)
        .map(|axes| Plot::new(axes, log, options.function, paths.clone()));
    let drawing = points.to_drawing(paths)?;
    let unit = match (units.axes(), options.function) {
        _ if units.is_ground => Unit::Meter,
        (Some(_), _) => Unit::AxisRange,
        (None, true) if log[1] => Unit::Decade,
        (None, false) if log == [true; 2] => Unit::Decade,
        (None, _) => Unit::Data,
    };
    let report = Report {
        error,
        tolerance,
        degree,
        rule,
        tables,
        stray,
        regressions,
        ..Report::new(&drawing, unit)
    };
    let points = Box::new(points);
    Ok(Outcome::new(
        drawing,
        report,
        Source::Points {
            points,
            plot,
            keeps_look: units.artwork.is_some(),
        },
        &options.output,
    ))
}

/// Splits, closes and rescales the points as the options ask, and chooses the units to fit them in.
fn prepare(
    points: &mut Points,
    options: &FitOptions,
    warnings: &mut Vec<Warning>,
) -> Result<Units, Cause> {
    if let Some(gap) = options.gap {
        let gap = Measure::new(gap, "--gap", points, options)?;
        jumps::split(points, gap, options)?;
    }
    for series in points.series.iter_mut().filter(|_| options.close_rings) {
        series.closed |= doubts::ends_on_start(series);
    }
    warnings.extend(logarithms::missed(points, options.log));
    options
        .log
        .map(|axes| logarithms::take(points, axes))
        .transpose()?;
    warnings.extend(doubts::before_fit(points, options));
    Units::new(points, options, warnings)
}

/// A function takes its points in any order, but its gaps lie between neighbours in x.
fn reading(options: &FitOptions) -> ReadOptions {
    let mut reading = options.reading.clone();
    if options.function {
        let order = options.gap.map_or(Order::File, |_| Order::X);
        reading.order.get_or_insert(order);
    }
    reading
}

/// A warning about one series, which names it if there are several.
fn in_series(points: &Points, index: usize, warning: Warning) -> Warning {
    if points.series.len() == 1 {
        return warning;
    }
    Warning::InSeries {
        label: label(index, &points.series[index]),
        index,
        warning: Box::new(warning),
    }
}

/// The figures of each series' regression, and its outliers, as tables.
fn statistics(points: &Points, regressions: &[Regression]) -> impl Iterator<Item = Table> {
    let (mut figures, mut outliers) = (Vec::new(), Vec::new());
    for (index, (regression, series)) in regressions.iter().zip(&points.series).enumerate() {
        let name = (index + 1).to_string();
        figures.push([
            name.clone(),
            regression.parameters.to_string(),
            regression.degrees_of_freedom.to_string(),
            number(regression.deviation),
            number(regression.correlation),
        ]);
        for &point in &regression.outliers {
            let [x, y] = [0, 1].map(|axis| number(series.points[[point, axis]]));
            outliers.push([name.clone(), point.to_string(), x, y]);
        }
    }
    let heading = [
        "Series",
        "Parameters",
        "Degrees of freedom",
        "Deviation",
        "Correlation",
    ];
    let tables = [
        rows("Regression", heading, figures),
        rows("Outliers", ["Series", "Point", "x", "y"], outliers),
    ];
    tables.into_iter().filter(|table| table.rows.len() > 1)
}

/// A path for each series, in the data's units. Its error stays in those of the fit.
fn fit_all(
    points: &Points,
    borders: Option<&Borders>,
    units: &Units,
    options: &FitOptions,
    progress: &Progress,
) -> Result<Vec<Fitted>, Cause> {
    let total: usize = points
        .series
        .iter()
        .map(|series| series.points.nrows())
        .sum();
    let fit = |(index, series): (usize, &Series)| {
        let plan = units.artwork.as_ref().and_then(|it| it.plans.get(index));
        let progress = progress.part(series.points.nrows() as f64 / total as f64);
        progress.advance(0.0)?;
        let fitted = methods::fit(series, plan, points.kind, units, options, &progress);
        // Asked before the method's error is, so that being cancelled has one cause.
        progress.finish()?;
        let fitted = fitted?;
        Ok(Fitted {
            path: units.restore(fitted.path, series)?,
            ..fitted
        })
    };
    if let [only] = points.series.as_slice() {
        return Ok(vec![fit((0, only))?]);
    }
    if !(options.corners.is_empty() && options.smooth.is_empty() && options.pins.is_empty()) {
        let count = points.series.len();
        return Err(Cause::Unsuitable(format!(
            "--corners, --smooth and --pins need one curve, but there are {count}; use --series to choose"
        )));
    }
    let bordered = points.series.iter().filter(|series| series.shares_border);
    let share = bordered.map(|series| series.points.nrows()).sum::<usize>() as f64 / total as f64;
    let joint = borders.map(|it| it.fit(points, units, options, &progress.part(share)));
    progress.advance(0.0)?;
    let mut joint = joint.transpose()?.unwrap_or_default();
    joint.resize_with(points.series.len(), || None);
    // Collected in order, so that the same failure is reported on any number of threads.
    let all = joint
        .into_par_iter()
        .zip(points.series.par_iter().enumerate());
    let fits: Vec<_> = all
        .map(|(joint, series)| joint.map_or_else(|| fit(series), Ok))
        .collect();
    progress.finish()?;
    let named = fits.into_iter().zip(&points.series).enumerate();
    named
        .map(|(index, (fit, series))| {
            fit.map_err(|cause| Cause::Series {
                label: label(index, series),
                cause: Box::new(cause),
            })
        })
        .collect()
}

fn gather_tables(points: &Points, fits: &mut [Fitted]) -> Vec<Table> {
    let mut tables = Vec::new();
    for (index, (fit, series)) in fits.iter_mut().zip(&points.series).enumerate() {
        for mut table in fit.tables.drain(..) {
            if points.series.len() > 1 {
                table.caption += &format!(", {}", label(index, series));
            }
            tables.push(table);
        }
    }
    tables
}

fn label(index: usize, series: &Series) -> String {
    let name = series
        .name
        .as_ref()
        .map(|name| format!(" ({})", name.replace(char::is_control, "\u{fffd}")));
    format!("series {}{}", index + 1, name.unwrap_or_default())
}
