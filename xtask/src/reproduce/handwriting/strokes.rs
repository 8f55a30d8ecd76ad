//! Every algorithm on every stroke, through the bench.

use anyhow::{Context, Result};
use bezfit_bench::{Bench, Figures, Fit, Method, MethodError, Progress, Subject, Table, Task};
use bezfit_curve::Point;
use bezfit_curve::kurbo::{Line, Rect};
use bezfit_methods::newton_lagrange::{self, Algorithm, Options};
use ndarray::Array2;
use rayon::prelude::*;

use crate::datasets::Letter;
use crate::reproduce::figure::rows;

/// The points from one sample to the next. The first is the paper's.
pub(super) const STEPS: [usize; 4] = [50, 20, 10, 5];
/// The tolerance of subdivision and of our fitter, in pixels: about a pen's width.
pub(super) const TOLERANCE: f64 = 2.0;
/// Shorter strokes are dots and ticks, most of whose points the search can simply pass through.
pub(super) const FEWEST_POINTS: usize = 10;
/// The least distance over which a direction is taken, in pixels. Nearer, whole pixels blur it.
const ARM: f64 = 4.0;
/// The strokes that are worth handing to another thread.
const STROKES_PER_TASK: usize = 100;

pub(super) struct Stroke {
    pub(super) is_complex: bool,
    pub(super) diagonal: f64,
    /// One for each step, unless the degree would be too high.
    pub(super) uniform: [Option<Figures>; STEPS.len()],
    pub(super) chords: [Option<Figures>; STEPS.len()],
    pub(super) search: Figures,
    pub(super) divided: Figures,
    pub(super) optimal: Figures,
}

/// An algorithm as published: one curve, with no tolerance.
struct OneCurve(Options);

impl Method for OneCurve {
    fn fit(&self, task: &Task<'_>) -> Result<Fit, MethodError> {
        let fit = newton_lagrange::fit(task.series.points.view(), &self.0)?;
        Ok(fit.path.into())
    }
}

pub(super) fn fitted(letters: &[Letter]) -> Result<Vec<Stroke>> {
    let mut bench = Bench::standard()
        .only(&["newton-lagrange", "optimal"])?
        .with("search", OneCurve(Options::default()))
        .with_repeats(1);
    for algorithm in [Algorithm::Uniform, Algorithm::ChordLength] {
        for step in STEPS {
            let options = Options::default().with_algorithm(algorithm).with_step(step);
            bench = bench.with(format!("{algorithm:?} {step}"), OneCurve(options));
        }
    }
    let mut subjects = Vec::new();
    for stroke in letters.iter().flat_map(|letter| &letter.strokes) {
        if distinct(stroke).len() >= FEWEST_POINTS {
            subjects.push(Subject::of_points("", stroke.clone(), false)?.with_tolerance(TOLERANCE));
        }
    }
    // No time is reported, so several benches can run at once.
    let batches = subjects.par_chunks(STROKES_PER_TASK);
    let batches = batches.map(|batch| bench.run(batch, &Progress::default()));
    let batches = batches.collect::<Result<Vec<_>, _>>()?;
    let tables = batches.iter().flat_map(|batch| &batch.tables);
    let stroke =
        |(subject, table): (&Subject, _)| Stroke::new(&distinct(&subject.series[0].points), table);
    subjects.iter().zip(tables).map(stroke).collect()
}

fn distinct(stroke: &Array2<f64>) -> Vec<Point> {
    let mut points = rows(stroke.view());
    points.dedup();
    points
}

impl Stroke {
    fn new(points: &[Point], table: &Table) -> Result<Self> {
        let figures = |name: &str| table.row(name)?.runs().ok()?.first().cloned();
        let needed = |name: &str| figures(name).with_context(|| format!("{name} failed"));
        let by_step = |algorithm| STEPS.map(|step| figures(&format!("{algorithm:?} {step}")));
        let start = Rect::from_points(points[0], points[0]);
        let bounds = points.iter().fold(start, |all, &it| all.union_pt(it));
        Ok(Self {
            is_complex: crosses_itself(points) || turns_sharply(points),
            diagonal: bounds.size().to_vec2().hypot(),
            uniform: by_step(Algorithm::Uniform),
            chords: by_step(Algorithm::ChordLength),
            search: needed("search")?,
            divided: needed("newton-lagrange")?,
            optimal: needed("optimal")?,
        })
    }
}

/// Whether the stroke comes back to a place from which it has been over two arms away. Passing
/// through an earlier point counts, which on whole pixels is common.
fn crosses_itself(points: &[Point]) -> bool {
    let edges = Vec::from_iter(points.windows(2).map(|pair| Line::new(pair[0], pair[1])));
    let straddles = |edge: &Line, other: &Line| {
        let side = |point: Point| (edge.p1 - edge.p0).cross(point - edge.p0);
        let sides = [other.p0, other.p1].map(side);
        sides[0] * sides[1] <= 1e-9 && sides[0].abs() + sides[1].abs() > 1e-9
    };
    edges.iter().enumerate().any(|(index, edge)| {
        let later = edges[index..].iter();
        let mut returning = later.skip_while(|it| it.p0.distance(edge.p0) <= 2.0 * ARM);
        returning
            .any(|other| straddles(edge, other) && straddles(other, edge) && other.p0 != edge.p1)
    })
}

fn turns_sharply(points: &[Point]) -> bool {
    points.iter().enumerate().any(|(index, &tip)| {
        let is_far = |point: &&Point| point.distance(tip) >= ARM - 1e-9;
        let before = points[..index].iter().rev().find(is_far);
        let after = points[index..].iter().find(is_far);
        let arms = before.zip(after);
        arms.is_some_and(|(&before, &after)| (before - tip).dot(after - tip) > 1e-9)
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn traced(place: fn(f64) -> (f64, f64)) -> Vec<Point> {
        (-30..=30)
            .map(|step| place(f64::from(step) / 20.0).into())
            .collect()
    }

    #[test]
    fn a_loop_crosses_a_vee_turns_and_an_arch_does_neither() {
        let kinds = |points: Vec<Point>| [crosses_itself(&points), turns_sharply(&points)];
        let looped = traced(|t| (30.0 * (t * t * t - t), 30.0 * t * t));
        assert_eq!(kinds(looped), [true, false]);
        assert_eq!(kinds(traced(|t| (10.0 * t, 20.0 * t.abs()))), [false, true]);
        assert_eq!(kinds(traced(|t| (20.0 * t, 10.0 * t * t))), [false, false]);
    }
}
