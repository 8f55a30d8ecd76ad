//! Paths through the data themselves, to measure distances to.

use ndarray::{Array2, ArrayView2, Axis};

use crate::data::{Input, curve};
use crate::{Error, Path};

/// The straight lines from each point to the next, without repeated points.
///
/// [`Path::nearest`] then gives the nearest place on the data to any point.
///
/// # Errors
/// Fails on fewer than two distinct points, and on NaN or infinity.
pub fn polyline(points: ArrayView2<'_, f64>) -> Result<Path, Error> {
    let rows = distinct_rows(&Input::new(points, None, false, 1)?);
    join(rows.windows(2).map(|ends| points.select(Axis(0), ends)))
}

/// The natural cubic spline through the points, at chord-length parameters, as one cubic from
/// each distinct point to the next.
///
/// [`Path::nearest`] then gives the nearest place on it, by solving each cubic's quintic.
///
/// ```
/// use bezfit_odr::{natural_spline, ndarray::array};
///
/// let spline = natural_spline(array![[0.0, 0.0], [1.0, 1.0], [2.0, 0.0]].view())?;
/// assert_eq!(spline.segments()[0].end(), (1.0, 1.0).into());
/// # Ok::<(), bezfit_odr::Error>(())
/// ```
///
/// # Errors
/// As [`polyline`], and on overflow.
pub fn natural_spline(points: ArrayView2<'_, f64>) -> Result<Path, Error> {
    let input = Input::new(points, None, false, 1)?;
    let (data, rows) = (&input.data, distinct_rows(&input));
    let last = data.len() - 1;
    // Equal second derivatives at each point, and zero ones at the ends, make a tridiagonal
    // system in the velocities. This is its forward elimination.
    let mut velocities = Array2::zeros((data.len(), data.dimension));
    let mut upper = vec![0.0; data.len()];
    for index in 0..=last {
        let (before, after) = (index.saturating_sub(1), (index + 1).min(last));
        let stiffness = |gap: usize, exists: bool| if exists { 1.0 / data.chord(gap) } else { 0.0 };
        let (left, right) = (stiffness(before, index > 0), stiffness(index, index < last));
        let pivot = 2.0 * (left + right) - left * upper[before];
        upper[index] = right / pivot;
        for axis in 0..data.dimension {
            let [a, b, c] = [before, index, after].map(|i| data.point(i)[axis]);
            let load = 3.0 * (left * left * (b - a) + right * right * (c - b));
            velocities[[index, axis]] = (load - left * velocities[[before, axis]]) / pivot;
        }
    }
    for index in (0..last).rev() {
        let next = velocities.row(index + 1).to_owned();
        velocities.row_mut(index).scaled_add(-upper[index], &next);
    }
    join(rows.windows(2).enumerate().map(|(gap, ends)| {
        let mut control = points.select(Axis(0), &[ends[0], ends[0], ends[1], ends[1]]);
        let reach = input.frame.length(data.chord(gap) / 3.0);
        control.row_mut(1).scaled_add(reach, &velocities.row(gap));
        control
            .row_mut(2)
            .scaled_add(-reach, &velocities.row(gap + 1));
        control
    }))
}

fn distinct_rows(input: &Input) -> Vec<usize> {
    let mut rows = Vec::from_iter(0..input.slots.len());
    rows.dedup_by_key(|row| input.slots[*row]);
    rows
}

fn join(segments: impl Iterator<Item = Array2<f64>>) -> Result<Path, Error> {
    Path::new(segments.map(curve).collect::<Result<_, _>>()?, false).map_err(|_| Error::Overflow)
}
