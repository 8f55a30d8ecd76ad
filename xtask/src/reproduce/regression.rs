//! The regression article's shark fin: its control points, and then its degree.

mod article;
mod degrees;
mod rates;

use anyhow::Result;
use bezfit_basis::{Ends, Parameterization, parameterize};
use bezfit_curve::{Bezier, Point};
use ndarray::Array2;

use super::figure::{BLACK, BLUE, Frame, GRAY, Panel, RED, Style, rows};
use super::published::Published;
use super::section::Section;
use crate::datasets::{self, SHARK_FIN};
use crate::format::{digits, fixed, largest};

/// Half of the last of the five decimals to which the article gives its control points.
const LAST_DIGIT: f64 = 0.5e-5;

pub(super) fn section() -> Result<Section> {
    let mut section = Section::new("Orthogonal distance regression");
    section.text(
        "The article digitises a shark fin drawn as one quartic. We have its control points but not its\n\
         digitised points, so ours are 84 points of that quartic: exact, with the digitising noise that the\n\
         article's figures imply, and with 36 times as much. The regression is run as published, from one start\n\
         at each degree, except where a column says bezfit.",
    );
    control_points(&mut section)?;
    degrees::add_to(&mut section)?;
    rates::add_to(&mut section)?;
    Ok(section)
}

fn control_points(section: &mut Section) -> Result<()> {
    let digitized = datasets::points("shark-fin-digitized")?;
    let on_curve = datasets::points("shark-fin")?;
    let solve = |points: &Array2<f64>| -> Result<Bezier> {
        let chords = parameterize(points.view(), Parameterization::ChordLength)?;
        Ok(Bezier::new(bezfit_basis::fit(
            points.view(),
            &chords,
            4,
            Ends::Free,
        )?)?)
    };
    let (linear, linear_exact) = (solve(&digitized)?, solve(&on_curve)?);
    let regress = |points: &Array2<f64>| {
        bezfit_odr::fit(
            points.view(),
            &bezfit_odr::Options::default().with_degree(4).with_starts(1),
        )
    };
    let orthogonal = regress(&digitized)?.curve;
    let exact = regress(&on_curve)?.curve;
    let truth = Bezier::new(ndarray::arr2(&SHARK_FIN))?;

    let published = Published::read("regression-control-points")?;
    let pair = |Point { x, y }| format!("{}, {}", fixed(x, 5), fixed(y, 5));
    let at = |curve: &Bezier, index: usize| rows(curve.control_points())[index];
    let estimated = |index: usize| {
        let name = index.to_string();
        let [true_point, estimate] = [&truth, &linear].map(|curve| at(curve, index));
        vec![
            format!("P{name}"),
            fixed(true_point.x, 5),
            fixed(true_point.y, 5),
            published.beside(&name, "x", fixed(estimate.x, 5)),
            published.beside(&name, "y", fixed(estimate.y, 5)),
        ]
    };
    let regressed = |index: usize| {
        let [digitized, exact] = [&orthogonal, &exact].map(|curve| pair(at(curve, index)));
        vec![format!("P{index}"), digitized, exact]
    };
    section.heading("Table 1: true and estimated control points");
    section.text("The estimate is by least squares on the digitised points, with chord-length parameters and free ends.");
    section.table(
        "Point | x | y | Estimated x | Estimated y",
        (0..SHARK_FIN.len()).map(estimated),
    );
    section.markdown += "The same by orthogonal distance regression:\n";
    section.table(
        "Point | On the digitised points | On exact points",
        (0..SHARK_FIN.len()).map(regressed),
    );
    let miss = |curve: &Bezier| {
        largest(
            curve
                .points()
                .zip(truth.points())
                .map(|(a, b)| a.distance(b)),
        )
    };
    let evidence = |exact, digitized| {
        let exact = match miss(exact) {
            off if off <= LAST_DIGIT => "right to the article's five decimals".to_owned(),
            off => format!("off by up to {}", digits(off, 2)),
        };
        format!(
            "from exact points they are {exact}, and from digitised ones off by up to {}",
            digits(miss(digitized), 2)
        )
    };
    section.claim(
        "least squares at guessed parameters misplaces the control points",
        miss(&linear_exact) > LAST_DIGIT,
        &evidence(&linear_exact, &linear),
    );
    section.claim(
        "ODR recovers them",
        miss(&exact) <= LAST_DIGIT,
        &evidence(&exact, &orthogonal),
    );

    let panel = |(title, curve): (&str, Bezier)| {
        let polygon = rows(curve.control_points());
        Panel::new(title, Frame::Chart("x", "y"))
            .with(Style::Band, GRAY, rows(digitized.view()))
            .labeled("Digitised points")
            .with_curves(BLUE, &[curve])
            .labeled("Fit")
            .with(Style::Line, RED, polygon)
            .labeled("Its control polygon")
            .with(Style::Dots, BLACK, truth.points())
            .labeled("True control points")
    };
    let panels = [("Least squares", linear), ("ODR", orthogonal)].map(panel);
    section.figure(
        "regression-fits",
        "The quartics and their control points",
        2,
        &panels,
    )
}
