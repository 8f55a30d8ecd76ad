//! Strokes are fitted one by one, so a stem's end is then moved exactly onto the curve it meets.

use bezfit_curve::{Bezier, Path};
use bezfit_skeleton::{Centerline, Landing};
use bezfit_spline::Fit;
use kurbo::{Line, ParamCurve, ParamCurveNearest, PathSeg, Point};

use crate::cubics::{cubic, on_segment};
use crate::{Error, snap};

/// The distance from a corner, in tolerances, within which a stem ends on the corner itself.
const CORNER_REACH: f64 = 1.5;
/// The furthest that a line is lengthened or shortened in place of being turned, in tolerances.
const SLIDE: f64 = 2.0;
/// The furthest that an end is moved, in tolerances; a hidden curve may be four from its points.
const LONGEST_MOVE: f64 = 6.0;
/// The least turn of a corner, in radians.
const LEAST_TURN: f64 = 0.3;
/// Moving an end moves its segment, on which another stroke may end; this many rounds settle that.
const ROUNDS: usize = 3;

/// No end is moved so that a point of its line would be further from the curve than `bound`.
pub(super) fn join(
    fits: &[Fit],
    lines: &[Centerline],
    bound: Option<f64>,
) -> Result<Vec<Path>, Error> {
    let mut paths: Vec<Vec<Bezier>> = fits
        .iter()
        .map(|fit| fit.path.segments().to_vec())
        .collect();
    let stems = lines.iter().enumerate().flat_map(|(index, line)| {
        [0, 1]
            .into_iter()
            .filter_map(move |side| Some((index, side, line.landings[side]?)))
    });
    for (index, side, Landing { line, point, .. }) in (0..ROUNDS).flat_map(|_| stems.clone()) {
        let own = side * (paths[index].len() - 1);
        let (count, middle) = (paths[line].len(), fits[line].parameters[point] as usize);
        let near = (0..3).map(|offset| (middle + count + offset - 1) % count);
        let hosts = near.filter(|&segment| (line, segment) != (index, own));
        let hosts: Vec<PathSeg> = hosts
            .filter_map(|segment| paths[line][segment].to_kurbo())
            .collect();
        let holds = |segment: &Bezier| {
            bound.is_none_or(|bound| error_on(segment, own, &fits[index], &lines[index]) <= bound)
        };
        for place in places(&paths[index][own], side, &hosts, fits[line].tolerance)
            .into_iter()
            .flatten()
        {
            let moved = moved(&paths[index][own], side, place)?;
            if holds(&moved) {
                paths[index][own] = moved;
                break;
            }
        }
    }
    let rebuilt = paths
        .into_iter()
        .zip(fits)
        .zip(lines)
        .map(|((segments, fit), line)| {
            if line.landings == [None; 2] {
                return Ok(fit.path.clone());
            }
            let curves: Vec<_> = segments.iter().map(cubic).collect();
            let error = snap::largest_error(&curves, &fit.parameters, &line.contour.points);
            Ok(Path::new(segments, false)?.with_max_error(error))
        });
    rebuilt.collect()
}

/// The largest distance from a segment of the points that were fitted with the one of that index.
fn error_on(segment: &Bezier, index: usize, fit: &Fit, line: &Centerline) -> f64 {
    let count = fit.path.segments().len();
    let fitted = fit.parameters.iter().zip(&line.contour.points);
    let (parameters, points): (Vec<f64>, Vec<Point>) = fitted
        .map(|(&parameter, &point)| (on_segment(parameter, count), point))
        .filter_map(|((segment, t), point)| (segment == index).then_some((t, point)))
        .unzip();
    snap::largest_error(&[cubic(segment)], &parameters, &points)
}

/// Where on the hosts a segment's start (side 0) or end (side 1) may go, the best first: to a
/// corner, on along its line, or straight across.
fn places(segment: &Bezier, side: usize, hosts: &[PathSeg], tolerance: f64) -> [Option<Point>; 3] {
    let ends = [segment.start(), segment.end()];
    let (end, root) = (ends[side], ends[1 - side]);
    let nearest = |places: &mut dyn Iterator<Item = Point>, reach: f64| {
        let near = places.filter(|place| place.distance(end) <= reach * tolerance);
        near.min_by(|a, b| a.distance(end).total_cmp(&b.distance(end)))
    };
    let mut corners = hosts.windows(2).filter_map(|pair| corner(pair[0], pair[1]));
    let ray = Line::new(root.midpoint(end), end + (end - root));
    let mut crossings = hosts
        .iter()
        .filter(|_| segment.degree() == 1)
        .flat_map(|host| host.intersect_line(ray))
        .map(|crossing| ray.eval(crossing.line_t));
    let mut feet = hosts
        .iter()
        .map(|host| host.eval(host.nearest(end, 1e-9).t));
    [
        nearest(&mut corners, CORNER_REACH),
        nearest(&mut crossings, SLIDE),
        nearest(&mut feet, LONGEST_MOVE),
    ]
}

/// A segment with one end in another place. A cubic's handle moves with it.
fn moved(segment: &Bezier, side: usize, place: Point) -> Result<Bezier, Error> {
    let mut points: Vec<Point> = segment.points().collect();
    let last = side * segment.degree();
    if segment.degree() == 3 {
        let shift = place - points[last];
        points[1 + side] += shift;
    }
    points[last] = place;
    Ok(Bezier::from_points(&points)?)
}

fn corner(before: PathSeg, after: PathSeg) -> Option<Point> {
    let (arriving, leaving) = (
        before.end() - before.eval(0.99),
        after.eval(0.01) - after.start(),
    );
    let turn = arriving.cross(leaving).atan2(arriving.dot(leaving));
    (before.end() == after.start() && turn.abs() > LEAST_TURN).then(|| before.end())
}
