//! The lists of points in JSON of no known format.

use bezfit_curve::YAxis;
use serde_json::{Map, Value};

use super::lists::{Lists, cells, items};
use crate::series::Kind;
use crate::table::{is_stamp, names};
use bezfit_format::{Error, limits};

/// Keys whose value is a list of plain points, in files that also hold other lists of numbers.
const DATA_KEYS: [&str; 6] = [
    "features",
    "geometry",
    "coordinates",
    "drawing",
    "strokes",
    "points",
];
/// A list of lists is read as columns if each is longer than a point with time and pressure.
const LONGEST_POINT: usize = 5;

/// What the objects round a list say of it.
#[derive(Clone, Copy, Default)]
struct Label<'v> {
    name: Option<&'v str>,
    closed: bool,
    /// Whether names such as `pos_x`, or a date beside a number, make a point.
    is_lenient: bool,
}

/// Notes on the data can look like loosely named points, so those count only if there are no others.
pub(super) fn read(lists: &mut Lists<'_>, root: &Value) -> Result<(), Error> {
    for is_lenient in [false, true] {
        if lists.found.series.is_empty() {
            visit(
                lists,
                root,
                "",
                Label {
                    is_lenient,
                    ..Label::default()
                },
            )?;
        }
    }
    Ok(())
}

fn visit<'v>(
    lists: &mut Lists<'_>,
    value: &'v Value,
    key: &str,
    mut label: Label<'v>,
) -> Result<(), Error> {
    if ["drawing", "strokes"].contains(&key) {
        lists.found.kind = Kind::Pen;
    }
    if key == "drawing" {
        lists.found.y_axis = YAxis::Down;
    }
    let Value::Object(object) = value else {
        return visit_list(lists, items(value), key, label);
    };
    label.name = value["name"].as_str().or(label.name);
    label.closed = value["closed"].as_bool().unwrap_or(label.closed);
    if has_axes(object, label, |column| {
        items(column).first().filter(|it| is_scalar(it))
    }) {
        let columns = object.iter().filter(|(_, value)| value.is_array());
        let (names, columns): (Vec<_>, Vec<_>) =
            columns.map(|(key, value)| (key.as_str(), value)).unzip();
        return add(lists, &names, transpose(&columns), label);
    }
    let known = object.keys().any(|key| DATA_KEYS.contains(&key.as_str()));
    let mut entries = object
        .iter()
        .filter(|(key, _)| !known || DATA_KEYS.contains(&key.as_str()));
    entries.try_for_each(|(key, value)| {
        let own = Some(key.as_str()).filter(|key| !known && *key != "data");
        let name = label.name.or(own);
        visit(lists, value, key, Label { name, ..label })
    })
}

fn visit_list<'v>(
    lists: &mut Lists<'_>,
    all: &'v [Value],
    key: &str,
    label: Label<'v>,
) -> Result<(), Error> {
    // Charting libraries wrap a point as `{"value": [x, y]}`.
    let unwrapped = |item: &'v Value| item.get("value").filter(|it| it.is_array()).unwrap_or(item);
    let is_row = |row: &&[Value]| row.iter().all(is_scalar) && row.iter().any(Value::is_number);
    if let Some(first) = all.iter().map(unwrapped).map(items).find(is_row) {
        let rows = Vec::from_iter(all.iter().map(unwrapped));
        return match key == "drawing" || (first.len() > LONGEST_POINT && first.len() > all.len()) {
            true => add(lists, &[], transpose(&rows), label),
            false => add(lists, &[], rows.into_iter().map(cells), label),
        };
    }
    let objects = || all.iter().filter_map(Value::as_object);
    if !objects().any(|object| {
        has_axes(object, label, |value| {
            Some(value).filter(|it| is_scalar(it))
        })
    }) {
        return all
            .iter()
            .try_for_each(|item| visit(lists, item, key, label));
    }
    let mut names: Vec<&str> = Vec::new();
    for key in objects().flat_map(Map::keys) {
        if !names.contains(&key.as_str()) {
            names.push(key);
            limits::check(names.len() as u64, limits::MAX_COLUMNS, "columns")?;
        }
    }
    let rows = all
        .iter()
        .map(|item| names.iter().map(|name| item.get(name)).collect());
    add(lists, &names, rows, label)
}

fn add<'v>(
    lists: &mut Lists<'_>,
    names: &[&str],
    rows: impl Iterator<Item = Vec<Option<&'v Value>>>,
    label: Label<'_>,
) -> Result<(), Error> {
    let dimension = (names.is_empty() && lists.found.kind == Kind::Pen).then_some(2);
    for series in lists.add(names, rows, dimension, label.name)? {
        series.closed = label.closed;
    }
    Ok(())
}

fn is_scalar(value: &Value) -> bool {
    !value.is_array() && !value.is_object()
}

/// Whether the entries that `sample` takes a value from are coordinates.
fn has_axes<'v>(
    object: &'v Map<String, Value>,
    label: Label<'_>,
    sample: impl Fn(&'v Value) -> Option<&'v Value>,
) -> bool {
    let entries = object
        .iter()
        .filter_map(|(key, value)| Some((key.as_str(), sample(value)?)));
    let (names, values): (Vec<&str>, Vec<&Value>) = entries.unzip();
    let has = |axis: &str| {
        names
            .iter()
            .any(|name| name.trim().eq_ignore_ascii_case(axis))
    };
    // A record that holds lists of its own only describes them, by a date or a place.
    let is_leaf = |value: &'v Value| items(value).iter().all(is_scalar);
    let is_timed = || {
        values.iter().any(|it| it.as_str().is_some_and(is_stamp))
            && values.iter().any(|it| it.is_number())
    };
    let is_loosely_named =
        || label.is_lenient && (names::coordinates(&names).is_some() || is_timed());
    (has("x") && has("y"))
        || (object.values().all(is_leaf)
            && (names::geographic(&names).is_some() || is_loosely_named()))
}

fn transpose<'c, 'v>(
    columns: &'c [&'v Value],
) -> impl Iterator<Item = Vec<Option<&'v Value>>> + 'c {
    let length = columns
        .iter()
        .map(|column| items(column).len())
        .max()
        .unwrap_or(0);
    (0..length).map(|row| columns.iter().map(|column| column.get(row)).collect())
}
