//! Moves the nodes and handles near a fault by a pattern search, while that lowers the cost.

use kurbo::{CubicBez, ParamCurve, ParamCurveDeriv, Point, Rect, Vec2};

use super::Rings;
use super::window::Window;
use crate::cubics::line;

/// How near to the middle of the window a node must be to move, in pixels.
const REACH: f64 = 5.5;
/// The most nodes that move for one fault, the nearest first.
const MOST_NODES: usize = 8;
/// The lengths of the steps tried, in pixels, and how often each may be taken in a row.
const STEPS: [f64; 2] = [1.0, 0.35];
const MOST_STEPS: usize = 4;
/// What a step must gain, in squared differences from 0 to 1. It keeps what is right as it is.
const LEAST_GAIN: f32 = 0.015;
/// The squared contrast that an edge is taken to have beyond the window, where it is not drawn.
const UNSEEN_CONTRAST: f64 = 0.25;
/// The sine of the angle under which a join is smooth.
const SMOOTH: f64 = 0.05;

/// The two curves at a node: the one that arrives and the one that leaves.
#[derive(Debug, Clone, Copy)]
struct Join {
    curves: [CubicBez; 2],
    is_line: [bool; 2],
}

impl Join {
    /// The unit directions in which the curves arrive and leave.
    fn headings(&self) -> [Vec2; 2] {
        let [before, after] = self.curves;
        [before.p3 - before.p2, after.p1 - after.p0].map(|arm| arm / arm.length().max(1e-9))
    }

    /// With the node and its handles moved, and then the handles alone.
    fn moved(mut self, node: Vec2, handles: [Vec2; 2]) -> Self {
        let [before, after] = &mut self.curves;
        (before.p3, before.p2) = (before.p3 + node, before.p2 + node + handles[0]);
        (after.p0, after.p1) = (before.p3, after.p1 + node + handles[1]);
        for (curve, _) in self
            .curves
            .iter_mut()
            .zip(self.is_line)
            .filter(|(_, is_line)| *is_line)
        {
            *curve = line(curve.p0, curve.p3);
        }
        self
    }

    /// The moves of unit length that keep a smooth join smooth, of the node and of each handle.
    fn moves(&self) -> Vec<(Vec2, [Vec2; 2])> {
        let (headings, still) = (self.headings(), Vec2::ZERO);
        let is_smooth =
            headings[0].cross(headings[1]).abs() < SMOOTH && headings[0].dot(headings[1]) > 0.0;
        let mut moves = vec![(headings[0], [still; 2])];
        if !is_smooth {
            moves.push((headings[1], [still; 2]));
        }
        if !is_smooth || self.is_line == [false; 2] {
            let middle = headings[0] + headings[1];
            let across = if middle.length() > 0.3 {
                middle.normalize().turn_90()
            } else {
                headings[0].turn_90()
            };
            moves.push((across, [still; 2]));
        }
        for side in (0..2).filter(|&side| !self.is_line[side]) {
            let ways = [headings[side], headings[side].turn_90()];
            let handle = |way: Vec2| {
                (
                    still,
                    std::array::from_fn(|own| if own == side { way * 1.5 } else { still }),
                )
            };
            moves.extend(
                ways.into_iter()
                    .take(if is_smooth { 1 } else { 2 })
                    .map(handle),
            );
        }
        moves
    }

    /// What moving its curves from where they were would cost beyond a window, if they show there.
    fn unseen_cost(&self, start: &Self, window: Rect) -> f32 {
        let of_curve = |(now, was): (&CubicBez, &CubicBez)| {
            let at = |t: f64| {
                let (place, velocity) = (was.eval(t), was.deriv().eval(t).to_vec2());
                let sideways = (now.eval(t) - place).cross(velocity);
                f64::from(!window.contains(place)) * sideways * sideways
                    / velocity.length().max(1e-9)
            };
            (0..8)
                .map(|eighth| at((f64::from(eighth) + 0.5) / 8.0))
                .sum::<f64>()
                / 8.0
        };
        (UNSEEN_CONTRAST
            * self
                .curves
                .iter()
                .zip(&start.curves)
                .map(of_curve)
                .sum::<f64>()) as f32
    }

    /// Whether a handle has come to point backwards, which would make a cusp.
    fn has_turned(&self, start: &Self) -> bool {
        self.headings()
            .iter()
            .zip(start.headings())
            .any(|(now, was)| now.dot(was) < 0.2)
    }
}

/// Returns the curves that changed, by their indices. The first `grounds` shapes stay.
/// `zoom` is how many times larger the drawing will be shown.
pub(super) fn nudge(
    window: &mut Window<'_>,
    rings: &Rings,
    grounds: usize,
    zoom: f64,
) -> Vec<(usize, CubicBez)> {
    let center: Point = window.inner.center();
    let mut nodes: Vec<(f64, usize, usize)> = Vec::new();
    for (height, layer) in window
        .layers
        .iter()
        .enumerate()
        .filter(|(_, layer)| layer.shape >= grounds)
    {
        let ends = layer
            .curves
            .iter()
            .map(|(&curve, own)| (own.p3.distance(center), height, curve));
        nodes.extend(
            ends.filter(|&(distance, _, curve)| distance <= REACH && rings.next[curve] != curve),
        );
    }
    nodes.sort_by(|a, b| a.0.total_cmp(&b.0));
    nodes.truncate(MOST_NODES);
    // Upper shapes first, since they decide what shows of the lower.
    nodes.sort_by_key(|&(_, height, _)| usize::MAX - height);
    let mut changed = Vec::new();
    for own in nodes.chunk_by(|a, b| a.1 == b.1) {
        let height = own[0].1;
        let response = window.response(height, window.layers[height].fill, true);
        for (step, &(.., curve)) in STEPS
            .into_iter()
            .flat_map(|step| own.iter().map(move |node| (step, node)))
        {
            let (pair, curves) = ([curve, rings.next[curve]], &window.layers[height].curves);
            let (Some(&before), Some(&after)) = (curves.get(&pair[0]), curves.get(&pair[1])) else {
                continue;
            };
            let start = Join {
                curves: [before, after],
                is_line: pair.map(|curve| rings.is_line[curve]),
            };
            let cost = |join: &Join| {
                let others = curves
                    .iter()
                    .filter(|(index, _)| !pair.contains(index))
                    .map(|(_, &curve)| curve)
                    .chain(window.layers[height].beside.iter().copied());
                window.cost(&window.show(&response, others.chain(join.curves).collect()))
                    + join.unseen_cost(&start, window.inner)
            };
            let best = search(start, step / zoom.sqrt(), |join| {
                cost(join) * (zoom * zoom) as f32
            });
            if best.curves != start.curves {
                window.layers[height]
                    .curves
                    .extend(pair.into_iter().zip(best.curves));
                changed.extend(pair.into_iter().zip(best.curves));
            }
        }
    }
    changed
}

/// Takes steps of some length along each of a join's moves, for as long as they pay.
fn search(start: Join, step: f64, cost: impl Fn(&Join) -> f32) -> Join {
    let (mut best, mut least) = (start, cost(&start));
    for (node, handles) in start.moves() {
        for step in [step, -step] {
            let before = least;
            for _ in 0..MOST_STEPS {
                let trial = best.moved(node * step, handles.map(|handle| handle * step));
                match (!trial.has_turned(&start)).then(|| cost(&trial)) {
                    Some(own) if own + LEAST_GAIN < least => (best, least) = (trial, own),
                    _ => break,
                }
            }
            if least < before {
                break;
            }
        }
    }
    best
}
