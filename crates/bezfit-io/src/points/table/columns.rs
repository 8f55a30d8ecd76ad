//! Which of a table's columns hold what.

use super::clock::{self, Clock};
use super::dialect::Table;
use super::layout::Layout;
use super::names::{self, words};
use super::numeral::is_number;
use super::rows::Row;
use super::stamp::is_stamp;
use crate::error::quote;
use crate::points::options::Options;
use crate::points::select::find;
use crate::{Error, Warning};

/// Headers of a column that only numbers the rows; pandas leaves it empty.
const INDEX_NAMES: [&str; 11] = [
    "", "#", "i", "id", "idx", "index", "no", "nr", "point", "row", "pt",
];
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
        let clock = first_moment(layout, x).map(|row| Clock::new(table, row, x, options));
        Ok(Self {
            coordinates,
            weights,
            group,
            clock: clock.transpose()?,
        })
    }

    /// The columns of a point's values: its coordinates, and then any weight.
    pub(super) fn all(&self) -> impl Iterator<Item = usize> {
        self.coordinates.iter().chain(&self.weights).copied()
    }

    pub(super) fn clock_of(&self, column: usize) -> Option<Clock> {
        self.clock.filter(|_| column == self.coordinates[0])
    }
}

/// The first row with a date or a time in a column of them.
fn first_moment<'l, 'a>(layout: &'l Layout<'a>, column: usize) -> Option<&'l Row<'a>> {
    let mut rows = layout
        .body
        .iter()
        .filter(|_| layout.temporal.contains(&column));
    rows.find(|row| is_stamp(row.cell(column)))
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

/// The first two columns of numbers that have no other job.
fn by_position(
    table: &Table<'_>,
    layout: &Layout<'_>,
    taken: [Option<usize>; 2],
    warnings: &mut Vec<Warning>,
) -> Result<Vec<usize>, Error> {
    let line = Some(layout.first_line);
    let mut free = layout.numeric.clone();
    free.retain(|&column| !taken.contains(&Some(column)));
    if free.len() > 2 && counts_rows(table, layout, free[0]) {
        match layout.names().get(free[0]) {
            Some(_) if is_index(layout, free[0]) => {
                free.remove(0);
            }
            Some(_) => {}
            None => {
                let cause = format!(
                    "column {} counts the rows, so it could be x or only an index",
                    free[0] + 1
                );
                return Err(Error::ambiguous(line, cause, "columns"));
            }
        }
    }
    // A time is x if it comes first, or if the numbers alone make no points.
    let time = layout
        .temporal
        .iter()
        .copied()
        .find(|&column| !taken.contains(&Some(column)));
    let time =
        time.filter(|&column| free.len() < 2 || column < free[0] || is_index(layout, free[0]));
    let mut time_cells = 0..0;
    if let Some((column, row)) = time.and_then(|it| Some((it, first_moment(layout, it)?))) {
        time_cells = column..column + clock::span(row, column);
        if free.len() > 1 && is_index(layout, free[0]) {
            free.remove(0);
        }
        free.insert(0, column);
    }
    let [x, y, ..] = free[..] else {
        return Err(Error::ambiguous(
            line,
            "fewer than two columns of numbers are left for x and y",
            "columns",
        ));
    };
    // Pen data with break lines has the time or pressure after x and y.
    let is_pen = layout
        .preamble
        .iter()
        .chain(&layout.body)
        .any(|row| super::is_break_word(row.text));
    // Month names and other labels could be what the user takes for x.
    let passed = (0..y).find(|&column| {
        let is_filled = layout.body.iter().any(|row| !row.cell(column).is_empty());
        is_filled
            && !layout.numeric.contains(&column)
            && !time_cells.contains(&column)
            && !taken.contains(&Some(column))
    });
    if passed.is_some() || (free.len() > 2 && !is_pen) {
        let label = |column: usize| match layout.names().get(column) {
            Some(name) if !name.is_empty() => quote(name),
            _ => (column + 1).to_string(),
        };
        let reason = match passed {
            Some(column) => format!("column {} does not hold plain numbers, so", label(column)),
            None => format!("of {} columns of numbers,", free.len()),
        };
        let cause = format!(
            "{reason} {} and {} were read as x and y",
            label(x),
            label(y)
        );
        warnings.push(Warning::new(line, cause, Some("columns")));
    }
    Ok(vec![x, y])
}

fn is_index(layout: &Layout<'_>, column: usize) -> bool {
    let name = layout.names().get(column);
    name.is_some_and(|name| INDEX_NAMES.contains(&words(name).concat().as_str()))
}

fn counts_rows(table: &Table<'_>, layout: &Layout<'_>, column: usize) -> bool {
    let cells = layout.body.iter().map(|row| row.cell(column));
    let values: Vec<f64> = cells
        .filter(|cell| !cell.contains(['.', ',']))
        .filter_map(|cell| table.number(cell))
        .collect();
    2 * values.len() > layout.body.len()
        && values.len() > 2
        && (values[0] == 0.0 || values[0] == 1.0)
        && values.windows(2).all(|pair| pair[1] == pair[0] + 1.0)
}
