//! The figures that documents give, and their numbers as text.

use crate::{Figures, Row, Spread};

pub(super) struct Column {
    /// Its name in CSV and JSON.
    pub(super) key: &'static str,
    /// Its heading, if tables for people have it too.
    pub(super) heading: Option<&'static str>,
    pub(super) value: fn(&Figures) -> Option<f64>,
    pub(super) show: fn(f64) -> String,
}

pub(super) const COLUMNS: [Column; 10] = [
    Column {
        key: "segments",
        heading: Some("Segments"),
        value: |run| Some(run.segments as f64),
        show: exact,
    },
    Column {
        key: "control_points",
        heading: Some("Control points"),
        value: |run| Some(run.control_points as f64),
        show: exact,
    },
    Column {
        key: "compression_ratio",
        heading: Some("Compression"),
        value: |run| Some(run.compression_ratio()),
        show: three_digits,
    },
    Column {
        key: "max_error",
        heading: Some("Largest error"),
        value: |run| Some(run.max_error),
        show: three_digits,
    },
    Column {
        key: "mean_error",
        heading: Some("Mean error"),
        value: |run| Some(run.mean_error),
        show: three_digits,
    },
    Column {
        key: "rms_error",
        heading: None,
        value: |run| Some(run.rms_error),
        show: three_digits,
    },
    Column {
        key: "stray",
        heading: Some("Stray"),
        value: |run| Some(run.stray),
        show: three_digits,
    },
    Column {
        key: "own_error",
        heading: None,
        value: |run| Some(run.own_error),
        show: three_digits,
    },
    Column {
        key: "max_degree",
        heading: None,
        value: |run| Some(run.max_degree as f64),
        show: exact,
    },
    Column {
        key: "seconds",
        heading: Some("Time (ms)"),
        value: |run| run.seconds,
        show: |seconds| three_digits(1e3 * seconds),
    },
];

impl Column {
    /// `None` after a failure, and for a time without a clock.
    pub(super) fn spread(&self, row: &Row) -> Option<Spread> {
        (self.value)(row.runs().ok()?.first()?)?;
        row.spread(|run| (self.value)(run).unwrap_or(0.0)).ok()
    }
}

/// Every digit, with an exponent only far from one.
pub(super) fn exact(value: f64) -> String {
    if value == 0.0 || (1e-5..1e15).contains(&value.abs()) {
        value.to_string()
    } else {
        format!("{value:e}")
    }
}

/// Three significant digits with their zeros, or all that stand before the point.
pub(super) fn three_digits(value: f64) -> String {
    let scientific = format!("{value:.2e}");
    let exponent = scientific.split_once('e').map(|(_, power)| power.parse());
    match exponent {
        _ if value == 0.0 => "0".to_owned(),
        Some(Ok(power @ -4..=6_i32)) => format!("{value:.0$}", (2 - power).max(0) as usize),
        _ => scientific,
    }
}
