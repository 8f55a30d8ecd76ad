//! Which of a table's columns hold what.

use super::dialect::Table;
use super::layout::Layout;
use super::numeral::is_number;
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
}

/// A header's words in lower case, without a unit in brackets.
fn words(name: &str) -> Vec<String> {
    let bare = name.split(['(', '[']).next().unwrap_or_default();
    let words = bare
        .split(|letter: char| !letter.is_alphanumeric())
        .filter(|word| !word.is_empty());
    words.map(str::to_lowercase).collect()
}

/// The columns called x, y and, if there is one, z. `X [mm]`, `x/c` and `pos_x` count as x.
pub(super) fn by_names(names: &[impl AsRef<str>]) -> Option<Vec<usize>> {
    let names: Vec<Vec<String>> = names.iter().map(|name| words(name.as_ref())).collect();
    let only = |test: &dyn Fn(&[String]) -> bool| {
        let mut matching = (0..names.len()).filter(|&column| test(&names[column]));
        matching.next().filter(|_| matching.next().is_none())
    };
    let axis = |axis: &str| {
        only(&|words| words == [axis])
            .or_else(|| only(&|words| words.len() <= 2 && words.iter().any(|word| word == axis)))
    };
    let (x, y) = (axis("x")?, axis("y")?);
    let like_x =
        |column: &usize| names[*column].len() == names[x].len() && ![x, y].contains(column);
    (x != y).then(|| [x, y].into_iter().chain(axis("z").filter(like_x)).collect())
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
        let coordinates = match &options.columns {
            Some(wanted) => wanted.iter().map(column).collect::<Result<_, _>>()?,
            None => {
                check_widths(table, layout)?;
                match by_names(names) {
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
        Ok(Self {
            coordinates,
            weights,
            group,
        })
    }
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
        Some(header) if table.delimiter == ',' || by_names(&header.cells).is_some() => {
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
            Some(name) if INDEX_NAMES.contains(&words(name).concat().as_str()) => {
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
    // Dates, times or month names could be what the user takes for x.
    let passed = (0..y).find(|&column| {
        let is_filled = layout.body.iter().any(|row| !row.cell(column).is_empty());
        is_filled && !layout.numeric.contains(&column) && !taken.contains(&Some(column))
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
