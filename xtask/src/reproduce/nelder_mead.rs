//! The Nelder-Mead paper's Tables 1 and 2, and its figures.

mod convergence;

use std::f64::consts::SQRT_2;

use anyhow::Result;
use bezfit_bench::{Bench, Figures, Subject};
use bezfit_corners::chord;
use bezfit_methods::nelder_mead::{Options, Start};
use bezfit_methods::pipeline::Pipeline;
use bezfit_methods::rivals::LeastSquares;

use super::published::Published;
use super::runs::{self, Runs, Undivided, by_parameter, custom, seconds, standard};
use super::section::Section;
use super::verdict::Verdict;
use crate::format::{fixed, largest, least};
use crate::timing::{self, milliseconds};

const INTRODUCTION: &str = "\
Every row fits the same outline points, and its time runs from those to curves. The error threshold
is 2 px unless the row says otherwise. As in the paper, a point's error is measured to the curve at
that point's own parameter.

The three rivals are [**reconstructions**](methods.md#the-three-rivals), and not their authors'
programs. The paper's claims against them are about those programs, whose published errors are several
times ours. We therefore give figures at equal thresholds, and no verdict.

Direct least squares, which we add, solves the very problem that the simplex searches, in closed form.";
const HEADER: &str = "Algorithm | Segments | Compression ratio | Maximum deviation | Average error | Computation time";

struct Row {
    name: &'static str,
    runs: Runs,
}

/// Every row of one image. The thresholds τ of Sarfraz and Razzak are squared distances.
struct Rows {
    paper: Row,
    masood: Row,
    khan: Row,
    /// At τ = 4, 3 and 2.
    razzak: [Row; 3],
    /// The paper's method at the threshold of τ = 2.
    tight: Row,
    full_rank: Row,
    direct: Row,
    /// At 2 px and 1 px.
    optimal: [Row; 2],
}

pub(super) fn section() -> Result<Section> {
    let mut section = Section::new("Nelder-Mead outlines");
    section.text(INTRODUCTION);
    comparison(&mut section, "Table 1: the Arabic word Sabr", "sabr")?;
    comparison(&mut section, "Table 2: a kanji", "kanji")?;
    convergence::add_to(&mut section)?;
    Ok(section)
}

impl Rows {
    fn new(outlines: &Subject) -> Result<Self> {
        let row = |name, bench: Bench, tolerance: f64| -> Result<Row> {
            let runs = Runs::new(&bench, &outlines.clone().with_tolerance(tolerance))?;
            Ok(Row { name, runs })
        };
        let razzak = |name, tau: f64| row(name, standard("sarfraz-razzak")?, tau.sqrt());
        let full_rank = Options::default().with_start(Start::FullRank).pipeline();
        let direct = Pipeline::new(chord::Options::default(), LeastSquares::new(0));
        let usual = outlines.tolerance;
        Ok(Self {
            paper: row("Nelder-Mead", standard("nelder-mead")?, usual)?,
            masood: row("Masood-Sarfraz", standard("masood-sarfraz")?, usual)?,
            khan: row("Sarfraz-Khan", standard("sarfraz-khan")?, usual)?,
            razzak: [
                razzak("Sarfraz-Razzak at τ = 4", 4.0)?,
                razzak("Sarfraz-Razzak at τ = 3", 3.0)?,
                razzak("Sarfraz-Razzak at τ = 2", 2.0)?,
            ],
            tight: row("Nelder-Mead at √2 px", standard("nelder-mead")?, SQRT_2)?,
            full_rank: row("Nelder-Mead, full-rank start", custom(full_rank), usual)?,
            direct: row("Direct least squares", custom(direct), usual)?,
            optimal: [
                row("`optimal`", standard("optimal")?, usual)?,
                row("`optimal` at 1 px", standard("optimal")?, 1.0)?,
            ],
        })
    }

    /// All but ours, with those that the paper has in its order.
    fn others(&self) -> Vec<&Row> {
        let mut rows = vec![&self.paper, &self.masood, &self.khan];
        rows.extend(&self.razzak);
        rows.extend([&self.tight, &self.full_rank, &self.direct]);
        rows
    }
}

fn comparison(section: &mut Section, heading: &str, name: &str) -> Result<()> {
    let outlines = runs::outlines(name)?;
    let published = Published::read(&format!("nelder-mead-{name}"))?;
    let rows = Rows::new(&outlines)?;
    let cells = |Row { name, runs }: &Row| {
        let figures = runs.first();
        let ours = [
            ("segments", figures.segments.to_string()),
            ("compression", fixed(figures.compression_ratio(), 2)),
            ("max_error", fixed(figures.own_error, 2)),
            ("mean_error", fixed(by_parameter(figures).mean_error, 2)),
            ("time", timing::cell(seconds(figures))),
        ];
        let cells = ours.map(|(column, value)| published.beside(name, column, value));
        Vec::from_iter([name.to_string()].into_iter().chain(cells))
    };
    let all = rows.others().into_iter().chain(&rows.optimal);
    let (theirs, added): (Vec<_>, Vec<_>) = all.partition(|row| published.has_row(row.name));
    let points = rows.paper.runs.first().points;
    section.heading(heading);
    section.text(&format!("The outlines have {points} points."));
    section.table(HEADER, theirs.into_iter().map(cells));
    section.markdown += "The rows that we add:\n";
    section.table(HEADER, added.into_iter().map(cells));
    judge_against_rivals(section, &rows);
    judge_speed(section, &rows);
    let segments = |row: &Row| row.runs.first().segments;
    let fewest = rows.others().into_iter().map(segments).min().unwrap_or(0);
    let optimal = rows.optimal[0].runs.first();
    section.our_claim(
        "`optimal` keeps the 2 px with fewer segments than any other method",
        optimal.max_error <= outlines.tolerance && optimal.segments < fewest,
        &format!("{}, against {fewest} at best", optimal.segments),
    );

    let undivided = custom(Undivided(Options::default().pipeline()));
    let mut panels = vec![Runs::new(&undivided, &outlines)?.panel("No subdivision", &outlines)];
    let [razzak, optimal] = [&rows.razzak[2], &rows.optimal[0]];
    for row in [&rows.paper, &rows.masood, &rows.khan, razzak, optimal] {
        panels.push(row.runs.panel(row.name.trim_matches('`'), &outlines));
    }
    let caption = format!("The {name} outlines by each method");
    section.figure(&format!("nelder-mead-{name}"), &caption, 3, &panels)
}

fn judge_against_rivals(section: &mut Section, rows: &Rows) {
    let [razzak, _, tight_razzak] = &rows.razzak;
    let mut compare = |claim, measure: fn(&Figures) -> f64, reason: &str| {
        let of = |row: &Row| measure(row.runs.first());
        let theirs = [&rows.masood, &rows.khan, razzak].map(of);
        let [own, tight, tight_rival] = [&rows.paper, &rows.tight, tight_razzak].map(of);
        let evidence = format!(
            "{reason}. At 2 px it has {own:.2} px, against {:.2} to {:.2}; \
             at √2 px, {tight:.2} against {tight_rival:.2}",
            least(theirs),
            largest(theirs)
        );
        section.claim(claim, Verdict::Untestable, &evidence);
    };
    compare(
        "its average error is below the rivals'",
        |figures| by_parameter(figures).mean_error,
        "the rivals are ours",
    );
    compare(
        "its maximum deviation is below the rivals'",
        |figures| figures.own_error,
        "each method ends just under its threshold, and the paper does not give its own",
    );
    let [own, rival, tight, tight_rival] =
        [&rows.paper, razzak, &rows.tight, tight_razzak].map(|row| row.runs.first().segments);
    section.claim(
        "it needs fewer segments than Sarfraz-Razzak",
        Verdict::Untestable,
        &format!(
            "the paper blames that program's corners and subdivision, which we do not have. \
             At 2 px it needs {own}, against {rival}; at √2 px, {tight} against {tight_rival}"
        ),
    );
}

fn judge_speed(section: &mut Section, rows: &Rows) {
    let time = |row: &Row| seconds(row.runs.first());
    let own = milliseconds(time(&rows.paper));
    let rivals = [&rows.masood, &rows.khan, &rows.razzak[0]].map(time);
    let [quickest, slowest] = [least(rivals), largest(rivals)].map(milliseconds);
    let times = timing::marked(&format!("{own}, against {quickest} to {slowest}"));
    section.claim(
        "it is faster than the rivals",
        Verdict::Untestable,
        &format!("the rivals are ours. It takes {times}"),
    );
    section.timed_claim(
        "a simplex search is faster than least squares",
        time(&rows.paper) < time(&rows.direct),
        &format!("{own}, against {}", milliseconds(time(&rows.direct))),
    );
}
