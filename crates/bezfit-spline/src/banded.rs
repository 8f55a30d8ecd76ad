//! Banded normal equations of any size.

/// The lower band of a symmetric positive semi-definite matrix, with a gradient.
#[derive(Debug, Clone, Default)]
pub struct Banded {
    /// Row after row, each from `width - 1` columns before the diagonal up to it.
    band: Vec<f64>,
    /// Half the gradient of the sum of squares.
    pub gradient: Vec<f64>,
    width: usize,
}

impl Banded {
    /// Zeroes a system whose unknowns are coupled only if they are less than `width` apart.
    pub fn reset(&mut self, size: usize, width: usize) {
        self.width = width;
        self.band.clear();
        self.band.resize(size * width, 0.0);
        self.gradient.clear();
        self.gradient.resize(size, 0.0);
    }

    /// The entry in a column that is not beyond the diagonal.
    #[inline]
    pub fn at(&mut self, row: usize, column: usize) -> &mut f64 {
        &mut self.band[(row + 1) * (self.width - 1) + column]
    }

    /// Adds the square of a residual, whose derivatives by the unknowns from `first` on are `slope`.
    #[inline]
    pub fn add_residual(&mut self, first: usize, slope: &[f64], residual: f64, weight: f64) {
        for (offset, own) in slope.iter().map(|own| own * weight).enumerate() {
            let start = (first + offset + 1) * (self.width - 1) + first;
            let row = self.band[start..=start + offset].iter_mut();
            row.zip(slope)
                .for_each(|(entry, other)| *entry += own * other);
            self.gradient[first + offset] += own * residual;
        }
    }

    /// The same for derivatives by any unknowns, which may repeat.
    pub(crate) fn add_scattered(&mut self, slopes: &[(usize, f64)], residual: f64, weight: f64) {
        for &(row, own) in slopes.iter().filter(|(_, own)| *own != 0.0) {
            self.gradient[row] += weight * own * residual;
            for &(column, other) in slopes.iter().filter(|(column, _)| *column <= row) {
                *self.at(row, column) += weight * own * other;
            }
        }
    }

    /// Keeps an unknown at zero.
    pub(crate) fn freeze(&mut self, unknown: usize) {
        self.band[unknown * self.width..(unknown + 1) * self.width].fill(0.0);
    }

    /// The Gauss-Newton step by LDLᵀ, and the fall in the sum of squares that it promises. An
    /// unknown without a positive pivot stays at zero. This uses up the system.
    pub fn solve(&mut self) -> (&[f64], f64) {
        let (size, reach) = (self.gradient.len(), self.width - 1);
        let (mut inverse_pivot, mut gain) = (vec![0.0; size], 0.0);
        let step = &mut self.gradient;
        for row in 0..size {
            let (above, rest) = self.band.split_at_mut(row * self.width);
            let mut first = row.saturating_sub(reach);
            while first < row && rest[first + reach - row] == 0.0 {
                first += 1;
            }
            let current = &mut rest[first + reach - row..=reach];
            for column in first + 1..row {
                let start = (column + 1) * reach + first;
                let pairs = current.iter().zip(&above[start..start + column - first]);
                current[column - first] -= pairs.map(|(a, b)| a * b).sum::<f64>();
            }
            let diagonal = current[row - first];
            let (mut pivot, mut value) = (diagonal, -step[row]);
            for (column, entry) in (first..row).zip(current) {
                let factor = *entry * inverse_pivot[column];
                pivot -= factor * *entry;
                value -= factor * step[column];
                *entry = factor;
            }
            if diagonal > 0.0 && pivot > 1e-15 * diagonal {
                inverse_pivot[row] = 1.0 / pivot;
            }
            step[row] = value;
            gain += value * value * inverse_pivot[row];
        }
        let scaled = step.iter_mut().zip(inverse_pivot);
        scaled.for_each(|(value, inverse)| *value *= inverse);
        for row in (0..size).rev() {
            for column in row.saturating_sub(reach)..row {
                step[column] -= self.band[(row + 1) * reach + column] * step[row];
            }
        }
        (step, gain)
    }
}
