//! A comparison for programs, as CSV or JSON, with every digit.

use serde_json::{Map, Value, json};

use super::columns::{COLUMNS, Column, exact};
use super::sheet::{note, summary_note};
use crate::{Comparison, Figures, Row, Table};

/// The summary is left out, so that every line is one measurement.
pub(super) fn csv(comparison: &Comparison) -> String {
    let mut header = "input,tolerance,method,points,seeds".to_owned();
    header.extend(COLUMNS.map(|column| format!(",{}", column.key)));
    header.extend(COLUMNS.map(|column| format!(",{0}_least,{0}_most", column.key)));
    let mut text = header + ",note\n";
    for (subject, tables) in comparison.by_subject() {
        for table in tables {
            for row in &table.rows {
                text += &csv_line(&subject.name, table.tolerance, row);
            }
        }
    }
    text
}

fn csv_line(input: &str, tolerance: f64, row: &Row) -> String {
    let number = |value: Option<f64>| value.map(exact).unwrap_or_default();
    let runs = row.runs().unwrap_or_default();
    let mut cells = vec![
        csv_text(input),
        exact(tolerance),
        csv_text(&row.name),
        number(runs.first().map(|run| run.points as f64)),
        runs.len().to_string(),
    ];
    let spreads = COLUMNS.map(|column| column.spread(row));
    cells.extend(spreads.map(|spread| number(spread.map(|it| it.median))));
    for spread in spreads {
        cells.push(number(spread.map(|it| it.least)));
        cells.push(number(spread.map(|it| it.most)));
    }
    cells.push(csv_text(&note(row, tolerance)));
    cells.join(",") + "\n"
}

fn csv_text(text: &str) -> String {
    // A spreadsheet would run a cell that starts like a formula.
    let is_formula = text.starts_with(['=', '+', '-', '@', '\t', '\r']);
    let text = format!("{}{text}", if is_formula { "'" } else { "" });
    if text.contains([',', '"', '\n', '\r']) {
        format!("\"{}\"", text.replace('"', "\"\""))
    } else {
        text
    }
}

pub(super) fn json(comparison: &Comparison) -> String {
    let rows = |table: &Table| {
        let record = |row| row_record(row, note(row, table.tolerance));
        Value::from_iter(table.rows.iter().map(record))
    };
    let inputs = comparison.by_subject().map(|(subject, tables)| {
        let sweep = tables[1..].iter();
        let sweep = sweep.map(|table| json!({ "tolerance": table.tolerance, "rows": rows(table) }));
        json!({
            "name": subject.name,
            "unit": subject.unit,
            "series": subject.series.len(),
            "tolerance": tables[0].tolerance,
            "rows": rows(tables[0]),
            "sweep": Value::from_iter(sweep),
        })
    });
    let summary = comparison.summary();
    let summary = summary.rows.iter();
    let summary = summary.map(|row| row_record(row, summary_note(comparison, row)));
    let record = json!({
        "inputs": Value::from_iter(inputs),
        "summary": Value::from_iter(summary),
    });
    format!("{record:#}\n")
}

/// The medians, which are null after a failure, and the figures of each run.
fn row_record(row: &Row, note: String) -> Value {
    let runs = row.runs().unwrap_or_default();
    let mut record = figures(|column| column.spread(row).map(|it| it.median));
    let run_record = |run: &Figures| figures(|column| (column.value)(run));
    record.insert("method".into(), row.name.as_str().into());
    record.insert("note".into(), note.into());
    record.insert("points".into(), runs.first().map(|run| run.points).into());
    record.insert("runs".into(), runs.iter().map(run_record).collect());
    record.into()
}

fn figures(value: impl Fn(&Column) -> Option<f64>) -> Map<String, Value> {
    // A count is written without a fraction, so that it reads back as an integer.
    let number = |value: f64| match value as u32 {
        whole if f64::from(whole) == value => Value::from(whole),
        _ => Value::from(value),
    };
    let entry = |column: &Column| (column.key.to_owned(), value(column).map(number).into());
    COLUMNS.iter().map(entry).collect()
}
