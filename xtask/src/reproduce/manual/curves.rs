//! Known curves, and points on them. The tests of bezfit-degree include this file.
#![allow(clippy::unwrap_used)]

use bezfit_degree::Bezier;
use bezfit_degree::ndarray::{Array2, array};
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;

/// A curve is regular here if its speed never falls below this share of its mean.
const SLOWEST: f64 = 0.1;

pub(crate) fn points_at(curve: &Bezier, parameters: &[f64]) -> Array2<f64> {
    let shape = (parameters.len(), curve.dimension());
    Array2::from_shape_fn(shape, |(row, axis)| curve.eval(parameters[row])[axis])
}

fn speeds(curve: &Bezier, steps: usize) -> Vec<f64> {
    let velocities = (0..steps).map(|step| curve.derivative((step as f64 + 0.5) / steps as f64, 1));
    velocities.map(|v| v.dot(&v).sqrt()).collect()
}

/// The parameters at which `curve` has covered these shares of its length.
fn at_lengths(curve: &Bezier, shares: &[f64]) -> Vec<f64> {
    let steps = 2000;
    let mut lengths = vec![0.0];
    speeds(curve, steps)
        .iter()
        .for_each(|v| lengths.push(lengths[lengths.len() - 1] + v));
    let parameter = |share: &f64| {
        let target = share * lengths[steps];
        let step = lengths
            .partition_point(|&length| length <= target)
            .min(steps)
            - 1;
        (step as f64 + (target - lengths[step]) / (lengths[step + 1] - lengths[step]))
            / steps as f64
    };
    shares.iter().map(parameter).collect()
}

/// The article's quartic, and 84 points at equal steps of length along it.
pub(crate) fn shark_fin() -> (Bezier, Array2<f64>) {
    let control = array![
        [0., 0.],
        [0.75, 2.],
        [3.06977, 1.28953],
        [1.8056, 2.14951],
        [1.25521, 0.]
    ];
    let curve = Bezier::new(control).unwrap();
    let shares: Vec<f64> = (0..84).map(|index| f64::from(index) / 83.0).collect();
    let points = points_at(&curve, &at_lengths(&curve, &shares));
    (curve, points)
}

/// A regular curve of degree 3 to 6 with control points in the unit square, and 100 points on it.
///
/// The points are at random parameters for half of the seeds, and at random lengths for the rest.
/// Each coordinate has Gaussian noise of this standard deviation, except at the ends.
pub(crate) fn random_curve(seed: u64, noise: f64) -> (Bezier, Array2<f64>) {
    let mut rng = Pcg64::seed_from_u64(seed);
    let curve = loop {
        let control = Array2::from_shape_simple_fn((4 + seed as usize % 4, 2), || rng.random());
        let curve = Bezier::new(control).unwrap();
        let speeds = speeds(&curve, 200);
        let mean = speeds.iter().sum::<f64>() / 200.0;
        if speeds.iter().all(|&speed| speed > SLOWEST * mean) {
            break curve;
        }
    };
    let mut places: Vec<f64> = (0..98).map(|_| rng.random()).chain([0.0, 1.0]).collect();
    places.sort_by(f64::total_cmp);
    if seed % 8 >= 4 {
        places = at_lengths(&curve, &places);
    }
    let mut points = points_at(&curve, &places);
    for value in points.iter_mut().take(198).skip(2) {
        let radius = (-2.0 * (1.0 - rng.random::<f64>()).ln()).sqrt();
        *value += noise * radius * (std::f64::consts::TAU * rng.random::<f64>()).cos();
    }
    (curve, points)
}

/// Whether the curves have one degree, and control points within 10⁻⁶ of each other.
pub(crate) fn same_curve(a: &Bezier, b: &Bezier) -> bool {
    let (a, b) = (a.control_points(), b.control_points());
    a.dim() == b.dim() && a.iter().zip(b).all(|(a, b)| (a - b).abs() < 1e-6)
}
