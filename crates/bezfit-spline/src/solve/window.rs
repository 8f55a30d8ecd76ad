//! A private copy of a few neighbouring segments and their points, to try changes on.

use bezfit_curve::Banded;
use fearless_simd::Level;

use super::distances::Sums;
use super::layout::Layout;
use super::plane::LANES;
use super::ties::Relation;
use crate::model::{Model, Rounding};
use crate::samples::Samples;
use crate::segment::{Hold, Join, Segment};
use crate::shape::Bends;
use crate::vector::{Vector, turn};

/// The least length of a segment, as a share of its neighbour's across a curved join. A shorter
/// one only hides a jump of curvature.
const SHORTEST_NEIGHBOR: f64 = 0.004;

/// A node, and what the segment on one side of it is like there.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Outside<const N: usize> {
    pub join: Join,
    pub hold: Hold,
    pub direction: Vector<N>,
    /// Its curvature and the length of its handle, if the join is curved.
    pub bend: Option<(Vector<N>, f64)>,
    pub is_line: bool,
}

impl<const N: usize> Outside<N> {
    /// The start of `node`, with a side of `segment`.
    pub(crate) fn new(node: &Segment<N>, segment: &Segment<N>, side: usize) -> Self {
        Self {
            join: node.join,
            hold: node.hold,
            direction: segment.direction(side),
            bend: (node.join == Join::Curved)
                .then(|| (segment.curvature(side), segment.handle(side).norm())),
            is_line: segment.is_line(),
        }
    }
}

/// What lies beyond one end of a window.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Rim<const N: usize> {
    /// Nothing yet: the end may move, but not along the curve.
    Loose,
    /// The end of an open path.
    End,
    /// The window's other end.
    Ring,
    /// Another segment or a given tangent, which fixes the node.
    Joined(Outside<N>),
}

impl<const N: usize> Rim<N> {
    /// The direction that the window must have here.
    pub(crate) fn direction(&self) -> Option<Vector<N>> {
        match self {
            Self::Joined(outside) if outside.join != Join::Corner => Some(outside.direction),
            _ => None,
        }
    }
}

/// What is measured of a segment once for each of its shapes.
#[derive(Debug, Clone, Copy)]
pub(super) struct Gauge<const N: usize> {
    pub length: f64,
    /// The lengths and the directions of its two handles.
    pub arms: [f64; 2],
    pub directions: [Vector<N>; 2],
}

/// The segments and all that is derived from them; the solver keeps a second one for trial steps.
#[derive(Debug, Default)]
pub(crate) struct State<const N: usize> {
    pub segments: Vec<Segment<N>>,
    /// Each point's parameter on its segment.
    pub t: Vec<f64>,
    pub(super) gauges: Vec<Gauge<N>>,
    pub(super) sums: Vec<Sums>,
    /// For each node, the room that it has as a rounded corner.
    pub(super) rounding: Vec<Rounding>,
    /// For each node, its offset beyond the room that it has around the data, in tolerances.
    pub(super) overshoot: Vec<Vector<N>>,
    pub loss: f64,
    pub(super) objective: f64,
    pub worst: f64,
}

impl<const N: usize> State<N> {
    pub(super) fn gauge(&mut self) {
        self.gauges.clear();
        self.gauges.extend(self.segments.iter().map(|segment| {
            let [start, end] = [segment.handle(0).polar(), segment.handle(1).polar()];
            Gauge {
                length: segment.length().max(f64::MIN_POSITIVE),
                arms: [start.0, end.0],
                directions: [start.1, end.1],
            }
        }));
    }

    /// The index of the first point past a node.
    pub(super) fn point_after(&self, node: usize) -> usize {
        match self.segments.get(node) {
            Some(segment) => segment.first,
            None => self.segments[node - 1].points().end,
        }
    }
}

/// Node `i` of a window is the start of its segment `i`, and the last node is its end.
#[derive(Debug)]
pub(crate) struct Window<const N: usize> {
    pub model: Model<N>,
    /// The points from index 1 on, between the one before and a few after.
    pub samples: Samples<N>,
    pub rims: [Rim<N>; 2],
    pub state: State<N>,
    /// Equalities besides those that the kinds, the joins and the holds imply.
    pub relations: Vec<Relation<N>>,
    /// Points and segments visited so far: a clock that is the same on every machine.
    pub work: usize,
    /// Scales the penalty on unusual handle lengths.
    pub fairing: f64,
    /// The weight of eighth powers beside squares: zero for least squares.
    pub(super) pressure: f64,
    /// For each sample, how often the points have changed the side to which they turn.
    side_changes: Vec<u32>,
    pub(super) ties: Vec<Relation<N>>,
    pub(super) trial: State<N>,
    pub(super) layout: Layout<N>,
    pub(super) system: Banded,
    pub(super) level: Level,
}

impl<const N: usize> Window<N> {
    pub(crate) fn new(model: Model<N>) -> Self {
        Self {
            model,
            samples: Samples::default(),
            rims: [Rim::Loose; 2],
            state: State::default(),
            relations: Vec::new(),
            work: 0,
            fairing: 1.0,
            pressure: 0.0,
            side_changes: Vec::new(),
            ties: Vec::new(),
            trial: State::default(),
            layout: Layout::default(),
            system: Banded::default(),
            level: Level::new(),
        }
    }

    /// Takes `count` points from `first` on, and clears the segments.
    pub(crate) fn load(&mut self, source: &Samples<N>, first: usize, count: usize) {
        self.samples.clear();
        if source.closed || first > 0 {
            self.samples.push(*source.before(first));
        } else {
            self.samples.push(source[0].as_end());
        }
        if source.closed || first + count < source.len() {
            self.samples.extend_wrapped(source, first, count + LANES);
        } else {
            self.samples.extend_wrapped(source, first, count);
            let end = source[source.len() - 1].as_end();
            self.samples.extend([end; LANES]);
        }
        self.state.segments.clear();
        self.state.t.clear();
        self.state.t.resize(self.samples.len(), 0.0);
        self.side_changes.clear();
        if self.model.shape.plane.is_some() {
            let mut changes = 0;
            self.side_changes.push(0);
            self.side_changes
                .extend(self.samples.windows(2).map(|pair| {
                    changes += u32::from(pair[0].turns_left != pair[1].turns_left);
                    changes
                }));
        }
    }

    /// The bends that a segment's points show, with the one before them.
    pub(super) fn bends_of(&self, segment: &Segment<N>) -> Bends {
        let before = segment.first - 1;
        let changes_to = |sample: usize| self.side_changes.get(sample).map_or(0, |&count| count);
        let side = [-1.0, 1.0][usize::from(self.samples[before].turns_left)];
        let changes = (changes_to(before + segment.len) - changes_to(before)) as usize;
        Bends { side, changes }
    }

    pub(crate) fn is_ring(&self) -> bool {
        matches!(self.rims[0], Rim::Ring)
    }

    /// The segments before and after a node, where the window has them.
    pub(super) fn sides(&self, count: usize, node: usize) -> [Option<usize>; 2] {
        let before = node.checked_sub(1);
        let after = (node < count).then_some(node);
        if self.is_ring() {
            return [before.or(Some(count - 1)), after.or(Some(0))];
        }
        [before, after]
    }

    /// The rim at a node, if the window ends there.
    pub(super) fn rim_at(&self, count: usize, node: usize) -> Option<&Rim<N>> {
        let is_rim = (node == 0 || node == count) && !self.is_ring();
        is_rim.then_some(&self.rims[usize::from(node > 0)])
    }

    /// The join and the hold at a node.
    pub(crate) fn node(&self, segments: &[Segment<N>], node: usize) -> (Join, Hold) {
        match self.rim_at(segments.len(), node) {
            Some(Rim::Joined(outside)) => (outside.join, outside.hold),
            Some(_) => (Join::Corner, Hold::End),
            None => {
                let after = segments.get(node).unwrap_or(&segments[0]);
                (after.join, after.hold)
            }
        }
    }

    /// The turn at a node if it is a corner, and whether it lies between two lines.
    pub(super) fn corner_at(&self, segments: &[Segment<N>], node: usize) -> Option<(f64, bool)> {
        let (join, hold) = self.node(segments, node);
        if join != Join::Corner || hold == Hold::End {
            return None;
        }
        let sides = self.sides(segments.len(), node);
        let [before, after] = [0, 1].map(|side| match (sides[side], &self.rims[side]) {
            (Some(own), _) => (segments[own].direction(1 - side), segments[own].is_line()),
            (None, Rim::Joined(outside)) => (outside.direction, outside.is_line),
            _ => (Vector::ZERO, false),
        });
        Some((turn(before.0, after.0), before.1 && after.1))
    }

    /// Every node, once.
    pub(super) fn nodes(&self) -> std::ops::Range<usize> {
        0..self.state.segments.len() + usize::from(!self.is_ring())
    }

    /// The price of the segments and corners, and a count of what may not stand.
    pub(crate) fn price(&self) -> (f64, usize) {
        let segments = &self.state.segments;
        let prices = segments.iter().map(|it| self.model.segment_price(it));
        let mut price = prices.sum();
        // A corner is the lesser fault.
        let mut banned = 2 * self.unusable();
        for node in self.nodes() {
            let (join, hold) = self.node(segments, node);
            if join == Join::Curved
                && let [Some(before), Some(after)] = self.sides(segments.len(), node)
            {
                let ratio = segments[before].length() / segments[after].length();
                banned += usize::from(ratio.min(1.0 / ratio) < SHORTEST_NEIGHBOR);
            }
            if hold != Hold::Forced
                && let Some((turn, between_lines)) = self.corner_at(segments, node)
            {
                let is_marked = self.samples[self.state.point_after(node) - 1].is_smooth;
                banned += usize::from(is_marked || !self.model.allows_corner(turn, between_lines));
                price += self.model.corner_price(turn);
            }
        }
        (price, banned)
    }

    /// The number of segments that a machine would reject.
    pub(crate) fn unusable(&self) -> usize {
        let segments = self.state.segments.iter();
        segments.filter(|it| !self.model.is_usable(it)).count()
    }

    /// The loss that the segments came with, before they are measured again.
    pub(crate) fn stored_loss(&self) -> f64 {
        self.state.segments.iter().map(|segment| segment.loss).sum()
    }

    /// The number of corners that have a price.
    pub(crate) fn corners(&self) -> usize {
        let node = |node: usize| self.node(&self.state.segments, node);
        let is_priced = |&(join, hold): &(Join, Hold)| join == Join::Corner && hold < Hold::Forced;
        self.nodes().map(node).filter(is_priced).count()
    }

    /// The least that [`Self::price`] could become as the corners sharpen.
    pub(crate) fn least_price(&self) -> f64 {
        let prices = self.state.segments.iter().map(|it| it.kind.price());
        prices.sum::<f64>() + self.model.corner_price(2.0) * self.corners() as f64
    }

    /// Makes every smooth join exactly smooth after an edit. False if no such shape exists.
    pub(crate) fn conform(&mut self) -> bool {
        let count = self.state.segments.len();
        for (side, rim) in self.rims.iter().enumerate() {
            let segment = &mut self.state.segments[side * (count - 1)];
            if let (Rim::Joined(outside), Some(direction)) = (rim, rim.direction()) {
                segment.aim(side, direction);
                let is_askew = || turn(segment.direction(side), direction) > 1e-7;
                if segment.is_line() && (outside.is_line || is_askew()) {
                    return false;
                }
            }
        }
        for after in usize::from(!self.is_ring())..count {
            let before = (after + count - 1) % count;
            let segments = &mut self.state.segments;
            if segments[before].is_line() && segments[after].is_line() {
                segments[after].join = Join::Corner;
            }
            if segments[after].join != Join::Corner {
                let direction = Segment::shared_direction(&segments[before], &segments[after]);
                segments[before].aim(1, direction);
                segments[after].aim(0, direction);
            }
        }
        true
    }
}
