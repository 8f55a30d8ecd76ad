//! One layer of the network. Its sums are integers, so their order cannot change the result.

use std::array::from_fn;

use fearless_simd::{Level, dispatch, prelude::*};
use rayon::prelude::*;

use crate::cells::Cells;
use crate::features::{Features, ONE, Pair, pair};

/// The output pairs that are stored together: the lanes of the widest vector.
const GROUP: usize = 16;

/// Something for each output channel of a group: the first of each pair, and then the second.
type Lanes<T> = [[T; GROUP]; 2];

/// What becomes of a layer's sums.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Output {
    Stored,
    /// Stored, with negative values as zero.
    Rectified,
    /// Added to what the target holds.
    Added,
}

#[derive(Debug)]
pub(crate) struct Convolution {
    /// The side of the kernel: 1 or 3.
    side: usize,
    groups: Vec<Group>,
}

#[derive(Debug)]
struct Group {
    /// By the kernel's row and column, and by input pair.
    weights: Vec<Aligned<Lanes<Pair>>>,
    /// The value of a weight of 1.
    steps: Lanes<f32>,
    /// In fixed point.
    biases: Lanes<f32>,
}

/// A vector that lies across two cache lines takes twice as long to load.
#[derive(Debug, Clone, Copy)]
#[repr(align(64))]
struct Aligned<T>(T);

impl Convolution {
    /// The number of bytes that a layer takes in the file of weights.
    pub(crate) const fn stored_size(inputs: usize, outputs: usize, side: usize) -> usize {
        outputs * (8 + side * side * inputs)
    }

    /// Takes a layer from the start of `file`. It has a step and a bias for each output channel, as
    /// little-endian floats, and then signed bytes by output channel, row, column and input channel.
    pub(crate) fn read(file: &mut &[u8], inputs: usize, outputs: usize, side: usize) -> Self {
        let (stored, rest) = file.split_at(Self::stored_size(inputs, outputs, side));
        *file = rest;
        let (floats, bytes) = stored.split_at(8 * outputs);
        let floats = floats.as_chunks::<4>().0;
        let taps = side * side * inputs / 2;
        let mut groups: Vec<Group> = (0..outputs.div_ceil(2 * GROUP))
            .map(|_| Group {
                weights: vec![Aligned([[0; GROUP]; 2]); taps],
                steps: Lanes::default(),
                biases: Lanes::default(),
            })
            .collect();
        for (channel, kernel) in bytes.as_chunks::<2>().0.chunks(taps).enumerate() {
            let group = &mut groups[channel / (2 * GROUP)];
            let half = channel % 2;
            let lane = channel / 2 % GROUP;
            group.steps[half][lane] = f32::from_le_bytes(floats[2 * channel]);
            group.biases[half][lane] = ONE * f32::from_le_bytes(floats[2 * channel + 1]);
            for (weights, bytes) in group.weights.iter_mut().zip(kernel) {
                let [first, second] = bytes.map(|byte| i16::from(byte.cast_signed()));
                weights.0[half][lane] = pair(first, second);
            }
        }
        Self { side, groups }
    }

    /// The layer's result in the active cells, and zero in the others.
    pub(crate) fn apply(&self, input: &Features, cells: &Cells) -> Features {
        let mut target = Features::zeros(input.width, input.height, GROUP * self.groups.len());
        self.apply_to(input, cells, &mut target, Output::Stored);
        target
    }

    pub(crate) fn apply_to(
        &self,
        input: &Features,
        cells: &Cells,
        target: &mut Features,
        output: Output,
    ) {
        let level = Level::new();
        let stride = target.stride();
        let rows = &mut target.values[stride..][..input.height * stride];
        let bands = rows.par_chunks_mut(2 * stride).enumerate();
        bands.for_each(|(band, rows)| {
            dispatch!(level, simd => self.two_rows(simd, input, cells, 2 * band, rows, output));
        });
    }

    /// Works on squares of four pixels, which share each load of the weights.
    #[inline(always)]
    fn two_rows<S: Simd>(
        &self,
        simd: S,
        input: &Features,
        cells: &Cells,
        y: usize,
        rows: &mut [Pair],
        output: Output,
    ) {
        let cell_side = input.width / cells.columns;
        let pairs = GROUP * self.groups.len();
        let stride = rows.len() / 2;
        for (index, group) in self.groups.iter().enumerate() {
            for x in (0..input.width).step_by(2) {
                if !cells.is_active(x / cell_side, y / cell_side) {
                    continue;
                }
                for lane in (0..GROUP).step_by(S::i32s::LEN) {
                    let sums = self.square(simd, group, lane, input, [x, y]);
                    for (pixel, sums) in sums.into_iter().enumerate() {
                        let offset = pixel / 2 * stride + (x + 1 + pixel % 2) * pairs;
                        let target = &mut rows[offset + index * GROUP + lane..][..S::i32s::LEN];
                        group.finish(simd, lane, sums, target, output);
                    }
                }
            }
        }
    }

    /// The sums of a square of pixels, for one vector of a group's lanes.
    #[inline(always)]
    fn square<S: Simd>(
        &self,
        simd: S,
        group: &Group,
        lane: usize,
        input: &Features,
        [x, y]: [usize; 2],
    ) -> [[S::i32s; 2]; 4] {
        let mut sums = [[S::i32s::splat(simd, 0); 2]; 4];
        let stride = input.stride();
        let corner = input.offset(x, y) - self.side / 2 * (stride + input.pairs);
        // A row of the kernel covers neighbouring pixels, whose values follow each other.
        let length = self.side * input.pairs;
        for (row, weights) in group.weights.chunks_exact(length).enumerate() {
            let windows: [&[Pair]; 4] = from_fn(|pixel| {
                let start = corner + (row + pixel / 2) * stride + pixel % 2 * input.pairs;
                &input.values[start..][..length]
            });
            for tap in 0..length {
                let [first, second] = &weights[tap].0;
                let first: S::i16s = load(simd, &first[lane..]).bitcast();
                let second: S::i16s = load(simd, &second[lane..]).bitcast();
                for (sums, window) in sums.iter_mut().zip(windows) {
                    let values: S::i16s = S::i32s::splat(simd, window[tap]).bitcast();
                    sums[0] += values.pairwise_dot_product(first);
                    sums[1] += values.pairwise_dot_product(second);
                }
            }
        }
        sums
    }
}

impl Group {
    /// Scales one pixel's sums, and writes them as pairs.
    #[inline(always)]
    fn finish<S: Simd>(
        &self,
        simd: S,
        lane: usize,
        sums: [S::i32s; 2],
        target: &mut [Pair],
        output: Output,
    ) {
        let least = if output == Output::Rectified {
            0
        } else {
            i16::MIN
        };
        let mut values = sums;
        for half in 0..2 {
            let steps = S::f32s::from_slice(simd, &self.steps[half][lane..][..S::f32s::LEN]);
            let biases = S::f32s::from_slice(simd, &self.biases[half][lane..][..S::f32s::LEN]);
            // Not fused, since only some processors can fuse, and that rounds differently.
            let value = S::f32s::float_from(sums[half]) * steps + biases;
            let value = value.max(f32::from(least)).min(f32::from(i16::MAX));
            values[half] = S::i32s::truncate_from(value.round_ties_even());
        }
        let mut pairs: S::i16s = (values[1] << 16 | values[0] & 0xffff).bitcast();
        if output == Output::Added {
            pairs = pairs.saturating_add(load(simd, target).bitcast::<S::i16s>());
        }
        pairs.bitcast::<S::i32s>().store_slice(target);
    }
}

#[inline(always)]
fn load<S: Simd>(simd: S, pairs: &[Pair]) -> S::i32s {
    S::i32s::from_slice(simd, &pairs[..S::i32s::LEN])
}
