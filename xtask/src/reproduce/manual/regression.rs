//! How often each rule finds a curve's degree, and the time of one fit.

use anyhow::Result;
use bezfit_degree::{Options, Rule};
use ndarray::Array2;
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;
use rayon::prelude::*;

use super::curves;
use crate::{format, timing};

const CURVES: u64 = 200;
const NOISES: [(&str, f64); 5] = [
    ("0", 0.0),
    ("10⁻⁶", 1e-6),
    ("10⁻⁴", 1e-4),
    ("10⁻³", 1e-3),
    ("10⁻²", 1e-2),
];
/// The row that a check computes, as all five take minutes. None of its rates is near 100%, so any
/// change to the solver or a rule shows.
const CHECKED_NOISE: f64 = 1e-3;
const RULES: [Rule; 5] = [
    Rule::Elbow,
    Rule::FirstElbow,
    Rule::Aic,
    Rule::Aicc,
    Rule::Bic,
];
const COUNTS: [usize; 3] = [1_000, 10_000, 100_000];

/// Given the `committed` page, it computes one row and takes the others from there.
pub(super) fn recovery(committed: Option<&str>) -> Result<String> {
    let mut rows = Vec::new();
    for (name, noise) in NOISES {
        let mut lines = committed.into_iter().flat_map(str::lines);
        let known = lines.find(|line| line.starts_with(&format!("| {name} |")));
        if let Some(line) = known.filter(|_| noise != CHECKED_NOISE) {
            rows.push(vec![line.trim_matches(['|', ' ']).to_owned()]);
            continue;
        }
        let trials = (0..CURVES).into_par_iter().map(|seed| trial(seed, noise));
        let trials = trials.collect::<Result<Vec<_>>>()?;
        let rate = |column: usize| {
            let hits = trials.iter().filter(|trial| trial[column]).count();
            format!("{}%", 100.0 * hits as f64 / CURVES as f64)
        };
        let rates = (0..=RULES.len()).map(rate);
        rows.push([name.to_owned()].into_iter().chain(rates).collect());
    }
    let header =
        "Noise (standard deviation) | Elbow | First elbow | AIC | AICc | BIC | Control points";
    Ok(format::table(header, rows))
}

/// Whether each rule finds the degree, and then whether the default finds the curve itself.
fn trial(seed: u64, noise: f64) -> Result<Vec<bool>> {
    let (truth, points) = curves::random_curve(seed, noise);
    let selection = bezfit_degree::fit(points.view(), &Options::default())?;
    let mut hits = Vec::new();
    for rule in RULES {
        let options = Options::default().with_rule(rule);
        let chosen = bezfit_degree::select(selection.sweep.clone(), &options)?;
        hits.push(chosen.degree == truth.degree());
    }
    hits.push(curves::same_curve(&selection.fit.curve, &truth));
    Ok(hits)
}

pub(super) fn times() -> Result<String> {
    let options = bezfit_odr::Options::default().with_degree(4);
    let row = |name: &str, points: &dyn Fn(usize) -> Array2<f64>| -> Result<Vec<String>> {
        let mut row = vec![name.to_owned()];
        for points in COUNTS.map(points) {
            let (_, seconds) = timing::timed(|| Ok(bezfit_odr::fit(points.view(), &options)?))?;
            row.push(timing::cell(seconds));
        }
        Ok(row)
    };
    let rows = [
        row("The fin, exact", &|count| fin(count, 0.0))?,
        row("The fin, with noise of ±0.01", &|count| fin(count, 0.01))?,
        row("A sine wave, which no quartic fits", &wave)?,
    ];
    Ok(format::table("Points | 1,000 | 10,000 | 100,000", rows))
}

/// Points of the shark fin, bunched towards its start, with uniform noise of this amplitude.
fn fin(count: usize, noise: f64) -> Array2<f64> {
    let parameters = (0..count).map(|row| (row as f64 / (count - 1) as f64).powf(1.3));
    let exact = curves::points_at(&curves::shark_fin().0, &Vec::from_iter(parameters));
    let mut rng = Pcg64::seed_from_u64(1);
    exact.mapv(|value| value + noise * rng.random_range(-1.0..1.0))
}

fn wave(count: usize) -> Array2<f64> {
    Array2::from_shape_fn((count, 2), |(row, axis)| {
        let x = 6.0 * row as f64 / count as f64;
        [x, x.sin()][axis]
    })
}
