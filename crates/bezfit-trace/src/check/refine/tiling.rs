//! Keeps the borders of shapes that tile the page shared, while they move.
//!
//! Each border is one chain, which stands for a span of both its shapes. The chains that end at a
//! junction move it together.

use std::collections::BTreeSet;

use kurbo::{ParamCurve, Point, Rect};

use super::chain::Chain;
use super::stack::{CurveIndex, Span, Stack};

/// The distance within which the middles of two curves are the same, in pixels.
const SAME_PLACE: f64 = 1e-6;

/// Sorts the curves near a fault into borders.
pub(super) struct Borders<'a> {
    stack: &'a Stack<'a>,
    page: Rect,
    /// The curves whose other side is in a span already.
    taken: BTreeSet<CurveIndex>,
    /// The ends of the curves that must stay.
    pinned: Vec<Point>,
}

impl<'a> Borders<'a> {
    pub(super) fn new(stack: &'a Stack<'a>, page: Rect) -> Self {
        Self {
            stack,
            page,
            taken: BTreeSet::new(),
            pinned: Vec::new(),
        }
    }

    /// The parts of a span from junction to junction, but for those that were met from the other side.
    pub(super) fn split(&mut self, whole: Span) -> Vec<Span> {
        let length = self.stack.ring(whole.first).nodes.len();
        let mut spans: Vec<Span> = Vec::new();
        for step in 0..whole.count {
            let own = whole.first.advanced(step, length);
            if self.taken.contains(&own) {
                continue;
            }
            let twins = self.twins(own);
            let curve = self.stack.ring(own).curve(own.curve);
            // A border with two other sides runs along a sliver that has no width.
            if twins.len() > 1 || self.is_on_frame([curve.p0, curve.eval(0.5), curve.p3]) {
                self.pinned.extend([curve.p0, curve.p3]);
                continue;
            }
            self.taken.extend(&twins);
            let span = Span {
                first: own,
                count: 1,
                twin: twins.first().copied(),
            };
            match spans.last_mut() {
                Some(last) if self.goes_on(*last, span) => *last = joined(*last, span),
                _ => spans.push(span),
            }
        }
        if let [first, .., last] = spans[..]
            && self.goes_on(last, first)
        {
            spans[0] = joined(last, first);
            spans.pop();
        }
        spans
    }

    /// The same curve in other shapes, which run along it the other way.
    fn twins(&self, own: CurveIndex) -> Vec<CurveIndex> {
        let curve = self.stack.ring(own).curve(own.curve);
        let is_twin = |other: &CurveIndex| {
            let other_curve = self.stack.ring(*other).curve(other.curve);
            other.shape != own.shape
                && other_curve.p3 == curve.p0
                && other_curve.eval(0.5).distance(curve.eval(0.5)) < SAME_PLACE
        };
        self.stack.curves_from(curve.p3).filter(is_twin).collect()
    }

    fn is_on_frame(&self, places: [Point; 3]) -> bool {
        let Rect { x0, y0, x1, y1 } = self.page;
        let is_upright = |x: f64| places.iter().all(|it| (it.x - x).abs() < SAME_PLACE);
        let is_level = |y: f64| places.iter().all(|it| (it.y - y).abs() < SAME_PLACE);
        is_upright(x0) || is_upright(x1) || is_level(y0) || is_level(y1)
    }

    /// Whether one span follows another on both its sides.
    fn goes_on(&self, before: Span, after: Span) -> bool {
        let end = |first: CurveIndex, count: usize| {
            first.advanced(count, self.stack.ring(first).nodes.len())
        };
        end(before.first, before.count) == after.first
            && after.twin.map(|twin| end(twin, after.count)) == before.twin
    }

    /// Whether a span is a whole ring with no junction on it.
    pub(super) fn is_closed(&self, span: Span) -> bool {
        self.goes_on(span, span)
    }

    /// Marks the ends at which some chains meet, so that they move together or not at all.
    pub(super) fn tie(&self, chains: &mut [Chain]) {
        let ends = Vec::from_iter(chains.iter().flat_map(Chain::ends).copied());
        for chain in chains.iter_mut().filter(|chain| !chain.is_closed) {
            for index in [0, chain.nodes.len() - 1] {
                let node = &mut chain.nodes[index];
                let place = node.place;
                let meeting = ends.iter().filter(|end| end.place == place);
                node.meeting = meeting.clone().count();
                node.keeps = [0, 1].map(|axis| meeting.clone().any(|end| end.keeps[axis]));
                node.is_movable &= !self.pinned.contains(&place);
            }
        }
    }
}

/// The other side runs backwards, so it starts with the later span.
fn joined(before: Span, after: Span) -> Span {
    Span {
        first: before.first,
        count: before.count + after.count,
        twin: after.twin,
    }
}
