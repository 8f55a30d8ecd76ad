//! Recomputes the five papers' tables and figures as `docs/reproduction.md`, and the tables of two
//! other pages.

mod comparison;
mod figure;
mod handwriting;
mod manual;
mod nelder_mead;
mod published;
mod regression;
mod runs;
mod section;
mod shaped;
mod stoce;
mod verdict;

use anyhow::Result;

use crate::generated::{self, File, Mode, line_difference};
use crate::{format, timing};
use section::Section;

const INTRODUCTION: &str = "\
# The papers, reproduced

`cargo xtask reproduce-tables` computes every result, verdict and figure on this page, and with
`--check` fails if anything but a timing has changed. [The methods page](methods.md) cites the papers
and lists our departures from them.

- **The inputs are stand-ins.** The papers' own images and points are not available; ours are
  described in [datasets/](../datasets/README.md). Compare trends with the papers, not digits.
- **A numbered table has its paper's rows and columns.** What we add stands in a table after it.
  Methods are compared by [the bench](bench.md), which makes such tables for your own files too.
- **Published values are in brackets and italics,** like *(this)*, beside ours. They are kept in
  [datasets/published/](../datasets/published), and no verdict depends on them.
- **A claim is judged at equal settings, and by no threshold of our own.** Where the paper leaves
  something open, such as the kind of noise or the measure of error, we try several choices. If the
  outcome turns on that choice, or on our reconstruction of another program, the claim cannot be
  tested on our stand-ins, and the figures are still given.
- **`optimal` is bezfit's own fitter,** `bezfit-spline`, given the same points.
- **Timings look like <samp>this</samp>.** Each is the least of several runs of a release build on
  one thread, on the machine that last wrote the page. The papers timed other programs on other
  machines.
";

pub(crate) fn run(mode: Mode) -> Result<()> {
    let papers = [
        nelder_mead::section,
        stoce::section,
        regression::section,
        shaped::section,
        handwriting::section,
    ];
    let sections = papers.iter().map(|paper| paper()).collect::<Result<_>>()?;
    let mut files = files(sections);
    files.push(comparison::file()?);
    files.extend(manual::files(mode)?);
    generated::sync(crate::root(), "reproduce-tables", &files, mode)
}

fn files(sections: Vec<Section>) -> Vec<File> {
    let summary = format::table(
        "Paper | Claims that hold | Do not hold | Cannot be tested | Timed claims that hold",
        sections.iter().map(Section::summary),
    );
    let mut page = format!("{INTRODUCTION}\n{summary}");
    let mut files = Vec::new();
    for section in sections {
        page += &section.markdown;
        files.extend(section.figures);
    }
    files.push(File {
        path: "docs/reproduction.md".into(),
        bytes: page.into(),
        difference: |committed, fresh| line_difference(committed, fresh, timing::same_but_timings),
    });
    files
}
