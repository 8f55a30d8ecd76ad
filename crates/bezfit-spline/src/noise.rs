//! A tolerance for points that come without one, from how much they scatter.

use bezfit_curve::quantile;

use crate::vector::{Vector, outermost};

/// The least automatic tolerance, as a share of the data's diagonal: unseen on a screen.
pub(crate) const FINEST: f64 = 2e-4;
/// The largest, unless the scatter is white noise, so that a few points far apart are not
/// mistaken for noise.
const COARSEST: f64 = 0.02;
/// The most that scatter grows when the stride doubles, if it is noise. Shape grows 16-fold.
const NOISE_GROWTH: f64 = 2.0;
/// The most that white noise differs between strides, by chance. A zigzag vanishes at one of them.
const WHITE_RATIO: f64 = 1.5;
/// The fewest points in which noise is known to be white.
const FEWEST_WHITE: usize = 40;
/// The largest deviation that can be noise, as a share of the diagonal. Points scattered over
/// the whole box have 0.2.
const LOUDEST: f64 = 0.12;
/// The share of points at which the path doubles back, from which they are closer together than
/// their noise.
const CROWDED: f64 = 0.15;
/// The most points examined at each stride.
const MOST_PROBES: usize = 4096;

/// A tolerance that the largest of this many noisy points should just meet. Where the points are
/// closer together than their noise, also its standard deviation.
pub(crate) fn estimate<const N: usize>(points: &[Vector<N>]) -> (f64, Option<f64>) {
    let size = diagonal(points);
    let is_crowded = doubling_back(points) > CROWDED;
    let measure = if is_crowded { jitter } else { scatter };
    let deviations = [1, 2, 3].map(|stride| measure(points, stride));
    let least = deviations.into_iter().fold(f64::MAX, f64::min);
    let most = deviations.into_iter().fold(0.0, f64::max);
    // Scatter that is the same at every stride is surely noise, and not shape.
    let is_white = points.len() >= FEWEST_WHITE && most < (WHITE_RATIO * least).min(LOUDEST * size);
    let hidden = (!is_white).then(|| hidden_deviation(points));
    let deviation = hidden.unwrap_or(most);
    let coarsest = if is_white { f64::MAX } else { COARSEST * size };
    // The largest of n normal deviates is near √(2 ln n); the bit length stands in for the logarithm.
    let largest = (1.4 * f64::from(points.len().max(2).ilog2())).sqrt() + 1.0;
    let tolerance = (deviation * largest).max(FINEST * size).min(coarsest);
    (tolerance, (is_crowded && is_white).then_some(deviation))
}

/// The diagonal of the box around a plane path. In space, a size that no rotation changes.
fn diagonal<const N: usize>(points: &[Vector<N>]) -> f64 {
    if N > 2 {
        return 2.0 * outermost(points).1;
    }
    let range = |axis: usize| {
        let values = points.iter().map(|point| point[axis]);
        values.clone().fold(0.0, f64::max) - values.fold(0.0, f64::min)
    };
    (range(0).powi(2) + range(1).powi(2)).sqrt()
}

/// The noise where it is not white. Rounded or smoothed coordinates hide part of theirs from
/// their nearest neighbours, and sparse ones show shape as scatter.
fn hidden_deviation<const N: usize>(points: &[Vector<N>]) -> f64 {
    let mut noise = scatter(points, 1);
    for stride in [2, 4] {
        let wider = scatter(points, stride);
        if wider > NOISE_GROWTH * noise && noise > 0.0 {
            if stride == 2 {
                noise *= (NOISE_GROWTH * noise / wider).powi(2);
            }
            break;
        }
        if points.len() >= 16 * stride {
            noise = noise.max(wider);
        }
    }
    noise
}

/// The first points of evenly spread stencils that are `width` steps wide.
fn probes(points: usize, width: usize) -> impl Iterator<Item = usize> + Clone {
    let centers = points.saturating_sub(width);
    (0..if centers < 4 { 0 } else { centers }).step_by(1 + centers / MOST_PROBES)
}

/// The share of points at which the path turns by more than a right angle.
fn doubling_back<const N: usize>(points: &[Vector<N>]) -> f64 {
    let probes = probes(points.len(), 2);
    let chord = |first: usize| points[first + 1] - points[first];
    let turns_back = |&at: &usize| chord(at).dot(chord(at + 1)) < 0.0;
    probes.clone().filter(turns_back).count() as f64 / probes.count().max(1) as f64
}

/// The standard deviation of each point from the middle of two others. Where points are closer
/// together than their noise, the chords say nothing of the way along the curve, but the order does.
fn jitter<const N: usize>(points: &[Vector<N>], stride: usize) -> f64 {
    let miss = |first: usize| {
        let [a, b, c] = [0, 1, 2].map(|k| points[first + k * stride]);
        ((a - b * 2.0 + c).norm2() / 6.0).sqrt()
    };
    robust_deviation(probes(points.len(), 2 * stride).map(miss))
}

/// The standard deviation of each point from the cubic through four others around it.
fn scatter<const N: usize>(points: &[Vector<N>], stride: usize) -> f64 {
    const OTHERS: [usize; 4] = [0, 1, 3, 4];
    let miss = |first: usize| {
        let five: [Vector<N>; 5] = std::array::from_fn(|k| points[first + k * stride]);
        let mut along = [0.0; 5];
        (1..5).for_each(|k| along[k] = along[k - 1] + (five[k] - five[k - 1]).norm());
        let weights = OTHERS.map(|k| {
            let others = OTHERS.into_iter().filter(|&j| j != k);
            let factors = others.map(|j| (along[2] - along[j]) / (along[k] - along[j]));
            factors.product::<f64>()
        });
        let mut offset = Vector::ZERO;
        for (k, weight) in OTHERS.into_iter().zip(weights) {
            offset += (five[k] - five[2]) * weight;
        }
        let across2 = offset.across((five[4] - five[0]).unit()).norm2();
        let variance = 1.0 + weights.iter().map(|weight| weight * weight).sum::<f64>();
        (across2 / variance).sqrt()
    };
    robust_deviation(probes(points.len(), 4 * stride).map(miss))
}

/// The standard deviation of normal deviates, from their sizes, unmoved by a few corners.
pub(crate) fn robust_deviation(misses: impl Iterator<Item = f64>) -> f64 {
    // Seven in ten normal deviates lie within 1.04 deviations; corners spoil fewer than the rest.
    quantile(misses, 0.7) / 1.04
}
