//! Places and directions with any number of coordinates.

use std::ops::{Add, AddAssign, Index, Mul, Sub};

/// `N` is even. Coordinates beyond the points' own are zero.
#[derive(Debug, Clone, Copy, PartialEq, PartialOrd)]
pub(crate) struct Vector<const N: usize>(pub [f64; N]);

impl<const N: usize> Vector<N> {
    pub(crate) const ZERO: Self = Self([0.0; N]);

    /// The first `N` values, and zero where there are fewer.
    pub(crate) fn of<'a>(values: impl IntoIterator<Item = &'a f64>) -> Self {
        let mut vector = Self::ZERO;
        for (own, value) in vector.0.iter_mut().zip(values) {
            *own = *value;
        }
        vector
    }

    pub(crate) fn xy(x: f64, y: f64) -> Self {
        Self::of(&[x, y])
    }

    /// The unit vector along an axis.
    pub(crate) fn axis(axis: usize) -> Self {
        Self(std::array::from_fn(|own| f64::from(own == axis)))
    }

    /// Combines two vectors coordinate by coordinate.
    pub(crate) fn zip(mut self, other: Self, combine: impl Fn(f64, f64) -> f64) -> Self {
        // A wide vector's loop is compiled once, and not at each of its thousand uses.
        #[inline(never)]
        fn outlined(own: &mut [f64], other: &[f64], combine: impl Fn(f64, f64) -> f64) {
            for (own, &other) in own.iter_mut().zip(other) {
                *own = combine(*own, other);
            }
        }
        if N > 8 {
            outlined(&mut self.0, &other.0, combine);
        } else {
            for axis in 0..N {
                self.0[axis] = combine(self.0[axis], other.0[axis]);
            }
        }
        self
    }

    pub(crate) fn dot(self, other: Self) -> f64 {
        let products = self.zip(other, |a, b| a * b).0;
        let mut sums = [products[0], products[1]];
        for pair in products[2..].chunks_exact(2) {
            sums = [sums[0] + pair[0], sums[1] + pair[1]];
        }
        sums[0] + sums[1]
    }

    pub(crate) fn norm2(self) -> f64 {
        self.dot(self)
    }

    /// The length, by a square root alone so that every platform agrees.
    pub(crate) fn norm(self) -> f64 {
        self.norm2().sqrt()
    }

    /// The length and the direction, which is along x if there is none.
    pub(crate) fn polar(self) -> (f64, Self) {
        let length = self.norm();
        if length > 0.0 {
            return (length, self * (1.0 / length));
        }
        (0.0, Self::axis(0))
    }

    pub(crate) fn unit(self) -> Self {
        self.polar().1
    }

    pub(crate) fn lerp(self, other: Self, share: f64) -> Self {
        self + (other - self) * share
    }

    /// The part at right angles to a unit direction.
    pub(crate) fn across(self, direction: Self) -> Self {
        self - direction * self.dot(direction)
    }

    /// One of the unit vectors at right angles to this unit direction and to each other. There is
    /// one fewer than the points have coordinates.
    pub(crate) fn normal(self, index: usize) -> Self {
        if N == 2 {
            return self.turn_90();
        }
        // Householder's reflection takes the x axis to this direction, and the rest across it.
        let mirror = self + Self::axis(0) * self[0].signum();
        Self::axis(index + 1) - mirror * (self[index + 1] / (1.0 + self[0].abs()))
    }

    /// x and y, turned to the left by a right angle.
    pub(crate) fn turn_90(self) -> Self {
        Self::xy(-self[1], self[0])
    }

    /// The cross product of x and y.
    pub(crate) fn cross(self, other: Self) -> f64 {
        self[0] * other[1] - self[1] * other[0]
    }

    /// The place between `start` and `end` that is nearest to this one.
    pub(crate) fn nearest_between(self, start: Self, end: Self) -> Self {
        let chord = end - start;
        let share = (self - start).dot(chord) / chord.norm2().max(f64::MIN_POSITIVE);
        start + chord * share.clamp(0.0, 1.0)
    }

    /// The squared distance from the line between `start` and `end`.
    pub(crate) fn distance2_from(self, start: Self, end: Self) -> f64 {
        (self - self.nearest_between(start, end)).norm2()
    }
}

/// How much a path turns between two unit directions: 2 sin(angle / 2), close to radians.
pub(crate) fn turn<const N: usize>(arriving: Vector<N>, leaving: Vector<N>) -> f64 {
    (leaving - arriving).norm()
}

/// The same at the middle of three places.
pub(crate) fn turn_at<const N: usize>([before, at, after]: [Vector<N>; 3]) -> f64 {
    turn((at - before).unit(), (after - at).unit())
}

/// The point furthest from the centroid, and its distance. Neither depends on the axes.
pub(crate) fn outermost<const N: usize>(points: &[Vector<N>]) -> (usize, f64) {
    let sum = points.iter().fold(Vector::ZERO, |sum, &point| sum + point);
    let centroid = sum * (1.0 / points.len() as f64);
    let distances = points.iter().map(|&point| (point - centroid).norm());
    let furthest = distances.enumerate().max_by(|a, b| a.1.total_cmp(&b.1));
    furthest.unwrap_or((0, 0.0))
}

impl<const N: usize> Index<usize> for Vector<N> {
    type Output = f64;

    fn index(&self, axis: usize) -> &f64 {
        &self.0[axis]
    }
}

impl<const N: usize> Add for Vector<N> {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        self.zip(other, |a, b| a + b)
    }
}

impl<const N: usize> AddAssign for Vector<N> {
    fn add_assign(&mut self, other: Self) {
        *self = *self + other;
    }
}

impl<const N: usize> Sub for Vector<N> {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        self.zip(other, |a, b| a - b)
    }
}

impl<const N: usize> Mul<f64> for Vector<N> {
    type Output = Self;

    fn mul(self, factor: f64) -> Self {
        self.zip(self, |a, _| a * factor)
    }
}
