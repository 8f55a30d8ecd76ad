//! De Casteljau's algorithm on one polynomial, given by its Bernstein coefficients.

/// `t` clamped to 0 to 1, with NaN as 0.
pub(crate) fn unit(t: f64) -> f64 {
    if t > 0.0 { t.min(1.0) } else { 0.0 }
}

/// `value` with infinity replaced by the largest finite number, and NaN by zero.
pub(crate) fn saturate(value: f64) -> f64 {
    if value.is_nan() {
        0.0
    } else {
        value.clamp(f64::MIN, f64::MAX)
    }
}

/// The largest absolute value, or zero.
pub(crate) fn magnitude<'a>(values: impl IntoIterator<Item = &'a f64>) -> f64 {
    values.into_iter().fold(0.0, |max, v| max.max(v.abs()))
}

/// The value a share `t` of the way from `a` to `b`. Rounding never takes it past either.
pub(crate) fn mix(a: f64, b: f64, t: f64) -> f64 {
    ((1.0 - t) * a + t * b).max(a.min(b)).min(a.max(b))
}

/// The value at `t`. Overwrites the coefficients.
pub(crate) fn collapse(values: &mut [f64], t: f64) -> f64 {
    for level in (1..values.len()).rev() {
        for index in 0..level {
            values[index] = (1.0 - t) * values[index] + t * values[index + 1];
        }
    }
    values.first().copied().unwrap_or(0.0)
}

/// A cubic's blossom: the scheme with a parameter of its own for each level. None is clamped.
#[inline]
pub fn blossom(mut values: [f64; 4], parameters: [f64; 3]) -> f64 {
    for (level, t) in parameters.into_iter().enumerate() {
        for index in 0..3 - level {
            values[index] += t * (values[index + 1] - values[index]);
        }
    }
    values[0]
}

/// Returns the part before `t`, and leaves the part after it in `values`.
pub(crate) fn split_off_start(values: &mut [f64], t: f64) -> Vec<f64> {
    let mut start = Vec::with_capacity(values.len());
    for level in (0..values.len()).rev() {
        start.push(values[0]);
        for index in 0..level {
            values[index] = mix(values[index], values[index + 1], t);
        }
    }
    start
}

/// The largest value between 0 and 1: halves every part whose coefficients reach above the best
/// value seen.
pub(crate) fn maximum(values: Vec<f64>) -> f64 {
    let rounding = f64::EPSILON * magnitude(&values) * values.len() as f64 + f64::MIN_POSITIVE;
    let mut best = f64::MIN;
    let mut parts = vec![values];
    while let Some(mut part) = parts.pop() {
        best = best.max(part[0]).max(part[part.len() - 1]);
        if part.iter().any(|&value| value - best > rounding) {
            let start = split_off_start(&mut part, 0.5);
            best = best.max(part[0]);
            parts.extend([start, part]);
        }
    }
    best
}
