//! A table's delimiter and decimal mark, told from its rows.

use std::cmp::Reverse;

use super::labels::Labels;
use super::rows::{Row, Rows};
use super::stamp::{is_moment, is_stamp};
use super::{numeral, quantity};
use crate::options::Decimal;
use bezfit_format::Error;
use bezfit_format::quote;

/// Rows examined to tell a table's form: more than any instrument's preamble.
pub(super) const SAMPLE_ROWS: usize = 1000;
/// In order of preference where they split a table equally well.
const DELIMITERS: [char; 5] = ['\t', ';', '|', ',', ' '];

/// Text whose delimiter and decimal mark are known.
pub(crate) struct Table<'a> {
    text: &'a str,
    pub(crate) delimiter: char,
    pub(crate) decimal: Decimal,
    pub(super) labels: Option<Labels>,
}

impl<'a> Table<'a> {
    pub(crate) fn new(
        text: &'a str,
        delimiter: Option<char>,
        decimal: Option<Decimal>,
    ) -> Result<Self, Error> {
        let delimiter = delimiter.unwrap_or_else(|| {
            let usable = DELIMITERS
                .into_iter()
                .filter(|&mark| mark == ' ' || text.contains(mark));
            usable.min_by_key(|&mark| misfit(text, mark)).unwrap_or(' ')
        });
        let labels = Labels::new(
            &Rows::new(text, delimiter, None).sample(SAMPLE_ROWS),
            delimiter,
        );
        let mut table = Self {
            text,
            delimiter,
            decimal: Decimal::Point,
            labels,
        };
        table.decimal = decimal.map_or_else(|| find_decimal(&table), Ok)?;
        Ok(table)
    }

    pub(crate) fn rows(&self) -> Rows<'a> {
        Rows::new(self.text, self.delimiter, self.labels.clone())
    }

    /// The number of the last line that is not empty.
    pub(super) fn last_line(&self) -> usize {
        self.text.trim_end().lines().count()
    }

    pub(crate) fn number(&self, cell: &str) -> Option<f64> {
        numeral::parse(cell, self.decimal).filter(|_| !is_spaced(cell, self.delimiter))
    }
}

/// A plain space groups digits only between semicolons; elsewhere it parts two numbers.
fn is_spaced(cell: &str, delimiter: char) -> bool {
    delimiter != ';' && cell.bytes().any(|byte| byte == b' ')
}

/// Whether a cell is a number, with or without a unit, a date or a time.
pub(super) fn is_value(cell: &str) -> bool {
    numeral::is_number(&quantity::bare(cell)) || is_stamp(cell)
}

/// Whether a row has two numbers, or one beside a date or a time, even if it is a comment.
pub(super) fn could_be_point(row: &Row<'_>, delimiter: char) -> bool {
    let bare = row.cells.iter().map(|cell| quantity::bare(cell));
    let numbers = bare.filter(|cell| !is_spaced(cell, delimiter) && numeral::is_number(cell));
    match numbers.count() {
        0 => false,
        1 => row.cells.iter().any(|cell| is_moment(cell)),
        _ => true,
    }
}

/// Least for the delimiter that finds the most sound rows of numbers: those without a broken cell,
/// or any under a header that it parts alike. Then a header counts, and then the other rows.
fn misfit(text: &str, delimiter: char) -> (Reverse<usize>, bool, Reverse<usize>) {
    let mut rows = Rows::new(text, delimiter, None).sample(SAMPLE_ROWS);
    rows.retain(|row| !row.is_comment);
    let points = Vec::from_iter(rows.iter().filter(|row| could_be_point(row, delimiter)));
    let is_header = |first: &&Row<'_>| {
        let above = rows.iter().rfind(|row| row.line < first.line);
        above.is_some_and(|row| row.cells.len() == first.cells.len())
    };
    // The words of any title could match the cells by chance.
    let has_header = delimiter != ' ' && points.first().is_some_and(is_header);
    let is_sound =
        |row: &&&Row<'_>| has_header || !row.cells.iter().any(|cell| is_broken(cell, delimiter));
    (
        Reverse(points.iter().filter(is_sound).count()),
        !has_header,
        Reverse(points.len()),
    )
}

/// Whether another delimiter would have made more of a cell. Words and numbers between spaces, as
/// in `Run 2`, are usual in one cell.
fn is_broken(cell: &str, delimiter: char) -> bool {
    let bare = quantity::bare(cell);
    let is_whole = || !is_spaced(&bare, delimiter) && numeral::is_number(&bare);
    if !cell.contains(DELIMITERS) || is_whole() || is_stamp(cell) {
        return false;
    }
    let has_mark = cell.contains(|letter| letter != ' ' && DELIMITERS.contains(&letter));
    let has_digit = cell.contains(|letter: char| letter.is_ascii_digit());
    (has_mark && (has_digit || delimiter == ' '))
        || cell.split(' ').filter(|word| is_value(word)).count() >= 2
}

/// The mark that most cells need. Cells such as `1,234` fit both, and decide nothing.
fn find_decimal(table: &Table<'_>) -> Result<Decimal, Error> {
    let Table {
        text, delimiter, ..
    } = *table;
    if delimiter != ';' && !text.contains(if delimiter == ',' { '"' } else { ',' }) {
        return Ok(Decimal::Point);
    }
    let (mut points, mut commas, mut whole) = (0_usize, 0_usize, 0_usize);
    let (mut either_point, mut either_comma) = (None, None);
    let mut rows = table.rows();
    while let Some(row) = rows.advance() {
        if row.is_comment || !could_be_point(row, delimiter) {
            continue;
        }
        // The comma of `March 5, 2024` is no decimal mark.
        for cell in row.cells.iter().filter(|cell| !cell.ends_with(',')) {
            let place = || (row.line, quote(cell));
            let bare = quantity::bare(cell);
            match [Decimal::Point, Decimal::Comma].map(|mark| numeral::parse(&bare, mark)) {
                [Some(_), None] => points += 1,
                [None, Some(_)] => commas += 1,
                [Some(a), Some(b)] if a == b => whole += 1,
                [Some(_), Some(_)] if cell.contains(',') => {
                    either_comma.get_or_insert_with(place);
                }
                [Some(_), Some(_)] => {
                    either_point.get_or_insert_with(place);
                }
                [None, None] => {}
            }
        }
    }
    let (line, cell) = match (either_point, either_comma) {
        _ if commas > points => return Ok(Decimal::Comma),
        _ if points > 0 => return Ok(Decimal::Point),
        // Semicolons are used where the comma is the decimal mark.
        (None, Some(_)) if delimiter == ';' => return Ok(Decimal::Comma),
        (Some(doubt), None) if delimiter == ';' && whole > 0 => doubt,
        (_, Some(doubt)) => doubt,
        (_, None) => return Ok(Decimal::Point),
    };
    let cause = format!("in {cell} the mark could start the decimals or group the thousands");
    Err(Error::ambiguous(Some(line), cause, "decimal"))
}
