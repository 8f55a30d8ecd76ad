//! Lists of points in JSON. Each is handed to the table reader, so that columns, missing values,
//! dates and numbers in quotes follow one set of rules.

use serde_json::Value;

use crate::options::{Decimal, Options};
use crate::series::{Kind, Points, Series};
use crate::table::{self, Table};
use bezfit_format::{Error, Warning, limits};

/// The lists that have been read.
pub(super) struct Lists<'o> {
    pub(super) options: &'o Options,
    pub(super) found: Points,
    count: usize,
}

impl<'o> Lists<'o> {
    pub(super) fn new(options: &'o Options) -> Self {
        Self {
            options,
            found: Points::new(Vec::new(), Kind::Table, Vec::new()),
            count: 0,
        }
    }

    /// Reads rows with these names for their cells, if any, and returns the series that they made.
    /// Without `--columns`, the first `dimension` cells are the coordinates, if that is given.
    pub(super) fn add<'v>(
        &mut self,
        names: &[&str],
        rows: impl Iterator<Item = Vec<Option<&'v Value>>>,
        dimension: Option<usize>,
        name: Option<&str>,
    ) -> Result<&mut [Series], Error> {
        let (text, first) = (self.table_text(names, rows)?, self.found.series.len());
        if !text.contains('\n') {
            return Ok(&mut []);
        }
        let mut options = self.options.clone();
        let leading = dimension.map(|count| (1..=count).map(|column| column.to_string()).collect());
        options.columns = options.columns.or(leading);
        let place = |line: &mut Option<usize>, cause: &mut String| {
            if let Some(line) = line.take() {
                *cause = format!("point {} of list {}: {cause}", line - 1, first + 1);
            }
        };
        let table = Table::new(&text, Some('\t'), Some(Decimal::Point))?;
        let points = table::read(&table, &options).map_err(|mut error| {
            if let Error::Malformed { line, cause, .. } | Error::Ambiguous { line, cause, .. } =
                &mut error
            {
                place(line, cause);
            }
            error
        })?;
        for mut warning in points.warnings {
            let is_known =
                |known: &Warning| known.option.is_some() && known.option == warning.option;
            if !self.found.warnings.iter().any(is_known) {
                place(&mut warning.line, &mut warning.cause);
                self.found.warnings.push(warning);
            }
        }
        if first > 0 && points.time != self.found.time {
            let cause = format!(
                "x is a time, read in seconds, in only one of the lists 1 and {}",
                first + 1
            );
            self.warn(cause, Some("series"));
        }
        self.found.time = self
            .found
            .time
            .or(points.time)
            .filter(|_| first == 0 || points.time == self.found.time);
        if points.kind == Kind::Map {
            self.found.kind = Kind::Map;
        }
        for mut series in points.series {
            series.name = series.name.or(name.map(str::to_owned));
            self.found.series.push(series);
        }
        Ok(&mut self.found.series[first..])
    }

    /// Adds a warning, unless it has been given.
    pub(super) fn warn(&mut self, cause: impl ToString, option: Option<&'static str>) {
        let warning = Warning::new(None, cause, option);
        let repeats =
            |known: &Warning| *known == warning || (option.is_some() && known.option == option);
        if !self.found.warnings.iter().any(repeats) {
            self.found.warnings.push(warning);
        }
    }

    fn table_text<'v>(
        &mut self,
        names: &[&str],
        rows: impl Iterator<Item = Vec<Option<&'v Value>>>,
    ) -> Result<String, Error> {
        let quoted = |text: &str| format!("\"{}\"\t", text.replace(['"', '\n'], " "));
        let mut text: String = names.iter().map(|name| quoted(name)).collect();
        for row in rows {
            text.push('\n');
            // A missing value must show, or a whole missing point would be an empty row.
            for cell in row.iter().chain(&[None, None][row.len().min(2)..]) {
                text += &match cell {
                    Some(Value::Number(number)) => format!("{number}\t"),
                    Some(Value::String(string)) => quoted(string),
                    _ => "null\t".to_owned(),
                };
            }
            self.count += 1;
            limits::check_points(self.count)?;
            limits::check(text.len() as u64, limits::MAX_BYTES, "bytes")?;
        }
        Ok(text)
    }
}

/// The items of a list, or none of anything else.
pub(super) fn items(value: &Value) -> &[Value] {
    value.as_array().map_or(&[], Vec::as_slice)
}

/// The items of a list as a row of cells.
pub(super) fn cells(value: &Value) -> Vec<Option<&Value>> {
    items(value).iter().map(Some).collect()
}
