//! Cuts gradients into bands of flat colour, along their own lines of equal colour.

use crate::labels::Labels;
use crate::mix::Mix;
use crate::paint::{Paint, PaintId, UNKNOWN};
use crate::pixels::Pixels;
use crate::shading::Shading;

/// The step in colour from band to band, in levels over all channels.
const BAND_STEP: f32 = 14.0;
/// The narrowest band, in pixels.
const NARROWEST: f32 = 3.0;

/// The bands of one gradient.
#[derive(Debug, Clone, Default)]
struct Bands {
    /// The paint of the first. The others follow it.
    first: PaintId,
    /// The positions on the axis at which one gives way to the next.
    limits: Vec<f32>,
}

/// Replaces each gradient by its bands. Edges keep the blends that were found with the gradients.
pub(crate) fn cut(image: &Pixels, paints: &mut Vec<Paint>, labels: &mut Labels, coarseness: f32) {
    let shaded = paints.clone();
    let mut bands = vec![Bands::default(); shaded.len()];
    for (index, paint) in shaded.iter().enumerate() {
        let Some(shading) = paints[index].shading.take().filter(|_| !paint.is_texture) else {
            continue;
        };
        let (limits, middles) = divide(&shading, BAND_STEP * coarseness);
        if !limits.is_empty() && paints.len() + middles.len() < usize::from(UNKNOWN) {
            bands[index] = Bands {
                first: paints.len() as PaintId,
                limits,
            };
            paints.extend(
                middles
                    .into_iter()
                    .map(|position| Paint::flat(shading.at_position(position))),
            );
        }
    }
    if bands.iter().all(|it| it.limits.is_empty()) {
        return;
    }
    for (index, color) in labels.colors.iter_mut().enumerate() {
        let mut mix = labels.mixes[index];
        // A pixel's band, and the nearer band beside it with its share.
        let locate = |paint: PaintId| {
            let Bands { first, limits } = &bands[usize::from(paint)];
            let shading = shaded[usize::from(paint)]
                .shading
                .as_ref()
                .filter(|_| !limits.is_empty())?;
            let position = shading.axis.position(image.place(index));
            let band = limits.partition_point(|&limit| limit < position);
            let before = band
                .checked_sub(1)
                .map(|before| (before, position - limits[before]));
            let after = limits.get(band).map(|limit| (band + 1, limit - position));
            let (other, distance) = before
                .into_iter()
                .chain(after)
                .min_by(|a, b| a.1.total_cmp(&b.1))?;
            Some((
                first + band as PaintId,
                first + other as PaintId,
                (0.5 - distance).max(0.0),
            ))
        };
        match locate(*color) {
            Some((own, other, share)) if mix == Mix::pure(*color) && share > 0.0 => {
                mix = Mix::new([(own, 1.0 - share), (other, share), (other, 0.0)]);
            }
            _ => {
                mix.colors = mix
                    .colors
                    .map(|paint| locate(paint).map_or(paint, |band| band.0))
            }
        }
        labels.mixes.set(index, mix);
        *color = locate(*color).map_or(*color, |band| band.0);
    }
}

/// The limits of bands that are about a step apart in colour, and the positions of their colours.
fn divide(shading: &Shading, step: f32) -> (Vec<f32>, Vec<f32>) {
    let stops = &shading.stops;
    // How far the colour has travelled at each stop, in bands.
    let mut travel = vec![0.0];
    for pair in stops.windows(2) {
        let bands =
            (pair[0].1.gap(pair[1].1).sqrt() / step).min((pair[1].0 - pair[0].0) / NARROWEST);
        travel.push(travel[travel.len() - 1] + bands.max(1e-3));
    }
    let total = travel[travel.len() - 1];
    let count = total.round().max(1.0) as usize;
    let position = |bands: f32| {
        let wanted = bands * total / count as f32;
        let stop = travel
            .partition_point(|&done| done < wanted)
            .clamp(1, stops.len() - 1);
        let share = (wanted - travel[stop - 1]) / (travel[stop] - travel[stop - 1]);
        stops[stop - 1].0 + share * (stops[stop].0 - stops[stop - 1].0)
    };
    let limits = (1..count).map(|band| position(band as f32)).collect();
    (
        limits,
        (0..count).map(|band| position(band as f32 + 0.5)).collect(),
    )
}
