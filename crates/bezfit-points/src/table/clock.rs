//! A column of dates or times as seconds.

mod survey;

use std::ops::Range;

use bezfit_format::{Error, Warning, quote};
use survey::Survey;

use super::dialect::Table;
use super::moments::{self, joined};
use super::rows::Row;
use super::stamp::Zone;
use crate::calendar::SECONDS_PER_DAY;
use crate::options::{Dates, Options};
use crate::time::TimeAxis;

#[derive(Debug, Clone)]
pub(super) struct Clock {
    /// The cells that hold one moment.
    cells: Range<usize>,
    has_dates: bool,
    /// The index of the order of its dates.
    order: usize,
    /// Whether every time is in one zone whose offset is not known, and so is taken as it stands.
    is_local: bool,
}

impl Clock {
    /// The clock of some cells, given the table's first rows of data and the column's header.
    pub(super) fn new(
        table: &Table<'_>,
        body: &[Row<'_>],
        cells: Range<usize>,
        name: &str,
        options: &Options,
        warnings: &mut Vec<Warning>,
    ) -> Result<Self, Error> {
        let mut filled = body
            .iter()
            .filter(|row| !row.is_comment && !row.cell(cells.start).is_empty())
            .peekable();
        let example = filled.peek().copied();
        let first =
            filled.find_map(|row| moments::read(row, &cells).filter(|it| !it.is_unreadable()));
        let (Some(first), Some(example)) = (first, example) else {
            return Err(unreadable(example, &cells));
        };
        let survey = Survey::new(table, example.line, &cells);
        warnings.extend(survey.warnings());
        Ok(Self {
            cells,
            has_dates: first.days.is_some(),
            order: survey.order(options.dates.or_else(|| order_in_header(name)))?,
            is_local: survey.lone_zone().is_some(),
        })
    }

    pub(super) fn axis(&self) -> TimeAxis {
        if self.has_dates {
            TimeAxis::SecondsSinceEpoch
        } else {
            TimeAxis::SecondsSinceMidnight
        }
    }

    pub(super) fn seconds(&self, row: &Row<'_>) -> Option<f64> {
        let stamp = moments::read(row, &self.cells)?;
        let days = match stamp.days {
            Some(days) if self.has_dates => days[self.order]?,
            None if !self.has_dates => 0,
            _ => return None,
        };
        let offset = match stamp.zone {
            Zone::Offset(offset) => offset,
            Zone::Named(_, offset) if !self.is_local => offset?,
            _ => 0.0,
        };
        Some(days as f64 * SECONDS_PER_DAY - offset + stamp.seconds)
    }

    pub(super) fn read_cell(&self, row: &Row<'_>) -> Result<f64, Error> {
        self.seconds(row).ok_or_else(|| {
            let fault = match moments::read(row, &self.cells).map(|it| it.zone) {
                Some(Zone::Named(_, None)) if !self.is_local => "has a time zone that is not known",
                _ if self.has_dates => "is not a date like the rest",
                _ => "is not a time like the rest",
            };
            let cell = quote(&joined(row, &self.cells));
            let cause = format!("{cell} in column {} {fault}", self.cells.start + 1);
            Error::ambiguous(Some(row.line), cause, "skip_invalid")
        })
    }
}

fn unreadable(example: Option<&Row<'_>>, cells: &Range<usize>) -> Error {
    let cell = quote(&example.map(|row| joined(row, cells)).unwrap_or_default());
    let cause = format!(
        "the date or time {cell} is in a form that is not read; write it like 2024-03-05 09:30:00, or choose other columns"
    );
    Error::ambiguous(example.map(|row| row.line), cause, "columns")
}

/// The order that a header such as `Date (dd/mm/yy)` spells out.
fn order_in_header(name: &str) -> Option<Dates> {
    let name = name.to_lowercase();
    let [day, month, year] = ["dd", "mm", "yy"].map(|part| name.find(part));
    let places = [
        (day?, Dates::DayFirst),
        (month?, Dates::MonthFirst),
        (year?, Dates::YearFirst),
    ];
    places.into_iter().min_by_key(|it| it.0).map(|it| it.1)
}
