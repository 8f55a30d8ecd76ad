//! The contract on seeded random input.

use bezfit_spline::{Options, fit};

use crate::check::{Place, array, contract, corners};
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
