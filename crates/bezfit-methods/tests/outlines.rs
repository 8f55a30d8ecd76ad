//! The two outline methods on points, against known shapes and closed forms.
#![cfg(test)]

use std::f64::consts::TAU;

use bezfit_basis::{Ends, Parameterization, parameterize};
use bezfit_curve::Point;
use bezfit_methods::ndarray::{Array2, ArrayView2, Axis, array};
use bezfit_methods::nelder_mead::{self, Fit, Start};
use bezfit_methods::{Bezier, Error, stoce};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

fn sampled(count: usize, point: impl Fn(f64) -> [f64; 2]) -> Array2<f64> {
    Array2::from_shape_fn((count, 2), |(row, axis)| {
        point(row as f64 / (count - 1) as f64)[axis]
    })
}

fn wave() -> Array2<f64> {
    sampled(240, |t| {
        [200.0 * t, 30.0 * (1.0 + t) * (1.6 * TAU * t).sin()]
    })
}

fn fit_both(points: ArrayView2<'_, f64>, tolerance: f64, closed: bool) -> [Result<Fit, Error>; 2] {
    [
        nelder_mead::fit(
            points,
            &nelder_mead::Options::default()
                .with_tolerance(tolerance)
                .with_closed(closed),
        ),
        stoce::fit(
            points,
            &stoce::Options::default()
                .with_tolerance(tolerance)
                .with_closed(closed),
        ),
    ]
}

fn least_squares(points: &Array2<f64>, spacing: Parameterization) -> Array2<f64> {
    let parameters = parameterize(points.view(), spacing).unwrap();
    bezfit_basis::fit(points.view(), &parameters, 3, Ends::Fixed).unwrap()
}

fn largest_gap(curve: &Bezier, control: &Array2<f64>) -> f64 {
    (control - &curve.control_points()).fold(0.0, |largest, gap| gap.abs().max(largest))
}

#[test]
fn measures_match_errors_computed_from_the_curve() {
    let points = sampled(41, |t| [40.0 * t, 8.0 * (t * 4.0).sin()]);
    let fit = nelder_mead::fit(
        points.view(),
        &nelder_mead::Options::default().with_subdivide(false),
    )
    .unwrap();
    let [curve] = fit.path.segments() else {
        panic!("expected one segment")
    };
    let miss = |row: usize| {
        (curve.eval(row as f64 / 40.0) - points.row(row))
            .pow2()
            .sum()
            .sqrt()
    };
    let errors: bezfit_methods::ndarray::Array1<f64> = (0..41).map(miss).collect();
    assert_eq!(fit.measures.compression_ratio, 41.0);
    assert!((fit.measures.mean_error - errors.sum() / 41.0).abs() < 1e-9);
    assert!((fit.measures.rms_error.powi(2) - errors.pow2().sum() / 41.0).abs() < 1e-9);
    assert!((fit.measures.max_error - errors.fold(0.0, |a, &b| b.max(a))).abs() < 1e-9);
}

#[test]
fn the_published_start_stays_on_the_middle_point() {
    let points = sampled(41, |t| [40.0 * t, 9.0 * (t * 5.0).sin()]);
    let from = |start| {
        nelder_mead::fit_segment(
            points.view(),
            &nelder_mead::Options::default().with_start(start),
        )
        .unwrap()
    };
    let published = from(Start::Published);
    assert!((published.curve.eval(0.5) - points.row(20)).pow2().sum() < 1e-10);
    assert!(published.report.cost > 1.05 * from(Start::FullRank).report.cost);
    assert!((from(Start::Random).report.cost - from(Start::FullRank).report.cost).abs() < 1e-6);
}

#[test]
fn hermite_tangents_are_least_squares_and_evolution_comes_close() {
    let points = sampled(60, |t| [50.0 * t, 12.0 * (t * 3.0).sin()]);
    let options = stoce::Options::default()
        .with_tolerance(0.1)
        .with_subdivide(false);
    let hermite = stoce::fit(points.view(), &options.clone().with_evolve(false)).unwrap();
    assert!(
        largest_gap(
            &hermite.path.segments()[0],
            &least_squares(&points, Parameterization::ChordLength)
        ) < 1e-6
    );
    for seed in 0..5 {
        let evolved = stoce::fit(points.view(), &options.clone().with_seed(seed)).unwrap();
        assert!((1.0..1.2).contains(&(evolved.measures.rms_error / hermite.measures.rms_error)));
    }
}

#[test]
fn an_evolved_ring_is_smooth_at_every_join() {
    let points = sampled(400, |t| [90.0 * (TAU * t).cos(), 50.0 * (TAU * t).sin()]);
    let options = stoce::Options::default()
        .with_tolerance(0.2)
        .with_closed(true);
    let fit = stoce::fit(points.slice_axis(Axis(0), (..399).into()), &options).unwrap();
    let cubics: Vec<Vec<Point>> = fit
        .path
        .segments()
        .iter()
        .map(|cubic| cubic.points().collect())
        .collect();
    assert!(cubics.len() > 2);
    for (before, after) in cubics.iter().zip(cubics.iter().cycle().skip(1)) {
        assert!(
            (before[3] - before[2])
                .normalize()
                .dot((after[1] - after[0]).normalize())
                > 1.0 - 1e-12
        );
    }
}

#[test]
fn units_do_not_change_the_fit() {
    let usual = fit_both(wave().view(), 1.0, false).map(Result::unwrap);
    for scale in [2.0_f64.powi(-600), 2.0_f64.powi(600)] {
        for (scaled, usual) in fit_both((wave() * scale).view(), scale, false)
            .into_iter()
            .zip(&usual)
        {
            assert_eq!(
                scaled.unwrap().measures.mean_error,
                scale * usual.measures.mean_error
            );
        }
    }
}

#[test]
fn bad_input_is_named() {
    let errors = |points: Array2<f64>, tolerance| {
        fit_both(points.view(), tolerance, false).map(|fit| fit.unwrap_err().to_string())
    };
    assert_eq!(
        errors(Array2::zeros((0, 2)), 1.0),
        ["too few points: this method needs at least 1, but got 0"; 2]
    );
    assert_eq!(
        errors(Array2::zeros((4, 3)), 1.0),
        ["this method needs points with two coordinates, but these have 3"; 2]
    );
    assert_eq!(
        errors(array![[0.0, 0.0], [1.0, f64::NAN]], 1.0),
        ["point 1 is not finite"; 2]
    );
    assert_eq!(
        errors(wave(), 0.0),
        ["tolerance must be positive and finite"; 2]
    );
    assert_eq!(
        errors(array![[f64::MIN, 0.0], [f64::MAX, 0.0]], 1.0),
        [0; 2].map(|_| Error::OutOfRange.to_string())
    );
}

#[test]
fn snapshots() {
    let [simplex, evolved] =
        fit_both(wave().view(), 1.0, false).map(|fit| format!("{:.1}", fit.unwrap()));
    insta::assert_snapshot!("nelder_mead_wave", simplex);
    insta::assert_snapshot!("stoce_wave", evolved);
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 128, rng_seed: RngSeed::Fixed(1), ..Default::default() })]

    #[test]
    fn a_full_rank_start_reaches_the_closed_form(count in 12_usize..200, width in 10.0..300.0, height in -80.0..80.0, bend in 0.5..7.0_f64) {
        let points = sampled(count, |t| [width * t * (1.0 + t), height * (bend * t).sin()]).round();
        let options = nelder_mead::Options::default().with_start(Start::FullRank);
        let curve = nelder_mead::fit_segment(points.view(), &options)?.curve;
        prop_assert!(largest_gap(&curve, &least_squares(&points, Parameterization::Uniform)) < 1e-4);
    }

    #[test]
    fn any_points_are_met_within_the_tolerance(
        steps in prop::collection::vec([-3_i8..=3, -3_i8..=3], 1..80),
        tolerance in prop::sample::select(vec![1e-300, 0.01, 0.5, 3.0, 1e300]),
        closed: bool,
    ) {
        let mut points = Array2::from(steps).mapv(f64::from);
        points.accumulate_axis_inplace(Axis(0), |before, step| *step += before);
        for fit in fit_both(points.view(), tolerance, closed) {
            let path = fit?.path;
            prop_assert_eq!(path.is_closed(), closed);
            prop_assert!(path.max_error() <= tolerance);
            prop_assert!(path.deviation(points.view())?.max_error <= path.max_error() + 1e-7);
        }
    }
}
