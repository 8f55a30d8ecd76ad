//! What the points suggest that the options do not say.

use bezfit_curve::ndarray::ArrayView2;
use bezfit_io::points::{Kind, Points, Series};
use bezfit_spline::Fit;

use super::lengths::meters_per_degree;
use super::{jumps, plot};
use crate::{FitMethod, FitOptions, Tolerance, Warning};

/// The share of a map's extent from which a tolerance in degrees was probably meant in metres.
const COARSE_DEGREES: f64 = 0.02;
/// The fewest values of x with several readings each that make a table one of replicates.
const FEWEST_GROUPS: usize = 3;
/// The distance from the points' polyline, in tolerances, from which the report gives it.
const PLAIN_STRAY: f64 = 2.0;
/// The same for a warning, and the least share of the drawing's longer side for one.
const LARGE_STRAY: [f64; 2] = [10.0, 0.01];
/// The places between two points at which that distance is measured.
const STRAY_STEPS: u32 = 32;

pub(super) fn before_fit(points: &Points, job: &FitOptions) -> impl Iterator<Item = Warning> {
    let has_open_ring = !job.closed && points.series.iter().any(|it| is_open_ring(points.kind, it));
    let is_path = job.chosen_method() == FitMethod::Optimal && !job.function;
    let has_replicates =
        is_path && points.kind == Kind::Table && points.series.iter().any(has_replicates);
    let in_degrees = match (job.tolerance, meters_per_degree(points)) {
        (Some(Tolerance::Distance(degrees)), Some([_, north])) if !job.function => {
            let is_coarse = degrees > COARSE_DEGREES * points.bounds().size().max_side();
            let meters = degrees * north;
            is_coarse.then_some(Warning::ToleranceInDegrees { degrees, meters })
        }
        _ => None,
    };
    let jump = job
        .gap
        .is_none()
        .then(|| jumps::missed(points, job))
        .flatten();
    let open_ring = has_open_ring.then_some(Warning::OpenRing);
    let replicates = has_replicates.then_some(Warning::Replicates);
    [open_ring, replicates, in_degrees, jump]
        .into_iter()
        .flatten()
}

pub(super) fn ends_on_start(series: &Series) -> bool {
    let rows = series.points.nrows();
    rows > 3 && series.points.row(0) == series.points.row(rows - 1)
}

/// Whether a series ends on its first point, without being an airfoil's sharp tail.
fn is_open_ring(kind: Kind, series: &Series) -> bool {
    matches!(kind, Kind::Table | Kind::Map)
        && !series.closed
        && ends_on_start(series)
        && !plot::is_airfoil(series)
}

/// Whether y was read several times at each x. A staircase repeats x too, but it keeps y as x
/// moves on, or climbs only one way.
fn has_replicates(series: &Series) -> bool {
    let (x, y) = (series.points.column(0), series.points.column(1));
    let steps = (1..x.len()).map(|row| (x[row] - x[row - 1], y[row] - y[row - 1]));
    let count = |test: fn(f64, f64) -> bool| steps.clone().filter(|&(dx, dy)| test(dx, dy)).count();
    let onward = count(|dx, _| dx > 0.0);
    let [up, down] = [
        count(|dx, dy| dx == 0.0 && dy > 0.0),
        count(|dx, dy| dx == 0.0 && dy < 0.0),
    ];
    series.points.ncols() == 2
        && count(|dx, _| dx < 0.0) == 0
        && onward + 1 >= FEWEST_GROUPS
        && 2 * (up + down) > onward
        && 5 * up.min(down) >= up + down
        && 4 * count(|dx, dy| dx > 0.0 && dy == 0.0) < onward
}

/// The largest distance of a curve from the chord between the points that it runs between, where
/// that is plainly more than the tolerance.
pub(super) fn stray(points: ArrayView2<'_, f64>, fit: &Fit) -> Option<f64> {
    let (segments, count) = (fit.path.segments(), points.nrows());
    let total = segments.len() as f64;
    let mut largest = 0.0_f64;
    for row in 0..count - usize::from(!fit.path.is_closed()) {
        let (start, end) = (points.row(row), points.row((row + 1) % count));
        let length2: f64 = start.iter().zip(end).map(|(a, b)| (b - a) * (b - a)).sum();
        // The contract bounds the distance, which rules out most chords.
        if fit.tolerance + 0.25 * length2.sqrt() <= largest.max(PLAIN_STRAY * fit.tolerance) {
            continue;
        }
        let (from, to) = (fit.parameters[row], fit.parameters[(row + 1) % count]);
        let span = if to < from {
            to + total - from
        } else {
            to - from
        };
        let chord = &end - &start;
        // Where the points are many, a few places between each two find the same.
        let steps = STRAY_STEPS.min(2 + (64.0 * span) as u32);
        for step in 1..steps {
            let along = (from + span * f64::from(step) / f64::from(steps)) % total;
            let offset = segments[along as usize].eval(along.fract()) - start;
            let share = (offset.dot(&chord) / length2).clamp(0.0, 1.0);
            let parts = offset
                .iter()
                .zip(&chord)
                .map(|(own, whole)| (own - share * whole).powi(2));
            largest = largest.max(parts.sum::<f64>().sqrt());
        }
    }
    (largest.is_finite() && largest > PLAIN_STRAY * fit.tolerance).then_some(largest)
}

/// Says so if the curve between the points is largely a guess. All three lengths have one unit.
pub(super) fn sparse(stray: f64, tolerance: f64, longer_side: f64) -> Option<Warning> {
    let is_large = stray > LARGE_STRAY[0] * tolerance && stray > LARGE_STRAY[1] * longer_side;
    let tolerances = stray / tolerance;
    is_large.then_some(Warning::Sparse { tolerances })
}
