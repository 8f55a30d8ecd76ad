//! The kinds of stroke that the paper's figures show, by each algorithm.

use anyhow::{Context, Result};
use bezfit_bench::Subject;
use bezfit_methods::newton_lagrange::{self, Algorithm, Options};
use ndarray::Axis;

use super::strokes::TOLERANCE;
use crate::datasets::Letter;
use crate::reproduce::figure::{BLACK, BLUE, Frame, GRAY, Panel, Style, rows};
use crate::reproduce::runs::{Runs, standard};
use crate::reproduce::section::Section;

/// An arc, a wave, a loop and a zigzag.
const LETTERS: [char; 4] = ['c', 's', 'e', 'z'];
/// The step that gives these strokes about as many samples as the paper's have.
const STEP: usize = 10;
const ALGORITHMS: [(&str, Algorithm); 3] = [
    ("1: uniform knots", Algorithm::Uniform),
    ("2: chord-length knots", Algorithm::ChordLength),
    ("3: search", Algorithm::Search),
];

pub(super) fn add_to(section: &mut Section, letters: &[Letter]) -> Result<()> {
    let mut panels = Vec::new();
    for name in LETTERS {
        let mut written = letters.iter().filter(|it| it.name == name);
        let letter = written.find(|it| it.strokes.len() == 1);
        let points = &letter.context("nobody wrote it in one stroke")?.strokes[0];
        let over_stroke = |title: &str| {
            Panel::new(title, Frame::Plane)
                .with(Style::Band, GRAY, rows(points.view()))
                .labeled("Stroke")
        };
        for (title, algorithm) in ALGORITHMS {
            let options = Options::default().with_algorithm(algorithm).with_step(STEP);
            let fit = newton_lagrange::fit(points.view(), &options)?;
            let samples = points.select(Axis(0), &fit.samples.concat());
            let panel = over_stroke(title)
                .with_curves(BLUE, fit.path.segments())
                .labeled("Fit")
                .with(Style::Dots, BLACK, rows(samples.view()))
                .labeled("Samples");
            panels.push(panel);
        }
        let subject = Subject::of_points("", points.clone(), false)?.with_tolerance(TOLERANCE);
        for (title, method) in [("Subdivision", "newton-lagrange"), ("optimal", "optimal")] {
            let runs = Runs::new(&standard(method)?, &subject)?;
            panels.push(over_stroke(title).with_path(&runs.paths[0]));
        }
    }
    section.text(&format!(
        "The first c, s, e and z that were written in one stroke, with a step of {STEP}:"
    ));
    let caption = "Four letters by each algorithm";
    section.figure("handwriting-letters", caption, 5, &panels)
}
