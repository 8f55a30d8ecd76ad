//! The columns that hold dates or times. Where spaces part a table's cells, one moment has several.

use std::borrow::Cow;
use std::ops::Range;

use super::names::words;
use super::numeral::is_number;
use super::rows::Row;
use super::stamp::{self, Stamp, Zone, is_month, is_recent_year};

/// The most cells of one moment: JavaScript's six, and a zone's name of five words.
const MOST_CELLS: usize = 11;
/// The rows that decide, and the columns in which a moment may start. They bound the time.
const EXAMINED: usize = 50;

/// The text of some neighbouring cells.
pub(super) fn joined<'r>(row: &'r Row<'_>, cells: &Range<usize>) -> Cow<'r, str> {
    let rest = (cells.start + 1..cells.end).map(|column| row.cell(column));
    rest.fold(row.cell(cells.start).into(), |all, cell| {
        format!("{all} {cell}").into()
    })
}

/// The stamp in cells that are known to hold one.
pub(super) fn read(row: &Row<'_>, cells: &Range<usize>) -> Option<Stamp> {
    let text = joined(row, cells);
    stamp::parse(&text).or_else(|| stamp::parse_digits(&text))
}

/// Each run of several cells that spells one moment in most rows, and leaves a number beside it.
pub(super) fn spans(rows: &[&Row<'_>], numeric: &[usize], width: usize) -> Vec<Range<usize>> {
    let rows = &rows[..rows.len().min(EXAMINED)];
    let holds_moment = |cells: &Range<usize>| {
        let are_numbers = cells.clone().all(|column| numeric.contains(&column));
        if are_numbers || numeric.iter().all(|column| cells.contains(column)) {
            return false;
        }
        let verdicts = Vec::from_iter(rows.iter().filter_map(|row| belong_together(row, cells)));
        2 * verdicts.len() > rows.len() && !verdicts.contains(&false)
    };
    let mut spans = Vec::new();
    let mut start = 0;
    while start < width.min(EXAMINED) {
        let ends = (start + 2..=width.min(start + MOST_CELLS)).rev();
        let span = ends.map(|end| start..end).find(holds_moment);
        start = span.as_ref().map_or(start + 1, |span| span.end);
        spans.extend(span);
    }
    spans
}

/// `None` if the cells spell no moment, and `false` if the last is more likely a column of its own.
fn belong_together(row: &Row<'_>, cells: &Range<usize>) -> Option<bool> {
    let last = row.cell(cells.end - 1);
    if row.cell(cells.start).is_empty() || last.is_empty() {
        return None;
    }
    let stamp = stamp::parse(&joined(row, cells))?;
    if !is_number(last) {
        return Some(
            !matches!(&stamp.zone, Zone::Named(name, None) if name.eq_ignore_ascii_case(last)),
        );
    }
    let is_year = is_recent_year(last) && cells.clone().any(|column| is_month(row.cell(column)));
    let is_offset = last.starts_with(['+', '-'])
        && last.len() == 5
        && ["00", "30", "45"].iter().any(|it| last.ends_with(it));
    // Go repeats an offset where the zone has no name: `-0300 -03`.
    let is_repeated = last.len() == 3
        && row.cell(cells.end - 2).starts_with(last)
        && last.starts_with(['+', '-']);
    Some(is_year || is_offset || is_repeated)
}

/// The moments that are written as plain digits, where a header or the user says that they are:
/// `20240305`, and `093000` beside a date.
pub(super) fn among_numbers<'n>(
    rows: &[&Row<'_>],
    numeric: &[usize],
    temporal: &[usize],
    name: impl Fn(usize) -> &'n str,
    are_dates_expected: bool,
) -> Vec<Range<usize>> {
    let holds_dates = |column: &usize| {
        (are_dates_expected || names_moment(name(*column)))
            && has_digit_dates(rows.iter().copied(), *column)
    };
    let dates = Vec::from_iter(numeric.iter().copied().filter(holds_dates));
    let with_time = dates
        .iter()
        .chain(temporal)
        .map(|&column| column..column + 2)
        .filter(|cells| {
            let is_time = numeric.contains(&(cells.end - 1))
                && name_parts(name(cells.start), name(cells.end - 1));
            let leaves_number = numeric.iter().any(|column| !cells.contains(column));
            is_time && leaves_number && rows.iter().all(|row| read(row, cells).is_some())
        });
    with_time
        .chain(dates.iter().map(|&column| column..column + 1))
        .collect()
}

/// Whether every cell of a column could be a date without marks, such as `20240305`.
pub(super) fn has_digit_dates<'r>(
    rows: impl IntoIterator<Item = &'r Row<'r>>,
    column: usize,
) -> bool {
    let numbers = rows
        .into_iter()
        .map(|row| row.cell(column))
        .filter(|cell| is_number(cell));
    let mut numbers = numbers.peekable();
    numbers.peek().is_some() && numbers.all(|cell| stamp::parse_digits(cell).is_some())
}

/// Whether a header says that its column holds dates or times.
fn names_moment(name: &str) -> bool {
    const STARTS: [&str; 6] = ["date", "datum", "day", "time", "zeit", "yyyy"];
    let is_known = |word: &String| STARTS.iter().any(|start| word.starts_with(start));
    words(&name.replace(['(', '['], " ")).iter().any(is_known)
}

/// Whether two headers name a part of a date and the next smaller part.
pub(super) fn name_parts(first: &str, second: &str) -> bool {
    let [first, second] = [first, second].map(|name| words(name).concat());
    matches!(
        (first.as_str(), second.as_str()),
        ("year" | "yr" | "yyyy" | "yy", "month" | "mon" | "mo" | "mm")
            | ("month", "day")
            | ("day", "month")
            | ("date" | "day", "hour" | "time")
            | ("hour", "minute")
    )
}
