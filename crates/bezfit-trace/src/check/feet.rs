//! Where measured points lie on the curves that were fitted to them.

use bezfit_edges::outline::Edge;
use kurbo::{CubicBez, ParamCurve, ParamCurveDeriv, Point, Vec2};

use crate::cubics::{cubic, on_segment};
use crate::fit::Curve;

/// Where a point of a curve was measured: the index of its edge and its own, and whether the
/// curve runs against that edge. A junction has none.
pub(crate) type Source = Option<([usize; 2], bool)>;

/// A point's foot on its curve.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Foot {
    /// The index of the edge, and of the point in it.
    pub point: [usize; 2],
    /// Where the point was when the curve was fitted.
    pub measured: Point,
    pub place: Point,
    /// The unit normal to the edge's left.
    pub left: Vec2,
    /// The length of curve that the point stands for.
    pub length: f64,
}

/// The feet of an edge's points, given the source of the point with each index.
pub(crate) fn feet(curve: &Curve, edge: &Edge, source: impl Fn(usize) -> Source) -> Vec<Foot> {
    let cubics: Vec<CubicBez> = curve.path.segments().iter().map(cubic).collect();
    let (parameters, segments) = (&curve.parameters, cubics.len() as f64);
    let at = |parameter: f64| {
        let (segment, t) = on_segment(parameter, cubics.len());
        (
            cubics[segment].eval(t),
            cubics[segment].deriv().eval(t).to_vec2(),
        )
    };
    // The length from each point to the next, by way of the node between them if there is one.
    let step = |point: usize| {
        let next = parameters
            .get(point + 1)
            .or(parameters.first().filter(|_| edge.contour.closed))?;
        let [from, to] = [parameters[point], *next].map(|parameter| at(parameter).0);
        let node =
            (parameters[point].floor() != next.floor()).then(|| at(next.floor().min(segments)).0);
        let distance = |first: Point, second: Point| first.distance_squared(second).sqrt();
        Some(node.map_or(distance(from, to), |node| {
            distance(from, node) + distance(node, to)
        }))
    };
    let steps: Vec<f64> = (0..parameters.len())
        .map(|point| step(point).unwrap_or(0.0))
        .collect();
    let foot = |(index, (&parameter, &measured)): (usize, (&f64, &Point))| {
        let ((point, is_reversed), (place, velocity)) = (source(index)?, at(parameter));
        let sign = if is_reversed { 1.0 } else { -1.0 };
        (velocity != Vec2::ZERO).then(|| Foot {
            point,
            measured,
            place,
            left: velocity.turn_90() * (sign / velocity.hypot2().sqrt()),
            length: 0.5 * (steps[index] + steps[(index + steps.len() - 1) % steps.len()]),
        })
    };
    parameters
        .iter()
        .zip(&edge.contour.points)
        .enumerate()
        .filter_map(foot)
        .collect()
}
