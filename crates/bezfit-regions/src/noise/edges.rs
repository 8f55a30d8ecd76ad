//! The variance that edges add to the pixels on them and beside them.

use std::collections::VecDeque;

use super::ROUNDING;
use crate::pixels::Pixels;
use crate::plane::{Builder, Plane};
use crate::tone::Tone;

/// The noise from which an image was compressed, and not only rounded, in levels.
const LOSSY: f32 = 0.85;
/// The halo that any edge may have, as a share of its contrast.
const LEAST_HALO: f32 = 0.015;
/// The squared rise over two pixels from which an edge has all of the image's error in its blends.
const STRONG_RISE: f32 = 120.0 * 120.0;
/// The share of a step in hue that bleeds far into its two sides, for each pixel of chroma blur.
const BLEEDING: f32 = 0.04;
/// It bleeds into the squares of this many pixels around its own.
const BLEED_CELL: usize = 4;
/// How much an edge's halo, as a share of its contrast, grows with the overshoot.
const HALO_PER_OVERSHOOT: f32 = 0.7;
/// How much it grows for each level of noise, since compression rings beside edges.
const HALO_PER_LEVEL: f32 = 0.008;
/// How much it grows where compression has spread a matte into the opaque pixels.
const MATTE_HALO: f32 = 0.04;
/// The halo of a restored pixel for each level of its doubt, and at most, in levels. With more, a
/// faint stroke would merge into its ground.
const HALO_PER_DOUBT: u16 = 2;
const HIGHEST_DOUBT_HALO: u16 = 15;

/// The variance of each pixel as a blend, and that from the halos of the edges near it. `level` is
/// the capture's noise, and `doubts` are the restorer's, if it made the image.
pub(super) fn variances(image: &Pixels, level: f32, doubts: &[u8]) -> [Plane<u16>; 2] {
    let Pixels { width, height, .. } = *image;
    let model = Model::new(image, level);
    let reach = image.reach() + 1;
    let cells = width.div_ceil(BLEED_CELL);
    let mut ramps = Builder::default();
    let mut sources = Builder::default();
    let mut bleeds = Builder::default();
    let mut rows = [0; 3].map(|_| vec![[0; 4]; width]);
    let mut bleed_row = vec![0; cells];
    for y in 0..height {
        for (row, y) in rows.iter_mut().zip([y.saturating_sub(1), y, y + 1]) {
            image.values.read(y.min(height - 1) * width, row);
        }
        let [above, own, below] = &rows;
        let mut ramp_row = vec![0; width];
        let mut halo_row = vec![0; width];
        for x in 0..width {
            let across = [own[x.saturating_sub(1)], own[(x + 1).min(width - 1)]];
            if across[0] == across[1] && above[x] == below[x] {
                continue;
            }
            let tone = |pixel| image.weigh(Tone::from(pixel));
            let pairs = [across, [above[x], below[x]]].map(|pair| pair.map(tone));
            let [ramp, halo, bleed] = model.variances(tone(own[x]), pairs);
            ramp_row[x] = ramp;
            halo_row[x] = halo;
            bleed_row[x / BLEED_CELL] = bleed_row[x / BLEED_CELL].max(bleed);
        }
        ramps.push(&ramp_row);
        sources.push(&halo_row);
        if (y + 1) % BLEED_CELL == 0 || y + 1 == height {
            bleeds.push(&bleed_row);
            bleed_row.fill(0);
        }
    }
    let (sources, bleeds) = (sources.finish(), bleeds.finish());
    let mut spread_halos = dilated(&sources, width, reach);
    let mut spread_bleeds = dilated(&bleeds, cells, 1);
    let halos = Plane::from_rows([width, height], |y, row| {
        row.copy_from_slice(&spread_halos.next().unwrap_or_default());
        if model.bleeding > 0.0 {
            if y % BLEED_CELL == 0 {
                bleed_row = spread_bleeds.next().unwrap_or_default();
            }
            for (x, halo) in row.iter_mut().enumerate() {
                *halo = u16::saturating_add(*halo, bleed_row[x / BLEED_CELL]);
            }
        }
        for (halo, &doubt) in row.iter_mut().zip(doubts.iter().skip(y * width)) {
            let height = (HALO_PER_DOUBT * u16::from(doubt)).min(HIGHEST_DOUBT_HALO);
            *halo = halo.saturating_add(height * height);
        }
    });
    [ramps.finish(), halos]
}

/// What an image's capture does beside an edge, as shares of its steepest rise over two pixels.
struct Model {
    halo: f32,
    bleeding: f32,
    /// The variance of a blend on a strong edge.
    blend_error: f32,
}

impl Model {
    fn new(image: &Pixels, level: f32) -> Self {
        let capture = image.capture;
        let has_matte = capture.has_fringe() && level > LOSSY;
        let halo = LEAST_HALO
            + HALO_PER_OVERSHOOT * capture.overshoot as f32
            + HALO_PER_LEVEL * (level - ROUNDING).max(0.0)
            + MATTE_HALO * f32::from(has_matte);
        // The contrast of an edge is this many times that rise.
        let contrast = (1.25 * image.blur()).hypot(1.0);
        let is_coarse = capture.has_coarse_chroma();
        let bleeding = BLEEDING * capture.chroma_blur.min(2.0) as f32 * f32::from(is_coarse);
        Self {
            halo: halo * contrast,
            bleeding: bleeding * contrast,
            blend_error: (capture.blend_error as f32).powi(2) * f32::from(!is_coarse),
        }
    }

    /// A pixel's variance as a blend, and those of the halo and the bleeding that it spreads.
    /// `pairs` are its neighbours, across and down.
    #[inline]
    fn variances(&self, own: Tone, pairs: [[Tone; 2]; 2]) -> [u16; 3] {
        let (mut ramp, mut rise, mut hue) = (0.0, 0.0, 0.0);
        for [before, after] in pairs {
            ramp += (own - before).dot(after - own).max(0.0);
            rise += after.gap(before);
            hue += (after - before).gap((after - before).gray());
        }
        let halo = rise * self.halo.powi(2) + self.blend_error * (rise / STRONG_RISE).min(1.0);
        [ramp, halo, hue * self.bleeding.powi(2)].map(|variance| variance as u16)
    }
}

/// Row by row, the largest value within some steps of each, across and down.
fn dilated(plane: &Plane<u16>, width: usize, reach: usize) -> impl Iterator<Item = Vec<u16>> {
    let raise = |values: &mut [u16], others: &[u16]| {
        for (value, &other) in values.iter_mut().zip(others) {
            *value = other.max(*value);
        }
    };
    let height = plane.len() / width.max(1);
    let mut rows: VecDeque<Vec<u16>> = VecDeque::new();
    let mut next = 0;
    (0..height).map(move |y| {
        if y > reach {
            rows.pop_front();
        }
        while next < height.min(y + reach + 1) {
            let mut row = vec![0; width];
            plane.read(next * width, &mut row);
            rows.push_back(row);
            next += 1;
        }
        let mut down = vec![0; width];
        rows.iter().for_each(|row| raise(&mut down, row));
        let mut across = down.clone();
        for step in 1..=reach.min(width) {
            raise(&mut across, &down[step..]);
            raise(&mut across[step..], &down);
        }
        across
    })
}
