//! How far each pixel may be from the colour of its region, as variances in squared levels.
//!
//! A pixel on an edge is a blend of two regions, and one beside an edge may hold its halo. Neither
//! says much about a colour, so neither weighs much, and no region grows from them alone.

mod edges;

use std::ops::Range;

use bezfit_edges::capture::{self, ROUGHNESS_CELL};
use ndarray::{Array2, ArrayView2, ArrayView3};

use crate::frame::Frame;
use crate::pixels::Pixels;
use crate::plane::{self, Plane};

/// The noise of an image that has none but rounding, in levels.
const ROUNDING: f32 = 0.5;
/// The most noise that is put down to the capture, in levels. More is texture.
const LOUDEST_CAPTURE: f32 = 3.5;
/// The roughness from which a place is texture: in levels, and in multiples of the capture's noise.
const TEXTURE: [f32; 2] = [1.2, 0.8];
/// The noise of bands, and what smoothing leaves of dither, as shares of their steps.
const BAND_NOISE: f32 = 0.6;
const DITHER_LEFT: f32 = 0.35;
/// The share of the variance from edges that counts in texture, where every pixel is near one.
const EDGES_IN_TEXTURE: f32 = 0.05;
/// How many times a halo's variance widens the squared distance within which a pixel has a colour.
const HALO_SLACK: f32 = 2.0;
/// The distance within which a pixel has a colour: in levels, and again for each level of noise.
const SLACK: f32 = 4.0;
/// The squared step that noise leaves in shading, in multiples of the slack.
const SMOOTH_STEP: f32 = 4.0;
/// The multiple of the capture's noise from which a compressed image, which rings, has texture.
const COMPRESSED_TEXTURE: f32 = 1.5;
/// How many times its roughness the noise of texture is, since hue and coarser grain add to it.
const TEXTURE_GAIN: f32 = 1.5;

#[derive(Debug)]
pub(crate) struct Noise {
    /// The standard deviation of the capture's noise, in levels.
    pub level: f32,
    /// The standard deviation of the texture around each corner of the cells, or 0.
    texture: Array2<f32>,
    pub has_texture: bool,
    /// The variance of each pixel as a blend: the product of the steps into it and out of it.
    pub ramps: Plane<u16>,
    /// The variance of each pixel from the halos of the edges near it.
    pub halos: Plane<u16>,
    /// The error to expect in each pixel of a restored image, in levels. Empty for any other.
    doubts: Vec<u8>,
    frame: Frame,
}

impl Noise {
    /// `stored` is the image before it was cleaned. No texture counts as louder than `loudest`, so
    /// what stands out more than that is traced.
    pub(crate) fn new(
        image: &Pixels,
        stored: ArrayView3<'_, u8>,
        doubt: Option<ArrayView2<'_, u8>>,
        loudest: f32,
    ) -> Self {
        let capture = image.capture;
        let level = if capture.is_dithered {
            DITHER_LEFT * capture.quantization as f32
        } else {
            (capture.noise() as f32).max(BAND_NOISE * capture.quantization as f32)
        };
        let level = level.min(LOUDEST_CAPTURE);
        let doubts = doubt.map_or(Vec::new(), |it| it.iter().copied().collect());
        let corners = [image.height, image.width].map(|side| side.div_ceil(ROUGHNESS_CELL) + 1);
        let ([ramps, halos], texture) = rayon::join(
            || edges::variances(image, level, &doubts),
            // The restorer's small errors are no texture.
            || match doubt {
                Some(_) => Array2::zeros(corners),
                None => texture(image, stored, level, loudest),
            },
        );
        Self {
            level,
            has_texture: texture.iter().any(|&it| it > 0.0),
            texture,
            ramps,
            halos,
            doubts,
            frame: image.frame(),
        }
    }

    /// The end of the pixels at the start of some, within a row, that are alike in colour and noise.
    #[inline]
    pub(crate) fn stretch_end(&self, image: &Pixels, pixels: Range<usize>) -> usize {
        let start = pixels.start;
        let mut end = image.values.run_end(pixels);
        if end > start + 1 && self.has_texture {
            let [x, _] = self.frame.position(start);
            end = end.min(start + ROUGHNESS_CELL - (x + ROUGHNESS_CELL / 2) % ROUGHNESS_CELL);
        }
        self.ramps.run_end(start..self.halos.run_end(start..end))
    }

    /// Cuts some pixels of a row into such stretches, in which one pixel speaks for all.
    #[inline]
    pub(crate) fn stretches(
        &self,
        image: &Pixels,
        pixels: Range<usize>,
    ) -> impl Iterator<Item = Range<usize>> {
        plane::split(pixels, move |rest| self.stretch_end(image, rest))
    }

    /// Keeps the texture only around some pixels. Elsewhere the roughness was grain on a drawing.
    pub(crate) fn confine_texture(&mut self, pixels: impl Iterator<Item = usize>) {
        let mut kept = Array2::zeros(self.texture.dim());
        for corner in pixels.map(|index| nearest_corner(self.frame.position(index))) {
            kept[corner] = self.texture[corner];
        }
        self.has_texture = kept.iter().any(|&it| it > 0.0);
        self.texture = kept;
    }

    /// The standard deviation of the texture at a pixel, which is 0 in artwork.
    #[inline]
    pub(crate) fn texture_at(&self, pixel: [usize; 2]) -> f32 {
        self.texture[nearest_corner(pixel)]
    }

    #[inline]
    pub(crate) fn texture(&self, index: usize) -> f32 {
        if !self.has_texture {
            return 0.0;
        }
        self.texture_at(self.frame.position(index))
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
    pub(crate) fn weight(&self, index: usize) -> f32 {
        let texture = self.texture(index);
        let edges = if texture > 0.0 { EDGES_IN_TEXTURE } else { 1.0 };
        (self.calm_variance(texture) + edges * self.edge_variance(index)).recip()
    }

    /// The squared distance within which a pixel has some colour, or is some blend.
    #[inline]
    pub(crate) fn slack(&self, index: usize) -> f32 {
        self.plain_slack(self.texture(index)) + HALO_SLACK * f32::from(self.halos[index])
    }

    /// Whether a pixel has no edge near it, however faint.
    pub(crate) fn is_smooth(&self, image: &Pixels, index: usize) -> bool {
        image.squared_step(self.frame.position(index)) <= SMOOTH_STEP * self.plain_slack(0.0)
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

fn texture(image: &Pixels, stored: ArrayView3<'_, u8>, level: f32, loudest: f32) -> Array2<f32> {
    let cells = if image.capture.is_dithered {
        let smoothed = image.values.to_vec();
        let shape = (image.height, image.width, 4);
        let pixels = ArrayView3::from_shape(shape, smoothed.as_flattened());
        pixels.map(capture::roughness).unwrap_or_default()
    } else {
        capture::roughness(stored)
    };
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
