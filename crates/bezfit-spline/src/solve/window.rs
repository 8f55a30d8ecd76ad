//! A private copy of a few neighbouring segments and their points, to try changes on.

use fearless_simd::Level;
use kurbo::Vec2;

use super::distances::{LANES, Sums};
use super::layout::{Layout, MOST_SEGMENTS};
use super::skyline::Skyline;
use crate::model::{CORNER_PRICE, Model, Rounding, least_segment_price};
use crate::samples::Samples;
use crate::segment::{Hold, Join, Segment, turn};

/// What lies beyond one end of a window.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Rim {
    /// Nothing yet: the end may move, but not along the curve.
    Loose,
    /// The end of an open path.
    End,
    /// Another segment, which fixes the node and has this direction there.
    Joined {
        join: Join,
        hold: Hold,
        direction: Vec2,
        line: bool,
    },
}

/// The segments and all that is derived from them; the solver keeps a second one for trial steps.
#[derive(Debug, Default)]
pub(crate) struct State {
    pub segments: Vec<Segment>,
    /// Each point's parameter on its segment.
    pub t: Vec<f64>,
    pub(super) sums: Vec<Sums>,
    pub(super) rounding: Vec<Rounding>,
    /// For each node, its offset beyond the room that it has around the data, in tolerances.
    pub(super) overshoot: Vec<Vec2>,
    pub loss: f64,
    pub(super) objective: f64,
    pub worst: f64,
}

impl State {
    fn with_room() -> Self {
        Self {
            segments: Vec::with_capacity(MOST_SEGMENTS),
            sums: vec![Sums::default(); MOST_SEGMENTS],
            rounding: vec![Rounding::default(); MOST_SEGMENTS + 1],
            overshoot: vec![Vec2::ZERO; MOST_SEGMENTS + 1],
            ..Self::default()
        }
    }
}

#[derive(Debug)]
pub(crate) struct Window {
    pub model: Model,
    /// The points from index 1 on, between the one before and the one after.
    pub samples: Samples,
    pub rims: [Rim; 2],
    pub state: State,
    /// Points and segments visited so far: a clock that is the same on every machine.
    pub work: usize,
    /// Scales the penalty on unusual handle lengths.
    pub fairing: f64,
    pub(super) trial: State,
    pub(super) layout: Layout,
    pub(super) system: Box<Skyline>,
    pub(super) ordered: Vec<f64>,
    pub(super) level: Level,
}

impl Window {
    pub(crate) fn new(model: Model) -> Self {
        Self {
            model,
            samples: Samples::default(),
            rims: [Rim::Loose; 2],
            state: State::with_room(),
            work: 0,
            fairing: 1.0,
            trial: State::with_room(),
            layout: Layout::default(),
            system: Skyline::new(),
            ordered: Vec::new(),
            level: Level::new(),
        }
    }

    /// Takes `count` points from `first` on, and clears the segments.
    pub(crate) fn load(&mut self, source: &Samples, first: usize, count: usize) {
        let length = source.len();
        self.samples.clear();
        match (source.closed, first) {
            (false, 0) => self.samples.push_end(source, 0),
            _ => self.samples.extend_wrapped(source, first + length - 1, 1),
        }
        if source.closed || first + count < length {
            self.samples.extend_wrapped(source, first, count + LANES);
        } else {
            self.samples.extend_wrapped(source, first, count);
            (0..LANES).for_each(|_| self.samples.push_end(source, length - 1));
        }
        self.state.segments.clear();
        self.state.t.clear();
        self.state.t.resize(self.samples.len(), 0.0);
    }

    /// The join and hold at a node; node `i` is the start of segment `i`.
    #[inline]
    pub(crate) fn node(&self, segments: &[Segment], node: usize) -> (Join, Hold) {
        match self.rim_at(segments, node) {
            None => (segments[node].join, segments[node].hold),
            Some(Rim::Joined { join, hold, .. }) => (join, hold),
            Some(Rim::Loose | Rim::End) => (Join::Corner, Hold::End),
        }
    }

    #[inline]
    pub(super) fn rim_at(&self, segments: &[Segment], node: usize) -> Option<Rim> {
        match node {
            0 => Some(self.rims[0]),
            _ => (node == segments.len()).then_some(self.rims[1]),
        }
    }

    /// The turn at a node if it is a corner, and whether it lies between two lines.
    #[inline]
    pub(super) fn corner_at(&self, segments: &[Segment], node: usize) -> Option<(f64, bool)> {
        if !matches!(
            self.node(segments, node),
            (Join::Corner, Hold::Free | Hold::Pinned | Hold::Forced)
        ) {
            return None;
        }
        let outside = match self.rim_at(segments, node) {
            Some(Rim::Joined {
                direction, line, ..
            }) => (direction, line),
            _ => (Vec2::ZERO, false),
        };
        let before = node
            .checked_sub(1)
            .map_or(outside, |i| (segments[i].end_direction(), segments[i].line));
        let after = segments
            .get(node)
            .map_or(outside, |segment| (segment.start_direction(), segment.line));
        Some((turn(before.0, after.0), before.1 && after.1))
    }

    /// The price of the segments and corners, and the number of corners that may not stand.
    pub(crate) fn price(&self) -> (f64, usize) {
        let segments = &self.state.segments;
        let mut price = segments
            .iter()
            .map(|segment| self.model.segment_price(segment))
            .sum();
        let mut banned = 0;
        for node in 0..=segments.len() {
            let Some((turn, between_lines)) = self.corner_at(segments, node) else {
                continue;
            };
            if self.node(segments, node).1 != Hold::Forced {
                let next = point_after(segments, node);
                let marked = self.samples.marks[next - 1].smooth;
                banned += usize::from(marked || !self.model.allows_corner(turn, between_lines));
                price += self.model.corner_price(turn);
            }
        }
        (price, banned)
    }

    /// The loss that the segments came with, before they are measured again.
    pub(crate) fn stored_loss(&self) -> f64 {
        self.state.segments.iter().map(|segment| segment.loss).sum()
    }

    /// The least that [`Self::price`] could become as the corners sharpen.
    pub(crate) fn least_price(&self) -> f64 {
        let segments = &self.state.segments;
        let corners = (0..=segments.len()).filter(|&node| {
            matches!(
                self.node(segments, node),
                (Join::Corner, Hold::Free | Hold::Pinned)
            )
        });
        segments.iter().map(least_segment_price).sum::<f64>()
            + CORNER_PRICE * corners.count() as f64
    }

    /// Makes every smooth join exactly smooth after an edit. False if no such shape exists.
    pub(crate) fn conform(&mut self) -> bool {
        let segments = &mut self.state.segments;
        let last = segments.len() - 1;
        for (side, rim) in self.rims.into_iter().enumerate() {
            let Rim::Joined {
                join: Join::Smooth,
                direction,
                line,
                ..
            } = rim
            else {
                continue;
            };
            let segment = &mut segments[side * last];
            match (segment.line, side) {
                (false, 0) => segment.aim_start(direction),
                (false, _) => segment.aim_end(direction),
                _ if line || turn(segment.start_direction(), direction) > 1e-7 => return false,
                _ => {}
            }
        }
        for node in 1..=last {
            let (left, right) = segments.split_at_mut(node);
            let (before, after) = (&mut left[node - 1], &mut right[0]);
            if after.join == Join::Smooth {
                if before.line && after.line {
                    return false;
                }
                Segment::align(before, after);
            }
        }
        true
    }
}

/// The index of the first point past a node.
#[inline]
pub(super) fn point_after(segments: &[Segment], node: usize) -> usize {
    segments
        .get(node)
        .map_or_else(|| segments[node - 1].points().end, |segment| segment.first)
}
