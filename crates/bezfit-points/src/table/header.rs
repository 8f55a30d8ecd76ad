//! Which row names a table's columns, and which name goes with which column.

use std::ops::Range;

use super::dialect::Table;
use super::names;
use super::rows::{Row, uncomment};
use crate::options::Options;

/// Rows above the data that may name its columns: group names, names and units.
const HEADER_ROWS: usize = 3;

/// The header of data that is `width` cells wide, among the rows `above` it from the nearest up, or
/// in the last `comment`. `wide` holds the runs of cells that one name may stand for, like a date
/// and its time, from left to right.
pub(super) fn find<'r, 'a: 'r>(
    table: &Table<'a>,
    above: impl Iterator<Item = &'r Row<'a>>,
    comment: Option<&Row<'a>>,
    width: usize,
    wide: &[Range<usize>],
    options: &Options,
) -> Option<Row<'a>> {
    let fewest_names = width - wide.iter().map(|cells| cells.len() - 1).sum::<usize>();
    let comment = comment
        .map(|row| uncomment(row, table.delimiter))
        .filter(|row| (fewest_names..=width).contains(&row.cells.len()));
    let near = above.filter(|row| row.cells.len() >= 2).take(HEADER_ROWS);
    // Spaces also part the words of a title, so only its width tells a header.
    let fits = |row: &&Row<'_>| table.delimiter != ' ' || row.cells.len() <= width;
    let mut candidates = Vec::from_iter(near.filter(fits));
    candidates.extend(&comment);
    let mut header = best(&candidates, options)?.clone();
    align(&mut header, width, wide);
    Some(header)
}

/// The row that holds the names asked for, or x and y, or else the nearest that is not units.
fn best<'r, 'a>(nearest_first: &[&'r Row<'a>], options: &Options) -> Option<&'r Row<'a>> {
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
/// names without.
fn align(header: &mut Row<'_>, width: usize, wide: &[Range<usize>]) {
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
