//! The figures, as Markdown tables whose columns line up in a terminal.

use super::damage::Damage;
use super::drawings::Family;
use super::measure::Counts;
use super::structure::{self, Share};
use super::trial::Trial;
use crate::format::{fixed, median};
use crate::timing::milliseconds;

const COLUMNS: [&str; 8] = [
    "Segments",
    "Paths",
    "Paints",
    "Stops",
    "Error",
    "Worst patch",
    "Flawed",
    "Time",
];

pub(super) fn by_file(trials: &[Trial<'_>]) -> String {
    table(
        "File",
        &COLUMNS,
        trials.iter().map(|trial| row(trial.name(), &[trial])),
    )
}

/// A table for each family that has any drawings.
pub(super) fn by_kind(trials: &[Trial<'_>]) -> String {
    let family = |family: Family| {
        let all = trials.iter().filter(|it| it.truth.family == family);
        let all = Vec::from_iter(all);
        let kinds = Damage::all().filter_map(|kind| {
            let some = Vec::from_iter(all.iter().copied().filter(|trial| trial.kind == kind));
            (!some.is_empty()).then(|| row(kind.to_string(), &some))
        });
        (!all.is_empty()).then(|| {
            table(
                &format!("{family:?}"),
                &COLUMNS,
                kinds.chain([row("all".into(), &all)]),
            )
        })
    };
    let families = [Family::Flat, Family::Shaded, Family::Lettering].into_iter();
    Vec::from_iter(families.filter_map(family)).join("\n")
}

/// How much of the drawings' structure came back, from clean inputs and from damaged ones.
pub(super) fn structure(trials: &[Trial<'_>]) -> String {
    let rows = [("clean", true), ("damaged", false)].map(|(name, is_clean)| {
        let own = trials
            .iter()
            .filter(|it| (it.kind == Damage::Clean) == is_clean);
        let cells = (0..structure::NAMES.len()).map(|column| {
            let Share { kept, drawn } = own.clone().map(|it| it.structure[column]).sum();
            format!("{kept} / {drawn}")
        });
        Vec::from_iter([name.to_owned()].into_iter().chain(cells))
    });
    table("Structure", &structure::NAMES, rows.into_iter())
}

fn row(name: String, trials: &[&Trial<'_>]) -> Vec<String> {
    let against_drawn = |count: fn(&Counts) -> usize| {
        let traced: usize = trials.iter().map(|trial| count(&trial.counts)).sum();
        let drawn: usize = trials.iter().map(|trial| count(&trial.truth.counts)).sum();
        format!("{traced} / {drawn}")
    };
    let differences = || trials.iter().map(|trial| trial.difference);
    let mean = |sum: f64| sum / trials.len() as f64;
    let flawed = differences().filter(|it| it.is_flawed()).count();
    vec![
        name,
        against_drawn(|counts| counts.segments),
        against_drawn(|counts| counts.paths),
        against_drawn(|counts| counts.paints),
        against_drawn(|counts| counts.stops),
        fixed(mean(differences().map(|it| it.mean).sum()), 3),
        fixed(mean(differences().map(|it| it.worst.level).sum()), 1),
        format!("{flawed} of {}", trials.len()),
        milliseconds(median(trials.iter().map(|trial| trial.seconds))),
    ]
}

fn table(title: &str, columns: &[&str], rows: impl Iterator<Item = Vec<String>>) -> String {
    let header = Vec::from_iter([title].iter().chain(columns).map(|&it| it.to_owned()));
    let mut rows = Vec::from_iter([header].into_iter().chain(rows));
    let mut rule = String::from("|");
    for column in 0..=columns.len() {
        let lengths = rows.iter().map(|row| row[column].chars().count());
        let width = lengths.max().unwrap_or_default();
        for cell in rows.iter_mut().map(|row| &mut row[column]) {
            *cell = match column {
                0 => format!("{cell:<width$}"),
                _ => format!("{cell:>width$}"),
            };
        }
        rule += &"-".repeat(width + 1);
        rule += if column == 0 { "-|" } else { ":|" };
    }
    let mut lines = Vec::from_iter(rows.iter().map(|row| format!("| {} |", row.join(" | "))));
    lines.insert(1, rule);
    lines.join("\n") + "\n"
}
