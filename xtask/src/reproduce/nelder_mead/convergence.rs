//! Error against iteration, from three starting simplices.

use std::sync::mpsc::{self, Sender};

use anyhow::{Context, Result};
use bezfit_corners::chord;
use bezfit_curve::Contour;
use bezfit_methods::nelder_mead::{self, SegmentFit, Start};

use bezfit_methods::pipeline::{Piece, PieceFit, Pipeline, Span};
use bezfit_methods::rivals::LeastSquares;

use crate::format::{fixed, median, spread};
use crate::reproduce::figure::{BLUE, Frame, GRAY, GREEN, Panel, RED, Style};
use crate::reproduce::runs::{self, Runs, Undivided, custom};
use crate::reproduce::section::Section;
use crate::reproduce::verdict::Verdict;

const STARTS: [(&str, Start); 3] = [
    ("The paper's start", Start::Published),
    ("Full-rank start", Start::FullRank),
    ("Random start", Start::Random),
];
/// A search has settled when its error is within a factor of its last. The paper names none.
const SETTLED: [f64; 3] = [1.1, 1.01, 1.001];
/// Pieces of fewer points, or with less squared error, are met almost exactly by any start.
const MIN_POINTS: usize = 10;
const MIN_ERROR: f64 = 1.0;

/// One piece, its least possible error, and a search from each start.
struct Trial {
    piece: Contour,
    optimum: f64,
    searches: Vec<SegmentFit>,
}

impl Trial {
    fn settling(&self, start: usize, factor: f64) -> f64 {
        let report = &self.searches[start].report;
        let unsettled = report
            .history
            .iter()
            .filter(|step| step.best_cost > factor * report.cost);
        unsettled.count() as f64
    }

    fn excess(&self, start: usize) -> f64 {
        self.searches[start].report.cost / self.optimum
    }
}

/// Least squares, which also sends each piece that it is given, with its squared error.
struct Collector(Sender<(Contour, f64)>);

impl PieceFit for Collector {
    fn fit(&self, piece: &Piece<'_>) -> Result<Vec<Span>, bezfit_methods::Error> {
        let spans = LeastSquares::new(0).fit(piece)?;
        for span in &spans {
            let points = Contour::open(piece.points[span.first..=span.last].to_vec());
            // The receiver outlives the run.
            let _ = self.0.send((points, span.squared_error));
        }
        Ok(spans)
    }
}

/// From the easiest piece to the hardest.
fn trials() -> Result<Vec<Trial>> {
    let (sender, pieces) = mpsc::channel();
    let pipeline = Pipeline::new(chord::Options::default(), Collector(sender));
    let bench = custom(Undivided(pipeline)).with_repeats(1);
    for name in ["sabr", "kanji"] {
        Runs::new(&bench, &runs::outlines(name)?)?;
    }
    let mut trials = Vec::new();
    for (seed, (piece, optimum)) in (0..).zip(pieces.try_iter()) {
        if piece.points.len() >= MIN_POINTS && optimum >= MIN_ERROR {
            let search = |&(_, start)| {
                let options = nelder_mead::Options::default()
                    .with_start(start)
                    .with_seed(seed);
                nelder_mead::fit_segment(piece.to_array().view(), &options)
            };
            let searches = STARTS.iter().map(search).collect::<Result<_, _>>()?;
            trials.push(Trial {
                piece,
                optimum,
                searches,
            });
        }
    }
    trials.sort_by(|a, b| a.optimum.total_cmp(&b.optimum));
    Ok(trials)
}

pub(super) fn add_to(section: &mut Section) -> Result<()> {
    let trials = trials()?;
    let settling =
        |start, factor| Vec::from_iter(trials.iter().map(|trial| trial.settling(start, factor)));
    let excess = |start| Vec::from_iter(trials.iter().map(|trial| trial.excess(start)));
    section.heading("Error against iteration");
    section.text(&format!(
        "One cubic is fitted to each of {} pieces between corners of the two images: those with at \
         least\n{MIN_POINTS} points and a squared error of at least {MIN_ERROR}. Cells give the median \
         and [range]. The paper's five vertices\nshare the sum of their inner control points, so its \
         simplex is flat and searches two of the four dimensions.",
        trials.len()
    ));
    section.table(
        "Start | Iterations to within 1% of its last error | Last error ÷ least-squares error",
        STARTS.iter().enumerate().map(|(start, (name, _))| {
            vec![
                name.to_string(),
                spread(&settling(start, SETTLED[1]), |count| fixed(count, 0)),
                spread(&excess(start), |ratio| fixed(ratio, 3)),
            ]
        }),
    );
    let [paper, random] = [0, 2].map(|start| SETTLED.map(|factor| median(settling(start, factor))));
    let listed = |[a, b, c]: [f64; 3]| format!("{a}, {b} and {c}");
    section.claim(
        "its start converges faster than a random one",
        Verdict::under_all(
            paper
                .iter()
                .zip(&random)
                .map(|(paper, random)| paper < random),
        ),
        &format!(
            "it is within 10%, 1% and 0.1% of its last error after {} iterations, against {}",
            listed(paper),
            listed(random)
        ),
    );
    let [paper, random] = [0, 2].map(|start| median(excess(start)));
    section.claim(
        "its start gives a better solution than a random one",
        paper < random,
        &format!("it ends at {paper:.3} times the least error, against {random:.3}"),
    );
    // The median piece is all but straight, so one from the harder end shows more.
    let shown = trials.get(trials.len() * 5 / 6);
    let panels = panels(shown.context("the images have no pieces")?);
    section.figure(
        "nelder-mead-starts",
        "One piece, and error against iteration",
        2,
        &panels,
    )
}

fn panels(trial: &Trial) -> [Panel; 2] {
    let mut picture = Panel::new("One of the harder pieces", Frame::Image)
        .with(Style::Band, GRAY, trial.piece.points.clone())
        .labeled("Outline");
    let mut chart = Panel::new(
        "Its search",
        Frame::LogChart("Iteration", "Squared error, px²"),
    );
    for (((name, _), search), color) in STARTS.iter().zip(&trial.searches).zip([RED, BLUE, GREEN]) {
        picture = picture.with_curves(color, std::slice::from_ref(&search.curve));
        let steps = search.report.history.iter().enumerate();
        let costs = steps.map(|(iteration, step)| (iteration as f64, step.best_cost));
        chart = chart.with(Style::Line, color, costs).labeled(name);
    }
    [picture, chart]
}
