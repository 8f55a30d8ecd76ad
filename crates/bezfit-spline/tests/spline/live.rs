//! Strokes fitted point by point.

use bezfit_spline::{Bezier, Error, Live, fit};
use rand::SeedableRng;
use rand_pcg::Pcg64;

use crate::check::{Place, array, at, distance, to_chord};
use crate::scribbles::{normal, scribble, seeds};
use crate::shapes::within;

fn handwriting(seed: u64, count: usize) -> Vec<Place> {
    let (random, pace) = (
        &mut Pcg64::seed_from_u64(seed),
        0.02 + 0.01 * (seed % 7) as f64,
    );
    let point = |t: f64| {
        let place = [
            8.0 * t + 20.0 * (1.3 * t).cos(),
            30.0 * t.sin() + 12.0 * (2.1 * t + seed as f64).sin(),
        ];
        Vec::from_iter(place.map(|value| value + 0.1 * normal(random)))
    };
    (0..count)
        .map(|index| pace * index as f64)
        .map(point)
        .collect()
}

/// Both distances of the contract, measured on dense samples of the curve.
fn assert_near(segments: &[Bezier], points: &[Place], tolerance: f64, case: &str) {
    for segment in segments {
        let control = Vec::from_iter(
            segment
                .control_points()
                .rows()
                .into_iter()
                .map(|row| row.to_vec()),
        );
        for place in (0..=12).map(|step| at(&control, f64::from(step) / 12.0)) {
            let is_near = |pair: &[Place]| {
                to_chord(&place, &pair[0], &pair[1])
                    <= tolerance + distance(&pair[0], &pair[1]) / 4.0
            };
            assert!(
                points.len() < 2 || points.windows(2).any(is_near),
                "{case}: strays at {place:?}"
            );
        }
    }
    let path = bezfit_spline::Path::new(segments.to_vec(), false).unwrap();
    let error = path.deviation(array(points).view()).unwrap().max_error;
    assert!(error <= tolerance, "{case}: misses by {error}");
}

fn draw(points: &[Place], tolerance: f64, checks: usize, case: &str) -> usize {
    let (mut pen, mut settled) = (Live::new(tolerance).unwrap(), Vec::new());
    for (index, point) in points.iter().enumerate() {
        pen.push([point[0], point[1]]).unwrap();
        assert!(
            pen.settled().starts_with(&settled),
            "{case}: a settled segment changed"
        );
        assert!((1..=4).contains(&pen.tail().len()), "{case}");
        settled = pen.settled().to_vec();
        if (points.len() - 1 - index).is_multiple_of(points.len().div_ceil(checks)) {
            assert_near(
                &[pen.settled(), pen.tail()].concat(),
                &points[..=index],
                tolerance,
                case,
            );
        }
    }
    let shown = [pen.settled(), pen.tail()].concat();
    let path = pen.finish().unwrap();
    assert!(
        path.segments() == shown && path.max_error() <= tolerance,
        "{case}"
    );
    shown.len()
}

#[test]
fn the_contract_holds_throughout_any_scribble() {
    for seed in seeds(150) {
        let (points, tolerance) = scribble(seed, 2);
        draw(&points, tolerance, 4, &format!("seed {seed}"));
    }
}

#[test]
fn a_live_stroke_is_smooth_and_about_as_short_as_a_whole_one() {
    for seed in seeds(8) {
        let points = handwriting(seed, 900);
        let whole = fit(array(&points).view(), &within(0.6))
            .unwrap()
            .path
            .segments()
            .len();
        let live = draw(&points, 0.6, 3, &format!("seed {seed}"));
        assert!(
            10 * live <= 13 * whole,
            "seed {seed}: {live} against {whole}"
        );
    }
}

#[test]
fn a_slow_straight_stroke_settles_too() {
    let mut pen = Live::new(0.5).unwrap();
    (0..3000).for_each(|step| pen.push([0.1 * f64::from(step), 0.0]).unwrap());
    assert!(pen.settled().last().unwrap().end().x > 190.0 && pen.settled().len() <= 3);
}

#[test]
fn a_bad_point_leaves_the_stroke_as_it_was() {
    assert!(Live::new(0.0).is_err());
    let mut pen = Live::new(1.0).unwrap();
    assert_eq!(pen.clone().finish(), Err(Error::NoPoints));
    pen.push([1.0, 2.0]).unwrap();
    assert_eq!(pen.push([f64::NAN, 0.0]), Err(Error::NotFinite(1)));
    assert!(pen.push([1e200, 0.0]).is_err());
    pen.push([4.0, 6.0]).unwrap();
    assert_eq!(
        pen.tail(),
        [Bezier::from_points(&[(1.0, 2.0).into(), (4.0, 6.0).into()]).unwrap()]
    );
}
