use bezfit_curve::kurbo::{Affine, Rect};
use bezfit_job::ndarray::{Array2, array, aview1};
use bezfit_job::{
    Cause, FitOptions, Format, Outcome, Progress, ReadOptions, Strokes, Tolerance, TraceMethod,
    TraceOptions, Unit, Warning, compare, fit, trace,
};

use crate::{plot, square};

fn fit_with(points: &Array2<f64>, options: &str) -> Result<Outcome, bezfit_job::Error> {
    let options = serde_json::from_str(options).unwrap();
    fit(points.view(), &options, &Progress::default())
}

#[test]
fn a_plot_is_measured_on_each_axis_and_returned_in_its_own_units() {
    let points = plot(200);
    let outcome = fit_with(&points, r#"{"tolerance": "0.1%"}"#).unwrap();
    assert_eq!(outcome.report.unit, Unit::AxisRange);
    let path = &outcome.drawing().shapes[0].paths[0];
    let shares = path
        .transformed(Affine::scale_non_uniform(1e-6, 500.0))
        .unwrap();
    let miss = shares
        .deviation((&points * &array![1e-6, 500.0]).view())
        .unwrap()
        .max_error;
    assert!(miss <= outcome.report.error + 1e-9 && outcome.report.error <= 1e-3);
    assert_eq!(
        path.max_error(),
        path.deviation(points.view()).unwrap().max_error
    );

    let flat = fit_with(&points, r#"{"tolerance": 1}"#).unwrap();
    assert_eq!((flat.report.unit, flat.report.segments), (Unit::Data, 1));
    assert!(matches!(
        flat.warnings[..],
        [Warning::LopsidedAxes {
            spans: [1e6, _],
            ..
        }]
    ));
}

#[test]
fn an_array_gives_what_its_file_gives() {
    let points = plot(200);
    let table = String::from_iter(
        points
            .rows()
            .into_iter()
            .map(|row| format!("{},{}\n", row[0], row[1])),
    );
    let from_file = fit(
        table.as_bytes(),
        &FitOptions::default(),
        &Progress::default(),
    )
    .unwrap();
    let column_major = points.t().as_standard_layout().into_owned().reversed_axes();
    let from_array = fit_with(&column_major, "{}").unwrap();
    for format in [Format::Svg, Format::Json, Format::Dxf, Format::Html] {
        assert_eq!(
            from_file.write(format).unwrap(),
            from_array.write(format).unwrap()
        );
    }
}

#[test]
fn every_column_of_an_array_is_fitted_unless_it_has_another_use() {
    let rows = Array2::from_shape_fn((30, 4), |(row, axis)| {
        let t = row as f64 / 10.0;
        [t.cos(), t.sin(), t, 1.0 + t][axis]
    });
    let dimension = |options| {
        fit_with(&rows, options).unwrap().drawing().shapes[0].paths[0].segments()[0].dimension()
    };
    assert_eq!(dimension("{}"), 4);
    assert_eq!(dimension(r#"{"degree": 4, "weights": 4}"#), 3);
    assert_eq!(dimension(r#"{"columns": [3, 1]}"#), 2);
    let outcome = fit_with(&rows, "{}").unwrap();
    assert!(outcome.write(Format::Json).unwrap().warnings.is_empty());
    let dropped = outcome.write(Format::Svg).unwrap().warnings;
    assert!(matches!(
        dropped[..],
        [Warning::DroppedColumns { columns: 2, .. }]
    ));
}

#[test]
fn a_bad_array_is_refused_or_mended_on_request() {
    for (row, bad) in [
        (0, [f64::NAN; 2]),
        (0, [0.0, f64::INFINITY]),
        (7, [1.0, f64::NAN]),
    ] {
        let mut points = plot(20);
        points.row_mut(row).assign(&aview1(&bad));
        let refusal = fit_with(&points, "{}").unwrap_err().to_string();
        assert!(
            refusal.starts_with(&format!("line {}", row + 1)),
            "{refusal}"
        );
        let mended = fit_with(&points, r#"{"skip_invalid": true}"#).unwrap();
        let start = mended.drawing().shapes[0].paths[0].segments()[0].start();
        assert!((start.x - points[[usize::from(row == 0), 0]]).abs() < 1e-6);
    }
    for shape in [(0, 2), (5, 1), (5, 0)] {
        assert!(fit_with(&Array2::zeros(shape), "{}").is_err(), "{shape:?}");
    }
}

#[test]
fn pixels_are_traced_by_every_method_and_sized_afterwards() {
    let bounds = |outcome: &Outcome| outcome.drawing().shapes[0].paths[0].bounding_box().unwrap();
    for method in [TraceMethod::NelderMead, TraceMethod::Stoce] {
        let options = TraceOptions::default().with_method(method);
        let outcome = trace(square(), &options, &Progress::default()).unwrap();
        assert!((bounds(&outcome).width() - 40.0).abs() < 3.0, "{method:?}");
    }
    let mut outcome = trace(square(), &TraceOptions::default(), &Progress::default()).unwrap();
    assert_eq!(
        (outcome.report.segments, bounds(&outcome).round()),
        (4, Rect::new(10.0, 10.0, 50.0, 50.0))
    );
    outcome.output.width = Some("6cm".parse().unwrap());
    assert!(
        outcome
            .write(Format::Pdf)
            .unwrap()
            .summary
            .ends_with("curves 40 x 40 mm")
    );
    assert!(matches!(
        outcome.write(Format::Json).unwrap_err().cause,
        Cause::Usage(_)
    ));
}

#[test]
fn a_failure_keeps_the_warnings_before_it() {
    let ring = array![[0.0, 0.0], [1.0, 0.0], [1.0, 1.0], [0.0, 0.0]];
    let options = FitOptions::default()
        .with_tolerance(Tolerance::Distance(0.1))
        .with_pins(vec![9]);
    let error = fit(ring.view(), &options, &Progress::default()).unwrap_err();
    assert!(matches!(error.cause, Cause::Spline(_)));
    assert_eq!(error.warnings, [Warning::OpenRing]);
}

#[test]
fn arrays_are_compared() {
    let read = |points: Array2<f64>| Strokes::read(points.view(), &ReadOptions::default()).unwrap();
    let tick = read(array![[0.0, 1.0], [1.0, 0.0], [3.0, 2.0]]);
    let turned = read(array![[-2.0, 0.0], [0.0, 2.0], [-4.0, 6.0]]);
    let likeness = compare(&tick, &turned, &Progress::default()).unwrap();
    assert_eq!(
        likeness.to_string(),
        "distance   0.0000\nrotation   90°\nscale      2\ndirection  same"
    );
}

#[test]
fn an_outcome_displays_and_its_drawing_can_be_stored() {
    let outcome = fit_with(
        &array![[0.0, 0.0], [3.0, -0.001]],
        r#"{"tolerance": 0.5, "axes": "equal"}"#,
    )
    .unwrap();
    assert_eq!(
        format!("{outcome:.2}"),
        "1 segment in 1 path, error 0.00 (tolerance 0.50)\ndrawing, y up\nshape\n  open path, error 0.00\n    line (0.00, 0.00) (3.00, 0.00)"
    );
    let stored = serde_json::to_string(outcome.drawing()).unwrap();
    assert_eq!(
        &serde_json::from_str::<bezfit_job::Drawing>(&stored).unwrap(),
        outcome.drawing()
    );
}

#[test]
fn a_traces_tolerance_with_a_unit_is_one_on_the_page_or_the_cropped_artwork() {
    // The picture is 60 pixels wide, and its square 40.
    for (crop, pixels) in [(false, 0.75), (true, 0.5)] {
        let map = serde_json::json!({"tolerance": "0.25mm", "width": "20mm", "crop": crop});
        let options: TraceOptions = serde_json::from_value(map).unwrap();
        let outcome = trace(square(), &options, &Progress::default()).unwrap();
        assert!((outcome.report.tolerance.unwrap() - pixels).abs() < 0.005);
    }
}
