//! Drawing a segment on beyond its end.

use kurbo::{Line, ParamCurve, PathSeg};

use crate::cubics::arriving;

/// How far beyond its end a cubic's parameter may go.
const FURTHEST_BEYOND: f64 = 0.3;
/// About how much of a cubic gives its course at its end, in pixels.
const APPROACH: f64 = 3.0;
/// The tangent of the angle by which it may leave that course; more is a hook in the fit.
const SWERVE: f64 = 0.8;

/// A segment continued beyond its end by about some length. A cubic's end is pulled by at most
/// `longest_pull`, which bends the rest of it.
pub(crate) fn extended(segment: PathSeg, length: f64, longest_pull: f64) -> PathSeg {
    match segment {
        PathSeg::Cubic(cubic) => {
            // Far beyond its end a cubic runs wild, so its end is pulled the rest of the way.
            let speed = 3.0 * cubic.p2.distance(cubic.p3);
            let beyond = (length / speed.max(1e-9)).min(FURTHEST_BEYOND);
            let mut longer = cubic.subsegment(0.0..1.0 + beyond);
            let course =
                cubic.p3 - cubic.eval(1.0 - APPROACH / cubic.p0.distance(cubic.p3).max(APPROACH));
            let onward = [longer.p3 - cubic.p3, longer.p3 - longer.p2];
            if onward
                .iter()
                .any(|onward| onward.cross(course).abs() > SWERVE * onward.dot(course))
                || onward[0].length() > length + 0.5
            {
                longer = cubic;
            }
            longer.p0 = cubic.p0;
            longer.p3 += arriving(longer.into())
                * (length - longer.p3.distance(cubic.p3)).clamp(0.0, longest_pull);
            longer.into()
        }
        _ => Line::new(segment.start(), segment.end() + arriving(segment) * length).into(),
    }
}
