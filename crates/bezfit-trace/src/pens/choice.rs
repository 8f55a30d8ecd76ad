//! The colours that the pens and the paper are drawn in.

use bezfit_curve::Color;
use bezfit_regions::{Choice, MOST_COLORS};

use super::groups::{self, Group, MOST_PENS};
use super::page::Page;
use super::seeds::Seed;
use super::shade::Shade;
use crate::Options;

/// The share of a pen's seeds that are paler than its colour. Blur pales its thinner strokes.
const PALER: f64 = 0.6;
/// The most that a given colour may differ from the paper, as a share of the darkest pen's shade.
const PAPER_LIKE: f32 = 0.45;

#[derive(Debug, Clone, Copy)]
pub(super) struct Pen {
    pub color: Color,
    /// The number of its seeds.
    pub seeds: usize,
}

#[derive(Debug)]
pub(super) struct Palette {
    /// The palest first, as they are stacked. A blank page has one pen without seeds.
    pub pens: Vec<Pen>,
    pub pen_of_seed: Vec<u8>,
    /// The colour of the paper, if it is to be drawn.
    pub paper: Option<Color>,
}

impl Palette {
    pub(super) fn new(seeds: &[Seed], page: &Page, options: &Options) -> Self {
        let (paper, mut groups) = match options.regions.choice() {
            Choice::Given(colors) => nearest(groups::find(seeds, MOST_COLORS), colors, page),
            choice => {
                let most = choice.count().unwrap_or(MOST_PENS + 1);
                let groups = groups::find(seeds, most);
                // The pens have the first claim on a number of colours.
                let paper = (groups.len() < most).then(|| page.color(Shade::default()));
                let colored = |group: Group| (page.color(typical(&group, seeds)), group);
                (paper, groups.into_iter().map(colored).collect())
            }
        };
        if groups.is_empty() {
            groups.push((Color::BLACK, Group::default()));
        }
        groups.sort_by(|a, b| a.1.mean().darkness().total_cmp(&b.1.mean().darkness()));
        let mut pen_of_seed = vec![0; seeds.len()];
        for (pen, (_, group)) in (0..=u8::MAX).zip(&groups) {
            group.seeds.iter().for_each(|&seed| pen_of_seed[seed] = pen);
        }
        let pen = |(color, group): &(Color, Group)| Pen {
            color: *color,
            seeds: group.seeds.len(),
        };
        Self {
            pens: groups.iter().map(pen).collect(),
            pen_of_seed,
            paper: paper
                .filter(|_| !(options.centerline || options.cutout || options.without_background)),
        }
    }
}

/// A group's mean hue, at the darkness of its fuller strokes.
fn typical(group: &Group, seeds: &[Seed]) -> Shade {
    let mut darknesses: Vec<f32> = group
        .seeds
        .iter()
        .map(|&seed| seeds[seed].shade.darkness())
        .collect();
    darknesses.sort_by(f32::total_cmp);
    let darkness = darknesses
        .get((PALER * darknesses.len() as f64) as usize)
        .copied();
    group.mean() * (darkness.unwrap_or(0.0) / group.mean().darkness().max(1.0))
}

/// The given colour that stands for the paper, if one does, and the groups by the likest of the
/// others. So no ink vanishes into the paper.
fn nearest(
    groups: Vec<Group>,
    colors: &[Color],
    page: &Page,
) -> (Option<Color>, Vec<(Color, Group)>) {
    let gap = |color: &Color| page.gap_to_paper(*color);
    let darkest = groups
        .iter()
        .map(|group| group.mean().length())
        .reduce(f32::max);
    let paper = colors
        .iter()
        .copied()
        .min_by(|a, b| gap(a).total_cmp(&gap(b)))
        .filter(|paper| {
            gap(paper) < PAPER_LIKE * darkest.unwrap_or(f32::MAX)
                && colors.iter().any(|color| color != paper)
        });
    let mut colored: Vec<(Color, Group)> = Vec::new();
    for group in groups {
        let unlikeness = |color: &Color| page.shade_for(*color).unlikeness(group.mean());
        let inks = colors.iter().copied().filter(|&color| Some(color) != paper);
        let color = inks
            .min_by(|a, b| unlikeness(a).total_cmp(&unlikeness(b)))
            .unwrap_or(Color::BLACK);
        match colored.iter_mut().find(|pen| pen.0 == color) {
            Some(pen) => pen.1.absorb(group),
            None => colored.push((color, group)),
        }
    }
    (paper, colored)
}
