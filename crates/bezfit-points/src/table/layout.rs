//! Where a table's data starts, and what its header says.

use std::cmp::Reverse;
use std::ops::Range;

use super::dialect::{SAMPLE_ROWS, Table};
use super::numeral::{is_missing, is_number};
use super::rows::Row;
use super::stamp::is_moment;
use super::{header, is_break_word, moments, names, quantity};
use crate::options::Options;
use bezfit_format::limits::{self, MAX_COLUMNS};
use bezfit_format::quote;
use bezfit_format::{Error, Warning};

/// The top of a table.
pub(super) struct Layout<'a> {
    /// The rows above the data, without comments.
    pub(super) preamble: Vec<Row<'a>>,
    /// The first rows of data.
    pub(super) body: Vec<Row<'a>>,
    /// The columns that mostly hold numbers.
    pub(super) numeric: Vec<usize>,
    /// Those of them whose numbers carry a unit.
    pub(super) with_units: Vec<usize>,
    /// The cells of each date or time, by their first column. One that spans several comes before
    /// its parts.
    pub(super) moments: Vec<Range<usize>>,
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
        let ([mut numeric, with_units, temporal], width) = value_columns(&preamble);
        let holds_number = |row: &Row<'_>, column: usize| {
            let cell = row.cell(column);
            is_number(cell) || (with_units.contains(&column) && quantity::split(cell).is_some())
        };
        // A date and its time make one value.
        let count = |row: &Row<'_>| {
            let numbers = numeric.iter().filter(|&&column| holds_number(row, column));
            numbers.count()
                + usize::from(temporal.iter().any(|&column| is_moment(row.cell(column))))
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
        let points = Vec::from_iter(body.iter().filter(|row| count(row) >= 2));
        let mut moments = moments::spans(&points, &numeric, width);
        let mut wide = moments.clone();
        if table.delimiter == ' ' {
            wide.extend(numbers_with_words(&points, &numeric, &moments, width));
            wide.sort_by_key(|cells| cells.start);
        }
        let above = preamble.iter().rev().filter(|row| count(row) < 2);
        let comment = comments.iter().rfind(|row| row.line < first_line);
        let header = header::find(table, above, comment, width, &wide, options);
        let name = |column: usize| header.as_ref().map_or("", |row| row.cell(column));
        moments.extend(temporal.iter().map(|&column| column..column + 1));
        moments.extend(moments::among_numbers(
            &points,
            &numeric,
            &temporal,
            name,
            options.dates.is_some(),
        ));
        moments.sort_by_key(|cells| (cells.start, Reverse(cells.end)));
        numeric.retain(|column| !moments.iter().any(|cells| cells.contains(column)));
        Ok(Self {
            preamble,
            body,
            numeric,
            with_units,
            moments,
            header,
            first_line,
            width,
        })
    }

    /// The cells of the date or time that starts in a column.
    pub(super) fn moment(&self, column: usize) -> Option<Range<usize>> {
        self.moments
            .iter()
            .find(|cells| cells.start == column)
            .cloned()
    }

    pub(super) fn name(&self, column: usize) -> &str {
        self.header.as_ref().map_or("", |row| row.cell(column))
    }

    /// The header's cells.
    pub(super) fn names(&self) -> &[std::borrow::Cow<'a, str>] {
        self.header.as_ref().map_or(&[], |row| &row.cells)
    }
}

/// Each number that one and the same word follows, as its unit does where spaces part the cells.
fn numbers_with_words(
    rows: &[&Row<'_>],
    numeric: &[usize],
    moments: &[Range<usize>],
    width: usize,
) -> Vec<Range<usize>> {
    let is_free = |column: usize| column < width && !moments.iter().any(|it| it.contains(&column));
    let is_unit = |column: usize| {
        let word = rows.first().map_or("", |row| row.cell(column));
        let is_constant = rows.iter().all(|row| row.cell(column) == word);
        !numeric.contains(&column) && (is_constant || quantity::is_unit(word))
    };
    let numbers = numeric
        .iter()
        .filter(|&&column| is_free(column) && is_free(column + 1) && is_unit(column + 1));
    numbers.map(|&column| column..column + 2).collect()
}

/// The columns that hold a number in most rows of values, those of them with a unit, those
/// that hold a date or a time, and the usual width of those rows.
fn value_columns(rows: &[Row<'_>]) -> ([Vec<usize>; 3], usize) {
    let tests = [
        is_number,
        |cell: &str| quantity::split(cell).is_some(),
        is_moment,
    ];
    let mut counts: Vec<[usize; 3]> = Vec::new();
    let mut widths = Vec::new();
    for row in rows {
        let kind = |cell: &str| tests.iter().position(|test| test(cell));
        let kinds = Vec::from_iter(row.cells.iter().map(|cell| kind(cell)));
        let has_number = kinds.contains(&Some(0)) || kinds.contains(&Some(1));
        if has_number && kinds.iter().flatten().count() >= 2 {
            widths.push(kinds.len());
            counts.resize(counts.len().max(kinds.len()), [0; 3]);
            for (count, kind) in counts.iter_mut().zip(kinds) {
                kind.inspect(|&kind| count[kind] += 1);
            }
        }
    }
    widths.sort_unstable();
    let is_most = |count: usize| 2 * count > widths.len();
    let columns = |test: &dyn Fn([usize; 3]) -> bool| {
        Vec::from_iter((0..counts.len()).filter(|&column| test(counts[column])))
    };
    let numeric = columns(&|[plain, with_unit, _]| is_most(plain + with_unit));
    // One such cell among plain numbers is a header like `5V`, or a fault.
    let with_units =
        columns(&|[plain, with_unit, _]| is_most(plain + with_unit) && with_unit > plain);
    let temporal = columns(&|[.., moments]| is_most(moments));
    (
        [numeric, with_units, temporal],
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
