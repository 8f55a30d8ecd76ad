//! Curve parameters for ordered points.

use ndarray::ArrayView2;

use crate::{Error, check};

/// How far the parameter advances from one point to the next.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Parameterization {
    /// By the same amount.
    Uniform,
    /// In proportion to the distance.
    #[default]
    ChordLength,
    /// In proportion to the square root of the distance, which slows the curve in tight turns.
    Centripetal,
}

/// One parameter for each point, rising from exactly 0 to exactly 1.
///
/// Repeated points share a parameter, unless the spacing is uniform.
///
/// ```
/// use bezfit_basis::{Parameterization, ndarray::array, parameterize};
///
/// let points = array![[0.0, 0.0], [1.0, 0.0], [1.0, 3.0]];
/// assert_eq!(parameterize(points.view(), Parameterization::ChordLength)?, [0.0, 0.25, 1.0]);
/// # Ok::<(), bezfit_basis::Error>(())
/// ```
///
/// # Errors
/// Fails on fewer than two points and on NaN or infinity; unless the spacing is uniform, also
/// when all points are equal.
pub fn parameterize(
    points: ArrayView2<'_, f64>,
    parameterization: Parameterization,
) -> Result<Vec<f64>, Error> {
    check::count(points.nrows(), 2)?;
    check::finite_rows(points)?;
    // A power of two scales exactly, and keeps squares from overflowing or vanishing.
    let exponent = check::magnitude(points).log2().clamp(-1000.0, 1000.0);
    let scale = 2f64.powi(-(exponent as i32));
    let chord = |row: usize| {
        let pairs = points.row(row).into_iter().zip(points.row(row - 1));
        let squares = pairs.map(|(to, from)| (to * scale - from * scale).powi(2));
        squares.sum::<f64>().sqrt()
    };
    let mut total = 0.0;
    let mut parameters = Vec::with_capacity(points.nrows());
    parameters.push(total);
    for row in 1..points.nrows() {
        total += match parameterization {
            Parameterization::Uniform => 1.0,
            Parameterization::ChordLength => chord(row),
            Parameterization::Centripetal => chord(row).sqrt(),
        };
        parameters.push(total);
    }
    if total == 0.0 {
        return Err(Error::AllPointsEqual);
    }
    parameters.iter_mut().for_each(|t| *t /= total);
    Ok(parameters)
}
