//! JSON that the release wrote must keep opening. The files in `released/` came from the command of
//! commit 992f1bc, run on `datasets/`, and are never regenerated.
#![cfg(feature = "io")]
#![cfg(test)]

use bezfit::curve::{Color, Drawing, FillRule, YAxis};
use bezfit::io::{json, output, points};
use serde_json::Value;

const NAMES: [&str; 7] = [
    "centerline",
    "color",
    "even-odd",
    "named",
    "outline",
    "quartic",
    "space",
];

fn read(path: &str) -> Vec<u8> {
    std::fs::read(format!("{}/{path}", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

fn stored(name: &str) -> Vec<u8> {
    read(&format!("tests/released/{name}.json"))
}

fn open(name: &str) -> Drawing {
    json::read(&stored(name)).unwrap()
}

/// Later releases may add keys, but must keep every old one with its value.
fn assert_kept(old: &Value, new: &Value, place: &str) {
    match (old, new) {
        (Value::Object(old), _) => {
            for (key, old) in old {
                assert_kept(old, &new[key], &format!("{place}/{key}"));
            }
        }
        (Value::Array(old), Value::Array(new)) if old.len() == new.len() => {
            for (index, old) in old.iter().enumerate() {
                assert_kept(old, &new[index], &format!("{place}/{index}"));
            }
        }
        _ => assert_eq!(old, new, "{place}"),
    }
}

#[test]
fn every_stored_value_survives_being_opened_and_saved() {
    for name in NAMES {
        let saved = output::write(&open(name), output::Format::Json, &Default::default()).unwrap();
        let [old, new] = [stored(name), saved].map(|bytes| serde_json::from_slice(&bytes).unwrap());
        assert_kept(&old, &new, name);
    }
}

#[test]
fn stored_keys_keep_their_meaning() {
    let outline = open("outline");
    assert_eq!(
        (outline.y_axis, outline.dpi),
        (YAxis::Down, Some([300.0; 2]))
    );
    assert_eq!(outline.shapes[0].fill, Some(Color::BLACK));
    assert!(outline.paths().all(|path| path.is_closed()));
    let centerline = open("centerline");
    let page = centerline.page.unwrap();
    assert_eq!((page.width(), page.height()), (256.0, 168.0));
    assert!((centerline.shapes[0].stroke.unwrap().width - 4.0).abs() < 0.1);
    assert!((centerline.shapes[0].paths[0].widths()[0] - 4.0).abs() < 0.1);
    assert_eq!(open("even-odd").shapes[0].fill_rule, FillRule::EvenOdd);
    let named = open("named");
    assert_eq!(
        (named.shapes[0].name.as_deref(), named.y_axis),
        (Some("NACA 2412"), YAxis::Up)
    );
}

#[test]
fn stored_curves_still_lie_on_their_points() {
    for (name, source, columns) in [
        ("quartic", "shark-fin-digitized", &["x", "y"][..]),
        ("named", "naca-2412", &["x", "y"]),
        ("space", "stroke-loop", &["x", "y", "x"]),
    ] {
        let options = points::Options::default().with_columns(columns.iter().copied());
        let source = points::read(
            &read(&format!("../../datasets/points/{source}.csv")),
            &options,
        );
        let (path, points) = (
            &open(name).shapes[0].paths[0],
            &source.unwrap().series[0].points,
        );
        let miss = path.deviation(points.view()).unwrap().max_error;
        assert!(
            (0.5..=1.0 + 1e-9).contains(&(miss / path.max_error())),
            "{name}"
        );
    }
}
