//! Computes the point files from their formulas.

use std::f64::consts::{PI, TAU};

use anyhow::Result;
use bezfit_curve::kurbo::Vec2;
use bezfit_curve::{Bezier, Point};
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;

use crate::generated::{File, line_difference};

/// The control points of the regression article's shark fin.
pub(crate) const SHARK_FIN: [[f64; 2]; 5] = [
    [0.0, 0.0],
    [0.75, 2.0],
    [3.06977, 1.28953],
    [1.8056, 2.14951],
    [1.25521, 0.0],
];
/// The number of points, and their noise, that the article's AIC column implies.
const FIN_POINTS: usize = 84;
const DIGITIZING_NOISE: f64 = 5.6e-4;
/// Noise of 1% of the fin's size: plain to see, and far less than the cubic's error.
const HEAVY_NOISE: f64 = 0.02;
/// The chords by which the fin's length is measured.
const FIN_CHORDS: usize = 20_000;
/// The noise of the readings: a thirtieth of their range.
const READING_NOISE: f64 = 0.7;
/// A pen's tremor, in pixels.
const TREMOR: f64 = 0.1;

pub(super) fn files() -> Result<Vec<File>> {
    let fin = shark_fin()?;
    Ok(vec![
        csv("shark-fin", 12, &fin),
        csv(
            "shark-fin-digitized",
            6,
            &with_noise(&fin, DIGITIZING_NOISE, 1),
        ),
        csv("shark-fin-noisy", 6, &with_noise(&fin, HEAVY_NOISE, 2)),
        function("peak", 9, |x| 4.0 * (-(x - 4.0).powi(2) / 1.5).exp()),
        function("step", 10, |x| if x < 4.5 { 0.0 } else { 3.0 }),
        function("oscillation", 11, |x| {
            3.0 * (-x / 8.0).exp() * (1.2 * x).sin()
        }),
        function("sawtooth", 10, |x| x % 5.0),
        stroke("arc", 201, |t| {
            (
                150.0 - 150.0 * (2.6 * t).cos(),
                110.0 * (2.6 * t).sin() + 20.0 * t,
            )
        }),
        stroke("wave", 601, |t| {
            (520.0 * t, 60.0 * (1.0 - 0.3 * t) * (2.0 * TAU * t).sin())
        }),
        stroke("loop", 451, |t| {
            (
                300.0 * t + 105.0 * (TAU * t).sin(),
                85.0 * (1.0 - (TAU * t).cos()),
            )
        }),
        stroke("zigzag", 551, |t| {
            (380.0 * t, 130.0 * (1.0 - (5.0 * t % 2.0 - 1.0).abs()))
        }),
        csv("readings", 3, &readings()),
        csv("naca-2412", 6, &naca_four_digit(0.02, 0.4, 0.12)),
    ])
}

fn csv(name: &str, decimals: usize, points: &[Point]) -> File {
    // Adding zero after rounding turns a negative zero, whose sign is noise, into a plain one.
    let scale = 10_u64.pow(decimals as u32) as f64;
    let round = |value: f64| (value * scale).round() / scale + 0.0;
    let rows = points
        .iter()
        .map(|point| format!("{},{}\n", round(point.x), round(point.y)));
    File {
        path: format!("datasets/points/{name}.csv"),
        bytes: format!("x,y\n{}", rows.collect::<String>()).into(),
        difference: |committed, fresh| line_difference(committed, fresh, |a, b| a == b),
    }
}

fn shark_fin() -> Result<Vec<Point>> {
    let curve = Bezier::new(ndarray::arr2(&SHARK_FIN))?;
    let at = |chords: f64| {
        let point = curve.eval(chords / FIN_CHORDS as f64);
        Point::new(point[0], point[1])
    };
    let mut along = vec![0.0];
    for chord in 0..FIN_CHORDS {
        along.push(along[chord] + at(chord as f64).distance(at(chord as f64 + 1.0)));
    }
    Ok(sample(FIN_POINTS, |share| {
        let length = share * along[FIN_CHORDS];
        let chord = along.partition_point(|&end| end < length).max(1) - 1;
        at(chord as f64 + (length - along[chord]) / (along[chord + 1] - along[chord]))
    }))
}

fn sample(count: usize, point: impl Fn(f64) -> Point) -> Vec<Point> {
    (0..count)
        .map(|index| point(index as f64 / (count - 1) as f64))
        .collect()
}

/// Adds Gaussian noise, by the Box-Muller transform, to all points but the two ends.
fn with_noise(points: &[Point], deviation: f64, seed: u64) -> Vec<Point> {
    let mut rng = Pcg64Mcg::seed_from_u64(seed);
    let mut noisy = points.to_vec();
    for point in &mut noisy[1..points.len() - 1] {
        let radius = deviation * (-2.0 * (1.0 - rng.random::<f64>()).ln()).sqrt();
        *point += radius * Vec2::from_angle(TAU * rng.random::<f64>());
    }
    noisy
}

/// A rise and a slow fall, read with noise, and three readings that went wrong.
fn readings() -> Vec<Point> {
    let exact = sample(121, |share| {
        let x = 60.0 * share;
        Point::new(x, 20.0 + 5.0 * x * (-x / 12.0).exp())
    });
    let noisy = with_noise(&exact, READING_NOISE, 3);
    let at_exact_x = |(exact, noisy): (&Point, Point)| Point::new(exact.x, noisy.y);
    let mut points = Vec::from_iter(exact.iter().zip(noisy).map(at_exact_x));
    for (index, fault) in [(31, -9.0), (70, 8.0), (97, 11.0)] {
        points[index].y += fault;
    }
    points
}

fn function(name: &str, count: u32, y: fn(f64) -> f64) -> File {
    let points: Vec<Point> = (0..count)
        .map(f64::from)
        .map(|x| Point::new(x, y(x)))
        .collect();
    csv(&format!("function-{name}"), 3, &points)
}

fn stroke(name: &str, count: usize, place: fn(f64) -> (f64, f64)) -> File {
    // A hand starts and ends at half its mean speed.
    let points = sample(count, |time| {
        place(time - 0.5 * (TAU * time).sin() / TAU).into()
    });
    csv(
        &format!("stroke-{name}"),
        2,
        &with_noise(&points, TREMOR, count as u64),
    )
}

/// An airfoil of unit chord, from its greatest camber, where that lies, and its thickness.
fn naca_four_digit(camber: f64, crest: f64, thickness: f64) -> Vec<Point> {
    sample(81, |share| {
        let x = (PI * share).cos().powi(2);
        let polynomial = x * (-0.1260 + x * (-0.3516 + x * (0.2843 - 0.1015 * x)));
        let half = 5.0 * thickness * (0.2969 * x.sqrt() + polynomial);
        let reach = if x < crest { crest } else { 1.0 - crest };
        let from_crest = (x - crest) / reach;
        let normal = Vec2::new(2.0 * camber * from_crest / reach, 1.0).normalize();
        Point::new(x, camber * (1.0 - from_crest * from_crest))
            + half.copysign(0.5 - share) * normal
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_fin_is_evenly_spaced_on_its_quartic() {
        let fin = bezfit_curve::Contour::open(shark_fin().unwrap());
        let curve = Bezier::new(ndarray::arr2(&SHARK_FIN)).unwrap();
        assert!(curve.deviation(fin.to_array().view()).unwrap().max_error < 1e-12);
        let steps: Vec<f64> = fin
            .points
            .windows(2)
            .map(|pair| pair[0].distance(pair[1]))
            .collect();
        // Chords fall short of their arcs only where the fin turns sharply, at its tip.
        let uneven = |step: &&f64| (*step / steps[0] - 1.0).abs() > 1e-3;
        assert!(steps.iter().filter(uneven).count() <= 3);
    }

    #[test]
    fn a_symmetric_airfoil_has_its_nominal_thickness() {
        let top = naca_four_digit(0.0, 0.4, 0.12)
            .into_iter()
            .max_by(|a, b| a.y.total_cmp(&b.y))
            .unwrap();
        assert!((top.y - 0.06).abs() < 1e-4 && (top.x - 0.3).abs() < 0.02);
    }
}
