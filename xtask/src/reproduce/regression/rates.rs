//! How often the article's findings come out, over many samples of each kind of noise.

use std::f64::consts::TAU;

use anyhow::Result;
use bezfit_degree::Rule;
use ndarray::{Array1, Array2, s};
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;

use super::article::{self, HIGHEST, LOWEST, TRUE_DEGREE};
use crate::datasets;
use crate::format::least;
use crate::reproduce::section::Section;
use crate::reproduce::verdict::Verdict;

/// An odd number, so that there is always a majority.
const SAMPLES: u64 = 51;
/// The standard deviation that the article's AIC at degree 4 implies.
const DIGITIZING: f64 = 5.6e-4;
/// Each kind of noise: its standard deviation, and the width in points over which it is smoothed.
const DIGITIZED: [(f64, f64); 3] = [(DIGITIZING, 0.0), (DIGITIZING, 1.0), (DIGITIZING, 3.0)];
const NOISY: [(f64, f64); 2] = [(0.005, 0.0), (0.02, 0.0)];

/// What one sample shows, by these indices.
type Findings = [bool; 6];
const TENFOLD_FALL: usize = 0;
const PLATEAU: usize = 1;
const CRITERIA_RUN_ON: usize = 3;
const ELBOW_IS_RIGHT: usize = 4;
const AIC_IS_RIGHT: usize = 5;

const INTRODUCTION: &str = "\
One sample of noise can go either way, so each row counts the samples in which the article's sweep
shows a finding. A claim holds for a row if most do. The article's points come from a digitiser,
whose error in following a line is alike at neighbouring points, by an amount that we do not know:
we smooth the noise with a Gaussian whose deviation is 0, 1 or 3 points, and keep its size. The noise
of the article's noisy fin is missing from our copy of its text, so the last two rows try two sizes.";

pub(super) fn add_to(section: &mut Section) -> Result<()> {
    let fin = datasets::points("shark-fin")?;
    let mut counts = Vec::new();
    for &noise in DIGITIZED.iter().chain(&NOISY) {
        let mut count = [0; size_of::<Findings>()];
        for seed in 0..SAMPLES {
            for (count, found) in count
                .iter_mut()
                .zip(findings(&disturbed(&fin, noise, seed))?)
            {
                *count += u64::from(found);
            }
        }
        counts.push(count);
    }
    section.heading(&format!("Rates over {SAMPLES} samples"));
    section.text(INTRODUCTION);
    let rows = DIGITIZED.iter().chain(&NOISY).zip(&counts);
    section.table(
        "Noise | Smoothed over | Tenfold fall at 4 | Under 30% more | AIC picks 10 | \
         All three pick 10 | Elbow picks 4 | AIC picks 4",
        rows.map(|((deviation, width), count)| {
            let noise = [deviation, width].map(f64::to_string);
            noise
                .into_iter()
                .chain(count.map(|count| count.to_string()))
                .collect()
        }),
    );
    let (digitized, noisy) = counts.split_at(DIGITIZED.len());
    for (claim, rows, finding) in [
        (
            "on digitised points the largest residual falls more than tenfold from degree 3 to 4",
            digitized,
            TENFOLD_FALL,
        ),
        ("six more degrees lower it by under 30%", digitized, PLATEAU),
        (
            "there all three criteria choose the highest degree",
            digitized,
            CRITERIA_RUN_ON,
        ),
        (
            "there the elbow finds the true degree",
            digitized,
            ELBOW_IS_RIGHT,
        ),
        (
            "on noisy points AIC finds the true degree",
            noisy,
            AIC_IS_RIGHT,
        ),
    ] {
        let verdict = Verdict::under_all(rows.iter().map(|row| 2 * row[finding] > SAMPLES));
        let each = Vec::from_iter(rows.iter().map(|row| row[finding].to_string())).join(", ");
        section.claim(
            claim,
            verdict,
            &format!("in {each} of {SAMPLES} samples, row by row"),
        );
    }
    Ok(())
}

fn findings(points: &Array2<f64>) -> Result<Findings> {
    let sweep = article::sweep(points)?;
    let largest = |degree: usize| sweep[degree - LOWEST].fit.max_error;
    let chosen = |rule| article::choice(&sweep, rule);
    let criteria = [chosen(Rule::Aic)?, chosen(Rule::Aicc)?, chosen(Rule::Bic)?];
    // The factor of ten and the 30% are the article's.
    Ok([
        largest(TRUE_DEGREE - 1) > 10.0 * largest(TRUE_DEGREE),
        least((TRUE_DEGREE..=HIGHEST).map(largest)) > 0.7 * largest(TRUE_DEGREE),
        criteria[0] == HIGHEST,
        criteria == [HIGHEST; 3],
        chosen(Rule::FirstElbow)? == TRUE_DEGREE,
        criteria[0] == TRUE_DEGREE,
    ])
}

/// Adds smoothed Gaussian noise to each coordinate. The ends stay exact, as the
/// article enters them by hand.
fn disturbed(points: &Array2<f64>, (deviation, width): (f64, f64), seed: u64) -> Array2<f64> {
    let mut rng = Pcg64Mcg::seed_from_u64(seed);
    let mut normal = || {
        let [radial, angular]: [f64; 2] = [1.0 - rng.random::<f64>(), rng.random()];
        (-2.0 * radial.ln()).sqrt() * (TAU * angular).cos()
    };
    let reach = (3.0 * width).ceil() as i32;
    let bell =
        |offset: i32| (-0.5 * (f64::from(offset) / width.max(f64::MIN_POSITIVE)).powi(2)).exp();
    let kernel = Array1::from_iter((-reach..=reach).map(bell));
    let kernel = deviation / kernel.pow2().sum().sqrt() * &kernel;
    let mut noisy = points.clone();
    let last = points.nrows() - 1;
    for mut column in noisy.slice_mut(s![1..last, ..]).columns_mut() {
        let white = Array1::from_shape_simple_fn(column.len() + kernel.len() - 1, &mut normal);
        for (value, window) in column.iter_mut().zip(white.windows(kernel.len())) {
            *value += (&window * &kernel).sum();
        }
    }
    noisy
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_noise_has_its_deviation_and_correlation() {
        let noise = disturbed(&Array2::zeros((100_000, 2)), (3.0, 1.0), 1);
        let (here, next) = (noise.slice(s![..-1, 1]), noise.slice(s![1.., 1]));
        assert!((here.std(0.0) - 3.0).abs() < 0.05);
        // Noise smoothed over a width w has the correlation exp(-1 / 4w²) from one point to the next.
        assert!(((&here * &next).sum() / (&here * &here).sum() - (-0.25_f64).exp()).abs() < 0.01);
    }
}
