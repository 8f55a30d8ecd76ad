//! What the browser page is told of an input and its result.

use std::f64::consts::TAU;

use bezfit_job::kept::{Job, Task, page};
use bezfit_job::{Format, Progress};
use serde_json::{Value, json};

fn job(text: &str) -> Job {
    Job::new(Task::Fit, text.as_bytes())
}

fn parsed(json: &str) -> Value {
    serde_json::from_str(json).unwrap()
}

fn survey(text: &str) -> Value {
    parsed(&job(text).survey("{}").unwrap())
}

fn rows(count: u32, row: impl Fn(f64) -> (f64, f64)) -> String {
    let points = (0..count).map(f64::from).map(row);
    points.map(|(x, y)| format!("{x},{y}\n")).collect()
}

#[test]
fn readings_are_told_from_outlines_in_any_order() {
    let wave = |x: f64| (x, (x / 9.0).sin() + 0.2 * (x * x).sin());
    for (text, kind) in [
        (rows(60, wave), "measurements"),
        (rows(60, |at| wave(at * 37.0 % 60.0)), "measurements"),
        (rows(60, |at| (at * TAU / 60.0).sin_cos()), "outline"),
        (rows(4, wave), "outline"),
        (
            "x,y,z\n".to_owned() + &rows(9, wave).replace('\n', ",1\n"),
            "outline",
        ),
        ("<ink><trace>0 0, 1 1</trace></ink>".to_owned(), "pen"),
        ("nothing".to_owned(), "unknown"),
    ] {
        assert_eq!(survey(&text)["kind"], kind, "{text}");
    }
}

#[test]
fn a_table_that_cannot_be_read_is_shown_round_its_fault() {
    let body = rows(500, |x| (x, x)).replace("300,300", "300,?");
    let text = format!("Run 7\nt,level\n{body}");
    let table = &survey(&text)["table"];
    assert_eq!(table["names"], json!(["t", "level"]));
    assert_eq!(table["columns"], json!([0, 1]));
    assert_eq!([&table["firstLine"], &table["lastLine"]], [3, 502]);
    assert_eq!(table["rows"][0], json!([1, ["Run 7"]]));
    assert_eq!(table["rows"][102], json!([303, ["300", "?"]]));

    let error = job(&text).present("{}", Format::Svg, &Progress::default());
    let refusal = &parsed(&page::refusal(&error.unwrap_err()))[0];
    assert_eq!(refusal["option"], "skip_invalid");
    assert_eq!(refusal["line"], 303);
}

#[test]
fn a_function_has_upright_residuals_and_outliers_with_places() {
    let noisy = |x: f64| (x, 3.0 * x + 0.3 * (x * x).sin());
    let wild = |x: f64| if x == 20.0 { (x, 99.0) } else { noisy(x) };
    let series = |name: &str, text: String| text.replace('\n', &format!(",{name}\n"));
    let (calm, faulty) = (series("a", rows(40, noisy)), series("b", rows(40, wild)));
    let options = r#"{"function": true, "robust": true}"#;
    let mut job = job(&format!("x,y,series\n{calm}{faulty}"));
    assert!(!job.knows(options, Format::Csv));
    let shown = job.present(options, Format::Csv, &Progress::default());
    let shown = shown.unwrap();
    assert!(job.knows(options, Format::Csv));

    let (record, scene) = (parsed(&shown.record), parsed(&shown.scene));
    assert_eq!(record["notices"][0]["code"], "left-out");
    assert_eq!(
        record["notices"][0]["places"],
        json!([[20.0, 99.0, 20.0, 99.0]])
    );
    let residuals: Vec<[f64; 5]> =
        serde_json::from_value(scene["input"]["residuals"].clone()).unwrap();
    assert_eq!(residuals.len(), 80);
    for [x, y, foot_x, foot_y, error] in residuals {
        assert_eq!(foot_x, x);
        assert!((foot_y - 3.0 * x).abs() < 0.3, "{foot_y} at {x}");
        assert!((error - (y - foot_y).abs()).abs() < 1e-9);
    }
}
