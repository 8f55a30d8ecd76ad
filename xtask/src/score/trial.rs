//! One drawing under one kind of damage: its input, its trace, and how they compare.

use std::time::Instant;

use anyhow::{Context, Result};
use bezfit_io::output::{self, Format};
use image::DynamicImage;

use super::damage::Damage;
use super::drawings::{Truth, random};
use super::measure::{Counts, Difference};
use super::pixels::Rendering;
use super::structure::{self, Share};
use crate::artwork::Artwork;

pub(super) struct Trial<'a> {
    pub(super) truth: &'a Truth,
    pub(super) kind: Damage,
    pub(super) input: DynamicImage,
    /// As SVG.
    pub(super) trace: Vec<u8>,
    pub(super) counts: Counts,
    pub(super) difference: Difference,
    pub(super) structure: [Share; 4],
    pub(super) seconds: f64,
}

impl Trial<'_> {
    pub(super) fn name(&self) -> String {
        format!("{}-{}", self.kind, self.truth.name)
    }
}

/// A drawing's trials. `side` gives [the size of its inputs](Truth::input_size).
pub(super) fn run<'a>(
    truth: &'a Truth,
    kinds: &[Damage],
    side: u32,
    seed: u64,
    options: &bezfit_trace::Options,
) -> Result<Vec<Trial<'a>>> {
    let size = truth.input_size(side);
    let drawn = Rendering::new(&truth.artwork, size)?;
    let in_pixels = truth.artwork.clone().with_width(size.0 as f32);
    let kinds = kinds.iter().filter(|kind| kind.applies_to(&drawn));
    let trial = |kind: Damage| -> Result<Trial<'a>> {
        let mut random = random(seed, &format!("{kind} {}", truth.name));
        let input = kind.apply(&truth.artwork, &drawn, &mut random)?;
        let start = Instant::now();
        let traced = bezfit_trace::trace(&input, options)?;
        let seconds = start.elapsed().as_secs_f64();
        let options = output::Options::default().with_tolerance(traced.tolerance);
        let trace = output::write(&traced.drawing, Format::Svg, &options)?;
        let artwork = Artwork::parse(&trace)?;
        let on_white = !input.has_alpha();
        Ok(Trial {
            truth,
            kind,
            input,
            trace,
            counts: Counts::of(&artwork),
            difference: Difference::between(&drawn, &Rendering::new(&artwork, size)?, on_white),
            structure: structure::compare(&in_pixels, &artwork),
            seconds,
        })
    };
    let trials = kinds.map(|&kind| trial(kind).with_context(|| format!("under {kind}")));
    trials.collect()
}
