//! Points in InkML, JSON and SVG.

use bezfit_curve::YAxis;
use bezfit_format::{Error, json};
use bezfit_points::{self as points, Kind, Options};
use proptest::prelude::*;

use crate::samples::INKML;
use crate::{read, seeded, values};

#[test]
fn inkml_follows_channels_and_differences() {
    let ink = read(INKML);
    assert_eq!((ink.kind, ink.y_axis), (Kind::Pen, YAxis::Down));
    assert_eq!(
        values(&ink),
        [
            &[10.0, 20.0, 12.0, 19.0, 15.0, 19.0][..],
            &[5.5, 6.0, 7.0, 8.0]
        ]
    );
    let broken = points::read(
        INKML.replace("5 7 8", "5 7").as_bytes(),
        &Options::default(),
    );
    assert!(matches!(
        broken,
        Err(Error::Malformed { line: Some(3), .. })
    ));
}

#[test]
fn json_takes_the_usual_shapes() {
    for text in [
        "[[1, 2], [3, 4.5]]",
        r#"[{"y": 2, "x": 1}, {"x": "3", "y": 4.5}]"#,
        r#"{"x": [1, 3], "y": [2, 4.5]}"#,
        r#"{"size": [9, 9], "points": [[1, 2], [3, 4.5]]}"#,
        r#"{"edits": [{"on": "2024-01-01", "count": 2}], "data": [[1, 2], [3, 4.5]]}"#,
        r#"{"type": "LineString", "coordinates": [[1, 2], [3, 4.5]]}"#,
        r#"{"drawing": [[[1, 3], [2, 4.5], [0, 80]]]}"#,
        "{\"x\": 1, \"y\": 2}\n{\"x\": 3, \"y\": 4.5}\n",
    ] {
        assert_eq!(values(&read(text)), [[1.0, 2.0, 3.0, 4.5]], "{text}");
    }
    for (text, cause) in [
        ("[[1, 2], [3, null]]", "point 2 "),
        ("// note\n[{\n\"x\": 1,\n\"y\": 2}]", "JSON"),
    ] {
        let error = points::read(text.as_bytes(), &Options::default()).unwrap_err();
        assert!(error.to_string().contains(cause), "{error}");
    }
}

#[test]
fn deep_nesting_and_high_degrees_are_refused() {
    let curve = format!(
        r#"{{"version":1,"paths":[{{"segments":[[{}[0,0]]]}}]}}"#,
        "[1,2],".repeat(101)
    );
    for text in [
        "[".repeat(100_000),
        format!("<svg>{}", "<g>".repeat(100_000)),
        curve,
        "1,".repeat(20_000),
    ] {
        let result = points::read(text.as_bytes(), &Options::default());
        assert!(
            matches!(result, Err(Error::TooLarge { .. })),
            "{}",
            &text[..20]
        );
    }
    assert!(matches!(
        json::read(br#"{"version":3}"#),
        Err(Error::Unsupported(_))
    ));
}

#[test]
fn json_in_a_code_page_names_the_option() {
    // The second byte of this letter in Shift JIS is a backslash.
    let text = b"{\"name\": \"\x95\x5c\", \"points\": [[1, 2]]}";
    let error = points::read(text, &Options::default()).unwrap_err();
    assert!(
        matches!(
            error,
            Error::Ambiguous {
                option: "encoding",
                ..
            }
        ),
        "{error}"
    );
    let points = points::read(text, &Options::default().with_encoding("shift_jis")).unwrap();
    assert_eq!(points.series[0].name.as_deref(), Some("表"));
    assert_eq!(
        read(b"{\"name\": \"\xe9\", \"points\": [[1, 2]]}").warnings[0].option,
        Some("encoding")
    );
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn strokes_read_back_from_each_document(strokes in prop::collection::vec(prop::collection::vec([-999..999, -999..999], 2..12), 1..4)) {
        let mut strokes: Vec<Vec<[i32; 2]>> = strokes;
        strokes.iter_mut().for_each(|stroke| stroke.dedup());
        let steps = |stroke: &[[i32; 2]], form: fn(i32, i32) -> String| {
            let steps = stroke.windows(2).map(|pair| form(pair[1][0] - pair[0][0], pair[1][1] - pair[0][1]));
            format!("{} {}{}", stroke[0][0], stroke[0][1], steps.collect::<String>())
        };
        let traces = strokes.iter().map(|stroke| format!("<trace>{}</trace>", steps(stroke, |x, y| format!(",'{x}'{y}"))));
        let paths = strokes.iter().map(|stroke| format!("M{}", steps(stroke, |x, y| format!("l{x:+}{y:+}"))));
        let expected = Vec::from_iter(strokes.iter().map(|stroke| Vec::from_iter(stroke.as_flattened().iter().map(|&value| f64::from(value)))));
        for text in [
            format!("<ink>{}</ink>", traces.collect::<String>()),
            format!("<svg><path d='{}'/></svg>", paths.collect::<String>()),
            format!("{strokes:?}"),
        ] {
            prop_assert_eq!(&values(&read(&text)), &expected, "{}", text);
        }
    }
}
