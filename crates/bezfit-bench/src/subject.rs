//! What the methods are compared on.

use bezfit_curve::YAxis;
use bezfit_curve::kurbo::{Point, Rect};
use bezfit_curve::ndarray::{Array2, ArrayView2, Axis};
use bezfit_methods::pipeline::{self, PIXEL_TOLERANCE, RELATIVE_TOLERANCE};

use crate::Error;

/// The ordered points of one outline, stroke or curve.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Series {
    /// A point in each row.
    pub points: Array2<f64>,
    /// Whether they form a ring. The last point need not repeat the first.
    pub closed: bool,
    /// What a file's format tells `optimal`, such as the place of an airfoil's nose.
    #[doc(hidden)]
    pub fitter: bezfit_spline::Options,
}

impl Series {
    /// Points, one to a row.
    pub fn new(points: Array2<f64>, closed: bool) -> Self {
        Self {
            points,
            closed,
            fitter: bezfit_spline::Options::default(),
        }
    }

    /// The x and y of each point.
    pub(crate) fn in_plane(&self) -> impl Iterator<Item = Point> {
        let rows = self.points.outer_iter();
        rows.filter_map(|row| Some(Point::new(*row.get(0)?, *row.get(1)?)))
    }

    /// The points that are counted and measured: repeats in a row count once.
    pub(crate) fn distinct(&self) -> Array2<f64> {
        let mut rows = Vec::from_iter(0..self.points.nrows());
        rows.dedup_by_key(|row| self.points.row(*row));
        if self.closed
            && let [first, .., last] = rows[..]
            && self.points.row(first) == self.points.row(last)
        {
            rows.pop();
        }
        self.points.select(Axis(0), &rows)
    }
}

/// One input: its points, and the tolerance that every method is given.
///
/// ```
/// use bezfit_bench::{Subject, ndarray::Array2};
///
/// let square = Array2::from_shape_fn((30, 30), |(y, x)| {
///     if (5..25).contains(&x) && (5..25).contains(&y) { 0 } else { 255 }
/// });
/// let subject = Subject::of_image("square", square.view())?;
/// assert_eq!(subject.series[0].points.nrows(), 80);
/// assert_eq!(subject.tolerance, 2.0);
/// # Ok::<(), bezfit_bench::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Subject {
    /// Its name in captions.
    pub name: String,
    /// Each is fitted by itself.
    pub series: Vec<Series>,
    /// By default 2 px in an image, and otherwise 0.5% of the points' diagonal, to two digits.
    pub tolerance: f64,
    /// Whether the series are an image's outlines, in pixels.
    pub is_image: bool,
    /// The unit of lengths, as it follows a number in a caption. It may be empty.
    pub unit: String,
    /// Which way y runs in pictures of it.
    pub y_axis: YAxis,
}

impl Subject {
    /// Several series, with y up.
    ///
    /// # Errors
    /// Fails without points, and on points that are not finite or have fewer than two coordinates.
    pub fn new(name: impl Into<String>, series: Vec<Series>) -> Result<Self, Error> {
        let mut subject = Self {
            name: name.into(),
            series,
            tolerance: 1.0,
            is_image: false,
            unit: String::new(),
            y_axis: YAxis::Up,
        };
        subject.check()?;
        let size = subject.bounds().size();
        let share = RELATIVE_TOLERANCE * size.width.hypot(size.height);
        // Rounded, so that the number in a caption gives the same fit when it is typed.
        let rounded = format!("{share:.1e}").parse().ok();
        subject.tolerance = rounded.filter(|it: &f64| it.is_normal()).unwrap_or(1.0);
        Ok(subject)
    }

    /// One series of points, one to a row.
    ///
    /// # Errors
    /// As [`new`](Self::new).
    pub fn of_points(
        name: impl Into<String>,
        points: Array2<f64>,
        closed: bool,
    ) -> Result<Self, Error> {
        Self::new(name, vec![Series::new(points, closed)])
    }

    /// The outlines of the dark parts of a greyscale image, as the outline papers' methods find them.
    ///
    /// # Errors
    /// Fails if there are none.
    pub fn of_image(name: impl Into<String>, levels: ArrayView2<'_, u8>) -> Result<Self, Error> {
        Self::of_image_with(name, levels, &pipeline::Options::default())
    }

    /// As [`of_image`](Self::of_image), with the edges, threshold and inversion of these options.
    ///
    /// # Errors
    /// Fails if there are no outlines.
    pub fn of_image_with(
        name: impl Into<String>,
        levels: ArrayView2<'_, u8>,
        options: &pipeline::Options,
    ) -> Result<Self, Error> {
        let outlines = pipeline::outlines(levels, options)?.into_iter();
        let series = outlines.map(|outline| Series::new(outline.to_array(), outline.closed));
        Ok(Self {
            tolerance: PIXEL_TOLERANCE,
            is_image: true,
            unit: "px".to_owned(),
            y_axis: YAxis::Down,
            ..Self::new(name, series.collect())?
        })
    }

    /// Sets the tolerance.
    #[must_use]
    pub fn with_tolerance(self, tolerance: f64) -> Self {
        Self { tolerance, ..self }
    }

    pub(crate) fn check(&self) -> Result<(), Error> {
        let all = || self.series.iter().map(|series| &series.points);
        if self.series.is_empty() || all().any(|points| points.nrows() == 0) {
            return Err(Error::NoPoints);
        }
        if let Some(points) = all().find(|points| points.ncols() < 2) {
            return Err(Error::TooFewCoordinates(points.ncols()));
        }
        if all().flatten().any(|value| !value.is_finite()) {
            return Err(Error::NotFinite);
        }
        if !(self.tolerance > 0.0 && self.tolerance.is_finite()) {
            return Err(Error::InvalidOption {
                name: "the tolerance",
                requirement: "finite and above zero",
            });
        }
        Ok(())
    }

    /// The rows of all series, which the work on a subject is taken to follow.
    pub(crate) fn size(&self) -> usize {
        self.series.iter().map(|it| it.points.nrows()).sum()
    }

    /// The box round x and y.
    pub(crate) fn bounds(&self) -> Rect {
        let points = self.series.iter().flat_map(Series::in_plane);
        let boxes = points.map(|point| Rect::from_points(point, point));
        boxes.reduce(|a, b| a.union(b)).unwrap_or_default()
    }
}
