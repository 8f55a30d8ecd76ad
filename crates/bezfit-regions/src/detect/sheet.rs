//! A photograph of one ink on paper, in uneven light. Light scales all channels alike, so the
//! paper keeps its hue, and the ink takes the same share of each channel everywhere.

use super::{Pixel, level};
use crate::tone::Tone;

/// The stretches of a row, in each of which the light is taken as even.
const STRETCHES: usize = 16;
/// The share of the paper, and of the ink, that may have another hue.
const STRAYS: f32 = 0.1;
/// The cosine of the widest angle between hues of one paper (3°), and of one ink (14°).
const SAME_HUE: [f32; 2] = [0.9986, 0.97];
/// The least that the light rises by from the darkest tenth of the paper to the lightest.
const UNEVEN: f32 = 1.08;
/// The most of that rise that one tenth may take. More is a step between two flat colours.
const STEEPEST: f32 = 0.6;
/// The least that it rises by over any three tenths. Less is a flat colour.
const LEVEL: f32 = 1.004;
/// How far a stretch's light may be from the mean of its neighbours', as a share of it.
const BEND: f32 = 0.03;
/// The share of the stretches that may be further: at the ends of rows, and at a shadow's edge.
const BENT: f32 = 0.35;
/// The share of a channel that a mark takes from the paper, or adds to it.
const MARKED: f32 = 0.25;
/// The least and the most of the sheet that is marked.
const INKED: [f32; 2] = [2e-4, 0.3];

/// Whether some rows of an image show such a sheet.
pub(super) fn is_unevenly_lit(rows: &[Vec<Pixel>]) -> bool {
    let stretches: Vec<&[Pixel]> = rows
        .iter()
        .flat_map(|row| row.chunks(row.len().div_ceil(STRETCHES).max(1)))
        .collect();
    let papers: Vec<Tone> = stretches.iter().map(|stretch| paper(stretch)).collect();
    if !(has_slope(&papers) && is_smooth(&papers) && have_one_hue(&papers, SAME_HUE[0])) {
        return false;
    }
    let (mut strokes, mut marked) = (Vec::new(), 0);
    for (stretch, paper) in stretches.iter().zip(papers) {
        let taken: Vec<Tone> = stretch.iter().map(|&pixel| taken(pixel, paper)).collect();
        for stroke in taken.split(|taken| taken.0.iter().all(|share| share.abs() < MARKED)) {
            marked += stroke.len();
            strokes.extend((!stroke.is_empty()).then(|| sum(stroke)));
        }
    }
    let total: usize = rows.iter().map(Vec::len).sum();
    (INKED[0]..INKED[1]).contains(&(marked as f32 / total as f32))
        && sum(&strokes).0.iter().sum::<f32>() > 0.0
        && have_one_hue(&strokes, SAME_HUE[1])
        && rows.iter().flatten().all(|pixel| pixel[3] == u8::MAX)
}

fn sum(tones: &[Tone]) -> Tone {
    tones.iter().fold(Tone::default(), |sum, &tone| sum + tone)
}

/// The mean of the lighter half of some pixels, without alpha.
fn paper(stretch: &[Pixel]) -> Tone {
    let mut pixels = stretch.to_vec();
    pixels.sort_unstable_by_key(|&pixel| level(pixel));
    let lighter: Vec<Tone> = pixels[pixels.len() / 2..]
        .iter()
        .map(|&[red, green, blue, _]| [red, green, blue, 0].into())
        .collect();
    sum(&lighter) * (1.0 / lighter.len() as f32)
}

/// The share of each channel of the paper that a pixel lacks.
fn taken(pixel: Pixel, paper: Tone) -> Tone {
    let share = |at: usize| (paper.0[at] - f32::from(pixel[at])) / paper.0[at].max(1.0);
    Tone([share(0), share(1), share(2), 0.0])
}

fn length(tone: Tone) -> f32 {
    tone.dot(tone).sqrt()
}

fn has_slope(papers: &[Tone]) -> bool {
    let mut lights: Vec<f32> = papers.iter().copied().map(length).collect();
    lights.sort_by(f32::total_cmp);
    let tenths: Vec<f32> = (1..10)
        .filter_map(|tenth| lights.get(lights.len() * tenth / 10).copied())
        .collect();
    let [darkest, .., lightest] = tenths[..] else {
        return false;
    };
    let is_gentle = |pair: &[f32]| pair[1] - pair[0] < STEEPEST * (lightest - darkest);
    let is_level = |four: &[f32]| four[3] < LEVEL * four[0];
    lightest > UNEVEN * darkest
        && !tenths.windows(4).any(is_level)
        && tenths.windows(2).all(is_gentle)
}

fn is_smooth(papers: &[Tone]) -> bool {
    let is_bent =
        |three: &&[Tone]| length((three[0] + three[2]) * 0.5 - three[1]) > BEND * length(three[1]);
    (papers.windows(3).filter(is_bent).count() as f32) < BENT * papers.len() as f32
}

/// Whether nearly all of some colours, by weight, point the same way as their sum.
fn have_one_hue(tones: &[Tone], cosine: f32) -> bool {
    let mean = sum(tones);
    let (mut strays, mut all) = (0.0, 0.0);
    for &tone in tones {
        all += length(tone);
        if tone.dot(mean) < cosine * length(tone) * length(mean) {
            strays += length(tone);
        }
    }
    strays < STRAYS * all
}
