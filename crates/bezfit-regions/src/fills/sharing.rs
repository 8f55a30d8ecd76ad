//! One gradient that runs through several shapes, as across a word, is one paint.

use rayon::prelude::*;

use super::pieces::SAMPLES;
use super::sheets::Sheet;
use super::tariff::Tariff;
use crate::shading::{Axis, Shading, axis_residual, fit_stops, polish_axis, residual};

/// How many of the largest gradients the others are compared with.
const MOST_SHARED: usize = 24;
/// How many stops' prices a shared gradient may lose, beside two of their own.
const SHARING_WORTH: f32 = 1.5;
/// The share of its residual that a flat shape must lose to take a gradient.
const BETTER_THAN_FLAT: f32 = 0.3;

/// The gradients with all the shapes that each paints, and the shapes that stay flat.
pub(super) fn share(
    mut shaded: Vec<Sheet>,
    mut flat: Vec<Sheet>,
    tariff: Tariff,
) -> (Vec<(Sheet, Shading)>, Vec<Sheet>) {
    shaded.sort_by(|a, b| b.weight().total_cmp(&a.weight()));
    let with_stops = |sheet: Sheet| {
        let shading = fit_stops(&sheet.samples, sheet.axis?, tariff.on(sheet.weight()).stop);
        let residual = residual(&sheet.samples, |place| shading.at(place));
        Some((Sheet { residual, ..sheet }, shading))
    };
    let cost = |(sheet, shading): &(Sheet, Shading)| {
        sheet.residual + tariff.on(sheet.weight()).stop * shading.stops.len() as f32
    };
    let fitted: Vec<(Sheet, Shading)> = shaded.into_par_iter().filter_map(with_stops).collect();
    let mut paints: Vec<(Sheet, Shading)> = Vec::new();
    for own in fitted {
        let joined = |known: &(Sheet, Shading)| {
            let mut both = Sheet::union([&known.0, &own.0].into_iter());
            let allowed =
                known.0.residual + own.0.residual + SHARING_WORTH * tariff.on(own.0.weight()).stop;
            // Two radial gradients hardly ever agree unless the larger explains both.
            let axis = match [known.1.axis, own.1.axis] {
                [Axis::Linear(first), Axis::Linear(second)]
                    if (first[0] * second[1] - first[1] * second[0]).abs() > 0.3 =>
                {
                    return None;
                }
                [axis, _] if axis_residual(&both.samples, axis) > 8.0 * allowed => return None,
                [axis, _] => polish_axis(&both.samples, axis),
            };
            both.axis = (axis_residual(&both.samples, axis) <= allowed).then_some(axis);
            let both = with_stops(both)?;
            let has_few_stops =
                both.1.stops.len() <= known.1.stops.len().max(own.1.stops.len()) + 1;
            (has_few_stops && cost(&both) <= cost(known) + cost(&own)).then_some(both)
        };
        let found = paints
            .iter()
            .take(MOST_SHARED)
            .enumerate()
            .find_map(|(index, known)| Some((index, joined(known)?)));
        match found {
            Some((index, (sheet, shading))) => {
                let mut sheet = sheet.thinned(2 * SAMPLES);
                sheet.residual = residual(&sheet.samples, |place| shading.at(place));
                paints[index] = (sheet, shading);
            }
            None => paints.push(own),
        }
    }
    // A small shape shows too little of a gradient to prove one alone.
    flat.retain(|sheet| {
        let explains = |(_, shading): &&mut (Sheet, Shading)| {
            residual(&sheet.samples, |place| shading.at(place))
                < (1.0 - BETTER_THAN_FLAT) * sheet.residual
        };
        let host = paints.iter_mut().take(MOST_SHARED).find(explains);
        host.map(|(host, _)| host.pieces.extend(&sheet.pieces))
            .is_none()
    });
    (paints, flat)
}
