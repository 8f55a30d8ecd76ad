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

    /// Adds a term and its mirror image, which both fall on the diagonal if the unknowns are one.
    #[inline]
    pub fn add_pair(&mut self, first: usize, second: usize, term: f64) {
        let times = if first == second { 2.0 } else { 1.0 };
        *self.at(first.max(second), first.min(second)) += times * term;
    }

    /// Adds the square of a residual, with its derivatives by any unknowns, which may repeat.
    #[inline]
    pub fn add_scattered(&mut self, slopes: &[(usize, f64)], residual: f64, weight: f64) {
        for (index, &(unknown, own)) in slopes.iter().enumerate() {
            self.gradient[unknown] += weight * own * residual;
            *self.at(unknown, unknown) += weight * own * own;
            for &(other, its) in &slopes[..index] {
                self.add_pair(unknown, other, weight * own * its);
            }
        }
    }

    /// The Gauss-Newton step by LDLᵀ, and the fall in the sum of squares that it promises. An
    /// unknown without a positive pivot stays at zero. This uses up the system.
    pub fn solve(&mut self) -> (&[f64], f64) {
        // Most systems are of a plane cubic, a line or two cubics. With the size known, loops unroll.
        let gain = match (self.gradient.len(), self.width) {
            (8, 8) => self.eliminate(8, 8, false),
            (4, 4) => self.eliminate(4, 4, false),
            (9, 9) => self.eliminate(9, 9, false),
            (size, width) => self.eliminate(size, width, true),
        };
        (&self.gradient, gain)
    }

    /// Replaces the band by the same entries of the inverse, by Takahashi's recurrence.
    pub fn invert(&mut self) {
        self.solve();
        let size = self.gradient.len();
        for column in (0..size).rev() {
            let below = column + 1..size.min(column + self.width);
            let factors = Vec::from_iter(below.clone().map(|row| *self.at(row, column)));
            for (row, factor) in below.clone().zip(&factors) {
                let terms = below.clone().zip(&factors);
                let entry: f64 = terms
                    .map(|(it, times)| -times * *self.at(it.max(row), it.min(row)))
                    .sum();
                *self.at(row, column) = entry;
                *self.at(column, column) -= factor * entry;
            }
        }
    }

    #[inline(always)]
    fn eliminate(&mut self, size: usize, width: usize, skips_zeros: bool) -> f64 {
        let reach = width - 1;
        let band = &mut self.band[..size * width];
        let step = &mut self.gradient[..size];
        let mut gain = 0.0;
        // A row becomes its factors, and its diagonal one over its pivot.
        for row in 0..size {
            let (above, rest) = band.split_at_mut(row * width);
            let mut first = row.saturating_sub(reach);
            while skips_zeros && first < row && rest[first + reach - row] == 0.0 {
                first += 1;
            }
            let current = &mut rest[first + reach - row..=reach];
            let diagonal = current[row - first];
            for column in first + 1..row {
                let start = (column + 1) * reach + first;
                let pairs = current.iter().zip(&above[start..start + column - first]);
                current[column - first] -= pairs.map(|(a, b)| a * b).sum::<f64>();
            }
            let mut pivot = diagonal;
            let mut value = -step[row];
            for (column, entry) in (first..row).zip(current.iter_mut()) {
                let factor = *entry * above[column * width + reach];
                pivot -= factor * *entry;
                value -= factor * step[column];
                *entry = factor;
            }
            let is_positive = diagonal > 0.0 && pivot > 1e-15 * diagonal;
            current[row - first] = if is_positive { 1.0 / pivot } else { 0.0 };
            step[row] = value;
            gain += value * value * current[row - first];
        }
        for (value, row) in step.iter_mut().zip(band.chunks_exact(width)) {
            *value *= row[reach];
        }
        for row in (0..size).rev() {
            let (first, value) = (row.saturating_sub(reach), step[row]);
            let factors = &band[(row + 1) * reach + first..][..row - first];
            for (earlier, factor) in step[first..row].iter_mut().zip(factors) {
                *earlier -= factor * value;
            }
        }
        gain
    }
}
