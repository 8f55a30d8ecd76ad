//! The figures, as Markdown tables whose columns line up in a terminal.

use super::damage::Damage;
use super::drawings::Family;
use super::measure::Counts;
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
                kinds.chain([row("all".into(), &all)]),
            )
        })
    };
    let families = [Family::Flat, Family::Shaded, Family::Lettering].into_iter();
    Vec::from_iter(families.filter_map(family)).join("\n")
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

fn table(title: &str, rows: impl Iterator<Item = Vec<String>>) -> String {
    let header = Vec::from_iter([title].into_iter().chain(COLUMNS).map(String::from));
    let mut rows = Vec::from_iter([header].into_iter().chain(rows));
    let mut rule = String::from("|");
    for column in 0..=COLUMNS.len() {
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
