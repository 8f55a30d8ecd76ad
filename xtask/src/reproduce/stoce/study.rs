//! The runs that all four tables draw on.

use anyhow::Result;
use bezfit_bench::{Bench, Subject};
use bezfit_methods::stoce;

use crate::reproduce::runs::{self, Runs, Undivided, custom, standard};

/// An odd number, so that a median is one of the runs.
pub(super) const SEEDS: usize = 11;

/// One image, traced without and with inserted points.
pub(super) struct Study {
    pub(super) name: &'static str,
    pub(super) outlines: Subject,
    pub(super) without: Runs,
    pub(super) with: Runs,
    pub(super) hermite_without: Runs,
    pub(super) hermite_with: Runs,
    pub(super) optimal: Runs,
}

impl Study {
    pub(super) fn new(name: &'static str) -> Result<Self> {
        let outlines = runs::outlines(name)?;
        let run = |bench: Bench| Runs::new(&bench.with_seeds(SEEDS), &outlines);
        let hermite = stoce::Options::default().with_evolve(false).pipeline();
        Ok(Self {
            name,
            without: run(custom(Undivided(stoce::Options::default().pipeline())))?,
            with: run(standard("stoce")?)?,
            hermite_without: run(custom(Undivided(hermite.clone())))?,
            hermite_with: run(custom(hermite))?,
            optimal: run(standard("optimal")?)?,
            outlines,
        })
    }
}
