//! Gives the islands in a shaded surface to the paints around them, unless they pay for their seams.
//!
//! A seam that moves leaves islands behind, and so does a mark where a gradient misses its pixels.

use std::collections::BTreeMap;

use super::tariff::Tariff;
use crate::components::{Components, Grid};
use crate::labels::{Labels, Unmixer};
use crate::paint::PaintId;

/// What a piece's border is like.
#[derive(Debug, Clone, Default)]
struct Shore {
    /// The number of pixel sides along it.
    length: usize,
    /// How many of them are a seam, for each larger piece beyond them.
    seams: BTreeMap<usize, usize>,
}

pub(crate) fn remove(unmixer: &Unmixer<'_>, labels: &mut Labels, coarseness: f32) {
    let Unmixer { image, paints, .. } = *unmixer;
    if !paints.iter().any(|paint| paint.is_gradient()) {
        return;
    }
    let components = Components::new(Grid {
        colors: &labels.colors,
        width: image.width,
        height: image.height,
    });
    let mut runs = vec![Vec::new(); components.count];
    let mut areas = vec![0; components.count];
    for (y, row) in components.rows().enumerate() {
        for span in row {
            let start = y * image.width;
            runs[span.piece as usize].push(start + span.left as usize..start + span.right as usize);
            areas[span.piece as usize] += (span.right - span.left) as usize;
        }
    }
    let shores = shores(unmixer, &labels.colors, &components, &areas);
    let tariff = Tariff::new(image, unmixer.noise, coarseness);
    // The largest first, so that each host has its last paint.
    let mut pieces = Vec::from_iter(0..components.count);
    pieces.sort_by_key(|&piece| std::cmp::Reverse(areas[piece]));
    for piece in pieces {
        let Shore { length, seams } = &shores[piece];
        let Some((&host, _)) = seams.iter().max_by_key(|seam| seam.1) else {
            continue;
        };
        let [own, other] = [piece, host].map(|piece| labels.colors[runs[piece][0].start]);
        let share = seams.values().sum::<usize>() as f32 / *length as f32;
        let price = share * tariff.on(areas[host] as f32).seam;
        let pixels = runs[piece].iter().cloned().flatten();
        let losses = pixels
            .clone()
            .map(|index| loss(unmixer, labels, index, [own, other]));
        let mut sums = losses.scan(0.0, |sum, loss| {
            *sum += loss;
            Some(*sum)
        });
        if sums.all(|sum| sum < price) {
            for index in pixels {
                let mut mix = labels.mixes[index];
                mix.colors = mix.colors.map(|it| if it == own { other } else { it });
                labels.mixes.set(index, mix);
                labels.colors[index] = other;
            }
        }
    }
}

fn shores(
    Unmixer {
        image,
        noise,
        paints,
    }: &Unmixer<'_>,
    colors: &[PaintId],
    components: &Components,
    areas: &[usize],
) -> Vec<Shore> {
    let mut shores = vec![Shore::default(); areas.len()];
    image.frame().for_each_side(colors, |first, second| {
        let paints = [first, second].map(|index| &paints[usize::from(colors[index])]);
        if paints.iter().any(|paint| paint.is_texture) {
            return;
        }
        let mut pair = [first, second].map(|index| {
            let [x, y] = image.frame().position(index);
            components.at(x as i32, y as i32)
        });
        pair.sort_by_key(|&piece| areas[piece]);
        let [smaller, larger] = pair;
        shores[smaller].length += 1;
        shores[larger].length += 1;
        let is_smooth = image.tone(first).gap(image.tone(second)) <= noise.plain_slack(0.0);
        if is_smooth && paints.iter().any(|paint| paint.is_gradient()) {
            *shores[smaller].seams.entry(larger).or_default() += 1;
        }
    });
    shores
}

/// How much a pixel's squared residual grows if one paint in its blend gives way to another.
fn loss(unmixer: &Unmixer<'_>, labels: &Labels, index: usize, [own, other]: [PaintId; 2]) -> f32 {
    let at = |paint: PaintId| unmixer.paints[usize::from(paint)].at(unmixer.image.place(index));
    let mix = labels.mixes[index];
    let parts = mix
        .parts()
        .map(|(paint, share)| at(paint) * (f32::from(share) / 255.0));
    let before = parts.fold(unmixer.image.tone(index), |rest, part| rest - part);
    let after = before + (at(own) - at(other)) * (mix.share(own) as f32 / 255.0);
    after.norm() - before.norm()
}
