//! What the two outline methods share: contours in, cut at corners, paths and measures out.

mod contour;
mod ink;
mod measures;
mod method;
mod span;

use bezfit_curve::kurbo::{Rect, Vec2};
use bezfit_curve::{Color, Contour, Drawing, Point, Shape, Stroke};
use ndarray::ArrayView2;
use rayon::prelude::*;

use crate::Error;
use crate::error::{check_points, require};
use contour::fit_contour;
pub use ink::Edges;
pub(crate) use ink::Ink;
use measures::Tally;
pub use measures::{Fit, Measures, Trace};
pub(crate) use method::{Effort, Method, Piece};
pub(crate) use span::{Sample, Samples, Span};

/// The tolerance of a trace, in pixels. Neither paper gives one; their largest errors suggest it.
const PIXEL_TOLERANCE: f64 = 2.0;
/// The tolerance of a fit, as a share of the points' diagonal: 2 px in a picture of 400.
const RELATIVE_TOLERANCE: f64 = 0.005;

pub(crate) fn trace(
    image: ArrayView2<'_, u8>,
    ink: &Ink,
    tolerance: Option<f64>,
    method: &impl Method,
) -> Result<Trace, Error> {
    let mut tally = Tally::start();
    let tolerance = checked(tolerance)?.unwrap_or(PIXEL_TOLERANCE);
    let contours = ink.contours(image)?;
    let total: usize = contours.iter().map(|contour| contour.points.len()).sum();
    let fits: Vec<_> = contours
        .par_iter()
        .map(|contour| {
            let progress = method
                .progress()
                .part(contour.points.len() as f64 / total as f64);
            fit_contour(contour, 1.0, tolerance, method, &progress)
        })
        .collect();
    method.progress().finish()?;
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

pub(crate) fn fit(
    points: ArrayView2<'_, f64>,
    closed: bool,
    tolerance: Option<f64>,
    method: &impl Method,
) -> Result<Fit, Error> {
    let mut tally = Tally::start();
    let mut contour = Contour::open(plane_points(points, 1)?);
    contour.closed = closed;
    contour.points.dedup();
    if closed && contour.points.len() > 1 && contour.points.first() == contour.points.last() {
        contour.points.pop();
    }
    let points = &contour.points;
    let bounds = points
        .iter()
        .fold(Rect::from_points(points[0], points[0]), |bounds, &point| {
            bounds.union_pt(point)
        });
    let diagonal = length(bounds.size().to_vec2());
    let tolerance = checked(tolerance)?.unwrap_or(RELATIVE_TOLERANCE * diagonal);

    // The papers' constants are in pixels, so the mean step between points stands for a pixel.
    let steps = points
        .windows(2)
        .map(|pair| length(pair[1] - pair[0]) / (points.len() - 1) as f64);
    let unit = if points.len() > 1 {
        steps.sum()
    } else {
        1.0_f64
    };
    if !unit.is_normal() || !diagonal.is_finite() {
        return Err(Error::OutOfRange);
    }
    let (path, contour_tally) = fit_contour(&contour, unit, tolerance, method, method.progress())?;
    method.progress().finish()?;
    tally.add(&contour_tally);
    Ok(Fit {
        path,
        measures: tally.measures(unit)?,
    })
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
