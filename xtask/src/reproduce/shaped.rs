//! The differential evolution paper's Tables 1 to 4, and its figures.

mod errors;

use anyhow::Result;
use bezfit_curve::{Bezier, Path};
use bezfit_methods::shaped::{self, Fit, Options};
use ndarray::Array2;

use super::figure::{BLACK, BLUE, Frame, GRAY, GREEN, Panel, RED, Style, rows};
use super::section::Section;
use super::verdict::Verdict;
use crate::datasets;
use crate::format::{self, digits, fixed, largest, least};
use errors::Errors;

const FUNCTIONS: [&str; 4] = ["peak", "step", "oscillation", "sawtooth"];
/// The paper's limit.
const GENERATIONS: usize = 160;
/// The table gives the generations until the cost is within this factor of its converged value.
const SATURATED: f64 = 1.01;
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
    convergence(&mut section, &cases)?;
    Ok(section)
}

fn values(section: &mut Section, case: &Case) {
    let points = rows(case.points.view());
    let row = |name: &str, value: &dyn Fn(usize) -> f64| {
        let cells = (0..points.len()).map(|index| fixed(value(index), 2));
        [name.into()].into_iter().chain(cells).collect()
    };
    let header = points.iter().map(|point| format!(" | {}", point.x));
    let table = [
        row("y", &|index| points[index].y),
        row("Plain", &|index| errors::at(&case.plain, points[index].x).0),
        row("Shaped", &|index| {
            errors::at(&case.shaped.path, points[index].x).0
        }),
        row("λ", &|index| case.shaped.shaping[[index, 0]]),
    ];
    section.markdown += &format!(
        "\n{}",
        format::table(&format!("x{}", String::from_iter(header)), table)
    );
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

fn convergence(section: &mut Section, cases: &[Case]) -> Result<()> {
    let excess = |case: &Case| case.shaped.report.cost / case.converged.report.cost;
    let row = |case: &Case| {
        let report = &case.converged.report;
        let unsettled = report
            .history
            .iter()
            .filter(|step| step.best_cost > SATURATED * report.cost);
        vec![
            case.name.into(),
            fixed(excess(case), 2),
            unsettled.count().to_string(),
        ]
    };
    section.heading("Cost against generation");
    section.table(
        "Function | Cost after 160 generations ÷ converged cost | Generations to within 1%",
        cases.iter().map(row),
    );
    let fallen = |case: &Case| (1.0 - case.shaped.report.cost) / (1.0 - case.converged.report.cost);
    let worst = largest(cases.iter().map(excess));
    section.claim(
        "the search has converged by generation 160",
        Verdict::Untestable,
        &format!(
            "the paper judges a plot by eye, with functions, weights and bounds that we do not have. \
             On ours the cost has made at least {:.0}% of its fall from 1, and is up to {worst:.2} times \
             the converged one", 100.0 * least(cases.iter().map(fallen))
        ),
    );
    let panel = |case: &Case| {
        let history = &case.converged.report.history;
        let steps = || {
            (0..)
                .map(f64::from)
                .zip(history)
                .take(4 * GENERATIONS)
                .step_by(4)
        };
        Panel::new(case.name, Frame::LogChart("Generation", "Cost"))
            .with(
                Style::Line,
                RED,
                steps().map(|(generation, step)| (generation, step.mean_cost)),
            )
            .labeled("Mean cost")
            .with(
                Style::Line,
                BLUE,
                steps().map(|(generation, step)| (generation, step.best_cost)),
            )
            .labeled("Least cost")
            .with(
                Style::Dots,
                BLACK,
                [(GENERATIONS as f64, case.shaped.report.cost)],
            )
            .labeled("The paper's last generation")
    };
    section.figure(
        "shaped-generations",
        "Cost against generation",
        2,
        &Vec::from_iter(cases.iter().map(panel)),
    )
}
