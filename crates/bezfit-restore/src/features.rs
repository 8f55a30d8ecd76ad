//! The values between two layers of the network, as 16-bit fixed-point numbers.

/// The fixed-point value of 1. Trained features stay well within the range of ±32 that this leaves.
pub(crate) const ONE: f32 = 1024.0;

/// Two neighbouring channels, the first in the low half. One vector instruction multiplies both by
/// their weights and adds the products.
pub(crate) type Pair = i32;

pub(crate) fn pair(first: i16, second: i16) -> Pair {
    i32::from(second) << 16 | i32::from(first.cast_unsigned())
}

pub(crate) fn halves(pair: Pair) -> [i16; 2] {
    [pair as i16, (pair >> 16) as i16]
}

/// Rows, columns and pairs of channels, inside a frame of zeros one pixel wide.
#[derive(Debug)]
pub(crate) struct Features {
    pub width: usize,
    pub height: usize,
    /// The number of pairs in a pixel.
    pub pairs: usize,
    pub values: Vec<Pair>,
}

impl Features {
    pub(crate) fn zeros(width: usize, height: usize, pairs: usize) -> Self {
        Self {
            width,
            height,
            pairs,
            values: vec![0; (width + 2) * (height + 2) * pairs],
        }
    }

    /// The number of values from one row to the next.
    pub(crate) fn stride(&self) -> usize {
        (self.width + 2) * self.pairs
    }

    pub(crate) fn offset(&self, x: usize, y: usize) -> usize {
        (y + 1) * self.stride() + (x + 1) * self.pairs
    }

    pub(crate) fn pixel(&self, x: usize, y: usize) -> &[Pair] {
        &self.values[self.offset(x, y)..][..self.pairs]
    }

    pub(crate) fn pixel_mut(&mut self, x: usize, y: usize) -> &mut [Pair] {
        let offset = self.offset(x, y);
        &mut self.values[offset..][..self.pairs]
    }

    /// Half the size: each square of four pixels becomes one, with their channels in a row.
    pub(crate) fn folded(&self) -> Self {
        let mut folded = Self::zeros(self.width / 2, self.height / 2, 4 * self.pairs);
        let length = 2 * self.pairs;
        for y in 0..self.height {
            for x in 0..folded.width {
                let source = &self.values[self.offset(2 * x, y)..][..length];
                folded.pixel_mut(x, y / 2)[y % 2 * length..][..length].copy_from_slice(source);
            }
        }
        folded
    }

    /// Adds features that are laid out as [`folded`](Self::folded) ones.
    pub(crate) fn add_unfolded(&mut self, folded: &Self) {
        let length = 2 * self.pairs;
        for y in 0..self.height {
            for x in 0..folded.width {
                let offset = self.offset(2 * x, y);
                let sums = &mut self.values[offset..][..length];
                let terms = &folded.pixel(x, y / 2)[y % 2 * length..];
                for (sum, &term) in sums.iter_mut().zip(terms) {
                    let [own, other] = [*sum, term].map(halves);
                    *sum = pair(
                        own[0].saturating_add(other[0]),
                        own[1].saturating_add(other[1]),
                    );
                }
            }
        }
    }
}
