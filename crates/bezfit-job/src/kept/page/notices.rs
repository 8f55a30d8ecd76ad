//! Warnings and errors as facts, which the page puts in its own words.

use bezfit_curve::kurbo::{Point, Rect};
use bezfit_io::points::Series;
use serde_json::{Value, json};

use super::corners;
use crate::{Cause, Choice, Error, Warning};

/// The cause, and then the warnings.
pub(super) fn of_error(error: &Error) -> Vec<Value> {
    let warnings = error.warnings.iter().map(|it| of_warning(it, &[]));
    Vec::from_iter([of_cause(&error.cause)].into_iter().chain(warnings))
}

fn of_cause(cause: &Cause) -> Value {
    use bezfit_io::Error::{Ambiguous, Malformed, TooLarge, Unsupported};
    match cause {
        Cause::Series { label, cause } => {
            let mut notice = of_cause(cause);
            notice["series"] = label.as_str().into();
            notice
        }
        Cause::Format {
            error:
                Ambiguous {
                    line,
                    cause,
                    option,
                    ..
                },
        } => json!({ "code": "ambiguous", "line": line, "cause": cause, "option": option }),
        Cause::Format {
            error: Malformed { line, cause, .. },
        } => json!({ "code": "unreadable", "line": line, "cause": cause }),
        Cause::Format {
            error: error @ (Unsupported(_) | TooLarge { .. }),
        } => json!({ "code": "unreadable", "cause": error.to_string() }),
        other => json!({ "code": "refused", "cause": other.to_string() }),
    }
}

/// `series` are those that the warning is about, so that it can be given a place.
pub(super) fn of_warning(warning: &Warning, series: &[Series]) -> Value {
    let point = |row: usize| {
        let points = &series.first()?.points;
        Some(Point::new(*points.get([row, 0])?, *points.get([row, 1])?))
    };
    let places = |rows: &[usize]| {
        let points = rows.iter().filter_map(|&row| point(row));
        Value::from_iter(points.map(|it| corners(Rect::from_points(it, it))))
    };
    match warning {
        Warning::InSeries {
            label,
            index,
            warning,
        } => {
            let mut notice = of_warning(warning, series.get(*index..).unwrap_or_default());
            notice["series"] = label.as_str().into();
            notice
        }
        Warning::Reading(it) => {
            json!({ "code": "assumed", "line": it.line, "cause": it.cause, "option": it.option })
        }
        Warning::NothingTraced => json!({ "code": "nothing-traced" }),
        Warning::OnlyBackground => json!({ "code": "only-background" }),
        Warning::NoTransparency => json!({ "code": "no-transparency" }),
        Warning::PoorMatch { fidelity, advice } => {
            let worst = Rect::from_points(fidelity.worst_place, fidelity.worst_place);
            json!({ "code": "poor-match", "places": [corners(worst)], "option": option_in(advice) })
        }
        Warning::PartLost { bounds, advice } => {
            json!({ "code": "part-lost", "places": [corners(*bounds)], "option": option_in(advice) })
        }
        Warning::ToleranceMissed { reached, .. } => {
            json!({ "code": "tolerance-missed", "value": reached })
        }
        Warning::OpenRing => {
            let rows: &[usize] = if series.len() == 1 { &[0] } else { &[] };
            json!({ "code": "open-ring", "places": places(rows) })
        }
        Warning::LopsidedAxes { by_tolerance, .. } => {
            let option = if *by_tolerance { "tolerance" } else { "axes" };
            json!({ "code": "lopsided-axes", "option": option })
        }
        Warning::MaybePlot { .. } => json!({ "code": "maybe-plot" }),
        Warning::DroppedColumns { columns, .. } => {
            json!({ "code": "dropped-columns", "value": columns })
        }
        Warning::SeveralDecades { axes, decades } => {
            json!({ "code": "several-decades", "option": axes.name(), "value": decades })
        }
        Warning::Outliers { points, left_out } => {
            let code = if *left_out { "left-out" } else { "outliers" };
            json!({ "code": code, "places": places(points) })
        }
        Warning::Replicates => json!({ "code": "replicates" }),
        Warning::Jump {
            point,
            gap,
            in_meters,
            ..
        } => json!({
            "code": "jump",
            "places": places(&[*point, point + 1]),
            "value": gap,
            "unit": if *in_meters { "m" } else { "" },
        }),
        Warning::Sparse { .. } => json!({ "code": "sparse" }),
        Warning::ToleranceInDegrees { meters, .. } => {
            json!({ "code": "tolerance-in-degrees", "value": meters })
        }
        Warning::DroppedBand { .. } => json!({ "code": "dropped-band" }),
        Warning::BordersApart => json!({ "code": "borders-apart" }),
        // These are about the likeness of strokes, which the page does not offer.
        Warning::TooManyStrokes { .. } | Warning::ComparedInPlane => {
            json!({ "code": "assumed", "cause": warning.to_string() })
        }
    }
}

/// The first flag that some advice names, without its dashes.
fn option_in(advice: &str) -> Option<&str> {
    advice.split_once("--")?.1.split([' ', ',']).next()
}
