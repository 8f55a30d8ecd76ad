//! How far each conversion to Bézier form misses the points that it should interpolate.

use std::f64::consts::FRAC_PI_2;

use anyhow::Result;
use bezfit_basis::{Interpolant, Parameterization, bernstein_matrix, parameterize};
use ndarray::Array2;

use crate::format;

/// The factor by which rounding errors may differ between processors, which sum in other orders.
const SAME_ORDER: f64 = 20.0;

pub(super) fn table() -> Result<String> {
    let rows = [5, 10, 15, 20].into_iter().map(row);
    let rows = rows.collect::<Result<Vec<_>>>()?;
    Ok(format::table("Degree | By matrices | Stable", rows))
}

fn row(degree: usize) -> Result<Vec<String>> {
    // A spiral of unit extent, rounded to a grid of 1/256 as a tablet would.
    let points = Array2::from_shape_fn((degree + 1, 2), |(row, axis)| {
        let t = row as f64 / degree as f64;
        let value = (0.2 + 0.3 * t) * (9.0 * t - axis as f64 * FRAC_PI_2).cos();
        (value * 256.0).round() / 256.0
    });
    let knots = parameterize(points.view(), Parameterization::ChordLength)?;
    let curve = Interpolant::new(points.view(), &knots)?;
    let basis = bernstein_matrix(&knots, degree)?;
    let miss = |control: Array2<f64>| {
        let misses = basis.dot(&control) - &points;
        format!("{:.0e}", format::largest(misses.mapv(f64::abs)))
    };
    Ok(vec![
        degree.to_string(),
        miss(curve.to_bezier_by_matrices()?),
        miss(curve.to_bezier()?),
    ])
}

/// Whether two lines of a table differ only in errors that are of the same order.
pub(super) fn same_but_rounding(old: &str, new: &str) -> bool {
    let error = |cell: &str| {
        cell.trim()
            .parse::<f64>()
            .ok()
            .filter(|_| cell.contains('e'))
    };
    let agree = |(old, new): (&str, &str)| match error(old).zip(error(new)) {
        Some((old, new)) => old.max(new) <= SAME_ORDER * old.min(new),
        None => old == new,
    };
    old.matches('|').count() == new.matches('|').count()
        && old.split('|').zip(new.split('|')).all(agree)
}

#[cfg(test)]
mod tests {
    use super::same_but_rounding;

    #[test]
    fn an_error_may_move_but_not_change_its_order() {
        assert!(same_but_rounding("| 5 | 3e-14 |", "| 5 | 1e-13 |"));
        assert!(!same_but_rounding("| 5 | 3e-14 |", "| 5 | 1e-11 |"));
        assert!(!same_but_rounding("| 5 | 3e-14 |", "| 6 | 3e-14 |"));
        assert!(!same_but_rounding("| 5 | 3e-14 |", "| 5 |"));
    }
}
