//! Separable filters on rows of bytes. Beyond the image, its outermost pixels repeat.

use ndarray::{Array2, ArrayView2};
use rayon::prelude::*;

use crate::PIXELS_PER_TASK;

/// A Gaussian of some standard deviation at whole steps out to a radius, with a sum of 1.
pub(crate) fn gaussian(deviation: f64, radius: usize) -> Vec<f64> {
    let bell = |step: usize| (-0.5 * ((step as f64 - radius as f64) / deviation).powi(2)).exp();
    let sum: f64 = (0..=2 * radius).map(bell).sum();
    (0..=2 * radius).map(|step| bell(step) / sum).collect()
}

/// Convolves an image with the same taps down and across, one row at a time.
#[derive(Debug, Clone)]
pub(crate) struct Convolution {
    taps: Vec<f32>,
    column_sums: Vec<f32>,
    sums: Vec<f32>,
}

impl Convolution {
    /// Takes an odd number of taps, and the width of the image.
    pub(crate) fn new(taps: &[f64], width: usize) -> Self {
        Self {
            taps: taps.iter().map(|&tap| tap as f32).collect(),
            column_sums: vec![0.0; width + taps.len() - 1],
            sums: vec![0.0; width],
        }
    }

    /// One row of the result, with each of the image's pixels read through `value`.
    pub(crate) fn row(&mut self, image: &[u8], y: usize, value: impl Fn(u8) -> f32) -> &[f32] {
        let (width, radius) = (self.sums.len(), self.taps.len() / 2);
        let last_row = image.len() / width - 1;
        self.column_sums.fill(0.0);
        for (offset, tap) in self.taps.iter().enumerate() {
            let row = &image[(y + offset).saturating_sub(radius).min(last_row) * width..][..width];
            let pairs = self.column_sums[radius..].iter_mut().zip(row);
            pairs.for_each(|(sum, &level)| *sum += tap * value(level));
        }
        let [first, last] = [radius, radius + width - 1].map(|x| self.column_sums[x]);
        self.column_sums[..radius].fill(first);
        self.column_sums[radius + width..].fill(last);
        self.sums.fill(0.0);
        for (offset, tap) in self.taps.iter().enumerate() {
            let pairs = self.sums.iter_mut().zip(&self.column_sums[offset..]);
            pairs.for_each(|(sum, value)| *sum += tap * value);
        }
        &self.sums
    }
}

/// The rows of an image with their numbers, for all threads. A pixel costs `work` steps.
pub(crate) fn rows_of(
    image: &mut Array2<u8>,
    work: usize,
) -> impl IndexedParallelIterator<Item = (usize, &mut [u8])> {
    let width = image.ncols().max(1);
    let bytes = image.as_slice_mut().unwrap_or_default();
    let rows = bytes.par_chunks_mut(width).enumerate();
    rows.with_min_len(1 + PIXELS_PER_TASK / work / width)
}

/// The pixels of an image that is in row order.
pub(crate) fn bytes(image: &Array2<u8>) -> &[u8] {
    image.as_slice().unwrap_or_default()
}

pub(crate) fn convolve(image: ArrayView2<'_, u8>, taps: &[f64]) -> Array2<u8> {
    let image = image.as_standard_layout();
    let source = image.as_slice().unwrap_or_default();
    let mut result = Array2::zeros(image.dim());
    rows_of(&mut result, taps.len()).for_each_init(
        || Convolution::new(taps, image.ncols()),
        |convolution, (y, row)| {
            let pairs = row.iter_mut().zip(convolution.row(source, y, f32::from));
            pairs.for_each(|(level, sum)| *level = (sum + 0.5) as u8);
        },
    );
    result
}

pub(crate) fn blur(image: ArrayView2<'_, u8>, deviation: f64) -> Array2<u8> {
    let radius = (2.5 * deviation).ceil() as usize;
    convolve(image, &gaussian(deviation, radius))
}

/// The greatest or the least level, as `pick` chooses, in the square around each pixel. Each pass
/// triples the square, so the time grows with the logarithm of the radius.
pub(crate) fn extreme(
    mut image: Array2<u8>,
    radius: usize,
    pick: impl Fn(u8, u8) -> u8 + Sync,
) -> Array2<u8> {
    let (height, width) = image.dim();
    let (mut next, mut reached) = (image.clone(), 0);
    while reached < radius {
        let step = (2 * reached + 1).min(radius - reached);
        rows_of(&mut next, 1).for_each_init(
            || vec![0; width + 2 * step],
            |column, (y, row)| {
                let [above, own, below] = [y.saturating_sub(step), y, (y + step).min(height - 1)]
                    .map(|y| &bytes(&image)[y * width..][..width]);
                pick_of_three(&mut column[step..], [above, own, below], &pick);
                let [first, last] = [step, step + width - 1].map(|x| column[x]);
                column[..step].fill(first);
                column[step + width..].fill(last);
                pick_of_three(row, [0, 1, 2].map(|shift| &column[shift * step..]), &pick);
            },
        );
        std::mem::swap(&mut image, &mut next);
        reached += step;
    }
    image
}

fn pick_of_three(result: &mut [u8], [a, b, c]: [&[u8]; 3], pick: impl Fn(u8, u8) -> u8) {
    for (((result, &a), &b), &c) in result.iter_mut().zip(a).zip(b).zip(c) {
        *result = pick(pick(a, b), c);
    }
}
