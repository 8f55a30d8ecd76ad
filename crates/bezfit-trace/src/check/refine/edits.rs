//! The changes of structure that are tried at a fault. Descent then moves the control points.

use kurbo::{CubicBez, ParamCurve, Point, Rect, Vec2};

use super::anchor;
use super::chain::{Chain, Foot, Node, unit};
use super::select::CURVE_REACH;
use crate::cubics::polygon_length;

/// How near to a node a curve is not split, in pixels.
const SHORTEST_PART: f64 = 1.0;
/// The chord under which a curve may shrink to a corner, in pixels.
const SHORT: f64 = 5.0;
/// The fewest curves of a ring.
const FEWEST_CURVES: usize = 3;
/// The cosine of the sharpest turn that may become smooth.
const OBTUSE: f64 = 0.8;
/// The cosine of the gentlest turn that makes a tip, and how much of one is added or cut off, in pixels.
const ACUTE: f64 = -0.3;
const TIP: f64 = 3.0;

pub(super) fn is_in_reach(chain: &Chain, fault: Point) -> bool {
    Foot::find(chain, fault).place.distance(fault) <= CURVE_REACH
}

/// The chains that differ from one by a single change near a fault.
pub(super) fn near(chain: &Chain, fault: Point, window: Rect) -> Vec<Chain> {
    let foot = Foot::find(chain, fault);
    let mut edited = Vec::new();
    if window.contains(foot.place) {
        edited.extend(split(chain, foot, false));
        edited.extend(split(chain, foot, true));
    }
    edited.extend(bend(chain, foot.curve));
    edited.extend(straighten(chain, foot.curve));
    edited.extend(collapse(chain, foot.curve));
    for (index, node) in chain.nodes.iter().enumerate() {
        if is_free(node) && node.place.distance(fault) <= CURVE_REACH {
            edited.extend(retract(chain, index));
            edited.extend((0..2).filter_map(|side| extend(chain, index, side)));
            edited.extend(toggle_corner(chain, index));
            edited.extend(join(chain, index));
        }
    }
    for chain in &mut edited {
        chain.align();
        anchor::reseat(chain);
    }
    edited
}

/// Whether an edit of its own chain may move a node.
fn is_free(node: &Node) -> bool {
    node.is_movable && !node.is_junction()
}

/// With a new node at a foot. Only a cubic can be split smoothly.
fn split(chain: &Chain, foot: Foot, is_smooth: bool) -> Option<Chain> {
    let curve = chain.curve(foot.curve);
    let is_line = chain.nodes[foot.curve].starts_line;
    let nearer_end = foot
        .place
        .distance(curve.p0)
        .min(foot.place.distance(curve.p3));
    if nearer_end < SHORTEST_PART || (is_line && is_smooth) {
        return None;
    }
    let before = curve.subsegment(0.0..foot.parameter);
    let after = curve.subsegment(foot.parameter..1.0);
    let mut split = chain.clone();
    split.nodes[foot.curve].arms[1] = before.p1 - before.p0;
    split.nodes[chain.end_of(foot.curve)].arms[0] = after.p2 - after.p3;
    let node = Node {
        place: before.p3,
        arms: [before.p2 - before.p3, after.p1 - after.p0],
        is_smooth,
        is_movable: true,
        keeps: [false; 2],
        starts_line: is_line,
        meeting: 0,
    };
    split.nodes.insert(foot.curve + 1, node);
    Some(split)
}

/// With the tip of an acute corner drawn back. Descent would only make it thinner.
fn retract(chain: &Chain, index: usize) -> Option<Chain> {
    let [before, after] = chain.curves_at(index);
    let [before, after] = [before?, after?];
    let [arriving, leaving] = [chain.curve(before), chain.curve(after)];
    if turn([arriving, leaving]) > ACUTE {
        return None;
    }
    let share = |curve: CubicBez| (TIP / polygon_length(&curve)).min(0.7);
    let arriving = arriving.subsegment(0.0..1.0 - share(arriving));
    let leaving = leaving.subsegment(share(leaving)..1.0);
    let mut retracted = chain.clone();
    retracted.nodes[before].arms[1] = arriving.p1 - arriving.p0;
    retracted.nodes[chain.end_of(after)].arms[0] = leaving.p2 - leaving.p3;
    let tip = &mut retracted.nodes[index];
    tip.place = tip.nearest_place(arriving.p3.midpoint(leaving.p0));
    tip.arms = [arriving.p2 - arriving.p3, leaving.p1 - leaving.p0];
    Some(retracted)
}

/// With a corner moved on along one of its curves. The tip of a wedge that is too short may lie
/// beneath another shape, where no pixel pulls at it.
fn extend(chain: &Chain, index: usize, side: usize) -> Option<Chain> {
    let node = chain.nodes[index];
    let curve = chain.curve(chain.curves_at(index)[side]?);
    let heading = unit([curve.p3 - curve.p2, curve.p0 - curve.p1][side]);
    let mut extended = (!node.is_smooth).then(|| chain.clone())?;
    extended.nodes[index].place = node.nearest_place(node.place + heading * TIP);
    Some(extended)
}

/// The cosine of the angle by which one curve turns into the next.
fn turn([arriving, leaving]: [CubicBez; 2]) -> f64 {
    unit(arriving.p3 - arriving.p2).dot(unit(leaving.p1 - leaving.p0))
}

/// With a line as a cubic.
fn bend(chain: &Chain, index: usize) -> Option<Chain> {
    let curve = chain.curve(index);
    let mut bent = chain.nodes[index].starts_line.then(|| chain.clone())?;
    bent.nodes[index].starts_line = false;
    bent.nodes[index].arms[1] = curve.p1 - curve.p0;
    bent.nodes[chain.end_of(index)].arms[0] = curve.p2 - curve.p3;
    Some(bent)
}

/// With a cubic as a line between two corners.
fn straighten(chain: &Chain, index: usize) -> Option<Chain> {
    let may_be_line = !chain.nodes[index].starts_line && can_lose_curve(chain);
    let mut straight = may_be_line.then(|| chain.clone())?;
    straight.nodes[index].starts_line = true;
    straight.nodes[index].is_smooth = false;
    straight.nodes[chain.end_of(index)].is_smooth = false;
    Some(straight)
}

fn can_lose_curve(chain: &Chain) -> bool {
    chain.curve_count() > FEWEST_CURVES || !chain.is_closed
}

/// With a short curve shrunk to a corner.
fn collapse(chain: &Chain, index: usize) -> Option<Chain> {
    let start = chain.nodes[index];
    let end = chain.nodes[chain.end_of(index)];
    let is_short = start.place.distance(end.place) < SHORT;
    if !(is_short && is_free(&start) && is_free(&end) && can_lose_curve(chain)) {
        return None;
    }
    let place = end.nearest_place(start.nearest_place(chain.curve(index).eval(0.5)));
    let mut collapsed = chain.clone();
    collapsed.nodes[chain.end_of(index)] = Node {
        place,
        arms: [start.arms[0], end.arms[1]],
        is_smooth: false,
        is_movable: true,
        keeps: [0, 1].map(|axis| start.keeps[axis] || end.keeps[axis]),
        starts_line: end.starts_line,
        meeting: 0,
    };
    collapsed.nodes.remove(index);
    Some(collapsed)
}

/// With a smooth node as a corner, or a blunt corner made smooth.
fn toggle_corner(chain: &Chain, index: usize) -> Option<Chain> {
    let [before, after] = chain.curves_at(index);
    let [before, after] = [before?, after?];
    let turn = turn([chain.curve(before), chain.curve(after)]);
    let are_lines = chain.nodes[before].starts_line && chain.nodes[after].starts_line;
    let mut toggled = (turn > OBTUSE && !are_lines).then(|| chain.clone())?;
    toggled.nodes[index].is_smooth ^= true;
    Some(toggled)
}

/// With the two curves at a node as one.
fn join(chain: &Chain, index: usize) -> Option<Chain> {
    let [before, after] = chain.curves_at(index);
    let [before, after] = [before?, after?];
    let [first, second] = [chain.curve(before), chain.curve(after)];
    let lengths = [first, second].map(|curve| curve.p0.distance(curve.p3).max(1e-3));
    // The handles grow as the parameter is spread over both, but no further than a line's.
    let grown = |arm: Vec2, own: f64| {
        let total = lengths[0] + lengths[1];
        unit(arm) * (arm.length() * total / own).min(0.5 * total)
    };
    let mut joined = can_lose_curve(chain).then(|| chain.clone())?;
    joined.nodes[before].starts_line &= chain.nodes[after].starts_line;
    joined.nodes[before].arms[1] = grown(first.p1 - first.p0, lengths[0]);
    joined.nodes[chain.end_of(after)].arms[0] = grown(second.p2 - second.p3, lengths[1]);
    joined.nodes.remove(index);
    Some(joined)
}
