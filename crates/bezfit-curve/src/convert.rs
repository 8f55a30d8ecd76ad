//! Conversion to cubics, and to and from kurbo's paths.

use kurbo::{BezPath, PathEl, PathSeg, Point};
use ndarray::Array2;

use crate::casteljau::{magnitude, maximum};
use crate::{Bezier, Error, Path};

/// The finest tolerance per degree, relative to the largest coordinate: safely above rounding error.
const FINEST_TOLERANCE: f64 = 1e-13;
/// The most parts that one piece is cut into at once, so that cuts can follow the error.
const MAX_PARTS: f64 = 8.0;

impl Bezier {
    /// Cubics that join smoothly and stay within `tolerance` of this curve, as it does of them.
    ///
    /// Up to degree 3 this is one exact cubic. Above, each cubic shares its ends and end
    /// velocities with a piece of the curve, and the tolerance holds between points of equal
    /// parameter. The finest tolerance is 10⁻¹³ of the largest coordinate, times the degree.
    ///
    /// ```
    /// use bezfit_curve::{Bezier, ndarray::array};
    ///
    /// let quartic = Bezier::new(array![[0.0, 0.0], [1.0, 4.0], [2.0, -4.0], [3.0, 4.0], [4.0, 0.0]])?;
    /// let cubics = quartic.to_cubics(0.01)?;
    /// assert!(cubics.len() > 1 && cubics.iter().all(|cubic| cubic.degree() == 3));
    /// # Ok::<(), bezfit_curve::Error>(())
    /// ```
    ///
    /// # Errors
    /// Fails unless `tolerance` is above zero, and if a control point overflows.
    pub fn to_cubics(&self, tolerance: f64) -> Result<Vec<Self>, Error> {
        check_tolerance(tolerance)?;
        if self.degree() <= 3 {
            return Ok(vec![self.clone().elevated_to(3)]);
        }
        let finest = FINEST_TOLERANCE * magnitude(self.control_points()) * self.degree() as f64;
        let tolerance = tolerance.max(finest).max(f64::MIN_POSITIVE);
        let (mut cubics, mut pieces) = (Vec::new(), vec![self.clone()]);
        while let Some(mut piece) = pieces.pop() {
            let cubic = piece.hermite_cubic()?;
            let excess = piece.gap_bound(&cubic) / tolerance;
            if excess <= 1.0 {
                cubics.push(cubic);
                continue;
            }
            // The gap shrinks with the fourth power of a piece's length.
            let parts = excess.powf(0.25).ceil().clamp(2.0, MAX_PARTS) as usize;
            for remaining in (2..=parts).rev() {
                let (before, last) = piece.split(1.0 - 1.0 / remaining as f64);
                pieces.push(last);
                piece = before;
            }
            pieces.push(piece);
        }
        Ok(cubics)
    }

    fn elevated_to(self, degree: usize) -> Self {
        (self.degree()..degree).fold(self, |curve, _| curve.elevated())
    }

    fn hermite_cubic(&self) -> Result<Self, Error> {
        let (control, degree) = (self.control_points(), self.degree());
        let rows = [(0, 0), (0, 1), (degree, degree - 1), (degree, degree)];
        Self::new(Array2::from_shape_fn(
            (4, self.dimension()),
            |(row, axis)| {
                let (end, inner) = (control[[rows[row].0, axis]], control[[rows[row].1, axis]]);
                end + (inner - end) * (degree as f64 / 3.0)
            },
        ))
    }

    /// An upper bound on the distance from `cubic` at equal parameters.
    fn gap_bound(&self, cubic: &Self) -> f64 {
        let cubic = cubic.clone().elevated_to(self.degree());
        let half_gap = &self.control_points() * 0.5 - &cubic.control_points() * 0.5;
        let axes = half_gap.columns().into_iter();
        let reaches = axes.map(|axis| maximum(axis.to_vec()).max(maximum((-&axis).to_vec())));
        2.0 * reaches.fold(0.0, f64::hypot)
    }
}

impl Path {
    /// The path with every segment above degree 3 replaced as by [`Bezier::to_cubics`]. Lines
    /// and quadratics stay as they are, and so does the recorded error.
    ///
    /// # Errors
    /// As [`Bezier::to_cubics`].
    pub fn to_cubics(&self, tolerance: f64) -> Result<Self, Error> {
        check_tolerance(tolerance)?;
        let mut segments = Vec::with_capacity(self.segments().len());
        for segment in self.segments() {
            if segment.degree() <= 3 {
                segments.push(segment.clone());
            } else {
                segments.extend(segment.to_cubics(tolerance)?);
            }
        }
        Ok(Self::new(segments, self.is_closed())?
            .with_max_error(self.max_error())
            .with_widths(self.widths().to_vec()))
    }

    /// The x and y of the path as one kurbo subpath: exact up to degree 3, and within
    /// `tolerance` above.
    ///
    /// # Errors
    /// As [`Bezier::to_cubics`].
    pub fn to_kurbo(&self, tolerance: f64) -> Result<BezPath, Error> {
        let cubics = self.to_cubics(tolerance)?;
        let mut path = BezPath::new();
        let Some(first) = cubics.segments().first() else {
            return Ok(path);
        };
        path.move_to(first.start());
        let segments = cubics.segments().iter().filter_map(Bezier::to_kurbo);
        path.extend(segments.map(|segment| PathSeg::as_path_el(&segment)));
        if self.is_closed() {
            path.close_path();
        }
        Ok(path)
    }

    /// One path for each subpath of `source` that draws something.
    ///
    /// A closed subpath that ends away from its start gains the closing line.
    ///
    /// # Errors
    /// Fails on NaN or infinity.
    pub fn from_kurbo(source: &BezPath) -> Result<Vec<Self>, Error> {
        let (mut paths, mut segments) = (Vec::new(), Vec::new());
        let (mut start, mut pen) = (Point::ZERO, Point::ZERO);
        let finish = [PathEl::MoveTo(Point::ZERO)];
        for &element in source.elements().iter().chain(&finish) {
            let drawn: &[Point] = match element {
                PathEl::LineTo(end) => &[pen, end],
                PathEl::QuadTo(a, end) => &[pen, a, end],
                PathEl::CurveTo(a, b, end) => &[pen, a, b, end],
                PathEl::ClosePath if pen != start => &[pen, start],
                PathEl::ClosePath | PathEl::MoveTo(_) => &[],
            };
            if let Some(&end) = drawn.last() {
                segments.push(Bezier::from_points(drawn)?);
                pen = end;
            }
            if let PathEl::MoveTo(point) = element {
                (start, pen) = (point, point);
            }
            let closed = element == PathEl::ClosePath;
            if (closed || matches!(element, PathEl::MoveTo(_))) && !segments.is_empty() {
                paths.push(Self::new(std::mem::take(&mut segments), closed)?);
            }
        }
        Ok(paths)
    }
}

fn check_tolerance(tolerance: f64) -> Result<(), Error> {
    if tolerance > 0.0 {
        Ok(())
    } else {
        Err(Error::InvalidTolerance)
    }
}
