use std::f64::consts::{PI, TAU};

use bezfit_curve::kurbo::{ParamCurve, ParamCurveArea, Point, Rect, Shape as _};
use bezfit_curve::{Cap, Drawing, Path, Shape, Stroke};
use bezfit_finish::{Error, cut_line};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use crate::{BLUE, RED, disc, shape};

fn cut(shapes: Vec<Shape>, distance: f64) -> Path {
    let path = cut_line(&Drawing::new(shapes), distance).unwrap();
    assert!(path.is_closed());
    path
}

fn places(path: &Path) -> Vec<Point> {
    let curve = path.to_kurbo(1e-6).unwrap();
    let along = |segment| (0..40).map(move |it| ParamCurve::eval(&segment, f64::from(it) / 40.0));
    curve.segments().flat_map(along).collect()
}

fn assert_bounds(path: &Path, expected: Rect, slack: f64) {
    let sides = |it: Rect| [it.x0, it.y0, it.x1, it.y1];
    let found = path.bounding_box().unwrap();
    let mut pairs = sides(found).into_iter().zip(sides(expected));
    assert!(pairs.all(|(a, b)| (a - b).abs() <= slack), "{found:?}");
}

#[test]
fn a_square_gains_the_area_of_steiners_formula_at_any_scale() {
    for unit in [1e-6, 1.0, 1e6] {
        let side = 20.0 * unit;
        let square = shape(&format!("M0 0H{side}V{side}H0Z")).with_fill(RED);
        let curve = cut(vec![square], 3.0 * unit).to_kurbo(1e-6 * unit).unwrap();
        let area: f64 = curve.segments().map(|it| it.signed_area()).sum();
        let expected = 400.0 + 80.0 * 3.0 + PI * 9.0;
        assert!(
            (area.abs() / (unit * unit) - expected).abs() < 1.0,
            "{area}"
        );
    }
}

#[test]
fn holes_and_what_lies_in_them_are_inside_the_cut() {
    let frame = shape("M0 0H90V90H0Z M10 10V80H80V10Z").with_fill(RED);
    let path = cut(vec![frame, disc(45.0, 45.0, 5.0, BLUE)], 2.0);
    assert_bounds(&path, Rect::new(-2.0, -2.0, 92.0, 92.0), 0.02);
    assert!(path.segments().len() <= 8, "{path}");
}

#[test]
fn a_stroke_counts_with_its_width_and_caps() {
    let pen = Stroke::new(RED, 4.0);
    for (stroke, reach) in [(pen, 3.0), (pen.with_cap(Cap::Butt), 1.0)] {
        let path = cut(vec![shape("M0 0H30").with_stroke(stroke)], 1.0);
        assert_bounds(&path, Rect::new(-reach, -3.0, 30.0 + reach, 3.0), 0.01);
    }
}

#[test]
fn bad_distances_and_empty_drawings_are_refused() {
    let drawing = Drawing::new(vec![disc(0.0, 0.0, 5.0, RED)]);
    for distance in [0.0, -1.0, f64::NAN, f64::INFINITY, 1e-9, 1e9] {
        assert_eq!(cut_line(&drawing, distance), Err(Error::InvalidDistance));
    }
    assert_eq!(cut_line(&Drawing::default(), 1.0), Err(Error::NoArtwork));
}

proptest! {
    #![proptest_config(Config { cases: 40, rng_seed: RngSeed::Fixed(3), failure_persistence: None, ..Config::default() })]

    #[test]
    fn one_smooth_simple_contour_keeps_its_distance_from_any_discs(
        discs in prop::collection::vec((0.0..100.0, 0.0..100.0, 1.0..20.0), 1..7),
        distance in 0.5..8.0,
    ) {
        let shapes = discs.iter().map(|&(x, y, radius)| disc(x, y, radius, RED));
        let path = cut(shapes.collect(), distance);
        let places = places(&path);
        let curve = path.to_kurbo(1e-6).unwrap();
        for &(x, y, radius) in &discs {
            prop_assert_eq!(curve.winding((x, y).into()).abs(), 1);
            let gaps = places.iter().map(|it| it.distance((x, y).into()) - radius);
            prop_assert!(gaps.fold(f64::MAX, f64::min) >= 0.985 * distance);
        }
        let gap = |place: &Point| {
            let gaps = discs.iter().map(|&(x, y, radius)| place.distance((x, y).into()) - radius);
            gaps.fold(f64::MAX, f64::min)
        };
        prop_assert!(places.iter().any(|it| gap(it) <= 1.015 * distance));

        // A loop would add a full turn, and a corner a large step.
        let count = places.len();
        let step = |index: usize| places[(index + 1) % count] - places[index % count];
        let turns = Vec::from_iter((0..count).map(|it| {
            step(it).cross(step(it + 1)).atan2(step(it).dot(step(it + 1)))
        }));
        prop_assert!((turns.iter().sum::<f64>().abs() - TAU).abs() < 1e-6);
        prop_assert!(turns.iter().all(|turn| turn.abs() < 0.5));
    }
}
