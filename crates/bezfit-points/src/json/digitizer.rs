//! WebPlotDigitizer projects, of version 3 and of versions 4 and 5.
//!
//! A dataset's points hold their pixel in `x` and `y`, and their place on its axes in `value`. The
//! other lists of numbers in a project are masks, colours and measurements.

use std::collections::BTreeMap;

use bezfit_curve::YAxis;
use bezfit_curve::ndarray::ArrayViewMut1;
use serde_json::Value;

use super::lists::{Lists, cells, items};
use crate::table::BARS_NUMBERED;
use crate::time::TimeAxis;
use bezfit_format::Error;

/// What the numbers of a point mean.
#[derive(Debug, Clone, Copy, PartialEq)]
enum Axes {
    Plot,
    /// x is in milliseconds since 1970.
    Dated,
    /// One number: the bar's length.
    Bars,
    /// Radius and angle. The factor takes the angle to radians, anticlockwise.
    Polar(f64),
    /// The shares of three components.
    Ternary,
    /// Pixels, or a map's scaled pixels.
    Picture(YAxis),
    /// The points have no `value`.
    Uncalibrated,
}

pub(super) fn recognize(root: &Value) -> bool {
    root["datasetColl"].is_array() || root["wpd"]["dataSeries"].is_array()
}

pub(super) fn read(lists: &mut Lists<'_>, root: &Value) -> Result<(), Error> {
    let datasets = items(
        root.get("datasetColl")
            .unwrap_or(&root["wpd"]["dataSeries"]),
    );
    let mut kinds: Vec<Axes> = Vec::new();
    for dataset in datasets {
        let axes = Axes::of(dataset, root);
        // The groups of a point are its error bars and the like, which are curves of their own.
        let mut groups: BTreeMap<Option<u64>, Vec<&Value>> = BTreeMap::new();
        for point in items(&dataset["data"]) {
            groups
                .entry(point["group"].as_u64())
                .or_default()
                .push(point);
        }
        for (group, points) in groups {
            let group = group.and_then(|index| dataset["groupNames"][index as usize].as_str());
            let names = Vec::from_iter(dataset["name"].as_str().into_iter().chain(group));
            let name = Some(names.join(", ")).filter(|name| !name.is_empty());
            let count = add(lists, &points, axes, name.as_deref())?;
            kinds.extend(std::iter::repeat_n(axes, count));
        }
    }
    // What the axes mean for the whole depends on the series that is kept.
    if let Some(wanted) = &lists.options.series {
        kinds = vec![kinds[crate::select::position(&lists.found.series, wanted)?]];
    }
    settle(lists, &kinds);
    Ok(())
}

/// Returns the number of series added.
fn add(
    lists: &mut Lists<'_>,
    points: &[&Value],
    axes: Axes,
    name: Option<&str>,
) -> Result<usize, Error> {
    let numbers = Vec::from_iter((1..=points.len()).map(Value::from));
    let rows = points
        .iter()
        .zip(&numbers)
        .map(|(point, number)| match axes {
            Axes::Bars => vec![Some(number), point["value"].get(0)],
            Axes::Uncalibrated => vec![point.get("x"), point.get("y")],
            _ => cells(&point["value"]),
        });
    // Columns that were asked for are taken as they are.
    let converts = lists.options.columns.is_none();
    let added = lists.add(
        &[],
        rows,
        Some(if axes == Axes::Ternary { 3 } else { 2 }),
        name,
    )?;
    for series in added.iter_mut().filter(|_| converts) {
        series
            .points
            .outer_iter_mut()
            .for_each(|row| axes.convert(row));
        series
            .points
            .slice_collapse(bezfit_curve::ndarray::s![.., ..2]);
        if !series.points.iter().all(|value| value.is_finite()) {
            return Err(Error::malformed(
                "a point of the project has no place on its axes",
            ));
        }
    }
    Ok(added.len())
}

/// Sets what the axes of the series say of the whole, and warns of what was assumed.
fn settle(lists: &mut Lists<'_>, kinds: &[Axes]) {
    let converts = lists.options.columns.is_none();
    let is_down = |axes: &Axes| matches!(axes, Axes::Picture(YAxis::Down) | Axes::Uncalibrated);
    lists.found.digitized = kinds
        .iter()
        .any(|it| matches!(it, Axes::Plot | Axes::Dated | Axes::Bars));
    if converts && kinds.iter().all(|&axes| axes == Axes::Dated) {
        lists.found.time = Some(TimeAxis::SecondsSinceEpoch);
    } else if kinds.contains(&Axes::Dated) && converts {
        lists.warn(
            "only some datasets have dates for x, which were read as seconds since 1970",
            Some("series"),
        );
    }
    if kinds.iter().all(is_down) {
        lists.found.y_axis = YAxis::Down;
    } else if kinds.iter().any(is_down) {
        let downward = lists
            .found
            .series
            .iter_mut()
            .zip(kinds)
            .filter(|(_, axes)| is_down(axes));
        downward.for_each(|(series, _)| series.points.column_mut(1).mapv_inplace(|y| -y));
        lists.warn(
            "y grows downwards in only some datasets, so theirs was negated",
            Some("series"),
        );
    }
    for axes in kinds {
        let (cause, option) = match axes {
            Axes::Bars => (BARS_NUMBERED, None),
            Axes::Uncalibrated => ("a dataset has no axes, so its pixels were read", None),
            Axes::Polar(_) if converts => (
                "radius and angle were converted to x and y",
                Some("columns"),
            ),
            Axes::Ternary if converts => (
                "ternary shares were placed in a triangle of side 1",
                Some("columns"),
            ),
            _ => continue,
        };
        lists.warn(cause, option);
    }
}

impl Axes {
    fn of(dataset: &Value, root: &Value) -> Self {
        let old = &root["wpd"];
        let mut all = items(&root["axesColl"]).iter();
        let (kind, settings, calibration) =
            match all.find(|axes| axes["name"] == dataset["axesName"]) {
                Some(axes) => (&axes["type"], axes, &axes["calibrationPoints"]),
                None => (
                    &old["axesType"],
                    &old["axesParameters"],
                    &old["calibration"],
                ),
            };
        let is_calibrated = items(&dataset["data"])
            .iter()
            .any(|it| it["value"].is_array());
        let has_dates = calibration[0]["dx"]
            .as_str()
            .is_some_and(|text| text.contains(['/', ':']));
        match kind.as_str().unwrap_or_default() {
            _ if !is_calibrated => Self::Uncalibrated,
            "BarAxes" => Self::Bars,
            "PolarAxes" => {
                let unit = if settings["isDegrees"] == true {
                    1.0_f64.to_radians()
                } else {
                    1.0
                };
                Self::Polar(if settings["isClockwise"] == true {
                    -unit
                } else {
                    unit
                })
            }
            "TernaryAxes" => Self::Ternary,
            "MapAxes" if settings["originLocation"] == "bottom-left" => Self::Picture(YAxis::Up),
            "MapAxes" | "ImageAxes" => Self::Picture(YAxis::Down),
            "CircularChartRecorderAxes" => Self::Dated,
            _ if has_dates => Self::Dated,
            _ => Self::Plot,
        }
    }

    /// Leaves x and y at the start of a point.
    fn convert(self, mut point: ArrayViewMut1<'_, f64>) {
        (point[0], point[1]) = match self {
            Self::Dated => (point[0] / 1000.0, point[1]),
            Self::Polar(factor) => {
                let (sine, cosine) = (factor * point[1]).sin_cos();
                (point[0] * cosine, point[0] * sine)
            }
            Self::Ternary => {
                let [second, third] = [point[1], point[2]].map(|share| share / point.sum());
                (second + third / 2.0, third * 0.75_f64.sqrt())
            }
            _ => return,
        };
    }
}
