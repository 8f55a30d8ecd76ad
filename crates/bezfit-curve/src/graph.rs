//! A path as the graph of a function.

use kurbo::Point;

use crate::{Bezier, Path};

impl Path {
    /// The y at which the path has this x, for a path whose x only rises or only falls.
    ///
    /// Beyond its ends the path goes on along its tangents. `None` if it is upright there, or has
    /// no segments, or the result is not finite. On any other path it is one of the crossings.
    pub fn y_at(&self, x: f64) -> Option<f64> {
        let segments = self.segments();
        let (first, last) = (segments.first()?, segments.last()?);
        let sign = if last.end().x < first.start().x {
            -1.0
        } else {
            1.0
        };
        let is_before = |place: f64| sign * place < sign * x;
        let y = match segments.get(segments.partition_point(|segment| is_before(segment.end().x))) {
            _ if sign * x < sign * first.start().x => along_tangent(first.points(), x)?,
            None => along_tangent(last.points().rev(), x)?,
            Some(segment) => crossing(segment, is_before),
        };
        (x.is_finite() && y.is_finite()).then_some(y)
    }
}

/// The y at an x of the line through the first two distinct control points.
fn along_tangent(mut points: impl Iterator<Item = Point>, x: f64) -> Option<f64> {
    let end = points.next()?;
    let tangent = points.find(|&point| point != end)? - end;
    Some(end.y + (x - end.x) * tangent.y / tangent.x)
}

/// The y at which a segment passes an x, by bisection to the last bit.
fn crossing(segment: &Bezier, is_before: impl Fn(f64) -> bool) -> f64 {
    let (mut low, mut high) = (0.0_f64, 1.0);
    for _ in 0..f64::MANTISSA_DIGITS {
        let middle = low.midpoint(high);
        *if is_before(segment.eval(middle)[0]) {
            &mut low
        } else {
            &mut high
        } = middle;
    }
    segment.eval(if low == 0.0 { low } else { high })[1]
}
