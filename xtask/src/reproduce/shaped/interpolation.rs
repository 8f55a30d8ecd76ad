//! The paper's opening claim and its Figure 1: an interpolating polynomial beside the Bézier curve.

use anyhow::Result;
use bezfit_basis::Interpolant;
use bezfit_curve::{Bezier, Path, Point};

use super::Case;
use super::errors::{self, Errors};
use crate::format::digits;
use crate::reproduce::figure::{BLUE, Frame, GRAY, Panel, RED, Style, rows};
use crate::reproduce::section::Section;

/// The even steps of x at which a curve is drawn, and its turns are counted.
const STEPS: usize = 200;
/// A rise or fall of less than this is rounding, on a level stretch.
const LEVEL: f64 = 1e-12;

/// One function's polygon, and both curves of the degree that its points give.
struct Trial<'a> {
    case: &'a Case,
    polygon: Vec<Point>,
    polynomial: Path,
}

impl<'a> Trial<'a> {
    fn new(case: &'a Case) -> Result<Self> {
        let polygon = rows(case.points.view());
        let [left, right] = [polygon[0].x, polygon[polygon.len() - 1].x];
        // With knots in proportion to x, the curve is the graph of the polynomial in x.
        let knots = Vec::from_iter(polygon.iter().map(|it| (it.x - left) / (right - left)));
        let control = Interpolant::new(case.points.view(), &knots)?.to_bezier()?;
        Ok(Self {
            case,
            polygon,
            polynomial: Path::new(vec![Bezier::new(control)?], false)?,
        })
    }

    /// Each x, with a curve's height and slope there.
    fn graph(&self, path: &Path) -> Vec<[f64; 3]> {
        let [left, right] = [self.polygon[0].x, self.polygon[self.polygon.len() - 1].x];
        let place = |step: usize| {
            let x = left + (right - left) * step as f64 / STEPS as f64;
            let (y, slope) = errors::at(path, x);
            [x, y, slope]
        };
        (0..=STEPS).map(place).collect()
    }

    /// The peaks and troughs of the polygon, the polynomial and the Bézier curve.
    fn turns(&self) -> [usize; 3] {
        let heights = |path| self.graph(path).iter().map(|place| place[1]).collect();
        let polygon = self.polygon.iter().map(|point| point.y).collect();
        [
            polygon,
            heights(&self.polynomial),
            heights(&self.case.plain),
        ]
        .map(turns)
    }

    /// The slope errors of the polynomial and the Bézier curve.
    fn slope_errors(&self) -> [f64; 2] {
        [&self.polynomial, &self.case.plain].map(|path| Errors::new(path, &self.polygon).slope)
    }

    fn panels(&self) -> [Panel; 2] {
        let steps = self.polygon.windows(2).flat_map(|edge| {
            let slope = (edge[1].y - edge[0].y) / (edge[1].x - edge[0].x);
            [(edge[0].x, slope), (edge[1].x, slope)]
        });
        let panel = |title: &str, axis, column: usize, polygon: Vec<Point>| {
            let line = |path| {
                self.graph(path)
                    .into_iter()
                    .map(move |it| (it[0], it[column]))
            };
            Panel::new(
                format!("{}: {title}", self.case.name),
                Frame::Chart("x", axis),
            )
            .with(Style::Band, GRAY, polygon)
            .labeled("Control polygon")
            .with(Style::Line, RED, line(&self.polynomial))
            .labeled("Interpolating polynomial")
            .with(Style::Line, BLUE, line(&self.case.plain))
            .labeled("Bézier curve")
        };
        [
            panel("curves", "y", 1, self.polygon.clone()),
            panel("slopes", "Slope", 2, steps.map(Point::from).collect()),
        ]
    }
}

fn turns(heights: Vec<f64>) -> usize {
    let changes = heights.windows(2).map(|pair| pair[1] - pair[0]);
    let mut rising = Vec::from_iter(changes.filter(|it| it.abs() > LEVEL).map(|it| it > 0.0));
    rising.dedup();
    rising.len().saturating_sub(1)
}

pub(super) fn add_to(section: &mut Section, cases: &[Case]) -> Result<()> {
    let trials = cases.iter().map(Trial::new).collect::<Result<Vec<_>>>()?;
    let row = |trial: &Trial<'_>| {
        let mut row = vec![trial.case.name.to_owned()];
        row.extend(trial.turns().map(|count| count.to_string()));
        row.extend(trial.slope_errors().map(|error| digits(error, 3)));
        row
    };
    section.heading("Figure 1: an interpolating polynomial");
    section.text(
        "The polynomial passes through every point, and the plain Bézier curve has them as its control\n\
         points. A turn is a peak or a trough. The paper says that the polynomial often fails, so a claim\n\
         holds if it does for most of the functions.",
    );
    section.table(
        "Function | Polygon's turns | Polynomial's | Bézier curve's | Polynomial's slope error | Bézier curve's",
        trials.iter().map(row),
    );
    let mut claim = |claim: &str, holds: fn(&Trial<'_>) -> bool| {
        let count = trials.iter().filter(|trial| holds(trial)).count();
        let evidence = format!("it does for {count} of {} functions", trials.len());
        section.claim(claim, 2 * count > trials.len(), &evidence);
    };
    claim(
        "the polynomial oscillates, with more turns than the polygon, where the Bézier curve has no more",
        |trial| {
            let [polygon, polynomial, bezier] = trial.turns();
            polynomial > polygon && bezier <= polygon
        },
    );
    claim("the Bézier curve follows the slope more closely", |trial| {
        let [polynomial, bezier] = trial.slope_errors();
        bezier < polynomial
    });
    let panels = Vec::from_iter(trials[..2].iter().flat_map(Trial::panels));
    let caption = "The interpolating polynomial and the Bézier curve, and their slopes";
    section.figure("shaped-interpolation", caption, 2, &panels)
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_level_stretch_is_no_turn() {
        assert_eq!(super::turns(vec![0.0, 0.0, 1.0, 1.0, 2.0]), 0);
        assert_eq!(super::turns(vec![0.0, 1.0, 1.0, 0.0, 2.0]), 2);
    }
}
