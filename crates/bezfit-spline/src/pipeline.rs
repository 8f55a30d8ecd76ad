//! The stages of a fit, in order: partition, join, repair, simplify, thin, polish.

use bezfit_curve::{Cancelled, Progress};
use rayon::prelude::*;

use crate::chain::{Chain, Id};
use crate::joining::join_pieces;
use crate::model::Model;
use crate::partition::partition;
use crate::polygon;
use crate::ring::ring_pieces;
use crate::samples::Samples;
use crate::search::{Search, Sweep};
use crate::segment::{Hold, Segment};
use crate::solve::Window;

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

/// Fits samples with nodes at the `holds`.
pub(crate) fn fit_chain(
    samples: &Samples,
    holds: &[(usize, Hold)],
    model: Model,
    progress: &Progress,
) -> Result<Chain, Cancelled> {
    let cuts = cuts(samples, holds);
    if cuts.len() == usize::from(!samples.closed) {
        let chain = fit_run(samples, model, 1.0);
        return progress.finish().map(|()| chain);
    }
    let count = samples.len();
    let end = if samples.closed {
        cuts[0].0 + count
    } else {
        count - 1
    };
    let runs: Vec<Chain> = (0..cuts.len())
        .into_par_iter()
        .map(|run| {
            let steps = cuts.get(run + 1).map_or(end, |cut| cut.0) - cuts[run].0;
            let share = steps as f64 / count as f64;
            progress.advance(0.0)?;
            let chain = fit_run(&samples.run(cuts[run].0, steps), model, share);
            progress.advance(share).map(|()| chain)
        })
        .collect::<Result<_, _>>()?;

    let (mut segments, mut t, mut seams) = (Vec::new(), vec![1.0; count], Vec::new());
    for (run, &(cut, hold)) in runs.iter().zip(&cuts) {
        let start = segments.len();
        seams.push(start);
        segments.extend(run.segments().map(|segment| Segment {
            first: (cut + segment.first) % count,
            ..*segment
        }));
        segments[start].hold = hold;
        // A run's last point is the next one's first.
        let steps = run.t.len() - 1;
        (0..steps).for_each(|step| t[(cut + step) % count] = run.t[step]);
        if let Some(last) = segments
            .last_mut()
            .filter(|_| samples.closed || cut + steps < end)
        {
            last.len -= 1;
        }
    }
    let mut window = Window::new(model);
    let mut search = Search {
        samples,
        chain: Chain::new(&segments, t, samples.closed),
        window: &mut window,
        reach: 1,
    };
    search.sweep(Sweep::Simplify, seams.iter().copied(), usize::MAX);
    smooth_and_tidy(&mut search, seams);
    Ok(search.chain)
}

/// Smooths the corners that may not stand, then removes what it can there and at `untidy`.
fn smooth_and_tidy(search: &mut Search<'_>, mut untidy: Vec<Id>) {
    untidy.extend(search.smooth_banned_corners());
    let sweep = if search.window.model.fewest {
        Sweep::Thin
    } else {
        Sweep::Simplify
    };
    search.sweep(sweep, untidy, usize::MAX);
}

/// Where runs start: at an open path's start, at the holds, and evenly within long stretches.
fn cuts(samples: &Samples, holds: &[(usize, Hold)]) -> Vec<(usize, Hold)> {
    let count = samples.len();
    let mut fixed = holds.to_vec();
    if !samples.closed {
        fixed.insert(0, (0, Hold::End));
    } else if fixed.is_empty() && count > LONGEST_RUN {
        fixed.push((0, Hold::Free));
    }
    let mut cuts = Vec::new();
    for (index, &(start, hold)) in fixed.iter().enumerate() {
        let last = if samples.closed {
            fixed[0].0 + count
        } else {
            count - 1
        };
        let steps = fixed.get(index + 1).map_or(last, |next| next.0) - start;
        let parts = steps
            .div_ceil(LONGEST_RUN)
            .max(if samples.closed && fixed.len() == 1 {
                2
            } else {
                1
            });
        cuts.extend((0..parts).map(|part| {
            (
                start + steps * part / parts,
                if part == 0 { hold } else { Hold::Free },
            )
        }));
    }
    cuts
}

/// Fits an open path or a whole ring, with a `share` of the base work.
fn fit_run(samples: &Samples, model: Model, share: f64) -> Chain {
    let mut window = Window::new(model);
    let chain = first_chain(samples, &mut window);
    improve(samples, chain, &mut window, share)
}

/// Loosely fitted pieces, made to meet.
pub(crate) fn first_chain(samples: &Samples, window: &mut Window) -> Chain {
    let pieces = match samples.closed {
        true => ring_pieces(samples, window),
        false => partition(samples, &polygon::vertices(samples), window),
    };
    join_pieces(pieces, samples)
}

/// Makes a first chain valid, and then as short as a `share` of the base work can.
pub(crate) fn improve(samples: &Samples, chain: Chain, window: &mut Window, share: f64) -> Chain {
    let mut search = Search {
        samples,
        chain,
        window,
        reach: 1,
    };
    search.settle();
    let rough = search.repair();
    search.sweep(Sweep::Simplify, rough, usize::MAX);
    smooth_and_tidy(&mut search, Vec::new());

    let (model, points) = (search.window.model, search.samples.len() as f64);
    let allowed = (SHORT_WORK * points.max(LEAST_POINTS * share))
        .min(BASE_WORK * share + POINT_WORK * points);
    let limit = (model.effort * allowed) as usize;
    let stages: &[(Sweep, usize)] = match model.fewest {
        true => &[
            (Sweep::Simplify, 1),
            (Sweep::Thin, 1),
            (Sweep::Thin, 2),
            (Sweep::Refine, 1),
        ],
        false => &[(Sweep::Simplify, 1), (Sweep::Refine, 1)],
    };
    for &(sweep, reach) in stages {
        search.reach = reach;
        let ids: Vec<Id> = search.chain.ids().collect();
        search.sweep(sweep, ids, limit);
    }
    if model.fewest {
        search.try_one_cubic();
    }
    search.polish(limit);
    search.chain
}
