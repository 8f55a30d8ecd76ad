//! Quantiles, of samples and of Student's distribution.

use std::f64::consts::FRAC_PI_2;

/// The value under which a share of the finite values lie, or zero if there are none.
pub fn quantile(values: impl Iterator<Item = f64>, share: f64) -> f64 {
    let mut values = Vec::from_iter(values.filter(|value| value.is_finite()));
    if values.is_empty() {
        return 0.0;
    }
    let rank = ((values.len() as f64 * share) as usize).min(values.len() - 1);
    *values.select_nth_unstable_by(rank, f64::total_cmp).1
}

/// The middle one of the finite values, or the higher of the two.
pub fn median(values: impl Iterator<Item = f64>) -> f64 {
    quantile(values, 0.5)
}

/// The t within ± which Student's distribution has a share `level`. With t = √ν tan θ, the density
/// of θ is a power of its cosine, which is summed.
pub fn student_quantile(level: f64, freedom: f64) -> f64 {
    const STEPS: usize = 8192;
    // With more degrees of freedom the distribution is as good as normal.
    let freedom = freedom.min(1000.0);
    let step = FRAC_PI_2 / STEPS as f64;
    let densities =
        Vec::from_iter((0..STEPS).map(|it| ((it as f64 + 0.5) * step).cos().powf(freedom - 1.0)));
    let mut left = level * densities.iter().sum::<f64>();
    let mut angle = 0.0;
    for density in densities.into_iter().filter(|&it| it > 0.0) {
        angle += step * (left / density).clamp(0.0, 1.0);
        left -= density;
    }
    freedom.sqrt() * angle.tan().abs()
}

#[cfg(test)]
mod tests {
    use std::f64::consts::FRAC_PI_2;

    use super::{median, quantile, student_quantile};

    #[test]
    fn a_quantile_counts_finite_values_only() {
        let values = [4.0, f64::NAN, 1.0, f64::INFINITY, 2.0];
        assert_eq!(median(values.into_iter()), 2.0);
        assert_eq!(quantile(values.into_iter(), 1.0), 4.0);
        assert_eq!(median([].into_iter()), 0.0);
    }

    #[test]
    fn students_quantiles_match_their_closed_forms() {
        for level in [0.5_f64, 0.9, 0.99] {
            let on_one = (level * FRAC_PI_2).tan();
            let on_two = level * (2.0 / (1.0 - level * level)).sqrt();
            assert!((student_quantile(level, 1.0) / on_one - 1.0).abs() < 1e-4);
            assert!((student_quantile(level, 2.0) / on_two - 1.0).abs() < 1e-4);
        }
    }
}
