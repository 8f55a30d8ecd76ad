//! Maps whose regions tile a square. Without gaps or overlaps, every written edge within the square
//! is run once each way.

use std::collections::HashMap;

use bezfit_curve::Path;
use bezfit_curve::kurbo::{Affine, BezPath, Point};
use bezfit_job::{Degree, FitOptions, Format, Outcome, Progress, Tolerance, Warning, fit};

/// A wavy line with three decimals.
fn border(from: (f64, f64), to: (f64, f64)) -> Vec<Point> {
    let [from, to] = [from, to].map(Point::from);
    let across = (to - from).normalize().turn_90();
    let place = |step: u32| {
        let share = f64::from(step) / 60.0;
        let place =
            from.lerp(to, share) + across * 3.0 * (3.0 * std::f64::consts::PI * share).sin();
        ((place.to_vec2() * 1e3).round() / 1e3).to_point()
    };
    (0..=60).map(place).collect()
}

/// Three regions that meet in the middle, and an island that fills a hole in the first.
fn regions() -> [Vec<Vec<Point>>; 4] {
    let [north, west, east] =
        [(50.0, 0.0), (0.0, 70.0), (100.0, 70.0)].map(|end| border((50.0, 50.0), end));
    let ring = |out: &[Point], corners: &[(f64, f64)], back: &[Point]| {
        let corners = corners.iter().copied().map(Point::from);
        Vec::from_iter(
            out.iter()
                .copied()
                .chain(corners)
                .chain(back[1..].iter().rev().copied()),
        )
    };
    let island = Vec::from_iter((0..50).map(|step| {
        let angle = f64::from(step) * std::f64::consts::TAU / 50.0;
        Point::new(
            (2e4 + 9e3 * angle.cos()).round() / 1e3,
            (2e4 + 7e3 * angle.sin()).round() / 1e3,
        )
    }));
    let mut hole = Vec::from_iter(island.iter().rev().copied());
    hole.rotate_left(17);
    let mut south = ring(&east, &[(100.0, 100.0), (0.0, 100.0)], &west);
    south.rotate_left(23);
    [
        vec![ring(&west, &[(0.0, 0.0)], &north), hole],
        vec![ring(&north, &[(100.0, 0.0)], &east)],
        vec![south],
        vec![island],
    ]
}

/// In relative coordinates, whose sums differ in their last bits from one path to the next.
fn svg(attributes: [&str; 4]) -> String {
    let subpath = |ring: &Vec<Point>| {
        let steps = ring
            .windows(2)
            .map(|it| format!("l{:.3} {:.3}", it[1].x - it[0].x, it[1].y - it[0].y));
        format!("M{} {}{}z", ring[0].x, ring[0].y, steps.collect::<String>())
    };
    let path = |(rings, more): (Vec<Vec<Point>>, &str)| {
        format!(
            "<path {more} d=\"{}\"/>",
            rings.iter().map(subpath).collect::<String>()
        )
    };
    let paths: String = regions().into_iter().zip(attributes).map(path).collect();
    format!(
        "<svg xmlns='http://www.w3.org/2000/svg' width='100' height='100'><marker id='m'/>{paths}</svg>"
    )
}

/// At half the size, which keeps it within the latitudes.
fn geojson(altitude: &str) -> String {
    let ring = |ring: &Vec<Point>| {
        let places = ring
            .iter()
            .chain(&ring[..1])
            .map(|it| format!("[{},{}{altitude}]", it.x / 2.0, it.y / 2.0));
        format!("[{}]", Vec::from_iter(places).join(","))
    };
    let polygon = |rings: Vec<Vec<Point>>| {
        format!(
            r#"{{"type":"Polygon","coordinates":[{}]}}"#,
            Vec::from_iter(rings.iter().map(ring)).join(",")
        )
    };
    format!(
        r#"{{"type":"GeometryCollection","geometries":[{}]}}"#,
        regions().map(polygon).join(",")
    )
}

/// The paths at the size of the square.
fn enlarged<'p>(paths: impl Iterator<Item = &'p Path>, text: &str) -> Vec<Path> {
    let scale = Affine::scale(if text.starts_with('{') { 2.0 } else { 1.0 });
    paths.map(|path| path.transformed(scale).unwrap()).collect()
}

fn fitted(text: &str, tolerance: Option<Tolerance>) -> Outcome {
    let mut options = FitOptions::default();
    options.tolerance = tolerance;
    fit(text.as_bytes(), &options, &Progress::default()).unwrap()
}

fn written(outcome: &Outcome) -> Vec<Path> {
    let svg = String::from_utf8(outcome.write(Format::Svg).unwrap().bytes).unwrap();
    let data = svg
        .split(" d=\"")
        .skip(1)
        .map(|rest| rest.split('"').next().unwrap());
    data.flat_map(|it| Path::from_kurbo(&BezPath::from_svg(it).unwrap()).unwrap())
        .collect()
}

/// The segments that have no twin, other than those along the sides of the square.
fn unmatched(paths: &[Path]) -> usize {
    let mut counts: HashMap<Vec<[i64; 2]>, usize> = HashMap::new();
    for segment in paths.iter().flat_map(Path::segments) {
        let is_outer = |it: Point| it.x.min(it.y) <= 2.0 || it.x.max(it.y) >= 98.0;
        let key = Vec::from_iter(
            segment
                .points()
                .map(|it| [it.x, it.y].map(|it| (it * 1e8).round() as i64)),
        );
        if !(is_outer(segment.start()) && is_outer(segment.end()))
            && segment.start().distance(segment.end()) > 1e-8
        {
            let reversed = Vec::from_iter(key.iter().rev().copied());
            *counts.entry(key.min(reversed)).or_default() += 1;
        }
    }
    counts.into_values().filter(|&count| count != 2).count()
}

fn assert_follows_regions(paths: &[Path], tolerance: f64) {
    for (path, ring) in paths.iter().zip(regions().concat()) {
        for place in ring {
            let place = bezfit_curve::ndarray::array![place.x, place.y];
            let distances = path
                .segments()
                .iter()
                .map(|it| it.nearest(place.view()).unwrap().distance);
            assert!(distances.fold(f64::MAX, f64::min) <= tolerance);
        }
    }
}

#[test]
fn regions_still_meet_exactly() {
    let fills = ["fill='red'", "fill='tan'", "fill='blue'", "fill='gold'"];
    let stroked = ["stroke='red' stroke-width='.3'"; 4];
    for text in [svg(fills), svg([""; 4]), svg(stroked), geojson("")] {
        for tolerance in [Some(0.05), Some(1.0), None] {
            let outcome = fitted(&text, tolerance.map(Tolerance::Distance));
            let paths = enlarged(outcome.drawing().paths(), &text);
            assert_eq!(unmatched(&paths), 0, "{tolerance:?}");
            assert_eq!(
                unmatched(&enlarged(written(&outcome).iter(), &text)),
                0,
                "{tolerance:?}"
            );
            assert_follows_regions(
                &paths,
                tolerance.unwrap_or(0.1) * if text.starts_with('{') { 2.0 } else { 1.0 },
            );
            assert!(outcome.report.segments < if tolerance.is_some() { 80 } else { 470 });
        }
    }
}

#[test]
fn they_meet_in_space_and_in_metres() {
    for (text, tolerance) in [
        (geojson(",7"), Tolerance::Share(0.01)),
        (geojson(""), "20000m".parse().unwrap()),
    ] {
        let outcome = fitted(&text, Some(tolerance));
        assert_eq!(unmatched(&enlarged(outcome.drawing().paths(), &text)), 0);
        assert!(outcome.report.segments < 80);
    }
}

#[test]
fn a_region_that_must_stay_keeps_its_borders_to_the_last_digit() {
    let outcome = fitted(
        &svg(["", "marker-mid='url(#m)'", "", ""]),
        Some(Tolerance::Distance(1.0)),
    );
    let paths = written(&outcome);
    assert_eq!(unmatched(&paths), 0);
    assert!(paths[0].segments().len() < 75 && paths[1].segments().len() < 8);
}

#[test]
fn a_straight_border_stays_where_only_one_side_has_nodes_on_it() {
    let arc = |sign: f64| {
        String::from_iter((1..40).map(|step| {
            let share = f64::from(step) / 40.0;
            format!(
                " {},{}",
                50.0 + sign * 30.0 * share * share,
                60.0 + 40.0 * share
            )
        }))
    };
    let text = format!(
        "<svg><polygon points='0,0 50,0 50,60{} 0,100'/><polygon points='99,0 50,0 50,20 99,20'/>\
         <polygon points='99,20 50,20 50,55 99,55'/></svg>",
        arc(-1.0)
    );
    let outcome = fitted(&text, Some(Tolerance::Distance(2.0)));
    let left = outcome.drawing().paths().next().unwrap();
    assert!(left.segments().len() < 12);
    for y in [1.0, 20.0, 40.0, 55.0] {
        let place = bezfit_curve::ndarray::array![50.0, y];
        assert!(
            left.segments()
                .iter()
                .any(|it| it.nearest(place.view()).unwrap().distance < 1e-9)
        );
    }
}

#[test]
fn options_for_whole_paths_get_a_warning() {
    let options = FitOptions::default().with_degree(Degree::Fixed(4));
    let outcome = fit(geojson("").as_bytes(), &options, &Progress::default()).unwrap();
    assert!(outcome.warnings.contains(&Warning::BordersApart));
}
