//! The sweep over degrees, and what each rule chooses from it.

use anyhow::Result;
use bezfit_degree::{Candidate, Options, Rule};

use super::article::{self, HIGHEST, LOWEST, TRUE_DEGREE};
use crate::datasets;
use crate::format::{digits, fixed, least, segments};
use crate::reproduce::figure::{BLACK, BLUE, Frame, GRAY, GREEN, Panel, RED, Style};
use crate::reproduce::published::Published;
use crate::reproduce::section::Section;

const RULES: [Rule; 4] = [Rule::Aic, Rule::Aicc, Rule::Bic, Rule::FirstElbow];
const FINS: [&str; 3] = ["shark-fin", "shark-fin-digitized", "shark-fin-noisy"];

pub(super) fn add_to(section: &mut Section) -> Result<()> {
    let sweep = |name| article::sweep(&datasets::points(name)?);
    let sweeps = [sweep(FINS[0])?, sweep(FINS[1])?, sweep(FINS[2])?];
    table(section, &sweeps[1])?;
    choices(section, &sweeps)?;
    let [_, digitized, noisy] = &sweeps;
    let panels = [panels("Digitised", digitized), panels("Noisy", noisy)];
    section.figure(
        "regression-degrees",
        "Criteria and residuals by degree",
        3,
        panels.as_flattened(),
    )
}

fn table(section: &mut Section, sweep: &[Candidate]) -> Result<()> {
    let published = Published::read("regression-sweep")?;
    let lowest = least(sweep.iter().map(|candidate| candidate.aic));
    let row = |Candidate {
                   degree,
                   fit,
                   aic,
                   aicc,
                   bic,
                   ..
               }: &Candidate| {
        let name = degree.to_string();
        vec![
            name.clone(),
            fit.unknowns.to_string(),
            published.beside(&name, "sse", digits(fit.sse, 3)),
            published.beside(&name, "aic", fixed(*aic, 0)),
            published.beside(&name, "delta_aic", fixed(aic - lowest, 0)),
            fixed(*aicc, 0),
            fixed(*bic, 0),
            published.beside(&name, "r_squared", fixed(fit.r_squared, 3)),
            published.beside(&name, "max_error", digits(fit.max_error, 2)),
        ]
    };
    let quartic = sweep[TRUE_DEGREE - LOWEST].fit.max_error;
    let mut rows: Vec<_> = sweep.iter().map(row).collect();
    rows.push(optimal_row(quartic)?);
    section.heading("Degrees 2 to 10 on the digitised points");
    section.text("`optimal` fits lines and cubics, and its tolerance is the quartic's largest residual. The criteria\nare not defined for it.");
    section.table(
        "Degree | Unknowns | SSE | AIC | ΔAIC | AICc | BIC | R² | Largest residual",
        rows,
    );
    Ok(())
}

fn optimal_row(tolerance: f64) -> Result<Vec<String>> {
    let points = datasets::points(FINS[1])?;
    let options = bezfit_spline::Options::default().with_tolerance(tolerance);
    let path = bezfit_spline::fit(points.view(), &options)?.path;
    let deviation = path.deviation(points.view())?;
    let sse: f64 = deviation
        .distances
        .iter()
        .map(|distance| distance * distance)
        .sum();
    let variation = points.var_axis(ndarray::Axis(0), 0.0).sum() * points.nrows() as f64;
    let mut row = vec![
        format!("`optimal`, {}", segments(path.segments().len())),
        String::new(),
        digits(sse, 3),
    ];
    row.extend([""; 4].map(String::from));
    row.extend([
        fixed(1.0 - sse / variation, 3),
        digits(deviation.max_error, 2),
    ]);
    Ok(row)
}

fn choices(section: &mut Section, sweeps: &[Vec<Candidate>; 3]) -> Result<()> {
    let published = Published::read("regression-choices")?;
    let ours = Options::default()
        .with_min_degree(LOWEST)
        .with_max_degree(HIGHEST);
    let mut rows = Vec::new();
    for (name, sweep) in FINS.into_iter().zip(sweeps) {
        let mut row = vec![name.to_owned()];
        for rule in RULES {
            row.push(published.beside(name, &rule.to_string(), article::choice(sweep, rule)?));
        }
        let selection = bezfit_degree::fit(datasets::points(name)?.view(), &ours)?;
        row.extend(
            [
                article::choice(&selection.sweep, Rule::Aic)?,
                selection.degree,
            ]
            .map(|degree| degree.to_string()),
        );
        rows.push(row);
    }
    section.heading("The degree that each rule chooses");
    section.text("bezfit's sweep tries several starts, so its higher degrees fit more of the noise. Each file is one\n\
         sample, and the verdicts come from the next table.");
    section.table(
        "Points | AIC | AICc | BIC | The article's elbow | bezfit's AIC | bezfit's elbow",
        rows,
    );
    Ok(())
}

fn panels(name: &str, sweep: &[Candidate]) -> [Panel; 3] {
    let by_degree = |value: fn(&Candidate) -> f64| -> Vec<(f64, f64)> {
        sweep
            .iter()
            .map(|candidate| (candidate.degree as f64, value(candidate)))
            .collect()
    };
    // Only differences matter, and a logarithm needs them above zero.
    let above_lowest = |value| {
        let values = by_degree(value);
        let lowest = least(values.iter().map(|&(_, value)| value));
        values
            .into_iter()
            .map(move |(degree, value)| (degree, 1.0 + value - lowest))
    };
    let criteria = Panel::new(
        format!("{name}: criteria"),
        Frame::LogChart("Degree", "1 + excess over the lowest"),
    )
    .with(Style::Line, BLUE, above_lowest(|candidate| candidate.aic))
    .labeled("AIC")
    .with(Style::Line, GREEN, above_lowest(|candidate| candidate.aicc))
    .labeled("AICc")
    .with(Style::Line, RED, above_lowest(|candidate| candidate.bic))
    .labeled("BIC");
    let worst = by_degree(|candidate| candidate.fit.max_error);
    let elbow = Panel::new(
        format!("{name}: largest residual"),
        Frame::LogChart("Degree", "Distance"),
    )
    .with(Style::Line, BLACK, worst.clone())
    .with(Style::Dots, BLACK, worst);
    let along = |degree: usize| {
        (1..)
            .map(f64::from)
            .zip(sweep[degree - LOWEST].fit.residuals.clone())
    };
    let residuals = Panel::new(
        format!("{name}: residuals"),
        Frame::Chart("Point", "Distance"),
    )
    .with(Style::Band, GRAY, along(TRUE_DEGREE - 1))
    .labeled("Residuals at degree 3")
    .with(Style::Dots, BLUE, along(TRUE_DEGREE))
    .labeled("Residuals at degree 4");
    [criteria, elbow, residuals]
}
