//! Makes lines that are level or upright within the evidence exactly so.

use bezfit_curve::{Bezier, Path};
use bezfit_edges::outline::Edge;
use bezfit_spline::Fit;
use kurbo::{CubicBez, ParamCurve, Point, Vec2};

use crate::Error;
use crate::cubics::{cubic, line, on_segment, project, reversed};
use crate::evidence::Evidence;

/// By how many variances the squared error may grow when a line loses its slope.
const SLOPE_WORTH: f64 = 6.0;
/// The steepest slope that is removed; a very short line says nothing about its own.
const STEEPEST: f64 = 0.1;

pub(crate) fn to_axes(fit: &mut Fit, edge: &Edge, evidence: &Evidence) -> Result<(), Error> {
    let deviation = |point: usize| evidence.noise * evidence.scale(edge.spread[point]);
    level(
        fit,
        &edge.contour.points,
        deviation,
        evidence.tolerance,
        false,
    )
}

/// The same for any points, given the deviation of each. An open path's ends move only if `free`.
pub(crate) fn level(
    fit: &mut Fit,
    points: &[Point],
    deviation: impl Fn(usize) -> f64,
    tolerance: f64,
    free: bool,
) -> Result<(), Error> {
    let (segments, closed) = (fit.path.segments(), fit.path.is_closed());
    let count = segments.len();
    let mut weights = vec![0.0; count];
    for (point, &parameter) in fit.parameters.iter().enumerate() {
        let (segment, t) = on_segment(parameter, count);
        weights[segment] += ((t - 0.5) / deviation(point)).powi(2);
    }
    let mut curves: Vec<CubicBez> = segments.iter().map(cubic).collect();
    let is_line = |index: usize| segments[index].degree() == 1;
    // A line that meets an arc has been levelled with it, and moving it would bend the arc.
    let mut is_arc = vec![false; count];
    fit.path
        .arcs()
        .into_iter()
        .for_each(|(range, _)| is_arc[range].fill(true));
    let mut changed = false;
    for index in (0..count)
        .filter(|&index| is_line(index) && (closed || free || (1..count - 1).contains(&index)))
    {
        let (start, end) = (curves[index].p0, curves[index].p3);
        let chord = end - start;
        let half = if chord.x.abs() > chord.y.abs() {
            Vec2::new(0.0, 0.5 * chord.y)
        } else {
            Vec2::new(0.5 * chord.x, 0.0)
        };
        let rise = 2.0 * (half.x + half.y).abs();
        let unproven = rise * rise * weights[index] <= SLOPE_WORTH && rise <= tolerance;
        if rise == 0.0 || !unproven || rise * rise > STEEPEST * STEEPEST * chord.hypot2() {
            continue;
        }
        let new_start = start + half;
        let new_end = if half.x == 0.0 {
            Point::new(end.x, new_start.y)
        } else {
            Point::new(new_start.x, end.y)
        };
        let (before, after) = ((index + count - 1) % count, (index + 1) % count);
        if is_arc[before] || is_arc[after] {
            continue;
        }
        let (is_first, is_last) = (!closed && index == 0, !closed && index + 1 == count);
        let trial = [
            follow(
                reversed(curves[before]),
                is_line(before),
                -chord,
                new_start,
                new_start - new_end,
            ),
            follow(
                curves[after],
                is_line(after),
                chord,
                new_end,
                new_end - new_start,
            ),
        ];
        let follows = (is_first || trial[0].is_some()) && (is_last || trial[1].is_some());
        if follows && (before != after || !closed) {
            if let (Some(arriving), false) = (trial[0], is_first) {
                curves[before] = reversed(arriving);
            }
            if let (Some(leaving), false) = (trial[1], is_last) {
                curves[after] = leaving;
            }
            curves[index] = line(new_start, new_end);
            changed = true;
        }
    }
    if !changed {
        return Ok(());
    }
    let rebuilt = curves
        .iter()
        .enumerate()
        .map(|(index, curve)| match is_line(index) {
            true => Bezier::from_points(&[curve.p0, curve.p3]),
            false => Bezier::from_points(&[curve.p0, curve.p1, curve.p2, curve.p3]),
        });
    let error = largest_error(&curves, &fit.parameters, points);
    if error > tolerance.max(fit.path.max_error()) {
        return Ok(());
    }
    fit.path = Path::new(rebuilt.collect::<Result<_, _>>()?, closed)?.with_max_error(error);
    Ok(())
}

/// The segment that leaves a snapped line, moved to start at its new end. `None` if that would
/// tilt a line that is already exact.
fn follow(
    curve: CubicBez,
    is_line: bool,
    old_direction: Vec2,
    start: Point,
    direction: Vec2,
) -> Option<CubicBez> {
    if is_line {
        let (old, new) = (curve.p3 - curve.p0, curve.p3 - start);
        let tilted = (old.x == 0.0 && new.x != 0.0) || (old.y == 0.0 && new.y != 0.0);
        return (!tilted).then(|| line(start, curve.p3));
    }
    let mut handle = curve.p1 - curve.p0;
    if handle.cross(old_direction).abs() <= 1e-6 * handle.dot(old_direction) {
        handle = direction * (handle.hypot2() / direction.hypot2()).sqrt();
    }
    Some(CubicBez::new(start, start + handle, curve.p2, curve.p3))
}

/// The largest distance of a point from the curves, near its parameter.
pub(crate) fn largest_error(curves: &[CubicBez], parameters: &[f64], points: &[Point]) -> f64 {
    let squared = parameters.iter().zip(points).map(|(&parameter, &point)| {
        let (segment, t) = on_segment(parameter, curves.len());
        let curve = curves[segment];
        let miss = |t: f64| point.distance_squared(curve.eval(t));
        miss(t).min(miss(project(&curve, point, t)))
    });
    squared.fold(0.0, f64::max).sqrt()
}
