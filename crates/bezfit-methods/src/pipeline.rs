//! The pipeline of both outline papers, with parts that can be exchanged.
//!
//! ```text
//! contour → Detector: corners → pieces → PieceFit: cubics, often through an Optimizer → path
//! ```
//!
//! One paper's corners with the other's fit, and differential evolution in place of the simplex:
//!
//! ```
//! use bezfit_methods::bezfit_corners::chetverikov;
//! use bezfit_methods::bezfit_optim::differential_evolution;
//! use bezfit_methods::pipeline::{Options, Pipeline};
//! use bezfit_methods::{ndarray::Array2, nelder_mead::SearchedCubics};
//!
//! let fit = SearchedCubics::default().with_optimizer(differential_evolution::Options::default());
//! let pipeline = Pipeline::new(chetverikov::Options::default(), fit);
//!
//! let wave = Array2::from_shape_fn((100, 2), |(row, axis)| {
//!     [row as f64, 10.0 * (row as f64 / 15.0).sin()][axis]
//! });
//! let fitted = pipeline.fit(wave.view(), &Options::default().with_tolerance(0.5))?;
//! assert!(fitted.measures.max_error <= 0.5);
//! # Ok::<(), bezfit_methods::Error>(())
//! ```

mod contour;
mod ink;
mod measures;
mod piece;
mod span;

use std::fmt;
use std::sync::Arc;

use bezfit_corners::Detector;
use bezfit_curve::kurbo::{Rect, Vec2};
use bezfit_curve::{Color, Contour, Drawing, Point, Shape, Stroke};
use ndarray::ArrayView2;
use rayon::prelude::*;

use crate::Error;
use crate::error::{check_points, require};
use crate::options::outline_options;
use contour::Run;
pub use ink::{Edges, outlines};
use measures::Tally;
pub use measures::{Fit, Measures, Trace};
pub use piece::{Piece, PieceFit};
pub use span::Span;
pub(crate) use span::{Sample, Samples};

/// The tolerance of a trace, in pixels. Neither paper gives one; their largest errors suggest it.
#[doc(hidden)]
pub const PIXEL_TOLERANCE: f64 = 2.0;
/// The tolerance of a fit, as a share of the points' diagonal: 2 px in a picture of 400.
#[doc(hidden)]
pub const RELATIVE_TOLERANCE: f64 = 0.005;

outline_options! {
    /// Whether the points of a fit are in pixels, as those of a trace are. Otherwise the mean step
    /// between points stands for a pixel in the papers' constants. Default false.
    in_pixels: bool = false, with_in_pixels;
}

/// A corner detector, and a way to fit the pieces between corners.
#[derive(Clone)]
pub struct Pipeline {
    corners: Arc<dyn Detector>,
    pieces: Arc<dyn PieceFit>,
}

impl fmt::Debug for Pipeline {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Pipeline").finish_non_exhaustive()
    }
}

impl Pipeline {
    /// Joins two parts.
    pub fn new(corners: impl Detector + 'static, pieces: impl PieceFit + 'static) -> Self {
        Self {
            corners: Arc::new(corners),
            pieces: Arc::new(pieces),
        }
    }

    /// Whether the result depends on the seed.
    pub fn is_seeded(&self) -> bool {
        self.pieces.is_seeded()
    }

    /// Traces the ink of a greyscale image, fitting its outlines in parallel.
    ///
    /// # Errors
    /// Fails on an option out of range, and where one of the parts does.
    pub fn trace(&self, image: ArrayView2<'_, u8>, options: &Options) -> Result<Trace, Error> {
        let mut tally = Tally::start();
        let run = Run {
            pipeline: self,
            options,
            unit: 1.0,
            tolerance: checked(options.tolerance)?.unwrap_or(PIXEL_TOLERANCE),
        };
        let contours = outlines(image, options)?;
        let total: usize = contours.iter().map(|contour| contour.points.len()).sum();
        let fit = |contour: &Contour| {
            let share = contour.points.len() as f64 / total as f64;
            run.fit(contour, &options.progress.part(share))
        };
        let fits: Vec<_> = contours.par_iter().map(fit).collect();
        options.progress.finish()?;
        let (mut rings, mut lines) = (Vec::new(), Vec::new());
        for fit in fits {
            let (path, contour_tally) = fit?;
            tally.add(&contour_tally);
            if path.is_closed() {
                rings.push(path);
            } else {
                lines.push(path);
            }
        }
        let mut shapes = vec![
            Shape::new(rings).with_fill(Color::BLACK),
            Shape::new(lines).with_stroke(Stroke::new(Color::BLACK, 1.0)),
        ];
        shapes.retain(|shape| !shape.paths.is_empty());
        let page = Rect::new(0.0, 0.0, image.ncols() as f64, image.nrows() as f64);
        Ok(Trace {
            drawing: Drawing::new(shapes).with_page(page),
            measures: tally.measures(1.0)?,
        })
    }

    /// Fits ordered points in the plane, one to a row.
    ///
    /// # Errors
    /// Fails without points, on points that are not finite or not planar, on an option out of
    /// range, and where one of the parts does.
    pub fn fit(&self, points: ArrayView2<'_, f64>, options: &Options) -> Result<Fit, Error> {
        let mut tally = Tally::start();
        let mut contour = Contour::open(plane_points(points, 1)?);
        contour.closed = options.closed;
        contour.points.dedup();
        let repeats_start =
            contour.points.len() > 1 && contour.points.first() == contour.points.last();
        if contour.closed && repeats_start {
            contour.points.pop();
        }
        let points = &contour.points;
        let bounds = points
            .iter()
            .fold(Rect::from_points(points[0], points[0]), |bounds, &point| {
                bounds.union_pt(point)
            });
        let diagonal = length(bounds.size().to_vec2());
        let tolerance = checked(options.tolerance)?.unwrap_or(RELATIVE_TOLERANCE * diagonal);

        let steps = points
            .windows(2)
            .map(|pair| length(pair[1] - pair[0]) / (points.len() - 1) as f64);
        let unit = if points.len() > 1 && !options.in_pixels {
            steps.sum()
        } else {
            1.0_f64
        };
        if !unit.is_normal() || !diagonal.is_finite() {
            return Err(Error::OutOfRange);
        }
        let run = Run {
            pipeline: self,
            options,
            unit,
            tolerance,
        };
        let (path, contour_tally) = run.fit(&contour, &options.progress)?;
        options.progress.finish()?;
        tally.add(&contour_tally);
        Ok(Fit {
            path,
            measures: tally.measures(unit)?,
        })
    }
}

pub(crate) fn plane_points(
    points: ArrayView2<'_, f64>,
    needed: usize,
) -> Result<Vec<Point>, Error> {
    check_points(points, needed)?;
    if points.ncols() != 2 {
        return Err(Error::NotPlanar(points.ncols()));
    }
    Ok(points
        .outer_iter()
        .map(|row| Point::new(row[0], row[1]))
        .collect())
}

/// The length of a vector whose square may be too large or too small for an `f64`.
fn length(vector: Vec2) -> f64 {
    let largest = vector.x.abs().max(vector.y.abs());
    if largest > 0.0 {
        largest * Vec2::new(vector.x / largest, vector.y / largest).length()
    } else {
        0.0
    }
}

fn checked(tolerance: Option<f64>) -> Result<Option<f64>, Error> {
    let valid = tolerance.is_none_or(|value| value > 0.0 && value.is_finite());
    require(valid, "tolerance", "positive and finite").map(|()| tolerance)
}
