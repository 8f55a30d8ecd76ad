//! What an input is, before any work is done on it.

use bezfit_curve::Drawing;
use bezfit_io::output;
use bezfit_io::points::{Kind, Points};
use bezfit_points::excerpt::{self, Excerpt};
use serde_json::{Value, json};

use super::super::request::Options;
use super::super::{Job, Owned, Task};
use super::notices;
use crate::fit::{are_measurements, meters_per_degree};
use crate::{Error, ReadOptions};

/// The most series that are offered by name.
const MOST_NAMES: usize = 200;

impl Job {
    /// The kind of input, and a table's cells, as JSON. `reading` is a JSON object of
    /// [`ReadOptions`]. An input that cannot be read has its kind told as far as it can be.
    pub fn survey(&self, reading: &str) -> Result<String, Error> {
        if self.task == Task::Trace {
            return Ok(json!({ "kind": "image" }).to_string());
        }
        let options: ReadOptions = Options::parse(reading)?.read()?;
        let mut warnings = Vec::new();
        let read = self.input.lend();
        let read = read.into_points(&options, None, true, &mut warnings);
        let (mut record, notices) = match read {
            Ok(points) => {
                let notices = warnings.iter().map(|it| notices::of_warning(it, &[]));
                (of_points(&points), notices.collect())
            }
            Err(cause) => {
                let notices = notices::of_error(&Error { cause, warnings });
                (json!({ "kind": "unknown" }), notices)
            }
        };
        let lines = notices.iter().filter_map(|notice| notice["line"].as_u64());
        let lines = Vec::from_iter(lines.map(|line| line as usize));
        if let Owned::Bytes(bytes) = &self.input
            && let Some(table) = excerpt::read(bytes, &options.reader(None)?, &lines)
        {
            record["table"] = of_table(table);
        }
        Ok(record.to_string())
    }
}

fn of_points(points: &Points) -> Value {
    let kind = match points.kind {
        Kind::Outlines => "drawing",
        Kind::Pen => "pen",
        _ if are_measurements(points) => "measurements",
        _ => "outline",
    };
    let original = points.original();
    let scale = |it: &Drawing| output::stated_scale(it, &output::Options::default()).ok()?;
    let names = points.series.iter().take(MOST_NAMES).map(|it| &it.name);
    json!({
        "kind": kind,
        "isOnEarth": meters_per_degree(points).is_some(),
        "series": Vec::from_iter(names),
        "points": points.series.iter().map(|it| it.points.nrows()).sum::<usize>(),
        "hasMore": points.svg.as_ref().is_some_and(|it| !it.losses.is_empty()),
        "segments": original.as_ref().map(Drawing::segment_count),
        "hasSize": original.as_ref().and_then(scale).is_some(),
    })
}

fn of_table(table: Excerpt) -> Value {
    json!({
        "sheets": table.sheets,
        "sheet": table.sheet,
        "names": table.names,
        "columns": table.columns,
        "isPaired": table.is_paired,
        "group": table.group,
        "firstLine": table.first_line,
        "lastLine": table.last_line,
        "rows": table.rows,
    })
}
