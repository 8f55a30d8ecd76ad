//! Whether a table is a plot of one quantity against another, or a shape.

use bezfit_curve::ndarray::ArrayView1;
use bezfit_io::points::{Kind, Points, Series};

/// The ratio of the ranges of x and y from which a plot is a sliver on equal axes.
const SEVERAL_FOLD: f64 = 4.0;
/// The ratio from which they are taken for unrelated quantities, whatever the points' order. The
/// thinnest airfoils are about 40 times as long as they are thick.
const UNRELATED: f64 = 50.0;
/// The share of its range by which x may step back in all, as hand-digitised points do.
const BACKTRACK: f64 = 0.05;
/// The greatest thickness or camber of an airfoil, in chords.
const THICKEST: f64 = 0.45;
/// How far from a unit chord's ends, in chords, an airfoil's points may stop.
const CHORD_SLACK: f64 = 0.01;

/// What the points say about their axes.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Verdict {
    /// Equal axes suit them.
    Shape,
    /// They are long and thin, and could be either.
    Unsure,
    /// A plot, which equal axes would flatten.
    Plot,
    /// One axis hardly counts beside the other.
    Unrelated,
}

pub(super) fn judge(points: &Points, closed: bool) -> Verdict {
    let size = points.bounds().size();
    let (shorter, longer) = (size.min_side(), size.max_side());
    let all = |test: fn(&Series) -> bool| points.series.iter().all(test);
    if points.time.is_some() && shorter > 0.0 {
        Verdict::Unrelated
    } else if points.kind != Kind::Table || shorter <= 0.0 || longer < SEVERAL_FOLD * shorter {
        Verdict::Shape
    } else if longer > UNRELATED * shorter {
        Verdict::Unrelated
    } else if closed || all(is_airfoil) || all(is_ring) {
        Verdict::Shape
    } else if (points.digitized || all(is_graph)) && !all(is_airfoil_surface) {
        Verdict::Plot
    } else {
        Verdict::Unsure
    }
}

/// Whether the points look like readings of y at some x, and not like a way along a shape.
#[cfg(feature = "preview")]
pub(crate) fn are_measurements(points: &Points) -> bool {
    /// Fewer points have no trend to find.
    const FEWEST: usize = 5;
    let all = || points.series.iter();
    let is_read_off =
        |it: &Series| (is_graph(it) || gains_by_sorting(it)) && !is_airfoil_surface(it);
    let is_plain = || all().any(|it| it.points.nrows() >= FEWEST) && all().all(is_read_off);
    points.kind == Kind::Table
        && all().all(|it| it.points.ncols() == 2)
        && (points.time.is_some() || points.digitized || is_plain())
}

/// Whether the way through the points is shorter in the order of x. That of a shape would zigzag.
#[cfg(feature = "preview")]
fn gains_by_sorting(series: &Series) -> bool {
    let (x, y) = (series.points.column(0), series.points.column(1));
    let (width, height) = (range(x), range(y));
    let mut places = Vec::from_iter(x.iter().zip(y).map(|(x, y)| [x / width, y / height]));
    let length = |places: &[[f64; 2]]| -> f64 {
        let step = |it: &[[f64; 2]]| (it[1][0] - it[0][0]).hypot(it[1][1] - it[0][1]);
        places.windows(2).map(step).sum()
    };
    let as_given = length(&places);
    places.sort_by(|one, other| one[0].total_cmp(&other[0]));
    length(&places) < as_given
}

/// Whether the points run from a sharp tail to a blunter nose and back, along a slim body.
pub(super) fn is_airfoil(series: &Series) -> bool {
    let (x, y) = (series.points.column(0), series.points.column(1));
    let (chord, last) = (range(x), x.len() - 1);
    let height_between = |near: f64, far: f64| {
        let inside = x
            .iter()
            .zip(y)
            .filter(|(at, _)| (near * chord..=far * chord).contains(&(*at - x[0]).abs()));
        range(inside.map(|(_, y)| y))
    };
    range(y) < THICKEST * chord
        && (x[0] - x[last]).abs() <= CHORD_SLACK * chord
        && steps(x).sum::<f64>() <= (2.0 + BACKTRACK) * chord
        && height_between(0.0, 0.1) < 0.75 * height_between(0.5, 0.9)
}

/// One side of an airfoil: a unit chord that starts and ends near y = 0.
fn is_airfoil_surface(series: &Series) -> bool {
    let (x, y) = (series.points.column(0), series.points.column(1));
    let last = x.len() - 1;
    let offsets = [x[0].min(x[last]), x[0].max(x[last]) - 1.0, y[0], y[last]];
    offsets.iter().all(|offset| offset.abs() <= CHORD_SLACK)
}

/// Whether the gap between the ends is no more than a usual step or two, on both axes.
fn is_ring(series: &Series) -> bool {
    let returns = |values: ArrayView1<'_, f64>| {
        let mut steps = Vec::from_iter(steps(values));
        steps.sort_by(f64::total_cmp);
        // The longest tenth may be jumps between the parts of an unordered plot.
        let usual = steps.get(steps.len() * 9 / 10).unwrap_or(&0.0);
        (values[0] - values[values.len() - 1]).abs() <= 2.0 * usual
    };
    series.closed || (!is_graph(series) && series.points.columns().into_iter().all(returns))
}

/// Whether x only rises or only falls.
pub(super) fn is_graph(series: &Series) -> bool {
    let x = series.points.column(0);
    steps(x).sum::<f64>() - (x[x.len() - 1] - x[0]).abs() <= 2.0 * BACKTRACK * range(x)
}

fn steps(values: ArrayView1<'_, f64>) -> impl Iterator<Item = f64> {
    (1..values.len()).map(move |index| (values[index] - values[index - 1]).abs())
}

fn range<'a>(values: impl IntoIterator<Item = &'a f64>) -> f64 {
    let (least, most) = values
        .into_iter()
        .fold((f64::MAX, f64::MIN), |(least, most), &value| {
            (least.min(value), most.max(value))
        });
    (most - least).max(0.0)
}
