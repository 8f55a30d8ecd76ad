//! The shaped curve against its definition, and against bounded least squares.
#![cfg(test)]

use bezfit_methods::ndarray::{Array1, Array2, Axis, array, concatenate};
use bezfit_methods::shaped::{Options, fit};
use bezfit_methods::{Bezier, Error};

const SAMPLES: usize = 40;

fn function(y: &[f64]) -> Array2<f64> {
    Array2::from_shape_fn((y.len(), 2), |(row, axis)| {
        [row as f64 + 0.01 * (row * row) as f64, y[row]][axis]
    })
}

fn peak() -> Array2<f64> {
    function(&[0.0, 0.0, 0.3, 2.0, 4.0, 2.0, 0.3, 0.0, 0.0])
}

fn cases() -> [Array2<f64>; 3] {
    let step = function(&[0.0, 0.0, 0.0, 0.0, 0.0, 3.0, 3.0, 3.0, 3.0, 3.0]);
    [
        peak(),
        step,
        function(&[0.0, 2.5, 1.6, -0.9, -1.8, -0.4, 1.1, 1.1, -0.2, -1.0, -0.5]),
    ]
}

/// The curve's misses in position and in slope, by de Casteljau's algorithm and differences.
fn misses(points: &Array2<f64>, control: Array2<f64>) -> [Array1<f64>; 2] {
    let curve = Bezier::new(control).unwrap();
    let miss = |sample: usize| {
        let t = sample as f64 / (SAMPLES - 1) as f64;
        let (at, step) = (
            curve.eval(t),
            curve.eval((t + 1e-7).min(1.0)) - curve.eval((t - 1e-7).max(0.0)),
        );
        let edge = (0..points.nrows() - 1)
            .rfind(|&row| points[[row, 0]] <= at[0])
            .unwrap();
        let slope = (points[[edge + 1, 1]] - points[[edge, 1]])
            / (points[[edge + 1, 0]] - points[[edge, 0]]);
        [
            at[1] - points[[edge, 1]] - slope * (at[0] - points[[edge, 0]]),
            step[1] / step[0] - slope,
        ]
    };
    [0, 1].map(|kind| (0..SAMPLES).map(|sample| miss(sample)[kind]).collect())
}

/// The least cost within the default bounds, by coordinate descent on the convex quadratic.
fn bounded_optimum(points: &Array2<f64>) -> f64 {
    let norms = misses(points, points.clone()).map(|plain| (2.0 * plain.dot(&plain)).sqrt());
    let weighted = |control| {
        let [position, slope] = misses(points, control);
        concatenate(
            Axis(0),
            &[(position / norms[0]).view(), (slope / norms[1]).view()],
        )
        .unwrap()
    };
    let y = points.column(1);
    let (lowest, highest) = y.fold((f64::MAX, f64::MIN), |(low, high), &y| {
        (low.min(y), high.max(y))
    });
    let mut residual = weighted(points.clone());
    let column = |row: usize| {
        let mut control = points.clone();
        control[[row, 1]] += y[row] - (2.0 * lowest - highest);
        weighted(control) - &residual
    };
    let columns: Vec<_> = (0..y.len()).map(column).collect();
    let mut shaping = vec![0.0_f64; y.len()];
    for _ in 0..3000 {
        for (lambda, column) in shaping.iter_mut().zip(&columns) {
            let best = (*lambda - column.dot(&residual) / column.dot(column)).clamp(-2.0, 2.0);
            residual.scaled_add(best - *lambda, column);
            *lambda = best;
        }
    }
    residual.dot(&residual)
}

#[test]
fn evolution_reaches_the_bounded_optimum_and_beats_the_plain_curve() {
    for points in cases() {
        let optimum = bounded_optimum(&points);
        for seed in 0..3 {
            let found = fit(points.view(), &Options::default().with_seed(seed)).unwrap();
            assert!((found.shaped.cost / optimum - 1.0).abs() < 1e-3);
            assert!(
                found.shaped.position < found.plain.position
                    && found.shaped.slope < found.plain.slope
            );
        }
    }
}

#[test]
fn the_reported_errors_are_those_of_the_returned_curve() {
    let found = fit(peak().view(), &Options::default()).unwrap();
    let control = found.path.segments()[0].control_points().to_owned();
    for (errors, control) in [(found.plain, peak()), (found.shaped, control)] {
        let [position, slope] = misses(&peak(), control).map(|miss| miss.dot(&miss));
        assert!(
            (errors.position / position - 1.0).abs() < 1e-5
                && (errors.slope / slope - 1.0).abs() < 1e-5
        );
    }
    assert!((found.report.cost - found.shaped.cost).abs() < 1e-9);
}

#[test]
fn a_baseline_of_zero_gives_the_published_ordinates() {
    let found = fit(
        peak().view(),
        &Options::default().with_baseline(0.0).with_generations(160),
    )
    .unwrap();
    let expected = (1.0 + &found.shaping.column(0)) * peak().column(1);
    let control = found.path.segments()[0].control_points();
    assert_eq!(control.column(0), peak().column(0));
    assert!((expected - control.column(1)).pow2().sum() < 1e-20);
}

#[test]
fn moving_and_scaling_the_points_does_not_change_the_shaping() {
    let moved = peak() * array![1e-3, 250.0] + array![7.0, -400.0];
    let [usual, other] =
        [peak(), moved].map(|points| fit(points.view(), &Options::default()).unwrap().shaping);
    assert!((usual - other).iter().all(|gap| gap.abs() < 0.01));
}

#[test]
fn each_further_coordinate_is_shaped_too() {
    let mirrored = concatenate(
        Axis(1),
        &[peak().view(), peak().column(1).insert_axis(Axis(1))],
    )
    .unwrap();
    let [plane, space] =
        [peak(), mirrored].map(|points| fit(points.view(), &Options::default()).unwrap());
    assert_eq!(space.shaping.dim(), (9, 2));
    assert!((space.shaped.position / plane.shaped.position - 2.0).abs() < 0.01);
}

#[test]
fn straight_data_stays_straight() {
    for points in [
        array![[0.0, 1.0], [2.0, 5.0]],
        function(&[3.0; 6]),
        array![[0.0, 0.0], [0.1, 0.3], [1.0, 3.0]],
    ] {
        assert!(
            fit(points.view(), &Options::default())
                .unwrap()
                .path
                .max_error()
                < 1e-9
        );
    }
}

#[test]
fn bad_input_is_named() {
    let error = |points: Array2<f64>| fit(points.view(), &Options::default()).unwrap_err();
    assert_eq!(
        error(array![[0.0, 0.0], [2.5, 1.0], [1.0, 2.0]]).to_string(),
        "x must increase from each point to the next, but goes from 2.5 to 1 at point 2"
    );
    assert_eq!(
        error(function(&[0.0; 501])),
        Error::TooManyPoints {
            limit: 500,
            found: 501
        }
    );
    assert_eq!(
        error(array![[0.0, f64::MIN], [1.0, f64::MAX]]),
        Error::OutOfRange
    );
}

#[test]
fn snapshot() {
    let found = fit(peak().view(), &Options::default()).unwrap();
    insta::assert_snapshot!("peak", format!("{found:.1}"));
}
