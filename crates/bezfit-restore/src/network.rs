//! The network: a U-Net of residual blocks at full, half and quarter size.
//!
//! The coarse levels hold most of the weights for little of the work, and let a thin stroke take its
//! colour from a thick one some way off. `xtask/train/network.py` trains the same layers.

use std::sync::LazyLock;

use crate::SCALE;
use crate::cells::Cells;
use crate::convolution::{Convolution, Output};
use crate::features::Features;

/// The channels at full size, and at a half and a quarter of it.
const NARROW: usize = 32;
const WIDE: usize = 64;
/// Four channels for each subpixel, and then the root of each subpixel's doubt.
pub(crate) const OUTPUTS: usize = 5 * SCALE * SCALE;

/// The length of the file of weights. A file for other layers does not compile.
const STORED_SIZE: usize = Convolution::stored_size(4, NARROW, 3)
    + 6 * Convolution::stored_size(NARROW, NARROW, 3)
    + 10 * Convolution::stored_size(WIDE, WIDE, 3)
    + Convolution::stored_size(4 * NARROW, WIDE, 1)
    + Convolution::stored_size(4 * WIDE, WIDE, 1)
    + Convolution::stored_size(WIDE, 4 * WIDE, 1)
    + Convolution::stored_size(WIDE, 4 * NARROW, 1)
    + Convolution::stored_size(NARROW, OUTPUTS, 3);

static WEIGHTS: &[u8; STORED_SIZE] = include_bytes!("../weights.bin");

pub(crate) static NETWORK: LazyLock<Network> = LazyLock::new(|| Network::read(&mut &WEIGHTS[..]));

#[derive(Debug)]
pub(crate) struct Network {
    head: Convolution,
    encode_full: Blocks,
    to_half: Convolution,
    encode_half: Blocks,
    to_quarter: Convolution,
    quarter: Blocks,
    from_quarter: Convolution,
    decode_half: Blocks,
    from_half: Convolution,
    decode_full: Blocks,
    tail: Convolution,
}

impl Network {
    fn read(file: &mut &[u8]) -> Self {
        Self {
            head: Convolution::read(file, 4, NARROW, 3),
            encode_full: Blocks::read(file, NARROW, 1),
            to_half: Convolution::read(file, 4 * NARROW, WIDE, 1),
            encode_half: Blocks::read(file, WIDE, 1),
            to_quarter: Convolution::read(file, 4 * WIDE, WIDE, 1),
            quarter: Blocks::read(file, WIDE, 2),
            from_quarter: Convolution::read(file, WIDE, 4 * WIDE, 1),
            decode_half: Blocks::read(file, WIDE, 2),
            from_half: Convolution::read(file, WIDE, 4 * NARROW, 1),
            decode_full: Blocks::read(file, NARROW, 2),
            tail: Convolution::read(file, NARROW, OUTPUTS, 3),
        }
    }

    /// From premultiplied RGBA to how each subpixel differs from it, row by row, and its doubt.
    ///
    /// Cells that are not active hold zeros in every layer, so the network takes them for the outside
    /// of the image.
    pub(crate) fn run(&self, pixels: &Features, cells: &Cells) -> Features {
        let mut full = self.head.apply(pixels, cells);
        self.encode_full.apply(&mut full, cells);
        let mut half = self.to_half.apply(&full.folded(), cells);
        self.encode_half.apply(&mut half, cells);
        let mut quarter = self.to_quarter.apply(&half.folded(), cells);
        self.quarter.apply(&mut quarter, cells);
        half.add_unfolded(&self.from_quarter.apply(&quarter, cells));
        self.decode_half.apply(&mut half, cells);
        full.add_unfolded(&self.from_half.apply(&half, cells));
        self.decode_full.apply(&mut full, cells);
        self.tail.apply(&full, cells)
    }
}

/// Residual blocks: two convolutions with a rectifier between them, added to their input.
#[derive(Debug)]
struct Blocks(Vec<[Convolution; 2]>);

impl Blocks {
    fn read(file: &mut &[u8], channels: usize, count: usize) -> Self {
        let block = |_| [(); 2].map(|()| Convolution::read(file, channels, channels, 3));
        Self((0..count).map(block).collect())
    }

    fn apply(&self, features: &mut Features, cells: &Cells) {
        let mut inner = Features::zeros(features.width, features.height, features.pairs);
        for [first, second] in &self.0 {
            first.apply_to(features, cells, &mut inner, Output::Rectified);
            second.apply_to(&inner, cells, features, Output::Added);
        }
    }
}
