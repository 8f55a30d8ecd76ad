//! The stages of a fit, in order: partition, join, repair, simplify, thin, polish, and then
//! whatever else is asked of the curve.

use bezfit_curve::Progress;
use rayon::prelude::*;

use crate::attempt::Attempt;
use crate::chain::{Chain, Id};
use crate::model::Model;
use crate::prepare::Input;
use crate::samples::Samples;
use crate::search::{Search, Sweep};
use crate::segment::{Hold, Segment};
use crate::solve::Window;
use crate::{Error, Result};

/// The most points fitted in one run. Runs fit in the cache and go to different threads; the
/// number is fixed so that the result does not depend on how many there are.
const LONGEST_RUN: usize = 16384;
/// The work allowed for each point of a short path, in point visits of about 5 ns: a pen stroke of
/// 200 points stays under a millisecond.
const SHORT_WORK: f64 = 600.0;
/// The work allowed for a long path, and for each of its points.
const BASE_WORK: f64 = 1000000.0;
const POINT_WORK: f64 = 55.0;
/// The fewest points that a path counts as.
const LEAST_POINTS: f64 = 200.0;
/// The number of points, at unit effort, that are so few that a thorough search takes no time.
const FEW_POINTS: f64 = 32.0;
/// The number of segments, at unit effort, up to which a thorough search respaces whole runs.
const MOST_RESPACED: f64 = 400.0;

impl<const N: usize> Attempt<N> {
    /// Fits at least two distinct points to a tolerance in the frame's units, under the contract
    /// and all that the options ask for.
    pub(crate) fn new(input: &Input<'_, N>, tolerance: f64, progress: &Progress) -> Result<Self> {
        let samples = input.samples(tolerance);
        let model = input.model(&samples, tolerance);
        let mut search = match &cuts(&samples)[..] {
            [_, _] => Search::of_run(&samples, model, 1.0),
            cuts => Search::of_runs(&samples, cuts, model, progress)?,
        };
        search.progress = progress.clone();
        let is_short = model.fewest && input.points.len() as f64 <= FEW_POINTS * model.effort;
        if input.has_constraints() || is_short {
            search.constrain(input);
        }
        if N == 2 && input.has_arcs() {
            search.find_arcs();
        }
        progress.finish()?;
        let is_aimed = |side: usize| search.chain.rims[side].direction().is_some();
        if (0..2).any(|side| input.tangent(side).is_some() && !is_aimed(side)) {
            return Err(Error::Conflict(
                "an end tangent points back along the path; it gives the direction of travel",
            ));
        }
        Ok(Self {
            chain: search.chain,
            samples,
            model,
        })
    }
}

/// Where runs start and end: at an open path's ends, at the holds, and evenly within long stretches.
/// A ring's last cut is its first, a whole turn later.
fn cuts<const N: usize>(samples: &Samples<N>) -> Vec<(usize, Hold)> {
    let mut fixed = samples.holds.clone();
    if samples.closed {
        let (first, hold) = fixed.first().copied().unwrap_or((0, Hold::Free));
        fixed.resize(fixed.len().max(1), (first, hold));
        fixed.push((first + samples.len(), hold));
    } else {
        fixed.insert(0, (0, Hold::End));
        fixed.push((samples.len() - 1, Hold::End));
    }
    let fewest_parts = 1 + usize::from(samples.closed && samples.holds.len() == 1);
    let mut cuts = vec![fixed[0]];
    for ends in fixed.windows(2) {
        let steps = ends[1].0 - ends[0].0;
        let parts = steps.div_ceil(LONGEST_RUN).max(fewest_parts);
        cuts.extend((1..parts).map(|part| (ends[0].0 + steps * part / parts, Hold::Free)));
        cuts.push(ends[1]);
    }
    cuts
}

impl<'a, const N: usize> Search<'a, N> {
    /// Fits an open path or a whole ring, with a `share` of the base work.
    pub(crate) fn of_run(run: &'a Samples<N>, model: Model<N>, share: f64) -> Self {
        let mut window = Window::new(model);
        Self::new(run, window.first_chain(run), window).improve(share)
    }

    /// Fits the runs between the cuts apart, and merges them.
    fn of_runs(
        samples: &'a Samples<N>,
        cuts: &[(usize, Hold)],
        model: Model<N>,
        progress: &Progress,
    ) -> Result<Self> {
        let count = samples.len();
        let fit = |ends: &[(usize, Hold)]| {
            let steps = ends[1].0 - ends[0].0;
            let share = steps as f64 / count as f64;
            progress.advance(0.0)?;
            let chain = Search::of_run(&samples.run(ends[0].0, steps), model, share).chain;
            progress.advance(0.9 * share)?;
            Ok(chain)
        };
        let runs: Vec<_> = cuts.par_windows(2).map(fit).collect::<Result<_>>()?;

        let mut segments: Vec<Segment<N>> = Vec::new();
        let mut t = vec![1.0; count];
        let mut seams = Vec::new();
        for (run, &(cut, hold)) in runs.into_iter().zip(cuts) {
            let start = segments.len();
            seams.push(start);
            segments.extend(run.segments());
            segments[start].hold = hold;
            for segment in &mut segments[start..] {
                segment.first = (cut + segment.first) % count;
            }
            // A run's last point is the next one's first.
            let steps = run.t.len() - 1;
            (0..steps).for_each(|step| t[(cut + step) % count] = run.t[step]);
            if samples.closed || seams.len() + 1 < cuts.len() {
                let last = segments[start..].iter_mut().rfind(|it| it.len > 0);
                last.into_iter().for_each(|last| last.len -= 1);
            }
        }
        let chain = Chain::new(&segments, t, samples.closed);
        let mut search = Self::new(samples, chain, Window::new(model));
        search.sweep(Sweep::Simplify, seams.clone());
        search.smooth_and_thin(seams);
        Ok(search)
    }

    /// Makes a first chain valid, and then as short as a `share` of the base work can.
    pub(crate) fn improve(mut self, share: f64) -> Self {
        let model = self.window.model;
        self.settle();
        let rough = self.repair();
        self.sweep(Sweep::Simplify, rough);
        self.smooth_and_thin(Vec::new());

        let points = self.samples.len() as f64;
        let short = SHORT_WORK * points.max(LEAST_POINTS * share);
        self.most_work =
            (model.effort * short.min(BASE_WORK * share + POINT_WORK * points)) as usize;
        self.sweep_all(Sweep::Simplify, 1);
        if model.fewest {
            self.sweep_all(Sweep::Thin, 1);
            self.sweep_all(Sweep::Thin, 2);
        }
        self.sweep_all(Sweep::Refine, 1);
        if model.fewest {
            self.try_one_cubic();
        }
        self.polish();
        self.most_work = usize::MAX;
        self
    }

    /// Smooths the corners that may not stand, then removes what it can there and at `untidy`.
    fn smooth_and_thin(&mut self, mut untidy: Vec<Id>) {
        untidy.extend(self.smooth_banned_corners());
        self.thin(untidy);
    }

    fn thin(&mut self, ids: Vec<Id>) {
        let fewest = self.window.model.fewest;
        self.sweep(if fewest { Sweep::Thin } else { Sweep::Simplify }, ids);
    }

    fn thin_thoroughly(&mut self) {
        self.thin(self.chain.ids());
        if self.chain.len() as f64 <= MOST_RESPACED * self.window.model.effort {
            self.sweep_all(Sweep::Thin, 2);
        }
    }

    /// Gives a valid chain its end tangents, extremes and continuous curvature, and thins it again.
    fn constrain(&mut self, input: &Input<'_, N>) {
        self.window.model.is_thorough = true;
        for side in 0..2 {
            if let Some(tangent) = input.tangent(side) {
                self.aim_end(side, tangent);
            }
        }
        if input.options.extrema {
            self.mark_extremes();
        }
        // Short segments are easier to remove before they are bound by curvature.
        self.thin_thoroughly();
        if input.options.g2 {
            self.curve_joins();
            self.thin_thoroughly();
        }
        self.sweep_all(Sweep::Simplify, 1);
        if self.window.model.effort > 0.0 {
            self.polish();
        }
    }
}
