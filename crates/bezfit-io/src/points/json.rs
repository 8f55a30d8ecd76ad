//! Points in JSON. Each list of points is handed to the table reader, so that columns, missing
//! values and numbers in quotes follow one set of rules.

use serde_json::{Map, Value};

use super::options::{Decimal, Options};
use super::outline;
use super::series::{Kind, Points};
use super::table::{self, Table};
use crate::{Error, limits};

/// Keys whose value is a list of plain points, in files that also hold other lists of numbers:
/// WebPlotDigitizer projects, GeoJSON and Quick, Draw!.
const DATA_KEYS: [&str; 7] = [
    "datasetColl",
    "features",
    "geometry",
    "coordinates",
    "drawing",
    "strokes",
    "points",
];
/// A list of lists is read as columns if each is longer than a point with time and pressure.
const LONGEST_POINT: usize = 5;

/// Whether text is JSON, and not a table with a title or with its rows in brackets.
pub(super) fn recognize(mut text: &str) -> bool {
    // Comments are not JSON, but the JSON parser is the one to say so.
    while let Some((_, rest)) = text
        .strip_prefix("//")
        .and_then(|text| text.split_once('\n'))
    {
        text = rest.trim_start();
    }
    let second = text.get(1..).unwrap_or_default().trim_start();
    text.starts_with('{') || (text.starts_with('[') && second.starts_with(['[', '{', ']']))
}

pub(super) fn read(text: &str, options: &Options) -> Result<Points, Error> {
    crate::json::check_nesting(text.as_bytes())?;
    let values = serde_json::Deserializer::from_str(text).into_iter::<Value>();
    let values = values.collect::<Result<Vec<_>, _>>();
    let mut values =
        values.map_err(|error| Error::malformed(format!("the JSON is not valid: {error}")))?;
    // Several values are JSON Lines.
    let root = if values.len() == 1 {
        values.remove(0)
    } else {
        Value::Array(values)
    };
    if root.get("version").is_some() && root.pointer("/paths/0/segments").is_some() {
        return outline::from_drawing(crate::json::read(text.as_bytes())?);
    }
    let mut search = Search {
        options,
        found: Points::new(Vec::new(), Kind::Table, Vec::new()),
        count: 0,
    };
    search.found.digitized = root.get("datasetColl").is_some();
    search.visit(&root, "", Label::default())?;
    Ok(search.found)
}

/// What the objects round a list say of it.
#[derive(Clone, Copy, Default)]
struct Label<'v> {
    name: Option<&'v str>,
    closed: bool,
}

struct Search<'o> {
    options: &'o Options,
    found: Points,
    count: usize,
}

impl Search<'_> {
    fn visit<'v>(
        &mut self,
        value: &'v Value,
        key: &str,
        mut label: Label<'v>,
    ) -> Result<(), Error> {
        if ["drawing", "strokes"].contains(&key) {
            self.found.kind = Kind::Pen;
        }
        if key == "drawing" {
            self.found.y_axis = bezfit_curve::YAxis::Down;
        }
        match value {
            Value::Object(object) => {
                label.name = object.get("name").and_then(Value::as_str).or(label.name);
                label.closed = object
                    .get("closed")
                    .and_then(Value::as_bool)
                    .unwrap_or(label.closed);
                if has_axes(object, |axis| axis.is_array()) {
                    let (names, columns): (Vec<_>, Vec<_>) = object
                        .iter()
                        .filter_map(|(key, value)| Some((key.as_str(), value.as_array()?)))
                        .unzip();
                    return self.add(&names, transpose(&columns), label);
                }
                let known = object.keys().any(|key| DATA_KEYS.contains(&key.as_str()));
                let mut entries = object
                    .iter()
                    .filter(|(key, _)| !known || DATA_KEYS.contains(&key.as_str()));
                entries.try_for_each(|(key, value)| {
                    let own = Some(key.as_str()).filter(|key| !known && *key != "data");
                    self.visit(
                        value,
                        key,
                        Label {
                            name: label.name.or(own),
                            ..label
                        },
                    )
                })
            }
            Value::Array(items) => self.visit_list(items, key, label),
            _ => Ok(()),
        }
    }

    fn visit_list<'v>(
        &mut self,
        items: &'v [Value],
        key: &str,
        label: Label<'v>,
    ) -> Result<(), Error> {
        // WebPlotDigitizer keeps pixels in x and y, and the calibrated point in `value`.
        let list = |item: &'v Value| {
            item.get("value")
                .unwrap_or(item)
                .as_array()
                .filter(|list| list.iter().all(is_scalar) && list.iter().any(Value::is_number))
        };
        let point = |item: &'v Value| {
            item.as_object()
                .filter(|object| has_axes(object, is_scalar))
        };
        if let Some(first) = items.iter().find_map(list) {
            let none = Vec::new();
            let lists: Vec<&Vec<Value>> = items
                .iter()
                .map(|item| list(item).or(item.as_array()).unwrap_or(&none))
                .collect();
            if key == "drawing" || (first.len() > LONGEST_POINT && first.len() > items.len()) {
                return self.add(&[], transpose(&lists), label);
            }
            return self.add(
                &[],
                lists.iter().map(|list| list.iter().map(Some).collect()),
                label,
            );
        }
        if items.iter().any(|item| point(item).is_some()) {
            let mut names: Vec<&str> = Vec::new();
            for key in items.iter().filter_map(point).flat_map(Map::keys) {
                if !names.contains(&key.as_str()) {
                    names.push(key);
                    limits::check(names.len() as u64, limits::MAX_COLUMNS, "columns")?;
                }
            }
            let rows = items
                .iter()
                .map(|item| names.iter().map(|name| item.get(name)).collect());
            return self.add(&names, rows, label);
        }
        items
            .iter()
            .try_for_each(|item| self.visit(item, key, label))
    }

    fn add<'v>(
        &mut self,
        names: &[&str],
        rows: impl Iterator<Item = Vec<Option<&'v Value>>>,
        label: Label<'_>,
    ) -> Result<(), Error> {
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
        if !text.contains('\n') {
            return Ok(());
        }
        let mut options = self.options.clone();
        if names.is_empty() && self.found.kind == Kind::Pen {
            options
                .columns
                .get_or_insert_with(|| vec!["1".to_owned(), "2".to_owned()]);
        }
        let series = self.found.series.len() + 1;
        let place = |line: &mut Option<usize>, cause: &mut String| {
            if let Some(line) = line.take() {
                *cause = format!("point {} of list {series}: {cause}", line - 1);
            }
        };
        let table = Table::new(&text, Some('\t'), Some(Decimal::Point))?;
        let mut points = table::read(&table, &options).map_err(|mut error| {
            if let Error::Malformed { line, cause } | Error::Ambiguous { line, cause, .. } =
                &mut error
            {
                place(line, cause);
            }
            error
        })?;
        for mut warning in points.warnings {
            if self
                .found
                .warnings
                .iter()
                .all(|known| known.option.is_none() || known.option != warning.option)
            {
                place(&mut warning.line, &mut warning.cause);
                self.found.warnings.push(warning);
            }
        }
        for series in &mut points.series {
            series.closed = label.closed;
            series.name = series.name.take().or(label.name.map(str::to_owned));
        }
        self.found.series.append(&mut points.series);
        Ok(())
    }
}

fn is_scalar(value: &Value) -> bool {
    !value.is_array() && !value.is_object()
}

fn has_axes(object: &Map<String, Value>, test: impl Fn(&Value) -> bool) -> bool {
    let has = |axis: &str| {
        object
            .iter()
            .any(|(key, value)| key.trim().eq_ignore_ascii_case(axis) && test(value))
    };
    has("x") && has("y")
}

fn transpose<'c, 'v>(
    columns: &'c [&'v Vec<Value>],
) -> impl Iterator<Item = Vec<Option<&'v Value>>> + 'c {
    let length = columns.iter().map(|column| column.len()).max().unwrap_or(0);
    (0..length).map(|row| columns.iter().map(|column| column.get(row)).collect())
}
