//! Points for a comparison of methods, just as a fit by one of them would get them.

use bezfit_bench::{Series, Subject};
use bezfit_io::points::{self, Points};

use super::lengths::Measure;
use super::{optimal, prepare};
use crate::options::Maybe;
use crate::{Cause, FitOptions, Warning};

pub(crate) fn subject(
    name: &str,
    mut points: Points,
    options: &FitOptions,
    warnings: &mut Vec<Warning>,
) -> Result<Subject, Cause> {
    // A fit would ask for a physical size, which a comparison does not take.
    for length in [options.tolerance, options.gap].into_iter().flatten() {
        if Measure::new(length, "", &points, options).is_err() {
            let rule = "a length with a unit is for columns named lon and lat; give a plain number";
            return Err(Cause::Unsuitable(rule.to_owned()));
        }
    }
    let units = prepare(&mut points, options, warnings)?;
    let series = |given: &points::Series| {
        let closed = options.closed || given.closed;
        let mut series = Series::new(units.points(given).into_owned(), closed);
        series.fitter = optimal::options(given, points.kind, &units, options);
        series
    };
    let mut subject = Subject::new(name, points.series.iter().map(series).collect())?;
    subject.y_axis = points.y_axis;
    if units.is_ground {
        subject.unit = "m".to_owned();
    } else if units.axes().is_some() {
        subject.unit = "of each axis's range".to_owned();
    }
    Ok(subject.maybe(units.tolerance, Subject::with_tolerance))
}
