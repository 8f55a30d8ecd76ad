//! Warnings, times and tables as text.

use std::time::Duration;

use bezfit_job::{Table, Warning};

use crate::stream::one_line;

/// A line for each warning about the file of this name.
pub(crate) fn warnings(name: &str, warnings: &[Warning]) -> String {
    let line = |warning| format!("warning: {name}: {warning}\n");
    warnings.iter().map(line).collect()
}

/// To three digits, in milliseconds or seconds.
pub(crate) fn time(time: Duration) -> String {
    let (value, unit) = match time.as_secs() {
        0 => (1e3 * time.as_secs_f64(), "ms"),
        _ => (time.as_secs_f64(), "s"),
    };
    let decimals = usize::from(value < 100.0) + usize::from(value < 10.0);
    format!("{value:.decimals$} {unit}")
}

/// Aligned columns, with a star after the chosen row.
pub(crate) fn table(source: &str, table: &Table) -> String {
    let width = |column: usize| {
        let cells = table.rows.iter().filter_map(|row| row.get(column));
        cells.map(|cell| cell.chars().count()).max().unwrap_or(0)
    };
    let mut text = format!("{source}: {}\n", one_line(&table.caption));
    for (index, row) in table.rows.iter().enumerate() {
        let cells = row.iter().enumerate();
        text.extend(cells.map(|(column, cell)| format!("  {cell:>0$}", width(column))));
        text += if table.chosen == Some(index) {
            " *\n"
        } else {
            "\n"
        };
    }
    text
}
