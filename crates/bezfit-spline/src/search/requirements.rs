//! The changes that must be made, adding segments if need be: smooth joins, end tangents, nodes at
//! the extremes, and continuous curvature.

use super::edit::Edit;
use super::trial::{Search, Test};
use crate::chain::{Id, Span};
use crate::segment::{Hold, Join, Kind, Segment};
use crate::shape::ROUNDING;
use crate::vector::Vector;

/// The shares of a segment that are bent beside a node, and fitted to the points.
const FITTED_SHARES: [f64; 3] = [0.4, 0.2, 0.05];
/// How often a smaller share is quartered, when the points no longer have a say: with the whole of
/// their shape kept, and with each concession.
const QUARTERINGS: [i32; 3] = [6, 12, 12];

impl<const N: usize> Search<'_, N> {
    /// Makes an edit that bends a share of a segment, with ever smaller shares. The curve then
    /// moves ever less, so this all but surely ends inside the tolerance.
    fn insist(&mut self, id: Id, edit: impl Fn(f64) -> Edit<N>) -> Option<Span> {
        let fitted = &FITTED_SHARES[..if self.window.model.is_thorough { 3 } else { 1 }];
        let attempt = |&share: &f64| self.attempt(id, edit(share), Test::Valid);
        let mut kept = fitted.iter().find_map(attempt);
        // What was asked for outright matters more than a flaw of shape too small to see.
        let shape = self.window.model.shape;
        let is_asked = self.window.model.is_thorough || !self.window.model.corners;
        let concessions = &shape.concessions()[..if is_asked { 3 } else { 2 }];
        for (&conceded, most) in concessions.iter().zip(QUARTERINGS) {
            self.window.model.shape = conceded;
            let mut shares = (0..most).map(|times| 0.2 * 0.25_f64.powi(times));
            kept = kept.or_else(|| shares.find_map(|share| self.force(id, edit(share))));
        }
        self.window.model.shape = shape;
        kept
    }

    /// Gives a smoother join to every node that `needs` one. Returns the segments changed.
    fn raise_joins(&mut self, join: Join, needs: impl Fn(&Self, Id) -> bool) -> Vec<Id> {
        let is_curved = join == Join::Curved;
        let bend = if is_curved { Edit::Blend } else { Edit::Ease };
        let mut changed = Vec::new();
        let mut pending = self.chain.ids();
        while let Some(id) = pending.pop() {
            let Some(previous) = self.chain.previous(id).filter(|_| needs(self, id)) else {
                continue;
            };
            let rejoined = self.attempt(previous, Edit::Rejoin(join), Test::Valid);
            if let Some(span) = rejoined.or_else(|| self.insist(previous, bend)) {
                pending.extend(self.chain.ids_of(span));
                changed.extend(self.chain.ids_of(span));
            }
        }
        changed
    }

    /// Smooths every corner that may not stand. Returns the segments changed.
    pub(crate) fn smooth_banned_corners(&mut self) -> Vec<Id> {
        self.raise_joins(Join::Smooth, |search, id| {
            let segment = &search.chain[id];
            let is_line = |id: Id| search.chain[id].is_line();
            let between_lines = is_line(id) && search.chain.previous(id).is_some_and(is_line);
            let turn = search.turn_into(id);
            let is_marked = search.samples.before(segment.first).is_smooth;
            let may_stand = search.window.model.allows_corner(turn, between_lines) && !is_marked;
            segment.join == Join::Corner && segment.hold != Hold::Forced && !may_stand
        })
    }

    /// Makes the curvature continuous at every smooth join.
    pub(crate) fn curve_joins(&mut self) {
        // A line forces its neighbours straight, which only a straight run is worth.
        for id in self.chain.ids() {
            let is_smooth = |id: Id| self.chain[id].join != Join::Corner;
            let is_bound = is_smooth(id) || self.chain.next(id).is_some_and(is_smooth);
            if is_bound && !self.is_feature(id) {
                self.chain[id].kind = Kind::Cubic;
            }
        }
        self.window.model.smooth = Join::Curved;
        self.reach = 2;
        self.raise_joins(Join::Curved, |it, id| it.chain[id].join == Join::Smooth);
        self.reach = 1;
    }

    /// Gives the start (0) or the end (1) of an open path a direction, if anything can.
    pub(crate) fn aim_end(&mut self, side: usize, direction: Vector<N>) {
        let id = self.chain.ids()[side * (self.chain.len() - 1)];
        let aim = |share: f64| Edit::Aim(side, direction, share);
        let whole = self.attempt(id, aim(1.0), Test::Valid);
        whole.or_else(|| self.insist(id, aim));
    }

    /// Puts a node wherever x or y turns back, and keeps it so from now on.
    pub(crate) fn mark_extremes(&mut self) {
        let mut pending = self.chain.ids();
        while let Some(id) = pending.pop() {
            if let Some(t) = first_extreme(&self.chain[id]) {
                let (span, _) = self.open(id, Edit::Keep, 0);
                Edit::Cut(t, Hold::Extreme).apply(&mut self.window, 0);
                let parts = self.chain.commit(span, &self.window);
                pending.extend(self.chain.next(parts.first));
            }
        }
        for id in self.chain.ids() {
            let segment = &mut self.chain[id];
            let is_level = (0..2).any(|axis| segment.handle(0)[axis].abs() <= ROUNDING);
            if is_level && segment.join != Join::Corner {
                segment.hold = segment.hold.max(Hold::Extreme);
            }
        }
        self.window.model.shape.extremes = true;
    }
}

/// The least parameter at which a cubic's x or y turns back.
fn first_extreme<const N: usize>(segment: &Segment<N>) -> Option<f64> {
    let [_, c1, c2, c3] = segment.coefficients();
    let mut extremes = Vec::new();
    for axis in (0..2).filter(|_| segment.kind == Kind::Cubic) {
        let roots = kurbo::common::solve_quadratic(c1[axis], 2.0 * c2[axis], 3.0 * c3[axis]);
        let is_apart =
            |t: f64, end: usize| (segment.eval(t) - segment.p[end])[axis].abs() > ROUNDING;
        let turns_back = |&t: &f64| t > 0.0 && t < 1.0 && is_apart(t, 0) && is_apart(t, 3);
        extremes.extend(roots.into_iter().filter(turns_back));
    }
    extremes.into_iter().reduce(f64::min)
}
