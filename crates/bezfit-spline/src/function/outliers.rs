//! Points that stand far off their neighbours, by Hampel's filter.

use super::data::{Datum, Plot, binned, bump, means};
use super::problem::Problem;
use crate::noise::percentile;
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
/// The median size of a bump in normal noise, in deviations.
const MEDIAN_BUMP: f64 = 0.826;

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
    // No smooth fit follows a step or a tooth, but its edge continues the points on one side,
    // or lies between those on both.
    outliers.retain(|&index| {
        let own = values[index];
        let before = &kept[..kept.partition_point(|it| it.x < own.x)];
        let after = &kept[kept.partition_point(|it| it.x <= own.x)..];
        let continues = |[a, b]: &[Datum; 2]| {
            let miss = a.y + (b.y - a.y) * (own.x - a.x) / (b.x - a.x) - own.y;
            miss.abs() < EDGE_SHARE * smooth.residual(&own).abs()
        };
        let is_edge = before.last_chunk().is_some_and(continues);
        let is_edge = is_edge || after.first_chunk().is_some_and(continues);
        let beside = before.last().zip(after.first());
        !is_edge && beside.is_none_or(|(a, b)| (a.y - own.y) * (b.y - own.y) > 0.0)
    });
    Ok(outliers)
}

fn stand_off(values: &[Datum]) -> Vec<usize> {
    let count = values.len();
    let around = |index: usize, reach: usize| {
        let width = count.min(2 * reach + 1);
        &values[index.saturating_sub(reach).min(count - width)..][..width]
    };
    let size = |three: &[Datum]| bump(three).abs() * three[1].weight.sqrt();
    let deviation = |values: &[Datum]| percentile(values.windows(3).map(size), 50) / MEDIAN_BUMP;
    let noise = deviation(values);
    let is_outlier = |&index: &usize| {
        let reach = (count / 20).clamp(3, WIDEST_REACH);
        let neighbors = around(index, reach).iter().map(|it| it.y);
        let middle = percentile(neighbors.clone(), 50);
        let offset = values[index].y - middle;
        let deviations = offset.abs() * values[index].weight.sqrt() / LEAST_DEVIATIONS;
        // An end that its neighbour is on the way to is a steep start, such as that of 1/x.
        let inner = index.clamp(1, count - 2);
        let is_approached =
            inner != index && (0.2..0.8).contains(&((values[inner].y - middle) / offset));
        offset.abs() > LEAST_SHARE
            && deviations > noise
            && deviations > deviation(around(index, NOISE_REACH))
            && offset.abs() > LEAST_SPREADS * percentile(neighbors.map(|y| (y - middle).abs()), 50)
            && !is_approached
    };
    (0..count).filter(is_outlier).collect()
}
