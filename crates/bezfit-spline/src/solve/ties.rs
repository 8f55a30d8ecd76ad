//! The equalities that the unknowns do not keep by construction.
//!
//! A step follows them to first order, as heavy residuals. Newton's method then restores them.

use super::window::{Rim, State, Window};
use crate::circle::{Circle, end_turns};
use crate::segment::{Hold, Join, Kind, Segment};
use crate::vector::Vector;

/// The residual, in the frame's units, at which an equality holds.
const EXACT: f64 = 1e-13;
/// The most Newton steps. From a small violation three are enough.
const MOST_STEPS: usize = 12;
/// The weight of the shortest move beside that of the equalities.
const LEAST_MOVE: f64 = 1e-8;
/// The share of a handle's length by which it is moved to find a derivative.
const NUDGE: f64 = 1e-7;

/// An equality between two segments, or within one.
#[derive(Debug, Clone, Copy)]
pub(crate) enum Tie<const N: usize> {
    /// Its two ends turn equally from its chord, as an arc's do.
    Circular,
    /// The first ends with the curvature with which the second starts.
    Curvature,
    /// At its start (0) or its end (1) it has the curvature of a neighbour with this handle length.
    GivenCurvature(usize, Vector<N>, f64),
    /// It starts level or upright, whichever is nearer.
    Level,
    /// Their chords are parallel or square, whichever is nearer.
    Aligned,
    /// Two arcs have one radius.
    Radius,
    /// Two arcs have one centre.
    Center,
}

/// A tie, with the indices of its segments in the window.
pub(crate) type Relation<const N: usize> = (Tie<N>, [usize; 2]);

impl<const N: usize> Tie<N> {
    /// How far the segments are from it. The length of their shorter handle, `arm`, makes that a
    /// length.
    fn residual(self, [first, second]: &[Segment<N>; 2], arm: f64) -> Vector<N> {
        let scalar = |value: f64| Vector::xy(value * arm, 0.0);
        let smaller = |a: f64, b: f64| if a.abs() < b.abs() { a } else { b };
        let curvature = |arc: &Segment<N>| Circle::new(arc.p).curvature;
        let center =
            |arc: &Segment<N>| arc.p[0] + arc.direction(0).turn_90() * curvature(arc).recip();
        match self {
            Self::Curvature => (first.curvature(1) - second.curvature(0)) * (arm * arm),
            Self::GivenCurvature(side, given, its_arm) => {
                (first.curvature(side) - given) * arm.min(its_arm).powi(2)
            }
            // The rest are found in the plane only.
            _ if N > 2 => Vector::ZERO,
            Self::Circular => {
                let [start, end] = end_turns(first.p);
                scalar(start.cross(end) / (start + end).norm().max(1e-9))
            }
            Self::Level => scalar(smaller(first.direction(0)[0], first.direction(0)[1])),
            Self::Aligned => {
                let [a, b] = [first, second].map(|line| line.chord().unit());
                scalar(smaller(a.dot(b), a.cross(b)))
            }
            Self::Radius => {
                let [a, b] = [first, second].map(|arc| curvature(arc).abs());
                scalar((a - b) / (a + b))
            }
            Self::Center => {
                (center(first) - center(second)) * (arm * curvature(first).abs()).min(1.0)
            }
        }
    }
}

impl<const N: usize> Window<N> {
    /// Lists the equalities that bind the segments.
    pub(super) fn gather_ties(&mut self) {
        let segments = &self.state.segments;
        let last = segments.len() - 1;
        self.ties.clone_from(&self.relations);
        for (index, segment) in segments.iter().enumerate() {
            if segment.kind == Kind::Arc {
                self.ties.push((Tie::Circular, [index; 2]));
            }
            let Some(before) = self.sides(last + 1, index)[0] else {
                continue;
            };
            if segment.join == Join::Curved {
                self.ties.push((Tie::Curvature, [before, index]));
            }
            if segment.hold == Hold::Extreme {
                self.ties.push((Tie::Level, [index; 2]));
            }
        }
        for (side, rim) in self.rims.iter().enumerate() {
            if let Rim::Joined(outside) = rim
                && let Some((curvature, arm)) = outside.bend
            {
                let tie = Tie::GivenCurvature(side, curvature, arm);
                self.ties.push((tie, [side * last; 2]));
            }
        }
    }

    /// The two segments of a tie, and their shorter handle. They are moved to the origin, where a
    /// nudge keeps its digits however short that handle is.
    fn tied(state: &State<N>, pair: [usize; 2]) -> ([Segment<N>; 2], f64) {
        let mut segments = pair.map(|index| state.segments[index]);
        let origin = segments[0].p[3];
        for segment in &mut segments {
            segment.p = segment.p.map(|point| point - origin);
        }
        let arm = state.gauges[pair[0]].arms[1].min(state.gauges[pair[1]].arms[0]);
        (segments, arm.min(state.gauges[pair[0]].length))
    }

    /// Adds the equalities to the normal equations, linearised by forward differences.
    pub(super) fn add_ties(&mut self, state: &State<N>, weight: f64) {
        let mut slopes: Vec<(usize, Vector<N>)> = Vec::new();
        for &(tie, pair) in &self.ties {
            let (segments, arm) = Self::tied(state, pair);
            let residual = tie.residual(&segments, arm);
            slopes.clear();
            for which in 0..1 + usize::from(pair[0] != pair[1]) {
                for link in self.layout.links_of(pair[which]) {
                    let step = NUDGE * arm / link.by.norm().max(1e-9 * arm) + 1e-300;
                    let mut moved = segments;
                    let segment = &mut moved[which];
                    segment.p[link.part] += link.by * step;
                    if segment.is_line() {
                        segment.straighten();
                    } else if link.part % 3 == 0 {
                        segment.p[1 + link.part / 3] += link.by * step;
                    }
                    let change = tie.residual(&moved, arm) - residual;
                    slopes.push((link.unknown, change * (1.0 / step)));
                }
            }
            for (index, &(unknown, slope)) in slopes.iter().enumerate() {
                self.system.gradient[unknown] += weight * slope.dot(residual);
                *self.system.at(unknown, unknown) += weight * slope.norm2();
                for &(other, by) in &slopes[..index] {
                    self.system.add_pair(unknown, other, weight * slope.dot(by));
                }
            }
        }
    }

    /// Moves the segments as little as makes every equality hold. False if nothing does.
    pub(super) fn restore_ties(&mut self, state: &mut State<N>) -> bool {
        for _ in 0..MOST_STEPS {
            state.gauge();
            let holds = |&(tie, pair): &Relation<N>| {
                let (segments, arm) = Self::tied(state, pair);
                tie.residual(&segments, arm).norm() <= EXACT
            };
            if self.ties.iter().all(holds) {
                return true;
            }
            self.link(state);
            for index in 0..state.segments.len() {
                for link in self.layout.links_of(index) {
                    *self.system.at(link.unknown, link.unknown) += LEAST_MOVE * link.by.norm2();
                }
            }
            self.add_ties(state, 1.0);
            self.system.solve();
            self.take_step(&state.gauges, &mut state.segments);
        }
        false
    }
}
