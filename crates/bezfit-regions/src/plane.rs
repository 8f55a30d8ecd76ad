//! A value for each pixel, in little memory where it does not change.
//!
//! Values are kept in blocks of consecutive pixels, and the blocks that hold one value throughout
//! share their storage. Flat artwork has few others.

use std::ops::{Index, Range};

/// The pixels in a block.
const BLOCK: usize = 16;
/// How many of the latest shared blocks a new one is compared with.
const MOST_RECALLED: usize = 8;

#[derive(Debug, Clone, Default)]
pub(crate) struct Plane<T> {
    /// Where each block is stored.
    slots: Vec<u32>,
    stored: Vec<[T; BLOCK]>,
    /// Whether each stored block holds one value, and may stand for several.
    is_shared: Vec<bool>,
    len: usize,
}

/// Makes a plane from its rows.
#[derive(Debug, Default)]
pub(crate) struct Builder<T> {
    plane: Plane<T>,
    /// The values that do not fill a block yet.
    pending: Vec<T>,
    shared: Vec<u32>,
}

impl<T: Copy + PartialEq> Builder<T> {
    pub(crate) fn push(&mut self, row: &[T]) {
        self.plane.len += row.len();
        let mut pending = std::mem::take(&mut self.pending);
        pending.extend_from_slice(row);
        let (blocks, rest) = pending.as_chunks::<BLOCK>();
        blocks.iter().for_each(|block| self.push_block(block));
        pending.drain(..pending.len() - rest.len());
        self.pending = pending;
    }

    fn push_block(&mut self, block: &[T; BLOCK]) {
        let plane = &mut self.plane;
        let is_uniform = *block == [block[0]; BLOCK];
        let mut recalled = self.shared.iter().rev().take(MOST_RECALLED);
        let is_equal = |&&slot: &&u32| plane.stored[slot as usize][0] == block[0];
        if let Some(&slot) = is_uniform.then(|| recalled.find(is_equal)).flatten() {
            plane.slots.push(slot);
            return;
        }
        let slot = plane.store(*block, is_uniform);
        plane.slots.push(slot);
        self.shared.extend(is_uniform.then_some(slot));
    }

    pub(crate) fn finish(mut self) -> Plane<T> {
        if let Some(&last) = self.pending.last() {
            let mut block = [last; BLOCK];
            block[..self.pending.len()].copy_from_slice(&self.pending);
            self.push_block(&block);
        }
        self.plane
    }
}

impl<T: Copy + PartialEq> Plane<T> {
    pub(crate) fn filled(value: T, len: usize) -> Self {
        Self {
            slots: vec![0; len.div_ceil(BLOCK)],
            stored: vec![[value; BLOCK]],
            is_shared: vec![true],
            len,
        }
    }

    /// `fill` is given each row's number, and a row of the `width` to fill.
    pub(crate) fn from_rows(
        [width, height]: [usize; 2],
        mut fill: impl FnMut(usize, &mut [T]),
    ) -> Self
    where
        T: Default,
    {
        let mut builder = Builder::default();
        let mut row = vec![T::default(); width];
        for y in 0..height {
            fill(y, &mut row);
            builder.push(&row);
        }
        builder.finish()
    }

    /// Some values, each converted. Equal ones must give equal results.
    pub(crate) fn mapped<S: Copy + PartialEq + Default>(
        values: &[S],
        convert: impl Fn(S) -> T,
    ) -> Self {
        let mut builder = Builder::default();
        values
            .chunks(BLOCK * BLOCK)
            .for_each(|part| builder.push(part));
        let source = builder.finish();
        Self {
            stored: Vec::from_iter(source.stored.iter().map(|block| block.map(&convert))),
            slots: source.slots,
            is_shared: source.is_shared,
            len: source.len,
        }
    }

    fn store(&mut self, block: [T; BLOCK], is_shared: bool) -> u32 {
        self.stored.push(block);
        self.is_shared.push(is_shared);
        self.stored.len() as u32 - 1
    }

    pub(crate) fn len(&self) -> usize {
        self.len
    }

    #[inline]
    pub(crate) fn set(&mut self, index: usize, value: T) {
        if self[index] == value {
            return;
        }
        let mut slot = self.slots[index / BLOCK] as usize;
        if self.is_shared[slot] {
            self.slots[index / BLOCK] = self.store(self.stored[slot], false);
            slot = self.stored.len() - 1;
        }
        self.stored[slot][index % BLOCK] = value;
    }

    /// Changes every value, and some that no pixel has any more. Equal values must stay equal.
    pub(crate) fn update(&mut self, change: impl FnMut(&mut T)) {
        self.stored.iter_mut().flatten().for_each(change);
    }

    /// Copies the values from an index on.
    pub(crate) fn read(&self, mut index: usize, mut values: &mut [T]) {
        while !values.is_empty() {
            let block = &self.stored[self.slots[index / BLOCK] as usize][index % BLOCK..];
            let (filled, rest) = values.split_at_mut(block.len().min(values.len()));
            filled.copy_from_slice(&block[..filled.len()]);
            index += filled.len();
            values = rest;
        }
    }

    pub(crate) fn to_vec(&self) -> Vec<T> {
        let blocks = self.slots.iter().map(|&slot| self.stored[slot as usize]);
        let mut values = Vec::from_iter(blocks).into_flattened();
        values.truncate(self.len);
        values
    }

    /// The end of the equal values at the start of some pixels, which are not none.
    #[inline]
    pub(crate) fn run_end(&self, pixels: Range<usize>) -> usize {
        let value = self[pixels.start];
        let mut end = pixels.start + 1;
        while end < pixels.end && self[end] == value {
            let slots = &self.slots[end / BLOCK..pixels.end.div_ceil(BLOCK)];
            let slot = slots[0];
            end += if self.is_shared[slot as usize] {
                BLOCK * slots.iter().take_while(|&&it| it == slot).count() - end % BLOCK
            } else {
                let rest = &self.stored[slot as usize][end % BLOCK..];
                rest.iter().take_while(|&&it| it == value).count()
            };
        }
        end.min(pixels.end)
    }

    /// The runs of equal values, each with its value. They go on from row to row.
    pub(crate) fn runs(&self) -> impl Iterator<Item = (Range<usize>, T)> {
        let runs = split(0..self.len, |rest| self.run_end(rest));
        runs.map(|run| (run.clone(), self[run.start]))
    }
}

/// Cuts some pixels into parts. `first_end` gives the end of the first part of what is left.
#[inline]
pub(crate) fn split(
    mut pixels: Range<usize>,
    first_end: impl Fn(Range<usize>) -> usize,
) -> impl Iterator<Item = Range<usize>> {
    std::iter::from_fn(move || {
        if pixels.is_empty() {
            return None;
        }
        let part = pixels.start..first_end(pixels.clone());
        pixels.start = part.end;
        Some(part)
    })
}

impl<T> Index<usize> for Plane<T> {
    type Output = T;

    #[inline]
    fn index(&self, index: usize) -> &T {
        &self.stored[self.slots[index / BLOCK] as usize][index % BLOCK]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_plane_acts_as_a_list_of_its_values() {
        let value = |index: usize| (index * index / 9000 % 5) as u8;
        let mut plane = Plane::from_rows([37, 29], |y, row| {
            row.iter_mut()
                .zip(37 * y..)
                .for_each(|(own, index)| *own = value(index));
        });
        let mut list = Vec::from_iter((0..37 * 29).map(value));
        for (index, value) in [(3, 9), (4, 0), (40, 9), (37 * 29 - 1, 7)] {
            plane.set(index, value);
            list[index] = value;
        }
        assert_eq!(plane.to_vec(), list);
        let mut part = [0; 50];
        plane.read(7, &mut part);
        assert_eq!(part, list[7..57]);
        let runs = list.chunk_by(|a, b| a == b).map(|run| (run.len(), run[0]));
        assert!(plane.runs().map(|(run, it)| (run.len(), it)).eq(runs));
    }

    #[test]
    fn plain_areas_are_stored_once() {
        let plane = Plane::from_rows([1600, 100], |_, row: &mut [u8]| row[808..].fill(1));
        assert_eq!(plane.stored.len(), 2 + 100);
    }
}
