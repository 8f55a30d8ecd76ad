//! One curve by orthogonal distance regression, of a given or a chosen degree.

use bezfit_curve::Bezier;
use bezfit_curve::ndarray::ArrayView2;
use bezfit_degree::Selection;
use bezfit_io::output::Table;
use bezfit_odr::{Ends, Options};

use super::fitted::Fitted;
use super::units::Units;
use crate::options::Maybe;
use crate::text::{self, number};
use crate::{Cause, FitOptions};

/// Rows in the table of curvature: one for each tenth of the parameter.
const CURVATURE_SAMPLES: usize = 11;

pub(super) fn options(job: &FitOptions, units: &Units) -> Options {
    let direction =
        |tangent: &Option<Vec<f64>>| tangent.as_deref().map(|given| units.direction(given));
    Options::default()
        .with_ends(if job.free_ends {
            Ends::Free
        } else {
            Ends::Fixed
        })
        .maybe(direction(&job.start_tangent), Options::with_start_tangent)
        .maybe(direction(&job.end_tangent), Options::with_end_tangent)
}

pub(super) fn fit(
    points: ArrayView2<'_, f64>,
    options: Options,
    job: &FitOptions,
) -> Result<Fitted, Cause> {
    let (fit, rule, table) = if let Some(degree) = job.fixed_degree() {
        let fit = bezfit_odr::fit(points, &options.with_degree(degree))?;
        let table = text::rows("Fit", ["Degree", "SSE", "R²", "Largest"], [figures(&fit)]);
        (fit, None, table)
    } else {
        let options = bezfit_degree::Options::default()
            .maybe(job.rule, bezfit_degree::Options::with_rule)
            .maybe(job.max_degree, bezfit_degree::Options::with_max_degree)
            .with_regression(options);
        let selection = bezfit_degree::fit(points, &options)?;
        let table = sweep(&selection);
        (selection.fit, Some(selection.rule), table)
    };
    Ok(Fitted {
        path: fit.to_path(),
        degree: Some(fit.curve.degree()),
        rule,
        tables: vec![table, curvature(&fit.curve)?],
        ..Fitted::default()
    })
}

fn figures(fit: &bezfit_odr::Fit) -> [String; 4] {
    [
        fit.curve.degree().to_string(),
        number(fit.sse),
        format!("{:.6}", fit.r_squared),
        number(fit.max_error),
    ]
}

fn sweep(selection: &Selection) -> Table {
    let rows = selection.sweep.iter().map(|row| {
        let [degree, sse, r_squared, largest] = figures(&row.fit);
        let [aic, aicc, bic] = [row.aic, row.aicc, row.bic].map(|score| format!("{score:.1}"));
        [degree, sse, r_squared, largest, aic, aicc, bic]
    });
    let heading = ["Degree", "SSE", "R²", "Largest", "AIC", "AICc", "BIC"];
    let chosen = selection
        .sweep
        .iter()
        .position(|row| row.degree == selection.degree);
    text::rows(
        &format!("Degree sweep, decided by {}", selection.rule),
        heading,
        rows,
    )
    .maybe(chosen.map(|index| index + 1), Table::with_chosen)
}

fn curvature(curve: &Bezier) -> Result<Table, Cause> {
    let profile = bezfit_odr::curvature_profile(curve, CURVATURE_SAMPLES)?;
    let inflections: Vec<String> = profile.inflections.iter().map(|&t| number(t)).collect();
    let caption = match inflections.is_empty() {
        true => "Curvature, with no inflection".to_owned(),
        false => format!("Curvature, inflecting at t = {}", inflections.join(", ")),
    };
    let rows = profile.samples.iter().map(|sample| {
        let curvature = sample.curvature.map_or_else(|| "cusp".to_owned(), number);
        [number(sample.t), number(sample.arc_length), curvature]
    });
    Ok(text::rows(&caption, ["t", "Length", "Curvature"], rows))
}
