//! Shapes whose right fit is known.

use std::f64::consts::TAU;

use crate::check::{Place, array, at, contract, controls, corners, distance};
use bezfit_spline::{Error, Fit, Options, fit, ndarray::Array2};
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;

pub(crate) fn fitted(points: &[Place], options: &Options) -> Fit {
    let result = fit(array(points).view(), options).unwrap();
    contract(points, &result, false, "shape");
    result
}

pub(crate) fn within(tolerance: f64) -> Options {
    Options::default().with_tolerance(tolerance)
}

pub(crate) fn degrees(fit: &Fit) -> Vec<usize> {
    fit.path
        .segments()
        .iter()
        .map(|segment| segment.degree())
        .collect()
}

pub(crate) fn circle(count: usize) -> Vec<Place> {
    (0..count)
        .map(|index| index as f64 / count as f64 * TAU)
        .map(|angle| vec![100.0 * angle.cos(), 100.0 * angle.sin()])
        .collect()
}

/// Points about a unit apart on each segment, with noise of this deviation.
fn digitize(segments: &[&[[f64; 2]]], noise: f64) -> Vec<Place> {
    let mut random = Pcg64::seed_from_u64(7);
    let mut points = Vec::new();
    for segment in segments {
        let control: Vec<Place> = segment.iter().map(|point| point.to_vec()).collect();
        let count = control
            .windows(2)
            .map(|leg| distance(&leg[0], &leg[1]))
            .sum::<f64>() as usize;
        points.extend((0..count).map(|index| at(&control, index as f64 / count as f64)));
    }
    points.iter_mut().flatten().for_each(|value| {
        *value += noise * (0..3).map(|_| random.random_range(-1.0..1.0)).sum::<f64>()
    });
    points
}

const SQUARE: [&[[f64; 2]]; 4] = [
    &[[0.0, 0.0], [50.0, 9.0]],
    &[[50.0, 9.0], [41.0, 59.0]],
    &[[41.0, 59.0], [-9.0, 50.0]],
    &[[-9.0, 50.0], [0.0, 0.0]],
];
const LETTER_D: [&[[f64; 2]]; 5] = [
    &[[0.0, 0.0], [60.0, 0.0]],
    &[[60.0, 0.0], [93.0, 0.0], [120.0, 27.0], [120.0, 60.0]],
    &[[120.0, 60.0], [120.0, 93.0], [93.0, 120.0], [60.0, 120.0]],
    &[[60.0, 120.0], [0.0, 120.0]],
    &[[0.0, 120.0], [0.0, 0.0]],
];

#[test]
fn samples_of_a_cubic_give_back_that_cubic() {
    let cubics = [
        [[0.0, 0.0], [1.0, 2.0], [3.0, 2.0], [4.0, 0.0]],
        [[0.0, 0.0], [3.0, 3.0], [1.0, -3.0], [4.0, 0.0]],
        [[0.0, 0.0], [6.0, 3.0], [-2.0, 3.0], [4.0, 0.0]],
        [[0.0, 0.0], [0.3, 0.4], [1.0, 2.0], [5.0, 1.0]],
        [[0.0, 0.0], [0.0, 0.55], [0.45, 1.0], [1.0, 1.0]],
    ];
    for (cubic, tolerance, count) in cubics
        .into_iter()
        .flat_map(|cubic| [(cubic, 1e-2, 30), (cubic, 1e-4, 200), (cubic, 1e-7, 50)])
    {
        let control: Vec<Place> = cubic.iter().map(|point| point.to_vec()).collect();
        let points: Vec<Place> = (0..=count)
            .map(|index| at(&control, (f64::from(index) / f64::from(count)).powf(1.2)))
            .collect();
        let found = controls(&fitted(&points, &within(tolerance)));
        assert_eq!(found.len(), 1, "{cubic:?} at {tolerance}");
        assert!(
            found[0]
                .iter()
                .zip(&control)
                .all(|(a, b)| distance(a, b) < 1e-6),
            "{cubic:?} at {tolerance}: {found:?}"
        );
    }
}

#[test]
fn a_circle_within_a_thousandth_of_its_radius_takes_four_smooth_segments_at_most() {
    for count in [24, 100, 360, 5000] {
        let result = fitted(&circle(count), &within(0.1).with_closed(true));
        assert!(
            result.path.segments().len() <= 4,
            "{count} points: {:?}",
            degrees(&result)
        );
        assert!(corners(&result).is_empty());
    }
}

#[test]
fn a_noisy_square_is_four_lines_between_its_corners() {
    for options in [within(0.5), Options::default()] {
        let result = fitted(&digitize(&SQUARE, 0.1), &options.with_closed(true));
        assert_eq!(degrees(&result), [1; 4]);
        assert!(SQUARE.iter().all(|side| {
            corners(&result)
                .iter()
                .any(|corner| distance(corner, &side[0]) < 0.15)
        }));
    }
}

#[test]
fn lines_run_smoothly_into_curves() {
    let result = fitted(&digitize(&LETTER_D, 0.05), &within(0.25).with_closed(true));
    assert_eq!(corners(&result).len(), 2);
    assert_eq!(
        degrees(&result)
            .iter()
            .filter(|&&degree| degree == 1)
            .count(),
        3
    );
    insta::assert_snapshot!(format!("{:.0}", result.path));
}

#[test]
fn the_automatic_tolerance_follows_the_noise() {
    for noise in [0.02, 0.1, 0.3] {
        let result = fitted(
            &digitize(&LETTER_D, noise),
            &Options::default().with_closed(true),
        );
        assert!(
            (3.0 * noise..7.0 * noise).contains(&result.tolerance),
            "{} for {noise}",
            result.tolerance
        );
        assert!(result.path.segments().len() <= 5);
    }
}

#[test]
fn more_segments_fit_a_circle_as_theory_says() {
    // The best cubic for an arc of angle a is off by about 1.3e-5 a⁶ of the radius.
    for count in [3, 4, 6] {
        let error = fitted(
            &circle(360),
            &Options::default().with_closed(true).with_segments(count),
        )
        .path
        .max_error();
        assert!(
            error < 2.0 * 100.0 * 1.3e-5 * (TAU / count as f64).powi(6),
            "{count} segments: {error}"
        );
    }
}

#[test]
fn a_corner_can_be_forbidden() {
    let points = digitize(&SQUARE[..3], 0.0);
    let result = fitted(&points, &within(0.3).with_smooth_points([50]));
    assert_eq!(corners(&result).len(), 1);
    assert!(distance(&corners(&result)[0], &SQUARE[2][0]) < 0.3);
}

#[test]
fn a_helix_is_smooth_in_space() {
    let points: Vec<Place> = (0..400)
        .map(|index| f64::from(index) / 30.0)
        .map(|t| vec![t.cos(), t.sin(), 0.2 * t])
        .collect();
    let result = fitted(&points, &within(0.01));
    assert!(result.path.segments().len() <= 12, "{:?}", degrees(&result));
    assert!(corners(&result).is_empty());
}

#[test]
fn the_smallest_inputs_are_lines() {
    let (a, b) = (vec![1.0, 2.0], vec![3.0, 5.0]);
    assert_eq!(
        controls(&fitted(&[a.clone(), a.clone()], &Options::default())),
        [[a.clone(), a.clone()]]
    );
    assert_eq!(
        controls(&fitted(
            &[a.clone(), b.clone(), b.clone()],
            &Options::default()
        )),
        [[a.clone(), b.clone()]]
    );
    assert_eq!(degrees(&fitted(&[a.clone(), b, a], &within(0.01))), [1, 1]);
}

#[test]
fn bad_input_names_its_cause() {
    let error = |points: Array2<f64>, options: Options| fit(points.view(), &options).unwrap_err();
    let ring = || array(&circle(8));
    assert_eq!(error(Array2::zeros((0, 2)), within(1.0)), Error::NoPoints);
    assert_eq!(
        error(Array2::zeros((3, 1)), within(1.0)),
        Error::TooFewCoordinates(1)
    );
    assert_eq!(
        error(array(&[vec![0.0, 0.0], vec![1.0, f64::NAN]]), within(1.0)),
        Error::NotFinite(1)
    );
    assert_eq!(
        error(ring(), within(0.0)).to_string(),
        "the tolerance must be positive and finite, but is 0"
    );
    assert_eq!(
        error(ring(), within(1.0).with_pins([8])),
        Error::NoSuchPoint { index: 8, count: 8 }
    );
    assert_eq!(
        error(
            ring(),
            within(1.0).with_corners([2]).with_smooth_points([2])
        ),
        Error::CornerAndSmooth(2)
    );
    assert_eq!(
        error(
            ring(),
            Options::default().with_closed(true).with_segments(1)
        ),
        Error::TooFewSegments {
            asked: 1,
            needed: 2
        }
    );
}

#[test]
fn the_corners_of_a_polygon_give_its_sides() {
    let bracket = [
        [0.0, 0.0],
        [60.0, 0.0],
        [60.0, 20.0],
        [20.0, 20.0],
        [20.0, 80.0],
        [0.0, 80.0],
    ]
    .map(Vec::from);
    for points in [bracket.to_vec(), circle(6)] {
        for options in [within(0.1), Options::default()] {
            assert_eq!(degrees(&fitted(&points, &options)), [1; 5]);
            assert_eq!(
                degrees(&fitted(&points, &options.with_closed(true))),
                [1; 6]
            );
        }
    }
}

#[test]
fn a_long_gap_is_a_line_between_tangent_arcs_and_a_curve_in_a_circle() {
    let half = |side: f64| {
        (0..12)
            .map(move |step| (f64::from(step) / 22.0 - 0.25) * TAU)
            .map(move |angle| {
                vec![
                    side * (40.0 + 10.0 * angle.cos()),
                    side * 10.0 * angle.sin(),
                ]
            })
    };
    let slot = fitted(
        &half(1.0).chain(half(-1.0)).collect::<Vec<_>>(),
        &within(0.05).with_closed(true),
    );
    let bounds = slot.path.bounding_box().unwrap();
    assert!(
        bounds.y1 < 10.06 && bounds.y0 > -10.06 && corners(&slot).is_empty(),
        "{bounds:?}"
    );
    let broken = fitted(&circle(60)[8..], &within(0.1).with_closed(true));
    assert!(corners(&broken).is_empty() && !degrees(&broken).contains(&1));
}

#[test]
fn an_arc_is_as_short_in_any_plane() {
    let arc = &circle(200)[..100];
    let upright: Vec<Place> = arc
        .iter()
        .map(|point| vec![point[0], 5.0, point[1]])
        .collect();
    assert_eq!(
        degrees(&fitted(&upright, &within(0.125))),
        degrees(&fitted(arc, &within(0.1)))
    );
}
