use kurbo::{Affine, CubicBez, Line, PathSeg, Point, QuadBez, Rect};
use ndarray::{Array1, Array2, ArrayView2, Axis, aview1};

use crate::{Error, casteljau};

/// A Bézier curve of degree one or more, in two or more dimensions.
///
/// The first two coordinates are x and y. Control points are always finite.
///
/// ```
/// use bezfit_curve::{Bezier, ndarray::array};
///
/// let in_space = Bezier::new(array![[0.0, 0.0, 0.0], [1.0, 1.0, 4.0], [2.0, 0.0, 0.0]])?;
/// assert_eq!([in_space.degree(), in_space.dimension()], [2, 3]);
/// assert_eq!(in_space.eval(0.5), array![1.0, 0.5, 2.0]);
/// # Ok::<(), bezfit_curve::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq)]
pub struct Bezier {
    control: Array2<f64>,
}

impl Bezier {
    /// Makes a curve from its control points, one to a row.
    ///
    /// # Errors
    /// Fails on fewer than two rows or columns, and on NaN or infinity.
    pub fn new(control_points: Array2<f64>) -> Result<Self, Error> {
        let (count, dimension) = control_points.dim();
        if count < 2 {
            return Err(Error::TooFewControlPoints(count));
        }
        if dimension < 2 {
            return Err(Error::TooFewCoordinates(dimension));
        }
        match control_points.iter().position(|value| !value.is_finite()) {
            Some(index) => Err(Error::NotFinite(index / dimension)),
            None => Ok(Self {
                control: control_points,
            }),
        }
    }

    /// Makes a plane curve from its control points.
    ///
    /// # Errors
    /// Fails on fewer than two points, and on NaN or infinity.
    pub fn from_points(points: &[Point]) -> Result<Self, Error> {
        Self::new(crate::contour::to_array(points))
    }

    /// The control points, one to a row.
    pub fn control_points(&self) -> ArrayView2<'_, f64> {
        self.control.view()
    }

    /// The x and y of each control point.
    pub fn points(&self) -> impl ExactSizeIterator<Item = Point> + DoubleEndedIterator + '_ {
        (0..self.control.nrows()).map(|row| self.point(row))
    }

    /// One less than the number of control points: 1 for a line, 3 for a cubic.
    pub fn degree(&self) -> usize {
        self.control.nrows() - 1
    }

    /// The number of coordinates of each point.
    pub fn dimension(&self) -> usize {
        self.control.ncols()
    }

    /// The x and y of the first control point.
    pub fn start(&self) -> Point {
        self.point(0)
    }

    /// The x and y of the last control point.
    pub fn end(&self) -> Point {
        self.point(self.degree())
    }

    /// The point at parameter `t`, by de Casteljau's algorithm.
    ///
    /// Outside 0 to 1 the polynomial continues; where that overflows, the nearer end is
    /// returned. NaN counts as 0.
    pub fn eval(&self, t: f64) -> Array1<f64> {
        let mut work = Vec::with_capacity(self.control.nrows());
        let point = self.control.columns().into_iter().map(|column| {
            work.clear();
            work.extend(column);
            casteljau::collapse(&mut work, t)
        });
        let point: Array1<f64> = point.collect();
        if point.iter().all(|value| value.is_finite()) {
            return point;
        }
        let end = if t > 0.5 { self.degree() } else { 0 };
        self.control.row(end).to_owned()
    }

    /// The parts before and after `t`, which is clamped to 0 to 1. They meet exactly.
    ///
    /// ```
    /// use bezfit_curve::{Bezier, ndarray::array};
    ///
    /// let arch = Bezier::new(array![[0.0, 0.0], [1.0, 2.0], [2.0, 0.0]])?;
    /// let (left, right) = arch.split(0.5);
    /// assert_eq!(left.end(), right.start());
    /// assert_eq!(left.eval(0.5), arch.eval(0.25));
    /// # Ok::<(), bezfit_curve::Error>(())
    /// ```
    pub fn split(&self, t: f64) -> (Self, Self) {
        let (mut before, mut after) = (self.clone(), self.clone());
        for axis in 0..self.dimension() {
            let mut second = self.control.column(axis).to_vec();
            let first = casteljau::split_off_start(&mut second, casteljau::unit(t));
            before.control.column_mut(axis).assign(&aview1(&first));
            after.control.column_mut(axis).assign(&aview1(&second));
        }
        (before, after)
    }

    /// The same curve, run from its end to its start.
    #[must_use]
    pub fn reversed(&self) -> Self {
        let mut control = self.control.view();
        control.invert_axis(Axis(0));
        Self {
            control: control.as_standard_layout().into_owned(),
        }
    }

    /// The same curve with one more control point.
    #[must_use]
    pub fn elevated(&self) -> Self {
        let degree = self.degree() + 1;
        let control = Array2::from_shape_fn((degree + 1, self.dimension()), |(row, axis)| {
            let own = self.control[[row.min(degree - 1), axis]];
            let before = self.control[[row.saturating_sub(1), axis]];
            casteljau::mix(own, before, row as f64 / degree as f64)
        });
        Self { control }
    }

    /// The curve with `transform` applied to x and y. Other coordinates stay as they are.
    ///
    /// # Errors
    /// Fails if a transformed point is not finite.
    pub fn transformed(&self, transform: Affine) -> Result<Self, Error> {
        let mut control = self.control.clone();
        for (mut row, point) in control.rows_mut().into_iter().zip(self.points()) {
            (row[0], row[1]) = (transform * point).into();
        }
        Self::new(control)
    }

    /// The smallest rectangle that holds the x and y of the curve.
    pub fn bounding_box(&self) -> Rect {
        let reach = |axis: usize, sign: f64| {
            let values = self.control.column(axis).into_iter();
            let values = values.map(|value| sign * value);
            let at_ends =
                (sign * self.control[[0, axis]]).max(sign * self.control[[self.degree(), axis]]);
            match values.clone().all(|value| value <= at_ends) {
                true => sign * at_ends,
                false => sign * casteljau::maximum(values.collect()),
            }
        };
        Rect::new(reach(0, -1.0), reach(1, -1.0), reach(0, 1.0), reach(1, 1.0))
    }

    /// The x and y of this curve as a kurbo segment, or `None` above degree 3.
    pub fn to_kurbo(&self) -> Option<PathSeg> {
        let p = |row: usize| self.point(row);
        match self.degree() {
            1 => Some(Line::new(p(0), p(1)).into()),
            2 => Some(QuadBez::new(p(0), p(1), p(2)).into()),
            3 => Some(CubicBez::new(p(0), p(1), p(2), p(3)).into()),
            _ => None,
        }
    }

    fn point(&self, row: usize) -> Point {
        Point::new(self.control[[row, 0]], self.control[[row, 1]])
    }
}

impl TryFrom<PathSeg> for Bezier {
    type Error = Error;

    fn try_from(segment: PathSeg) -> Result<Self, Error> {
        match segment {
            PathSeg::Line(line) => Self::from_points(&[line.p0, line.p1]),
            PathSeg::Quad(quad) => Self::from_points(&[quad.p0, quad.p1, quad.p2]),
            PathSeg::Cubic(c) => Self::from_points(&[c.p0, c.p1, c.p2, c.p3]),
        }
    }
}
