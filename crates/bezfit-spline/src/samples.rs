//! The points as the fitter sees them: centred, scaled, and each with its own tolerance.

use std::ops::{Deref, DerefMut, Range};

use crate::segment::Hold;
use crate::vector::Vector;

/// The share of the distance between two points by which the curve may bulge from their chord.
pub(crate) const BULGE: f64 = 0.25;

#[derive(Debug, Clone, Copy)]
pub(crate) struct Sample<const N: usize> {
    pub place: Vector<N>,
    /// How far the curve may be from it.
    pub tolerance: f64,
    /// How far the curve may be from the chord to the next sample. It is rounded down to
    /// single precision, so that a plane sample takes 32 bytes.
    allowance: f32,
    /// Not one of the caller's points, but added between two of them to hold the curve there.
    pub is_guide: bool,
    /// No corner may lie on the chord after it.
    pub is_smooth: bool,
    /// The side to which the path turns here, or last turned.
    pub turns_left: bool,
}

impl<const N: usize> Sample<N> {
    /// The end of an open path: no chord follows it.
    pub(crate) fn end(place: Vector<N>, tolerance: f64) -> Self {
        Self {
            place,
            tolerance,
            allowance: (tolerance as f32).next_down(),
            is_guide: false,
            is_smooth: false,
            turns_left: false,
        }
    }

    /// This sample as the end of an open path.
    pub(crate) fn as_end(&self) -> Self {
        self.with_allowance(self.tolerance)
    }

    pub(crate) fn with_allowance(mut self, allowance: f64) -> Self {
        self.allowance = (allowance as f32).next_down();
        self
    }

    pub(crate) fn allowance(&self) -> f64 {
        self.allowance.into()
    }

    /// Gives it a chord to another sample, with the usual allowance.
    pub(crate) fn lead_to(&mut self, next: &Self) {
        let gap = (next.place - self.place).norm();
        *self = self.with_allowance(self.tolerance.max(next.tolerance) + BULGE * gap);
    }
}

/// An open path or a ring of samples.
#[derive(Debug, Clone, Default)]
pub(crate) struct Samples<const N: usize> {
    pub list: Vec<Sample<N>>,
    pub closed: bool,
    /// The samples that must be nodes, in order.
    pub holds: Vec<(usize, Hold)>,
}

impl<const N: usize> Samples<N> {
    /// The sample at an index that may have run past the end of a ring.
    pub(crate) fn around(&self, index: usize) -> &Sample<N> {
        self.get(index).unwrap_or_else(|| &self[index % self.len()])
    }

    /// The sample before another, round the end of a ring.
    pub(crate) fn before(&self, index: usize) -> &Sample<N> {
        self.around(index + self.len() - 1)
    }

    /// The distance from a sample to the next.
    pub(crate) fn gap(&self, index: usize) -> f64 {
        let beyond = &self[if self.closed { 0 } else { index }];
        (self.get(index + 1).unwrap_or(beyond).place - self[index].place).norm()
    }

    /// Appends `count` samples of `source` from `first` on, wrapping around its end.
    pub(crate) fn extend_wrapped(&mut self, source: &Self, first: usize, count: usize) {
        for range in wrapped(first, count, source.len()) {
            self.list.extend_from_slice(&source[range]);
        }
    }

    /// The open path from sample `first` over `steps` chords.
    pub(crate) fn run(&self, first: usize, steps: usize) -> Self {
        let mut run = Self::default();
        run.reserve(steps + 1);
        run.extend_wrapped(self, first, steps);
        run.push(self.around(first + steps).as_end());
        run
    }

    /// The place on the chord after a sample that is nearest to `place`.
    pub(crate) fn nearest_on_chord(&self, index: usize, place: Vector<N>) -> Vector<N> {
        place.nearest_between(self[index].place, self[index + 1].place)
    }
}

impl<const N: usize> Deref for Samples<N> {
    type Target = Vec<Sample<N>>;

    fn deref(&self) -> &Self::Target {
        &self.list
    }
}

impl<const N: usize> DerefMut for Samples<N> {
    fn deref_mut(&mut self) -> &mut Self::Target {
        &mut self.list
    }
}

/// The indices of `count` items from `first` on, in a ring `of` so many.
pub(crate) fn wrapped(first: usize, count: usize, of: usize) -> impl Iterator<Item = Range<usize>> {
    let mut start = first % of;
    let mut left = count;
    std::iter::from_fn(move || {
        let range = start..of.min(start + left);
        start = 0;
        left -= range.len();
        (!range.is_empty()).then_some(range)
    })
}
