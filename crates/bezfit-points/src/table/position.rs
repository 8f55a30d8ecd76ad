//! The columns of x and y, where no header names them.

use std::borrow::Cow;
use std::collections::HashSet;

use super::dialect::Table;
use super::layout::Layout;
use super::moments::{joined, name_parts};
use super::names::{INDEX_NAMES, words};
use super::numeral::is_number;
use bezfit_format::quote;
use bezfit_format::{Error, Warning};

/// The first two columns of numbers that have no other job, or a time and the first of them.
pub(super) fn by_position(
    table: &Table<'_>,
    layout: &Layout<'_>,
    taken: [Option<usize>; 2],
    warnings: &mut Vec<Warning>,
) -> Result<Vec<usize>, Error> {
    let line = Some(layout.first_line);
    let mut free = layout.numeric.clone();
    free.retain(|&column| !taken.contains(&Some(column)));
    if free.len() > 2 && is_setting(layout, free[0]) {
        free.remove(0);
    }
    if free.len() > 2 && counts_rows(table, layout, free[0]) {
        match layout.names().get(free[0]) {
            Some(_) if is_index(layout, free[0]) => {
                free.remove(0);
            }
            Some(_) => {}
            None => {
                let cause = format!(
                    "column {} counts the rows, so it could be x or only an index",
                    free[0] + 1
                );
                return Err(Error::ambiguous(line, cause, "columns"));
            }
        }
    }
    // A time is x if it comes first, or if the numbers alone make no points.
    let time = layout
        .moments
        .iter()
        .find(|cells| !taken.contains(&Some(cells.start)));
    let time =
        time.filter(|cells| free.len() < 2 || cells.start < free[0] || is_index(layout, free[0]));
    let time_cells = time.cloned().unwrap_or_default();
    if !time_cells.is_empty() {
        if free.len() > 1 && is_index(layout, free[0]) {
            free.remove(0);
        }
        free.insert(0, time_cells.start);
    }
    let [x, y, ..] = free[..] else {
        return Err(Error::ambiguous(
            line,
            "fewer than two columns of numbers are left for x and y",
            "columns",
        ));
    };
    let is_part = name_parts(layout.name(x), layout.name(y))
        || (y == time_cells.end && has_milliseconds(table, layout, y));
    if is_part && free.len() > 2 {
        let cause = format!(
            "columns {} and {} look like parts of one date or time; join them in one cell, or choose x and y",
            x + 1,
            y + 1
        );
        return Err(Error::ambiguous(line, cause, "columns"));
    }
    if let Some(column) = [x, y]
        .into_iter()
        .find(|&it| is_split_off(table, layout, it))
    {
        let cause = format!(
            "the header has too few names, and column {} looks like part of a date or time; write those like 2024-03-05 09:30:00, or choose x and y",
            column + 1
        );
        return Err(Error::ambiguous(line, cause, "columns"));
    }
    // Pen data with break lines has the time or pressure after x and y.
    let is_pen = layout
        .preamble
        .iter()
        .chain(&layout.body)
        .any(|row| super::is_break_word(row.text));
    // Month names and other labels could be what the user takes for x.
    let passed = (0..y).find(|&column| {
        let is_filled = layout.body.iter().any(|row| !row.cell(column).is_empty());
        is_filled
            && !layout.numeric.contains(&column)
            && !time_cells.contains(&column)
            && !taken.contains(&Some(column))
    });
    if passed.is_some() || (free.len() > 2 && !is_pen) {
        let label = |column: usize| match layout.names().get(column) {
            Some(name) if !name.is_empty() => quote(name),
            _ => (column + 1).to_string(),
        };
        let reason = match passed {
            Some(column) => format!("column {} does not hold plain numbers, so", label(column)),
            None => format!("of {} columns of numbers,", free.len()),
        };
        let cause = format!(
            "{reason} {} and {} were read as x and y",
            label(x),
            label(y)
        );
        warnings.push(Warning::new(line, cause, Some("columns")));
    }
    Ok(vec![x, y])
}

/// Whether a column only labels groups of rows with a quantity, such as `5 V`.
fn is_setting(layout: &Layout<'_>, column: usize) -> bool {
    let values = HashSet::<&str>::from_iter(layout.body.iter().map(|row| row.cell(column)));
    layout.with_units.contains(&column) && 2 * values.len() <= layout.body.len()
}

/// Whether a column is the end of a time such as `09:30:00,045`, as Python's and Java's logs have
/// it.
fn has_milliseconds(table: &Table<'_>, layout: &Layout<'_>, column: usize) -> bool {
    let mut numbers = layout.body.iter().filter(|row| is_number(row.cell(column)));
    table.delimiter == ','
        && layout.header.is_none()
        && numbers.all(|row| {
            let cell = row.cell(column);
            cell.len() == 3
                && cell.bytes().all(|it| it.is_ascii_digit())
                && row.cell(column - 1).matches(':').count() == 2
        })
}

/// Whether spaces have cut a column from a moment whose form is not known. Then the header has too
/// few names, and the part, such as a year or an offset, never changes.
fn is_split_off(table: &Table<'_>, layout: &Layout<'_>, column: usize) -> bool {
    let cells = layout.moment(column).unwrap_or(column..column + 1);
    let texts = layout.body.iter().map(|row| joined(row, &cells));
    table.delimiter == ' '
        && !layout.moments.is_empty()
        && (1..layout.width).contains(&layout.names().len())
        && layout.body.len() > 1
        && HashSet::<Cow<'_, str>>::from_iter(texts).len() == 1
}

fn is_index(layout: &Layout<'_>, column: usize) -> bool {
    let name = layout.names().get(column);
    name.is_some_and(|name| INDEX_NAMES.contains(&words(name).concat().as_str()))
}

fn counts_rows(table: &Table<'_>, layout: &Layout<'_>, column: usize) -> bool {
    let cells = layout.body.iter().map(|row| row.cell(column));
    let values: Vec<f64> = cells
        .filter(|cell| !cell.contains(['.', ',']))
        .filter_map(|cell| table.number(cell))
        .collect();
    2 * values.len() > layout.body.len()
        && values.len() > 2
        && (values[0] == 0.0 || values[0] == 1.0)
        && values.windows(2).all(|pair| pair[1] == pair[0] + 1.0)
}
