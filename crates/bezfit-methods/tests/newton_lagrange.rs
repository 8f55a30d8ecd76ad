//! Interpolated strokes, against known polynomials and brute-force distances.
#![allow(clippy::unwrap_used)]

use bezfit_curve::kurbo::{Line, ParamCurveNearest, Point};
use bezfit_methods::ndarray::{Array2, array};
use bezfit_methods::newton_lagrange::{Algorithm, Options, fit};
use bezfit_methods::{Error, Path};
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;

const ALGORITHMS: [Algorithm; 3] = [
    Algorithm::Uniform,
    Algorithm::ChordLength,
    Algorithm::Search,
];

fn by(algorithm: Algorithm) -> Options {
    Options::default().with_algorithm(algorithm)
}

fn stroke(count: usize, at: impl Fn(f64) -> [f64; 2]) -> Array2<f64> {
    Array2::from_shape_fn((count, 2), |(row, axis)| {
        at(row as f64 / (count - 1) as f64)[axis]
    })
}

/// A wave drawn at an uneven speed, on a tablet's grid.
fn wave() -> Array2<f64> {
    let pen = |t: f64| t + 0.04 * (20.0 * t).sin();
    stroke(400, |t| {
        [300.0 * pen(t), 60.0 * (9.0 * pen(t)).sin()].map(f64::round)
    })
}

/// The largest distance, both ways, between the points' polyline and a fine one on the path.
fn distance(path: &Path, points: &Array2<f64>) -> f64 {
    let places = path.segments().iter().flat_map(|curve| {
        let steps = 40 * curve.degree();
        (0..=steps).map(move |step| curve.eval(step as f64 / steps as f64))
    });
    let places: Vec<Point> = places.map(|p| Point::new(p[0], p[1])).collect();
    let points: Vec<Point> = points
        .outer_iter()
        .map(|p| Point::new(p[0], p[1]))
        .collect();
    let farthest = |from: &[Point], to: &[Point]| {
        let nearest = |&point| {
            let edges = to.windows(2).map(|edge| Line::new(edge[0], edge[1]));
            edges
                .map(|edge| edge.nearest(point, 0.0).distance_sq)
                .fold(f64::MAX, f64::min)
        };
        from.iter().map(nearest).fold(0.0, f64::max).sqrt()
    };
    farthest(&places, &points).max(farthest(&points, &places))
}

#[test]
fn the_eight_point_example_is_met_at_its_knots() {
    let points = array![
        [0., 0.],
        [1., 1.],
        [2., 3.],
        [3., 4.],
        [4., 3.],
        [5., 2.],
        [6., 1.],
        [7., 5.]
    ];
    let path = fit(points.view(), &by(Algorithm::Uniform).with_step(1))
        .unwrap()
        .path;
    let curve = &path.segments()[0];
    for (row, point) in points.outer_iter().enumerate() {
        assert!(
            (curve.eval(row as f64 / 7.0) - point)
                .iter()
                .all(|miss| miss.abs() < 1e-9)
        );
    }
    insta::assert_snapshot!(format!("{curve:.3}"));
}

#[test]
fn two_hundred_points_give_five_samples_and_recover_a_quartic() {
    let points = stroke(200, |t| [t, t.powi(4)]);
    assert_eq!(
        fit(points.view(), &by(Algorithm::Uniform)).unwrap().samples,
        [[0, 50, 100, 149, 199]]
    );
    let points = stroke(201, |t| [t, t.powi(4)]);
    let path = fit(points.view(), &by(Algorithm::Uniform)).unwrap().path;
    let expected = array![[0., 0.], [0.25, 0.], [0.5, 0.], [0.75, 0.], [1., 1.]];
    assert!(
        (expected - path.segments()[0].control_points())
            .iter()
            .all(|miss| miss.abs() < 1e-12)
    );
}

#[test]
fn the_second_algorithm_has_chord_length_knots() {
    let points = array![[0., 0.], [3., 4.], [3., 19.]];
    let path = fit(points.view(), &by(Algorithm::ChordLength).with_step(1))
        .unwrap()
        .path;
    assert!(
        (path.segments()[0].eval(0.25) - points.row(1))
            .iter()
            .all(|miss| miss.abs() < 1e-12)
    );
}

#[test]
fn the_search_avoids_the_swings_of_fixed_sampling() {
    let points = wave();
    let fits = ALGORITHMS.map(|algorithm| fit(points.view(), &by(algorithm)).unwrap());
    let errors = fits.each_ref().map(|fit| distance(&fit.path, &points));
    assert!(5.0 * errors[2] < errors[0].min(errors[1]), "{errors:?}");
    for (fit, error) in fits.iter().zip(errors) {
        assert!((fit.stray.max(fit.path.max_error()) / error - 1.0).abs() < 0.03);
    }
    let lines = fits.map(|fit| format!("{fit:.1}"));
    insta::assert_snapshot!(lines.join("\n"));
}

#[test]
fn loops_cusps_and_zigzags_fit_within_the_tolerance() {
    let cycloid = |reach: f64| {
        stroke(300, move |t| {
            [
                200.0 * t - reach * (20.0 * t).sin(),
                reach * (20.0 * t).cos(),
            ]
        })
    };
    let zigzag = stroke(301, |t| [100.0 * t, 80.0 * ((6.0 * t).fract() - 0.5).abs()]);
    for points in [cycloid(30.0), cycloid(10.0), zigzag] {
        for (algorithm, tolerance) in ALGORITHMS.into_iter().flat_map(|a| [(a, 2.0), (a, 0.2)]) {
            let path = fit(points.view(), &by(algorithm).with_tolerance(tolerance))
                .unwrap()
                .path;
            assert!(distance(&path, &points) <= 1.02 * tolerance);
            assert!(algorithm != Algorithm::Search || path.segments().len() <= 16);
        }
    }
}

#[test]
fn any_finite_points_fit_within_the_tolerance() {
    let mut rng = Pcg64::seed_from_u64(1);
    for trial in 0..150 {
        let size = [1e-300, 1.0, 1e300][rng.random_range(0..3)];
        let shape = (rng.random_range(4..30), rng.random_range(2..4));
        let points =
            Array2::from_shape_simple_fn(shape, || size * f64::from(rng.random_range(-1..2)));
        let options = by(ALGORITHMS[trial % 3])
            .with_step(2)
            .with_closed(rng.random());
        assert!(fit(points.view(), &options).unwrap().stray.is_finite());
        let fit = fit(points.view(), &options.clone().with_tolerance(0.3 * size)).unwrap();
        assert!(fit.path.max_error().max(fit.stray) <= 0.3 * size);
        assert_eq!(fit.path.is_closed(), options.closed);
    }
}

#[test]
fn bad_input_is_named() {
    let error = |points: Array2<f64>, options| fit(points.view(), &options).unwrap_err();
    let default = Options::default;
    assert_eq!(
        error(Array2::ones((5, 2)), default()).to_string(),
        "all points are equal"
    );
    assert_eq!(
        error(array![[0., 0.], [f64::NAN, 1.]], default()),
        Error::NotFinite(1)
    );
    let too_few = error(array![[0., 0.], [1., 1.]], default().with_degree(3));
    assert_eq!(
        too_few,
        Error::TooFewPoints {
            needed: 4,
            found: 2
        }
    );
    let too_many = error(wave(), by(Algorithm::Uniform).with_step(2));
    assert!(matches!(too_many, Error::TooManyPoints { limit: 81, .. }));
    for options in [
        default().with_step(0),
        default().with_degree(21),
        default().with_tolerance(0.0),
    ] {
        assert!(matches!(
            error(wave(), options),
            Error::InvalidOption { .. }
        ));
    }
}
