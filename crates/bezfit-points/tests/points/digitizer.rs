//! WebPlotDigitizer projects.

use bezfit_curve::YAxis;
use bezfit_points::{Points, TimeAxis};

use crate::{read, values};

/// A project with a dataset for each of these axes, whose two points have these values.
fn project(datasets: &[(&str, [&str; 2])]) -> Points {
    let (mut axes, mut data) = (Vec::new(), Vec::new());
    for (index, (settings, [first, second])) in datasets.iter().enumerate() {
        axes.push(format!(r#"{{"name": "axes {index}", {settings}}}"#));
        data.push(format!(
            r#"{{"name": "set {index}", "axesName": "axes {index}", "colorRGB": [9, 9, 9, 255],
            "data": [{{"x": 70, "y": 80, "value": {first}}}, {{"x": 75, "y": 85, "value": {second}}}],
            "autoDetectionData": {{"mask": [[500, 3], [900, 4], [1300, 5]]}}}}"#
        ));
    }
    read(format!(
        r#"{{"version": [4, 2], "axesColl": [{}], "datasetColl": [{}],
        "measurementColl": [{{"type": "Distance", "data": [[1, 2, 3, 4], [5, 6, 7, 8]]}}]}}"#,
        axes.join(","),
        data.join(",")
    ))
}

#[test]
fn only_datasets_are_read_and_bars_are_numbered() {
    let points = project(&[
        (r#""type": "XYAxes""#, ["[1, 2]", "[3, 4]"]),
        (r#""type": "BarAxes""#, ["[7]", "[9]"]),
    ]);
    assert_eq!(
        values(&points),
        [[1.0, 2.0, 3.0, 4.0], [1.0, 7.0, 2.0, 9.0]]
    );
    assert_eq!(points.series[1].name.as_deref(), Some("set 1"));
    assert_eq!((points.y_axis, points.warnings.len()), (YAxis::Up, 1));
    let old = read(
        r#"{"wpd": {"version": [3, 8], "axesType": "BarAxes", "distanceMeasurementData": [[1, 2, 3, 4]],
        "dataSeries": [{"name": "a", "data": [{"x": 5, "y": 6, "value": [2.5]}]}]}}"#,
    );
    assert_eq!(values(&old), [[1.0, 2.5]]);
}

#[test]
fn each_kind_of_axes_gives_the_picture_that_was_digitised() {
    let height = 0.75_f64.sqrt();
    for (settings, given, expected, y_axis) in [
        (
            r#""type": "ImageAxes""#,
            ["[70, 80]", "[75, 85]"],
            [70.0, 80.0, 75.0, 85.0],
            YAxis::Down,
        ),
        (
            r#""type": "none""#,
            ["null", "null"],
            [70.0, 80.0, 75.0, 85.0],
            YAxis::Down,
        ),
        (
            r#""type": "MapAxes""#,
            ["[7, 8]", "[9, 9]"],
            [7.0, 8.0, 9.0, 9.0],
            YAxis::Down,
        ),
        (
            r#""type": "MapAxes", "originLocation": "bottom-left""#,
            ["[7, 8]", "[9, 9]"],
            [7.0, 8.0, 9.0, 9.0],
            YAxis::Up,
        ),
        (
            r#""type": "PolarAxes", "isDegrees": true"#,
            ["[2, 0]", "[3, 90]"],
            [2.0, 0.0, 0.0, 3.0],
            YAxis::Up,
        ),
        (
            r#""type": "TernaryAxes""#,
            ["[0, 100, 0]", "[0, 0, 100]"],
            [1.0, 0.0, 0.5, height],
            YAxis::Up,
        ),
    ] {
        let points = project(&[(settings, given)]);
        let found = values(&points).concat();
        let is_near = found
            .iter()
            .zip(expected)
            .all(|(found, expected)| (found - expected).abs() < 1e-12);
        assert!(
            is_near && found.len() == 4 && points.y_axis == y_axis,
            "{settings}: {found:?}"
        );
    }
    let settings = r#""type": "XYAxes", "calibrationPoints": [{"dx": "1970/01/01"}]"#;
    let dated = project(&[(settings, ["[1000, 2]", "[4500, 3]"])]);
    assert_eq!(values(&dated), [[1.0, 2.0, 4.5, 3.0]]);
    assert_eq!(dated.time, Some(TimeAxis::SecondsSinceEpoch));
}

#[test]
fn error_bars_are_curves_of_their_own() {
    let points = read(
        r#"{"datasetColl": [{"name": "a", "groupNames": ["mean", "top"], "data": [
        {"value": [1, 2], "group": 0}, {"value": [1, 3], "group": 1},
        {"value": [2, 4], "group": 0}, {"value": [2, 5], "group": 1}]}]}"#,
    );
    assert_eq!(
        values(&points),
        [[1.0, 2.0, 2.0, 4.0], [1.0, 3.0, 2.0, 5.0]]
    );
    assert_eq!(points.series[1].name.as_deref(), Some("a, top"));
}
