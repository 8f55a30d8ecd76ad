//! Fits against curves that are known.
#![allow(clippy::unwrap_used)]

use std::f64::consts::{PI, TAU};

use bezfit_odr::ndarray::{Array2, ArrayView2, Axis, array};
use bezfit_odr::{Bezier, Ends, Error, Options, StopReason, fit, polyline};
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;

fn degree(degree: usize) -> Options {
    Options::default().with_degree(degree)
}

fn fin() -> Array2<f64> {
    array![
        [0., 0.],
        [0.75, 2.],
        [3.06977, 1.28953],
        [1.8056, 2.14951],
        [1.25521, 0.]
    ]
}

/// Points of the curve, bunched towards its start.
fn sample(control: &Array2<f64>, count: usize) -> Array2<f64> {
    let curve = Bezier::new(control.clone()).unwrap();
    Array2::from_shape_fn((count, control.ncols()), |(row, axis)| {
        curve.eval((row as f64 / (count - 1) as f64).powf(1.4))[axis]
    })
}

fn noisy(points: Array2<f64>, amplitude: f64) -> Array2<f64> {
    let mut rng = Pcg64::seed_from_u64(1);
    points.mapv(|value| value + amplitude * rng.random_range(-1.0..1.0))
}

fn gap(a: ArrayView2<'_, f64>, b: &Array2<f64>) -> f64 {
    (&a - b).fold(0.0, |max, value| value.abs().max(max))
}

#[test]
fn known_curves_are_recovered_with_their_parameters() {
    let looped = array![[0., 0.], [3., 2.], [-1., 2.], [2., 0.]];
    let hairpin = array![[0., 0.], [5., 0.], [5., 0.2], [0., 0.1]];
    let twisted = array![
        [0., 0., 0.],
        [1., 0., 1.],
        [1., 2., 0.],
        [0., 1., 3.],
        [2., 2., 2.]
    ];
    for control in [fin(), looped, hairpin, twisted] {
        let fit = fit(sample(&control, 60).view(), &degree(control.nrows() - 1)).unwrap();
        assert!(
            gap(fit.curve.control_points(), &control) < 1e-6,
            "{control}"
        );
        assert_eq!(fit.stop_reason, StopReason::Exact);
        for (row, t) in fit.parameters.iter().enumerate() {
            assert!((t - (row as f64 / 59.0).powf(1.4)).abs() < 1e-6);
        }
    }
}

#[test]
fn a_tip_between_two_points_is_not_straying() {
    for height in [1.0, 2.5, 4.0] {
        let xs: [f64; 6] = [-1.0, -0.75, -0.5, 0.5, 0.75, 1.0];
        let points = Array2::from_shape_fn((6, 2), |(row, axis)| {
            [xs[row], height * (1.0 - xs[row].powi(2))][axis]
        });
        let fit = fit(points.view(), &degree(2)).unwrap();
        let expected = array![[-1., 0.], [0., 2.0 * height], [1., 0.]];
        assert!(gap(fit.curve.control_points(), &expected) < 1e-6);
    }
}

#[test]
fn no_nearby_curve_is_closer_to_noisy_points() {
    let points = noisy(sample(&fin(), 80), 0.01);
    let fit = fit(points.view(), &degree(4)).unwrap();
    let sse = |control: Array2<f64>| {
        let deviation = Bezier::new(control)
            .unwrap()
            .deviation(points.view())
            .unwrap();
        deviation.distances.iter().map(|d| d * d).sum::<f64>()
    };
    let control = fit.curve.control_points().to_owned();
    assert!((sse(control.clone()) / fit.sse - 1.0).abs() < 1e-9);
    for (index, step) in (2..8).flat_map(|index| [(index, 1e-4), (index, -1e-4)]) {
        let mut moved = control.clone();
        moved[[index / 2, index % 2]] += step;
        assert!(sse(moved) > fit.sse);
    }
    insta::assert_snapshot!(format!("{fit:.3}"));
}

#[test]
fn a_free_line_is_the_principal_axis() {
    let points = array![
        [-3., -3.],
        [-1.5, -0.5],
        [-0.5, -1.5],
        [0.5, 1.5],
        [1.5, 0.5],
        [3., 3.]
    ];
    let fit = fit(points.view(), &degree(1).with_ends(Ends::Free)).unwrap();
    assert!(gap(fit.curve.control_points(), &array![[-3., -3.], [3., 3.]]) < 1e-6);
    assert!((fit.sse - 2.0).abs() < 1e-9);
    assert!((fit.r_squared - (1.0 - 2.0 / 46.0)).abs() < 1e-9);
}

#[test]
fn free_ends_leave_a_bad_first_point() {
    let mut points = sample(&fin(), 60);
    points[[0, 0]] -= 0.05;
    let fixed = fit(points.view(), &degree(4)).unwrap();
    let free = fit(points.view(), &degree(4).with_ends(Ends::Free)).unwrap();
    assert_eq!(fixed.curve.control_points().row(0), points.row(0));
    assert!(free.sse < 0.5 * fixed.sse);
}

#[test]
fn a_weight_is_a_repeat_and_zero_leaves_a_point_out() {
    let points = noisy(sample(&fin(), 30), 0.02);
    let rows: Vec<usize> = (0..=10)
        .chain([10, 10])
        .chain(11..20)
        .chain(21..30)
        .collect();
    let repeated = fit(points.select(Axis(0), &rows).view(), &degree(4)).unwrap();
    let (mut spoiled, mut weights) = (points, vec![1.0; 30]);
    (spoiled[[20, 1]], weights[10], weights[20]) = (100.0, 3.0, 0.0);
    let weighted = fit(spoiled.view(), &degree(4).with_weights(weights)).unwrap();
    let expected = repeated.curve.control_points().to_owned();
    assert!(gap(weighted.curve.control_points(), &expected) < 1e-6);
    assert!((weighted.sse / repeated.sse - 1.0).abs() < 1e-9);
}

#[test]
fn given_tangents_hold_exactly() {
    let control = array![[0., 0.], [0., 0.1], [0.4, 0.15], [0.8, 0.05], [1., 0.]];
    let options = degree(4)
        .with_start_tangent([0., 7.])
        .with_end_tangent([4., -1.]);
    let exact = fit(sample(&control, 50).view(), &options).unwrap();
    assert!(gap(exact.curve.control_points(), &control) < 1e-6);
    let curve = fit(noisy(sample(&control, 50), 0.003).view(), &options)
        .unwrap()
        .curve;
    let (start, end) = (curve.derivative(0.0, 1), curve.derivative(1.0, 1));
    assert!(start[0].abs() < 1e-12 && start[1] > 0.0);
    assert!((end[0] + 4.0 * end[1]).abs() < 1e-12 && end[0] > 0.0);
}

#[test]
fn a_closed_loop_is_smooth_at_its_seam() {
    let circle = Array2::from_shape_fn((40, 2), |(row, axis)| {
        (TAU * row as f64 / 40.0 - axis as f64 * PI / 2.0).cos()
    });
    for ends in [Ends::Fixed, Ends::Free] {
        let fit = fit(circle.view(), &degree(7).with_closed(true).with_ends(ends)).unwrap();
        assert!(fit.to_path().is_closed());
        let (start, end) = (fit.curve.derivative(0.0, 1), fit.curve.derivative(1.0, 1));
        assert!((start[1].atan2(start[0]) - end[1].atan2(end[0])).abs() < 1e-9);
        for step in 0..200 {
            let place = fit.curve.eval(f64::from(step) / 200.0);
            assert!((place[0].hypot(place[1]) - 1.0).abs() < 1e-3);
        }
    }
}

#[test]
fn a_high_degree_does_not_loop_away_between_points() {
    let points = noisy(sample(&fin(), 24), 0.03);
    let data = polyline(points.view()).unwrap();
    for high in [8, 10, 12] {
        let curve = fit(points.view(), &degree(high)).unwrap().curve;
        let places = sample(&curve.control_points().to_owned(), 1000);
        // The longest chord is 0.43.
        assert!(data.deviation(places.view()).unwrap().max_error < 0.2);
    }
}

#[test]
fn the_limit_on_evaluations_is_reported() {
    let options = degree(4).with_max_evaluations(2);
    let fit = fit(sample(&fin(), 60).view(), &options).unwrap();
    assert_eq!(fit.stop_reason, StopReason::MaxEvaluations);
}

#[test]
fn bad_input_is_named() {
    let error = |points: Array2<f64>, options| fit(points.view(), &options).unwrap_err();
    let repeated = array![[0., 0.], [1., 1.], [1., 1.], [2., 0.]];
    assert_eq!(
        error(repeated, degree(3)).to_string(),
        "degree 3 needs at least 4 distinct points, but there are 3"
    );
    assert_eq!(
        error(Array2::ones((9, 2)), degree(3)),
        Error::AllPointsEqual
    );
    assert_eq!(
        error(Array2::ones((9, 1)), degree(3)),
        Error::DimensionOutOfRange(1)
    );
    for bad in [f64::NAN, f64::INFINITY] {
        assert_eq!(
            error(array![[0., 0.], [1., bad]], degree(1)),
            Error::NotFinite(1)
        );
    }
    assert_eq!(
        error(fin(), degree(3).with_end_tangent([0., 0.])),
        Error::InvalidTangent
    );
    assert_eq!(
        error(fin(), degree(3).with_weights([1., -1., 1., 1., 1.])),
        Error::InvalidWeight(1)
    );
    assert!(matches!(
        error(fin(), degree(3).with_closed(true)),
        Error::DegreeOutOfRange { min: 4, .. }
    ));
}

#[test]
fn any_finite_points_give_a_finite_fit_or_an_error() {
    let mut rng = Pcg64::seed_from_u64(2);
    let mut fitted = 0;
    for _ in 0..300 {
        let size = [1e-320, 1e-200, 1.0, 1e200, 5e307][rng.random_range(0..5)];
        let shape = (rng.random_range(0..16), rng.random_range(2..4));
        let points =
            Array2::from_shape_simple_fn(shape, || size * f64::from(rng.random_range(-2..3)));
        let options = degree(rng.random_range(1..8))
            .with_starts(2)
            .with_closed(rng.random_bool(0.2));
        let options = options.with_ends([Ends::Fixed, Ends::Free][rng.random_range(0..2)]);
        if let Ok(fit) = fit(points.view(), &options) {
            let figures = [fit.sse, fit.rms_error, fit.max_error, fit.r_squared];
            assert!(
                figures
                    .iter()
                    .chain(&fit.residuals)
                    .all(|value| value.is_finite())
            );
            assert!(fit.parameters.iter().all(|t| (0.0..=1.0).contains(t)));
            fitted += 1;
        }
    }
    assert!(fitted > 120);
}
