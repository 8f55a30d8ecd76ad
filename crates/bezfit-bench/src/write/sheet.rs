//! A table as people read it: a caption and cells of text, in no format yet.

use super::columns::{COLUMNS, Column, exact};
use crate::comparison::keeps;
use crate::{Comparison, Figures, Row, Subject, Table};

/// The degree above which a row names its highest, since a segment then counts for more.
const CUBIC: usize = 3;

pub(super) struct Sheet {
    pub(super) caption: String,
    /// The headings of the figures, which stand between the method and the note.
    pub(super) headings: Vec<&'static str>,
    pub(super) lines: Vec<Line>,
}

pub(super) struct Line {
    pub(super) method: String,
    /// Empty if the method gave no result.
    pub(super) cells: Vec<Cell>,
    pub(super) note: String,
}

#[derive(Default)]
pub(super) struct Cell {
    pub(super) median: String,
    /// The least and the greatest, unless they look the same.
    pub(super) range: Option<[String; 2]>,
}

pub(super) fn all(comparison: &Comparison) -> Vec<Sheet> {
    let mut sheets = Vec::new();
    for (subject, tables) in comparison.by_subject() {
        sheets.extend(tables.into_iter().map(|table| of_table(subject, table)));
    }
    sheets.extend(of_summary(comparison));
    sheets
}

pub(super) fn of_table(subject: &Subject, table: &Table) -> Sheet {
    let points = subject.series.iter().map(|it| it.distinct().nrows());
    let mut caption = format!("{}: {}", subject.name, counted(points.sum(), "point"));
    if subject.is_image {
        caption += &format!(" on {}", counted(subject.series.len(), "outline"));
    } else if subject.series.len() > 1 {
        caption += &format!(" in {} series", subject.series.len());
    }
    let tolerance = format!("{} {}", exact(table.tolerance), subject.unit);
    caption += &format!(", tolerance {}.", tolerance.trim_end());
    Sheet::new(caption, table, |row| note(row, table.tolerance))
}

/// There is none for a single subject.
pub(super) fn of_summary(comparison: &Comparison) -> Option<Sheet> {
    let count = comparison.tables.len();
    let caption = format!("All {count} inputs, with errors as multiples of their tolerances.");
    let note = |row: &Row| summary_note(comparison, row);
    (count > 1).then(|| Sheet::new(caption, &comparison.summary(), note))
}

impl Sheet {
    fn new(mut caption: String, table: &Table, note: impl Fn(&Row) -> String) -> Self {
        let runs = table.rows.iter().filter_map(|row| row.runs().ok());
        if let Some(seeds) = runs.map(<[Figures]>::len).max().filter(|&it| it > 1) {
            caption += &format!(" Seeded methods give the median and range of {seeds} seeds.");
        }
        let shown = || COLUMNS.iter().filter(|column| column.heading.is_some());
        let line = |row: &Row| Line {
            method: one_line(&row.name),
            cells: match row.outcome {
                Ok(_) => shown().map(|column| Cell::new(column, row)).collect(),
                Err(_) => Vec::new(),
            },
            note: one_line(&note(row)),
        };
        Self {
            caption: one_line(&caption),
            headings: shown().filter_map(|column| column.heading).collect(),
            lines: table.rows.iter().map(line).collect(),
        }
    }
}

impl Cell {
    fn new(column: &Column, row: &Row) -> Self {
        let Some(spread) = column.spread(row) else {
            return Self::default();
        };
        let [least, most] = [spread.least, spread.most].map(column.show);
        Self {
            median: (column.show)(spread.median),
            range: (least != most).then_some([least, most]),
        }
    }

    /// The range alone, or nothing.
    pub(super) fn range_text(&self) -> String {
        let range = self.range.as_ref();
        range.map_or_else(String::new, |[least, most]| format!("[{least}–{most}]"))
    }
}

/// Why a row has no figures, or what to know in comparing them.
pub(super) fn note(row: &Row, tolerance: f64) -> String {
    let runs = match row.runs() {
        Ok(runs) => runs,
        Err(failure) => return failure.to_string(),
    };
    let mut notes = Vec::from_iter(degree_note(runs));
    if !row.takes_tolerance {
        notes.push("takes no tolerance".to_owned());
    } else if !keeps(runs, tolerance) {
        notes.push("misses the tolerance".to_owned());
    }
    notes.join("; ")
}

pub(super) fn summary_note(comparison: &Comparison, row: &Row) -> String {
    let results = Vec::from_iter(comparison.results_of(&row.name));
    let (done, all) = (results.len(), comparison.tables.len());
    let missed = results.iter().filter(|(runs, it)| !keeps(runs, *it));
    let mut notes = Vec::new();
    if done == 0 {
        notes.push("no result on any input".to_owned());
    } else if done < all {
        notes.push(format!("only {done} of the {all} inputs"));
    }
    match missed.count() {
        0 => {}
        missed => notes.push(format!("misses the tolerance on {missed}")),
    }
    notes.join("; ")
}

fn degree_note(runs: &[Figures]) -> Option<String> {
    let highest = runs.iter().map(|run| run.max_degree).max()?;
    let is_one_curve = runs.iter().all(|run| run.segments == 1);
    let bound = if is_one_curve { "" } else { "up to " };
    (highest > CUBIC).then(|| format!("degree {bound}{highest}"))
}

pub(super) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// A user's text, unable to break a line or steer a terminal.
fn one_line(text: &str) -> String {
    text.replace(char::is_control, " ")
}
