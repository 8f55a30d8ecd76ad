//! Pools the colours of pieces that follow each other in a row, as the letters of a word do.

use super::Cores;
use super::estimate::Estimate;
use crate::merge::PieceId;
use crate::sets::Sets;

/// The widest gap within a word, in pixels.
const REACH: usize = 24;
/// The disagreement up to which two pieces in a row are one ink, in variances.
const SAME_INK: f32 = 8.0;
/// How much better the ink of a solid shape elsewhere may suit a piece that joins its word, in
/// variances. Beyond that it is an accent, such as a dot in the colour of the mark.
const WORD_BONUS: f32 = 1.0;
/// How many of the surest solid shapes are tried for that.
const MOST_SOLIDS: usize = 32;

/// Returns the word of each piece, which is the piece that is left with all of its estimate.
pub(super) fn pool(cores: &Cores<'_>, labels: &[PieceId], estimates: &mut [Estimate]) -> Vec<u32> {
    let mut pairs = neighbors(cores, labels, estimates);
    pairs.retain(|pair| pair.iter().all(|&it| !estimates[it as usize].is_empty()));
    let disagreement = |estimates: &[Estimate], [first, second]: [u32; 2]| {
        estimates[first as usize].disagreement(&estimates[second as usize], cores.hue_noise)
    };
    let ranked = pairs
        .iter()
        .map(|&pair| (disagreement(estimates, pair), pair));
    let mut ranked: Vec<(f32, [u32; 2])> = ranked.collect();
    ranked.sort_by(|a, b| a.0.total_cmp(&b.0));

    let mut solids = Vec::from_iter(
        estimates
            .iter()
            .copied()
            .filter(|it| !it.is_empty() && !it.is_thin()),
    );
    solids.sort_by(|a, b| a.variance().total_cmp(&b.variance()));
    solids.truncate(MOST_SOLIDS);
    let are_one_ink = |first: &Estimate, second: &Estimate| {
        let own = first.disagreement(second, cores.hue_noise);
        let vaguer = if first.variance() < second.variance() {
            second
        } else {
            first
        };
        let suits_better =
            |solid: &Estimate| solid.disagreement(vaguer, cores.hue_noise) + WORD_BONUS < own;
        own <= SAME_INK && !(vaguer.is_scrap() && solids.iter().any(suits_better))
    };

    let mut sets = Sets::new(estimates.len());
    for (_, pair) in ranked {
        let words @ [first, second] = pair.map(|piece| sets.find(piece));
        if first != second && are_one_ink(&estimates[first as usize], &estimates[second as usize]) {
            let [mut both, other] = words.map(|it| std::mem::take(&mut estimates[it as usize]));
            both.pool(other);
            estimates[sets.unite(first, second) as usize] = both;
        }
    }
    Vec::from_iter((0..estimates.len() as u32).map(|piece| sets.find(piece)))
}

/// The pairs of pieces whose cores are near in some row. Tells each estimate what lies beside it.
fn neighbors(cores: &Cores<'_>, labels: &[PieceId], estimates: &mut [Estimate]) -> Vec<[u32; 2]> {
    let image = cores.image;
    let mut pairs = Vec::new();
    // The last core of each piece that was met within reach, the latest last.
    let mut recent: Vec<usize> = Vec::new();
    for y in 0..image.height {
        recent.clear();
        let row = y * image.width..(y + 1) * image.width;
        for index in row.filter(|&index| cores.contains(index)) {
            let piece = labels[index];
            if let Some(last) = recent.last_mut() {
                if labels[*last] == piece {
                    *last = index;
                    continue;
                }
                estimates[piece as usize].add_ground(image.tone(*last));
                estimates[labels[*last] as usize].add_ground(image.tone(index));
            }
            recent.retain(|&other| labels[other] != piece && index - other <= REACH);
            let others = recent.iter().map(|&other| labels[other]);
            pairs.extend(others.map(|other| [other.min(piece), other.max(piece)].map(u32::from)));
            recent.push(index);
        }
    }
    pairs.sort_unstable();
    pairs.dedup();
    pairs
}
