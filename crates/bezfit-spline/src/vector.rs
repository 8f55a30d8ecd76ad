//! Arithmetic on points of any dimension, which are slices of coordinates.

#[inline]
pub(crate) fn distance2(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| (a - b) * (a - b)).sum()
}

#[inline]
pub(crate) fn distance(a: &[f64], b: &[f64]) -> f64 {
    distance2(a, b).sqrt()
}

/// The dot product of two chords, each given as its start and its end.
#[inline]
pub(crate) fn dot([a, b]: [&[f64]; 2], [c, d]: [&[f64]; 2]) -> f64 {
    let (first, second) = (a.iter().zip(b), c.iter().zip(d));
    let products = first.zip(second).map(|((a, b), (c, d))| (b - a) * (d - c));
    products.sum()
}

/// How much a path turns at `b`: 2 sin(angle / 2), close to radians.
pub(crate) fn turn_at(a: &[f64], b: &[f64], c: &[f64]) -> f64 {
    let [arriving, leaving] = [distance(a, b), distance(b, c)].map(|arm| arm.max(1e-150));
    let change = |axis: usize| (c[axis] - b[axis]) / leaving - (b[axis] - a[axis]) / arriving;
    let squares = (0..a.len()).map(|axis| change(axis).powi(2));
    squares.sum::<f64>().sqrt()
}

/// The share of the way along a chord at which `place` is nearest, and its squared distance there.
#[inline]
pub(crate) fn nearest_on_chord([start, end]: [&[f64]; 2], place: &[f64]) -> (f64, f64) {
    let length2 = distance2(start, end).max(f64::MIN_POSITIVE);
    let share = (dot([start, end], [start, place]) / length2).clamp(0.0, 1.0);
    let miss = |((start, end), place): ((&f64, &f64), &f64)| {
        (start + share * (end - start) - place).powi(2)
    };
    (share, start.iter().zip(end).zip(place).map(miss).sum())
}

/// Points of one dimension, stored row after row.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Rows {
    pub values: Vec<f64>,
    pub dimension: usize,
}

impl Rows {
    pub(crate) fn new(dimension: usize) -> Self {
        Self {
            values: Vec::new(),
            dimension,
        }
    }

    #[inline]
    pub(crate) fn len(&self) -> usize {
        self.values.len() / self.dimension
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = &[f64]> + Clone {
        self.values.chunks_exact(self.dimension)
    }

    /// The coordinates of `count` rows from `first` on.
    #[inline]
    pub(crate) fn span(&self, first: usize, count: usize) -> &[f64] {
        &self.values[first * self.dimension..(first + count) * self.dimension]
    }

    pub(crate) fn push(&mut self, row: &[f64]) {
        self.values.extend_from_slice(row);
    }

    /// Appends the place at a share of the way from `start` to `end`.
    pub(crate) fn push_between(&mut self, start: &[f64], end: &[f64], share: f64) {
        let mix = |(start, end): (&f64, &f64)| start + (end - start) * share;
        self.values.extend(start.iter().zip(end).map(mix));
    }

    pub(crate) fn rotate_left(&mut self, rows: usize) {
        self.values.rotate_left(rows * self.dimension);
    }

    /// The row furthest from the centroid, and its distance. Neither depends on the axes.
    pub(crate) fn outermost(&self) -> (usize, f64) {
        let mean = |axis: usize| self.iter().map(|row| row[axis]).sum::<f64>() / self.len() as f64;
        let centroid = Vec::from_iter((0..self.dimension).map(mean));
        let distances = self.iter().map(|row| distance(row, &centroid)).enumerate();
        distances
            .max_by(|a, b| a.1.total_cmp(&b.1))
            .unwrap_or((0, 0.0))
    }
}

impl std::ops::Index<usize> for Rows {
    type Output = [f64];

    #[inline]
    fn index(&self, row: usize) -> &[f64] {
        self.span(row, 1)
    }
}

impl std::ops::IndexMut<usize> for Rows {
    #[inline]
    fn index_mut(&mut self, row: usize) -> &mut [f64] {
        &mut self.values[row * self.dimension..(row + 1) * self.dimension]
    }
}
