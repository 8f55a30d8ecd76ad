//! The search's state, its trial of one edit, and its sweeps over the chain.

use std::collections::{BTreeSet, VecDeque};

use bezfit_curve::Progress;

use super::edit::Edit;
use crate::chain::{Chain, Id, Span};
use crate::samples::Samples;
use crate::segment::Segment;
use crate::solve::{Goal, Window};

/// A fall in price that is too small to go on fitting a window for: for the likeliest shape, and
/// for the fewest segments.
const PRECISION: [f64; 2] = [0.1, 0.3];
/// The least that an edit must save, so that two edits never undo each other for ever.
const LEAST_SAVING: f64 = 0.05;
/// The most Gauss-Newton steps for an edit: as a rule, and in a thorough search.
const EDIT_STEPS: [usize; 2] = [16, 40];
/// How many times the loss that it may have an edit must be heading for to be given up at once.
/// A thorough search gives up none.
const HOPELESS: [f64; 2] = [30.0, f64::INFINITY];
/// The mean squared error, in tolerances, above which the largest is as good as never inside.
pub(super) const FULL_LOSS: f64 = 0.45;

/// What an edit must achieve to be kept, besides the contract.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Test {
    /// The price of the structure and the loss together falls.
    Cheaper,
    /// Nothing more.
    Valid,
}

/// The edits that a sweep tries.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Sweep {
    /// Those that simplify, where the evidence allows.
    Simplify,
    /// Also those that add detail, where the evidence asks for it.
    Refine,
    /// Those that spread a run of curves out again as one fewer.
    Thin,
    /// Those that make one line or arc of a run.
    Round,
}

pub(crate) struct Search<'a, const N: usize> {
    pub samples: &'a Samples<N>,
    pub chain: Chain<N>,
    pub window: Window<N>,
    /// How many segments on each side of an edit may move with it.
    pub reach: usize,
    /// Optional edits end when the window's work reaches this, or the progress is cancelled.
    pub most_work: usize,
    pub progress: Progress,
}

impl<'a, const N: usize> Search<'a, N> {
    pub(crate) fn new(samples: &'a Samples<N>, chain: Chain<N>, window: Window<N>) -> Self {
        Self {
            samples,
            chain,
            window,
            reach: 1,
            most_work: usize::MAX,
            progress: Progress::default(),
        }
    }

    /// Opens the window for an edit, and returns its span and the edit's position in it.
    pub(super) fn open(&mut self, first: Id, edit: Edit<N>, reach: usize) -> (Span, usize) {
        let len = edit.extent();
        let (span, position) = self.chain.widened(Span { first, len }, reach);
        self.chain.open(span, self.samples, &mut self.window);
        (span, position)
    }

    pub(super) fn settling(&self, loss: f64) -> Goal {
        let model = &self.window.model;
        Goal {
            loss,
            hopeless: loss.max(1e-9) * HOPELESS[usize::from(model.is_thorough)],
            precision: PRECISION[usize::from(model.fewest)] / model.fidelity,
            steps: EDIT_STEPS[usize::from(model.is_thorough)],
            press: true,
        }
    }

    /// Tries an edit, and returns the changed segments if it was kept.
    pub(super) fn attempt(&mut self, id: Id, edit: Edit<N>, test: Test) -> Option<Span> {
        let (span, position) = self.open(id, edit, self.reach);
        let fidelity = self.window.model.fidelity;
        let (price, banned) = self.window.price();
        let edited = self.chain.onward(id).take(edit.extent());
        let points: usize = edited.map(|id| self.chain[id].len).sum();
        let loss = self.window.stored_loss() + self.window.model.bias * points as f64;
        let to_beat = price + fidelity * loss - LEAST_SAVING;
        let corners = self.window.corners();
        if !edit.apply(&mut self.window, position) {
            return None;
        }
        // Two lines that come to meet make a corner. That needs a price, and comes too late once
        // the joins are bound.
        let keeps_joins = test == Test::Valid || self.window.model.is_thorough;
        if keeps_joins && self.window.corners() > corners {
            return None;
        }
        let mut most = FULL_LOSS * self.window.samples.len() as f64;
        if test == Test::Cheaper {
            most = most.min((to_beat - self.window.least_price()) / fidelity);
        }
        let mut goal = self.settling(most);
        if test == Test::Valid {
            goal.precision = f64::INFINITY;
        }
        if most < 0.0 || !self.window.relax(goal) {
            return None;
        }
        let (price, now_banned) = self.window.price();
        let pays = test == Test::Valid || price + fidelity * self.window.state.loss < to_beat;
        let is_kept = now_banned <= banned && pays && self.window.verify();
        is_kept.then(|| self.chain.commit(span, &self.window))
    }

    /// Makes an edit without a fit, if it is valid as it stands. The points keep their parameters,
    /// at which all that the edit leaves alone is known to hold.
    pub(super) fn force(&mut self, id: Id, edit: Edit<N>) -> Option<Span> {
        let (span, position) = self.open(id, edit, 0);
        let window = &mut self.window;
        let unusable = window.unusable();
        let is_made = edit.apply(window, position) && window.tie_up();
        let is_kept = is_made && window.unusable() <= unusable && window.verify();
        is_kept.then(|| self.chain.commit(span, window))
    }

    pub(crate) fn sweep_all(&mut self, sweep: Sweep, reach: usize) {
        self.reach = reach;
        self.sweep(sweep, self.chain.ids());
        self.reach = 1;
    }

    /// Edits the given segments, and then whatever that disturbs, until nothing helps.
    pub(crate) fn sweep(&mut self, sweep: Sweep, ids: Vec<Id>) {
        let test = match sweep {
            Sweep::Thin if self.window.model.fewest => Test::Valid,
            Sweep::Round if self.takes_any() => Test::Valid,
            _ => Test::Cheaper,
        };
        let mut queued = BTreeSet::from_iter(ids.iter().copied());
        let mut queue = VecDeque::from(ids);
        let mut edits = Vec::new();
        while let Some(id) = queue.pop_front() {
            queued.remove(&id);
            if self.must_stop() {
                break;
            }
            edits.clear();
            if self.chain.contains(id) {
                self.propose(sweep, id, &mut edits);
            }
            let attempt = |&(id, edit): &(Id, Edit<N>)| self.attempt(id, edit, test);
            let kept = edits.iter().find_map(attempt);
            let Some(changed) = kept else { continue };
            // To a sweep that looks back from a segment, the first of a window brings little news.
            let looks_back = matches!(sweep, Sweep::Simplify | Sweep::Refine);
            let skipped = usize::from(looks_back && changed.len > 2);
            let disturbed = self.chain.ids_of(changed).skip(skipped);
            queue.extend(disturbed.filter(|&id| queued.insert(id)));
        }
    }

    pub(super) fn must_stop(&self) -> bool {
        // Only a thorough search is slow enough to need asking.
        let is_cancelled = self.window.model.is_thorough && self.progress.advance(0.0).is_err();
        is_cancelled || self.window.work >= self.most_work
    }

    /// Whether any valid saving of a segment is wanted, however much closer the fit was before.
    pub(super) fn takes_any(&self) -> bool {
        self.window.model.fewest && self.window.model.is_thorough
    }

    pub(super) fn tolerance_of(&self, segment: &Segment<N>) -> f64 {
        let at = |offset: usize| self.samples.around(segment.first + offset).tolerance;
        // A guide's tolerance may be far wider than the points'.
        at(segment.len / 2).min(at(segment.len / 2 + 1))
    }
}
