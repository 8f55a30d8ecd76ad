//! Lines and circular arcs: in place of all the cubics of a valid chain, or of those that the
//! points show to be arcs.

use super::edit::Edit;
use super::proposals::Proposals;
use super::redraw::place_along;
use super::trial::{Search, Sweep, Test};
use crate::chain::Id;
use crate::circle::{Circle, end_turns};
use crate::model::{LEAST_TURN, PARAMETER_WORTH, Surcharges};
use crate::segment::{Hold, Join, Kind, Segment};

/// The variance that decides, over that of the residuals: neighbouring points share their errors.
const CORRELATION: f64 = 6.0;
/// The least share of the variance that was given which is believed, however close the fit.
const LEAST_VARIANCE: f64 = 0.15;
/// The share of the variance by which an arc may fit worse than cubics for their being more pliant.
/// A renderer's errors follow the direction of an edge, so no number of points averages them out.
pub(super) const ARC_BIAS: f64 = 0.05;
/// How far a run may be from a line or an arc, in tolerances, for that to be worth trying.
const NEARLY_ROUND: f64 = 2.0;
/// The most cubics that become one arc.
const LONGEST_RUN: usize = 6;
/// The length, in tolerances, under which a segment is too short to show a corner at its ends.
const SHORT_SIDE: f64 = 2.0;
/// The cosine of the turn at an end (69°) from which a pair of arcs is a poor likeness of a cubic.
const WIDEST_TURN: f64 = 0.36;
/// The most halvings of a cubic. Its pairs of arcs are then within a ten-millionth of its length.
const MOST_HALVINGS: u32 = 8;

impl<const N: usize> Search<'_, N> {
    /// Makes arcs, circles and ellipses of what is one, and with `only_arcs` arcs of all the rest.
    pub(crate) fn find_arcs(&mut self) {
        self.price_parameters();
        let only_arcs = self.window.model.only_arcs;
        if self.replace_ring() {
            return;
        }
        self.sweep_all(Sweep::Round, 1);
        if only_arcs {
            self.replace_cubics();
            self.sweep_all(Sweep::Round, 1);
            self.sweep_all(Sweep::Thin, 2);
            self.polish();
        }
        self.impose_relations();
    }

    /// Prices parameters alone, against the noise that the residuals show.
    fn price_parameters(&mut self) {
        let loss: f64 = self.chain.segments().map(|segment| segment.loss).sum();
        let measured = PARAMETER_WORTH * loss / self.samples.len() as f64;
        let model = &mut self.window.model;
        let given = 1.0 / model.fidelity;
        let worth = if model.fewest {
            measured.max(1e-4)
        } else if model.only_arcs {
            given
        } else {
            (CORRELATION * measured).clamp(LEAST_VARIANCE * given, given)
        };
        model.fidelity = 1.0 / worth;
        if !model.fewest {
            model.bias = ARC_BIAS * given / PARAMETER_WORTH;
        }
        model.surcharges = Surcharges::default();
        model.curve = Kind::Arc;
        model.is_thorough = model.only_arcs;
    }

    /// Replaces each cubic by pairs of arcs, ever shorter until they keep the contract.
    fn replace_cubics(&mut self) {
        let mut pending = Vec::from_iter(self.chain.ids().into_iter().map(|id| (id, 0)));
        while let Some((id, halvings)) = pending.pop() {
            let is_done = self.chain[id].kind != Kind::Cubic || self.replace_cubic(id, halvings);
            if !is_done
                && halvings < MOST_HALVINGS
                && let Some(halves) = self.force(id, Edit::Cut(0.5, Hold::Free))
            {
                pending.extend(self.chain.ids_of(halves).map(|id| (id, halvings + 1)));
            }
        }
        // What is left becomes lines, together with a neighbour if it is too small for one.
        for id in self.chain.ids() {
            let is_usable = self.window.model.is_usable(&self.chain[id]);
            self.chain[id].verified &= is_usable && self.chain[id].kind != Kind::Cubic;
            if let Some(beside) = self.chain.next(id).or(self.chain.previous(id)) {
                self.chain[beside].verified &= is_usable;
            }
        }
        self.fall_back();
    }

    /// No fit here moves a neighbour, so that the ids of the cubics that are left stay theirs.
    fn replace_cubic(&mut self, id: Id, halvings: u32) -> bool {
        let turns = end_turns(self.chain[id].p);
        let is_gentle = turns.iter().all(|turn| turn[0] > WIDEST_TURN);
        if !is_gentle && halvings < MOST_HALVINGS {
            return false;
        }
        self.reach = 0;
        let fitted = self.attempt(id, Edit::Biarc, Test::Valid);
        self.reach = 1;
        // A short cubic has the bends that its whole had, which its own few points may not show.
        let shape = self.window.model.shape;
        if halvings > 1 {
            self.window.model.shape = shape.concessions()[1];
        }
        let replaced = fitted.or_else(|| self.force(id, Edit::Biarc));
        self.window.model.shape = shape;
        replaced.is_some()
    }

    /// The segments from this one on that are joined freely and all but smoothly.
    fn smooth_run(&self, id: Id) -> Vec<Segment<N>> {
        let model = &self.window.model;
        let short = f64::from(model.only_arcs) * SHORT_SIDE * model.tolerance;
        let goes_on = |&(previous, next): &(Id, Id)| {
            let [before, after] = [&self.chain[previous], &self.chain[next]];
            let is_smooth = after.join != Join::Corner || self.turn_into(next) < LEAST_TURN;
            after.hold == Hold::Free && (is_smooth || before.length().min(after.length()) < short)
        };
        let ids = self.chain.onward(id).take(LONGEST_RUN);
        let nodes = ids.clone().zip(ids.skip(1)).take_while(goes_on);
        let run = [id].into_iter().chain(nodes.map(|node| node.1));
        run.map(|id| self.chain[id]).collect()
    }

    /// One line or arc in place of a run, the longest first, and a smooth join for a shallow corner.
    pub(super) fn propose_rounding(&self, id: Id, edits: &mut Proposals<N>) {
        let run = self.smooth_run(id);
        for count in (1..=run.len()).rev() {
            let run = &run[..count];
            let has = |kind: Kind| run.iter().any(|it| it.kind == kind);
            let may_unite = count <= 3 && (has(Kind::Arc) || self.window.model.only_arcs);
            let may_round = !(has(Kind::Line) || has(Kind::Arc)) || (may_unite && count > 1);
            let may_flatten = may_unite && (count > 1 || has(Kind::Arc));
            for (kind, is_hopeful) in [(Kind::Line, may_flatten), (Kind::Arc, may_round)] {
                if is_hopeful && self.is_near(run, kind) {
                    edits.push((id, Edit::Redraw([count, 1], kind)));
                }
            }
        }
        if let [before, after, ..] = &run[..]
            && after.join == Join::Corner
            && before.kind.max(after.kind) == Kind::Arc
        {
            edits.push((id, Edit::Rejoin(Join::Smooth)));
        }
    }

    /// Whether a run lies near enough to one line or arc for a fit to be worth trying.
    fn is_near(&self, run: &[Segment<N>], kind: Kind) -> bool {
        const PLACES: u32 = 9;
        let length: f64 = run.iter().map(Segment::length).sum();
        let mut whole = Segment::new(kind, [run[0].p[0], run[run.len() - 1].p[3]], 0..0);
        if kind == Kind::Arc {
            whole.bend_through(place_along(run, 0.5 * length));
        }
        let circle = Circle::new(whole.p);
        let tolerances = run.iter().map(|it| self.tolerance_of(it));
        let reach = NEARLY_ROUND * tolerances.fold(0.0, f64::max);
        let along = |index: u32| length * (f64::from(index) + 0.5) / f64::from(PLACES);
        let mut places = (0..PLACES).map(|index| place_along(run, along(index)));
        circle.is_regular() && places.all(|place| circle.distance(place).abs() <= reach)
    }
}
