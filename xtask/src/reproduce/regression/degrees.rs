//! The sweep over degrees, and what each rule chooses from it.

use anyhow::Result;
use bezfit_bench::Subject;
use bezfit_degree::{Candidate, Options, Rule};

use super::article::{self, HIGHEST, LOWEST, TRUE_DEGREE};
use crate::datasets;
use crate::format::{digits, fixed, least, segments};
use crate::reproduce::figure::{BLACK, BLUE, Frame, GRAY, GREEN, Panel, RED, Style};
use crate::reproduce::published::Published;
use crate::reproduce::runs::{Runs, standard};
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
                   degree, fit, aic, ..
               }: &Candidate| {
        let name = degree.to_string();
        vec![
            name.clone(),
            fit.unknowns.to_string(),
            published.beside(&name, "sse", digits(fit.sse, 3)),
            published.beside(&name, "aic", fixed(*aic, 0)),
            published.beside(&name, "delta_aic", fixed(aic - lowest, 0)),
            published.beside(&name, "r_squared", fixed(fit.r_squared, 3)),
            published.beside(&name, "max_error", digits(fit.max_error, 2)),
        ]
    };
    section.heading("Table 2: degrees 2 to 10 on the digitised points");
    section.table(
        "Degree | Unknowns | SSE | AIC | ΔAIC | R² | Largest residual",
        sweep.iter().map(row),
    );

    let quartic = sweep[TRUE_DEGREE - LOWEST].fit.max_error;
    let fin = Subject::of_points(FINS[1], datasets::points(FINS[1])?, false)?;
    let optimal = Runs::new(&standard("optimal")?, &fin.with_tolerance(quartic))?;
    let optimal = optimal.first();
    section.markdown += &format!(
        "To stay within the quartic's largest residual, `optimal` takes {}, with an SSE of {}.\n",
        segments(optimal.segments),
        digits(optimal.rms_error.powi(2) * optimal.points as f64, 3)
    );
    Ok(())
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
