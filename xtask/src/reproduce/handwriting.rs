//! The handwriting paper's three algorithms and the subdivision that it proposes, on real strokes.

mod pictures;
mod strokes;

use anyhow::Result;
use bezfit_bench::Figures;

use super::section::Section;
use super::verdict::Verdict;
use crate::datasets;
use crate::format::{self, digits, median, percent};
use strokes::{FEWEST_POINTS, STEPS, Stroke, TOLERANCE};

/// The three measures of error. The paper names none.
const MEASURES: [fn(&Figures) -> f64; 3] = [
    |figures| figures.max_error,
    |figures| figures.mean_error,
    |figures| figures.stray,
];
/// Errors closer than this, in pixels, differ by rounding.
const TIE: f64 = 1e-6;

pub(super) fn section() -> Result<Section> {
    let letters = datasets::letters()?;
    let strokes = strokes::fitted(&letters)?;
    let mut section = Section::new("Newton-Lagrange handwriting");
    section.text(&format!(
        "The paper shows pictures and no numbers, so there are no published values here. We judge its claims\n\
         on real handwriting: the {} strokes with {FEWEST_POINTS} or more distinct points in {} letters by 20 people.\n\
         The largest and mean errors run from the points to the curve, and the stray from the curve to the\n\
         stroke. They are in pixels, and a letter is about 60 high.",
        strokes.len(),
        letters.len()
    ));
    medians(&mut section, &strokes);
    judge_algorithms(&mut section, &strokes);
    judge_kinds(&mut section, &strokes);
    pictures::add_to(&mut section, &letters)?;
    Ok(section)
}

fn both_ways(figures: &Figures) -> f64 {
    figures.max_error.max(figures.stray)
}

fn follows(figures: &Figures) -> bool {
    both_ways(figures) <= TOLERANCE
}

fn medians(section: &mut Section, strokes: &[Stroke]) {
    let row = |name: &str, fit: fn(&Stroke) -> Option<&Figures>| {
        let fits = Vec::from_iter(strokes.iter().filter_map(fit));
        let middle = |figure: fn(&Figures) -> f64| median(fits.iter().map(|it| figure(it)));
        let mut row = vec![name.to_owned()];
        row.push(middle(|it| it.segments as f64).to_string());
        row.push(middle(|it| it.control_points as f64).to_string());
        row.extend(MEASURES.map(|measure| digits(middle(measure), 3)));
        row.push(percent(fits.iter().map(|it| follows(it))));
        row
    };
    section.heading("The median stroke");
    section.text(
        "As in the paper, the first two algorithms sample every 50th point, and the third searches degrees and\n\
         sampling ratios. Subdivision and `optimal` have a tolerance of 2 px. The last column counts the\n\
         strokes that are within that both ways.",
    );
    section.table(
        "Algorithm | Segments | Control points | Largest error | Mean error | Stray | Within 2 px",
        [
            row("1: uniform knots", |it| it.uniform[0].as_ref()),
            row("2: chord-length knots", |it| it.chords[0].as_ref()),
            row("3: search", |it| Some(&it.search)),
            row("Subdivision", |it| Some(&it.divided)),
            row("`optimal`", |it| Some(&it.optimal)),
        ],
    );
    let complex = || strokes.iter().filter(|stroke| stroke.is_complex);
    let followed = complex().filter(|it| follows(&it.divided)).count();
    section.claim(
        "with subdivision it could follow loops, cusps and zigzags to a given tolerance",
        followed == complex().count(),
        &format!(
            "it does on {followed} of {} such strokes",
            complex().count()
        ),
    );
    let total = |fit: fn(&Stroke) -> &Figures| -> usize {
        strokes.iter().map(|it| fit(it).control_points).sum()
    };
    let [optimal, divided] = [total(|it| &it.optimal), total(|it| &it.divided)];
    let keeps = strokes.iter().all(|it| it.optimal.max_error <= TOLERANCE);
    section.our_claim(
        "`optimal` keeps the 2 px at every point, with fewer control points in all than subdivision",
        keeps && optimal < divided,
        &format!("{optimal} against {divided}"),
    );
}

/// For each stroke on which two fits differ by a measure, whether the first is the better.
fn wins(pairs: &[[&Figures; 2]], measure: fn(&Figures) -> f64) -> Vec<bool> {
    let gains = pairs.iter().map(|[new, old]| measure(old) - measure(new));
    let unequal = gains.filter(|gain| gain.abs() > TIE);
    unequal.map(|gain| gain > 0.0).collect()
}

fn judge_algorithms(section: &mut Section, strokes: &[Stroke]) {
    section.heading("How often each algorithm betters the one before");
    section.text(
        "The paper's curves have hundreds of points, and these about 50, so we try shorter steps too. A cell is\n\
         the share of strokes on which the later algorithm has less error, of those on which the two differ.\n\
         A claim holds if that is over half, at every step and by every measure.",
    );
    let chords_and_uniform = |step: usize| {
        let pairs = strokes
            .iter()
            .map(|it| [&it.chords[step], &it.uniform[step]]);
        let pairs = pairs.filter_map(|[new, old]| Some([new.as_ref()?, old.as_ref()?]));
        // Two samples give a line, whatever the knots.
        Vec::from_iter(pairs.filter(|[new, _]| new.max_degree > 1))
    };
    let search_and_chords = |step: usize| {
        let pairs = strokes.iter();
        Vec::from_iter(pairs.filter_map(|it| Some([&it.search, it.chords[step].as_ref()?])))
    };
    let claims = [
        (
            "chord-length knots do better than uniform ones",
            "2 over 1",
            Vec::from_iter((0..STEPS.len()).map(chords_and_uniform)),
        ),
        (
            "the search does better than chord-length knots alone",
            "3 over 2",
            Vec::from_iter((0..STEPS.len()).map(search_and_chords)),
        ),
    ];
    let mut rows = Vec::new();
    for (_, name, by_step) in &claims {
        for (step, pairs) in STEPS.iter().zip(by_step) {
            let mut row = vec![name.to_string(), step.to_string(), pairs.len().to_string()];
            row.extend(MEASURES.map(|measure| percent(wins(pairs, measure))));
            rows.push(row);
        }
    }
    section.table(
        "Algorithms | Step | Strokes | Largest error | Mean error | Stray",
        rows,
    );
    for (claim, _, by_step) in &claims {
        let cells = by_step
            .iter()
            .flat_map(|pairs| MEASURES.map(|it| wins(pairs, it)));
        let majorities = Vec::from_iter(cells.map(|wins| format::share(wins) > 0.5));
        let count = majorities.iter().filter(|&&most| most).count();
        let evidence = format!("over half in {count} of the {} cells", majorities.len());
        section.claim(claim, Verdict::under_all(majorities), &evidence);
    }
}

fn judge_kinds(section: &mut Section, strokes: &[Stroke]) {
    let of_kind = |is_complex| strokes.iter().filter(move |it| it.is_complex == is_complex);
    let share = |stroke: &Stroke| 100.0 * both_ways(&stroke.search) / stroke.diagonal;
    let row = |(name, is_complex): (&str, bool)| {
        vec![
            name.to_owned(),
            of_kind(is_complex).count().to_string(),
            digits(
                median(of_kind(is_complex).map(|it| both_ways(&it.search))),
                3,
            ),
            format!("{}%", digits(median(of_kind(is_complex).map(share)), 2)),
            percent(of_kind(is_complex).map(|it| follows(&it.search))),
        ]
    };
    section.heading("The search on simple and complex strokes");
    section.text(
        "A stroke is complex if it crosses itself, or turns by over 90° within 4 px each way. Errors here are\n\
         medians of the larger of the two ways.",
    );
    section.table(
        "Kind | Strokes | Error | As a share of the diagonal | Within 2 px",
        [("Simple", false), ("Complex", true)].map(row),
    );
    section.claim(
        "the search follows a simple stroke well",
        Verdict::Untestable,
        &format!(
            "the paper judges by eye. It is within 2 px on {} of them",
            percent(of_kind(false).map(|it| follows(&it.search)))
        ),
    );
    let pairs = of_kind(true).flat_map(|complex| of_kind(false).map(move |it| [complex, it]));
    let worse = Vec::from_iter(pairs.map(|[complex, simple]| share(complex) > share(simple)));
    section.claim(
        "it does worse on loops and zigzags",
        format::share(worse.clone()) > 0.5,
        &format!(
            "a complex stroke is further off than a simple one, for its size, in {} of all pairs",
            percent(worse)
        ),
    );
}
