//! No invented inflections or corners, continuous curvature, and nodes at the extremes.

use std::f64::consts::{PI, TAU};

use bezfit_spline::{Error, Fit, Options, fit};
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;

use crate::check::{Place, array, controls, corners, curvature, distance, trail, turns};
use crate::scribbles::seeds;
use crate::shapes::{circle, degrees, fitted, within};

/// A symmetric four-digit NACA section, which is convex, from its tail round its nose.
fn section(thickness: f64, steps: usize) -> Vec<Place> {
    let point = |step: usize| {
        let angle = PI * step as f64 / steps as f64;
        let x = 0.5 + 0.5 * angle.cos();
        let y = 0.2969 * x.sqrt() - x * (0.126 + x * (0.3516 - x * (0.2843 - x * 0.1015)));
        vec![
            x,
            5.0 * thickness * y * if step <= steps { 1.0 } else { -1.0 },
        ]
    };
    (0..=2 * steps).map(point).collect()
}

fn sign_changes(values: impl Iterator<Item = f64>) -> usize {
    let signs = Vec::from_iter(values.filter(|value| value.abs() > 1e-7).map(f64::signum));
    signs.windows(2).filter(|pair| pair[0] != pair[1]).count()
}

/// Those of x and y.
pub(crate) fn inflections(fit: &Fit) -> usize {
    let bend = |control: &Vec<Place>, t: f64| {
        let [a, b] = [t - 1e-4, t + 1e-4].map(|t| crate::check::at(control, t));
        let flat = Vec::from_iter(control.iter().map(|point| point[..2].to_vec()));
        let curvature = curvature(&flat, t);
        ((b[0] - a[0]) * curvature[1] - (b[1] - a[1]) * curvature[0]) / distance(&a, &b)
    };
    let segments = controls(fit);
    sign_changes(
        segments
            .iter()
            .flat_map(|control| (0..=40).map(move |step| bend(control, f64::from(step) / 40.0))),
    )
}

pub(crate) fn assert_g2(fit: &Fit, case: &str) {
    let segments = controls(fit);
    for (index, (turn, place)) in (usize::from(!fit.path.is_closed())..).zip(turns(fit)) {
        let before = &segments[(index + segments.len() - 1) % segments.len()];
        let [a, b] = [curvature(before, 1.0), curvature(&segments[index], 0.0)];
        let arm = distance(&segments[index][0], &segments[index][1]);
        let arm = arm.min(distance(&before[before.len() - 2], &place));
        let lines = before.len() == 2 && segments[index].len() == 2;
        // The curvature of a tiny segment hangs on the last digits of its control points.
        let is_rounding = distance(&a, &b) * arm * arm < 1e-10;
        assert!(
            turn > 0.01 || lines || is_rounding || distance(&a, &b) * arm < 1e-5,
            "{case}: {a:?} and {b:?} at {place:?}"
        );
    }
}

#[test]
fn convex_points_give_a_convex_curve() {
    for seed in seeds(60) {
        let random = &mut Pcg64::seed_from_u64(seed);
        let points = section(random.random_range(0.06..0.24), random.random_range(12..60));
        let options = within(10.0_f64.powf(random.random_range(-4.0..-2.7))).with_g2(seed % 3 == 0);
        let result = fitted(&points, &options);
        assert_eq!(
            (inflections(&result), corners(&result).len()),
            (0, 0),
            "seed {seed}"
        );
    }
}

#[test]
fn a_wave_has_the_inflections_of_its_points() {
    for seed in seeds(40) {
        let random = &mut Pcg64::seed_from_u64(seed);
        let (skew, count) = (random.random_range(0.0..0.4), random.random_range(30..200));
        let point = |index: usize| {
            let t = 12.0 * index as f64 / count as f64;
            vec![t, t.sin() + skew * (2.0 * t).sin()]
        };
        let points = Vec::from_iter((0..count).map(point));
        let shown = sign_changes(points.windows(3).map(|p| p[0][1] - 2.0 * p[1][1] + p[2][1]));
        assert!(
            inflections(&fitted(&points, &within(0.004))) <= shown,
            "seed {seed}"
        );
    }
}

#[test]
fn sparse_loops_have_no_corner_but_a_pointed_arch_has() {
    let cycloid = |step: i32| f64::from(step) * 2.0 * TAU / 15.0;
    let loops = Vec::from_iter(
        (0..=15)
            .map(cycloid)
            .map(|t| vec![18.0 * t - 40.0 * t.sin(), 40.0 * t.cos()]),
    );
    assert!(corners(&fitted(&loops, &Options::default())).is_empty());

    let side = |step: i32| f64::from(4 - step.abs()) * PI / 12.0;
    let arch = (-4..=4).map(|step: i32| {
        vec![
            f64::from(step.signum()) * (100.0 * side(step).cos() - 50.0),
            100.0 * side(step).sin(),
        ]
    });
    assert_eq!(
        corners(&fitted(&Vec::from_iter(arch), &within(0.1))).len(),
        1
    );
}

#[test]
fn continuous_curvature_costs_a_circle_and_a_section_little() {
    let ring = fitted(&circle(200), &within(0.1).with_closed(true).with_g2(true));
    assert!(degrees(&ring).len() <= 4 && corners(&ring).is_empty());
    let foil = fitted(
        &section(0.12, 40),
        &within(3e-4).with_g2(true).with_pins([40]),
    );
    assert!(degrees(&foil).len() <= 4, "{:?}", degrees(&foil));
    assert_g2(&foil, "section");
    let counted = fitted(
        &section(0.12, 40),
        &Options::default().with_g2(true).with_segments(6),
    );
    assert!(degrees(&counted).len() == 6 && counted.path.max_error() < 1e-4);
    assert_g2(&counted, "six segments");
}

#[test]
fn a_ring_of_few_points_on_a_circle_is_round() {
    for (count, seed) in (4..10).flat_map(|count| seeds(4).map(move |seed| (count, seed))) {
        let random = &mut Pcg64::seed_from_u64(seed);
        let point = |step: i32| {
            let unevenness = if count > 4 {
                random.random_range(-0.1..0.1)
            } else {
                0.0
            };
            let (sin, cos) =
                (seed as f64 + (f64::from(step) + unevenness) * TAU / f64::from(count)).sin_cos();
            vec![7.0 * cos, 7.0 * sin]
        };
        let points = Vec::from_iter((0..count).map(point));
        let ring = fitted(
            &points,
            &within(0.002).with_closed(true).with_corner_detection(false),
        );
        let misses = trail(&ring)
            .into_iter()
            .map(|place| (place[0].hypot(place[1]) - 7.0).abs());
        let worst = misses.fold(0.0, f64::max);
        assert!(worst < 0.07, "{count} points, seed {seed}: {worst}");
    }
}

#[test]
fn a_tilted_ellipse_gets_four_nodes_with_level_and_upright_handles() {
    let place = |step: i32| (f64::from(step) * TAU / 150.0 + 0.1).sin_cos();
    let points = Vec::from_iter(
        (0..150)
            .map(place)
            .map(|(sin, cos)| vec![30.0 * cos + 8.0 * sin, 20.0 * sin]),
    );
    let segments = controls(&fitted(
        &points,
        &within(0.2).with_closed(true).with_extrema(true),
    ));
    assert_eq!(segments.len(), 4);
    for (segment, next) in segments.iter().zip(segments.iter().cycle().skip(1)) {
        let axis = usize::from(next[0][0] != next[1][0]);
        assert_eq!([segment[2][axis], next[1][axis]], [next[0][axis]; 2]);
        assert!((next[0][axis].abs() - [30.0_f64.hypot(8.0), 20.0][axis]).abs() <= 0.2);
    }
}

#[test]
fn a_tangent_must_be_a_direction_of_an_open_path() {
    let error = |options: Options| fit(array(&circle(8)).view(), &options).unwrap_err();
    for tangent in [vec![0.0, 0.0], vec![1.0], vec![f64::NAN, 1.0]] {
        assert_eq!(
            error(within(1.0).with_end_tangent(tangent)),
            Error::InvalidTangent { columns: 2 }
        );
    }
    let ring = within(1.0).with_closed(true).with_start_tangent([1.0, 0.0]);
    assert!(error(ring).to_string().contains("ring"));
}
