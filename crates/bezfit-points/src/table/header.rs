//! Which row names a table's columns, and which name goes with which column.

use std::ops::Range;

use super::names;
use super::rows::Row;
use crate::options::Options;

/// The row that holds the names asked for, or x and y, or else the nearest that is not units.
pub(super) fn best<'r, 'a>(
    nearest_first: &[&'r Row<'a>],
    options: &Options,
) -> Option<&'r Row<'a>> {
    let asked: Vec<&String> = options
        .columns
        .iter()
        .flatten()
        .chain(&options.weights)
        .chain(&options.group)
        .collect();
    let holds_asked = |row: &Row<'_>| {
        row.cells.iter().any(|cell| {
            asked
                .iter()
                .any(|name| name.trim().to_lowercase() == cell.to_lowercase())
        })
    };
    let is_units = |row: &Row<'_>| {
        row.cells
            .iter()
            .all(|cell| cell.is_empty() || cell.starts_with(['(', '[']))
    };
    let rank = |row: &&&Row<'_>| {
        (
            !holds_asked(row),
            names::coordinates(&row.cells).is_none(),
            is_units(row),
        )
    };
    nearest_first.iter().min_by_key(rank).copied()
}

/// Gives an empty name to each cell that only continues the one before, if the header has too few
/// names without. `wide` holds such runs of cells, like a date and its time, from left to right.
pub(super) fn align(header: &mut Row<'_>, width: usize, wide: &[Range<usize>]) {
    for cells in wide {
        let missing = width.saturating_sub(header.cells.len());
        let blanks = missing.min(cells.len() - 1);
        // `Date Time` may name the first cells of a moment that has more.
        let at = cells.end - blanks;
        if at <= header.cells.len() {
            header
                .cells
                .splice(at..at, std::iter::repeat_n("".into(), blanks));
        }
    }
}
