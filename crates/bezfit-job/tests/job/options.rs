use bezfit_job::{Cause, Color, Degree, FitOptions, Length, TraceOptions};
use serde_json::{from_value, json};

#[test]
fn values_are_typed_or_written_as_in_the_command() {
    let typed =
        json!({"palette": ["#f80", "0044cc80"], "speck_size": 3.0, "flatten": false, "dpi": null});
    let written = json!({"palette": "ff8800,0044cc80", "speck-size": "3", "no-flatten": true, "no-invert": false});
    let expected = TraceOptions::default()
        .with_palette(vec![Color::rgb(255, 136, 0), Color::rgba(0, 68, 204, 128)])
        .with_speck_size(3)
        .with_flatten(false);
    for map in [typed, written] {
        assert_eq!(from_value::<TraceOptions>(map).unwrap(), expected);
    }
    let map =
        json!({"degree": "auto", "width": "2in", "columns": ["t", 3], "start_tangent": [-1, 0.5]});
    let options: FitOptions = from_value(map).unwrap();
    assert_eq!(options.degree, Some(Degree::Auto));
    assert_eq!(options.output.width, Some(Length { millimeters: 50.8 }));
    assert_eq!(options.reading.columns.unwrap(), ["t", "3"]);
    assert_eq!(options.start_tangent.unwrap(), [-1.0, 0.5]);
}

#[test]
fn a_bad_key_or_value_is_named() {
    for (map, message) in [
        (
            json!({"colours": 3}),
            "\"colours\": there is no such option",
        ),
        (
            json!({"no_mono": true}),
            "\"no_mono\": there is no such option",
        ),
        (
            json!({"colors": 256}),
            "\"colors\": expected a whole number up to 255",
        ),
        (
            json!({"kind": "photo"}),
            "\"kind\": expected one of anti-aliased, bilevel, scan",
        ),
        (json!({"width": 80}), "\"width\": needs a unit"),
        (json!({"effort": [1]}), "\"effort\": expected one value"),
        (
            json!({"invert": true, "no_invert": true}),
            "\"no_invert\": was already given",
        ),
    ] {
        let error = from_value::<TraceOptions>(map).unwrap_err().to_string();
        assert!(error.starts_with(message), "{error}");
    }
}

#[test]
fn contradictions_are_refused_before_any_work() {
    let trace = |map| from_value::<TraceOptions>(map).unwrap().check();
    let fit = |map| from_value::<FitOptions>(map).unwrap().check();
    for (checked, message) in [
        (
            trace(json!({"colors": 2, "invert": false})),
            "--colors cannot be used with --no-invert",
        ),
        (
            trace(json!({"method": "stoce", "simplex": "random"})),
            "--simplex is for --method nelder-mead, not stoce",
        ),
        (
            trace(json!({"width": "1m", "dpi": 300})),
            "--width cannot be used with --dpi",
        ),
        (
            trace(json!({"tolerance": "NaN"})),
            "--tolerance must be a number above zero",
        ),
        (
            fit(json!({"segments": 3, "degree": 3})),
            "--segments cannot be used with --degree",
        ),
        (
            fit(json!({"degree": 3, "pins": [1]})),
            "--pins is for --method optimal, not odr",
        ),
        (
            fit(json!({"method": "newton-lagrange", "step": 9})),
            "--step needs --algorithm",
        ),
    ] {
        assert!(
            matches!(checked.unwrap_err().cause, Cause::Usage(cause) if cause == message),
            "{message}"
        );
    }
}
