//! The points of a plot, sorted, scaled to a unit box, and with one value for each x.

use ndarray::{ArrayView1, ArrayView2};

use crate::Error;
use crate::noise::robust_deviation;

/// Maps a column to the range from -1/2 to 1/2.
#[derive(Debug, Clone, Copy)]
pub(super) struct Axis {
    ends: [f64; 2],
    pub scale: f64,
}

impl Axis {
    fn new(values: ArrayView1<'_, f64>) -> Self {
        let ends = values.fold([f64::MAX, f64::MIN], |[low, high], &value| {
            [low.min(value), high.max(value)]
        });
        let range = (ends[1] - ends[0]).min(f64::MAX);
        Self {
            ends,
            scale: if range > 0.0 { range } else { 1.0 },
        }
    }

    pub(super) fn enter(&self, value: f64) -> f64 {
        (value - self.ends[0].midpoint(self.ends[1])) / self.scale
    }

    /// The ends of the range come back exactly.
    pub(super) fn leave(&self, value: f64) -> f64 {
        let end = self.ends.into_iter().find(|&end| self.enter(end) == value);
        end.unwrap_or(self.ends[0].midpoint(self.ends[1]) + value * self.scale)
    }
}

/// Weighted values at rising x.
#[derive(Debug, Clone, Default)]
pub(super) struct Data {
    pub x: Vec<f64>,
    pub y: Vec<f64>,
    pub weights: Vec<f64>,
}

impl Data {
    fn push_mean(&mut self, members: impl Iterator<Item = [f64; 3]>) {
        let mut sums = [0.0; 3];
        for [x, y, weight] in members {
            sums = [sums[0] + weight * x, sums[1] + weight * y, sums[2] + weight];
        }
        self.x.push(sums[0] / sums[2]);
        self.y.push(sums[1] / sums[2]);
        self.weights.push(sums[2]);
    }

    /// The means of about `count` groups of neighbours. The ends stay as they are.
    pub(super) fn binned(&self, count: usize) -> Self {
        let last = self.x.len() - 1;
        if last <= count {
            return self.clone();
        }
        let mut binned = self.part(0, 1);
        let cut = |group: usize| 1 + (group as u64 * (last - 1) as u64 / count as u64) as usize;
        for group in 0..count {
            binned.push_mean(
                (cut(group)..cut(group + 1)).map(|at| [self.x[at], self.y[at], self.weights[at]]),
            );
        }
        binned.x.push(self.x[last]);
        binned.y.push(self.y[last]);
        binned.weights.push(self.weights[last]);
        binned
    }

    pub(super) fn part(&self, from: usize, to: usize) -> Self {
        Self {
            x: self.x[from..to].to_vec(),
            y: self.y[from..to].to_vec(),
            weights: self.weights[from..to].to_vec(),
        }
    }

    /// The deviation of y from the line between its neighbours, which noise cannot exceed.
    pub(super) fn scatter(&self) -> f64 {
        let miss = |(x, y): (&[f64], &[f64])| {
            let share = (x[1] - x[0]) / (x[2] - x[0]);
            (y[0] + share * (y[2] - y[0]) - y[1]).abs()
        };
        robust_deviation(self.x.windows(3).zip(self.y.windows(3)).map(miss))
    }
}

#[derive(Debug)]
pub(super) struct Plot<'a> {
    pub rows: ArrayView2<'a, f64>,
    pub x_axis: Axis,
    pub y_axis: Axis,
    pub data: Data,
    /// Each row's x, y and tolerance scale, by rising x.
    sorted: Vec<[f64; 3]>,
}

impl<'a> Plot<'a> {
    /// `None` if the points have only one x.
    pub(super) fn new(rows: ArrayView2<'a, f64>, scales: &[f64]) -> Option<Self> {
        let [x_axis, y_axis] = [0, 1].map(|column| Axis::new(rows.column(column)));
        let enter = |row: usize| {
            let scale = scales.get(row).copied().unwrap_or(1.0);
            [
                x_axis.enter(rows[[row, 0]]),
                y_axis.enter(rows[[row, 1]]),
                scale,
            ]
        };
        let mut sorted = Vec::from_iter((0..rows.nrows()).map(enter));
        sorted.sort_by(|a, b| a[0].total_cmp(&b[0]));
        let surest = scales.iter().copied().reduce(f64::min).unwrap_or(1.0);
        let mut data = Data::default();
        for group in sorted.chunk_by(|a, b| a[0] == b[0]) {
            data.push_mean(
                group
                    .iter()
                    .map(|&[_, y, scale]| [0.0, y, (surest / scale).powi(2).max(1e-12)]),
            );
            *data.x.last_mut()? = group[0][0];
        }
        (data.x.len() > 1).then_some(Self {
            rows,
            x_axis,
            y_axis,
            data,
            sorted,
        })
    }

    /// 1 if y only rises with x, -1 if it only falls, and otherwise 0.
    pub(super) fn trend(&self) -> f64 {
        let only = |sign: &f64| {
            self.data
                .y
                .windows(2)
                .all(|pair| sign * (pair[1] - pair[0]) >= 0.0)
        };
        [1.0, -1.0].into_iter().find(only).unwrap_or(0.0)
    }

    /// For each x, the lowest and the highest y that is within a tolerance of all its points.
    pub(super) fn rooms(&self, tolerance: f64) -> Result<Vec<[f64; 2]>, Error> {
        let reach = (tolerance / self.y_axis.scale).min(1e3) * (1.0 - 1e-9);
        let room = |group: &[[f64; 3]]| {
            let bound = |side: f64| {
                group
                    .iter()
                    .map(move |&[_, y, scale]| y + side * reach * scale)
            };
            let (low, high) = (
                bound(-1.0).fold(f64::MIN, f64::max),
                bound(1.0).fold(f64::MAX, f64::min),
            );
            (low <= high)
                .then_some([low, high])
                .ok_or(Error::NotAFunction {
                    x: self.x_axis.leave(group[0][0]),
                    needed: tolerance + 0.5 * (low - high) * self.y_axis.scale,
                })
        };
        self.sorted
            .chunk_by(|a, b| a[0] == b[0])
            .map(room)
            .collect()
    }
}
