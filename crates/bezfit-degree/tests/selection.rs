//! The degree of curves that are known.
#![allow(clippy::unwrap_used)]

// The curves of the table in docs/regression.md.
#[path = "../../../xtask/src/reproduce/manual/curves.rs"]
mod curves;

use bezfit_degree::ndarray::{Array2, array};
use bezfit_degree::{Error, Options, Rule, fit, odr, select};
use curves::{random_curve, same_curve, shark_fin};
use rayon::prelude::*;

fn up_to(degree: usize) -> Options {
    Options::default().with_max_degree(degree)
}

#[test]
fn the_shark_fin_is_a_quartic_by_every_rule() {
    let (truth, points) = shark_fin();
    let selection = fit(points.view(), &Options::default()).unwrap();
    assert!(same_curve(&selection.fit.curve, &truth));
    for (row, expected) in selection.sweep[1..].iter().zip([0.632, 0.300]) {
        assert!((row.fit.sse - expected).abs() < 0.005, "{}", row.fit.sse);
    }
    for rule in [
        Rule::Elbow,
        Rule::FirstElbow,
        Rule::Aic,
        Rule::Aicc,
        Rule::Bic,
    ] {
        let chosen = select(selection.sweep.clone(), &Options::default().with_rule(rule)).unwrap();
        assert_eq!((chosen.degree, chosen.rule), (4, rule));
    }
    let rows = selection.sweep[..3].iter().map(|row| format!("{row:.2}\n"));
    insta::assert_snapshot!(format!("{}{selection:.2}", String::from_iter(rows)));
}

#[test]
fn the_criteria_follow_their_formulas() {
    for row in &fit(shark_fin().1.view(), &up_to(3)).unwrap().sweep {
        let k = 2.0 * (row.degree - 1) as f64;
        let misfit = 84.0 * (row.fit.sse / 84.0).ln();
        assert!((row.aic - misfit - 2.0 * k).abs() < 1e-9);
        assert!((row.aicc - row.aic - 2.0 * k * (k + 1.0) / (83.0 - k)).abs() < 1e-9);
        assert!((row.bic - misfit - k * 84f64.ln()).abs() < 1e-9);
    }
}

#[test]
fn random_curves_are_recovered_with_their_degree() {
    let recovered = (0..200).into_par_iter().filter(|&seed| {
        let (truth, points) = random_curve(seed, 0.0);
        same_curve(
            &fit(points.view(), &Options::default()).unwrap().fit.curve,
            &truth,
        )
    });
    assert!(recovered.count() >= 190);
}

#[test]
fn without_an_elbow_aic_decides() {
    let selection = fit(random_curve(0, 0.03).1.view(), &up_to(5)).unwrap();
    assert_eq!(selection.rule, Rule::Aic);
}

#[test]
fn position_rotation_and_scale_change_nothing() {
    let turn = array![[0.6, 0.8], [-0.8, 0.6]];
    for points in [
        shark_fin().1,
        random_curve(1, 1e-3).1,
        random_curve(6, 1e-4).1,
    ] {
        let plain = fit(points.view(), &up_to(7)).unwrap();
        for scale in [1e-6, 1.0, 1e9] {
            let moved = (points.dot(&turn) + array![100.0, -7.0]) * scale;
            let chosen = fit(moved.view(), &up_to(7)).unwrap();
            let back =
                (&chosen.fit.curve.control_points() / scale - array![100.0, -7.0]).dot(&turn.t());
            assert!(same_curve(
                &odr::Bezier::new(back).unwrap(),
                &plain.fit.curve
            ));
            assert_eq!(chosen.rule, plain.rule);
        }
    }
}

#[test]
fn few_points_get_a_low_degree() {
    let degree = |points: Array2<f64>| fit(points.view(), &Options::default()).unwrap().degree;
    assert_eq!(degree(array![[0., 0.], [1., 1.]]), 1);
    assert_eq!(degree(array![[0., 0.], [1., 1.], [3., 3.], [4., 4.]]), 1);
    assert_eq!(degree(array![[0., 0.], [1., 1.], [2., 0.]]), 2);
}

#[test]
fn bad_input_is_named() {
    let error = |options| fit(Array2::ones((9, 2)).view(), &options).unwrap_err();
    assert_eq!(
        error(up_to(5)),
        Error::Regression(odr::Error::AllPointsEqual)
    );
    assert_eq!(error(up_to(2).with_min_degree(3)), Error::NoDegrees);
    assert_eq!(
        error(up_to(5).with_elbow_ratio(f64::NAN)),
        Error::InvalidRatio("elbow")
    );
}

#[test]
fn many_points_are_recovered_and_all_measured() {
    let parameters = Vec::from_iter((0..1500).map(|step| (f64::from(step) / 1499.0).powi(2)));
    for seed in 0..8 {
        let truth = random_curve(seed, 0.0).0;
        let points = curves::points_at(&truth, &parameters);
        let selection = fit(points.view(), &up_to(7)).unwrap();
        assert!(same_curve(&selection.fit.curve, &truth), "seed {seed}");
        assert!(
            selection
                .sweep
                .iter()
                .all(|row| row.fit.distinct_points == 1500)
        );
    }
}
