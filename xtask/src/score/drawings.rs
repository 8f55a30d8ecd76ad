//! The drawings that serve as truth.

mod lettering;
mod logos;
mod shaded;
mod sketch;

use std::fs;
use std::path::Path;

use anyhow::{Context, Result};
use rand_pcg::Pcg64;

use super::measure::Counts;
use crate::artwork::Artwork;

/// Drawings that are scored together.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Family {
    Flat,
    /// With a gradient or a filter.
    Shaded,
    /// Small logos with a name and a tagline, whose unit is a pixel of the input.
    Lettering,
}

pub(super) struct Truth {
    pub(super) name: String,
    pub(super) family: Family,
    pub(super) svg: Vec<u8>,
    pub(super) artwork: Artwork,
    pub(super) counts: Counts,
}

impl Truth {
    fn new(name: String, svg: Vec<u8>) -> Result<Self> {
        let artwork = Artwork::parse(&svg)?;
        let counts = Counts::of(&artwork);
        let is_shaded = counts.stops > 0 || artwork.has_filter();
        Ok(Self {
            name,
            family: if is_shaded {
                Family::Shaded
            } else {
                Family::Flat
            },
            svg,
            artwork,
            counts,
        })
    }

    /// The size of its inputs, in pixels. All but lettering has `side` along its longer side.
    pub(super) fn input_size(&self, side: u32) -> (u32, u32) {
        match self.family {
            Family::Lettering => self.artwork.size(),
            _ => self.artwork.clone().with_longer_side(side as f32).size(),
        }
    }
}

/// Random numbers for one purpose, so that leaving out a drawing or a kind changes no other.
pub(super) fn random(seed: u64, purpose: &str) -> Pcg64 {
    // FNV-1a.
    let stream = purpose
        .bytes()
        .fold(0xcbf2_9ce4_8422_2325, |hash: u64, byte| {
            (hash ^ u64::from(byte)).wrapping_mul(0x0100_0000_01b3)
        });
    rand::SeedableRng::seed_from_u64(stream.wrapping_add(seed))
}

/// The project's own drawings, with `count` generated ones of each family.
pub(super) fn standard(seed: u64, count: usize) -> Result<Vec<Truth>> {
    let mut truths = in_folder(&crate::root().join("datasets/sources"))?;
    truths.extend(generated(seed, count)?);
    truths.extend(small_logos(seed, count)?);
    Ok(truths)
}

pub(super) fn small_logos(seed: u64, count: usize) -> Result<Vec<Truth>> {
    let draw = |index: usize| {
        let name = format!("lettering-{index}");
        let svg = lettering::draw(index, random(seed, &name))?;
        Ok(Truth {
            family: Family::Lettering,
            ..Truth::new(name, svg.into_bytes())?
        })
    };
    (0..count).map(draw).collect()
}

pub(super) fn generated(seed: u64, count: usize) -> Result<Vec<Truth>> {
    let mut truths = Vec::new();
    for index in 0..count {
        let name = format!("logo-{index}");
        let svg = logos::draw(index, random(seed, &name));
        truths.push(Truth::new(name, svg.into_bytes())?);
        let (kind, draw) = shaded::KINDS[index % shaded::KINDS.len()];
        let name = format!("{kind}-{index}");
        let mut sketch = sketch::Sketch::new(index, random(seed, &name));
        draw(&mut sketch);
        truths.push(Truth::new(name, sketch.finish().into_bytes())?);
    }
    Ok(truths)
}

/// The SVG files of a folder.
pub(super) fn in_folder(folder: &Path) -> Result<Vec<Truth>> {
    let unreadable = |path: &Path| format!("could not read {}", path.display());
    let mut truths = Vec::new();
    for entry in fs::read_dir(folder).with_context(|| unreadable(folder))? {
        let path = entry?.path();
        if let (Some(stem), Some(extension)) = (path.file_stem(), path.extension())
            && extension.eq_ignore_ascii_case("svg")
        {
            let read = || Truth::new(stem.to_string_lossy().into_owned(), fs::read(&path)?);
            truths.push(read().with_context(|| unreadable(&path))?);
        }
    }
    Ok(truths)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_seed_fixes_each_drawing_whatever_the_count() {
        let drawing = |seed, count| {
            let truths = standard(seed, count).unwrap();
            truths
                .into_iter()
                .find(|it| it.name == "logo-1")
                .unwrap()
                .svg
        };
        assert_eq!(drawing(1, 2), drawing(1, 5));
        assert_ne!(drawing(1, 2), drawing(2, 2));
    }

    #[test]
    fn only_the_gradient_drawings_are_shaded() {
        for truth in standard(1, shaded::KINDS.len()).unwrap() {
            let named_so = shaded::KINDS
                .iter()
                .any(|(kind, _)| truth.name.starts_with(kind));
            assert_eq!(truth.family == Family::Shaded, named_so, "{}", truth.name);
        }
    }
}
