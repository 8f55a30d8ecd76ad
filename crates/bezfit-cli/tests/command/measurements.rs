//! Measured data with its faults: outliers, repeats, gaps, few points, and units of its own.

use std::f64::consts::TAU;

use bezfit_curve::{Drawing, Point};

use crate::plots::rows;
use crate::tracing::{in_ring, picture};
use crate::{Folder, table, wave};

fn lines(header: &str, rows: impl Iterator<Item = String>) -> Vec<u8> {
    format!("{header}\n{}\n", Vec::from_iter(rows).join("\n")).into_bytes()
}

fn trend(x: f64) -> f64 {
    5.0 + (0.6 * x).sin()
}

/// Readings at x = 0, 0.1 and so on, up to 0.05 off their trend. Row 61 is a dropout.
fn readings() -> Folder {
    let reading = |row: u32| {
        let x = 0.1 * f64::from(row);
        let noise = 0.1 * ((f64::from(row * row) * 0.618_034).fract() - 0.5);
        format!("{x},{}", if row == 61 { 0.0 } else { trend(x) + noise })
    };
    Folder::with(&[("y.csv", &lines("x,y", (0..120).map(reading)))])
}

fn places(drawing: &Drawing) -> Vec<Point> {
    let segments = drawing.paths().flat_map(|path| path.segments());
    let samples = segments.flat_map(|it| (0..=2000).map(|step| it.eval(f64::from(step) / 2000.0)));
    samples
        .map(|place| Point::new(place[0], place[1]))
        .collect()
}

#[test]
fn an_outlier_is_named_and_a_robust_fit_leaves_it_out() {
    let folder = readings();
    let plain = folder.run("fit y.csv --function").messages;
    assert!(
        plain.contains("point 61") && plain.contains("--robust"),
        "{plain}"
    );
    let robust = folder.run("fit y.csv --function --robust").messages;
    assert!(
        robust.contains("point 61") && robust.contains("degrees of freedom"),
        "{robust}"
    );
    for place in places(&folder.drawing("fit y.csv --function --robust")) {
        assert!((place.y - trend(place.x)).abs() < 0.04, "{place}");
    }
}

#[test]
fn a_band_is_in_the_samples_and_the_previews() {
    let folder = readings();
    let line = "fit y.csv --function --robust";
    let samples = folder
        .run(&format!("{line} --band 99 --samples 30 --format csv"))
        .out;
    assert!(samples.starts_with("x,y,lower,upper\n"));
    for row in rows(&samples) {
        assert!((row[2]..row[3]).contains(&trend(row[0])), "{row:?}");
        assert!((row[2].midpoint(row[3]) - row[1]).abs() < 1e-6 && row[3] - row[2] < 0.15);
    }
    let written = |flags: &str| folder.run(&format!("{line} {flags}"));
    assert!(written("--band 95 --format html").out.contains("<polygon"));
    assert!(!written("--format html").out.contains("<polygon"));
    assert_ne!(
        written("--band 95 --format png").out,
        written("--format png").out
    );
    assert!(
        written("--band 95")
            .messages
            .contains("does not hold the band")
    );
    for refused in ["--band 0.95", "--band 95 -t 1"] {
        assert_eq!(written(refused).status, 2, "{refused}");
    }
}

#[test]
fn replicates_get_a_warning_that_names_the_function() {
    let reading = |row: u32| format!("{},{}", row / 3, row / 3 * 4 + row * row % 5);
    let folder = Folder::with(&[("doses.csv", &lines("dose,y", (0..24).map(reading)))]);
    assert!(folder.run("fit doses.csv").messages.contains("--function"));
    assert!(
        !folder
            .run("fit doses.csv --function")
            .messages
            .contains("warning")
    );
}

#[test]
fn a_function_takes_its_rows_in_any_order_and_has_its_gaps_in_x() {
    // Two runs of x, from 0 and from 20, of which the later halves come first.
    let xs = [(2, 4), (22, 24), (0, 2), (20, 22)].map(|(from, to)| 10 * from..10 * to);
    let row = |tenths: i32| {
        format!(
            "{},{}",
            0.1 * f64::from(tenths),
            trend(0.1 * f64::from(tenths))
        )
    };
    let folder = Folder::with(&[("y.csv", &lines("x,y", xs.into_iter().flatten().map(row)))]);
    let messages = folder.run("fit y.csv --function").messages;
    assert!(!messages.contains("joined"), "{messages}");
    let parted = folder.drawing("fit y.csv --function --gap 1");
    assert_eq!(parted.paths().count(), 2);
}

#[test]
fn a_jump_gets_a_warning_and_a_gap_parts_it() {
    let track = table(|t| [10.0 * t + 30.0 * f64::from(t > 0.5), (7.0 * t).sin()]);
    let folder = Folder::with(&[("track.csv", &track), ("wave.csv", &table(wave))]);
    let joined = folder.run("fit track.csv -t 0.05").messages;
    assert!(
        joined.contains("points 20 and 21") && joined.contains("--gap 3"),
        "{joined}"
    );
    let parted = folder.drawing("fit track.csv -t 0.05 --gap 3");
    assert_eq!(parted.paths().count(), 2);
    assert!(
        places(&parted)
            .iter()
            .all(|it| !(5.01..35.0).contains(&it.x))
    );
    assert!(
        !folder
            .run("fit wave.csv -t 0.05")
            .messages
            .contains("warning")
    );
}

#[test]
fn sparse_points_report_their_distance_from_the_polyline() {
    let corner = |step: u32| (TAU * f64::from(step) / 8.0).sin_cos();
    let octagon = lines("x,y", (0..8).map(corner).map(|(y, x)| format!("{x},{y}")));
    let folder = Folder::with(&[("ring.csv", &octagon)]);
    let round = folder.run("fit ring.csv --closed -t 0.001").messages;
    let figure = round.split(" from the polyline").next().unwrap();
    let stray: f64 = figure.rsplit(' ').next().unwrap().parse().unwrap();
    // That of a circle is its sagitta.
    assert!(
        (stray - (1.0 - (TAU / 16.0).cos())).abs() < 0.005,
        "{round}"
    );
    assert!(round.contains("use --polyline"));
    let straight = folder.run("fit ring.csv --closed -t 0.001 --polyline");
    assert!(!straight.messages.contains("polyline"));
}

#[test]
fn only_the_paths_that_end_on_their_start_are_closed() {
    let row = |step: u32| {
        let (y, x) = (TAU * f64::from(step % 21 % 20) / 20.0).sin_cos();
        format!("{},{},{y}", step / 21, x + 3.0 * f64::from(step / 21))
    };
    let folder = Folder::with(&[("both.csv", &lines("part,x,y", (0..32).map(row)))]);
    let line = "fit both.csv --group part -t 0.01";
    assert!(folder.run(line).messages.contains("--close-rings"));
    let drawing = folder.drawing(&format!("{line} --close-rings"));
    let closed = Vec::from_iter(drawing.paths().map(|path| path.is_closed()));
    assert_eq!(closed, [true, false]);
}

#[test]
fn a_tolerance_in_meters_holds_on_the_ground() {
    let place = |step: u32| {
        let along = f64::from(step) / 300.0;
        Point::new(8.0 + 0.03 * along, 60.0 + 0.003 * (19.0 * along).sin())
    };
    let row = |step: u32| format!("{},{}", place(step).x, place(step).y);
    let folder = Folder::with(&[("track.csv", &lines("lon,lat", (0..=300).map(row)))]);
    let curve = places(&folder.drawing("fit track.csv -t 4m"));
    // At 60° north a degree is 55.80 km to the east and 111.41 km to the north.
    let meters = |a: Point, b: Point| (55_800.0 * (a.x - b.x)).hypot(111_410.0 * (a.y - b.y));
    let miss = |step: u32| {
        curve
            .iter()
            .map(|&it| meters(it, place(step)))
            .fold(1e9, f64::min)
    };
    let worst = (0..=300).map(miss).fold(0.0, f64::max);
    assert!((1.0..4.02).contains(&worst), "{worst}");
    assert!(folder.run("fit track.csv -t 4").messages.contains("-t 4m"));
}

#[test]
fn a_tolerance_in_millimeters_follows_the_physical_size() {
    let folder = Folder::with(&[("wave.csv", &table(wave)), ("ring.pgm", &picture(in_ring))]);
    // The wave is 10 wide, and the picture 64.
    for (physical, plain) in [
        (
            "fit wave.csv --width 200mm -t 0.25mm",
            "fit wave.csv --width 200mm -t 0.0125",
        ),
        (
            "trace ring.pgm --width 16mm -t 0.125mm",
            "trace ring.pgm --width 16mm -t 0.5",
        ),
        (
            "trace ring.pgm --dpi 100 -t 0.02in",
            "trace ring.pgm --dpi 100 -t 2",
        ),
    ] {
        let [physical, plain] = [physical, plain].map(|line| folder.run(line).out);
        assert!(physical.contains("<path") && physical == plain);
    }
    for line in ["fit wave.csv -t 0.2mm", "trace ring.pgm -t 0.2mm"] {
        assert!(folder.run(line).messages.contains("needs a physical size"));
    }
}

#[test]
fn a_dxf_spline_has_z() {
    let row = |step: u32| {
        let (y, x) = (0.1 * f64::from(step)).sin_cos();
        format!("{x},{y},{}", 1.0 + 0.05 * f64::from(step))
    };
    let folder = Folder::with(&[("helix.csv", &lines("x,y,z", (0..=60).map(row)))]);
    let run = folder.run("fit helix.csv -t 0.01 --format dxf");
    assert!(!run.messages.contains("warning"), "{}", run.messages);
    let spline = Vec::from_iter(run.out.split("AcDbSpline").nth(1).unwrap().lines().skip(1));
    let heights = spline
        .chunks_exact(2)
        .take_while(|pair| pair[0].trim() != "0");
    let heights = heights.filter(|pair| pair[0].trim() == "30");
    let heights = Vec::from_iter(heights.map(|pair| pair[1].trim().parse::<f64>().unwrap()));
    assert_eq!((heights[0], heights[heights.len() - 1]), (1.0, 4.0));
}

#[test]
fn one_curve_round_a_ring_does_not_depend_on_its_first_row() {
    let fitted = |first: u32| {
        let row = |step: u32| {
            let (sin, cos) = (TAU * f64::from((first + step) % 40) / 40.0).sin_cos();
            format!("{},{}", 3.0 * cos + sin * sin, 2.0 * sin)
        };
        let folder = Folder::with(&[("ring.csv", &lines("x,y", (0..40).map(row)))]);
        folder.drawing("fit ring.csv --closed --degree 5")
    };
    assert_eq!(fitted(0), fitted(13));
}
