//! Functions of measured data, against the functions that the data was made from.

use std::f64::consts::TAU;

use bezfit_spline::{Error, Fit, Options, Regression, fit, fit_function};
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;

use crate::check::{Place, array, trail};
use crate::scribbles::{normal, seeds};
use crate::shapes::{degrees, within};

/// Readings from x = 0 to 1, whose noise has this correlation from each to the next.
fn readings(truth: impl Fn(f64) -> f64, count: usize, noise: [f64; 2], seed: u64) -> Vec<Place> {
    let ([deviation, correlation], random) = (noise, &mut Pcg64::seed_from_u64(seed));
    let mut error = normal(random);
    let reading = |index: usize| {
        error = correlation * error + (1.0 - correlation * correlation).sqrt() * normal(random);
        let x = index as f64 / (count - 1) as f64;
        vec![x, truth(x) + deviation * error]
    };
    (0..count).map(reading).collect()
}

fn regress(points: &[Place], options: &Options) -> (Fit, Regression) {
    let result = fit_function(array(points).view(), options).unwrap();
    let regression = result.regression.clone().unwrap();
    (result, regression)
}

fn rms_from(truth: impl Fn(f64) -> f64, result: &Fit) -> f64 {
    let miss = |x: f64| result.path.y_at(x).unwrap() - truth(x);
    let squares = (0..=1000).map(|step| miss(f64::from(step) / 1000.0).powi(2));
    (squares.sum::<f64>() / 1001.0).sqrt()
}

fn heights(result: &Fit) -> [f64; 2] {
    let widen = |[low, high]: [f64; 2], place: &Place| [low.min(place[1]), high.max(place[1])];
    trail(result).iter().fold([f64::MAX, f64::MIN], widen)
}

fn peak(x: f64) -> f64 {
    (-(8.0 * (x - 0.4)).powi(2)).exp() + 0.3 * x
}

#[test]
fn cycles_in_as_much_noise_are_followed() {
    for seed in seeds(6) {
        let cycles = 10.0 + 3.0 * (seed % 6) as f64;
        let wave = |x: f64| (TAU * cycles * x).sin() + x;
        let points = readings(wave, 18 * cycles as usize, [0.6, 0.0], seed);
        // The trend alone would leave 0.71.
        let error = rms_from(wave, &regress(&points, &Options::default()).0);
        assert!(error < 0.3, "seed {seed}: {error}");
    }
}

#[test]
fn a_great_many_points_need_no_more_segments() {
    let points = readings(peak, 400_000, [0.05, 0.0], 1);
    let segments = degrees(&regress(&points, &Options::default()).0).len();
    assert!(segments <= 10, "{segments}");
}

#[test]
fn a_peak_of_few_points_is_not_taken_for_noise_round_a_line() {
    let peak = |x: f64| 4.0 * (-(8.0 * x - 4.0).powi(2) / 1.5).exp();
    let (result, _) = regress(&readings(peak, 9, [0.0; 2], 0), &Options::default());
    assert!(result.path.y_at(0.5).unwrap() > 2.5);
}

#[test]
fn correlated_noise_is_not_taken_for_a_signal() {
    for seed in seeds(6) {
        let points = readings(peak, 1000, [0.03, 0.7], seed);
        let (result, regression) = regress(&points, &Options::default());
        assert!(
            degrees(&result).len() <= 10,
            "seed {seed}: {:?}",
            degrees(&result)
        );
        assert!((regression.correlation - 0.7).abs() < 0.1, "seed {seed}");
    }
}

#[test]
fn a_line_has_the_textbook_statistics() {
    // The residuals are orthogonal to 1 and to x, so the regression is y = 2x.
    let residuals = [0.1, -0.1, -0.1, 0.1, 0.0, 0.0, 0.1, -0.1, -0.1, 0.1];
    let points =
        Vec::from_iter((0..10).map(|row| vec![row as f64, 2.0 * row as f64 + residuals[row]]));
    let (result, regression) = regress(&points, &Options::default().with_band(0.95));
    assert_eq!(
        (degrees(&result), regression.degrees_of_freedom),
        (vec![1], 8)
    );
    assert!((regression.deviation - 0.1).abs() < 1e-9);
    for [x, half_width] in regression.band.unwrap() {
        // Student's t is 2.306 on 8 degrees of freedom.
        let expected = 2.306 * 0.1 * (0.1 + (x - 4.5).powi(2) / 82.5).sqrt();
        assert!(
            (half_width / expected - 1.0).abs() < 2e-3,
            "{x}: {half_width}, {expected}"
        );
    }
}

#[test]
fn a_band_covers_the_truth_as_often_as_it_says() {
    let truths: [fn(f64) -> f64; 4] =
        [peak, |x| (9.0 * x).sin(), |x| (x + 0.1).sqrt(), |x| 2.0 * x];
    for (level, range) in [(0.95, 0.93..0.98), (0.6, 0.55..0.72)] {
        let mut coverage = 0.0;
        for seed in 0..80 {
            let truth = truths[seed as usize % 4];
            let points = readings(truth, [50, 120, 300][seed as usize % 3], [0.04, 0.0], seed);
            let (result, regression) = regress(&points, &Options::default().with_band(level));
            let band = regression.band.unwrap();
            let is_covered = |x: f64| {
                let half_width = band[band.partition_point(|known| known[0] < x)][1];
                (result.path.y_at(x).unwrap() - truth(x)).abs() <= half_width
            };
            coverage += (0..100)
                .filter(|&step| is_covered(f64::from(step) / 100.0))
                .count() as f64
                / 8000.0;
        }
        assert!(range.contains(&coverage), "{level}: {coverage}");
    }
}

#[test]
fn repeated_x_count_as_readings() {
    let random = &mut Pcg64::seed_from_u64(1);
    let dose = |row: usize| (row % 9) as f64 / 8.0;
    let points = Vec::from_iter(
        (0..180).map(|row| vec![dose(row), (5.0 * dose(row)).sin() + 0.1 * normal(random)]),
    );
    let (result, regression) = regress(&points, &Options::default());
    assert_eq!(regression.parameters + regression.degrees_of_freedom, 180);
    assert!((regression.deviation - 0.1).abs() < 0.015);
    assert!(rms_from(|x| (5.0 * x).sin(), &result) < 0.04);
}

#[test]
fn outliers_are_named_and_a_robust_fit_leaves_them_out() {
    for seed in seeds(8) {
        let mut points = readings(peak, 200, [0.02, 0.0], seed);
        // The first row, a run of three, and one on a flank.
        let wrong = [0, 65, 140, 141, 142];
        wrong
            .iter()
            .for_each(|&row| points[row][1] += [-3.0, 0.4][row % 2]);
        assert_eq!(
            regress(&points, &Options::default()).1.outliers,
            wrong,
            "seed {seed}"
        );
        let (result, regression) = regress(&points, &Options::default().with_robust(true));
        assert_eq!(regression.outliers, wrong, "seed {seed}");
        assert!(
            rms_from(peak, &result) < 0.01 && result.path.max_error() < 0.08,
            "seed {seed}"
        );
        assert_eq!(trail(&result)[0][0], 0.0);
    }
}

#[test]
fn steps_teeth_and_steep_starts_have_no_outliers() {
    let shapes: [fn(f64) -> f64; 4] = [
        |x| (4.9 * x).floor() % 2.0,
        |x| (-6.0 * (4.3 * x).fract()).exp(),
        |x| 0.01 / (x + 0.01),
        peak,
    ];
    for (shape, noise) in shapes.into_iter().flat_map(|it| [(it, 0.0), (it, 0.004)]) {
        let (_, regression) = regress(&readings(shape, 150, [noise, 0.0], 1), &Options::default());
        assert_eq!(regression.outliers, [], "{}, noise {noise}", shape(0.1));
    }
}

#[test]
fn a_tolerance_allows_no_swing_between_uneven_points() {
    for seed in seeds(10) {
        let random = &mut Pcg64::seed_from_u64(seed);
        let xs = Vec::from_iter((0..120).map(|_| random.random_range(0.0..10.0_f64)));
        let points = Vec::from_iter(
            xs.into_iter()
                .map(|x| vec![x, x.cos() + 0.08 * normal(random)]),
        );
        let highest = points
            .iter()
            .map(|point| point[1].abs())
            .fold(0.0, f64::max);
        let (result, _) = regress(&points, &within(0.08).with_corner_detection(seed % 2 == 0));
        let [low, high] = heights(&result);
        assert!(
            high.max(-low) <= highest + 0.12,
            "seed {seed}: {low} to {high}"
        );
    }
}

#[test]
fn steps_and_teeth_get_corners_and_no_overshoot() {
    let steps = readings(|x| 3.0 * ((3.9 * x).floor() % 2.0), 80, [0.0; 2], 0);
    let (result, _) = regress(&steps, &within(0.03));
    assert_eq!(degrees(&result), [1; 7]);
    let (smooth, _) = regress(&steps, &within(0.03).with_corner_detection(false));
    for [low, high] in [heights(&result), heights(&smooth)] {
        assert!(low >= -0.03 && high <= 3.03, "{low} to {high}");
    }
    let teeth = readings(|x| (-5.0 * (5.99 * x).fract()).exp(), 700, [0.003, 0.0], 0);
    assert!(degrees(&regress(&teeth, &within(0.02)).0).len() <= 6 * 3);
}

#[test]
fn noisy_teeth_and_square_waves_are_not_taken_for_correlated_noise() {
    let shapes: [fn(f64) -> f64; 2] = [|x| (3.3 * x).fract(), |x| (9.9 * x).floor() % 2.0];
    for (seed, shape) in seeds(3).flat_map(|seed| shapes.map(|shape| (seed, shape))) {
        let (result, _) = regress(&readings(shape, 300, [0.1, 0.0], seed), &Options::default());
        // A line would leave 0.29 and 0.5.
        let error = rms_from(shape, &result);
        assert!(error < 0.16, "seed {seed}: {error}");
    }
}

#[test]
fn one_step_in_many_points_takes_few_segments() {
    let step = |x: f64| f64::from(x > 0.4705);
    let (result, _) = regress(&readings(step, 60_000, [0.01, 0.0], 0), &Options::default());
    assert!(degrees(&result).len() <= 16, "{:?}", degrees(&result));
    assert!(rms_from(step, &result) < 0.005);
}

#[test]
fn noisy_clusters_among_clean_points_make_no_swings() {
    let truth = |x: f64| 0.5 * (7.0 * x).sin();
    for seed in seeds(20) {
        let random = &mut Pcg64::seed_from_u64(seed);
        let mut points = readings(truth, 41, [0.001, 0.0], seed);
        // The first third becomes five clusters of three.
        for (row, point) in points[1..15].iter_mut().enumerate() {
            let x = 0.075 * ((row + 1) / 3) as f64 + random.random_range(0.0..0.004);
            *point = vec![x, truth(x) + 0.03 * normal(random)];
        }
        let error = rms_from(truth, &regress(&points, &Options::default()).0);
        assert!(error < 0.03, "seed {seed}: {error}");
    }
}

#[test]
fn a_short_table_of_clean_values_is_followed() {
    let shapes: [fn(f64) -> f64; 2] = [|x| (25.0 * (x - 0.47)).tanh(), |x| f64::from(x > 0.47)];
    for shape in shapes {
        let (result, _) = regress(&readings(shape, 12, [0.0; 2], 0), &Options::default());
        assert!(result.path.max_error() < 0.02);
    }
    for seed in seeds(100) {
        let points = readings(|x| x, 12, [0.1, 0.0], seed);
        let freedom = regress(&points, &Options::default()).1.degrees_of_freedom;
        assert!(freedom >= 2, "seed {seed}: noise was followed");
    }
}

#[test]
fn a_sparse_peak_has_one_top_and_no_outlier() {
    let bell = |x: f64| (-(12.0 * (x - 0.4)).powi(2)).exp();
    let (result, regression) = regress(&readings(bell, 15, [0.0; 2], 0), &within(0.002));
    assert_eq!(regression.outliers, []);
    assert!(degrees(&result).len() <= 7 && rms_from(bell, &result) < 0.01);
}

#[test]
fn a_pulse_of_two_points_does_not_overshoot() {
    let pulse = readings(|x| f64::from((x - 0.5).abs() < 0.1), 14, [0.0; 2], 0);
    assert!(heights(&regress(&pulse, &within(0.002)).0)[1] <= 1.002);
}

#[test]
fn only_a_function_is_robust_and_only_a_regression_has_a_band() {
    let points = array(&readings(peak, 30, [0.0; 2], 0));
    let is_refused = |result: Result<Fit, Error>| matches!(result, Err(Error::Conflict(_)));
    assert!(is_refused(fit(
        points.view(),
        &Options::default().with_robust(true)
    )));
    assert!(is_refused(fit_function(
        points.view(),
        &within(0.1).with_band(0.95)
    )));
    let error = fit_function(points.view(), &Options::default().with_band(95.0)).unwrap_err();
    assert!(error.to_string().contains("between 0 and 1"));
}
