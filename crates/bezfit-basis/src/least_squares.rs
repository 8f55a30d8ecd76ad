//! Linear least squares, and the Bézier fit at given parameters.

use ndarray::{Array2, ArrayView2, Axis};

use crate::{Error, bernstein_matrix, check};

/// Whether a fitted curve's ends are tied to the data.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Ends {
    /// The curve starts at the first point and ends at the last.
    #[default]
    Fixed,
    /// The end control points are fitted like the others.
    Free,
}

/// The control points, one to a row, of the curve of `degree` that comes closest to each point
/// at that point's parameter, in the least-squares sense.
///
/// ```
/// use bezfit_basis::{Ends, fit, ndarray::array};
///
/// // With free ends, the best line runs at the mean height.
/// let points = array![[0.0, 0.0], [1.0, 3.0], [2.0, 0.0]];
/// let control = fit(points.view(), &[0.0, 0.5, 1.0], 1, Ends::Free)?;
/// assert!(control.column(1).iter().all(|y| (y - 1.0).abs() < 1e-12));
/// # Ok::<(), bezfit_basis::Error>(())
/// ```
///
/// # Errors
/// Fails on degree 0, on too few points for the degree, on NaN or infinity, and with
/// [`Error::RankDeficient`] when too few of the parameters are distinct.
pub fn fit(
    points: ArrayView2<'_, f64>,
    parameters: &[f64],
    degree: usize,
    ends: Ends,
) -> Result<Array2<f64>, Error> {
    check::degree(degree, 1)?;
    check::count(points.nrows(), degree + 1)?;
    check::same_length(points.nrows(), parameters.len())?;
    check::finite_rows(points)?;
    let basis = bernstein_matrix(parameters, degree)?;
    // Relative to the first point, data far from the origin keep their precision.
    let (first, last) = (points.row(0), points.row(points.nrows() - 1));
    let mut offsets = check::representable(&points - &first)?;
    if ends == Ends::Free {
        return check::representable(least_squares(basis.view(), offsets.view())? + first);
    }
    let chord = &last - &first;
    for (mut offset, &weight) in offsets.rows_mut().into_iter().zip(basis.column(degree)) {
        offset.scaled_add(-weight, &chord);
    }
    let offsets = check::representable(offsets)?;
    let inner_basis = basis.slice_axis(Axis(1), (1..degree).into());
    let inner = least_squares(inner_basis, offsets.view())? + first;
    let mut control = Array2::zeros((degree + 1, points.ncols()));
    control.row_mut(0).assign(&first);
    control
        .slice_axis_mut(Axis(0), (1..degree).into())
        .assign(&inner);
    control.row_mut(degree).assign(&last);
    check::representable(control)
}

/// The x that minimises ‖`matrix` · x − `targets`‖, a column for each column of `targets`.
///
/// Takes time linear in the number of rows.
///
/// ```
/// use bezfit_basis::{least_squares, ndarray::array};
///
/// // The number closest to 1, 2 and 6 is their mean.
/// let solution = least_squares(array![[1.0], [1.0], [1.0]].view(), array![[1.0], [2.0], [6.0]].view())?;
/// assert!((solution[[0, 0]] - 3.0).abs() < 1e-12);
/// # Ok::<(), bezfit_basis::Error>(())
/// ```
///
/// # Errors
/// Fails when the numbers of rows differ, on NaN or infinity, and with
/// [`Error::RankDeficient`] when the columns of `matrix` are dependent to working precision.
pub fn least_squares(
    matrix: ArrayView2<'_, f64>,
    targets: ArrayView2<'_, f64>,
) -> Result<Array2<f64>, Error> {
    check::same_length(matrix.nrows(), targets.nrows())?;
    check::finite_rows(matrix)?;
    check::finite_rows(targets)?;
    let unknowns = matrix.ncols();
    if unknowns == 0 || targets.ncols() == 0 {
        return Ok(Array2::zeros((unknowns, targets.ncols())));
    }
    if matrix.nrows() == 0 {
        return Err(Error::RankDeficient { rank: 0, unknowns });
    }
    // Columns of like size make the rank independent of each unknown's unit.
    let (columns, column_sizes) = normalized_columns(matrix);
    let (targets, target_sizes) = normalized_columns(targets);
    let tolerance = f64::EPSILON * matrix.nrows().max(unknowns) as f64;
    let mut solution = solve(columns, targets, tolerance)?;
    for ((row, column), value) in solution.indexed_iter_mut() {
        *value *= target_sizes[column] / column_sizes[row];
    }
    check::representable(solution)
}

/// Each column as a row whose largest entry is one, and the sizes divided by.
fn normalized_columns(matrix: ArrayView2<'_, f64>) -> (Array2<f64>, Vec<f64>) {
    let sizes = matrix.columns().into_iter().map(check::magnitude);
    let sizes: Vec<f64> = sizes.map(|size| size.max(f64::MIN_POSITIVE)).collect();
    let scaled = Array2::from_shape_fn(matrix.t().dim(), |(column, row)| {
        matrix[[row, column]] / sizes[column]
    });
    (scaled, sizes)
}

/// Householder QR of the matrix whose columns are the rows of `columns`, with full pivoting.
///
/// Choosing the longest column reveals the rank. Choosing its largest entry is needed as well:
/// ndarray-linalg's reflector divides by the pivot, and a Bernstein matrix has exact zeros.
#[cfg(not(feature = "lapack"))]
fn solve(
    mut columns: Array2<f64>,
    mut targets: Array2<f64>,
    tolerance: f64,
) -> Result<Array2<f64>, Error> {
    use ndarray_linalg::krylov::householder::{calc_reflector, reflect};

    fn largest(values: impl Iterator<Item = f64>) -> (usize, f64) {
        let best = values.enumerate().max_by(|a, b| a.1.total_cmp(&b.1));
        best.unwrap_or((0, 0.0))
    }

    let (unknowns, rows) = columns.dim();
    let mut order: Vec<usize> = (0..unknowns).collect();
    let mut longest = 0.0_f64;
    for rank in 0..unknowns {
        let rest = columns.slice_each_axis(|_| (rank..).into());
        let (column, length) = largest(rest.outer_iter().map(|c| c.dot(&c).sqrt()));
        longest = longest.max(length);
        if length <= tolerance * longest {
            return Err(Error::RankDeficient { rank, unknowns });
        }
        let (row, _) = largest(rest.row(column).iter().map(|value| value.abs()));
        let mut reflector = rest.row(column).to_owned();
        order.swap(rank, rank + column);
        (0..rows).for_each(|index| columns.swap([rank, index], [rank + column, index]));
        reflector.swap(0, row);
        calc_reflector(&mut reflector);
        let mut rest = columns.slice_each_axis_mut(|_| (rank..).into());
        let mut sides = targets.slice_axis_mut(Axis(1), (rank..).into());
        for mut vector in rest.outer_iter_mut() {
            vector.swap(0, row);
            reflect(&reflector, &mut vector);
        }
        for mut vector in sides.outer_iter_mut() {
            vector.swap(0, row);
            reflect(&reflector, &mut vector);
        }
    }
    let mut solution = Array2::zeros((unknowns, targets.nrows()));
    for (side, target) in targets.outer_iter().enumerate() {
        for row in (0..unknowns).rev() {
            let known = (row + 1..unknowns).map(|j| columns[[j, row]] * solution[[order[j], side]]);
            solution[[order[row], side]] = (target[row] - known.sum::<f64>()) / columns[[row, row]];
        }
    }
    Ok(solution)
}

/// The singular value decomposition of the matrix whose columns are the rows of `columns`.
#[cfg(feature = "lapack")]
fn solve(columns: Array2<f64>, targets: Array2<f64>, tolerance: f64) -> Result<Array2<f64>, Error> {
    use ndarray_linalg::{JobSvd, SVDDCInto};

    let unknowns = columns.nrows();
    // This decomposes the transpose, so the two factors change places.
    let Ok((Some(right), values, Some(left))) = columns.svddc_into(JobSvd::Some) else {
        return Err(Error::NoConvergence);
    };
    let floor = tolerance * check::magnitude(&values);
    let rank = values.iter().filter(|&&value| value > floor).count();
    if rank < unknowns {
        return Err(Error::RankDeficient { rank, unknowns });
    }
    Ok((right / values).dot(&left.dot(&targets.t())))
}
