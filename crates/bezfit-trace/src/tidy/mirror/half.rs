//! Cuts a ring at the y axis, and joins each half to its reflection.

use kurbo::common::solve_cubic;
use kurbo::{Affine, CubicBez, Line, ParamCurve, ParamCurveNearest, PathSeg, Point, Vec2};

use crate::cubics::{arriving, as_cubic, leaving};
use crate::fused::fused;
use crate::tidy::ring::{Ring, is_smooth, part, reversed};

/// How near to a circular arc a cubic across the axis must be to become one, in slacks.
const ARC_SLACK: f64 = 0.3;
/// The cosine of the angle with the axis under which a line slides along itself to reach it.
const CROSSWISE: f64 = 0.95;

/// Where a ring crosses the axis.
#[derive(Debug, Clone, Copy)]
struct Crossing {
    /// The index of a segment plus its parameter.
    position: f64,
    is_smooth: bool,
}

/// The symmetric ring of each half, if the ring crosses the axis twice. A node that is `near` to the
/// axis is taken to be on it. The halves may move by the `slack` to save a segment.
pub(super) fn doubled(ring: &Ring, near: f64, slack: f64) -> Vec<Ring> {
    let [first, second] = crossings(ring, near)[..] else {
        return Vec::new();
    };
    let double = |from: Crossing, to: Crossing| {
        let laps = if to.position < from.position {
            ring.segments.len()
        } else {
            0
        };
        let mut half = part(&ring.segments, from.position, to.position + laps as f64);
        let at_end = finish(&mut half, to.is_smooth, 1, slack);
        half = reversed(&half);
        // Two segments across the axis make a ring, as in a D that lies on its back.
        let kept = usize::from(at_end.is_none());
        let at_start = finish(&mut half, from.is_smooth, kept, slack);
        let reflection = half.iter().map(|&segment| Affine::FLIP_X * segment);
        let mut segments = reversed(&half);
        segments.extend(at_end);
        segments.extend(reflection);
        segments.extend(at_start.map(|across| across.reverse()));
        Ring::new(segments)
    };
    vec![double(first, second), double(second, first)]
}

/// The parameters at which a curve is on the axis.
fn roots(CubicBez { p0, p1, p2, p3 }: CubicBez) -> impl Iterator<Item = f64> {
    let linear = 3.0 * (p1.x - p0.x);
    let square = 3.0 * (p2.x - 2.0 * p1.x + p0.x);
    let cube = p3.x - p0.x - linear - square;
    // Rounding leaves a line or a parabola a cubic term, which would swamp the roots.
    let scale = linear.abs() + square.abs() + cube.abs();
    let [square, cube] = [square, cube].map(|it| if it.abs() < 1e-7 * scale { 0.0 } else { it });
    solve_cubic(p0.x, linear, square, cube).into_iter()
}

fn crossings(ring: &Ring, near: f64) -> Vec<Crossing> {
    let segments = &ring.segments;
    let count = segments.len();
    let mut crossings = Vec::new();
    for (index, curve) in ring.curves().enumerate() {
        for t in roots(curve).filter(|t| (-1e-9..=1.0 + 1e-9).contains(t)) {
            let node = (index + usize::from(t > 0.5)) % count;
            crossings.push(if segments[node].start().distance(curve.eval(t)) <= near {
                Crossing {
                    position: node as f64,
                    is_smooth: is_smooth(segments[(node + count - 1) % count], segments[node]),
                }
            } else {
                Crossing {
                    position: index as f64 + t,
                    is_smooth: true,
                }
            });
        }
    }
    crossings.sort_by(|a, b| a.position.total_cmp(&b.position));
    crossings.dedup_by_key(|crossing| crossing.position);
    crossings
}

/// Ends a half on the axis, or else short of it and returns the one segment that leads across. It
/// keeps at least `kept` segments of its own.
fn finish(half: &mut Vec<PathSeg>, is_smooth: bool, kept: usize, slack: f64) -> Option<PathSeg> {
    if is_smooth {
        absorb_stub(half, slack);
    }
    let last = half.pop()?;
    let across = across(last, slack).filter(|_| is_smooth && half.len() >= kept);
    if across.is_none() {
        half.push(ending_on_axis(last, is_smooth));
    }
    across
}

/// Makes the last two cubics one that ends on the axis, if that runs along them.
fn absorb_stub(half: &mut Vec<PathSeg>, slack: f64) {
    let [.., before @ PathSeg::Cubic(_), stub @ PathSeg::Cubic(_)] = half[..] else {
        return;
    };
    let parts = [before, ending_on_axis(stub, true)].map(|it| (it.to_cubic(), slack));
    if let Some(both) = fused(&parts).filter(|_| is_smooth(before, stub)) {
        half.truncate(half.len() - 2);
        half.push(both.into());
    }
}

/// One symmetric segment in the place of the last of a half and its reflection.
fn across(last: PathSeg, slack: f64) -> Option<PathSeg> {
    let start = last.start();
    let end = Affine::FLIP_X * start;
    let line = PathSeg::from(Line::new(start, end));
    if matches!(last, PathSeg::Line(_)) {
        return Some(line);
    }
    let heading = leaving(last);
    let cubic = |handle: f64| {
        let control = start + heading * handle;
        PathSeg::from(CubicBez::new(start, control, Affine::FLIP_X * control, end))
    };
    let cosine = -heading.x * start.x.signum();
    let of_arc = 4.0 / 3.0 * start.x.abs() / (1.0 + cosine);
    let through_middle = (last.end().y - start.y) / (0.75 * heading.y);
    let handles = [(of_arc, ARC_SLACK * slack), (through_middle, slack)];
    let is_sound = |handle: f64| handle > 0.0 && handle < 4.0 * start.x.abs();
    let mut cubics = handles.into_iter().filter(|it| is_sound(it.0));
    cubics.find_map(|(handle, slack)| Some(cubic(handle)).filter(|&it| follows(it, last, slack)))
}

fn ending_on_axis(segment: PathSeg, is_smooth: bool) -> PathSeg {
    let heading = arriving(segment);
    let mut end = Point::new(0.0, segment.end().y);
    match segment {
        PathSeg::Line(line) => {
            if heading.y.abs() < CROSSWISE {
                end.y -= line.p1.x * heading.y / heading.x;
            }
            Line::new(line.p0, end).into()
        }
        _ => {
            let CubicBez { p0, p1, p2, p3 } = segment.to_cubic();
            let handle = if is_smooth {
                Vec2::new(p2.x - 0.5 * p3.x, 0.0)
            } else {
                p2 - p3
            };
            CubicBez::new(p0, p1, end + handle, end).into()
        }
    }
}

/// Whether a segment passes all of a piece within some distance.
fn follows(segment: PathSeg, piece: PathSeg, slack: f64) -> bool {
    let piece = as_cubic(piece);
    let is_near = |t: f64| segment.nearest(piece.eval(t), 1e-3).distance_sq <= slack * slack;
    [0.25, 0.5, 0.75, 1.0].into_iter().all(is_near)
}
