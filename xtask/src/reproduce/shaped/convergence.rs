//! The paper's Figure 6: the mean and the least cost of each generation.

use anyhow::Result;

use super::{Case, GENERATIONS};
use crate::format::{digits, fixed, largest, least};
use crate::reproduce::figure::{BLACK, BLUE, Frame, Panel, RED, Style};
use crate::reproduce::section::Section;
use crate::reproduce::verdict::Verdict;

/// The generation from which the paper sees both costs flatten.
const FLAT_FROM: usize = 110;
/// The table gives the generations until the least cost is within this factor of its last.
const SATURATED: f64 = 1.01;

/// The mean and the least cost of a generation.
fn costs(case: &Case, generation: usize) -> [f64; 2] {
    let history = &case.converged.report.history;
    let step = history[generation.min(history.len() - 1)];
    [step.mean_cost, step.best_cost]
}

pub(super) fn add_to(section: &mut Section, cases: &[Case]) -> Result<()> {
    let row = |case: &Case| {
        let report = &case.converged.report;
        let history = report.history.iter();
        let unsettled = history.filter(|step| step.best_cost > SATURATED * report.cost);
        let early = [FLAT_FROM, GENERATIONS].map(|generation| costs(case, generation));
        let mut row = vec![case.name.to_owned()];
        row.extend(early.as_flattened().iter().map(|&cost| digits(cost, 3)));
        row.extend([digits(report.cost, 3), unsettled.count().to_string()]);
        row
    };
    section.heading("Figure 6: cost against generation");
    section.table(
        "Function | Mean at 110 | Least at 110 | Mean at 160 | Least at 160 | Converged | Generations to within 1%",
        cases.iter().map(row),
    );
    let excess = |which: usize| {
        let ratio = |case: &Case| costs(case, GENERATIONS)[which] / case.converged.report.cost;
        fixed(largest(cases.iter().map(ratio)), 2)
    };
    let fallen = |case: &Case| (1.0 - case.shaped.report.cost) / (1.0 - case.converged.report.cost);
    section.claim(
        "the mean and the least cost have flattened by generation 160",
        Verdict::Untestable,
        &format!(
            "the paper judges a plot by eye, with functions, weights and bounds that we do not have. \
             On ours the least cost has made at least {:.0}% of its fall from 1. It is then up to {} \
             times the converged one, and the mean up to {} times",
            100.0 * least(cases.iter().map(fallen)),
            excess(1),
            excess(0)
        ),
    );
    let panel = |case: &Case| {
        let history = &case.converged.report.history;
        let steps = || {
            (0..)
                .map(f64::from)
                .zip(history)
                .take(4 * GENERATIONS)
                .step_by(4)
        };
        Panel::new(case.name, Frame::LogChart("Generation", "Cost"))
            .with(
                Style::Line,
                RED,
                steps().map(|(generation, step)| (generation, step.mean_cost)),
            )
            .labeled("Mean cost")
            .with(
                Style::Line,
                BLUE,
                steps().map(|(generation, step)| (generation, step.best_cost)),
            )
            .labeled("Least cost")
            .with(
                Style::Dots,
                BLACK,
                [(GENERATIONS as f64, case.shaped.report.cost)],
            )
            .labeled("The paper's last generation")
    };
    section.figure(
        "shaped-generations",
        "Cost against generation",
        2,
        &Vec::from_iter(cases.iter().map(panel)),
    )
}
