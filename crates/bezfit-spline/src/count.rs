//! A fit with a given number of segments: a search for the smallest tolerance that allows it.

use crate::attempt::Attempt;
use crate::prepare::Input;
use crate::search::{Edit, Search};
use crate::segment::{Join, Kind};
use crate::solve::Window;
use crate::{Error, Result};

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

impl<const N: usize> Attempt<N> {
    /// The best fit found with at most `asked` segments, and as many as help.
    pub(crate) fn with_count(input: &Input<'_, N>, asked: usize) -> Result<Self> {
        let progress = &input.options.progress;
        let mut best = Self::tightest(input, asked)?;
        best.model.shape.extremes = input.options.extrema;
        if input.options.g2 {
            best.model.smooth = Join::Curved;
        }
        let mut window = Window::new(best.model);
        window.fairing = 0.01;
        let mut search = Search::new(&best.samples, best.chain, window);
        // The worst segments are split while there are segments to spare and it helps.
        let mut before = 0;
        while (before + 1..asked).contains(&search.chain.len()) {
            before = search.chain.len();
            let mut ids = search.chain.ids();
            ids.sort_by(|&a, &b| search.chain[b].worst.total_cmp(&search.chain[a].worst));
            for id in ids {
                if search.chain.len() < asked {
                    progress.advance(0.0)?;
                    search.flatten(id, search.split_at_worst(id), 0.99);
                }
            }
        }
        for _ in 0..FLATTENING_ROUNDS {
            for id in search.chain.ids() {
                progress.advance(0.0)?;
                search.flatten(id, Edit::Keep, 1.0);
                // A line is kept unless a cubic does clearly better.
                if search.chain[id].is_line() {
                    search.flatten(id, Edit::Reshape(Kind::Cubic), 0.8);
                }
            }
        }
        best.chain = search.chain;
        Ok(best)
    }

    /// The fit at the smallest tolerance that takes at most `asked` segments.
    fn tightest(input: &Input<'_, N>, asked: usize) -> Result<Self> {
        let progress = &input.options.progress;
        let fit = |tolerance| Self::new(input, tolerance, &progress.part(1.0 / USUAL_ATTEMPTS));
        let scales = (0..input.points.len()).map(|point| input.tolerance_scale(point));
        let mut low = FINEST.max(4.0 * input.frame.resolution / scales.fold(1.0, f64::min));
        let mut high = LOOSEST.max(low);
        let mut best = fit(high)?;
        let needed = best.chain.len();
        if needed > asked {
            return Err(Error::TooFewSegments { asked, needed });
        }
        // Coming down from above never fits far more segments than were asked for.
        let mut tolerance = low.max(1.0);
        let mut is_bracketed = false;
        while high > CLOSE_ENOUGH * low {
            let fit = fit(tolerance)?;
            if fit.chain.len() <= asked {
                high = tolerance;
                best = fit;
            } else {
                low = tolerance;
                is_bracketed = true;
            }
            let middle = (low * high).sqrt();
            tolerance = if is_bracketed { middle } else { high / 8.0 }.max(low);
        }
        Ok(best)
    }
}
