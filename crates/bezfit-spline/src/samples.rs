//! The points as the fitter sees them: centred, scaled, and each with its own tolerance.

use std::ops::Range;

use kurbo::Vec2;

/// The share of the distance between two points by which the curve may bulge from their chord.
pub(crate) const BULGE: f64 = 0.25;

/// What is known of a sample besides its place.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub(crate) struct Marks {
    /// Not one of the caller's points, but added on a chord to hold the curve near it.
    pub guide: bool,
    /// No corner may lie on the chord after it.
    pub smooth: bool,
    /// The side to which the path turns here, or last turned.
    pub turns_left: bool,
}

/// Ordered points, column by column so that vector instructions can read them.
#[derive(Debug, Clone, Default)]
pub(crate) struct Samples {
    pub x: Vec<f64>,
    pub y: Vec<f64>,
    /// How far the curve may be from each point.
    pub tolerance: Vec<f64>,
    /// The distance from each point to the next.
    pub gap: Vec<f64>,
    /// How far the curve may be from the chord between each point and the next.
    pub allowance: Vec<f64>,
    pub marks: Vec<Marks>,
    pub closed: bool,
}

impl Samples {
    pub(crate) fn with_capacity(capacity: usize, closed: bool) -> Self {
        let column = || Vec::with_capacity(capacity);
        Self {
            x: column(),
            y: column(),
            tolerance: column(),
            gap: column(),
            allowance: column(),
            marks: Vec::with_capacity(capacity),
            closed,
        }
    }

    pub(crate) fn len(&self) -> usize {
        self.x.len()
    }

    #[inline]
    pub(crate) fn point(&self, index: usize) -> Vec2 {
        Vec2::new(self.x[index], self.y[index])
    }

    pub(crate) fn push(
        &mut self,
        point: Vec2,
        tolerance: f64,
        gap: f64,
        allowance: f64,
        marks: Marks,
    ) {
        self.x.push(point.x);
        self.y.push(point.y);
        self.tolerance.push(tolerance);
        self.gap.push(gap);
        self.allowance.push(allowance);
        self.marks.push(marks);
    }

    pub(crate) fn clear(&mut self) {
        for column in [
            &mut self.x,
            &mut self.y,
            &mut self.tolerance,
            &mut self.gap,
            &mut self.allowance,
        ] {
            column.clear();
        }
        self.marks.clear();
    }

    /// Appends one point of `source` as the end of an open path: no chord follows it.
    pub(crate) fn push_end(&mut self, source: &Self, index: usize) {
        let tolerance = source.tolerance[index];
        self.push(
            source.point(index),
            tolerance,
            0.0,
            tolerance,
            source.marks[index],
        );
    }

    /// Appends `count` points of `source` from `first` on, wrapping around its end.
    pub(crate) fn extend_wrapped(&mut self, source: &Self, first: usize, count: usize) {
        for range in wrapped(first, count, source.len()) {
            self.x.extend_from_slice(&source.x[range.clone()]);
            self.y.extend_from_slice(&source.y[range.clone()]);
            self.tolerance
                .extend_from_slice(&source.tolerance[range.clone()]);
            self.gap.extend_from_slice(&source.gap[range.clone()]);
            self.allowance
                .extend_from_slice(&source.allowance[range.clone()]);
            self.marks.extend_from_slice(&source.marks[range]);
        }
    }

    /// The open path from point `first` over `steps` chords.
    pub(crate) fn run(&self, first: usize, steps: usize) -> Self {
        let mut run = Self::with_capacity(steps + 1, false);
        run.extend_wrapped(self, first, steps);
        run.push_end(self, (first + steps) % self.len());
        run
    }

    /// Whether a corner is forbidden on both sides of a point.
    pub(crate) fn is_smooth_at(&self, index: usize) -> bool {
        self.marks[index].smooth && self.marks[(index + self.len() - 1) % self.len()].smooth
    }

    /// The place on the chord after point `index` that is nearest to `point`.
    #[inline]
    pub(crate) fn nearest_on_chord(&self, index: usize, point: Vec2) -> Vec2 {
        nearest_on_line(self.point(index), self.point(index + 1), point)
    }
}

/// The indices of `count` items from `first` on, in a ring of `length` items.
pub(crate) fn wrapped(
    first: usize,
    count: usize,
    length: usize,
) -> impl Iterator<Item = Range<usize>> {
    let (mut start, mut left) = (
        if first < length {
            first
        } else {
            first % length
        },
        count,
    );
    std::iter::from_fn(move || {
        let range = start..length.min(start + left);
        (start, left) = (0, left - range.len());
        (!range.is_empty()).then_some(range)
    })
}

/// The place between `start` and `end` that is nearest to `point`.
#[inline]
pub(crate) fn nearest_on_line(start: Vec2, end: Vec2, point: Vec2) -> Vec2 {
    let chord = end - start;
    let along = (point - start).dot(chord) / chord.hypot2().max(f64::MIN_POSITIVE);
    start + chord * along.clamp(0.0, 1.0)
}
