//! Paths in three dimensions and more.

use std::f64::consts::FRAC_PI_2;

use bezfit_spline::Options;
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;

use crate::check::{Place, corners, distance};
use crate::scribbles::{normal, seeds};
use crate::shapes::{degrees, fitted, within};

/// The points after a random turn in each plane of two axes.
fn rotated(points: &[Place], seed: u64) -> Vec<Place> {
    let (random, mut points) = (&mut Pcg64::seed_from_u64(seed), points.to_vec());
    let columns = points[0].len();
    for (a, b) in (0..columns).flat_map(|a| (0..a).map(move |b| (a, b))) {
        let (sin, cos) = random.random_range(0.0..6.0_f64).sin_cos();
        for point in &mut points {
            (point[a], point[b]) = (
                cos * point[a] - sin * point[b],
                sin * point[a] + cos * point[b],
            );
        }
    }
    points
}

fn helix(count: usize) -> Vec<Place> {
    let point = |t: f64| vec![t.cos(), t.sin(), 0.2 * t];
    (0..count)
        .map(|index| point(18.0 * index as f64 / count as f64))
        .collect()
}

/// Up, across and down, with fillets of radius 10 between.
fn pick_and_place() -> Vec<Place> {
    let arc = |step: i32| (f64::from(step) / 12.0 * FRAC_PI_2).sin_cos();
    let up = (0..40).map(|step| vec![0.0, 0.0, f64::from(step)]);
    let over = (0..12)
        .map(arc)
        .map(|(sin, cos)| vec![10.0 - 10.0 * cos, 0.0, 40.0 + 10.0 * sin]);
    let across = (0..60).map(|step| vec![10.0 + f64::from(step), 0.0, 50.0]);
    let aside = (0..12)
        .map(arc)
        .map(|(sin, cos)| vec![70.0 + 10.0 * sin, 10.0 - 10.0 * cos, 50.0]);
    let along = (0..=40).map(|step| vec![80.0, 10.0 + f64::from(step), 50.0]);
    up.chain(over)
        .chain(across)
        .chain(aside)
        .chain(along)
        .collect()
}

#[test]
fn orientation_changes_nothing() {
    for points in [helix(400), pick_and_place()] {
        let options = within(0.003 * distance(&points[0], &points[20]).max(1.0));
        let upright = fitted(&points, &options);
        assert!(degrees(&upright).len() <= 8, "{:?}", degrees(&upright));
        for seed in seeds(6) {
            let turned = fitted(&rotated(&points, seed), &options);
            assert_eq!(degrees(&turned), degrees(&upright), "seed {seed}");
            assert!(corners(&turned).is_empty(), "seed {seed}");
        }
    }
}

#[test]
fn straight_moves_are_lines_between_smooth_fillets() {
    assert_eq!(
        degrees(&fitted(&pick_and_place(), &within(0.05))),
        [1, 3, 1, 3, 1]
    );
}

#[test]
fn a_noisy_path_along_the_edges_of_a_box_keeps_its_corners() {
    let random = &mut Pcg64::seed_from_u64(1);
    let along = |step: i32| [0, 60, 120].map(|start| f64::from((step - start).clamp(0, 60)));
    let points = Vec::from_iter(
        (0..=180)
            .map(|step| Vec::from_iter(along(step).map(|value| value + 0.05 * normal(random)))),
    );
    for options in [within(0.3), Options::default()] {
        let result = fitted(&points, &options);
        assert_eq!(degrees(&result), [1; 3]);
        assert!(distance(&corners(&result)[1], &[60.0, 60.0, 0.0]) < 0.3);
    }
}

#[test]
fn a_number_of_segments_is_met_in_space() {
    let counted = fitted(&helix(200), &Options::default().with_segments(12));
    assert!(degrees(&counted).len() == 12 && counted.path.max_error() < 5e-4);
}

#[test]
fn any_number_of_columns_keeps_the_contract() {
    for (columns, most) in [(8, 3), (9, 3), (40, 3), (130, 59)] {
        let point = |t: f64| {
            Vec::from_iter(
                (0..columns).map(|axis| (t * (1.0 + 0.01 * axis as f64) + axis as f64).sin()),
            )
        };
        let points = Vec::from_iter((0..60).map(|step| point(f64::from(step) / 20.0)));
        assert!(
            degrees(&fitted(&points, &within(0.02))).len() <= most,
            "{columns} columns"
        );
    }
}
