//! Last touches that change shapes but not structure.

use super::edit::Edit;
use super::trial::Search;
use crate::chain::Id;
use crate::segment::{Hold, Join, Kind, Segment};
use crate::solve::{Goal, Rim};

/// The mean squared error, in tolerances, under which a fit looks exact, and the penalty on
/// unusual handles fades out so that it can become so.
const EXACT_LOSS: f64 = 0.002;
/// The share of the loss that is too small to go on for: for the likeliest shape or an exact fit,
/// and for the fewest segments.
const PRECISION: [f64; 2] = [1e-3, 0.04];
/// The most segments that samples of one cubic are cut into at the finest tolerance.
const MOST_FOR_ONE: usize = 256;
/// The tolerance, in the frame's units, above which they are cut into four at most.
const FINE_TOLERANCE: f64 = 2e-4;
/// The mean squared error, in the frame's units, up to which a cubic may be in a wrong local minimum.
const NEARLY_ONE: f64 = 1e-6;
/// How many times that error a start must be heading for to be given up at once.
const FAR_FROM_ONE: f64 = 5e3;
/// Other starts for a lone cubic, which often has three local minima.
const SKEWS: [f64; 4] = [0.4, -0.4, 0.8, -0.8];

impl<const N: usize> Search<'_, N> {
    /// Brings each segment and its neighbours to their least squares, where that is valid.
    pub(crate) fn polish(&mut self) {
        let ids = self.chain.ids();
        // Every second window reaches all segments, which is enough where only the tolerance counts.
        let skipped = usize::from(self.window.model.fewest && ids.len() > 1);
        for id in ids.into_iter().skip(skipped).step_by(1 + skipped) {
            if self.must_stop() {
                break;
            }
            self.converge(id, Edit::Keep);
            if self.chain.len() == 1 && self.chain[id].kind == Kind::Cubic {
                for skew in SKEWS {
                    self.converge(id, Edit::Reseed(skew));
                }
            }
        }
        self.window.fairing = 1.0;
    }

    /// Replaces an open chain by one cubic if that fits. A tolerance near rounding takes more
    /// steps than the partition gives a piece.
    pub(crate) fn try_one_cubic(&mut self) {
        let (count, segments) = (self.samples.len(), self.chain.len());
        // Corners between pieces of a few points each prove nothing.
        let is_shredded = segments > 4 && 8 * segments > count;
        let is_corner = |segment: &Segment<N>| segment.join == Join::Corner;
        let is_smooth = !self.chain.segments().skip(1).any(is_corner);
        let is_fine = self.window.model.tolerance <= FINE_TOLERANCE;
        let most = if is_fine { MOST_FOR_ONE } else { 4 };
        let has_ends = !self.chain.closed && self.chain.rims == [Rim::End; 2];
        if !(has_ends && (2..=most).contains(&segments) && (is_shredded || is_smooth)) {
            return;
        }
        let window = &mut self.window;
        let ends = [0, count - 1].map(|sample| self.samples[sample].place);
        let near = NEARLY_ONE * count as f64 / self.samples[0].tolerance.powi(2);
        let mut least = f64::INFINITY;
        window.fairing = 0.0;
        window.rims = [Rim::End; 2];
        // Evenly spaced parameters come first, then those by chord length, then skewed ones.
        for (start, skew) in [0.0, 0.0].into_iter().chain(SKEWS).enumerate() {
            if start > 1 && least > near {
                break;
            }
            window.load(self.samples, 0, count);
            let mut cubic = Segment::new(Kind::Cubic, ends, 1..1 + count);
            cubic.hold = Hold::End;
            window.state.segments.push(cubic);
            if start == 0 {
                let parameters = window.state.t[1..=count].iter_mut().enumerate();
                parameters.for_each(|(index, t)| *t = index as f64 / (count - 1) as f64);
                window.fit_handles(0);
            } else {
                window.seed(0, skew);
            }
            // A loss that a few steps do not halve is not heading for zero.
            let mut goal = Goal::least_squares(f64::INFINITY, 8);
            goal.hopeless = (FAR_FROM_ONE * near).max(count as f64);
            let mut before = 2.0 * goal.hopeless;
            while !window.relax(goal) && window.state.loss < 0.5 * before {
                before = window.state.loss;
            }
            least = least.min(window.state.loss);
            if window.verify() {
                self.chain.commit(self.chain.whole, window);
                break;
            }
        }
        window.fairing = 1.0;
    }

    fn converge(&mut self, id: Id, edit: Edit<N>) {
        let (span, position) = self.open(id, edit, 1);
        let window = &mut self.window;
        let banned = window.price().1;
        let mut to_beat = window.stored_loss();
        let mut loss = to_beat;
        if !edit.apply(window, position) {
            return;
        }
        loop {
            window.fairing = (loss / (EXACT_LOSS * window.samples.len() as f64)).min(1.0);
            let share = PRECISION[usize::from(window.model.fewest && window.fairing == 1.0)];
            let inside = window.relax(Goal::least_squares(share * loss, 30));
            let reached = window.state.loss;
            if inside && reached < to_beat && window.price().1 <= banned && window.verify() {
                self.chain.commit(span, window);
                to_beat = reached;
            }
            if !(reached < 0.7 * loss && reached > 1e-20) {
                break;
            }
            loss = reached;
        }
    }

    /// Tries an edit for the smallest largest error, and keeps it if that falls to this `share`.
    pub(crate) fn flatten(&mut self, id: Id, edit: Edit<N>, share: f64) {
        let (span, position) = self.open(id, edit, 2);
        let window = &mut self.window;
        let worsts = window.state.segments.iter().map(|it| it.worst);
        let worst = worsts.fold(0.0, f64::max);
        let banned = window.price().1;
        if !edit.apply(window, position) {
            return;
        }
        let steps = if edit == Edit::Keep { 0 } else { 20 };
        window.relax(Goal::least_squares(1e-3 * worst, steps));
        if window.state.worst.is_finite() {
            window.flatten_errors(30);
        }
        let is_flatter = window.state.worst < share * share * worst;
        if is_flatter && window.price().1 <= banned && window.verify() {
            self.chain.commit(span, window);
        }
    }
}
