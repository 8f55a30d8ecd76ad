//! Which pen each pixel of ink belongs to.

use std::collections::BTreeMap;

use bezfit_edges::ink::Ink;
use kurbo::Point;

use super::page::{Page, bytes, square};
use super::seeds::{self, Seed};

/// The owner of a pixel of paper.
const NOBODY: u8 = u8::MAX;
/// The coverage at which the slope of a stroke ends.
pub(super) const FOOT: u8 = 16;
/// The coverage from which two pens that lie side by side touch.
const TOUCHING: u8 = 64;
/// How near to another pen's ridge a ridge has a mixed colour, in pixels.
const MIXED: usize = 2;
/// The share of its outline along which a patch touches other pens when it is their crossing, or a
/// blemish in one of them. A stroke has paper along most of its outline.
const ENCLOSED: f64 = 0.4;
/// The share of those contacts from which a pen runs into the patch, and does not just brush it.
const CROSSING: f64 = 0.2;

#[derive(Debug)]
pub(super) struct Owners {
    /// The pen of each pixel, in reading order.
    pub pens: Vec<u8>,
    /// Whether each pixel is where pens meet, so that it may hold another than its own.
    pub is_contested: Vec<bool>,
    /// Whether each pixel is near such a place, so that it may hide another pen.
    pub is_near_contact: Vec<bool>,
    /// How far a stroke's crest is from the foot of its slope, in pixels.
    pub reach: usize,
    size: (usize, usize),
}

impl Owners {
    pub(super) fn new(page: &Page, ink: &Ink, seeds: &[Seed], pen_of_seed: &[u8]) -> Self {
        let coverage = bytes(&ink.coverage);
        let mut owners = Self {
            pens: vec![NOBODY; coverage.len()],
            is_contested: vec![false; coverage.len()],
            is_near_contact: vec![false; coverage.len()],
            reach: seeds::reach(ink),
            size: ink.coverage.dim(),
        };
        for (seed, &pen) in seeds.iter().zip(pen_of_seed) {
            owners.pens[seed.pixel] = pen;
        }
        let on_ridge: Vec<bool> = owners.pens.iter().map(|&pen| pen != NOBODY).collect();
        owners.flow_downhill(page, coverage, seeds);
        owners.absorb_patches(coverage);
        owners.mark_contacts(coverage, &on_ridge);
        owners
    }

    /// The pen at a place, and whether it is uncontested.
    pub(super) fn at(&self, place: Point) -> Option<(usize, bool)> {
        let (height, width) = self.size;
        let pixel = (place.y as usize).min(height - 1) * width + (place.x as usize).min(width - 1);
        (self.pens[pixel] != NOBODY).then(|| (self.pens[pixel].into(), !self.is_contested[pixel]))
    }

    /// Gives each pixel to the stroke whose slope it lies on, the darkest first.
    fn flow_downhill(&mut self, page: &Page, coverage: &[u8], seeds: &[Seed]) {
        let mut by_darkness: Vec<Vec<usize>> = vec![Vec::new(); 256];
        for seed in seeds {
            by_darkness[usize::from(page.darkness(seed.pixel))].push(seed.pixel);
        }
        for level in (0..=u8::MAX).rev() {
            let mut done = 0;
            while let Some(&from) = by_darkness[usize::from(level)].get(done) {
                for to in square(self.size, from, 1) {
                    if self.pens[to] == NOBODY {
                        self.pens[to] = self.pens[from];
                        let queue = &mut by_darkness[usize::from(page.darkness(to).min(level))];
                        queue.extend((coverage[to] >= FOOT).then_some(to));
                    }
                }
                done += 1;
            }
        }
    }

    /// Marks the slopes near each place where two pens meet, and the ridges that run into each other.
    fn mark_contacts(&mut self, coverage: &[u8], on_ridge: &[bool]) {
        let (pens, size) = (&self.pens, self.size);
        for pixel in (0..coverage.len())
            .filter(|&pixel| coverage[pixel] >= TOUCHING && pens[pixel] != NOBODY)
        {
            let is_other = |&near: &usize| ![NOBODY, pens[pixel]].contains(&pens[near]);
            let mut others = square(size, pixel, 1).filter(is_other);
            if others.any(|near| coverage[near] >= TOUCHING) {
                for near in square(size, pixel, self.reach + MIXED) {
                    if std::mem::replace(&mut self.is_near_contact[near], true) {
                        continue;
                    }
                    let is_mixed = || {
                        square(size, near, MIXED)
                            .any(|other| on_ridge[other] && pens[other] != pens[near])
                    };
                    self.is_contested[near] =
                        self.is_contested[near] || !on_ridge[near] || is_mixed();
                }
            }
        }
    }

    /// Gives each enclosed patch of one pen to the darkest pen that runs into it, the smallest first.
    fn absorb_patches(&mut self, coverage: &[u8]) {
        let mut seen = vec![false; coverage.len()];
        let inked = (0..coverage.len()).filter(|&pixel| coverage[pixel] >= 128);
        let patches = inked.filter_map(|start| self.patch(start, coverage, &mut seen));
        let mut enclosed: Vec<Vec<usize>> = patches
            .filter(|patch| self.encloser(patch, coverage).is_some())
            .collect();
        enclosed.sort_by_key(Vec::len);
        for patch in enclosed {
            let (own, Some(pen)) = (self.pens[patch[0]], self.encloser(&patch, coverage)) else {
                continue;
            };
            for &pixel in &patch {
                (self.pens[pixel], self.is_contested[pixel]) = (pen, true);
            }
            for near in patch
                .into_iter()
                .flat_map(|pixel| square(self.size, pixel, self.reach))
            {
                if self.pens[near] == own && coverage[near] < 128 {
                    self.pens[near] = pen;
                }
            }
        }
    }

    /// The pixels of ink of one pen that are joined to a first, unless it has been seen.
    fn patch(&self, start: usize, coverage: &[u8], seen: &mut [bool]) -> Option<Vec<usize>> {
        let mut patch = (!std::mem::replace(&mut seen[start], true)).then(|| vec![start])?;
        let mut done = 0;
        while let Some(&pixel) = patch.get(done) {
            let is_own =
                |&near: &usize| coverage[near] >= 128 && self.pens[near] == self.pens[start];
            let joined = square(self.size, pixel, 1).filter(is_own);
            patch.extend(joined.filter(|&near| !std::mem::replace(&mut seen[near], true)));
            done += 1;
        }
        Some(patch)
    }

    fn encloser(&self, patch: &[usize], coverage: &[u8]) -> Option<u8> {
        let (own, mut outline) = (self.pens[patch[0]], 0);
        let mut contacts: BTreeMap<u8, usize> = BTreeMap::new();
        for near in patch.iter().flat_map(|&pixel| square(self.size, pixel, 1)) {
            let is_ink = coverage[near] >= 128 && self.pens[near] != NOBODY;
            outline += usize::from(!is_ink || self.pens[near] != own);
            if is_ink && self.pens[near] != own {
                *contacts.entry(self.pens[near]).or_default() += 1;
            }
        }
        let touching: usize = contacts.values().sum();
        let (darkest, _) = contacts
            .into_iter()
            .rfind(|&(_, count)| count as f64 >= CROSSING * touching as f64)?;
        (touching as f64 > ENCLOSED * outline as f64).then_some(darkest)
    }
}
