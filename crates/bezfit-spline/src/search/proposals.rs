//! Which edits are worth trying, and in what order.

use super::edit::Edit;
use super::trial::{Search, Sweep};
use crate::chain::Id;
use crate::model::{CUBIC_PRICE, LINE_PRICE};
use crate::segment::Kind::{Arc, Cubic, Line};
use crate::segment::{Hold, Join, Segment};
use crate::vector::turn;

/// How far a control point may be from the chord, in tolerances, for a line to be worth trying.
const NEARLY_STRAIGHT: f64 = 4.0;
/// The largest turn (about 50°) that is worth trying to smooth or remove.
const NEARLY_SMOOTH: f64 = 0.85;
/// How far a corner may lie from the segment that it replaces, in tolerances.
const NEARLY_SHARP: f64 = 3.0;
/// The length, in tolerances, from which a line is a feature that fewer segments do not outweigh.
const LONG_LINE: f64 = 40.0;
/// The price that a corner must be able to save for it to be tried in a bend.
const SHARPEN_STAKE: f64 = 2.0;
/// The surcharge under which a bend is too even to hide one.
const LEAST_SURCHARGE: f64 = 0.3;
/// The longest bend that may be a square end, in units of the corner rounding.
const CHAMFER_LENGTH: f64 = 20.0;
/// The most curves that are spread out again as one fewer: as a rule, and in a thorough search.
const LONGEST_RUNS: [usize; 2] = [4, 5];

/// Edits, each with the first segment that it changes.
pub(super) type Proposals<const N: usize> = Vec<(Id, Edit<N>)>;

impl<const N: usize> Search<'_, N> {
    pub(super) fn propose(&self, sweep: Sweep, id: Id, edits: &mut Proposals<N>) {
        match sweep {
            Sweep::Simplify => self.propose_simpler(id, edits),
            Sweep::Refine => {
                self.propose_simpler(id, edits);
                self.propose_detail(id, edits);
            }
            Sweep::Thin => self.propose_thinning(id, edits),
            Sweep::Round if N == 2 => self.propose_rounding(id, edits),
            Sweep::Round => {}
        }
    }

    fn propose_simpler(&self, id: Id, edits: &mut Proposals<N>) {
        let (segment, model) = (&self.chain[id], &self.window.model);
        let tolerance = self.tolerance_of(segment);
        let is_straight = |start: &Segment<N>, end: &Segment<N>| {
            let reach = NEARLY_STRAIGHT * tolerance + model.rounding;
            let inner = [start.p[1], start.p[2], start.p[3], end.p[1], end.p[2]];
            let offsets = inner.map(|it| it.distance2_from(start.p[0], end.p[3]));
            offsets.iter().all(|&it| it <= reach * reach)
        };
        let previous = self.chain.previous(id);
        if let Some(previous) = previous.filter(|_| segment.hold == Hold::Free) {
            let before = &self.chain[previous];
            if is_straight(before, segment) {
                edits.push((previous, Edit::Redraw([2, 1], Line)));
            }
            if let Some(after) = self.chain.next(id).map(|next| &self.chain[next])
                && after.hold == Hold::Free
                && model.corners
                && let Some(meeting) = Segment::tangents_meet(before, after)
                && (meeting - segment.eval(0.5)).norm()
                    <= NEARLY_SHARP * (tolerance + model.rounding)
                && segment.length() < before.length().max(after.length())
            {
                edits.push((previous, Edit::Collapse));
            }
        }
        if !segment.is_line() && is_straight(segment, segment) {
            edits.push((id, Edit::Reshape(Line)));
        }
        let Some(previous) = previous.filter(|_| self.turn_into(id) < NEARLY_SMOOTH) else {
            return;
        };
        let is_corner = segment.join == Join::Corner;
        // A search for the fewest segments thins smooth nodes later.
        if segment.hold == Hold::Free && (is_corner || !model.fewest) {
            edits.push((previous, Edit::Redraw([2, 1], Cubic)));
        }
        let pair = [&self.chain[previous], segment];
        let are_cubics = pair.iter().all(|it| it.kind == Cubic) && segment.hold == Hold::Free;
        for side in (0..2).filter(|_| are_cubics && !is_corner && !model.fewest) {
            let outer = pair[side].part(0.5 * side as f64, 0.5 * (side + 1) as f64);
            if outer.eval(0.5).distance2_from(outer.p[0], outer.p[3]) <= tolerance * tolerance {
                edits.push((previous, Edit::Straighten(side)));
            }
        }
        if is_corner && segment.hold < Hold::Forced {
            edits.push((previous, Edit::Rejoin(model.smooth)));
        }
    }

    fn propose_detail(&self, id: Id, edits: &mut Proposals<N>) {
        let (segment, model) = (&self.chain[id], &self.window.model);
        let is_short = segment.length() < CHAMFER_LENGTH * model.rounding;
        if is_short && !segment.is_line() && model.corners && !model.fewest {
            edits.extend(self.chain.previous(id).map(|it| (it, Edit::Chamfer)));
        }
        let stake = model.fidelity * segment.loss;
        let surcharge = model.segment_price(segment) - CUBIC_PRICE;
        let pairs = [[Line, Line], [Line, Cubic], [Cubic, Line], [Cubic, Cubic]];
        let may_hide_corner = surcharge + stake > SHARPEN_STAKE && surcharge > LEAST_SURCHARGE;
        if may_hide_corner && !segment.is_line() && model.corners {
            edits.extend(pairs.map(|kinds| (id, Edit::Sharpen(kinds))));
        }
        if segment.is_line() && stake > 0.5 * (CUBIC_PRICE - LINE_PRICE) {
            edits.push((id, Edit::Reshape(Cubic)));
        }
    }

    /// One curve fewer in place of each run from this segment on. A longer reach takes longer runs.
    fn propose_thinning(&self, id: Id, edits: &mut Proposals<N>) {
        let model = &self.window.model;
        if model.curve == Arc {
            self.propose_rounding(id, edits);
        }
        let most = LONGEST_RUNS[usize::from(model.is_thorough)];
        let longest = if self.reach > 1 { most } else { 2 };
        let mut has_line = false;
        for (count, member) in (1..=longest).zip(self.chain.onward(id)) {
            let segment = &self.chain[member];
            has_line |= segment.is_line();
            let is_hopeless = count > 2 && has_line && !model.is_thorough;
            let is_spare = segment.join != Join::Corner && segment.hold == Hold::Free;
            if is_hopeless || self.is_feature(member) || (count > 1 && !is_spare) {
                break;
            }
            if count > 1 {
                edits.push((id, Edit::Redraw([count, count - 1], model.curve)));
            }
        }
    }

    /// The turn at a segment's start.
    pub(super) fn turn_into(&self, id: Id) -> f64 {
        let leaving = self.chain[id].direction(0);
        let turn_from = |previous: Id| turn(self.chain[previous].direction(1), leaving);
        self.chain.previous(id).map_or(0.0, turn_from)
    }

    /// Whether a segment is a straight run, which fewer segments do not outweigh.
    pub(super) fn is_feature(&self, id: Id) -> bool {
        let segment = &self.chain[id];
        let is_long = segment.length() > LONG_LINE * self.tolerance_of(segment);
        segment.is_line() && segment.len > 2 && is_long
    }
}
