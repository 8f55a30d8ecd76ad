//! GeoJSON, as RFC 7946 defines it.

use bezfit_curve::ndarray::Axis;
use bezfit_curve::{Bezier, FillRule, Path, Shape};
use serde_json::Value;

use super::lists::{Lists, cells, items};
use crate::series::{Kind, Series};
use crate::table::is_number;
use bezfit_format::Error;

/// The properties that name a feature, best first.
const NAME_KEYS: [&str; 4] = ["name", "title", "label", "id"];

pub(super) fn recognize(root: &Value) -> bool {
    let first = items(root).first().unwrap_or(root);
    let member = match first["type"].as_str() {
        Some("FeatureCollection") => "features",
        Some("Feature") => "geometry",
        Some("GeometryCollection") => "geometries",
        Some(
            "Point" | "MultiPoint" | "LineString" | "MultiLineString" | "Polygon" | "MultiPolygon",
        ) => "coordinates",
        _ => return false,
    };
    first.get(member).is_some()
}

/// One geometry: its lines, or the rings of its polygons.
struct Part<'v> {
    name: Option<String>,
    lines: Vec<&'v Value>,
    closed: bool,
}

pub(super) fn read(lists: &mut Lists<'_>, root: &Value) -> Result<(), Error> {
    let (mut parts, mut places) = (Vec::new(), Vec::new());
    gather(root, None, &mut parts, &mut places)?;
    // The edges of a polygon are straight, so it is a drawing. Lines alone are taken for tracks.
    let is_drawing = parts.iter().any(|part| part.closed);
    lists.found.kind = if is_drawing {
        Kind::Outlines
    } else {
        Kind::Map
    };
    if parts.is_empty() {
        add_line(lists, &places, None)?;
    } else if !places.is_empty() {
        lists.warn(
            format!("the Point features were left out: {} in all", places.len()),
            None,
        );
    }
    for part in parts {
        let index = lists.found.template.shapes.len();
        for line in part.lines {
            for series in add_line(lists, &Vec::from_iter(items(line)), part.name.as_deref())? {
                close(series, part.closed);
                series.original = is_drawing
                    .then(|| polygon(series))
                    .flatten()
                    .map(|path| (path, index));
            }
        }
        if is_drawing {
            // Readers must accept holes that run the same way as their outline.
            let mut shape = Shape::default().with_fill_rule(FillRule::EvenOdd);
            shape.name = part.name;
            lists.found.template.shapes.push(shape);
        }
    }
    Ok(())
}

fn gather<'v>(
    value: &'v Value,
    name: Option<&str>,
    parts: &mut Vec<Part<'v>>,
    places: &mut Vec<&'v Value>,
) -> Result<(), Error> {
    let own = feature_name(value);
    let (name, coordinates) = (own.as_deref().or(name), &value["coordinates"]);
    let mut gather_all = |members: &'v [Value]| {
        members
            .iter()
            .try_for_each(|it| gather(it, name, parts, places))
    };
    let (lines, closed) = match value["type"].as_str() {
        // A feature need not have a place.
        None if value.is_null() => return Ok(()),
        None if value.is_array() => return gather_all(items(value)),
        Some("FeatureCollection") => return gather_all(items(&value["features"])),
        Some("GeometryCollection") => return gather_all(items(&value["geometries"])),
        Some("Feature") => return gather(&value["geometry"], name, parts, places),
        None if value.get("geometry").is_some() => {
            return gather(&value["geometry"], name, parts, places);
        }
        Some("Point") => {
            places.push(coordinates);
            return Ok(());
        }
        Some("LineString" | "MultiPoint") => (vec![coordinates], false),
        Some("MultiLineString") => (items(coordinates).iter().collect(), false),
        Some("Polygon") => (items(coordinates).iter().collect(), true),
        Some("MultiPolygon") => (items(coordinates).iter().flat_map(items).collect(), true),
        other => {
            let kind = bezfit_format::quote(other.unwrap_or_default());
            return Err(Error::malformed(format!("GeoJSON has no type {kind}")));
        }
    };
    let name = name.map(str::to_owned);
    parts.push(Part {
        name,
        lines,
        closed,
    });
    Ok(())
}

fn feature_name(feature: &Value) -> Option<String> {
    let properties = feature["properties"].as_object();
    let property = |wanted: &&str| {
        let mut all = properties?.iter();
        all.find_map(|(key, value)| key.eq_ignore_ascii_case(wanted).then_some(value))
    };
    let mut candidates = NAME_KEYS
        .iter()
        .filter_map(property)
        .chain([&feature["id"]]);
    candidates.find_map(|value| match value {
        Value::String(name) if !name.is_empty() => Some(name.clone()),
        Value::Number(number) => Some(number.to_string()),
        _ => None,
    })
}

/// A position is longitude, latitude and perhaps altitude. Further numbers have no set meaning.
fn add_line<'l>(
    lists: &'l mut Lists<'_>,
    positions: &[&Value],
    name: Option<&str>,
) -> Result<&'l mut [Series], Error> {
    let is_altitude =
        |value: &Value| value.is_number() || value.as_str().map(str::trim).is_some_and(is_number);
    let with_altitude = positions
        .iter()
        .filter(|position| is_altitude(&position[2]))
        .count();
    if (1..positions.len()).contains(&with_altitude) {
        lists.warn(
            "altitude was left out of a line that has it at only some points",
            None,
        );
    }
    let dimension = if with_altitude == positions.len() {
        3
    } else {
        2
    };
    lists.add(
        &[],
        positions.iter().map(|position| cells(position)),
        Some(dimension),
        name,
    )
}

/// A ring ends on its first position, which a closed series does not repeat.
fn close(series: &mut Series, closed: bool) {
    let count = series.points.nrows();
    series.closed = closed;
    if closed && count > 1 && series.points.row(0) == series.points.row(count - 1) {
        series.points.remove_index(Axis(0), count - 1);
        series.weights.as_mut().map(Vec::pop);
    }
}

/// The straight edges through a series; one of no length for a single point.
fn polygon(series: &Series) -> Option<Path> {
    let count = series.points.nrows();
    let edges = if series.closed {
        count
    } else {
        count.checked_sub(1)?.max(1)
    };
    let edge = |index: usize| {
        Bezier::new(series.points.select(Axis(0), &[index, (index + 1) % count])).ok()
    };
    Path::new((0..edges).map(edge).collect::<Option<_>>()?, series.closed).ok()
}
