//! Drawings as text: for people, and through serde.
#![cfg(test)]

use bezfit_curve::kurbo::{Affine, Rect};
use bezfit_curve::ndarray::array;
use bezfit_curve::{
    Bezier, Color, Drawing, FillRule, Gradient, Path, Point, Ramp, Shape, Stop, Stroke, YAxis,
    rounded,
};

/// A drawing with one of everything.
fn drawing() -> Drawing {
    let bow = vec![
        Bezier::new(array![[-0.0, 0.0], [1.0 / 3.0, 2.0], [4.0, -0.004]]).unwrap(),
        Bezier::new(array![[4.0, -0.004], [0.0, 0.0]]).unwrap(),
    ];
    let bow = Path::new(bow, true).unwrap().with_max_error(0.126);
    let spatial = Bezier::new(array![[0.0, 0.0, -1.5], [1.0, 1.0, 2.0]]).unwrap();
    let pen = Path::new(vec![spatial], false)
        .unwrap()
        .with_widths(vec![2.0, 3.0, 1.0]);
    let stops = vec![
        Stop::new(0.0, Color::BLACK),
        Stop::new(0.75, Color::rgba(0, 16, 255, 128)),
    ];
    let linear = Ramp::Linear {
        start: Point::ZERO,
        end: Point::new(4.0, 0.0),
    };
    let radial = Ramp::Radial {
        ellipse: Affine::new([2.0, 0.0, 0.0, 1.0, 5.0, 6.0]),
        focus: Point::new(0.5, 0.0),
    };
    let [linear, radial] = [linear, radial].map(|ramp| Gradient::new(ramp, stops.clone()).unwrap());
    let shapes = vec![
        Shape::new(vec![bow])
            .with_fill(Color::rgb(0, 8, 128))
            .with_fill_rule(FillRule::EvenOdd)
            .with_gradient(linear),
        Shape::new(vec![pen])
            .with_name("pen\n1")
            .with_stroke(Stroke::new(Color::WHITE, 2.0))
            .with_gradient(radial),
    ];
    Drawing::new(shapes)
        .with_page(Rect::new(0.0, 0.0, 8.0, 9.0))
        .with_y_axis(YAxis::Up)
        .with_dpi([96.0, 72.0])
}

#[test]
fn the_precision_reaches_every_length() {
    let expected = r#"drawing, y up, page (0.0, 0.0) to (8.0, 9.0), dpi (96.0, 72.0)
shape, fill #000880, even-odd
  linear gradient from (0.0, 0.0) to (4.0, 0.0), #000000 at 0.0%, #0010ff80 at 75.0%
  closed path, error 0.1
    quadratic (0.0, 0.0) (0.3, 2.0) (4.0, 0.0)
    line (4.0, 0.0) (0.0, 0.0)
shape "pen\n1", stroke #ffffff of width 2.0
  radial gradient from (6.0, 6.0) to the ellipse around (5.0, 6.0) with radii (2.0, 0.0) (0.0, 1.0), #000000 at 0.0%, #0010ff80 at 75.0%
  open path, error 0.0, widths 1.0 to 3.0
    line (0.0, 0.0, -1.5) (1.0, 1.0, 2.0)"#;
    assert_eq!(format!("{:.1}", drawing()), expected);
}

#[test]
fn without_a_precision_numbers_are_exact_and_short() {
    let values = [-0.0, 0.1, -1.0 / 3.0, 1e-300, -2e21];
    let shown = values.map(|value| rounded(value, None).to_string());
    assert_eq!(
        shown,
        ["0", "0.1", "-0.3333333333333333", "1e-300", "-2e21"]
    );
    assert_eq!(
        [-0.4, -0.6].map(|value| rounded(value, Some(0)).to_string()),
        ["0", "-1"]
    );
}

#[cfg(feature = "serde")]
#[test]
fn a_drawing_comes_back_exactly() {
    let text = serde_json::to_string(&drawing()).unwrap();
    assert_eq!(serde_json::from_str::<Drawing>(&text).unwrap(), drawing());
}

#[cfg(feature = "serde")]
#[test]
fn what_breaks_an_invariant_is_refused() {
    use serde_json::json;
    let (path, gradient) = ("/shapes/0/paths/0", "/shapes/1/gradient");
    for (parent, place, value, cause) in [
        (
            path,
            "/segments/1/0/0",
            json!(5),
            "segment 1 does not start",
        ),
        (
            path,
            "/segments/1/1/0",
            json!(5),
            "segment 0 does not start",
        ),
        (
            path,
            "/segments/1/1",
            json!([0, 0, 0]),
            "expected 2 coordinates",
        ),
        (
            path,
            "/segments/1",
            json!([[4, 0]]),
            "at least two control points",
        ),
        (
            path,
            "/segments/1",
            json!([[4], [0]]),
            "at least two coordinates",
        ),
        (path, "/max_error", json!(-1), "not negative"),
        (path, "/widths", json!([1, -1]), "not negative"),
        (gradient, "/stops/0/offset", json!(0.9), "in order"),
        (gradient, "/ramp/radial/focus/x", json!(1), "focus inside"),
        ("/shapes/1", "/stroke/width", json!(-2), "not negative"),
        ("/shapes/0", "/fill", json!("blue"), "expected a colour"),
        ("", "/dpi/1", json!(0), "positive"),
    ] {
        let mut record = serde_json::to_value(drawing()).unwrap();
        *record.pointer_mut(&format!("{parent}{place}")).unwrap() = value;
        let error = serde_json::from_value::<Drawing>(record)
            .unwrap_err()
            .to_string();
        assert!(error.contains(cause), "{place}: {error}");
    }
}

#[cfg(feature = "serde")]
#[test]
fn a_format_that_holds_nan_cannot_bring_it_in() {
    use serde::Deserialize;
    use serde::de::{IntoDeserializer, value};
    let rows = vec![vec![0.0, 0.0], vec![1.0, f64::NAN]];
    let read: Result<Bezier, value::Error> = Bezier::deserialize(rows.into_deserializer());
    assert_eq!(read.unwrap_err().to_string(), "point 1 is not finite");
}
