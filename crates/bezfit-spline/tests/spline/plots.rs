//! Plots: paths that keep to one direction, and regressions of y on x.

use bezfit_spline::{Error, Fit, Options, fit, fit_function};
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;

use crate::check::{Place, array, corners, trail};
use crate::fair::assert_g2;
use crate::scribbles::{normal, scribble, seeds};
use crate::shapes::{degrees, fitted, within};

fn sampled(truth: impl Fn(f64) -> f64, count: usize, noise: f64) -> Vec<Place> {
    let random = &mut Pcg64::seed_from_u64(count as u64);
    let xs = (0..count).map(|index| 10.0 * index as f64 / (count - 1) as f64);
    xs.map(|x| vec![x, truth(x) + noise * normal(random)])
        .collect()
}

fn distance_from(truth: impl Fn(f64) -> f64, fit: &Fit) -> f64 {
    let miss =
        |step: i32| fit.path.y_at(f64::from(step) / 50.0).unwrap() - truth(f64::from(step) / 50.0);
    ((0..=500).map(|step| miss(step).powi(2)).sum::<f64>() / 501.0).sqrt()
}

fn function(points: &[Place], options: &Options) -> Fit {
    fit_function(array(points).view(), options).unwrap()
}

fn assert_onward(fit: &Fit, axis: usize, sign: f64, seed: u64) {
    let is_onward = |pair: &[Place]| sign * (pair[1][axis] - pair[0][axis]) >= -1e-10;
    assert!(
        trail(fit).windows(2).all(is_onward),
        "seed {seed}, axis {axis}"
    );
}

#[test]
fn more_points_give_a_closer_fit_and_no_more_segments() {
    let errors = [200, 2000, 20_000].map(|count| {
        let result = fitted(&sampled(f64::sin, count, 0.03), &Options::default());
        assert!(
            degrees(&result).len() <= 10,
            "{count} points: {:?}",
            degrees(&result)
        );
        distance_from(f64::sin, &result)
    });
    assert!(
        errors[0] < 0.02 && errors[2] < 0.7 * errors[0],
        "{errors:?}"
    );
}

#[test]
fn a_noisy_end_point_of_many_is_not_taken_for_cycles() {
    let mut points = sampled(f64::sin, 100_000, 0.1);
    points[0][1] = 0.25;
    let segments = degrees(&fitted(&points, &Options::default())).len();
    assert!(segments <= 7, "{segments}");
}

#[test]
fn noisy_cycles_are_followed_up_to_the_ends() {
    let truth = |x: f64| (20.0 * x).sin();
    let result = fitted(&sampled(truth, 300, 0.09), &Options::default());
    // A curve through the noise would have a tiny tolerance, and be as far off as its points.
    assert!(result.tolerance > 0.09, "{}", result.tolerance);
    assert!(distance_from(truth, &result) < 0.07);
}

#[test]
fn a_noisy_end_point_makes_no_corner() {
    let mut points = sampled(f64::sin, 2000, 0.03);
    points[0][1] = 0.08;
    assert!(corners(&fitted(&points, &Options::default())).is_empty());
}

#[test]
fn a_ring_of_points_closer_than_their_noise_is_a_few_segments() {
    for count in [300, 3000] {
        let random = &mut Pcg64::seed_from_u64(3);
        let point = |index: i32| {
            let (sin, cos) =
                (f64::from(index) / f64::from(count) * std::f64::consts::TAU).sin_cos();
            vec![cos + 0.02 * normal(random), sin + 0.02 * normal(random)]
        };
        let result = fitted(
            &Vec::from_iter((0..count).map(point)),
            &Options::default().with_closed(true),
        );
        let worst = trail(&result)
            .iter()
            .map(|place| (place[0].hypot(place[1]) - 1.0).abs())
            .fold(0.0, f64::max);
        assert!(
            degrees(&result).len() <= 6 && worst < 0.02,
            "{count} points: {:?}, {worst}",
            degrees(&result)
        );
    }
}

#[test]
fn the_curve_goes_only_the_way_that_its_points_do() {
    for seed in seeds(300) {
        let (mut points, tolerance) = scribble(seed, 2);
        let (signs, axes) = (
            [[1.0, 1.0], [-1.0, 1.0], [1.0, -1.0]][seed as usize % 3],
            1 + seed as usize % 2,
        );
        for axis in 0..axes {
            let mut values = Vec::from_iter(points.iter().map(|point| point[axis]));
            values.sort_by(|a, b| (signs[axis] * a).total_cmp(&(signs[axis] * b)));
            points
                .iter_mut()
                .zip(values)
                .for_each(|(point, value)| point[axis] = value);
        }
        let result = fitted(
            &points,
            &if seed % 5 == 0 {
                Options::default()
            } else {
                within(tolerance)
            },
        );
        (0..axes).for_each(|axis| assert_onward(&result, axis, signs[axis], seed));
    }
}

#[test]
fn a_regression_is_far_closer_to_the_truth_than_its_points() {
    let peak = |x: f64| (-(x - 3.0).powi(2)).exp();
    let result = function(&sampled(peak, 1000, 0.03), &Options::default());
    // Twenty parameters would leave 0.03 √(20 / 1000).
    assert!(distance_from(peak, &result) < 0.0045 && degrees(&result).len() <= 8);
    assert_g2(&result, "peak");
}

#[test]
fn a_regression_finds_a_line_and_a_corner() {
    let line = function(&sampled(|x| 2.0 * x + 1.0, 200, 0.5), &Options::default());
    assert_eq!(degrees(&line), [1]);
    assert!((line.path.y_at(20.0).unwrap() - 41.0).abs() < 0.6);

    let knee = function(&sampled(|x| x.min(3.0), 400, 0.02), &Options::default());
    assert_eq!(degrees(&knee).len(), 2);
    assert!((corners(&knee)[0][0] - 3.0).abs() < 0.05);
}

#[test]
fn a_long_signal_is_not_averaged_away() {
    let wave = |x: f64| (60.0 * x).sin();
    let result = function(&sampled(wave, 6000, 0.05), &Options::default());
    assert!(
        distance_from(wave, &result) < 0.025,
        "{}",
        distance_from(wave, &result)
    );
}

#[test]
fn a_vertical_tolerance_holds_in_any_order() {
    for seed in seeds(150) {
        let (points, tolerance) = scribble(seed, 2);
        match fit_function(array(&points).view(), &within(tolerance)) {
            Ok(result) => {
                assert_onward(&result, 0, 1.0, seed);
                for point in &points {
                    let miss = (result.path.y_at(point[0]).unwrap() - point[1]).abs();
                    assert!(miss <= tolerance * (1.0 + 1e-4), "seed {seed}: {miss}");
                }
            }
            Err(Error::NotAFunction { needed, .. }) => assert!(needed > tolerance, "seed {seed}"),
            Err(_) => assert!(
                points.iter().all(|point| point[0] == points[0][0]),
                "seed {seed}"
            ),
        }
    }
}

#[test]
fn a_regression_of_rising_points_rises() {
    for seed in seeds(40) {
        let (random, mut y) = (&mut Pcg64::seed_from_u64(seed), 0.0);
        let step = |x: i32| {
            y += random.random_range(0.0..1.0_f64).powi(8);
            vec![f64::from(x), y]
        };
        let points = Vec::from_iter((0..10 + 3 * (seed % 40) as i32).map(step));
        let options = [
            Options::default(),
            within(0.05),
            Options::default().with_segments(4),
        ];
        assert_onward(
            &function(&points, &options[seed as usize % 3]),
            1,
            1.0,
            seed,
        );
    }
}

#[test]
fn a_regression_takes_any_points_and_refuses_a_ring() {
    for seed in seeds(100) {
        let (points, _) = scribble(seed, 2);
        if points.iter().any(|point| point[0] != points[0][0]) {
            let counted = Options::default().with_segments(points.len().min(5));
            assert_eq!(
                degrees(&function(&points, &counted)).len(),
                points.len().min(5),
                "seed {seed}"
            );
            assert_onward(&function(&points, &Options::default()), 0, 1.0, seed);
        }
    }
    let points = array(&sampled(f64::sin, 9, 0.0));
    let ring = Options::default().with_closed(true);
    assert!(fit(points.view(), &ring).is_ok());
    assert!(matches!(
        fit_function(points.view(), &ring),
        Err(Error::Conflict(_))
    ));
}
