//! The generated tables of pages that are otherwise written by hand.

mod conversion;
mod recognition;
mod regression;

use std::fs;

use anyhow::{Context, Result};

use crate::generated::{File, Mode, line_difference};
use crate::timing;

const REGRESSION: &str = "docs/regression.md";
const HANDWRITING: &str = "docs/handwriting.md";

pub(super) fn files(mode: Mode) -> Result<[File; 2]> {
    let committed = read(REGRESSION)?;
    let committed = (mode == Mode::Check).then_some(committed.as_str());
    let of_regression = [
        ("recovery", regression::recovery(committed)?),
        ("times", regression::times()?),
    ];
    let of_handwriting = [
        ("conversion", conversion::table()?),
        ("recognition", recognition::table()?),
    ];
    Ok([
        page(REGRESSION, &of_regression)?,
        page(HANDWRITING, &of_handwriting)?,
    ])
}

fn read(path: &str) -> Result<String> {
    Ok(fs::read_to_string(crate::root().join(path))?.replace("\r\n", "\n"))
}

fn page(path: &str, tables: &[(&str, String)]) -> Result<File> {
    let mut text = read(path)?;
    for (name, table) in tables {
        text = with_table(&text, name, table).with_context(|| format!("{path} has no {name}"))?;
    }
    Ok(File {
        path: path.into(),
        bytes: text.into(),
        difference: |committed, fresh| {
            line_difference(committed, fresh, |old, new| {
                timing::same_but_timings(old, new) || conversion::same_but_rounding(old, new)
            })
        },
    })
}

/// Replaces the lines between a table's mark and the next empty line.
fn with_table(text: &str, name: &str, table: &str) -> Option<String> {
    let mark = format!("<!-- cargo xtask reproduce-tables: {name} -->\n\n");
    let (before, rest) = text.split_once(&mark)?;
    let after = rest.find("\n\n").map_or("", |end| &rest[end + 1..]);
    Some(format!("{before}{mark}{table}{after}"))
}

#[cfg(test)]
mod tests {
    #[test]
    fn only_the_marked_table_is_replaced() {
        let page = |table| format!("a\n\n<!-- cargo xtask reproduce-tables: t -->\n\n{table}\nb\n");
        let fresh = super::with_table(&page("| 1 |\n| 2 |\n"), "t", "| 3 |\n");
        assert_eq!(fresh, Some(page("| 3 |\n")));
        assert_eq!(super::with_table(&page("| 1 |\n"), "other", ""), None);
    }
}
