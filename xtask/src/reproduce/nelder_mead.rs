//! The Nelder-Mead paper's Tables 1 and 2, and its figures.

mod convergence;
mod rivals;

use std::f64::consts::SQRT_2;

use anyhow::Result;
use bezfit_methods::nelder_mead::{self, Start};
use ndarray::Array2;

use super::outcome::{Outcome, TOLERANCE};
use super::published::Published;
use super::section::Section;
use super::verdict::Verdict;
use crate::datasets;
use crate::format::{fixed, largest, least};
use crate::timing::{self, milliseconds, timed};

const INTRODUCTION: &str = "\
Every row starts from the same outline points, and its time runs from pixels to curves. The error
threshold is 2 px unless the row says otherwise. As in the paper, a point's error is measured to the
curve at that point's own parameter; the last column, which is ours, measures to the nearest place.

The three rivals are **reconstructions** from the few sentences that the paper gives them, and not
their authors' programs:

- Masood-Sarfraz solves for the inner control points at many parameters, and takes the mean.
- Sarfraz-Khan fits by least squares, and then reparameterises and refits four times.
- Sarfraz-Razzak is the Hermite spline with least-squares tangents. We read its threshold τ as a
  squared distance, since its published deviations lie just under √τ.

Direct least squares, which we add, solves the very problem that the simplex searches, in closed form.
The paper's claims against its rivals are about their authors' programs, whose published errors are
several times those of our reconstructions. We therefore give figures at equal thresholds, and no verdict.";

struct Row {
    name: &'static str,
    outcome: Outcome,
    seconds: f64,
}

pub(super) fn section() -> Result<Section> {
    let mut section = Section::new("Nelder-Mead outlines");
    section.text(INTRODUCTION);
    comparison(&mut section, "Table 1: the Arabic word Sabr", "sabr")?;
    comparison(&mut section, "Table 2: a kanji", "kanji")?;
    convergence::add_to(&mut section)?;
    Ok(section)
}

fn simplex(image: &Array2<u8>, options: nelder_mead::Options) -> Result<Outcome> {
    let trace = nelder_mead::trace(image.view(), &options)?;
    Ok(Outcome::of_trace(&trace))
}

/// The paper's method, two variations on it, the rivals, the paper's method at the tightest rival's
/// threshold, and ours twice.
fn rows(image: &Array2<u8>) -> Result<[Row; 11]> {
    let row = |name, run: &dyn Fn() -> Result<Outcome>| {
        timed(run).map(|(outcome, seconds)| Row {
            name,
            outcome,
            seconds,
        })
    };
    let within = |tolerance| nelder_mead::Options::default().with_tolerance(tolerance);
    let from = |start| simplex(image, within(TOLERANCE).with_start(start));
    Ok([
        row("Nelder-Mead", &|| from(Start::Published))?,
        row("Nelder-Mead, full-rank start", &|| from(Start::FullRank))?,
        row("Direct least squares", &|| {
            rivals::trace(image, rivals::least_squares)
        })?,
        row("Masood-Sarfraz", &|| {
            rivals::trace(image, rivals::masood_sarfraz)
        })?,
        row("Sarfraz-Khan", &|| {
            rivals::trace(image, rivals::sarfraz_khan)
        })?,
        row("Sarfraz-Razzak at τ = 4", &|| {
            rivals::sarfraz_razzak(image, TOLERANCE * TOLERANCE)
        })?,
        row("Sarfraz-Razzak at τ = 3", &|| {
            rivals::sarfraz_razzak(image, 3.0)
        })?,
        row("Sarfraz-Razzak at τ = 2", &|| {
            rivals::sarfraz_razzak(image, 2.0)
        })?,
        row("Nelder-Mead at √2 px", &|| simplex(image, within(SQRT_2)))?,
        row("`optimal`", &|| Outcome::optimal(image, TOLERANCE))?,
        row("`optimal` at 1 px", &|| Outcome::optimal(image, 1.0))?,
    ])
}

fn comparison(section: &mut Section, heading: &str, name: &str) -> Result<()> {
    let image = datasets::image(name)?;
    let contours = datasets::outlines(&image);
    let points: usize = contours.iter().map(|contour| contour.points.len()).sum();
    let published = Published::read(&format!("nelder-mead-{name}"))?;
    let rows = rows(&image)?;
    let cells = |Row {
                     name,
                     outcome,
                     seconds,
                 }: &Row| {
        let compression = points as f64 / outcome.segments() as f64;
        Ok(vec![
            name.to_string(),
            published.beside(name, "segments", outcome.segments()),
            published.beside(name, "compression", fixed(compression, 2)),
            published.beside(name, "max_error", fixed(outcome.max_error, 2)),
            published.beside(name, "mean_error", fixed(outcome.mean_error, 2)),
            published.beside(name, "time", timing::cell(*seconds)),
            fixed(outcome.mean_distance(&contours)?, 2),
        ])
    };
    section.heading(heading);
    section.text(&format!("The outlines have {points} points."));
    section.table(
        "Method | Segments | Compression ratio | Maximum deviation | Average error | Time | Mean distance",
        rows.iter().map(cells).collect::<Result<Vec<_>>>()?,
    );
    judge(section, &rows);

    let undivided = simplex(
        &image,
        nelder_mead::Options::default().with_subdivide(false),
    )?;
    let mut panels = vec![undivided.panel("No subdivision", &contours)];
    for row in [0, 3, 4, 7, 9].map(|index| &rows[index]) {
        panels.push(row.outcome.panel(row.name.trim_matches('`'), &contours));
    }
    let caption = format!("The {name} outlines by each method");
    section.figure(&format!("nelder-mead-{name}"), &caption, 3, &panels)
}

fn judge(section: &mut Section, rows: &[Row; 11]) {
    let [
        paper,
        _,
        direct,
        equals @ ..,
        _,
        tight_rival,
        tight,
        optimal,
        _,
    ] = rows;
    let mut compare = |claim, measure: fn(&Outcome) -> f64, reason: &str| {
        let theirs = || equals.iter().map(|rival| measure(&rival.outcome));
        let [own, tight, tight_rival] =
            [paper, tight, tight_rival].map(|row| measure(&row.outcome));
        let evidence = format!(
            "{reason}. At 2 px it has {own:.2} px, against {:.2} to {:.2}; \
             at √2 px, {tight:.2} against {tight_rival:.2}",
            least(theirs()),
            largest(theirs())
        );
        section.claim(claim, Verdict::Untestable, &evidence);
    };
    compare(
        "its average error is below the rivals'",
        |outcome| outcome.mean_error,
        "the rivals are ours",
    );
    compare(
        "its maximum deviation is below the rivals'",
        |outcome| outcome.max_error,
        "each method ends just under its threshold, and the paper does not give its own",
    );
    let [own, rival, tight, tight_rival] =
        [paper, &equals[2], tight, tight_rival].map(|row| row.outcome.segments());
    section.claim(
        "it needs fewer segments than Sarfraz-Razzak",
        Verdict::Untestable,
        &format!(
            "the paper blames that program's corners and subdivision, which we do not have. \
             At 2 px it needs {own}, against {rival}; at √2 px, {tight} against {tight_rival}"
        ),
    );
    let own = milliseconds(paper.seconds);
    let times = || equals.iter().map(|rival| rival.seconds);
    let [quickest, slowest] = [least(times()), largest(times())].map(milliseconds);
    let times = timing::marked(&format!("{own}, against {quickest} to {slowest}"));
    section.claim(
        "it is faster than the rivals",
        Verdict::Untestable,
        &format!("the rivals are ours. It takes {times}"),
    );
    section.timed_claim(
        "a simplex search is faster than least squares",
        paper.seconds < direct.seconds,
        &format!("{own}, against {}", milliseconds(direct.seconds)),
    );
    let fewest = least(rows[..9].iter().map(|row| row.outcome.segments() as f64));
    section.our_claim(
        "`optimal` keeps the 2 px with fewer segments than any row above it",
        optimal.outcome.max_error <= TOLERANCE && (optimal.outcome.segments() as f64) < fewest,
        &format!("{}, against {fewest} at best", optimal.outcome.segments()),
    );
}
