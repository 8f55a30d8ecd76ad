use std::f64::consts::TAU;

use crate::{Folder, table, wave};

pub(crate) fn rows(text: &str) -> Vec<Vec<f64>> {
    let row = |line: &str| {
        line.split([',', ' '])
            .map(|cell| cell.parse().unwrap())
            .collect()
    };
    text.lines().skip(1).map(row).collect()
}

#[test]
fn samples_of_a_function_are_evenly_spaced_and_in_the_datas_units() {
    let folder = Folder::with(&[("wave.csv", &table(wave))]);
    for (name, header) in [("out.csv", "x,y\n"), ("out.dat", "x y\n")] {
        let run = folder.run(&format!(
            "fit wave.csv --function -t 0.002 --samples 21 -o {name}"
        ));
        assert_eq!(run.status, 0, "{}", run.messages);
        assert!(folder.read(name).starts_with(header));
        let samples = rows(&folder.read(name));
        assert_eq!(samples.len(), 21);
        for (step, row) in samples.iter().enumerate() {
            let [x, y] = wave(step as f64 / 20.0);
            assert!(
                (row[0] - x).abs() < 1e-9 && (row[1] - y).abs() <= 0.002,
                "{row:?}"
            );
        }
    }
}

#[test]
fn several_decades_get_a_warning_or_logarithmic_axes() {
    let drag = |x: f64| 24.0 / x + 0.4;
    let points = table(|t| [1e6_f64.powf(t) / 100.0, drag(1e6_f64.powf(t) / 100.0)]);
    let folder = Folder::with(&[("drag.csv", &points)]);
    assert!(folder.run("fit drag.csv").messages.contains("--log xy"));
    let run = folder.run("fit drag.csv --log xy --format csv");
    assert!(!run.messages.contains("warning"), "{}", run.messages);
    let drawing = folder.drawing("fit drag.csv --log xy");
    let path = drawing.paths().next().unwrap();
    for row in rows(&run.out) {
        for y in [row[1], path.y_at(row[0]).unwrap()] {
            assert!((y / drag(row[0]) - 1.0).abs() < 0.02, "{row:?}: {y}");
        }
    }
    let refused = folder.pipe("fit - --log y", &table(wave));
    assert_eq!(refused.status, 1, "{}", refused.messages);
}

#[test]
fn end_tangents_are_met_by_the_default_method() {
    let folder = Folder::with(&[("wave.csv", &table(wave))]);
    let drawing = folder.drawing("fit wave.csv -t 0.02 --g2 --start-tangent 1,1 --end-tangent 1,0");
    let segments = drawing.paths().next().unwrap().segments();
    let start = segments[0].derivative(0.0, 1);
    let end = segments.last().unwrap().derivative(1.0, 1);
    assert!((start[1] / start[0] - 1.0).abs() < 1e-8 && (end[1] / end[0]).abs() < 1e-8);
}

#[test]
fn rings_are_compared_whatever_their_start_and_z_is_not_passed_over_in_silence() {
    let egg = |start: f64| {
        table(move |t| {
            let (sin, cos) = (TAU * (t + start)).sin_cos();
            [3.0 * cos + sin * sin, sin * (1.5 + cos)]
        })
    };
    let folder = Folder::with(&[
        ("a.csv", &egg(0.0)),
        ("b.csv", &egg(0.37)),
        ("space.csv", b"x,y,z\n0,0,0\n1,0,1\n1,1,2\n0,1,3\n"),
    ]);
    let likeness: serde_json::Value =
        serde_json::from_str(&folder.run("compare a.csv b.csv --json").out).unwrap();
    assert!(likeness["distance"].as_f64().unwrap() < 0.01, "{likeness}");
    assert!(
        likeness["rotation"].as_f64().unwrap().abs() < 1.0,
        "{likeness}"
    );
    assert!(
        folder
            .run("compare space.csv space.csv")
            .messages
            .contains("x and y")
    );
}
