//! Where a table's data starts, and what its header says.

use super::dialect::{SAMPLE_ROWS, Table};
use super::numeral::{is_missing, is_number};
use super::rows::{Row, uncomment};
use super::stamp::is_stamp;
use super::{is_break_word, names};
use crate::options::Options;
use bezfit_format::limits::{self, MAX_COLUMNS};
use bezfit_format::quote;
use bezfit_format::{Error, Warning};

/// Rows above the data that may name its columns: group names, names and units.
const HEADER_ROWS: usize = 3;

/// The top of a table.
pub(super) struct Layout<'a> {
    /// The rows above the data, without comments.
    pub(super) preamble: Vec<Row<'a>>,
    /// The first rows of data.
    pub(super) body: Vec<Row<'a>>,
    /// The columns that mostly hold numbers.
    pub(super) numeric: Vec<usize>,
    /// The columns that mostly hold dates or times.
    pub(super) temporal: Vec<usize>,
    /// The row that names the columns.
    pub(super) header: Option<Row<'a>>,
    pub(super) first_line: usize,
    pub(super) width: usize,
}

pub(super) fn sample<'a>(table: &Table<'a>) -> Result<Vec<Row<'a>>, Error> {
    let rows = table.rows().sample(SAMPLE_ROWS);
    let width = rows.iter().map(|row| row.cells.len()).max().unwrap_or(0);
    limits::check(width as u64, MAX_COLUMNS, "columns")?;
    Ok(rows)
}

impl<'a> Layout<'a> {
    pub(super) fn new(
        table: &Table<'a>,
        sample: Vec<Row<'a>>,
        options: &Options,
        warnings: &mut Vec<Warning>,
    ) -> Result<Self, Error> {
        let (comments, mut preamble): (Vec<_>, Vec<_>) =
            sample.into_iter().partition(|row| row.is_comment);
        let ([numeric, temporal], width) = value_columns(&preamble);
        // A date and its time make one value.
        let count = |row: &Row<'_>| {
            let numbers = numeric
                .iter()
                .filter(|&&column| is_number(row.cell(column)));
            numbers.count() + usize::from(temporal.iter().any(|&column| is_stamp(row.cell(column))))
        };
        let Some(mut start) = preamble.iter().position(|row| count(row) >= 2) else {
            return Err(no_data(&preamble));
        };
        // Numbers above a header that names x and y are the details of an export.
        let named = preamble
            .iter()
            .position(|row| names::coordinates(&row.cells).is_some());
        if let Some(named) = named.filter(|&named| named > start && 2 * named < preamble.len()) {
            let cause = format!(
                "the rows of numbers above the header on line {} were left out",
                preamble[named].line
            );
            warnings.push(Warning::new(Some(preamble[start].line), cause, None));
            start = (named..preamble.len())
                .find(|&index| count(&preamble[index]) >= 2)
                .unwrap_or(start);
        }
        // A first row with a faulty cell is data, and must not pass for a title.
        let is_header =
            |row: &Row<'_>| row.cells.len() >= 2 && count(row) == 0 && !is_break_word(row.text);
        let partial = preamble[..start]
            .iter()
            .rev()
            .take_while(|row| count(row) == 1)
            .count();
        let above = start - partial;
        let is_gappy = |row: &Row<'_>| {
            row.cells.len() > 1
                && numeric
                    .iter()
                    .chain(&temporal)
                    .any(|&column| is_missing(row.cell(column)))
        };
        if above > 0 && is_header(&preamble[above - 1]) && preamble[above - 1].cells.len() == width
        {
            start = above;
        } else if let Some(row) = preamble[above..start].last() {
            if is_gappy(row) && row.cells.len() == width {
                start -= 1;
            } else if row.cells.len() == width
                && (table.delimiter != ' ' || row.text.contains(['.', '-']))
            {
                let cause = format!("{} was read as a title, not as a point", quote(row.text));
                warnings.push(Warning::new(Some(row.line), cause, None));
            }
        }
        while start > 0
            && preamble[start - 1]
                .cells
                .iter()
                // Under a header, a dash is the unit of a pure number.
                .all(|cell| is_missing(cell) && cell != "-")
        {
            start -= 1;
        }
        let body = preamble.split_off(start);
        let first_line = body[0].line;
        let comment = comments.iter().rfind(|row| row.line < first_line);
        let comment = comment
            .map(|row| uncomment(row, table.delimiter))
            .filter(|row| row.cells.len() == width);
        let near = preamble
            .iter()
            .rev()
            .filter(|row| row.cells.len() >= 2 && count(row) < 2)
            .take(HEADER_ROWS);
        // Spaces also part the words of a title, so only its width tells a header.
        let fits = |row: &&Row<'_>| table.delimiter != ' ' || row.cells.len() <= width;
        let candidates: Vec<&Row<'_>> = near.filter(fits).chain(&comment).collect();
        let header = best_header(&candidates, options).cloned();
        Ok(Self {
            preamble,
            body,
            numeric,
            temporal,
            header,
            first_line,
            width,
        })
    }

    /// The first row with a date or a time in a column of them.
    pub(super) fn first_moment(&self, column: usize) -> Option<&Row<'a>> {
        let mut rows = self.body.iter().filter(|_| self.temporal.contains(&column));
        rows.find(|row| is_stamp(row.cell(column)))
    }

    /// The header's cells.
    pub(super) fn names(&self) -> &[std::borrow::Cow<'a, str>] {
        self.header.as_ref().map_or(&[], |row| &row.cells)
    }
}

/// The row that holds the names asked for, or x and y, or else the nearest that is not units.
fn best_header<'r, 'a>(nearest_first: &[&'r Row<'a>], options: &Options) -> Option<&'r Row<'a>> {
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

/// The columns that hold a number in most rows of values, those that hold a date or a time, and
/// the usual width of those rows.
fn value_columns(rows: &[Row<'_>]) -> ([Vec<usize>; 2], usize) {
    let (mut counts, mut widths): (Vec<[usize; 2]>, _) = (Vec::new(), Vec::new());
    for row in rows {
        let kind = |cell: &str| [is_number, is_stamp].iter().position(|test| test(cell));
        let kinds = Vec::from_iter(row.cells.iter().map(|cell| kind(cell)));
        if kinds.contains(&Some(0)) && kinds.iter().flatten().count() >= 2 {
            widths.push(kinds.len());
            counts.resize(counts.len().max(kinds.len()), [0; 2]);
            for (count, kind) in counts.iter_mut().zip(kinds) {
                kind.inspect(|&kind| count[kind] += 1);
            }
        }
    }
    widths.sort_unstable();
    let columns = |kind: usize| {
        (0..counts.len())
            .filter(|&column| 2 * counts[column][kind] > widths.len())
            .collect()
    };
    (
        [0, 1].map(columns),
        widths.get(widths.len() / 2).copied().unwrap_or(0),
    )
}

fn no_data(rows: &[Row<'_>]) -> Error {
    match rows
        .iter()
        .find(|row| row.text.contains(|letter: char| letter.is_ascii_digit()))
    {
        Some(row) => Error::malformed_at(
            row.line,
            format!(
                "no two columns hold numbers, as x and y must: {}",
                quote(row.text)
            ),
        ),
        None => Error::malformed("the file holds no rows of numbers"),
    }
}
