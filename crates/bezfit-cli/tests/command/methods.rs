use std::fmt::Write;

use bezfit_curve::Drawing;
use bezfit_curve::ndarray::Array2;
use serde_json::Value;

use crate::{Folder, dataset, table, wave};

/// The first input's rows that have figures.
fn rows(folder: &Folder, line: &str) -> Vec<Value> {
    let run = folder.run(&format!("methods {line} --seeds 2 -f json"));
    assert_eq!(run.status, 0, "{}", run.messages);
    let record: Value = serde_json::from_str(&run.out).unwrap();
    let rows = record["inputs"][0]["rows"].as_array().unwrap().iter();
    rows.filter(|row| !row["segments"].is_null())
        .cloned()
        .collect()
}

fn assert_agrees(run: &Value, alone: &Drawing) {
    assert_eq!(run["segments"], alone.segment_count(), "{run}");
    let error = alone.paths().map(|it| it.max_error()).fold(0.0, f64::max);
    assert!(
        (run["own_error"].as_f64().unwrap() - error).abs() <= 1e-12 * error,
        "{run}"
    );
}

#[test]
fn each_row_of_points_is_what_its_method_gives_alone() {
    let mut foil = "NACA 2412\n".to_owned();
    for line in String::from_utf8(dataset("points/naca-2412.csv"))
        .unwrap()
        .lines()
        .skip(1)
    {
        writeln!(foil, "{}", line.replace(',', " ")).unwrap();
    }
    let ring = table(|t| [(6.1 * t).cos(), 0.6 * (6.1 * t).sin()]);
    let peak = dataset("points/function-peak.csv");
    let folder = Folder::with(&[
        ("foil.dat", foil.as_bytes()),
        ("ring", &ring),
        ("peak", &peak),
    ]);
    for (input, tolerance, count) in [
        ("foil.dat", 0.001, 8),
        ("ring --closed", 0.01, 8),
        ("peak", 0.1, 9),
    ] {
        let rows = rows(&folder, &format!("{input} -t {tolerance}"));
        assert_eq!(rows.len(), count);
        for row in rows {
            let method = row["method"].as_str().unwrap();
            for (seed, run) in row["runs"].as_array().unwrap().iter().enumerate() {
                let flags = match method {
                    "odr" => format!("--degree {}", run["max_degree"]),
                    "shaped" => format!("--seed {seed}"),
                    "stoce" => format!("-t {tolerance} --seed {seed}"),
                    _ => format!("-t {tolerance}"),
                };
                let alone = folder.drawing(&format!("fit {input} --method {method} {flags}"));
                assert_agrees(run, &alone);
            }
        }
    }
}

#[test]
fn each_pipeline_on_an_image_is_what_it_traces_alone() {
    let folder = Folder::with(&[("in.png", &dataset("images/plane.png"))]);
    let only = "nelder-mead,stoce,sarfraz-khan,sarfraz-razzak,masood-sarfraz";
    let rows = rows(
        &folder,
        &format!("in.png --only {only} -t 1.5 --threshold 99"),
    );
    assert_eq!(rows.len(), 5);
    for row in rows {
        let method = row["method"].as_str().unwrap();
        let line = format!("trace in.png --method {method} -t 1.5 --threshold 99");
        assert_agrees(&row["runs"][0], &folder.drawing(&line));
    }
}

#[test]
fn the_errors_are_those_of_the_written_curves() {
    let folder = Folder::with(&[("in.csv", &table(wave))]);
    let row = &rows(&folder, "in.csv --only nelder-mead -t 0.05")[0];
    let alone = folder.drawing("fit in.csv --method nelder-mead -t 0.05");
    let points = Array2::from(Vec::from_iter(
        (0..=40).map(|it| wave(f64::from(it) / 40.0)),
    ));
    let deviation = alone
        .paths()
        .next()
        .unwrap()
        .deviation(points.view())
        .unwrap();
    assert!((row["max_error"].as_f64().unwrap() - deviation.max_error).abs() < 1e-12);
    assert!((row["mean_error"].as_f64().unwrap() - deviation.mean_error).abs() < 1e-12);
}

#[test]
fn one_run_writes_several_files_and_goes_on_past_a_bad_input() {
    let folder = Folder::with(&[
        ("a/in.csv", &table(wave)),
        ("b/in.csv", &table(wave)),
        ("c", b""),
    ]);
    let run = folder.run("methods a/in.csv c b/in.csv --only optimal -o t.tex -o t.html -o t.csv");
    assert!(
        run.status == 1 && run.messages.contains("error: c:"),
        "{}",
        run.messages
    );
    assert_eq!(folder.read("t.tex").matches("\\begin{table}").count(), 3);
    assert!(folder.read("t.html").contains("<h2>b/in.csv</h2>"));
    assert_eq!(folder.read("t.csv").lines().count(), 3);
    let swept = folder.run("methods a/in.csv --only optimal --sweep -f csv");
    assert_eq!(swept.out.lines().count(), 6);
}

#[test]
fn bad_usage_is_refused_before_any_work() {
    let folder = Folder::with(&[("in.csv", &table(wave))]);
    for flags in ["-o in.csv", "-o t.svg", "--only guess", "--seeds 0", "-t 0"] {
        assert_eq!(
            folder.run(&format!("methods in.csv {flags}")).status,
            2,
            "{flags}"
        );
    }
    assert_eq!(folder.read("in.csv").as_bytes(), table(wave));
}

#[test]
fn the_dot_of_an_i_stops_no_method() {
    let folder = Folder::with(&[("i.json", b"[[[0,0],[0,1],[0.1,2],[0,3]],[[0,4]]]")]);
    let rows = rows(&folder, "i.json -t 0.2");
    assert_eq!(rows.len(), 8);
    let alone = folder.drawing("fit i.json --method newton-lagrange -t 0.2");
    assert_agrees(&rows[2]["runs"][0], &alone);
}

#[test]
fn a_length_with_a_unit_is_refused_for_its_own_reason() {
    let map = br#"{"type":"Polygon","coordinates":[[[10,50],[10.1,50],[10,50.1],[10,50]]]}"#;
    let folder = Folder::with(&[("in.csv", &table(wave)), ("map.geojson", map)]);
    let refusal = |line: &str| folder.run(line).messages;
    assert!(refusal("methods in.csv -t 5m").contains("give a plain number"));
    assert!(refusal("methods map.geojson --gap 5m").contains("--gap is for points"));
}
