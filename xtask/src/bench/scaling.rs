//! How bezfit's cost changes with ten times the input, and with a second thread.

use std::path::Path;

use anyhow::{Result, ensure};

use super::bitmaps::{self, PAGE};
use super::contest::megabytes;
use super::libraries::OURS;
use super::point_sets::{LONG, TENFOLD};
use super::{fitters, tracers};
use crate::format::table;
use crate::timing::milliseconds;

struct Run {
    seconds: f64,
    megabytes: f64,
    output: Vec<u8>,
}

pub(super) fn tables(bezfit: &Path, folder: &Path) -> Result<String> {
    let trace = |height, threads| -> Result<Run> {
        let page = bitmaps::page(folder, height)?;
        let command = format!("bezfit trace --threads {threads}");
        let (usage, output) = tracers::trace(bezfit, &command, &page.bitmaps[0].file)?;
        Ok(Run {
            seconds: usage.seconds,
            megabytes: usage.megabytes,
            output,
        })
    };
    let fit = |set, threads| -> Result<Run> {
        let fitted = fitters::run(OURS, set, threads, folder)?;
        Ok(Run {
            seconds: fitted.seconds,
            megabytes: fitted.megabytes,
            output: fitted.paths.into(),
        })
    };
    let inputs = [
        (
            "The page",
            [
                trace(PAGE.1.div_ceil(10), 1)?,
                trace(PAGE.1, 1)?,
                trace(PAGE.1, 2)?,
            ],
        ),
        (
            "The outline",
            [fit(&LONG, 1)?, fit(&TENFOLD, 1)?, fit(&TENFOLD, 2)?],
        ),
    ];
    let (mut sizes, mut threads) = (Vec::new(), Vec::new());
    for (name, [small, large, shared]) in inputs {
        ensure!(
            large.output == shared.output,
            "{name} gave other bytes on two threads"
        );
        sizes.push(vec![
            name.into(),
            growth(small.seconds, large.seconds, milliseconds),
            growth(small.megabytes, large.megabytes, megabytes),
        ]);
        threads.push(vec![
            name.into(),
            milliseconds(large.seconds),
            milliseconds(shared.seconds),
            format!("{:.2}×", large.seconds / shared.seconds),
        ]);
    }
    Ok(format!(
        "On one thread, from a tenth of the page to all of it, and from the long outline to one ten \
         times as long:\n\n{}\nThe larger inputs on one thread and on two, which gave the same bytes:\n\n{}",
        table("Input | Time | Peak memory", sizes),
        table("Input | One thread | Two threads | Gain", threads),
    ))
}

pub(super) fn growth(small: f64, large: f64, show: fn(f64) -> String) -> String {
    format!("{} to {} ({:.1}×)", show(small), show(large), large / small)
}
