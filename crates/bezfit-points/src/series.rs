//! What every reader of points returns.

use bezfit_curve::kurbo::Rect;
use bezfit_curve::ndarray::{Array2, ArrayView2};
use bezfit_curve::{Drawing, Path, Shape, YAxis};

use crate::source::Source;
use crate::time::TimeAxis;
use bezfit_format::{Error, Warning};

/// One run of ordered points: a dataset, a pen stroke or a subpath.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Series {
    /// The points, one to a row: x, y and any further columns. All are finite.
    pub points: Array2<f64>,
    /// Whether the file says that the last point is followed by the first.
    pub closed: bool,
    /// One weight for each point, if a column of them was asked for.
    pub weights: Option<Vec<f64>>,
    /// The name that the file gives it.
    pub name: Option<String>,
    /// The curves that the points were taken from, and the index of their shape.
    #[doc(hidden)]
    pub original: Option<(Path, usize)>,
    /// Whether part of it is a border with another series, which must be written alike in both.
    #[doc(hidden)]
    pub shares_border: bool,
}

impl Series {
    pub(crate) fn new(values: Vec<f64>, dimension: usize, name: Option<String>) -> Self {
        let shape = (values.len() / dimension, dimension);
        Self {
            points: Array2::from_shape_vec(shape, values).unwrap_or_default(),
            closed: false,
            weights: None,
            name,
            original: None,
            shares_border: false,
        }
    }
}

/// What a file's points stand for.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Kind {
    /// Samples of anything.
    Table,
    /// An airfoil, from the trailing edge over the upper surface and back along the lower one.
    Airfoil,
    /// Pen strokes.
    Pen,
    /// The vertices of polylines that follow a vector drawing, so the edges between them count.
    Outlines,
    /// Places: x is east and y is north, in one unit, and any z is altitude.
    Map,
}

/// What a file of points holds.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Points {
    /// The runs of points, in the file's order. There is at least one, and none is empty.
    pub series: Vec<Series>,
    /// What they stand for.
    pub kind: Kind,
    /// Whether the file is laid out as a plot digitiser's export.
    pub digitized: bool,
    /// The direction in which y grows.
    pub y_axis: YAxis,
    /// What x counts, if the file gives it as dates or times.
    pub time: Option<TimeAxis>,
    /// What the reader assumed or left out.
    pub warnings: Vec<Warning>,
    /// The page and the shapes, without paths, of a vector drawing.
    pub(crate) template: Drawing,
    /// The document, if that was SVG.
    #[doc(hidden)]
    pub svg: Option<Source>,
}

impl Points {
    pub(crate) fn new(series: Vec<Series>, kind: Kind, warnings: Vec<Warning>) -> Self {
        Self {
            series,
            kind,
            digitized: false,
            y_axis: YAxis::Up,
            time: None,
            warnings,
            template: Drawing::default(),
            svg: None,
        }
    }

    /// The bounds of every x and y.
    pub fn bounds(&self) -> Rect {
        let bounds = self
            .series
            .iter()
            .map(|series| bounds(series.points.view()));
        bounds.reduce(|all, one| all.union(one)).unwrap_or_default()
    }

    /// The vector drawing that the points follow, if they do. It has one path for each series.
    pub fn original(&self) -> Option<Drawing> {
        let paths = self
            .series
            .iter()
            .map(|series| Some(series.original.as_ref()?.0.clone()));
        self.to_drawing(paths.collect::<Option<_>>()?).ok()
    }

    /// Makes a drawing of one fitted path for each series, with the file's names, paint and page.
    ///
    /// Where the file held curves and a fit has no fewer segments, the file's own are kept.
    ///
    /// # Errors
    /// Fails unless there are as many paths as series.
    pub fn to_drawing(&self, paths: Vec<Path>) -> Result<Drawing, Error> {
        if paths.len() != self.series.len() {
            let cause = format!(
                "{} paths were given for {} series",
                paths.len(),
                self.series.len()
            );
            return Err(Error::InvalidValue(cause));
        }
        let mut drawing = self.template.clone().with_y_axis(self.y_axis);
        for (series, path) in self.series.iter().zip(paths) {
            let original = series
                .original
                .as_ref()
                .filter(|(_, shape)| *shape < self.template.shapes.len());
            match original {
                Some((own, shape)) => {
                    let shorter = path.segments().len() < own.segments().len();
                    let paths = &mut drawing.shapes[*shape].paths;
                    // Most shapes have one path, and a vector would make room for four.
                    paths.reserve_exact(usize::from(paths.is_empty()));
                    paths.push(if shorter { path } else { own.clone() });
                }
                None => {
                    let mut shape = Shape::new(vec![path]);
                    shape.name.clone_from(&series.name);
                    drawing.shapes.push(shape);
                }
            }
        }
        drawing.shapes.retain(|shape| !shape.paths.is_empty());
        Ok(drawing)
    }
}

pub(crate) fn bounds(points: ArrayView2<'_, f64>) -> Rect {
    let range = |axis: usize| {
        let values = points.column(axis);
        let first = values.first().copied().unwrap_or(0.0);
        values.fold((first, first), |(low, high), &value| {
            (
                if value < low { value } else { low },
                if value > high { value } else { high },
            )
        })
    };
    let ((left, right), (bottom, top)) = (range(0), range(1));
    Rect::new(left, bottom, right, top)
}
