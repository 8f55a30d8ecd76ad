//! Logarithmic axes, and the plots that need them.

use bezfit_curve::ndarray::ArrayView1;
use bezfit_io::points::{Kind, Points};

use super::plot::is_graph;
use crate::{Cause, LogAxes, Warning};

/// The ratio of the largest value to the smallest from which an axis spans several decades.
const SEVERAL_DECADES: f64 = 300.0;
/// The share of its range in which half of the values then lie, unless they are evenly spread.
const CROWDED: f64 = 0.1;

/// Replaces the values on some axes by their logarithms to base 10.
pub(super) fn take(points: &mut Points, axes: LogAxes) -> Result<(), Cause> {
    if points.kind != Kind::Table || (axes.flags()[0] && points.time.is_some()) {
        return Err(Cause::Unsuitable(
            "--log is for tables of numbers".to_owned(),
        ));
    }
    for (axis, name) in ["x", "y"]
        .into_iter()
        .enumerate()
        .filter(|(axis, _)| axes.flags()[*axis])
    {
        for series in &mut points.series {
            let mut column = series.points.column_mut(axis);
            if let Some(point) = column.iter().position(|&value| value <= 0.0) {
                let value = column[point];
                return Err(Cause::Unsuitable(format!(
                    "--log needs {name} above zero, but point {point} has {value}"
                )));
            }
            column.mapv_inplace(f64::log10);
        }
    }
    Ok(())
}

/// Says so if a plot spans several decades on an axis that is not logarithmic.
pub(super) fn missed(points: &Points, given: Option<LogAxes>) -> Option<Warning> {
    let given = given.map_or([false; 2], LogAxes::flags);
    let plots = points
        .series
        .iter()
        .filter(|series| points.kind == Kind::Table && (points.digitized || is_graph(series)));
    let widest = |axis: usize| {
        plots
            .clone()
            .filter_map(|series| decades(series.points.column(axis)))
            .reduce(f64::max)
    };
    let spans = [0, 1].map(|axis| widest(axis).filter(|_| !given[axis]));
    let axes = match [0, 1].map(|axis| given[axis] || spans[axis].is_some()) {
        [true, false] => LogAxes::X,
        [false, true] => LogAxes::Y,
        _ => LogAxes::Both,
    };
    let decades = spans.into_iter().flatten().reduce(f64::max)?;
    Some(Warning::SeveralDecades { axes, decades })
}

/// The decades that some values span, if they are several and most values crowd at the low end.
fn decades(values: ArrayView1<'_, f64>) -> Option<f64> {
    let (least, most) = values.fold((f64::MAX, 0.0_f64), |(least, most), &value| {
        (least.min(value), most.max(value))
    });
    let is_crowded = || {
        2 * values
            .iter()
            .filter(|&&value| value < CROWDED * most)
            .count()
            >= values.len()
    };
    (least > 0.0 && most > SEVERAL_DECADES * least && is_crowded())
        .then(|| most.log10() - least.log10())
}
