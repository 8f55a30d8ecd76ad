//! Gives each pixel a paint: those within a region its own, and the others the one that they hold
//! most of, as a blend of the paints around them.

use rayon::prelude::*;

use crate::fills::Fills;
use crate::mix::{Candidates, Mix, Unmixed};
use crate::noise::Noise;
use crate::paint::{CLEAR, Paint, PaintId, UNKNOWN};
use crate::pixels::Pixels;
use crate::plane::Plane;

/// How far seeds are looked for beyond an edge's reach, in pixels: while they have no more than
/// one paint, and once they have more.
const WIDEST_SEARCH: usize = 5;
const SEARCH: usize = 2;
/// The share of the nearer seeds' squared miss that a blend with further ones must stay under.
const FAR_MISS: f32 = 0.25;
/// How far beyond an edge's reach a blend keeps a paint, as in the tip of a wedge, in pixels.
const TIP: usize = 4;
/// How far a pixel may be from a blend, as a share of the distance between the colours blended.
pub(crate) const BLEND_SLACK: f32 = 0.05;
/// The rows that are worth handing to another thread.
const ROWS_PER_TASK: usize = 32;
const PIXELS_PER_TASK: usize = 1024;
/// How many times its slack a pixel inside a region may be from its paint.
const INSIDE_SLACK: f32 = 4.0;
/// How many times its slack the variance of a seed as a blend may be.
const PLAIN_RAMP: f32 = 2.0;
/// The squared distance that rounding leaves between equal colours.
const SAME_COLOR: f32 = 3.0;
/// What a third colour must gain, for each squared level of noise.
const THIRD_PRICE: f32 = 40.0;
/// The same for each squared level of halo.
const THIRD_PER_HALO: f32 = 0.5;
/// The squared contrast of an edge, at most, over the variance of a pixel on its ramp.
const CONTRAST_PER_RAMP: f32 = 30.0;

/// Every pixel's paint, and its blend.
#[derive(Debug)]
pub(crate) struct Labels {
    pub colors: Vec<PaintId>,
    pub mixes: Plane<Mix>,
}

/// An image with its paints, for telling what each pixel is a blend of.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Unmixer<'a> {
    pub image: &'a Pixels,
    pub noise: &'a Noise,
    pub paints: &'a [Paint],
}

/// The paint of each pixel that has one beyond doubt, and [`UNKNOWN`] for the others.
pub(crate) fn seeds(image: &Pixels, noise: &Noise, fills: &Fills) -> Vec<PaintId> {
    let seed = |index: usize| {
        let color = fills.colors[index];
        let Some(paint) = fills.paints.get(usize::from(color)) else {
            return UNKNOWN;
        };
        let ramp = f32::from(noise.ramps[index]);
        let slack = noise.slack(index);
        let gap = image.tone(index).gap(paint.at(image.place(index)));
        let is_plain = gap <= slack && ramp <= PLAIN_RAMP * slack;
        // Within a shaded region, the paint may only be near the truth.
        let is_plain_inside = paint.is_texture || gap <= INSIDE_SLACK * slack + ramp;
        let is_inside = || {
            image.frame().is_inside(&fills.colors, index, image.reach())
                && image.beside(index).count() == 4
        };
        let is_in_shading = || paint.shading.is_some() && noise.is_smooth(image, index);
        if is_plain || (is_plain_inside && is_inside()) || is_in_shading() {
            color
        } else {
            UNKNOWN
        }
    };
    let mut seeds = fills.colors.clone();
    let rows = seeds.par_chunks_mut(image.width.max(1)).enumerate();
    rows.with_min_len(ROWS_PER_TASK).for_each(|(y, row)| {
        let start = y * image.width;
        for pixels in noise.stretches(image, image.frame().row(y)) {
            let own = &mut row[pixels.start - start..pixels.end - start];
            let paint = fills.paints.get(usize::from(own[0]));
            let is_exact = paint.is_some_and(|paint| paint.tone == image.tone(pixels.start))
                && noise.ramps[pixels.start] == 0;
            if !(is_exact && own.iter().all(|&color| color == own[0])) {
                own.iter_mut()
                    .zip(pixels)
                    .for_each(|(color, index)| *color = seed(index));
            }
        }
    });
    if image.capture.is_sharp() {
        extend_into_bands(image, noise, &fills.paints, &mut seeds);
    }
    seeds
}

/// Adds the pixels that have the very colour of a seed beside them. A narrow band whose colour
/// lies between those of its two sides would otherwise pass for an edge.
fn extend_into_bands(image: &Pixels, noise: &Noise, paints: &[Paint], seeds: &mut [PaintId]) {
    let exact = SAME_COLOR * (1.0 + noise.level).powi(2);
    let mut pending: Vec<usize> = (0..seeds.len())
        .filter(|&index| seeds[index] == UNKNOWN)
        .collect();
    while let Some(index) = pending.pop() {
        let has_color = |&seed: &PaintId| {
            paints.get(usize::from(seed)).is_some_and(|paint| {
                !paint.is_texture && image.tone(index).gap(paint.at(image.place(index))) <= exact
            })
        };
        let mut around = Candidates::default();
        add_window(&mut around, image, seeds, index, 1);
        if let Some(seed) = around
            .colors()
            .iter()
            .copied()
            .find(has_color)
            .filter(|_| seeds[index] == UNKNOWN)
        {
            seeds[index] = seed;
            pending.extend(
                image
                    .window(index, 1)
                    .flatten()
                    .filter(|&next| seeds[next] == UNKNOWN),
            );
        }
    }
}

impl<'a> Unmixer<'a> {
    pub(crate) fn new(image: &'a Pixels, noise: &'a Noise, paints: &'a [Paint]) -> Self {
        Self {
            image,
            noise,
            paints,
        }
    }

    /// The blend of some paints that comes nearest to a pixel.
    #[inline]
    pub(crate) fn unmix(&self, index: usize, candidates: &Candidates) -> Unmixed {
        let tones = candidates.tones(self.paints, self.image.place(index));
        candidates.unmix(self.image.tone(index), &tones, self.third_price(index))
    }

    /// What a third colour must gain, in squared levels.
    #[inline]
    pub(crate) fn third_price(&self, index: usize) -> f32 {
        let level = self.noise.level.max(self.noise.texture(index));
        3.0 + THIRD_PRICE * level * level + THIRD_PER_HALO * f32::from(self.noise.halos[index])
    }

    /// Whether a blend is near enough, with `slack` more for each level between its colours.
    #[inline]
    pub(crate) fn accepts(&self, index: usize, found: &Unmixed, slack: f32) -> bool {
        // Only a pixel on a ramp can be a blend that strays.
        let contrast = found
            .contrast
            .min(CONTRAST_PER_RAMP * f32::from(self.noise.ramps[index]));
        found.miss.sqrt() <= self.noise.slack(index).sqrt() + slack * contrast.sqrt()
    }

    /// The blend of the nearest seeds that explains a pixel, or else the best of all near it.
    pub(crate) fn search(&self, index: usize, seeds: &[PaintId]) -> (Unmixed, Candidates) {
        let (image, mut around) = (self.image, Candidates::default());
        // Of colours that are in line, the nearest are the likeliest.
        let beside = [index]
            .into_iter()
            .chain(image.beside(index))
            .map(|next| seeds[next]);
        beside
            .filter(|&seed| seed != UNKNOWN)
            .for_each(|seed| around.add(seed));
        let (mut found, mut known) = (None, 0);
        for radius in 1..=image.reach() + WIDEST_SEARCH {
            if radius > image.reach() + SEARCH && known > 1 {
                break;
            }
            add_window(&mut around, image, seeds, index, radius);
            // At the page's edge, and in a seam, transparency shows with no seeds of it.
            let is_opaque = |&color: &PaintId| self.paints[usize::from(color)].tone.0[3] > 254.0;
            if radius == image.reach() + SEARCH
                && image.values[index][3] < 250
                && around.colors().iter().all(is_opaque)
            {
                around.add(CLEAR);
            }
            if around.colors().len() > known {
                let blend = self.unmix(index, &around);
                // A halo or a leak is a little nearer to some blend of far paints, by chance.
                let nearer = found
                    .filter(|nearer: &Unmixed| known > 1 && blend.miss > FAR_MISS * nearer.miss);
                known = around.colors().len();
                let blend = *found.insert(nearer.unwrap_or(blend));
                if self.accepts(index, &blend, BLEND_SLACK) && (known > 1 || radius > image.reach())
                {
                    break;
                }
            }
        }
        let found = found.unwrap_or_else(|| {
            around.add(PaintId::from(self.paints.len() > 1));
            self.unmix(index, &around)
        });
        (found, around)
    }

    /// Gives a pixel back to its patch of texture, which may have no seeds, if that explains it better.
    pub(crate) fn keep_texture(&self, index: usize, own: PaintId, blend: &mut Unmixed) {
        if self
            .paints
            .get(usize::from(own))
            .is_some_and(|paint| paint.is_texture)
            && !self.accepts(index, blend, BLEND_SLACK)
        {
            let mut around = Candidates::default();
            [own]
                .into_iter()
                .chain(blend.mix.colors)
                .for_each(|color| around.add(color));
            *blend = self.unmix(index, &around);
        }
    }

    /// The nearest blends of the seeds around some pixels.
    pub(crate) fn search_all(&self, pixels: &[u32], seeds: &[PaintId]) -> Vec<Unmixed> {
        let pixels = pixels.par_iter().with_min_len(PIXELS_PER_TASK);
        pixels
            .map(|&index| self.search(index as usize, seeds).0)
            .collect()
    }

    /// Unmixes the pixels along each border between the paints that are left beside them: the
    /// seeds, and those whose blend holds a paint that is no longer near.
    pub(crate) fn remix(&self, Labels { colors, mixes }: &mut Labels) {
        let image = self.image;
        let reach = image.reach() + 1;
        let near = image.frame().near_borders(colors, reach);
        let remixed = |index: usize| {
            let own = colors[index];
            if image.tone(index) == self.paints[usize::from(own)].tone {
                return Mix::pure(own);
            }
            let is_near = |(color, _): (PaintId, u8)| {
                let mut around = image.window(index, reach + TIP);
                color == CLEAR || around.any(|row| colors[row].contains(&color))
            };
            let mix = mixes[index];
            if mix.shares[1] > 0 && mix.parts().all(is_near) {
                return mix;
            }
            let mut around = Candidates::default();
            around.add(own);
            add_window(&mut around, image, colors, index, 1);
            if around.colors().len() < 2 || reach > 2 {
                add_window(&mut around, image, colors, index, reach);
            }
            self.unmix(index, &around).mix
        };
        let in_row = |y: usize| {
            let indices = image.frame().row(y).filter(|&index| near[index]);
            let all = indices.map(|index| (index as u32, remixed(index)));
            Vec::from_iter(all.filter(|&(index, mix)| mix != mixes[index as usize]))
        };
        let rows = (0..image.height)
            .into_par_iter()
            .with_min_len(ROWS_PER_TASK);
        let changes: Vec<Vec<(u32, Mix)>> = rows.map(in_row).collect();
        for (index, mix) in changes.into_iter().flatten() {
            mixes.set(index as usize, mix);
        }
    }
}

#[inline]
pub(crate) fn add_window(
    around: &mut Candidates,
    image: &Pixels,
    colors: &[PaintId],
    index: usize,
    radius: usize,
) {
    let mut last = UNKNOWN;
    for row in image.window(index, radius) {
        for &color in &colors[row] {
            if color != last && color != UNKNOWN {
                around.add(color);
                last = color;
            }
        }
    }
}

impl Labels {
    pub(crate) fn pure(colors: Vec<PaintId>) -> Self {
        Self {
            mixes: Plane::mapped(&colors, Mix::pure),
            colors,
        }
    }

    /// Gives some pixels their blends, and the paints that they hold most of.
    pub(crate) fn set(&mut self, pixels: &[u32], blends: &[Unmixed]) {
        for (&index, blend) in pixels.iter().zip(blends) {
            self.colors[index as usize] = blend.mix.colors[0];
            self.mixes.set(index as usize, blend.mix);
        }
    }
}
