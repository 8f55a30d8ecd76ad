//! A table's delimiter and decimal mark, told from its rows.

use std::cmp::Reverse;

use super::numeral;
use super::rows::{Row, Rows};
use super::stamp::is_stamp;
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
        let decimal = match decimal {
            Some(decimal) => decimal,
            None => find_decimal(text, delimiter)?,
        };
        Ok(Self {
            text,
            delimiter,
            decimal,
        })
    }

    pub(crate) fn rows(&self) -> Rows<'a> {
        Rows::new(self.text, self.delimiter)
    }

    pub(crate) fn number(&self, cell: &str) -> Option<f64> {
        numeral::parse(cell, self.decimal).filter(|_| !is_spaced(cell, self.delimiter))
    }
}

/// A plain space groups digits only between semicolons; elsewhere it parts two numbers.
fn is_spaced(cell: &str, delimiter: char) -> bool {
    delimiter != ';' && cell.bytes().any(|byte| byte == b' ')
}

/// Whether a row has two numbers, or one beside a date or a time.
fn could_be_point(row: &Row<'_>, delimiter: char) -> bool {
    let cells = || row.cells.iter().filter(|_| !row.is_comment);
    let numbers = cells().filter(|cell| !is_spaced(cell, delimiter) && numeral::is_number(cell));
    match numbers.count() {
        0 => false,
        1 => cells().any(|cell| is_stamp(cell)),
        _ => true,
    }
}

/// Least for the delimiter that finds the most rows of numbers, with the fewest broken cells:
/// those that hold a digit and something that could have been the delimiter.
fn misfit(text: &str, delimiter: char) -> (Reverse<usize>, usize) {
    let (mut numeric, mut broken) = (0, 0);
    for row in Rows::new(text, delimiter).sample(SAMPLE_ROWS) {
        if could_be_point(&row, delimiter) {
            numeric += 1;
            let mixed = row.cells.iter().filter(|cell| {
                cell.contains(DELIMITERS) && cell.contains(|letter: char| letter.is_ascii_digit())
            });
            broken += mixed
                .filter(|cell| is_spaced(cell, delimiter) || !numeral::is_number(cell))
                .filter(|cell| !is_stamp(cell))
                .count();
        }
    }
    (Reverse(numeric), broken)
}

/// The mark that most cells need. Cells such as `1,234` fit both, and decide nothing.
fn find_decimal(text: &str, delimiter: char) -> Result<Decimal, Error> {
    if delimiter != ';' && !text.contains(if delimiter == ',' { '"' } else { ',' }) {
        return Ok(Decimal::Point);
    }
    let (mut points, mut commas, mut whole) = (0_usize, 0_usize, 0_usize);
    let (mut either_point, mut either_comma) = (None, None);
    let mut rows = Rows::new(text, delimiter);
    while let Some(row) = rows.advance() {
        if !could_be_point(row, delimiter) {
            continue;
        }
        for cell in &row.cells {
            let place = || (row.line, quote(cell));
            match [Decimal::Point, Decimal::Comma].map(|mark| numeral::parse(cell, mark)) {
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
