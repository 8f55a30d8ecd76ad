//! The differential evolution paper's Tables 1 to 4, and its figures.

mod convergence;
mod errors;
mod interpolation;

use anyhow::Result;
use bezfit_curve::{Bezier, Path, Point};
use bezfit_methods::shaped::{self, Fit, Options};
use ndarray::Array2;

use super::figure::{BLUE, Frame, GRAY, GREEN, Panel, RED, Style, rows};
use super::section::Section;

use crate::datasets;
use crate::format::{self, digits, fixed};
use errors::Errors;

const FUNCTIONS: [&str; 4] = ["peak", "step", "oscillation", "sawtooth"];
/// The paper's limit.
const GENERATIONS: usize = 160;

/// About 1% of the size of each function.
const OPTIMAL_TOLERANCE: f64 = 0.1;

const INTRODUCTION: &str = "\
The paper's formulas and tables were not available to us, so there are no published values here, and
the four functions are ours. The search is the paper's: 20 members, F = CR = 0.9 and 160 generations.
The converged row lets it run on, as bezfit does by default.

Both errors are sums of squares against the control polygon, at 40 values of x. The cost is their
mean after each is divided by the plain curve's. `optimal` follows the polygon within 0.1 and with
no corners. It is a spline, not one formula, and where it turns back in x it has no such errors.";

struct Case {
    name: &'static str,
    points: Array2<f64>,
    plain: Path,
    shaped: Fit,
    converged: Fit,
    optimal: Path,
}

impl Case {
    fn new(name: &'static str) -> Result<Self> {
        let points = datasets::points(&format!("function-{name}"))?;
        let options = Options::default().with_samples(errors::SAMPLES);
        let shaped = shaped::fit(
            points.view(),
            &options.clone().with_generations(GENERATIONS),
        )?;
        let smooth = bezfit_spline::Options::default()
            .with_tolerance(OPTIMAL_TOLERANCE)
            .with_polyline(true)
            .with_corner_detection(false);
        Ok(Self {
            name,
            plain: Path::new(vec![Bezier::new(points.clone())?], false)?,
            converged: shaped::fit(points.view(), &options)?,
            optimal: bezfit_spline::fit(points.view(), &smooth)?.path,
            shaped,
            points,
        })
    }
}

pub(super) fn section() -> Result<Section> {
    let mut section = Section::new("Shaped curves by differential evolution");
    section.text(INTRODUCTION);
    let cases = FUNCTIONS
        .into_iter()
        .map(Case::new)
        .collect::<Result<Vec<_>>>()?;
    interpolation::add_to(&mut section, &cases)?;
    for (number, case) in (1..).zip(&cases) {
        section.heading(&format!("Table {number}: {}", case.name));
        values(&mut section, case);
        costs(&mut section, case);
    }
    let panels = Vec::from_iter(cases.iter().map(curves));
    section.figure(
        "shaped-curves",
        "The plain and the shaped curve of each function",
        2,
        &panels,
    )?;
    convergence::add_to(&mut section, &cases)?;
    Ok(section)
}

fn values(section: &mut Section, case: &Case) {
    let points = rows(case.points.view());
    let row = |(index, point): (usize, &Point)| {
        let heights = [&case.plain, &case.shaped.path].map(|path| errors::at(path, point.x).0);
        let values = [
            point.y,
            heights[0],
            heights[1],
            case.shaped.shaping[[index, 0]],
        ];
        let cells = values.map(|value| fixed(value, 2));
        [point.x.to_string()].into_iter().chain(cells).collect()
    };
    let rows = points.iter().enumerate().map(row);
    section.markdown += &format!("\n{}", format::table("x | y | Plain | Shaped | λ", rows));
}

fn costs(section: &mut Section, case: &Case) {
    let paths = [
        &case.plain,
        &case.shaped.path,
        &case.converged.path,
        &case.optimal,
    ];
    let measure = |path| Errors::new(path, &rows(case.points.view()));
    let (plain, shaped) = (measure(&case.plain), measure(&case.shaped.path));
    let optimal = format!(
        "`optimal`, {}",
        format::segments(case.optimal.segments().len())
    );
    let row = |(name, path): (&str, _)| {
        let errors = measure(path);
        let show = |value| {
            if errors::is_function(path) {
                digits(value, 3)
            } else {
                "turns back".into()
            }
        };
        let cells = [errors.position, errors.slope, errors.cost(plain)].map(show);
        [name.into()].into_iter().chain(cells).collect()
    };
    let names = ["Plain", "Shaped", "Shaped, converged", &optimal];
    section.table(
        "Curve | Position error | Slope error | Cost",
        names.into_iter().zip(paths).map(row),
    );
    section.claim(
        "the shaped curve has less of both errors",
        shaped.position < plain.position && shaped.slope < plain.slope,
        &format!(
            "it has {:.0}% of the plain curve's in position and {:.0}% in slope",
            100.0 * shaped.position / plain.position,
            100.0 * shaped.slope / plain.slope
        ),
    );
}

fn curves(case: &Case) -> Panel {
    Panel::new(case.name, Frame::Chart("x", "y"))
        .with(Style::Band, GRAY, rows(case.points.view()))
        .labeled("Control polygon")
        .with_curves(RED, case.plain.segments())
        .labeled("Plain")
        .with_curves(BLUE, case.shaped.path.segments())
        .labeled("Shaped")
        .with_curves(GREEN, case.optimal.segments())
        .labeled("optimal")
}
