//! The contract on seeded random input.

use bezfit_spline::{Options, fit};

use crate::check::{Place, array, contract, controls, corners};
use crate::scribbles::{scribble, seeds, shape};

fn assert_contract(points: &[Place], options: &Options, polyline: bool, seed: u64) {
    let result = fit(array(points).view(), options).unwrap();
    contract(points, &result, polyline, &format!("seed {seed}"));
}

#[test]
fn the_contract_holds_at_any_scale_and_offset() {
    for seed in seeds(700) {
        let (mut points, tolerance) = scribble(seed, 2);
        let (scale, offset) = [
            (1.0, 0.0),
            (1e-11, 0.0),
            (1e7, 0.0),
            (1.0, 1e9),
            (1e-300, 0.0),
            (1e300, 0.0),
        ][(seed % 11 % 6) as usize];
        points
            .iter_mut()
            .flatten()
            .for_each(|value| *value = *value * scale + offset);
        let (options, polyline) = shape(seed);
        let options = if seed % 13 == 0 {
            options
        } else {
            options.with_tolerance(tolerance * scale)
        };
        assert_contract(&points, &options, polyline, seed);
    }
}

#[test]
fn the_contract_holds_with_further_columns() {
    for seed in seeds(200) {
        let (points, tolerance) = scribble(seed, 3 + (seed % 2) as usize);
        let (options, polyline) = shape(seed);
        let options = if seed % 13 == 0 {
            options
        } else {
            options.with_tolerance(tolerance)
        };
        assert_contract(&points, &options, polyline, seed);
    }
}

#[test]
fn the_contract_holds_for_measured_points_and_at_any_effort() {
    for seed in seeds(200) {
        let (points, tolerance) = scribble(seed, 2);
        let (options, polyline) = shape(seed);
        let options = options
            .with_tolerance(tolerance)
            .with_noise(tolerance / 4.0)
            .with_effort((seed % 3) as f64);
        assert_contract(&points, &options, polyline, seed);
    }
}

#[test]
fn a_ring_does_not_depend_on_its_start() {
    for seed in seeds(100) {
        let (mut points, tolerance) = scribble(seed, 2);
        let options = Options::default()
            .with_closed(true)
            .with_tolerance(tolerance);
        let first = fit(array(&points).view(), &options).unwrap();
        let shift = seed as usize % points.len();
        points.rotate_left(shift);
        assert_eq!(
            controls(&first),
            controls(&fit(array(&points).view(), &options).unwrap()),
            "seed {seed}"
        );
    }
}

#[test]
fn pins_and_forced_corners_are_nodes() {
    for seed in seeds(200) {
        let (points, tolerance) = scribble(seed, 2);
        let (pin, corner) = (points.len() / 3, points.len() * 2 / 3);
        let (options, polyline) = shape(seed);
        let result = fit(
            array(&points).view(),
            &options
                .with_tolerance(tolerance)
                .with_pins([pin])
                .with_corners([corner]),
        )
        .unwrap();
        contract(&points, &result, polyline, &format!("seed {seed}"));
        for held in [&points[pin], &points[corner]] {
            assert!(
                controls(&result)
                    .iter()
                    .any(|segment| segment[0] == *held || segment.last() == Some(held)),
                "seed {seed}"
            );
        }
    }
}

#[test]
fn without_corner_detection_every_join_is_smooth() {
    for seed in seeds(200) {
        let (points, tolerance) = scribble(seed, 2);
        let (options, polyline) = shape(seed);
        let result = fit(
            array(&points).view(),
            &options
                .with_tolerance(tolerance)
                .with_corner_detection(false),
        )
        .unwrap();
        contract(&points, &result, polyline, &format!("seed {seed}"));
        let is_a_point = points.iter().all(|point| *point == points[0]);
        assert!(
            is_a_point || corners(&result).is_empty(),
            "seed {seed}: {:?}",
            corners(&result)
        );
    }
}

#[test]
fn a_number_of_segments_is_met_exactly() {
    for seed in seeds(60) {
        let (points, _) = scribble(seed, 2);
        let (options, polyline) = shape(seed);
        let asked = 2 + seed as usize % 5;
        if asked <= points.len() {
            let result = fit(array(&points).view(), &options.with_segments(asked)).unwrap();
            assert_eq!(result.path.segments().len(), asked, "seed {seed}");
            contract(&points, &result, polyline, &format!("seed {seed}"));
        }
    }
}

#[test]
fn a_long_path_gives_the_same_curves_on_any_number_of_threads() {
    let wave = |index: usize| {
        let t = index as f64 / 40_000.0 * std::f64::consts::TAU;
        let radius = 3000.0 + 40.0 * (90.0 * t).sin().abs();
        vec![(radius * t.cos()).round(), (radius * t.sin()).round()]
    };
    let points: Vec<Place> = (0..40_000).map(wave).collect();
    let options = Options::default().with_closed(true).with_tolerance(1.5);
    let [one, three] = [1, 3].map(|threads| {
        let pool = rayon::ThreadPoolBuilder::new()
            .num_threads(threads)
            .build()
            .unwrap();
        pool.install(|| fit(array(&points).view(), &options).unwrap())
    });
    assert_eq!(one, three);
    contract(&points, &one, false, "scallops");
    assert_eq!(corners(&one).len(), 180);
}
