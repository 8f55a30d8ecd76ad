//! The handwriting paper's three algorithms, and the subdivision that it proposes.

use anyhow::Result;
use bezfit_curve::{Bezier, Path};
use bezfit_methods::newton_lagrange::{self, Algorithm, Options};
use ndarray::{Array2, Axis};

use super::figure::{BLACK, BLUE, Frame, GRAY, Panel, Style, rows};
use super::section::Section;
use super::verdict::Verdict;
use crate::datasets;
use crate::format::{digits, largest, least};

/// Each stroke, and whether the paper expects one curve to follow it.
const STROKES: [(&str, bool); 4] = [
    ("arc", true),
    ("wave", true),
    ("loop", false),
    ("zigzag", false),
];
/// The tolerance of subdivision and of our fitter, in pixels: about a pen's width.
const TOLERANCE: f64 = 2.0;
/// Places on a curve, for each degree, from which its distance to the stroke is measured.
const PLACES_PER_DEGREE: usize = 32;

const INTRODUCTION: &str = "\
The paper shows pictures and no numbers, so there are no published values here. The first two
algorithms sample every 50th point, and the third searches degrees and sampling ratios. The largest
and mean errors run from the points to the curve, and the stray from the curve to the stroke, all in
pixels. The paper names no measure, so one curve does better than another only if it does by all
three. Subdivision and `optimal` have a tolerance of 2 px.";

struct Row {
    name: &'static str,
    path: Path,
    /// The rows of the points that it interpolates.
    samples: Vec<usize>,
    max_error: f64,
    mean_error: f64,
    stray: f64,
}

impl Row {
    fn new(
        name: &'static str,
        points: &Array2<f64>,
        path: Path,
        samples: Vec<usize>,
    ) -> Result<Self> {
        let edges = rows(points.view())
            .windows(2)
            .map(Bezier::from_points)
            .collect::<Result<_, _>>()?;
        let stroke = Path::new(edges, false)?;
        let mut places = Array2::zeros((0, 2));
        for curve in path.segments() {
            let steps = PLACES_PER_DEGREE * curve.degree();
            for step in 0..=steps {
                places.push_row(curve.eval(step as f64 / steps as f64).view())?;
            }
        }
        let deviation = path.deviation(points.view())?;
        Ok(Self {
            name,
            path,
            samples,
            max_error: deviation.max_error,
            mean_error: deviation.mean_error,
            stray: stroke.deviation(places.view())?.max_error,
        })
    }

    fn errors(&self) -> [f64; 3] {
        [self.max_error, self.mean_error, self.stray]
    }

    fn both_ways(&self) -> f64 {
        self.max_error.max(self.stray)
    }

    fn control_points(&self) -> usize {
        1 + self
            .path
            .segments()
            .iter()
            .map(Bezier::degree)
            .sum::<usize>()
    }

    fn cells(&self) -> Vec<String> {
        let degree = largest(
            self.path
                .segments()
                .iter()
                .map(|curve| curve.degree() as f64),
        );
        let counts = [
            self.path.segments().len(),
            degree as usize,
            self.control_points(),
        ];
        let errors = self.errors().map(|error| digits(error, 3));
        let cells = counts
            .map(|count| count.to_string())
            .into_iter()
            .chain(errors);
        [self.name.into()].into_iter().chain(cells).collect()
    }

    fn panel(&self, points: &Array2<f64>) -> Panel {
        let panel = Panel::new(self.name.trim_matches('`'), Frame::Plane)
            .with(Style::Band, GRAY, rows(points.view()))
            .labeled("Stroke");
        if self.samples.is_empty() {
            return panel.with_path(&self.path);
        }
        panel
            .with_curves(BLUE, self.path.segments())
            .labeled("Fit")
            .with(
                Style::Dots,
                BLACK,
                rows(points.select(Axis(0), &self.samples).view()),
            )
            .labeled("Samples")
    }
}

pub(super) fn section() -> Result<Section> {
    let mut section = Section::new("Newton-Lagrange handwriting");
    section.text(INTRODUCTION);
    let (mut simple, mut complex) = (Vec::new(), Vec::new());
    for (name, is_simple) in STROKES {
        let points = datasets::points(&format!("stroke-{name}"))?;
        let rows = fits(&points)?;
        section.heading(&format!("The {name}, of {} points", points.nrows()));
        section.table(
            "Algorithm | Segments | Highest degree | Control points | Largest error | Mean error | Stray",
            rows.iter().map(Row::cells),
        );
        judge(&mut section, &rows, is_simple);
        let extent = rows[4]
            .path
            .bounding_box()
            .unwrap_or_default()
            .size()
            .to_vec2()
            .hypot();
        let share = 100.0 * rows[2].both_ways() / extent;
        if is_simple { &mut simple } else { &mut complex }.push(share);
        let panels = rows.each_ref().map(|row| row.panel(&points));
        section.figure(
            &format!("handwriting-{name}"),
            &format!("The {name} by each algorithm"),
            3,
            &panels,
        )?;
    }
    judge_search(&mut section, &simple, &complex);
    Ok(section)
}

/// From the search's worst error on each stroke, in percent of the stroke's diagonal.
fn judge_search(section: &mut Section, simple: &[f64], complex: &[f64]) {
    let listed = |shares: &[f64]| {
        Vec::from_iter(shares.iter().map(|&share| format!("{}%", digits(share, 2)))).join(" and ")
    };
    section.heading("Simple and complex strokes");
    section
        .text("Errors here are the larger of the two ways, as a share of the stroke's diagonal.");
    section.markdown.push('\n');
    section.claim(
        "the search follows a simple stroke well",
        Verdict::Untestable,
        &format!(
            "the paper judges by eye. It is off by {} on the arc and the wave",
            listed(simple)
        ),
    );
    section.claim(
        "it does worse on loops and zigzags",
        largest(simple.iter().copied()) < least(complex.iter().copied()),
        &format!("it is off by {} on them", listed(complex)),
    );
}

fn fits(points: &Array2<f64>) -> Result<[Row; 5]> {
    let whole = |name, algorithm| {
        let fit =
            newton_lagrange::fit(points.view(), &Options::default().with_algorithm(algorithm))?;
        Row::new(name, points, fit.path, fit.samples.concat())
    };
    let divided =
        newton_lagrange::fit(points.view(), &Options::default().with_tolerance(TOLERANCE))?;
    let options = bezfit_spline::Options::default().with_tolerance(TOLERANCE);
    let optimal = bezfit_spline::fit(points.view(), &options)?;
    Ok([
        whole("1: uniform knots", Algorithm::Uniform)?,
        whole("2: chord-length knots", Algorithm::ChordLength)?,
        whole("3: search", Algorithm::Search)?,
        Row::new("Subdivision", points, divided.path, Vec::new())?,
        Row::new("`optimal`", points, optimal.path, Vec::new())?,
    ])
}

fn judge(section: &mut Section, rows: &[Row; 5], is_simple: bool) {
    let [uniform, chords, search, divided, optimal] = rows;
    let pixels = |row: &Row| format!("{} px", digits(row.both_ways(), 3));
    let mut better = |claim, row: &Row, other: &Row| {
        let wins = [0, 1, 2].map(|measure| row.errors()[measure] < other.errors()[measure]);
        let count = wins.iter().filter(|&&wins| wins).count();
        section.claim(
            claim,
            Verdict::under_all(wins),
            &format!("better by {count} of the 3 measures"),
        );
    };
    better(
        "chord-length knots do better than uniform ones",
        chords,
        uniform,
    );
    better(
        "the search does better than chord-length knots alone",
        search,
        chords,
    );
    let follows = |row: &Row| row.both_ways() <= TOLERANCE;
    let evidence = |row| format!("it is off by {} at worst", pixels(row));
    if !is_simple {
        section.claim(
            "with subdivision it could follow such a stroke to a given tolerance",
            follows(divided),
            &evidence(divided),
        );
    }
    section.our_claim(
        "`optimal` keeps the 2 px with no more control points than subdivision",
        follows(optimal) && optimal.control_points() <= divided.control_points(),
        &format!(
            "{} against {}, and {}",
            optimal.control_points(),
            divided.control_points(),
            evidence(optimal)
        ),
    );
}
