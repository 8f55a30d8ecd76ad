//! How well the comparison of handwriting finds a stroke again, among others, under noise.

use std::f64::consts::TAU;

use anyhow::Result;
use bezfit_curve::kurbo::{Affine, Point, Rect, Vec2};
use bezfit_methods::compare::Signature;
use ndarray::Array2;
use rand::RngExt;
use rand_pcg::Pcg64;

use super::drawings::random;
use crate::format::{self, fixed, median};

const STROKES: usize = 80;
const COPIES: usize = 5;
/// Standard deviations, in percent of a stroke's diagonal.
const NOISES: [f64; 5] = [0.0, 0.25, 0.5, 1.0, 2.0];

/// A stroke as the sum of three circular motions and a drift, each a speed and a first offset.
struct Stroke([(f64, Vec2); 3], Vec2);

impl Stroke {
    fn new(random: &mut Pcg64) -> Self {
        let mut offset = |size: f64| {
            Vec2::from_angle(random.random_range(0.0..TAU)) * size * random.random_range(0.3..1.0)
        };
        let (motions, drift) = (
            [(3.0, offset(1.0)), (-6.0, offset(0.6)), (11.0, offset(0.3))],
            offset(3.0),
        );
        Self(motions, drift)
    }

    fn points(&self, count: usize) -> Vec<Point> {
        let at = |index: usize| {
            let time = index as f64 / (count - 1) as f64;
            let circling = self.0.iter().map(|(speed, offset)| {
                (Affine::rotate(speed * time) * offset.to_point()).to_vec2()
            });
            (self.1 * time + circling.sum::<Vec2>()).to_point()
        };
        (0..count).map(at).collect()
    }

    /// Sampled anew, shaken, turned, scaled, and half of the time reversed.
    fn copy(&self, noise: f64, random: &mut Pcg64) -> Vec<Point> {
        let mut points = self.points(random.random_range(75..300));
        let start = Rect::from_points(points[0], points[0]);
        let bounds = points
            .iter()
            .fold(start, |bounds, &point| bounds.union_pt(point));
        let deviation = noise / 100.0 * bounds.size().to_vec2().hypot();
        let pose = Affine::rotate(random.random_range(0.0..TAU))
            * Affine::scale(10_f64.powf(random.random_range(-1.0..1.0)));
        // Three uniform draws are near enough Gaussian.
        let mut shake = || deviation * (0..3).map(|_| random.random_range(-1.0..1.0)).sum::<f64>();
        points
            .iter_mut()
            .for_each(|point| *point = pose * (*point + Vec2::new(shake(), shake())));
        if random.random_bool(0.5) {
            points.reverse();
        }
        points
    }
}

fn signature(points: &[Point]) -> Result<Signature> {
    let rows = Array2::from(Vec::from_iter(
        points.iter().map(|point| [point.x, point.y]),
    ));
    Ok(Signature::new(rows.view())?)
}

pub(super) fn table(seed: u64) -> Result<String> {
    let random = &mut random(seed, "strokes");
    let strokes = Vec::from_iter((0..STROKES).map(|_| Stroke::new(random)));
    let originals = strokes.iter().map(|stroke| signature(&stroke.points(150)));
    let originals: Vec<Signature> = originals.collect::<Result<_>>()?;
    let mut rows = Vec::new();
    for noise in NOISES {
        let mut distances = Vec::new();
        for own in (0..STROKES * COPIES).map(|trial| trial % STROKES) {
            let copy = signature(&strokes[own].copy(noise, random))?;
            let distance = |original: usize| originals[original].compare(&copy).distance;
            let others = (0..STROKES).filter(|&other| other != own).map(distance);
            distances.push([distance(own), format::least(others)]);
        }
        let found = distances.iter().filter(|[own, other]| own < other).count();
        let [own, other] =
            [0, 1].map(|which| fixed(median(distances.iter().map(|pair| pair[which])), 3));
        let share = fixed(100.0 * found as f64 / distances.len() as f64, 1);
        rows.push(vec![format!("{noise}%"), format!("{share}%"), own, other]);
    }
    Ok(format::table(
        "Noise | Finds its original first | Median distance to it | To the nearest other",
        rows,
    ))
}
