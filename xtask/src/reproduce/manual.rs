//! The generated tables of pages that are otherwise written by hand.

mod conversion;
mod curves;
mod recognition;
mod regression;

use std::fs;

use anyhow::{Context, Result};

use crate::generated::{File, Mode, line_difference, replaced};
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
        let begin =
            format!("<!-- `cargo xtask reproduce-tables` writes the {name} table from here... -->");
        text = replaced(&text, &begin, table).with_context(|| format!("{path} has no {name}"))?;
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
