//! Points in JSON: our own format, GeoJSON, WebPlotDigitizer projects, and plain lists.

mod digitizer;
mod geojson;
mod lists;
mod search;

use lists::Lists;
use serde_json::Value;

use crate::options::Options;
use crate::outline;
use crate::series::Points;
use bezfit_format::Error;

/// Whether text is JSON, and not a table with a title or with its rows in brackets.
pub(crate) fn recognize(mut text: &str) -> bool {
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

pub(crate) fn read(text: &str, options: &Options) -> Result<Points, Error> {
    bezfit_format::json::check_nesting(text.as_bytes())?;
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
        return outline::from_drawing(bezfit_format::json::read(text.as_bytes())?, options);
    }
    let mut lists = Lists::new(options);
    if root["type"] == "Topology" {
        let cause = "this is TopoJSON, whose arcs are not plain points; convert it to GeoJSON";
        return Err(Error::Unsupported(cause.to_owned()));
    } else if geojson::recognize(&root) {
        geojson::read(&mut lists, &root)?;
    } else if digitizer::recognize(&root) {
        digitizer::read(&mut lists, &root)?;
    } else {
        search::read(&mut lists, &root)?;
    }
    Ok(lists.found)
}
