//! Which of a table's columns hold what.

use std::ops::Range;

use super::clock::Clock;
use super::dialect::Table;
use super::layout::Layout;
use super::names::{self, INDEX_NAMES, words};
use super::numeral::is_number;
use super::position::by_position;
use super::rows::Row;
use super::{moments, quantity, read_cell};
use crate::options::Options;
use crate::select::find;
use bezfit_format::quote;
use bezfit_format::{Error, Warning};

/// Headers of a column that says which series a row belongs to.
const GROUP_NAMES: [&str; 7] = [
    "stroke", "trace", "path", "contour", "curve", "series", "dataset",
];

pub(super) struct Columns {
    pub(super) coordinates: Vec<usize>,
    pub(super) weights: Option<usize>,
    pub(super) group: Option<usize>,
    /// How x is read, if it is a date or a time.
    pub(super) clock: Option<Clock>,
    /// The unit of each column whose cells have one.
    units: Vec<(usize, String)>,
}

impl Columns {
    pub(super) fn new(
        table: &Table<'_>,
        layout: &Layout<'_>,
        options: &Options,
        warnings: &mut Vec<Warning>,
    ) -> Result<Self, Error> {
        let names = layout.names();
        let width = layout
            .body
            .iter()
            .map(|row| row.cells.len())
            .fold(names.len(), usize::max);
        let column = |wanted: &String| find(names, width, wanted, "column");
        let weights = options.weights.as_ref().map(column).transpose()?;
        let group = options
            .group
            .as_ref()
            .map(column)
            .transpose()?
            .or_else(|| group_by_name(layout));
        let coordinates: Vec<usize> = match &options.columns {
            Some(wanted) => wanted.iter().map(column).collect::<Result<_, _>>()?,
            None => {
                check_widths(table, layout)?;
                match names::coordinates(names) {
                    Some(mut named) => {
                        let is_empty = |&column: &usize| {
                            layout.body.iter().all(|row| row.cell(column).is_empty())
                        };
                        named.truncate(if named.get(2).is_some_and(is_empty) {
                            2
                        } else {
                            3
                        });
                        named
                    }
                    None => by_position(table, layout, [weights, group], warnings)?,
                }
            }
        };
        let group = group.filter(|group| !coordinates.contains(group));
        let x = coordinates[0];
        let clock = layout.moment(x).map(|cells| {
            Clock::new(
                table,
                &layout.body,
                cells,
                layout.name(x),
                options,
                warnings,
            )
        });
        if clock.is_none() {
            warnings.extend(doubt_about_dates(table, layout, x));
        }
        let unit = |&column: &usize| {
            let (_, unit) = layout
                .body
                .iter()
                .find_map(|row| quantity::split(row.cell(column)))?;
            Some((column, unit.to_owned()))
        };
        Ok(Self {
            coordinates,
            weights,
            group,
            clock: clock.transpose()?,
            units: layout.with_units.iter().filter_map(unit).collect(),
        })
    }

    /// The columns of a point's values: its coordinates, and then any weight.
    pub(super) fn all(&self) -> impl Iterator<Item = usize> {
        self.coordinates.iter().chain(&self.weights).copied()
    }

    /// A cell's number, or its time.
    pub(super) fn value(&self, table: &Table<'_>, row: &Row<'_>, column: usize) -> Option<f64> {
        if let Some(clock) = self.clock_of(column) {
            return clock.seconds(row);
        }
        let cell = row.cell(column);
        table.number(cell).or_else(|| {
            let unit = self.unit_of(column)?;
            table.number(&quantity::split(cell).filter(|it| it.1 == unit)?.0)
        })
    }

    /// Why a cell has no value, if it has none.
    pub(super) fn fault(&self, table: &Table<'_>, row: &Row<'_>, column: usize) -> Option<Error> {
        if self.value(table, row, column).is_some() {
            return None;
        }
        let cell = row.cell(column);
        match (self.unit_of(column), quantity::split(cell)) {
            (Some(usual), Some((_, unit))) if unit != usual => {
                let cause = format!(
                    "{} in column {} is not in {usual}, like the first; give the column one unit",
                    quote(cell),
                    column + 1
                );
                Some(Error::malformed_at(row.line, cause))
            }
            _ => read_cell(table, self.clock_of(column), row, column).err(),
        }
    }

    fn clock_of(&self, column: usize) -> Option<&Clock> {
        self.clock
            .as_ref()
            .filter(|_| column == self.coordinates[0])
    }

    fn unit_of(&self, column: usize) -> Option<&str> {
        let unit = self.units.iter().find(|it| it.0 == column);
        unit.map(|(_, unit)| unit.as_str())
    }
}

/// A warning if the plain numbers in a column are likely to be dates.
fn doubt_about_dates(table: &Table<'_>, layout: &Layout<'_>, column: usize) -> Option<Warning> {
    /// The years 1954 to 2119, as a spreadsheet counts days.
    const SERIAL_DAYS: Range<f64> = 20_000.0..80_000.0;
    let line = Some(layout.first_line);
    if moments::has_digit_dates(&layout.body, column) {
        let cause = "x was read as plain numbers, though they look like dates with the year first";
        return Some(Warning::new(line, cause, Some("dates")));
    }
    let name = words(layout.name(column)).concat();
    let rows = layout.body.iter();
    let mut numbers = rows.filter_map(|row| table.number(row.cell(column)));
    let are_serial = ["date", "datetime", "datum"].contains(&name.as_str())
        && numbers.all(|number| SERIAL_DAYS.contains(&number));
    let cause = "x was read as plain numbers, though they look like a spreadsheet's serial days; format them as dates to keep them so";
    are_serial.then(|| Warning::new(line, cause, None))
}

/// A column such as `stroke` or `stroke_id`, unless it is one of only two with numbers.
fn group_by_name(layout: &Layout<'_>) -> Option<usize> {
    let column = layout
        .names()
        .iter()
        .position(|name| match words(name).as_slice() {
            [word] => GROUP_NAMES.contains(&word.trim_end_matches("id")),
            [word, id] => {
                GROUP_NAMES.contains(&word.as_str()) && INDEX_NAMES.contains(&id.as_str())
            }
            _ => false,
        })?;
    let repeats = layout
        .body
        .windows(2)
        .any(|pair| pair[0].cell(column) == pair[1].cell(column));
    let spare = layout
        .numeric
        .iter()
        .filter(|&&other| other != column)
        .count()
        >= 2;
    (repeats && spare).then_some(column)
}

/// Refuses rows that have more numbers than the header has names, or than other rows have: the
/// mark of a comma inside an unquoted number, or of row names.
fn check_widths(table: &Table<'_>, layout: &Layout<'_>) -> Result<(), Error> {
    let expected = match &layout.header {
        Some(header) if table.delimiter == ',' || names::coordinates(&header.cells).is_some() => {
            header.cells.len()
        }
        None if table.delimiter == ',' => {
            let full = layout
                .body
                .iter()
                .filter(|row| row.cells.len() >= 2 && row.cells.iter().all(|cell| is_number(cell)));
            full.map(|row| row.cells.len()).min().unwrap_or(usize::MAX)
        }
        _ => return Ok(()),
    };
    match layout.body.iter().find(|row| is_number(row.cell(expected))) {
        Some(row) => {
            let hint = if table.delimiter == ',' {
                "; a comma inside a number needs quotes round it"
            } else {
                ""
            };
            let cause = format!(
                "{} has {} cells where {expected} were expected{hint}",
                quote(row.text),
                row.cells.len()
            );
            Err(Error::ambiguous(Some(row.line), cause, "columns"))
        }
        None => Ok(()),
    }
}
