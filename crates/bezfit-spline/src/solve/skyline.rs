//! A small symmetric positive definite system whose rows are short: the normal equations.

/// The most unknowns: six for each segment of a full window, and two for its last node.
pub(super) const MOST_UNKNOWNS: usize = 6 * super::MOST_SEGMENTS + 2;

/// The lower triangle of a matrix, each row kept from its first non-zero column on.
#[derive(Debug)]
pub(super) struct Skyline {
    pub matrix: [[f64; MOST_UNKNOWNS]; MOST_UNKNOWNS],
    /// The right-hand side, and after solving the solution.
    pub vector: [f64; MOST_UNKNOWNS],
    pub first_column: [usize; MOST_UNKNOWNS],
    size: usize,
}

impl Skyline {
    pub(super) fn new() -> Box<Self> {
        Box::new(Self {
            matrix: [[0.0; MOST_UNKNOWNS]; MOST_UNKNOWNS],
            vector: [0.0; MOST_UNKNOWNS],
            first_column: [0; MOST_UNKNOWNS],
            size: 0,
        })
    }

    pub(super) fn reset(&mut self, size: usize) {
        self.size = size;
        for row in 0..size {
            self.matrix[row][..=row].fill(0.0);
            self.vector[row] = 0.0;
            self.first_column[row] = row;
        }
    }

    /// Solves by LDLᵀ and returns bᵀx. An unknown without a positive pivot stays at zero.
    pub(super) fn solve(&mut self) -> f64 {
        let mut inverse_pivot = [0.0; MOST_UNKNOWNS];
        let mut gain = 0.0;
        for row in 0..self.size {
            let first = self.first_column[row];
            let (above, rest) = self.matrix.split_at_mut(row);
            let current = &mut rest[0];
            for column in first + 1..row {
                let pairs = current[first..column]
                    .iter()
                    .zip(&above[column][first..column]);
                current[column] = pairs.fold(current[column], |value, (a, b)| value - a * b);
            }
            let (mut pivot, mut value) = (current[row], self.vector[row]);
            for column in first..row {
                let factor = current[column] * inverse_pivot[column];
                pivot -= factor * current[column];
                value -= factor * self.vector[column];
                current[column] = factor;
            }
            inverse_pivot[row] = if pivot > 1e-14 * current[row] {
                1.0 / pivot
            } else {
                0.0
            };
            self.vector[row] = value;
            gain += value * value * inverse_pivot[row];
        }
        for (value, inverse) in self.vector[..self.size].iter_mut().zip(inverse_pivot) {
            *value *= inverse;
        }
        for row in (0..self.size).rev() {
            let value = self.vector[row];
            for column in self.first_column[row]..row {
                self.vector[column] -= self.matrix[row][column] * value;
            }
        }
        gain
    }
}

/// Solves a small full system as [`Skyline::solve`] does, in loops that unroll.
#[inline(always)]
pub(super) fn solve_dense<const N: usize>(
    mut matrix: [[f64; N]; N],
    mut vector: [f64; N],
) -> ([f64; N], f64) {
    let diagonal: [f64; N] = std::array::from_fn(|row| matrix[row][row]);
    let (mut inverse_pivot, mut gain) = ([0.0; N], 0.0);
    for step in 0..N {
        let (pivot_row, value) = (matrix[step], vector[step]);
        inverse_pivot[step] = if pivot_row[step] > 1e-14 * diagonal[step] {
            1.0 / pivot_row[step]
        } else {
            0.0
        };
        gain += value * value * inverse_pivot[step];
        for row in step + 1..N {
            let factor = pivot_row[row] * inverse_pivot[step];
            vector[row] -= factor * value;
            for (entry, pivot) in matrix[row].iter_mut().zip(pivot_row) {
                *entry -= factor * pivot;
            }
        }
    }
    for step in (0..N).rev() {
        vector[step] *= inverse_pivot[step];
        for row in 0..step {
            vector[row] -= matrix[row][step] * vector[step];
        }
    }
    (vector, gain)
}
