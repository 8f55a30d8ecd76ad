//! Last touches that change shapes but not structure.

use super::edit::Edit;
use super::trial::Search;
use crate::chain::{Chain, Id};
use crate::segment::{Hold, Join, Segment};
use crate::solve::{Goal, Rim};

/// The mean squared error, in tolerances, under which a fit looks exact, and the penalty on
/// unusual handles fades out so that it can become so.
const EXACT_LOSS: f64 = 0.002;
/// The share of the loss that is too small to go on for: for the likeliest shape or an exact fit,
/// and for the fewest segments.
const PRECISION: [f64; 2] = [1e-3, 0.02];
/// The most segments that samples of one cubic are cut into at the finest tolerance.
const MOST_FOR_ONE: usize = 256;
/// The tolerance, in the frame's units, above which they are cut into four at most.
const FINE_TOLERANCE: f64 = 2e-4;

/// The mean squared error, in the frame's units, up to which a cubic may be in a wrong local minimum.
const NEARLY_ONE: f64 = 1e-6;
/// Other starts for a lone cubic, which often has three local minima.
const SKEWS: [f64; 4] = [0.4, -0.4, 0.8, -0.8];

impl Search<'_> {
    /// Brings each segment and its neighbours to their least squares, where that is valid.
    pub(crate) fn polish(&mut self, limit: usize) {
        self.reach = 1;
        let ids: Vec<Id> = self.chain.ids().collect();
        // Every second window reaches all segments, which is enough where the tolerance is all that counts.
        let skipped = usize::from(self.window.model.fewest && ids.len() > 1);
        for id in ids.into_iter().skip(skipped).step_by(1 + skipped) {
            if self.window.work >= limit {
                break;
            }
            self.converge(id, Edit::Keep);
            if self.chain.len() == 1 && !self.chain[id].line {
                SKEWS
                    .into_iter()
                    .for_each(|skew| self.converge(id, Edit::Reseed(skew)));
            }
        }
        self.window.fairing = 1.0;
    }

    /// Replaces an open chain by one cubic if that fits. A tolerance near rounding takes more
    /// steps than the partition gives a piece.
    pub(crate) fn try_one_cubic(&mut self) {
        let count = self.samples.len();
        // Corners between pieces of a few points each prove nothing.
        let shredded = self.chain.len() > 4 && 8 * self.chain.len() > count;
        let has_corners = !shredded
            && self
                .chain
                .segments()
                .skip(1)
                .any(|segment| segment.join == Join::Corner);
        let has_ends = !self.chain.is_closed() && self.chain.lead() == Rim::End;
        if !has_ends || !(2..=MOST_FOR_ONE).contains(&self.chain.len()) || has_corners {
            return;
        }
        if self.chain.len() > 4 && self.window.model.tolerance > FINE_TOLERANCE {
            return;
        }
        let window = &mut *self.window;
        window.fairing = 0.0;
        let mut least = f64::INFINITY;
        for skew in [None, Some(0.0)].into_iter().chain(SKEWS.map(Some)) {
            if skew.is_some_and(|skew| skew != 0.0)
                && least * self.samples.tolerance[0].powi(2) > NEARLY_ONE * count as f64
            {
                break;
            }
            window.load(self.samples, 0, count);
            window.rims = [Rim::End; 2];
            let chord = Segment::line(
                self.samples.point(0),
                self.samples.point(count - 1),
                1..1 + count,
            );
            window.state.segments.push(Segment {
                line: false,
                hold: Hold::End,
                ..chord
            });
            if let Some(skew) = skew {
                window.seed(0, skew);
            } else {
                let parameters = window.state.t[1..=count].iter_mut().enumerate();
                parameters.for_each(|(index, t)| *t = index as f64 / (count - 1) as f64);
                window.fit_handles(0);
            }
            // A loss that a few steps do not halve is not heading for zero.
            let (mut before, goal) = (
                f64::INFINITY,
                Goal {
                    loss: f64::INFINITY,
                    precision: f64::INFINITY,
                    steps: 8,
                    press: false,
                },
            );
            while !window.relax(goal) && window.state.loss < 0.5 * before {
                before = window.state.loss;
            }
            least = least.min(window.state.loss);
            if window.verify() {
                let whole = Segment {
                    first: 0,
                    ..window.state.segments[0]
                };
                self.chain = Chain::new(&[whole], window.state.t[1..=count].to_vec(), false);
                break;
            }
        }
        window.fairing = 1.0;
    }

    fn converge(&mut self, id: Id, edit: Edit) {
        let (span, position) = self.open(id, edit);
        let (mut to_beat, banned) = (self.window.stored_loss(), self.window.price().1);
        let points = self.window.samples.len() as f64;
        let mut loss = to_beat;
        if !edit.apply(self.window, position) {
            return;
        }
        loop {
            self.window.fairing = (loss / (EXACT_LOSS * points)).min(1.0);
            let goal = Goal {
                loss: f64::INFINITY,
                precision: PRECISION
                    [usize::from(self.window.model.fewest && self.window.fairing == 1.0)]
                    * loss,
                steps: 30,
                press: false,
            };
            let inside = self.window.relax(goal);
            let reached = self.window.state.loss;
            if inside
                && reached < to_beat
                && self.window.price().1 <= banned
                && self.window.verify()
            {
                self.chain.commit(&span, self.window);
                to_beat = reached;
            }
            if !(reached < 0.7 * loss && reached > 1e-20) {
                break;
            }
            loss = reached;
        }
    }

    /// Tries an edit for the smallest largest error, and keeps it if that falls to this `share`.
    pub(crate) fn flatten(&mut self, id: Id, edit: Edit, share: f64) -> bool {
        let (span, position) = self.open(id, edit);
        let worst = self
            .window
            .state
            .segments
            .iter()
            .map(|segment| segment.worst)
            .fold(0.0, f64::max);
        let banned = self.window.price().1;
        if !edit.apply(self.window, position) {
            return false;
        }
        if edit != Edit::Keep {
            self.window.relax(Goal {
                loss: f64::INFINITY,
                precision: 1e-3 * worst,
                steps: 20,
                press: false,
            });
        }
        self.window.flatten_errors(30);
        let kept = self.window.state.worst < share * share * worst
            && self.window.price().1 <= banned
            && self.window.verify();
        if kept {
            self.chain.commit(&span, self.window);
        }
        kept
    }
}
