//! A column of dates or times as seconds.

use std::borrow::Cow;

use super::dialect::Table;
use super::numeral::is_number;
use super::rows::Row;
use super::stamp::{self, SECONDS_PER_DAY, is_stamp};
use crate::options::{Dates, Options};
use crate::time::TimeAxis;
use bezfit_format::Error;
use bezfit_format::quote;

/// The most cells of one moment, where spaces part them: its date, its time, and AM or a zone.
const MOST_CELLS: usize = 3;

#[derive(Debug, Clone, Copy)]
pub(super) struct Clock {
    /// The number of cells that hold one moment.
    cells: usize,
    has_dates: bool,
    order: Dates,
}

/// The number of cells from `column` on that spell one moment, such as a date beside its time.
pub(super) fn span(row: &Row<'_>, column: usize) -> usize {
    let goes_on = |count: usize| {
        let last = row.cell(column + count - 1);
        !last.is_empty() && !is_number(last) && is_stamp(&joined(row, column, count))
    };
    (2..=MOST_CELLS)
        .take_while(|&count| goes_on(count))
        .last()
        .unwrap_or(1)
}

fn joined<'r>(row: &'r Row<'_>, column: usize, count: usize) -> Cow<'r, str> {
    let rest = (column + 1..column + count).map(|column| row.cell(column));
    rest.fold(row.cell(column).into(), |all, cell| {
        format!("{all} {cell}").into()
    })
}

impl Clock {
    /// The clock of a column whose first moment is in the row `first`. The whole column is searched
    /// for a day above 12, which tells days from months.
    pub(super) fn new(
        table: &Table<'_>,
        first: &Row<'_>,
        column: usize,
        options: &Options,
    ) -> Result<Self, Error> {
        let mut clock = Self {
            cells: span(first, column),
            has_dates: stamp::parse(first.cell(column)).is_some_and(|it| it.days.is_some()),
            order: options.dates.unwrap_or(Dates::DayFirst),
        };
        let (mut rows, mut doubt) = (table.rows(), None);
        while let Some(row) = rows
            .advance()
            .filter(|_| clock.has_dates && options.dates.is_none())
        {
            let cell = row.cell(column);
            let is_data = row.line >= first.line && !row.is_comment;
            match stamp::parse(cell)
                .and_then(|it| it.days)
                .filter(|_| is_data)
            {
                Some([Some(_), None]) => return Ok(clock),
                Some([None, Some(_)]) => {
                    clock.order = Dates::MonthFirst;
                    return Ok(clock);
                }
                Some([day_first, month_first]) if day_first != month_first => {
                    doubt.get_or_insert_with(|| (row.line, quote(cell)));
                }
                _ => {}
            }
        }
        let Some((line, cell)) = doubt else {
            return Ok(clock);
        };
        let cause = format!(
            "the date {cell} is ambiguous, as either the day or the month could come first"
        );
        Err(Error::ambiguous(Some(line), cause, "dates"))
    }

    pub(super) fn axis(self) -> TimeAxis {
        match self.has_dates {
            true => TimeAxis::SecondsSinceEpoch,
            false => TimeAxis::SecondsSinceMidnight,
        }
    }

    pub(super) fn seconds(self, row: &Row<'_>, column: usize) -> Option<f64> {
        let stamp = stamp::parse(&joined(row, column, self.cells))?;
        let days = match stamp.days {
            Some(days) if self.has_dates => days[usize::from(self.order == Dates::MonthFirst)]?,
            None if !self.has_dates => 0,
            _ => return None,
        };
        Some(days as f64 * SECONDS_PER_DAY + stamp.seconds)
    }

    pub(super) fn read_cell(self, row: &Row<'_>, column: usize) -> Result<f64, Error> {
        self.seconds(row, column).ok_or_else(|| {
            let kind = if self.has_dates { "date" } else { "time" };
            let cell = quote(&joined(row, column, self.cells));
            let cause = format!(
                "{cell} in column {} is not a {kind} like the rest",
                column + 1
            );
            Error::ambiguous(Some(row.line), cause, "skip_invalid")
        })
    }
}
