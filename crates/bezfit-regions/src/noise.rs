//! How far each pixel may be from the colour of its region, as variances in squared levels.
//!
//! A pixel on an edge is a blend of two regions, and one beside an edge may hold its halo. Neither
//! says much about a colour, so neither weighs much, and no region grows from them alone.

use bezfit_edges::capture::{self, ROUGHNESS_CELL};
use ndarray::{Array2, ArrayView2, ArrayView3};

use crate::pixels::Pixels;

/// The noise of an image that has none but rounding, in levels.
const ROUNDING: f32 = 0.5;
/// The most noise that is put down to the capture, in levels. More is texture.
const LOUDEST_CAPTURE: f32 = 3.5;
/// The roughness from which a place is texture: in levels, and in multiples of the capture's noise.
const TEXTURE: [f32; 2] = [1.2, 0.8];
/// The noise of bands, and what smoothing leaves of dither, as shares of their steps.
const BAND_NOISE: f32 = 0.6;
const DITHER_LEFT: f32 = 0.35;
/// The noise from which an image was compressed, and not only rounded, in levels.
const LOSSY: f32 = 0.85;
/// The fringe, in levels, that rounding leaves at the edge of transparency.
const FAINTEST_FRINGE: f64 = 12.0;
/// The halo that any edge may have, as a share of its contrast.
const LEAST_HALO: f32 = 0.015;

/// The squared rise over two pixels from which an edge has all of the image's error in its blends.
const STRONG_RISE: f32 = 120.0 * 120.0;
/// The share of a step in hue that bleeds far into its two sides, for each pixel of chroma blur.
const BLEEDING: f32 = 0.04;
/// It bleeds into the squares of this many pixels around its own.
const BLEED_CELL: usize = 4;
/// The share of the variance from edges that counts in texture, where every pixel is near one.
const EDGES_IN_TEXTURE: f32 = 0.05;
/// How many times a halo's variance widens the squared distance within which a pixel has a colour.
const HALO_SLACK: f32 = 2.0;
/// The distance within which a pixel has a colour: in levels, and again for each level of noise.
const SLACK: f32 = 4.0;
/// How much an edge's halo, as a share of its contrast, grows with the overshoot.
const HALO_PER_OVERSHOOT: f32 = 0.7;
/// How much it grows for each level of noise, since compression rings beside edges.
const HALO_PER_LEVEL: f32 = 0.008;
/// How much it grows where compression has spread a matte into the opaque pixels.
const MATTE_HALO: f32 = 0.04;
/// The multiple of the capture's noise from which a compressed image, which rings, has texture.
const COMPRESSED_TEXTURE: f32 = 1.5;
/// How many times its roughness the noise of texture is, since hue and coarser grain add to it.
const TEXTURE_GAIN: f32 = 1.5;
/// The halo of a restored pixel for each level of its doubt, and at most, in levels. With more, a
/// faint stroke would merge into its ground.
const HALO_PER_DOUBT: u16 = 2;
const HIGHEST_DOUBT_HALO: u16 = 15;

#[derive(Debug)]
pub(crate) struct Noise {
    /// The standard deviation of the capture's noise, in levels.
    pub level: f32,
    /// The standard deviation of the texture around each corner of the cells, or 0.
    texture: Array2<f32>,
    /// The variance of each pixel as a blend: the product of the steps into it and out of it.
    pub ramps: Vec<u16>,
    /// The variance of each pixel from the halos of the edges near it.
    pub halos: Vec<u16>,
    /// The error to expect in each pixel of a restored image, in levels. Empty for any other.
    doubts: Vec<u8>,
    width: usize,
}

impl Noise {
    /// No texture counts as louder than `loudest`, so what stands out more than that is traced.
    pub(crate) fn new(image: &Pixels, doubt: Option<ArrayView2<'_, u8>>, loudest: f32) -> Self {
        let capture = image.capture;
        let level = match capture.is_dithered {
            true => DITHER_LEFT * capture.quantization as f32,
            false => (capture.noise() as f32).max(BAND_NOISE * capture.quantization as f32),
        };
        let level = level.min(LOUDEST_CAPTURE);
        let (ramps, mut halos) = edge_variances(image, level);
        let doubts: Vec<u8> = doubt.iter().flatten().copied().collect();
        for (halo, &doubt) in halos.iter_mut().zip(&doubts) {
            let height = (HALO_PER_DOUBT * u16::from(doubt)).min(HIGHEST_DOUBT_HALO);
            *halo = halo.saturating_add(height * height);
        }
        // The restorer's small errors are no texture.
        let corners = [image.height, image.width].map(|side| side.div_ceil(ROUGHNESS_CELL) + 1);
        let texture = match doubt {
            Some(_) => Array2::zeros(corners),
            None => texture(image, level, loudest),
        };
        Self {
            level,
            texture,
            ramps,
            halos,
            doubts,
            width: image.width,
        }
    }

    /// Keeps the texture only around some pixels. Elsewhere the roughness was grain on a drawing.
    pub(crate) fn confine_texture(&mut self, pixels: impl Iterator<Item = usize>) {
        let mut kept = Array2::zeros(self.texture.dim());
        for corner in pixels.map(|index| nearest_corner([index % self.width, index / self.width])) {
            kept[corner] = self.texture[corner];
        }
        self.texture = kept;
    }

    /// The standard deviation of the texture at a pixel, which is 0 in artwork.
    #[inline]
    pub(crate) fn texture_at(&self, pixel: [usize; 2]) -> f32 {
        self.texture[nearest_corner(pixel)]
    }

    #[inline]
    pub(crate) fn texture(&self, index: usize) -> f32 {
        self.texture_at([index % self.width, index / self.width])
    }

    /// The variance of a pixel far from any edge, in some texture.
    #[inline]
    pub(crate) fn calm_variance(&self, texture: f32) -> f32 {
        let level = if texture > 0.0 { texture } else { self.level };
        ROUNDING * ROUNDING + level * level
    }

    /// The further variance of a pixel from the edges that it is on or near.
    #[inline]
    pub(crate) fn edge_variance(&self, index: usize) -> f32 {
        f32::from(self.ramps[index]) + f32::from(self.halos[index])
    }

    /// The variance of each channel of a restored pixel.
    #[inline]
    pub(crate) fn doubt_variance(&self, index: usize) -> f32 {
        f32::from(self.doubts[index]).powi(2) + self.level * self.level
    }

    /// The weight of a pixel in a region's colour.
    #[inline]
    pub(crate) fn weight(&self, index: usize, texture: f32) -> f32 {
        let edges = if texture > 0.0 { EDGES_IN_TEXTURE } else { 1.0 };
        (self.calm_variance(texture) + edges * self.edge_variance(index)).recip()
    }

    /// The squared distance within which a pixel has some colour, or is some blend.
    #[inline]
    pub(crate) fn slack(&self, index: usize) -> f32 {
        self.plain_slack(self.texture(index)) + HALO_SLACK * f32::from(self.halos[index])
    }

    /// The same far from any edge, in some texture.
    #[inline]
    pub(crate) fn plain_slack(&self, texture: f32) -> f32 {
        (SLACK + SLACK * self.level.max(texture)).powi(2)
    }
}

/// The row and column of the corner of the cells that is nearest to a pixel.
#[inline]
fn nearest_corner([x, y]: [usize; 2]) -> [usize; 2] {
    [y, x].map(|at| (at + ROUGHNESS_CELL / 2) / ROUGHNESS_CELL)
}

fn edge_variances(image: &Pixels, level: f32) -> (Vec<u16>, Vec<u16>) {
    let (width, count) = (image.width, image.values.len());
    let halo = LEAST_HALO
        + HALO_PER_OVERSHOOT * image.capture.overshoot as f32
        + HALO_PER_LEVEL * (level - ROUNDING).max(0.0);
    let halo = halo
        + if image.capture.fringe > FAINTEST_FRINGE && level > LOSSY {
            MATTE_HALO
        } else {
            0.0
        };
    // The contrast of an edge is this many times its steepest rise over two pixels.
    let contrast = (1.25 * image.blur()).hypot(1.0);
    let (mut ramps, mut halos) = (vec![0; count], vec![0; count]);
    let bleeding = match image.capture.has_coarse_chroma() {
        true => BLEEDING * image.capture.chroma_blur.min(2.0) as f32,
        false => 0.0,
    };
    let blend_error =
        (image.capture.blend_error as f32).powi(2) * f32::from(!image.capture.has_coarse_chroma());
    let columns = width.div_ceil(BLEED_CELL);
    let mut bleeds = vec![0_u16; columns * image.height.div_ceil(BLEED_CELL)];
    for y in 0..image.height {
        let [above, below] =
            [y > 0, y + 1 < image.height].map(|inside| usize::from(inside) * width);
        for (x, index) in (y * width..(y + 1) * width).enumerate() {
            let pairs = [
                [
                    index - usize::from(x > 0),
                    index + usize::from(x + 1 < width),
                ],
                [index - above, index + below],
            ];
            if pairs
                .iter()
                .all(|&[before, after]| image.values[before] == image.values[after])
            {
                continue;
            }
            let (own, mut ramp, mut rise, mut hue) = (image.tone(index), 0.0, 0.0, 0.0);
            for [before, after] in pairs.map(|pair| pair.map(|index| image.tone(index))) {
                ramp += (own - before).dot(after - own).max(0.0);
                rise += after.gap(before);
                hue += (after - before).gap((after - before).gray());
            }
            ramps[index] = ramp as u16;
            halos[index] = (rise * (halo * contrast).powi(2)
                + blend_error * (rise / STRONG_RISE).min(1.0)) as u16;
            let bleed = &mut bleeds[y / BLEED_CELL * columns + x / BLEED_CELL];
            *bleed = (*bleed).max((hue * (bleeding * contrast).powi(2)) as u16);
        }
    }
    for step in [1, width] {
        for _ in 0..=image.reach() {
            halos = spread(&halos, step, if step == 1 { width } else { count });
        }
    }
    if bleeding > 0.0 {
        bleeds = spread(&spread(&bleeds, 1, columns), columns, bleeds.len());
        for (y, row) in halos.chunks_mut(width.max(1)).enumerate() {
            let cells = row
                .chunks_mut(BLEED_CELL)
                .zip(&bleeds[y / BLEED_CELL * columns..]);
            cells.for_each(|(halos, &bleed)| {
                halos
                    .iter_mut()
                    .for_each(|halo| *halo = halo.saturating_add(bleed))
            });
        }
    }
    (ramps, halos)
}

/// The largest of each value and its two neighbours some steps away, within lines of some length.
fn spread(values: &[u16], step: usize, line: usize) -> Vec<u16> {
    let mut spread = values.to_vec();
    for (to, from) in spread
        .chunks_mut(line.max(1))
        .zip(values.chunks(line.max(1)))
    {
        let step = step.min(from.len());
        to.iter_mut()
            .zip(&from[step..])
            .for_each(|(own, &next)| *own = next.max(*own));
        to[step..]
            .iter_mut()
            .zip(from)
            .for_each(|(own, &last)| *own = last.max(*own));
    }
    spread
}

fn texture(image: &Pixels, level: f32, loudest: f32) -> Array2<f32> {
    let shape = (image.height, image.width, 4);
    let pixels = ArrayView3::from_shape(shape, image.values.as_flattened());
    let cells = pixels.map(capture::roughness).unwrap_or_default();
    let (rows, columns) = cells.dim();
    let around = |(row, column): (usize, usize), after: usize| {
        let rows = row.saturating_sub(1)..(row + after + 1).min(rows);
        rows.flat_map(move |row| {
            (column.saturating_sub(1)..(column + after + 1).min(columns))
                .map(move |column| (row, column))
        })
    };
    // One rough cell among calm ones holds a busy drawing.
    let medians = Array2::from_shape_fn((rows, columns), |cell| {
        let mut near: Vec<f32> = around(cell, 1).map(|cell| cells[cell]).collect();
        let middle = (near.len() - 1) / 2;
        *near.select_nth_unstable_by(middle, f32::total_cmp).1
    });
    let least = TEXTURE[0].max(
        if image.capture.has_coarse_chroma() {
            COMPRESSED_TEXTURE
        } else {
            TEXTURE[1]
        } * level,
    );
    Array2::from_shape_fn((rows + 1, columns + 1), |corner| {
        let roughest = around(corner, 0)
            .map(|cell| medians[cell])
            .fold(0.0, f32::max);
        match roughest >= least {
            true => (TEXTURE_GAIN * roughest).max(level).min(loudest),
            false => 0.0,
        }
    })
}
