//! Moves each seam within a shaded surface to where its two paints agree, so that it does not show.

use std::collections::VecDeque;

use super::Fills;
use crate::noise::Noise;
use crate::paint::{PaintId, UNKNOWN};
use crate::pixels::Pixels;
use crate::tone::Tone;

/// The step between two paints, in levels over all channels, above which they meet in an edge.
const WIDEST_STEP: f32 = 14.0;
/// The radius within which a pixel's neighbours vote for their paints, in pixels.
const VOTING: usize = 3;
/// What a vote is worth, in squared levels. It keeps a seam smooth where both paints serve.
const VOTE: f32 = 0.5;
/// The most visits for each pixel of seam, which bounds how far it travels.
const VISITS: usize = 24;

pub(super) fn settle(image: &Pixels, noise: &Noise, Fills { colors, paints }: &mut Fills) {
    let is_seam = |first: PaintId, second: PaintId, index: usize| {
        if first == second || first == UNKNOWN || second == UNKNOWN {
            return None;
        }
        let pair = [first, second].map(|paint| &paints[usize::from(paint)]);
        if pair.iter().any(|paint| paint.is_texture)
            || pair.iter().all(|paint| paint.shading.is_none())
        {
            return None;
        }
        let tones = pair.map(|paint| paint.at(image.place(index)));
        (tones[0].gap(tones[1]) <= WIDEST_STEP.powi(2)).then_some(tones)
    };
    let (mut queue, mut is_queued) = (VecDeque::new(), vec![false; colors.len()]);
    image.for_each_side(colors, |first, second| {
        if is_seam(colors[first], colors[second], first).is_some() {
            queue.extend(
                [first, second]
                    .into_iter()
                    .filter(|&index| !std::mem::replace(&mut is_queued[index], true)),
            );
        }
    });
    let vote = VOTE * (1.0 + noise.level);
    for _ in 0..VISITS * queue.len() {
        let Some(index) = queue.pop_front() else {
            break;
        };
        is_queued[index] = false;
        let own = colors[index];
        let gain = |other: PaintId| {
            let [here, there] = is_seam(own, other, index)?;
            let pixel: Tone = image.tone(index);
            // A pixel on a stronger edge says nothing about the seam that ends there.
            let trust = 1.0 / (1.0 + noise.edge_variance(index) / (WIDEST_STEP * WIDEST_STEP));
            let votes = image.window(index, VOTING).flat_map(|row| &colors[row]);
            let lead: i32 = votes
                .map(|&color| i32::from(color == other) - i32::from(color == own))
                .sum();
            Some((
                trust * trust * (pixel.gap(here) - pixel.gap(there)) + vote * (lead + 1) as f32,
                other,
            ))
        };
        let best = image
            .beside(index)
            .filter_map(|next| gain(colors[next]))
            .max_by(|a, b| a.0.total_cmp(&b.0));
        if let Some((_, other)) = best.filter(|best| best.0 > 0.0) {
            colors[index] = other;
            let around = image.window(index, 1).flatten();
            queue.extend(around.filter(|&next| {
                colors[next] != other && !std::mem::replace(&mut is_queued[next], true)
            }));
        }
    }
}
