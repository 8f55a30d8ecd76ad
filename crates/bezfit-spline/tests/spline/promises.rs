//! Every promise, for every kind of curve and number of columns, on seeded random input.

use std::f64::consts::TAU;

use bezfit_spline::{Error, Fit, Options, fit};
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;

use crate::check::{Place, array, contract, controls, corners, distance, trail};
use crate::fair::{assert_g2, inflections};
use crate::scribbles::{scribble, seeds, shape};

/// What is fitted, and to how many columns.
#[derive(Debug, Clone, Copy, PartialEq)]
enum Variant {
    Cubics(usize),
    G2(usize),
    Arcs,
    ExactShapes,
    Extrema,
}
use Variant::{Arcs, Cubics, ExactShapes, Extrema, G2};

const VARIANTS: [Variant; 8] = [
    Cubics(2),
    Cubics(3),
    Cubics(4),
    G2(2),
    G2(3),
    Arcs,
    ExactShapes,
    Extrema,
];

impl Variant {
    fn columns(self) -> usize {
        match self {
            Cubics(columns) | G2(columns) => columns,
            _ => 2,
        }
    }

    fn applied(self, options: Options) -> Options {
        options
            .with_g2(matches!(self, G2(_)))
            .with_arcs(self == Arcs)
            .with_exact_shapes(self == ExactShapes)
            .with_extrema(self == Extrema)
    }

    /// Checks the contract, and what this variant adds to it.
    fn check(self, points: &[Place], result: &Fit, polyline: bool, case: &str) {
        contract(points, result, polyline, case);
        match self {
            G2(_) => assert_g2(result, case),
            Arcs => assert_usable_arcs(points, result, case),
            Extrema => assert_extremes_are_nodes(result, case),
            _ => {}
        }
    }
}

/// Runs a test on each variant for some seeds, with a name for the case.
fn for_each_case(count: u64, test: impl Fn(Variant, u64, &str)) {
    for (variant, seed) in seeds(count).flat_map(|seed| VARIANTS.map(|variant| (variant, seed))) {
        test(variant, seed, &format!("{variant:?}, seed {seed}"));
    }
}

fn extent(points: &[Place]) -> f64 {
    points
        .iter()
        .map(|point| distance(point, &points[0]))
        .fold(0.0, f64::max)
}

fn assert_usable_arcs(points: &[Place], result: &Fit, case: &str) {
    let (least, segments) = (0.1 * result.tolerance, controls(result));
    let mut left = segments.len();
    for (range, arc) in result.path.arcs() {
        let radius = arc.radius();
        assert!(
            (least..=500.0 * extent(points)).contains(&radius),
            "{case}: radius {radius}"
        );
        assert!(radius * arc.sweep.abs() >= least, "{case}: a tiny arc");
        left -= range.len();
    }
    let lines = Vec::from_iter(segments.iter().filter(|segment| segment.len() == 2));
    assert_eq!(lines.len(), left, "{case}: a free cubic is left");
    // Points that are all within the tolerance of each other leave no choice.
    let is_long = |line: &&Vec<Place>| distance(&line[0], &line[1]) >= least;
    assert!(
        extent(points) < result.tolerance || lines.iter().all(is_long),
        "{case}: a tiny line"
    );
}

fn assert_extremes_are_nodes(result: &Fit, case: &str) {
    for segment in trail(result).chunks(51) {
        for axis in 0..2 {
            let steps = || segment.windows(2).map(|pair| pair[1][axis] - pair[0][axis]);
            let back = steps()
                .fold(0.0, f64::max)
                .min(-steps().fold(0.0, f64::min));
            assert!(back < 1e-9, "{case}: turns back by {back} inside a segment");
        }
    }
}

#[test]
fn the_contract_holds() {
    for_each_case(90, |variant, seed, case| {
        let (points, tolerance) = scribble(seed, variant.columns());
        let (options, polyline) = shape(seed);
        let options = variant.applied(options).with_tolerance(tolerance);
        let result = fit(array(&points).view(), &options).unwrap();
        variant.check(&points, &result, polyline, case);
    });
}

#[test]
fn a_coordinate_that_only_rises_or_falls_does_so_on_the_curve() {
    for_each_case(45, |variant, seed, case| {
        let (mut points, tolerance) = scribble(seed, variant.columns());
        let sorted =
            Vec::from_iter((0..variant.columns()).filter(|axis| (1 + seed % 7) >> axis & 1 == 1));
        let sign = |axis: usize| [1.0, -1.0][(seed as usize / 7 + axis) % 2];
        for &axis in &sorted {
            let mut values = Vec::from_iter(points.iter().map(|point| sign(axis) * point[axis]));
            values.sort_by(f64::total_cmp);
            for (point, value) in points.iter_mut().zip(values) {
                point[axis] = sign(axis) * value;
            }
        }
        let options = variant
            .applied(Options::default())
            .with_tolerance(tolerance);
        let result = fit(array(&points).view(), &options).unwrap();
        variant.check(&points, &result, false, case);
        for axis in sorted {
            let rise = |pair: &[Place]| sign(axis) * (pair[1][axis] - pair[0][axis]);
            let least = trail(&result).windows(2).map(rise).fold(0.0, f64::min);
            // Continuous curvature comes first where a level stretch leaves no room for both.
            let allowed = if matches!(variant, G2(_)) {
                0.01 * tolerance
            } else {
                1e-10
            };
            assert!(least >= -allowed, "{case}, axis {axis}: {least}");
        }
    });
}

#[test]
fn convex_points_in_any_plane_give_a_convex_curve() {
    for_each_case(12, |variant, seed, case| {
        let random = &mut Pcg64::seed_from_u64(seed);
        let (count, power) = (random.random_range(30..90), random.random_range(2.0..5.0));
        let point = |step: i32| {
            let (sin, cos) = (0.8 * TAU * f64::from(step) / f64::from(count)).sin_cos();
            let reach = (cos.abs().powf(power) + sin.abs().powf(power)).powf(-1.0 / power);
            let [x, y] = [3.0 * reach * cos, reach * sin];
            [x, y, 0.3 * x - y, 2.0 * y][..variant.columns()].to_vec()
        };
        let points = Vec::from_iter((0..=count).map(point));
        let options = variant.applied(Options::default()).with_tolerance(0.003);
        let result = fit(array(&points).view(), &options).unwrap();
        variant.check(&points, &result, false, case);
        assert_eq!(inflections(&result), 0, "{case}: {:.5}", result.path);
    });
}

#[test]
fn pins_and_forced_corners_are_nodes() {
    for_each_case(30, |variant, seed, case| {
        let (points, tolerance) = scribble(seed, variant.columns());
        let (options, polyline) = shape(seed);
        let (pin, corner) = (points.len() / 3, points.len() * 2 / 3);
        let options = variant.applied(options).with_tolerance(tolerance);
        let result = fit(
            array(&points).view(),
            &options.with_pins([pin]).with_corners([corner]),
        )
        .unwrap();
        contract(&points, &result, polyline, case);
        for held in [&points[pin], &points[corner]] {
            let has_it = |segment: &Vec<Place>| segment[0] == *held || segment.last() == Some(held);
            assert!(controls(&result).iter().any(has_it), "{case}");
        }
    });
}

#[test]
fn without_corner_detection_every_join_is_smooth() {
    for_each_case(45, |variant, seed, case| {
        let (points, tolerance) = scribble(seed, variant.columns());
        let (options, polyline) = shape(seed);
        let options = variant
            .applied(options)
            .with_tolerance(tolerance)
            .with_corner_detection(false);
        let result = fit(array(&points).view(), &options).unwrap();
        variant.check(&points, &result, polyline, case);
        // A machine gets a corner where only a tiny arc would be smooth.
        let may_turn = variant == Arcs || extent(&points) == 0.0;
        assert!(
            may_turn || corners(&result).is_empty(),
            "{case}: {:?}",
            corners(&result)
        );
    });
}

#[test]
fn the_ends_take_the_tangents_given() {
    for_each_case(12, |variant, seed, case| {
        let random = &mut Pcg64::seed_from_u64(seed);
        let padded =
            |place: [f64; 3]| [place[0], place[1], place[2], 0.0][..variant.columns()].to_vec();
        let place = |step: i32| (f64::from(step) * TAU / 100.0).sin_cos();
        let points = Vec::from_iter(
            (0..=50)
                .map(place)
                .map(|(sin, cos)| padded([10.0 * cos, 10.0 * sin, cos * sin])),
        );
        // The half circle leaves upwards and arrives downwards.
        let widest = if variant == Arcs { 0.7 } else { 2.0 };
        let [start, end] = [0.25 * TAU, 0.75 * TAU].map(|angle| {
            let (sin, cos) = (angle + random.random_range(-widest..widest)).sin_cos();
            padded([cos, sin, 0.0])
        });
        let options = variant.applied(Options::default()).with_tolerance(0.2);
        let options = options
            .with_start_tangent(start.clone())
            .with_end_tangent(end.clone());
        let result = fit(array(&points).view(), &options)
            .unwrap_or_else(|error: Error| unreachable!("{case}: {error}"));
        variant.check(&points, &result, false, case);
        let control = controls(&result).concat();
        for (handle, given) in [(&control[..2], start), (&control[control.len() - 2..], end)] {
            let length = distance(&handle[0], &handle[1]);
            let direction = Vec::from_iter(
                handle[0]
                    .iter()
                    .zip(&handle[1])
                    .map(|(a, b)| (b - a) / length),
            );
            assert!(distance(&direction, &given) < 1e-7, "{case}");
        }
        assert!(corners(&result).is_empty(), "{case}");
    });
}

#[test]
fn a_ring_does_not_depend_on_its_start() {
    for_each_case(18, |variant, seed, case| {
        let (mut points, tolerance) = scribble(seed, variant.columns());
        let options = variant
            .applied(Options::default())
            .with_closed(true)
            .with_tolerance(tolerance);
        let first = fit(array(&points).view(), &options).unwrap();
        let shift = (7 + seed as usize) % points.len();
        points.rotate_left(shift);
        assert_eq!(
            controls(&first),
            controls(&fit(array(&points).view(), &options).unwrap()),
            "{case}"
        );
    });
}
