//! A quick part of the score, and the figures that it must not exceed.

use anyhow::{Result, ensure};

use super::damage::Damage;
use super::drawings::{self, Family};
use super::report;
use super::trial::Trial;

/// The drawings of each family. Their seed is one that nothing is tuned on.
const COUNT: usize = 5;
const SEED: u64 = 100;
const SIDE: u32 = 256;
const KINDS: [Damage; 3] = [Damage::Clean, Damage::Jpeg, Damage::Shrunk];

/// Totals over a family's trials, a few percent above what the tracer reaches. Lower them when it
/// improves.
struct Bounds {
    family: Family,
    segments: usize,
    paints: usize,
    /// The means over the trials, in levels.
    error: f64,
    worst_patch: f64,
}

const BOUNDS: [Bounds; 3] = [
    Bounds {
        family: Family::Flat,
        segments: 2250,
        paints: 205,
        error: 0.32,
        worst_patch: 23.2,
    },
    Bounds {
        family: Family::Shaded,
        segments: 275,
        paints: 42,
        error: 0.27,
        worst_patch: 7.6,
    },
    Bounds {
        family: Family::Lettering,
        segments: 2790,
        paints: 65,
        error: 1.41,
        worst_patch: 32.0,
    },
];

pub(super) fn check() -> Result<()> {
    let mut truths = drawings::generated(SEED, COUNT)?;
    truths.extend(drawings::small_logos(SEED, COUNT)?);
    let options = bezfit_trace::Options::default();
    let trials = super::run_trials(&truths, &KINDS, SIDE, SEED, &options)?;
    println!("{}", report::by_kind(&trials));
    let excesses = BOUNDS.iter().flat_map(|bounds| bounds.excesses(&trials));
    let excesses = Vec::from_iter(excesses);
    ensure!(excesses.is_empty(), "{}", excesses.join("; "));
    Ok(())
}

impl Bounds {
    fn excesses(&self, trials: &[Trial<'_>]) -> Vec<String> {
        let family = self.family;
        let own = Vec::from_iter(trials.iter().filter(|it| it.truth.family == family));
        let total = |figure: fn(&Trial<'_>) -> f64| own.iter().map(|it| figure(it)).sum::<f64>();
        let mean = |figure| total(figure) / own.len() as f64;
        let figures = [
            (
                "segments",
                total(|it| it.counts.segments as f64),
                self.segments as f64,
            ),
            (
                "paints",
                total(|it| it.counts.paints as f64),
                self.paints as f64,
            ),
            ("error", mean(|it| it.difference.mean), self.error),
            (
                "worst patch",
                mean(|it| it.difference.worst.level),
                self.worst_patch,
            ),
        ];
        // A family without trials has a mean that is no number, and fails too.
        let exceeded = figures
            .into_iter()
            .filter(|(_, reached, bound)| reached.is_nan() || reached > bound);
        let describe =
            |(name, reached, bound)| format!("{family:?}: {name} {reached:.3} is over {bound}");
        exceeded.map(describe).collect()
    }
}
