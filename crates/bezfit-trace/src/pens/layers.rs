//! Each pen's ink, led on through the strokes that cross it.
//!
//! Where pens meet, a pixel is measured against the nearby ink of each, and a mixture belongs to all
//! whose shades it holds. A pen that a darker one hides goes on in a straight line beneath it.

use ndarray::Array2;
use rayon::prelude::*;

use super::owners::{FOOT, Owners};
use super::page::{Page, bytes, square};

/// The longest way through other strokes, in reaches: across a broad pen, or a fine one at a slant.
const LONGEST_WAY: usize = 8;
/// The directions in which a stroke may run, as steps down and across in fifths of a pixel.
const DIRECTIONS: [[isize; 2]; 8] = [
    [0, 5],
    [2, 5],
    [5, 5],
    [5, 2],
    [5, 0],
    [5, -2],
    [5, -5],
    [2, -5],
];
/// How far from a contested pixel a pen's own ink is sought, in reaches.
const NEARBY: usize = 3;
/// The share of a pixel's shade that no one pen accounts for, from which it is a mixture.
const MIXTURE: f32 = 0.18;
/// By how much of that share another pen must do better to take the pixel.
const DOUBT: f32 = 0.05;

#[derive(Debug)]
pub(super) struct Layers<'a> {
    pub page: &'a Page,
    /// The coverage of all the pens together.
    pub all: &'a Array2<u8>,
    pub owners: &'a Owners,
    /// Whether a pixel may be in more than one layer.
    pub overlap: bool,
}

impl Layers<'_> {
    pub(super) fn coverage(&self, pen: u8) -> Array2<u8> {
        let levels = bytes(self.all);
        let is_near_pen = self.surroundings(pen);
        let level = |pixel: usize| {
            let (level, is_own) = (levels[pixel], self.owners.pens[pixel] == pen);
            let is_contested = self.owners.is_contested[pixel];
            let is_open = is_contested || (!is_own && self.owners.is_near_contact[pixel]);
            if !(is_open && self.overlap && level >= FOOT && is_near_pen(pixel)) {
                return level * u8::from(is_own);
            }
            let here = match is_contested {
                true => self
                    .by_shade(pixel, pen)
                    .unwrap_or(level * u8::from(is_own)),
                false => 0,
            };
            here.max(self.through(pixel, pen))
        };
        let levels = (0..levels.len()).into_par_iter().map(level).collect();
        Array2::from_shape_vec(self.all.dim(), levels).unwrap_or_default()
    }

    /// Tells the pixels that may be within the longest way of a pen's ink, which most are not.
    fn surroundings(&self, pen: u8) -> impl Fn(usize) -> bool + Sync {
        let ((height, width), side) = (self.all.dim(), LONGEST_WAY * self.owners.reach);
        let size = (height.div_ceil(side), width.div_ceil(side));
        let tile = move |pixel: usize| pixel / width / side * size.1 + pixel % width / side;
        let (mut inked, mut near) = (vec![false; size.0 * size.1], vec![false; size.0 * size.1]);
        for pixel in (0..height * width).filter(|&pixel| self.owners.pens[pixel] == pen) {
            if !std::mem::replace(&mut inked[tile(pixel)], true) {
                square(size, tile(pixel), 1).for_each(|tile| near[tile] = true);
            }
        }
        move |pixel| near[tile(pixel)]
    }

    /// The coverage that a pen has at a contested pixel by its shade. `None` if it has no ink nearby.
    fn by_shade(&self, pixel: usize, pen: u8) -> Option<u8> {
        let (levels, owners) = (bytes(self.all), self.owners);
        // The darkest pixel of each pen that is near.
        let mut samples: Vec<usize> = Vec::new();
        let nearby = square(self.all.dim(), pixel, NEARBY * owners.reach).step_by(2);
        for near in nearby.filter(|&near| levels[near] >= 128 && !owners.is_contested[near]) {
            match samples
                .iter_mut()
                .find(|sample| owners.pens[**sample] == owners.pens[near])
            {
                Some(sample) if self.page.darkness(near) > self.page.darkness(*sample) => {
                    *sample = near
                }
                Some(_) => {}
                None => samples.push(near),
            }
        }
        let own = *samples.iter().find(|&&sample| owners.pens[sample] == pen)?;
        let shade = self.page.shade(pixel);
        let miss = |sample: usize| shade.miss(self.page.shade(sample)) / shade.length().max(1.0);
        let is_anothers = samples
            .iter()
            .any(|&other| miss(other) < MIXTURE && miss(other) + DOUBT < miss(own));
        Some(if is_anothers {
            0
        } else {
            self.carried(own, pixel).min(levels[pixel])
        })
    }

    /// The coverage that a pen has at a pixel by running straight through it.
    fn through(&self, pixel: usize, pen: u8) -> u8 {
        let along = |[down, across]: [isize; 2]| {
            let ahead = self.way_out(pixel, [down, across], pen)?;
            let behind = self.way_out(pixel, [-down, -across], pen)?;
            Some(self.carried(ahead, pixel).min(self.carried(behind, pixel)))
        };
        DIRECTIONS.into_iter().filter_map(along).fold(0, u8::max)
    }

    /// The first pixel in some direction that is surely the pen's, unless paper comes first.
    fn way_out(&self, pixel: usize, step: [isize; 2], pen: u8) -> Option<usize> {
        let (height, width) = self.all.dim();
        let start = [pixel / width, pixel % width];
        (1..=LONGEST_WAY * self.owners.reach)
            .map_while(|steps| {
                let [y, x] = [0, 1].map(|axis| {
                    start[axis].wrapping_add_signed((step[axis] * steps as isize + 2).div_euclid(5))
                });
                (y < height && x < width).then(|| y * width + x)
            })
            .take_while(|&near| bytes(self.all)[near] >= FOOT)
            .find(|&near| self.owners.pens[near] == pen && !self.owners.is_contested[near])
    }

    /// The coverage of one pixel, as far as another holds its shade.
    fn carried(&self, from: usize, to: usize) -> u8 {
        let held = self.page.shade(to).holds(self.page.shade(from));
        (held * f32::from(bytes(self.all)[from])) as u8
    }
}
