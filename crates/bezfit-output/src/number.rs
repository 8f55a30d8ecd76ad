//! Rounded decimal numbers, written from integers: several times faster than formatting floats.

/// Significant digits of sizes and other lone numbers: finer than any device resolves.
const LONE_DIGITS: i32 = 9;
/// Bytes in the longest number on a grid: 38 decimals and a point.
const LONGEST: usize = 40;

/// The multiples of a power of ten that coordinates are rounded to.
#[derive(Debug, Clone, Copy)]
pub struct Grid {
    decimals: usize,
    steps_per_unit: f64,
    /// `steps_per_unit` as an integer.
    whole: i128,
}

impl Grid {
    /// The coarsest grid with a step of at most `step` (and 1) on which numbers up to `largest`
    /// keep within the digits of an `f64`.
    pub fn new(step: f64, largest: f64) -> Self {
        let mut grid = Self {
            decimals: 0,
            steps_per_unit: 1.0,
            whole: 1,
        };
        while grid.steps_per_unit * step < 1.0
            && grid.steps_per_unit * largest < 1e15
            && grid.decimals < i128::MAX.ilog10() as usize
        {
            grid.decimals += 1;
            grid.steps_per_unit *= 10.0;
            grid.whole *= 10;
        }
        grid
    }

    /// The nearest multiple, in steps.
    pub fn snap(self, value: f64) -> i128 {
        let steps = value * self.steps_per_unit + 0.5_f64.copysign(value);
        if steps.abs() < 9e18 {
            i128::from(steps as i64)
        } else {
            steps.clamp(-1e37, 1e37) as i128
        }
    }

    /// Whether a number of steps lies strictly between 0 and 1.
    pub fn is_fraction(self, steps: i128) -> bool {
        steps > 0 && steps < self.whole
    }

    /// Appends a number of steps in its shortest form, such as `-.5`; says if it has a point.
    pub fn push(self, out: &mut Vec<u8>, steps: i128) -> bool {
        if steps < 0 {
            out.push(b'-');
        }
        let Ok(mut rest) = u64::try_from(steps.unsigned_abs()) else {
            // Only whole numbers are this long.
            out.extend_from_slice(steps.unsigned_abs().to_string().as_bytes());
            return false;
        };
        let mut decimals = self.decimals;
        while decimals > 0 && rest % 10 == 0 {
            rest /= 10;
            decimals -= 1;
        }
        // Filled from the right, and then appended whole and cut, which copies a fixed length.
        let mut text = [b'0'; 2 * LONGEST];
        let mut start = LONGEST;
        for _ in 0..decimals {
            start -= 1;
            (text[start], rest) = (b'0' + (rest % 10) as u8, rest / 10);
        }
        if decimals > 0 {
            start -= 1;
            text[start] = b'.';
        }
        while rest > 0 || start == LONGEST {
            start -= 1;
            (text[start], rest) = (b'0' + (rest % 10) as u8, rest / 10);
        }
        out.extend_from_slice(&text[start..][..LONGEST]);
        out.truncate(out.len() - start);
        decimals > 0
    }

    /// The nearest multiple, in its shortest form.
    pub fn text(self, value: f64) -> String {
        let mut out = Vec::new();
        self.push(&mut out, self.snap(value));
        out.into_iter().map(char::from).collect()
    }
}

/// A lone number, such as a size, without an exponent.
pub fn text(value: f64) -> String {
    let grid = Grid::new(value.abs() * 10_f64.powi(1 - LONE_DIGITS), value.abs());
    (grid.snap(value) as f64 / grid.steps_per_unit).to_string()
}

/// Four significant digits, which is plenty for a width or an opacity.
pub fn rough(value: f64) -> String {
    text(format!("{value:.3e}").parse().unwrap_or(value))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_take_their_shortest_form() {
        let grid = Grid::new(0.002, 1000.0);
        for (value, expected) in [
            (0.0, "0"),
            (-0.0004, "0"),
            (-0.5, "-.5"),
            (0.0126, ".013"),
            (120.0, "120"),
            (9.9996, "10"),
        ] {
            assert_eq!(grid.text(value), expected);
        }
        assert_eq!(text(0.1 + 0.2), "0.3");
        assert_eq!(text(-256.0), "-256");
        assert_eq!(text(0.0), "0");
    }
}
