//! Points that stand far off their neighbours, by Hampel's filter.

use bezfit_curve::median;

use super::data::{Datum, Plot, binned, deviation, means};
use super::problem::Problem;
use crate::{Options, Result};

/// The fewest points among which one can be told to be wrong.
const FEWEST_POINTS: usize = 12;
/// The least distance of an outlier from the median of its neighbours: in deviations of the noise,
/// in those neighbours' own median distances from it, and as a share of the range of y.
const LEAST_DEVIATIONS: f64 = 5.0;
const LEAST_SPREADS: f64 = 4.0;
const LEAST_SHARE: f64 = 0.002;
/// The most neighbours on each side that count. A run of up to this many outliers is found.
const WIDEST_REACH: usize = 5;
/// The neighbours on each side that show the noise around a point.
const NOISE_REACH: usize = 20;
/// The share of its residual within which a point continues a line through two beside it.
const EDGE_SHARE: f64 = 0.4;
/// The share of its residual by which the points beside the top of a peak step towards it.
const FLANK_SHARE: f64 = 0.1;
/// The least residual of an outlier, in usual bumps of the points around it.
const LEAST_BENDS: f64 = 2.0;

/// The indices of the outliers among a plot's values.
///
/// A slope hides them from a running median. So the plainest are left out of a smooth fit, and the
/// filter decides on the residuals from that.
pub(super) fn find(plot: &Plot, options: &Options) -> Result<Vec<usize>> {
    let values = &plot.values;
    if values.len() < FEWEST_POINTS {
        return Ok(Vec::new());
    }
    let plainest = stand_off(values);
    let kept = (0..values.len()).filter(|index| plainest.binary_search(index).is_err());
    let kept = means(&Vec::from_iter(kept.map(|index| values[index])));
    if kept.len() < 2 {
        return Ok(plainest);
    }
    let coarse = binned(&kept, 4096);
    let problem = Problem::new(plot, options).on(&coarse);
    let (smooth, _) = problem.best_even(&options.progress)?;
    let mut residuals = values.clone();
    for datum in &mut residuals {
        datum.y = smooth.residual(datum);
    }
    let mut outliers = stand_off(&residuals);
    let noise = deviation(values);
    outliers.retain(|&index| !is_shape(values[index], residuals[index].y, &kept, noise));
    Ok(outliers)
}

/// Whether a point that stands some height above the smooth fit belongs to a shape that this fit
/// cannot follow, by the `kept` points around it.
fn is_shape(own: Datum, height: f64, kept: &[Datum], noise: f64) -> bool {
    let next = kept.partition_point(|it| it.x < own.x);
    let after = &kept[kept.partition_point(|it| it.x <= own.x)..];
    // On each side, the nearest point and the one beyond it.
    let before = kept[..next].last_chunk().map(|&[far, near]| [near, far]);
    let sides = [before, after.first_chunk().copied()];
    let continues = |[near, far]: [Datum; 2]| {
        let miss = near.y + (far.y - near.y) * (own.x - near.x) / (far.x - near.x) - own.y;
        miss.abs() < EDGE_SHARE * height.abs()
    };
    let leads_up = |[near, far]: [Datum; 2]| {
        height.signum() * (near.y - far.y) > FLANK_SHARE * height.abs() + 2.0 * noise
    };
    let is_edge = sides.into_iter().flatten().any(continues);
    // A steep start, such as that of 1/x, is a peak with one side.
    let is_peak = sides.into_iter().flatten().all(leads_up);
    let beside = kept[..next].last().zip(after.first());
    let is_between = beside.is_some_and(|(a, b)| (a.y - own.y) * (b.y - own.y) <= 0.0);
    // Sparse points bend as much from one to the next.
    let usual = deviation(around(kept, next, WIDEST_REACH)) / own.weight.sqrt();
    is_edge || is_peak || is_between || height.abs() < LEAST_BENDS * usual
}

/// The values within some reach of an index, or as many at an end.
fn around(values: &[Datum], index: usize, reach: usize) -> &[Datum] {
    let width = values.len().min(2 * reach + 1);
    &values[index.saturating_sub(reach).min(values.len() - width)..][..width]
}

fn stand_off(values: &[Datum]) -> Vec<usize> {
    let noise = deviation(values);
    let is_outlier = |&index: &usize| {
        let reach = (values.len() / 20).clamp(3, WIDEST_REACH);
        let neighbors = around(values, index, reach).iter().map(|it| it.y);
        let middle = median(neighbors.clone());
        let offset = values[index].y - middle;
        let deviations = offset.abs() * values[index].weight.sqrt() / LEAST_DEVIATIONS;
        offset.abs() > LEAST_SHARE
            && deviations > noise
            && deviations > deviation(around(values, index, NOISE_REACH))
            && offset.abs() > LEAST_SPREADS * median(neighbors.map(|y| (y - middle).abs()))
    };
    (0..values.len()).filter(is_outlier).collect()
}
