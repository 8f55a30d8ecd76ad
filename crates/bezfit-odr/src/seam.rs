//! Where the seam of a closed curve lies.

use std::cmp::Reverse;

use bezfit_curve::least_rotation;
use ndarray::ArrayView2;

/// The rows of a ring from the point that is last in dictionary order. The curve's seam lies there,
/// so it does not matter which point came first.
pub fn ring_order(points: ArrayView2<'_, f64>) -> Vec<usize> {
    let Some(last) = points.nrows().checked_sub(1) else {
        return Vec::new();
    };
    let count = last + usize::from(last == 0 || points.row(0) != points.row(last));
    let rows = points.outer_iter().take(count);
    let start = least_rotation(&Vec::from_iter(rows.map(|row| Reverse(row.to_vec()))));
    (start..count).chain(0..start).collect()
}
