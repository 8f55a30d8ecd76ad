//! A fit with a given number of segments: a search for the smallest tolerance that allows it.

use bezfit_curve::{Cancelled, Progress};

use crate::Error;
use crate::attempt::{Attempt, attempt};
use crate::chain::Id;
use crate::prepare::Input;
use crate::search::{Edit, Search};
use crate::segment::Join;
use crate::solve::Window;

/// A tolerance, in the frame's units, that any curve in the frame meets.
const LOOSEST: f64 = 64.0;
/// The finest tolerance tried, in the frame's units.
const FINEST: f64 = 1e-9;
/// The ratio of tolerances at which the search stops.
const CLOSE_ENOUGH: f64 = 1.03;
/// How often every segment is revisited to lower the largest error.
const FLATTENING_ROUNDS: usize = 4;
/// About how many tolerances a search tries, to share its progress among them.
const USUAL_ATTEMPTS: f64 = 12.0;

/// The fit at the smallest tolerance, in the frame's units, that takes at most `asked` segments.
pub(crate) fn tightest<T>(
    input: &Input<'_>,
    asked: usize,
    progress: &Progress,
    fit: impl Fn(f64, &Progress) -> Result<T, Error>,
    segments: impl Fn(&T) -> usize,
) -> Result<T, Error> {
    let fit = |tolerance| fit(tolerance, &progress.part(1.0 / USUAL_ATTEMPTS));
    let least_scale = (0..input.points.len())
        .map(|point| input.tolerance_scale(point))
        .fold(1.0, f64::min);
    let finest = FINEST.max(4.0 * input.frame.resolution / least_scale);
    // Coming down from above never fits far more segments than were asked for.
    let (mut low, mut high, mut bracketed) = (finest, LOOSEST.max(finest), false);
    let mut best = fit(high)?;
    if segments(&best) > asked {
        return Err(Error::TooFewSegments {
            asked,
            needed: segments(&best),
        });
    }
    let mut tolerance = finest.max(1.0);
    while high > CLOSE_ENOUGH * low {
        let fit = fit(tolerance)?;
        if segments(&fit) <= asked {
            (high, best) = (tolerance, fit);
        } else {
            (low, bracketed) = (tolerance, true);
        }
        tolerance = if bracketed {
            (low * high).sqrt()
        } else {
            (high / 8.0).max(low)
        };
    }
    Ok(best)
}

/// The best plane fit found with at most `asked` segments, and as many as help.
pub(crate) fn fit_count(
    input: &Input<'_>,
    asked: usize,
    progress: &Progress,
) -> Result<Attempt, Error> {
    let fit = |tolerance, progress: &Progress| Ok(attempt(input, tolerance, progress)?);
    let mut best = tightest(input, asked, progress, fit, |fit| fit.chain.len())?;
    let mut window = Window::new(best.model);
    window.fairing = 0.01;
    let mut search = Search {
        samples: &best.samples,
        chain: best.chain,
        window: &mut window,
        reach: 2,
    };
    spend_segments(&mut search, asked, progress)?;
    for _ in 0..FLATTENING_ROUNDS {
        for id in search.chain.ids().collect::<Vec<Id>>() {
            progress.advance(0.0)?;
            search.flatten(id, Edit::Keep, 1.0);
            // A line is kept unless a cubic does clearly better.
            if search.chain[id].line {
                search.flatten(id, Edit::Reshape { line: false }, 0.8);
            }
        }
    }
    best.chain = search.chain;
    Ok(best)
}

/// Splits the worst segments while there are segments to spare and it helps.
fn spend_segments(
    search: &mut Search<'_>,
    asked: usize,
    progress: &Progress,
) -> Result<(), Cancelled> {
    while search.chain.len() < asked {
        let mut ids: Vec<Id> = search.chain.ids().collect();
        ids.sort_by(|&a, &b| search.chain[b].worst.total_cmp(&search.chain[a].worst));
        let before = search.chain.len();
        for id in ids {
            if search.chain.len() < asked {
                progress.advance(0.0)?;
                search.flatten(
                    id,
                    Edit::Split {
                        at: search.worst_share(id),
                        lines: [false; 2],
                        join: Join::Smooth,
                    },
                    0.99,
                );
            }
        }
        if search.chain.len() == before {
            break;
        }
    }
    Ok(())
}
