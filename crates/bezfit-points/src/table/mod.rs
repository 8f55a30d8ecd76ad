//! Tables of text. Nothing that could be a point is dropped without an error or a warning.

mod body;
mod bulk;
mod clock;
mod columns;
mod datasets;
mod dialect;
mod excerpt;
mod header;
mod labels;
mod layout;
mod moments;
pub(crate) mod names;
mod numeral;
mod position;
mod quantity;
mod rows;
mod stamp;

pub(crate) use datasets::BARS_NUMBERED;
pub(crate) use dialect::Table;
pub(crate) use excerpt::excerpt;
pub(crate) use numeral::is_number;
use rows::Row;
pub(crate) use stamp::is_stamp;

use crate::options::Options;
use crate::series::Points;
use bezfit_format::quote;
use bezfit_format::{Error, Warning};

/// Labels of a row that sums up the others, in the languages in which Excel most often writes one.
const SUMMARIES: [&str; 10] = [
    "total",
    "totals",
    "grand total",
    "subtotal",
    "sum",
    "summe",
    "gesamt",
    "somme",
    "mean",
    "average",
];

pub(crate) fn read(table: &Table<'_>, options: &Options) -> Result<Points, Error> {
    let sample = layout::sample(table)?;
    if let Some(index) = datasets::find_header(&sample, options) {
        return datasets::read(table, sample[..index].last(), &sample[index..], options);
    }
    let mut warnings = Vec::new();
    let layout = layout::Layout::new(table, sample, options, &mut warnings)?;
    let columns = columns::Columns::new(table, &layout, options, &mut warnings)?;
    body::read(table, &layout, &columns, options, warnings)
}

/// Whether a line is a word that starts or ends a pen stroke, such as `BREAK` or `Stroke 2`.
fn is_break_word(line: &str) -> bool {
    const WORDS: [&str; 10] = [
        "start", "break", "end", "stop", "up", "down", "penup", "pendown", "stroke", ">",
    ];
    let word = line.trim_end_matches([',', ';', '\t']).trim_matches('"');
    let word = word.trim_end_matches(|letter: char| letter.is_ascii_digit());
    let word = word.replace([' ', '_', '-'], "");
    WORDS.iter().any(|known| known.eq_ignore_ascii_case(&word))
}

fn is_summary(row: &Row<'_>) -> bool {
    let label = row.cells.iter().find(|cell| !cell.is_empty());
    let label = label.map_or("", |label| label.trim_end_matches(':'));
    SUMMARIES
        .iter()
        .any(|known| known.eq_ignore_ascii_case(label))
}

/// A cell's number, or its time if its column has a clock.
fn read_cell(
    table: &Table<'_>,
    clock: Option<&clock::Clock>,
    row: &Row<'_>,
    column: usize,
) -> Result<f64, Error> {
    if let Some(clock) = clock {
        return clock.read_cell(row);
    }
    let cell = row.cell(column);
    table.number(cell).ok_or_else(|| {
        let (line, place) = (Some(row.line), format!("column {}", column + 1));
        if cell.is_empty() {
            Error::ambiguous(line, format!("{place} has no value"), "skip_invalid")
        } else if numeral::is_number(cell) && !cell.contains(' ') {
            let cause = format!(
                "{} in {place} has another decimal mark than the rest",
                quote(cell)
            );
            Error::ambiguous(line, cause, "decimal")
        } else {
            Error::ambiguous(
                line,
                format!("{} in {place} is not a finite number", quote(cell)),
                "skip_invalid",
            )
        }
    })
}

/// The faulty rows that were left out, where that is allowed.
struct Skipped {
    allowed: bool,
    first_line: Option<usize>,
    count: usize,
}

impl Skipped {
    fn new(options: &Options) -> Self {
        Self {
            allowed: options.skip_invalid,
            first_line: None,
            count: 0,
        }
    }

    fn add(&mut self, line: usize, fault: Error) -> Result<(), Error> {
        if !self.allowed {
            return Err(fault);
        }
        self.first_line.get_or_insert(line);
        self.count += 1;
        Ok(())
    }

    fn warning(&self) -> Option<Warning> {
        let cause = match self.count {
            0 => return None,
            1 => "this invalid row was left out".to_owned(),
            count => format!("this and {} more invalid rows were left out", count - 1),
        };
        Some(Warning::new(self.first_line, cause, None))
    }
}
