//! Strokes against copies of themselves under known transformations.
#![allow(clippy::unwrap_used)]

use std::f64::consts::{PI, TAU};

use bezfit_methods::compare::Signature;
use bezfit_methods::ndarray::{Array2, array};
use bezfit_methods::{Bezier, Error, Path};
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;

fn scribble(seed: u64) -> Bezier {
    let mut rng = Pcg64::seed_from_u64(seed);
    Bezier::new(Array2::from_shape_simple_fn((8, 2), || rng.random())).unwrap()
}

fn sample(curve: &Bezier, count: usize, bunching: f64) -> Array2<f64> {
    Array2::from_shape_fn((count, 2), |(row, axis)| {
        curve.eval((row as f64 / (count - 1) as f64).powf(bunching))[axis]
    })
}

fn turned(points: Array2<f64>, angle: f64) -> Array2<f64> {
    points.dot(&array![
        [angle.cos(), angle.sin()],
        [-angle.sin(), angle.cos()]
    ])
}

fn signature(points: Array2<f64>) -> Signature {
    Signature::new(points.view()).unwrap()
}

#[test]
fn the_transformation_is_recovered() {
    let original = signature(sample(&scribble(0), 100, 1.0));
    for (curve, reversed) in [(scribble(0), false), (scribble(0).reversed(), true)] {
        for scale in [1e-300, 3.0, 1e300] {
            let copy = (turned(sample(&curve, 100, 1.0), 2.0) + 5.0) * scale;
            let found = original.compare(&signature(copy));
            assert!(found.distance < 1e-9 && (found.rotation - 2.0).abs() < 1e-9);
            assert!((found.scale / scale - 1.0).abs() < 1e-9);
            assert_eq!(found.reversed, reversed);
        }
    }
}

#[test]
fn a_line_and_a_half_circle_are_at_their_closed_form_distance() {
    let line = signature(array![[0., 0.], [1., 0.]]);
    let arc = Array2::from_shape_fn((200, 2), |(row, axis)| {
        (PI * (row as f64 / 199.0 - axis as f64 / 2.0)).cos()
    });
    // One less the squared correlation of s with exp(iπs), for s uniform from 0 to 1.
    let expected = (1.0 - 48.0 / PI.powi(4) / (1.0 - 4.0 / (PI * PI))).sqrt();
    let arc = signature(arc);
    assert!((line.compare(&arc).distance - expected).abs() < 0.025);
    assert!((line.compare(&arc).distance - arc.compare(&line).distance).abs() < 1e-12);
}

#[test]
fn degree_and_segments_do_not_matter_but_a_mirror_does() {
    let of = |segments| Signature::from_path(&Path::new(segments, false).unwrap()).unwrap();
    let (head, tail) = scribble(1).split(0.3);
    let whole = of(vec![scribble(1)]);
    assert!(
        whole
            .compare(&of(vec![head.elevated().elevated(), tail]))
            .distance
            < 1e-3
    );
    let mirrored = sample(&scribble(1), 200, 1.0) * array![-1.0, 1.0];
    assert!(whole.compare(&signature(mirrored)).distance > 0.1);
}

#[test]
fn a_noisy_resampled_copy_finds_its_original() {
    let mut rng = Pcg64::seed_from_u64(1);
    let originals = Vec::from_iter((0..40).map(|seed| signature(sample(&scribble(seed), 80, 1.0))));
    let found = (0..40).filter(|&seed| {
        let copy = sample(
            &scribble(seed as u64).reversed(),
            rng.random_range(40..200),
            1.5,
        );
        let copy = copy.mapv(|value| value + rng.random_range(-0.005..0.005));
        let copy = signature(turned(copy, rng.random_range(0.0..TAU)) * 40.0 + 9.0);
        let distances = Vec::from_iter(originals.iter().map(|other| copy.compare(other).distance));
        distances
            .iter()
            .all(|&distance| distance >= distances[seed])
    });
    assert!(found.count() >= 39);
    let lines = originals[1..6]
        .iter()
        .map(|other| format!("{:.2}\n", originals[0].compare(other)));
    insta::assert_snapshot!(String::from_iter(lines));
}

#[test]
fn bad_input_is_named() {
    let error = |points: Array2<f64>| Signature::new(points.view()).unwrap_err();
    assert_eq!(
        error(Array2::ones((5, 2))).to_string(),
        "all points are equal"
    );
    assert_eq!(error(Array2::ones((5, 3))), Error::NotPlanar(3));
    assert_eq!(
        error(array![[0., 0.], [1., f64::INFINITY]]),
        Error::NotFinite(1)
    );
    assert!(Signature::from_path(&Path::default()).is_err());
}

#[test]
fn a_limit_on_the_turn_leaves_the_sine_of_the_rest() {
    let hook = [[0.0, 0.0], [4.0, 0.0], [4.0, 1.0], [3.0, 2.0]];
    let turned = |degrees: f64| {
        let (sine, cosine) = degrees.to_radians().sin_cos();
        let points = hook.map(|[x, y]| [cosine * x - sine * y, sine * x + cosine * y]);
        Signature::new(Array2::from(points.to_vec()).view()).unwrap()
    };
    for (degrees, allowed) in [(20.0, 20.0), (45.0, 30.0), (-45.0, -30.0_f64)] {
        let comparison = turned(0.0).compare_within(&turned(degrees), 30_f64.to_radians());
        assert!((comparison.rotation - allowed.to_radians()).abs() < 1e-9);
        let rest = (degrees - allowed).abs().to_radians();
        assert!((comparison.distance - rest.sin()).abs() < 1e-9);
    }
}
