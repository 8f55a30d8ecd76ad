//! Lines and circular arcs, against the shapes that the points were taken from.

use std::f64::consts::{FRAC_PI_2, PI, TAU};

use bezfit_curve::Primitive;
use bezfit_spline::Fit;
use kurbo::Point;
use rand::SeedableRng;
use rand_pcg::Pcg64;

use crate::check::{Place, corners};
use crate::scribbles::{normal, seeds};
use crate::shapes::{degrees, fitted, within};

/// A ring at 400 places, turned by `rotation`, moved to (3, 4) and shaken.
fn ring(place: impl Fn(f64) -> [f64; 2], rotation: f64, noise: f64, seed: u64) -> Vec<Place> {
    let (random, (sin, cos)) = (&mut Pcg64::seed_from_u64(seed), rotation.sin_cos());
    let point = |step: u64| {
        let [x, y] = place(((step + 37 * seed) % 400) as f64 / 400.0);
        let turned = [3.0 + cos * x - sin * y, 4.0 + sin * x + cos * y];
        Vec::from(turned.map(|value| value + noise * normal(random)))
    };
    (0..400).map(point).collect()
}

/// Two sides of 40, joined by half circles of radius 10.
fn slot(share: f64) -> [f64; 2] {
    let half = 40.0 + 10.0 * PI;
    let (sign, along) = (
        1.0 - 2.0 * (2.0 * share).floor(),
        (2.0 * share).fract() * half,
    );
    let (sin, cos) = ((along - 40.0).max(0.0) / 10.0).sin_cos();
    [along.min(40.0) - 20.0 + 10.0 * sin, -10.0 * cos].map(|value| sign * value)
}

fn superellipse(radii: [f64; 2], power: f64) -> impl Fn(f64) -> [f64; 2] {
    move |share| {
        let (sin, cos) = (TAU * share).sin_cos();
        let reach = (cos.abs().powf(power) + sin.abs().powf(power)).powf(-1.0 / power);
        [radii[0] * reach * cos, radii[1] * reach * sin]
    }
}

fn lines_and_arcs(result: &Fit, seed: u64) -> [usize; 2] {
    let lines = degrees(result)
        .into_iter()
        .filter(|&degree| degree == 1)
        .count();
    let arcs = result.path.arcs();
    let cubics: usize = arcs.iter().map(|(range, _)| range.len()).sum();
    assert_eq!(
        lines + cubics,
        degrees(result).len(),
        "seed {seed}: a free cubic is left"
    );
    [lines, arcs.len()]
}

#[test]
fn a_sampled_circle_is_one_circle() {
    for seed in seeds(6) {
        let points = ring(superellipse([25.0; 2], 2.0), 0.0, 0.01, seed);
        let result = fitted(&points, &within(0.05).with_closed(true).with_arcs(true));
        let Some(Primitive::Circle { center, radius }) = result.path.primitive() else {
            panic!("seed {seed}: {:.2}", result.path);
        };
        assert!(center.distance(Point::new(3.0, 4.0)) < 0.005 && (radius - 25.0).abs() < 0.005);
    }
}

#[test]
fn the_points_of_one_arc_give_back_its_circle() {
    let place = |step: i32| (f64::from(step) / 30.0).sin_cos();
    let points = Vec::from_iter((0..60).map(place).map(|(y, x)| vec![25.0 * x, 25.0 * y]));
    let arcs = fitted(&points, &within(0.05).with_arcs(true)).path.arcs();
    assert_eq!(arcs.len(), 1);
    assert!((arcs[0].1.radius() - 25.0).abs() < 1e-4, "{arcs:?}");
}

#[test]
fn a_sampled_slot_is_four_pieces_wherever_it_starts() {
    for seed in seeds(12) {
        let points = ring(slot, 0.3 * seed as f64, 0.01, seed);
        let result = fitted(&points, &within(0.05).with_closed(true).with_arcs(true));
        assert_eq!(lines_and_arcs(&result, seed), [2, 2], "seed {seed}");
        assert!(corners(&result).is_empty(), "seed {seed}");
        for (_, arc) in result.path.arcs() {
            assert!((arc.radius() - 10.0).abs() < 0.01, "seed {seed}");
            assert!((arc.center.distance(Point::new(3.0, 4.0)) - 20.0).abs() < 0.02);
        }
    }
}

#[test]
fn only_what_the_points_show_becomes_exact() {
    let options = within(0.1)
        .with_closed(true)
        .with_noise(0.02)
        .with_exact_shapes(true);
    let primitive = |points: Vec<Place>| fitted(&points, &options).path.primitive();
    let ellipse = primitive(ring(superellipse([30.0, 20.0], 2.0), 0.4, 0.02, 1));
    let Some(Primitive::Ellipse {
        radii, rotation, ..
    }) = ellipse
    else {
        panic!("{ellipse:?}");
    };
    assert!((radii.x - 30.0).hypot(radii.y - 20.0) < 0.02 && (rotation - 0.4).abs() < 1e-3);
    let stadium = primitive(ring(slot, 0.2, 0.02, 2));
    let Some(Primitive::Rectangle { size, radius, .. }) = stadium else {
        panic!("{stadium:?}");
    };
    assert!(
        (size.width - 60.0)
            .hypot(size.height - 20.0)
            .hypot(radius - 10.0)
            < 0.03
    );
    for power in [2.1, 4.0] {
        assert_eq!(
            primitive(ring(superellipse([25.0; 2], power), 0.0, 0.02, 3)),
            None
        );
    }
}

#[test]
fn a_free_form_curve_is_a_few_tangent_arcs() {
    let place = |step: i32| f64::from(step) / 75.0 * FRAC_PI_2;
    let points = Vec::from_iter((0..=300).map(place).map(|x| vec![x, x.sin()]));
    let result = fitted(&points, &within(0.005).with_arcs(true));
    assert!(lines_and_arcs(&result, 0).iter().sum::<usize>() <= 9);
    assert!(corners(&result).is_empty());
}

#[test]
fn the_straight_moves_of_a_tool_path_are_lines() {
    let paths: [&[[f64; 2]]; 3] = [
        &[[0.0, 0.0], [30.0, 0.0], [50.0, 12.0], [90.0, 12.0]],
        &[[0.0, 0.0], [25.0, 3.0], [70.0, 0.0]],
        &[
            [0.0, 0.0],
            [50.0, 0.0],
            [56.0, 6.0],
            [56.0, 40.0],
            [50.0, 46.0],
            [0.0, 46.0],
        ],
    ];
    for moves in paths {
        let points = Vec::from_iter(moves.iter().map(|point| point.to_vec()));
        let result = fitted(&points, &within(0.01).with_arcs(true));
        assert_eq!(
            lines_and_arcs(&result, 0),
            [moves.len() - 1, 0],
            "{moves:?}"
        );
    }
    let step = |index: i32| (f64::from(index) * PI / 8.0).sin_cos();
    let stepped = Vec::from_iter(
        (0..=8)
            .map(step)
            .map(|(sin, cos)| vec![20.0 * cos, 20.0 * sin]),
    );
    assert_eq!(
        lines_and_arcs(&fitted(&stepped, &within(0.01).with_arcs(true)), 0),
        [0, 1]
    );
}
