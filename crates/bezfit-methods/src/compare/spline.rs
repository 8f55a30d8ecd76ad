//! The least-squares cubic B-spline of a stroke, at equal steps of its own length.

use std::sync::LazyLock;

use bezfit_basis::least_squares;
use bezfit_curve::kurbo::{Point, Vec2};
use ndarray::{Array2, ArrayView1};

use crate::Error;

/// Enough to follow a letter with several loops, and few enough to average out a pen's jitter.
const CONTROL_POINTS: usize = 24;
/// Places on the stroke that the spline is fitted to: about twenty for each control point.
const SAMPLES: usize = 512;
/// Jitter adds length where the pen was slow, so the samples are spread again by the length of
/// the smooth spline. They have settled after this many rounds.
const ROUNDS: usize = 3;

/// The B-splines at each sample, and the matrix that takes samples to their least-squares control
/// points. They are the same for every stroke.
static MATRICES: LazyLock<Result<[Array2<f64>; 2], Error>> = LazyLock::new(|| {
    let basis = basis();
    // B-splines are well conditioned, so the normal equations lose nothing that matters.
    let pseudoinverse = least_squares(basis.t().dot(&basis).view(), basis.t())?;
    Ok([basis, pseudoinverse.as_standard_layout().into_owned()])
});

/// The control points for a `stroke` of two or more points.
pub(super) fn control_points(stroke: &[Point]) -> Result<Vec<Vec2>, Error> {
    let [basis, pseudoinverse] = MATRICES.as_ref().map_err(Error::clone)?;
    let fit = |places: &[f64]| {
        let sample = |&place: &f64| {
            let (index, share) = locate(place, stroke.len());
            stroke[index].lerp(stroke[index + 1], share).to_vec2()
        };
        product(pseudoinverse, &Vec::from_iter(places.iter().map(sample)))
    };
    let mut places = equal_steps(stroke);
    let mut control = fit(&places);
    for _ in 0..ROUNDS {
        let smooth = Vec::from_iter(product(basis, &control).into_iter().map(Vec2::to_point));
        let moved = equal_steps(&smooth).into_iter().map(|step| {
            let (index, share) = locate(step, SAMPLES);
            places[index] + share * (places[index + 1] - places[index])
        });
        places = moved.collect();
        control = fit(&places);
    }
    Ok(control)
}

/// A matrix times a column of vectors. With only two columns, a general product spends its time
/// on packing.
fn product(matrix: &Array2<f64>, vectors: &[Vec2]) -> Vec<Vec2> {
    let weighted = |row: ArrayView1<'_, f64>| row.iter().zip(vectors).map(|(&a, &b)| a * b).sum();
    matrix.outer_iter().map(weighted).collect()
}

/// The fractional indices of places at equal steps of length along a polyline.
fn equal_steps(polyline: &[Point]) -> Vec<f64> {
    let mut lengths = vec![0.0];
    for (index, edge) in polyline.windows(2).enumerate() {
        lengths.push(lengths[index] + edge[0].distance(edge[1]));
    }
    let last = polyline.len() - 1;
    let place = |step: usize| {
        let target = lengths[last] * step as f64 / (SAMPLES - 1) as f64;
        let index = lengths
            .partition_point(|&length| length <= target)
            .clamp(1, last)
            - 1;
        let edge = (lengths[index + 1] - lengths[index]).max(f64::MIN_POSITIVE);
        index as f64 + ((target - lengths[index]) / edge).min(1.0)
    };
    (0..SAMPLES).map(place).collect()
}

/// The edge that holds a fractional index among `count` points, and how far along it that is.
fn locate(place: f64, count: usize) -> (usize, f64) {
    let index = (place as usize).min(count - 2);
    (index, place - index as f64)
}

/// The uniform cubic B-splines at each sample. Each end has no curvature, which makes it a
/// control point as well determined as the others.
fn basis() -> Array2<f64> {
    let last = CONTROL_POINTS - 1;
    let bump =
        |x: f64| ((2.0 - x.abs()).max(0.0).powi(3) - 4.0 * (1.0 - x.abs()).max(0.0).powi(3)) / 6.0;
    Array2::from_shape_fn((SAMPLES, CONTROL_POINTS), |(row, column)| {
        let x = (row * last) as f64 / (SAMPLES - 1) as f64;
        // The control point beyond an end is the mirror image of the one before that end.
        let mirrored = |steps_from_end| [2.0, -1.0].get(steps_from_end).copied().unwrap_or(0.0);
        bump(x - column as f64)
            + mirrored(column) * bump(x + 1.0)
            + mirrored(last - column) * bump(x - CONTROL_POINTS as f64)
    })
}
