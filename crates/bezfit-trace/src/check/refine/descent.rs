//! Levenberg-Marquardt on the control points of some chains, against the pixels of a window.

use super::anchor;
use super::chain::{Anchor, Chain};
use super::equations;
use super::freedom::Freedoms;
use super::render::Rendering;
use super::window::Window;
use crate::check::cost::HOOK_PRICE;

/// The foretold gain of a step, in cubics, under which a descent has converged.
const CONVERGED: f32 = 0.1;
/// The longest step of a control point, in pixels, which is longer than a window.
const LONGEST_STEP: f64 = 32.0;
/// The damping to begin with, in cubics for each squared pixel of a step.
const FIRST_DAMPING: f64 = 0.1;
/// How much it falls after a step that gains, and rises after one that does not.
const EASING: f64 = 3.0;
const STIFFENING: f64 = 6.0;
/// The share of the gain that was foretold, from which a step is tried at twice its length. A
/// pixel shows an error of at most its own width, so the way to a far optimum is underestimated.
const WORTH_DOUBLING: f32 = 1.2;
const MOST_DOUBLINGS: usize = 3;

/// Some chains, drawn in a window.
#[derive(Debug, Clone)]
pub(super) struct State {
    pub chains: Vec<Chain>,
    pub rendering: Rendering,
    /// Of the residual, the anchors and the curves themselves.
    pub cost: f32,
    /// That of the next step, so that a descent can be taken up again.
    damping: f64,
}

#[derive(Debug, Clone, Copy)]
pub(super) struct Problem<'a> {
    pub window: &'a Window<'a>,
    /// The cost of a cubic.
    pub price: f32,
}

impl Problem<'_> {
    fn bending_price(&self) -> f64 {
        f64::from(HOOK_PRICE * self.price)
    }

    pub(super) fn state(&self, chains: Vec<Chain>) -> State {
        let rendering = self.window.render(&chains);
        let own_cost = |chain: &Chain| {
            let held: f64 = chain.anchors.iter().map(Anchor::cost).sum();
            let bent: f64 = chain.curves().map(equations::bending).sum();
            (held + self.bending_price() * bent) as f32 + self.price * chain.price()
        };
        let curves: f32 = chains.iter().map(own_cost).sum();
        State {
            cost: rendering.cost + curves,
            chains,
            rendering,
            damping: FIRST_DAMPING * f64::from(self.price),
        }
    }

    /// Lowers the cost by at most so many steps, through states that are allowed.
    pub(super) fn descend(
        &self,
        mut state: State,
        most_steps: usize,
        is_allowed: impl Fn(&State) -> bool,
    ) -> State {
        let least_gain = CONVERGED * self.price;
        let improves = |trial: &State, old: &State| trial.cost < old.cost && is_allowed(trial);
        let mut known = None;
        for _ in 0..most_steps {
            let freedoms = Freedoms::new(&state.chains);
            if freedoms.count == 0 {
                break;
            }
            let undamped = known.get_or_insert_with(|| {
                let State {
                    chains, rendering, ..
                } = &state;
                equations::assemble(
                    self.window,
                    rendering,
                    chains,
                    &freedoms,
                    self.bending_price(),
                )
            });
            let mut system = undamped.clone();
            for unknown in 0..system.gradient.len() {
                *system.at(unknown, unknown) += state.damping;
            }
            let (step, foretold) = system.solve();
            if foretold < f64::from(least_gain) || !foretold.is_finite() {
                break;
            }
            let mut best = self.stepped(&state, &freedoms, step, 1.0);
            if !improves(&best, &state) {
                state.damping *= STIFFENING;
                continue;
            }
            let mut length = 1.0;
            let is_short = state.cost - best.cost > WORTH_DOUBLING * foretold as f32;
            for _ in (0..MOST_DOUBLINGS).filter(|_| is_short) {
                length *= 2.0;
                let longer = self.stepped(&state, &freedoms, step, length);
                if !improves(&longer, &best) {
                    break;
                }
                best = longer;
            }
            best.damping = state.damping / EASING;
            state = best;
            known = None;
        }
        state
    }

    fn stepped(&self, from: &State, freedoms: &Freedoms, step: &[f64], length: f64) -> State {
        let mut chains = from.chains.clone();
        let amount = |unknown: usize| (step[unknown] * length).clamp(-LONGEST_STEP, LONGEST_STEP);
        let pairs = chains.iter_mut().zip(&from.chains);
        for ((chain, before), own) in pairs.zip(&freedoms.of_chain) {
            chain.shift(own.iter().map(|&it| (it, amount(it.unknown))));
            chain.confine(self.window.compared, before);
            anchor::follow(chain);
        }
        self.state(chains)
    }
}
