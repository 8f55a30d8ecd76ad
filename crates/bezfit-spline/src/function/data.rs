//! The points of a plot, sorted, scaled to a unit box, and with one value for each x.

use bezfit_curve::median;

use super::Rows;
use crate::noise::robust_deviation;
use crate::{Error, Options, Result};

/// The median size of a bump in normal noise, in deviations.
const MEDIAN_BUMP: f64 = 0.826;

/// Maps a column to the range from -1/2 to 1/2.
#[derive(Debug, Clone, Copy)]
pub(super) struct Axis {
    ends: [f64; 2],
    pub scale: f64,
}

impl Axis {
    fn new(values: impl Iterator<Item = f64>) -> Self {
        let widen = |[low, high]: [f64; 2], value: f64| [low.min(value), high.max(value)];
        let ends = values.fold([f64::MAX, f64::MIN], widen);
        let range = (ends[1] - ends[0]).min(f64::MAX);
        let scale = if range > 0.0 { range } else { 1.0 };
        Self { ends, scale }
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

/// A value, with one over its variance.
#[derive(Debug, Clone, Copy)]
pub(super) struct Datum {
    pub x: f64,
    pub y: f64,
    pub weight: f64,
}

pub(super) fn mean(members: &[Datum]) -> Datum {
    let weight: f64 = members.iter().map(|it| it.weight).sum();
    // Offsets from the first keep an x that all of them share exact.
    let offset = |it: &Datum| it.weight * (it.x - members[0].x);
    let x = members[0].x + members.iter().map(offset).sum::<f64>() / weight;
    let y = members.iter().map(|it| it.weight * it.y).sum::<f64>() / weight;
    Datum { x, y, weight }
}

/// One value for each x.
pub(super) fn means(values: &[Datum]) -> Vec<Datum> {
    values.chunk_by(|a, b| a.x == b.x).map(mean).collect()
}

/// The means of about `count` groups of neighbours. The ends stay as they are.
pub(super) fn binned(data: &[Datum], count: usize) -> Vec<Datum> {
    let last = data.len() - 1;
    if last <= count {
        return data.to_vec();
    }
    let cut = |group: usize| 1 + (group as u64 * (last - 1) as u64 / count as u64) as usize;
    let means = (0..count).map(|group| mean(&data[cut(group)..cut(group + 1)]));
    [&data[..1], &Vec::from_iter(means), &data[last..]].concat()
}

/// How far the middle one of three values lies above the line between the other two.
pub(super) fn bump(three: &[Datum]) -> f64 {
    let [a, b, c] = [three[0], three[1], three[2]];
    let span = c.x - a.x;
    let share = if span > 0.0 { (b.x - a.x) / span } else { 0.5 };
    b.y - a.y - share * (c.y - a.y)
}

/// The usual size of those bumps, which noise cannot exceed.
pub(super) fn scatter(data: &[Datum]) -> f64 {
    robust_deviation(data.windows(3).map(|three| bump(three).abs()))
}

/// The deviation of the noise, unmoved by outliers.
pub(super) fn deviation(values: &[Datum]) -> f64 {
    let size = |three: &[Datum]| bump(three).abs() * three[1].weight.sqrt();
    median(values.windows(3).map(size)) / MEDIAN_BUMP
}

#[derive(Debug)]
pub(super) struct Plot {
    pub x_axis: Axis,
    pub y_axis: Axis,
    /// The rows that count, by rising x, and their values. The surest has a weight of 1.
    pub rows: Vec<usize>,
    pub values: Vec<Datum>,
    /// The mean of the values at each x, if any x repeats.
    means: Option<Vec<Datum>>,
    /// The tolerance scale of a weight of 1.
    pub least_scale: f64,
}

impl Plot {
    /// The points but for some rows, which are in order.
    pub(super) fn new(points: Rows<'_>, options: &Options, but: &[usize]) -> Result<Self> {
        let scales = &options.tolerance_scales;
        let counts = |row: &usize| but.binary_search(row).is_err();
        let mut rows = Vec::from_iter((0..points.nrows()).filter(counts));
        rows.sort_by(|&a, &b| points[[a, 0]].total_cmp(&points[[b, 0]]));
        let x_axis = Axis::new(points.column(0).iter().copied());
        let y_axis = Axis::new(rows.iter().map(|&row| points[[row, 1]]));
        let least_scale = scales.iter().copied().reduce(f64::min).unwrap_or(1.0);
        let weight_of = |scale: &f64| (least_scale / scale).powi(2).max(1e-12);
        let values = Vec::from_iter(rows.iter().map(|&row| Datum {
            x: x_axis.enter(points[[row, 0]]),
            y: y_axis.enter(points[[row, 1]]),
            weight: scales.get(row).map_or(1.0, weight_of),
        }));
        let repeats = values.windows(2).any(|pair| pair[0].x == pair[1].x);
        let plot = Self {
            x_axis,
            y_axis,
            rows,
            means: repeats.then(|| means(&values)),
            values,
            least_scale,
        };
        let error = Error::Conflict("a function needs at least two different values of x");
        (plot.data().len() > 1).then_some(plot).ok_or(error)
    }

    /// The mean of the values at each x.
    pub(super) fn data(&self) -> &[Datum] {
        self.means.as_ref().unwrap_or(&self.values)
    }

    /// For each x, the middle of the heights that are within a tolerance of all its points. One
    /// over the root of its weight is how far they reach from there.
    pub(super) fn rooms(&self, tolerance: f64) -> Result<Vec<Datum>> {
        let reach = (tolerance * self.least_scale / self.y_axis.scale).min(1e3) * (1.0 - 1e-9);
        let mut rooms = Vec::with_capacity(self.data().len());
        for group in self.values.chunk_by(|a, b| a.x == b.x) {
            let bound = |side: f64| move |it: &Datum| it.y + side * reach / it.weight.sqrt();
            let low = group.iter().map(bound(-1.0)).fold(f64::MIN, f64::max);
            let high = group.iter().map(bound(1.0)).fold(f64::MAX, f64::min);
            if low > high {
                let x = self.x_axis.leave(group[0].x);
                let needed = tolerance + 0.5 * (low - high) * self.y_axis.scale;
                return Err(Error::NotAFunction { x, needed });
            }
            let (x, y) = (group[0].x, low.midpoint(high));
            let weight = (0.5 * (high - low)).max(1e-30).powi(-2);
            rooms.push(Datum { x, y, weight });
        }
        Ok(rooms)
    }
}
