//! The neighbours of pixels, which are numbered row by row.

use std::ops::Range;

/// The labels that are compared at once, since most are equal.
const CHUNK: usize = 16;

#[derive(Debug, Clone, Copy)]
pub(crate) struct Frame {
    pub width: usize,
    pub height: usize,
}

impl Frame {
    pub(crate) fn row(self, y: usize) -> Range<usize> {
        y * self.width..(y + 1) * self.width
    }

    /// The column and the row of a pixel.
    #[inline]
    pub(crate) fn position(self, index: usize) -> [usize; 2] {
        // Dividing 32 bits is quicker, and every image that is traced fits them.
        let (index, width) = (index as u32, self.width as u32);
        [index % width, index / width].map(|at| at as usize)
    }

    /// The rows of the square around a pixel.
    #[inline]
    pub(crate) fn window(self, index: usize, radius: usize) -> impl Iterator<Item = Range<usize>> {
        let [x, y] = self.position(index);
        let left = x.saturating_sub(radius);
        let right = (x + radius + 1).min(self.width);
        let rows = y.saturating_sub(radius)..(y + radius + 1).min(self.height);
        rows.map(move |y| y * self.width + left..y * self.width + right)
    }

    /// The pixels that share a side with one.
    #[inline]
    pub(crate) fn beside(self, index: usize) -> impl Iterator<Item = usize> {
        let [x, y] = self.position(index);
        [
            (x > 0).then(|| index - 1),
            (x + 1 < self.width).then_some(index + 1),
            index.checked_sub(self.width),
            (y + 1 < self.height).then_some(index + self.width),
        ]
        .into_iter()
        .flatten()
    }

    /// Whether all pixels within some steps of one have its label, diagonal steps included.
    #[inline]
    pub(crate) fn is_inside<T: PartialEq>(self, labels: &[T], index: usize, radius: usize) -> bool {
        let mut rows = self.window(index, radius);
        rows.all(|row| labels[row].iter().all(|label| *label == labels[index]))
    }

    /// Visits the two pixels at each side between different labels.
    #[inline]
    pub(crate) fn for_each_side<T: PartialEq>(
        self,
        labels: &[T],
        mut visit: impl FnMut(usize, usize),
    ) {
        for Range { start, end } in (0..self.height).map(|y| self.row(y)) {
            let row = &labels[start..end];
            let right = row.get(1..).unwrap_or_default();
            for_each_difference(row, right, |x| visit(start + x, start + x + 1));
            for_each_difference(row, &labels[end..], |x| visit(start + x, end + x));
        }
    }

    /// For each pixel, whether one with another label is within some steps, diagonal ones included.
    pub(crate) fn near_borders<T: PartialEq>(self, labels: &[T], radius: usize) -> Vec<bool> {
        let mut near = vec![false; labels.len()];
        self.for_each_side(labels, |first, second| {
            let [x1, y1] = self.position(first);
            let [x0, y0] = self.position(second);
            let columns = x0.saturating_sub(radius)..(x1 + radius + 1).min(self.width);
            for y in y0.saturating_sub(radius)..(y1 + radius + 1).min(self.height) {
                near[y * self.width..][columns.clone()].fill(true);
            }
        });
        near
    }
}

#[inline]
fn for_each_difference<T: PartialEq>(first: &[T], second: &[T], mut visit: impl FnMut(usize)) {
    for (chunk, (first, second)) in first.chunks(CHUNK).zip(second.chunks(CHUNK)).enumerate() {
        let pairs = || first.iter().zip(second);
        if pairs().fold(false, |differs, (a, b)| differs | (a != b)) {
            let differing = pairs().enumerate().filter(|(_, (a, b))| a != b);
            differing.for_each(|(offset, _)| visit(chunk * CHUNK + offset));
        }
    }
}
