//! Handwriting by Newton-Lagrange interpolation, after Nunthawisuttiwong and Dejdumrong (2012).
//!
//! A few of a stroke's points are sampled, and the polynomial through them is converted to
//! Bézier form. As published, the result is one curve with no bound on its error. With a
//! [`tolerance`](Options::tolerance), the stroke is subdivided until every piece fits.
//!
//! ```
//! use bezfit_methods::{ndarray::Array2, newton_lagrange};
//!
//! let zigzag = Array2::from_shape_fn((201, 2), |(row, axis)| {
//!     [row as f64, (row as f64 % 40.0 - 20.0).abs()][axis]
//! });
//! let options = newton_lagrange::Options::default().with_tolerance(0.5);
//! assert!(newton_lagrange::fit(zigzag.view(), &options)?.path.max_error() <= 0.5);
//! # Ok::<(), bezfit_methods::Error>(())
//! ```

mod options;
mod sampling;
mod stroke;

use bezfit_curve::{Bezier, Path};
use ndarray::{ArrayView2, Axis};

use crate::Error;
use crate::error::check_points;
pub use options::{Algorithm, Options};
use sampling::{Sampling, candidates};
use stroke::Stroke;

/// The share of the progress that choosing the samples counts for. The rest is measuring.
const SAMPLING_SHARE: f64 = 0.7;

/// An interpolated stroke.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Fit {
    /// One curve, or with a tolerance a chain of them. Its recorded error is the largest distance
    /// from a point to its segment.
    pub path: Path,
    /// For each segment, the rows of the points that it passes through.
    pub samples: Vec<Vec<usize>>,
    /// The mean distance from the distinct points to their segments.
    pub mean_error: f64,
    /// The largest distance from a segment to its points' polyline, at 32 places for each degree.
    /// It shows the swings between samples that the paper calls ill-conditioning.
    pub stray: f64,
}

/// Interpolates samples of a stroke's ordered `points`, one to a row.
///
/// # Errors
/// Fails on fewer than two distinct points, on points that are not finite or have fewer than two
/// coordinates, and on an option out of range. Without a tolerance, it also fails on too few
/// points for a given degree, and on so many for the step that the degree would pass 40.
pub fn fit(points: ArrayView2<'_, f64>, options: &Options) -> Result<Fit, Error> {
    options.check()?;
    check_points(points, 2)?;
    if points.ncols() < 2 {
        return Err(bezfit_curve::Error::TooFewCoordinates(points.ncols()).into());
    }
    // A power of two scales exactly, and keeps squares from overflowing or vanishing.
    let size = points.fold(0.0_f64, |size, value| size.max(value.abs()));
    let unit = 2f64.powi(size.log2().clamp(-1000.0, 1000.0) as i32);
    let scaled = &points / unit;
    let mut rows = Vec::from_iter((0..points.nrows()).chain(options.closed.then_some(0)));
    rows.dedup_by_key(|row| scaled.row(*row));
    if rows.len() < 2 {
        return Err(bezfit_basis::Error::AllPointsEqual.into());
    }
    let coordinates = Vec::from_iter(scaled.select(Axis(0), &rows));
    let stroke = Stroke::new(&coordinates, points.ncols());
    let pieces = match options.tolerance {
        Some(tolerance) => subdivide(stroke, options, tolerance / unit)?,
        None => vec![whole(stroke, options)?],
    };
    let measuring = options.progress.part(1.0 - SAMPLING_SHARE);
    let (mut segments, mut samples) = (Vec::new(), Vec::new());
    let (mut max_error, mut total_error, mut stray) = (0.0_f64, 0.0, 0.0_f64);
    for (curve, indices) in pieces {
        let part = stroke.part(indices[0], indices[indices.len() - 1]);
        measuring.advance((part.len() - 1) as f64 / stroke.len() as f64)?;
        let deviation = part.deviation(&curve)?;
        max_error = max_error.max(deviation.max_error);
        total_error += deviation.distances.iter().sum::<f64>();
        stray = stray.max(part.stray(&curve));
        segments.push(Bezier::new(&curve.control_points() * unit).map_err(|_| Error::OutOfRange)?);
        samples.push(indices.iter().map(|&index| rows[index]).collect());
    }
    options.progress.finish()?;
    let length = |scaled: f64| (scaled * unit).min(f64::MAX);
    Ok(Fit {
        path: Path::new(segments, options.closed)?.with_max_error(length(max_error)),
        samples,
        mean_error: length(total_error / stroke.len() as f64),
        stray: length(stray),
    })
}

/// A curve, and the indices of the points that it passes through.
type Piece = (Bezier, Vec<usize>);

fn whole(stroke: Stroke<'_>, options: &Options) -> Result<Piece, Error> {
    options.check_count(stroke.len())?;
    let best = candidates(stroke, options).last();
    let best = best.ok_or(Error::OutOfRange)?;
    options.progress.advance(SAMPLING_SHARE)?;
    Ok((best.curve(stroke)?, best.indices))
}

/// Cuts the stroke until each piece has a candidate within `tolerance`, both ways.
fn subdivide(stroke: Stroke<'_>, options: &Options, tolerance: f64) -> Result<Vec<Piece>, Error> {
    let (mut pieces, mut pending) = (Vec::new(), vec![(0, stroke.len() - 1)]);
    let mut settled = 0;
    while let Some((first, last)) = pending.pop() {
        let share = (first - settled) as f64 / stroke.len() as f64;
        options.progress.advance(SAMPLING_SHARE * share)?;
        settled = first;
        let part = stroke.part(first, last);
        let fitting = |sampling: Sampling| {
            let curve = sampling.curve(part).ok()?;
            let indices = sampling.indices.iter().map(|index| first + index);
            let fits = part.is_followed_by(&curve, tolerance);
            fits.then(|| (curve, indices.collect()))
        };
        if last == first + 1 {
            pieces.push((Bezier::new(part.select(&[0, 1]))?, vec![first, last]));
        } else if let Some(piece) = candidates(part, options).find_map(fitting) {
            pieces.push(piece);
        } else {
            let cut = first + part.cut();
            pending.extend([(cut, last), (first, cut)]);
        }
    }
    Ok(pieces)
}
