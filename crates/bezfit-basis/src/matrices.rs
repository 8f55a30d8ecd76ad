//! Matrices of basis functions, and of changes between bases.

use ndarray::Array2;

use crate::{Error, check};

/// The Bernstein polynomials of `degree`: a row for each parameter, a column for each polynomial.
///
/// Its product with the control points gives the points of the curve.
///
/// ```
/// use bezfit_basis::{bernstein_matrix, ndarray::array};
///
/// assert_eq!(bernstein_matrix(&[0.0, 0.5], 2)?, array![[1.0, 0.0, 0.0], [0.25, 0.5, 0.25]]);
/// # Ok::<(), bezfit_basis::Error>(())
/// ```
///
/// # Errors
/// Fails on a parameter that is not finite, a degree above 1000, and overflow.
pub fn bernstein_matrix(parameters: &[f64], degree: usize) -> Result<Array2<f64>, Error> {
    bernstein_derivative_matrix(parameters, degree, 0)
}

/// The derivatives of this `order` of the entries of [`bernstein_matrix`].
///
/// # Errors
/// As [`bernstein_matrix`].
pub fn bernstein_derivative_matrix(
    parameters: &[f64],
    degree: usize,
    order: usize,
) -> Result<Array2<f64>, Error> {
    check::degree(degree, 0)?;
    check::finite_values(parameters)?;
    let mut matrix = Array2::zeros((parameters.len(), degree + 1));
    if order > degree {
        return Ok(matrix);
    }
    for (mut row, &t) in matrix.rows_mut().into_iter().zip(parameters) {
        row[0] = 1.0;
        for level in 1..=degree {
            // Raising the degree and differentiating are the same recurrence with other weights.
            let (stay, shift) = if level + order <= degree {
                (1.0 - t, t)
            } else {
                (-(level as f64), level as f64)
            };
            for index in (1..=level).rev() {
                row[index] = stay * row[index] + shift * row[index - 1];
            }
            row[0] *= stay;
        }
    }
    check::representable(matrix)
}

/// The powers 1, t, …, t^`degree`, a row for each parameter.
///
/// # Errors
/// As [`bernstein_matrix`].
pub fn vandermonde_matrix(parameters: &[f64], degree: usize) -> Result<Array2<f64>, Error> {
    check::degree(degree, 0)?;
    check::finite_values(parameters)?;
    let shape = (parameters.len(), degree + 1);
    check::representable(Array2::from_shape_fn(shape, |(row, power)| {
        parameters[row].powi(power as i32)
    }))
}

/// The Bézier monomial matrix: row i holds the coefficients of 1, t, t², … in Bernstein
/// polynomial i.
///
/// # Errors
/// Fails on a degree so high that the entries overflow.
pub fn bezier_monomial_matrix(degree: usize) -> Result<Array2<f64>, Error> {
    let choose = pascal(degree)?;
    check::representable(Array2::from_shape_fn(choose.dim(), |(i, j)| {
        let sign = if j > i && (j - i) % 2 == 1 { -1.0 } else { 1.0 };
        sign * choose[[degree, j]] * choose[[j, i]]
    }))
}

/// The inverse of [`bezier_monomial_matrix`], in closed form: row i holds the Bernstein
/// coefficients of tⁱ.
///
/// # Errors
/// Fails on a degree above 1000.
pub fn bezier_monomial_inverse(degree: usize) -> Result<Array2<f64>, Error> {
    let choose = pascal(degree)?;
    Ok(Array2::from_shape_fn(choose.dim(), |(i, j)| {
        choose[[j, i]] / choose[[degree, i]]
    }))
}

/// The Newton-Lagrange monomial matrix: row i holds the coefficients of 1, t, t², … in the
/// Lagrange polynomial that is one at knot i.
///
/// It is the inverse of the transposed [`vandermonde_matrix`] of the knots, and as
/// ill-conditioned.
///
/// # Errors
/// Fails unless there are 1 to 1001 finite, increasing knots, and on overflow.
pub fn lagrange_monomial_matrix(knots: &[f64]) -> Result<Array2<f64>, Error> {
    check::knots(knots)?;
    let count = knots.len();
    let mut matrix = Array2::zeros((count, count));
    for (mut row, &own) in matrix.rows_mut().into_iter().zip(knots) {
        row[0] = 1.0;
        for &other in knots.iter().filter(|&&other| other != own) {
            for power in (0..count).rev() {
                let lower = if power > 0 { row[power - 1] } else { 0.0 };
                row[power] = (lower - other * row[power]) / (own - other);
            }
        }
    }
    check::representable(matrix)
}

/// Pascal's triangle: entry [n, k] is n choose k.
fn pascal(degree: usize) -> Result<Array2<f64>, Error> {
    check::degree(degree, 0)?;
    let mut choose = Array2::zeros((degree + 1, degree + 1));
    for n in 0..=degree {
        choose[[n, 0]] = 1.0;
        for k in 1..=n {
            choose[[n, k]] = choose[[n - 1, k - 1]] + choose[[n - 1, k]];
        }
    }
    Ok(choose)
}
