//! The flat colours: those that agree within their noise become one.

use super::sheets::Sheet;
use crate::merge::Partition;
use crate::noise::Noise;
use crate::paint::{Paint, PaintId};
use crate::pixels::Pixels;
use crate::prices;
use crate::tone::Tone;

/// The distance within which colours are always one: in levels, and for each level of noise.
const NEAR: [f32; 2] = [2.0, 1.0];
/// The distance beyond which they never are, in the same terms.
const FAR: [f32; 2] = [8.0, 5.0];
/// The share of a shape's samples that must be equal for that to be its colour, exactly.
const EXACT_SHARE: f32 = 0.5;
/// The share that must be at the end of a channel's range for that to be its value.
const CLIPPED_SHARE: f32 = 0.45;
/// How many of the commonest colours the others are compared with.
const MOST_COMPARED: usize = 256;
/// How far the mean of white or black falls short where noise is cut off, for each level of noise.
const CLIPPING: f32 = 0.6;

#[derive(Debug, Clone, Copy)]
struct Entry {
    tone: Tone,
    weight: f32,
    is_exact: bool,
}

/// The paints of flat sheets, the commonest first after transparency. Sets each of their pieces' paint.
pub(super) fn gather(
    image: &Pixels,
    noise: &Noise,
    partition: &Partition,
    sheets: &[Sheet],
    paint_of: &mut [PaintId],
) -> Vec<Paint> {
    let mut found: Vec<(Entry, &Sheet)> = sheets
        .iter()
        .map(|sheet| (color(image, partition, sheet), sheet))
        .collect();
    found.sort_by(|a, b| b.0.weight.total_cmp(&a.0.weight));
    let clear = Entry {
        tone: Tone::default(),
        weight: 0.0,
        is_exact: true,
    };
    let mut entries = vec![clear];
    let [near, far] = [NEAR, FAR].map(|reach| (reach[0] + reach[1] * noise.level).powi(2));
    let price = prices::COLOR * noise.calm_variance(0.0);
    for (own, sheet) in found {
        let gaps = entries
            .iter()
            .take(MOST_COMPARED)
            .map(|entry| entry.tone.gap(own.tone))
            .enumerate();
        let nearest = gaps.min_by(|a, b| a.1.total_cmp(&b.1));
        let same = nearest.filter(|&(_, gap)| {
            gap <= near + sheet.halo() || (gap <= far && gap * own.weight <= price)
        });
        let index = same.map_or(entries.len(), |same| same.0);
        match entries.get_mut(index) {
            Some(entry) if entry.is_exact => {}
            Some(entry) => {
                entry.weight += own.weight;
                entry.tone = entry.tone + (own.tone - entry.tone) * (own.weight / entry.weight);
            }
            None => entries.push(own),
        }
        sheet
            .pieces
            .iter()
            .for_each(|&piece| paint_of[piece as usize] = index as PaintId);
    }
    entries
        .into_iter()
        .map(|entry| Paint::flat(rounded(image, noise, entry.tone)))
        .collect()
}

/// The colour that most of a sheet has exactly, or else its mean.
fn color(image: &Pixels, partition: &Partition, sheet: &Sheet) -> Entry {
    let mut tones: Vec<Tone> = sheet.samples.iter().map(|sample| sample.tone).collect();
    tones.sort_unstable_by_key(|tone| tone.0.map(f32::to_bits));
    let commonest = tones
        .chunk_by(|a, b| a == b)
        .max_by_key(|equal| equal.len());
    // JPEG rounds the mean of a plain block coarsely, so the blocks along edges are nearer the truth.
    let is_exact = |equal: &&[Tone]| {
        !image.capture.has_coarse_chroma() && equal.len() as f32 >= EXACT_SHARE * tones.len() as f32
    };
    let exact = commonest.filter(is_exact).map(|equal| equal[0]);
    let moments = sheet
        .pieces
        .iter()
        .map(|&piece| partition.pieces[piece as usize]);
    let mut mean = image.unweigh(moments.reduce(|a, b| a + b).unwrap_or_default().mean());
    // Noise is cut off at the ends of a channel's range, where it leaves half of the pixels.
    for (channel, limit) in (0..4).flat_map(|channel| [(channel, 0.0), (channel, 255.0)]) {
        let at_limit = tones
            .iter()
            .filter(|&&tone| (image.unweigh(tone).0[channel] - limit).abs() < 0.5);
        if at_limit.count() as f32 >= CLIPPED_SHARE * tones.len() as f32 {
            mean.0[channel] = limit;
        }
    }
    Entry {
        tone: exact.unwrap_or(image.weigh(mean)),
        weight: sheet.weight(),
        is_exact: exact.is_some(),
    }
}

/// Noise is cut off at white, black and full opacity, which leaves their means a little short.
fn rounded(image: &Pixels, noise: &Noise, tone: Tone) -> Tone {
    let mut stored = image.unweigh(tone);
    let reach = CLIPPING * noise.level;
    if stored.0[3] >= 254.0 - reach {
        stored = stored * (255.0 / stored.0[3]);
    }
    let limits = [Tone([255.0; 4]), Tone([0.0, 0.0, 0.0, 255.0])];
    let limit = limits
        .into_iter()
        .find(|&limit| stored.gap(limit) <= 3.0 * (1.0 + reach).powi(2) + 0.01);
    image.weigh(limit.unwrap_or(stored).rounded().into())
}
