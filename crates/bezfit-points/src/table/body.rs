//! A table's rows of data, as series.

use std::collections::HashMap;

use super::clock::Clock;
use super::columns::Columns;
use super::dialect::{SAMPLE_ROWS, Table};
use super::layout::Layout;
use super::numeral::{is_missing, is_number};
use super::rows::Row;
use super::{Skipped, bulk, is_break_word, is_summary, names, quantity};
use crate::options::Options;
use crate::series::{Kind, Points, Series};
use bezfit_format::quote;
use bezfit_format::{Error, Warning, limits};

#[derive(Default)]
struct Run {
    values: Vec<f64>,
    weights: Vec<f64>,
    name: Option<String>,
}

struct Reader<'r, 'a> {
    table: &'r Table<'a>,
    layout: &'r Layout<'a>,
    columns: &'r Columns,
    runs: Vec<Run>,
    groups: HashMap<String, usize>,
    /// The run that rows go to, or `None` after a break.
    current: Option<usize>,
    /// The last row without numbers: a heading if data follows, and a footer if none does.
    words: Option<Row<'a>>,
    count: usize,
    skipped: Skipped,
    warnings: Vec<Warning>,
}

pub(super) fn read<'a>(
    table: &Table<'a>,
    layout: &Layout<'a>,
    columns: &Columns,
    options: &Options,
    warnings: Vec<Warning>,
) -> Result<Points, Error> {
    let mut reader = Reader {
        table,
        layout,
        columns,
        runs: Vec::new(),
        groups: HashMap::new(),
        current: None,
        words: None,
        count: 0,
        skipped: Skipped::new(options),
        warnings,
    };
    let mut kind = match names::are_geographic(layout.names(), &columns.coordinates) {
        true => Kind::Map,
        false => Kind::Table,
    };
    let (mut blank, mut gaps) = (None, Vec::new());
    let mut commented = None;
    let mut point = Vec::new();
    let mut rows = table.rows();
    // A group may be called `Total` or `Mean`, but not one that has only the last row.
    let last_line = columns.group.map(|_| table.last_line());
    while let Some(row) = rows.advance() {
        if row.is_comment
            && table
                .labels
                .as_ref()
                .is_some_and(|it| it.could_be_data(row))
        {
            commented.get_or_insert(row.line);
        }
        if row.line < layout.first_line || row.is_comment {
            continue;
        }
        point.clear();
        point.extend(
            columns
                .all()
                .map_while(|column| columns.value(table, row, column)),
        );
        let complete =
            point.len() == columns.coordinates.len() + usize::from(columns.weights.is_some());
        if row.cells.len() > point.len() || !complete {
            if options.blank_breaks && row.cells.iter().all(|cell| is_missing(cell)) {
                reader.current = None;
                continue;
            } else if row.cells.is_empty() {
                blank = blank.or(reader.current.map(|_| row.line));
                continue;
            } else if !complete && is_break_word(row.text) {
                (kind, reader.current, blank) = (Kind::Pen, None, None);
                continue;
            } else if is_summary(row)
                && (columns.group.is_none()
                    || (Some(row.line) == last_line && reader.starts_group(row)))
            {
                let cause = format!("{} sums up the table and was left out", quote(row.text));
                reader
                    .warnings
                    .push(Warning::new(Some(row.line), cause, None));
                continue;
            } else if !complete {
                blank = None;
                reader.other_row(row)?;
                continue;
            }
        }
        gaps.extend(blank.take());
        reader.push(row, &point)?;
        let width = row.cells.len();
        if reader.count == SAMPLE_ROWS && reader.take_bulk(rows.rest(), width)? {
            break;
        }
    }
    let cause = "this row could be a point, but was left out as a comment";
    reader
        .warnings
        .extend(commented.map(|line| Warning::new(Some(line), cause, None)));
    // An empty row after every point is only double spacing.
    if !gaps.is_empty() && gaps.len() + 1 < reader.count && columns.group.is_none() {
        let cause = "the points before and after this empty row were joined";
        reader
            .warnings
            .push(Warning::new(Some(gaps[0]), cause, Some("blank_breaks")));
    }
    Ok(reader.finish(kind))
}

impl<'a> Reader<'_, 'a> {
    /// Takes a row that is not a point: a repeated header, a heading, a footer or a fault.
    fn other_row(&mut self, row: &Row<'a>) -> Result<(), Error> {
        if self
            .layout
            .header
            .as_ref()
            .is_some_and(|header| header.cells == row.cells || header.text == row.text)
        {
            self.current = None;
            return Ok(());
        }
        let is_value = |&column: &usize| {
            let cell = row.cell(column);
            let starts_as_number = cell
                .trim_start_matches(['-', '+', '.', '('])
                .starts_with(|letter: char| letter.is_numeric());
            is_number(&quantity::bare(cell))
                || (column == self.columns.coordinates[0] && starts_as_number)
                || (!cell.is_empty() && is_missing(cell))
        };
        if self.columns.coordinates.iter().any(is_value) {
            return self.fault(row);
        }
        self.words = Some(row.clone());
        Ok(())
    }

    fn starts_group(&self, row: &Row<'_>) -> bool {
        let group = self.columns.group.map(|column| row.cell(column));
        group.is_some_and(|name| !self.groups.contains_key(name))
    }

    fn fault(&mut self, row: &Row<'_>) -> Result<(), Error> {
        let fault = |column| self.columns.fault(self.table, row, column);
        match self.columns.all().find_map(fault) {
            Some(fault) => self.skipped.add(row.line, fault),
            None => Ok(()),
        }
    }

    fn push(&mut self, row: &Row<'_>, point: &[f64]) -> Result<(), Error> {
        let mut name = None;
        if let Some(words) = self.words.take() {
            let is_heading = self.layout.width <= self.columns.coordinates.len() + 1
                && (words.cells.len() == 1 || self.table.delimiter == ' ');
            if is_heading && !self.skipped.allowed {
                let cause = format!(
                    "{} was read as the heading of a new series",
                    quote(words.text)
                );
                self.warnings
                    .push(Warning::new(Some(words.line), cause, Some("skip_invalid")));
                (name, self.current) = (Some(words.text.to_owned()), None);
            } else {
                self.fault(&words)?;
            }
        }
        // A group's name is often written on its first row alone.
        let group = self
            .columns
            .group
            .map(|column| row.cell(column))
            .filter(|group| !group.is_empty());
        if let Some(group) = group {
            self.current = self.groups.get(group).copied();
            if self.current.is_none() {
                self.groups.insert(group.to_owned(), self.runs.len());
                name = Some(group.to_owned());
            }
        }
        let index = *self.current.get_or_insert(self.runs.len());
        if index == self.runs.len() {
            self.runs.push(Run {
                name,
                ..Run::default()
            });
        }
        let (coordinates, weight) = point.split_at(self.columns.coordinates.len());
        self.runs[index].values.extend_from_slice(coordinates);
        self.runs[index].weights.extend_from_slice(weight);
        self.count += 1;
        limits::check_points(self.count)
    }

    /// Takes all the remaining rows at once if they are like the last, and says whether it did.
    fn take_bulk(&mut self, text: &str, width: usize) -> Result<bool, Error> {
        let is_simple =
            self.columns.group.or(self.columns.weights).is_none() && self.columns.clock.is_none();
        let (Some(run), true) = (self.current, is_simple) else {
            return Ok(false);
        };
        let Some(parts) = bulk::read(text, self.table, width, &self.columns.coordinates) else {
            return Ok(false);
        };
        for values in parts {
            self.count += values.len() / self.columns.coordinates.len();
            limits::check_points(self.count)?;
            self.runs[run].values.extend(values);
        }
        Ok(true)
    }

    fn finish(mut self, kind: Kind) -> Points {
        self.warnings.extend(self.skipped.warning());
        if let Some(footer) = &self.words {
            let cause = format!("{} below the table was left out", quote(footer.text));
            self.warnings
                .push(Warning::new(Some(footer.line), cause, None));
        }
        let series = self.runs.into_iter().map(|run| Series {
            weights: self.columns.weights.map(|_| run.weights),
            ..Series::new(run.values, self.columns.coordinates.len(), run.name)
        });
        Points {
            time: self.columns.clock.as_ref().map(Clock::axis),
            ..Points::new(series.collect(), kind, self.warnings)
        }
    }
}
