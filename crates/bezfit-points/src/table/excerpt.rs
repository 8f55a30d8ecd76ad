//! The rows and the chosen columns of an [`Excerpt`].

use std::borrow::Cow;

use super::columns::Columns;
use super::datasets;
use super::dialect::Table;
use super::layout::{self, Layout};
use super::rows::Row;
use crate::excerpt::Excerpt;
use crate::options::{Decimal, Options};

/// The rows of data that are taken from the top.
const TOP_ROWS: usize = 100;
/// The lines that are taken on either side of one that was asked for.
const AROUND: usize = 2;
/// The most of those lines, and the most columns and letters in a cell, that are worth showing.
const MOST_LINES: usize = 20;
const MOST_COLUMNS: usize = 64;
const MOST_LETTERS: usize = 80;

pub(crate) fn excerpt(
    text: &str,
    delimiter: Option<char>,
    decimal: Option<Decimal>,
    options: &Options,
    lines: &[usize],
) -> Option<Excerpt> {
    // Cells can be shown while their decimal mark is in doubt.
    let table = Table::new(text, delimiter, decimal)
        .or_else(|_| Table::new(text, delimiter, Some(Decimal::Point)))
        .ok()?;
    let sample = layout::sample(&table).ok()?;
    let (mut excerpt, header) = match datasets::find_header(&sample, options) {
        Some(index) => (of_datasets(&sample[index]), Some(sample[index].line)),
        None => of_columns(&table, sample, options),
    };
    let lines = &lines[..lines.len().min(MOST_LINES)];
    let mut rows = table.rows();
    while let Some(row) = rows.advance() {
        let is_asked = lines.iter().any(|line| line.abs_diff(row.line) <= AROUND);
        let is_top = row.line + AROUND >= excerpt.first_line && excerpt.rows.len() < TOP_ROWS;
        if (is_asked || is_top) && header != Some(row.line) {
            excerpt.rows.push((row.line, cells(row)));
        }
        if !row.cells.is_empty() {
            excerpt.last_line = row.line;
        }
    }
    Some(excerpt)
}

fn of_datasets(header: &Row<'_>) -> Excerpt {
    Excerpt {
        names: cells(header),
        is_paired: true,
        first_line: header.line + 1,
        ..Excerpt::default()
    }
}

/// An excerpt without rows, and the header's line.
fn of_columns<'a>(
    table: &Table<'a>,
    sample: Vec<Row<'a>>,
    options: &Options,
) -> (Excerpt, Option<usize>) {
    let Ok(layout) = Layout::new(table, sample, options, &mut Vec::new()) else {
        return (Excerpt::default(), None);
    };
    let columns = Columns::new(table, &layout, options, &mut Vec::new()).ok();
    let excerpt = Excerpt {
        names: layout.header.as_ref().map(cells).unwrap_or_default(),
        group: columns.as_ref().and_then(|it| it.group),
        columns: columns.map(|it| it.coordinates).unwrap_or_default(),
        first_line: layout.first_line,
        ..Excerpt::default()
    };
    (excerpt, layout.header.map(|row| row.line))
}

fn cells(row: &Row<'_>) -> Vec<String> {
    let shortened = |cell: &Cow<'_, str>| cell.chars().take(MOST_LETTERS).collect();
    row.cells.iter().take(MOST_COLUMNS).map(shortened).collect()
}
