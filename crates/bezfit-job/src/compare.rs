//! How alike two pieces of handwriting are.

mod ring;

use std::fmt;

use bezfit_curve::ndarray::{Array2, ArrayView2, Axis, Slice, concatenate};
use bezfit_curve::{Progress, YAxis, rounded};
use bezfit_io::points::Points;
use bezfit_io::raster::Raster;
use bezfit_methods::compare::{Comparison, Signature};
use rayon::prelude::*;

use crate::text::figure;
use crate::{Cause, Error, Input, ReadOptions, Warning};

/// The most strokes that are tried in every order and direction: five have 3,840 of them.
const MOST_REARRANGED: usize = 5;
/// Chords that stand for each traced segment: finer than a signature can resolve.
const CHORDS: usize = 16;

/// Rows of x and y, with y up.
type Stroke = Array2<f64>;

/// One side of a comparison: pen data, or the centrelines of a picture.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Strokes {
    /// What the reader assumed or left out.
    pub warnings: Vec<Warning>,
    strokes: Vec<Stroke>,
    signature: Signature,
}

/// How alike two drawings are, and what takes the first onto the second.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Likeness {
    /// 0 for the same shape and at most 1, whatever the position, size, rotation and direction.
    pub distance: f64,
    /// The turn in degrees, anticlockwise as the strokes are shown.
    pub rotation: f64,
    /// The size of the second over that of the first.
    pub scale: f64,
    /// Whether the second was drawn backwards.
    pub reversed: bool,
    /// What the comparison left untried.
    pub warnings: Vec<Warning>,
}

impl Strokes {
    /// Reads points, or traces a picture.
    ///
    /// # Errors
    /// Fails on an input that cannot be read, or has no stroke of any length.
    pub fn read<'a>(input: impl Into<Input<'a>>, options: &ReadOptions) -> Result<Self, Error> {
        options.check()?;
        let mut warnings = Vec::new();
        let signed = read(input.into(), options, &mut warnings)
            .and_then(|strokes| Ok((signature(&views(&strokes))?, strokes)));
        match signed {
            Ok((signature, strokes)) => Ok(Self {
                warnings,
                strokes,
                signature,
            }),
            Err(cause) => Err(Error { cause, warnings }),
        }
    }
}

/// Compares two drawings, as `bezfit compare` does.
///
/// A picture does not show in which order and direction its strokes were drawn, so up to five
/// strokes of the second are tried in all of them. Two rings are tried from every start.
///
/// # Errors
/// Fails when cancelled.
pub fn compare(first: &Strokes, second: &Strokes, progress: &Progress) -> Result<Likeness, Error> {
    let (mut best, mut warnings) = (first.signature.compare(&second.signature), Vec::new());
    match second.strokes.len() {
        strokes if strokes > MOST_REARRANGED => warnings.push(Warning::TooManyStrokes { strokes }),
        _ => best = rearranged(&first.signature, &second.strokes, progress).fold(best, closer),
    }
    if let ([first], [second]) = (first.strokes.as_slice(), second.strokes.as_slice()) {
        best = ring::compare(first.view(), second.view())
            .into_iter()
            .fold(best, closer);
    }
    progress.finish().map_err(Cause::from)?;
    Ok(Likeness {
        distance: best.distance,
        rotation: best.rotation.to_degrees(),
        scale: best.scale,
        reversed: best.reversed,
        warnings,
    })
}

/// One figure to a line.
impl fmt::Display for Likeness {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let direction = if self.reversed { "reversed" } else { "same" };
        let precision = formatter.precision();
        let distance = rounded(self.distance, precision.or(Some(4)));
        let to_a_tenth = (10.0 * self.rotation).round() / 10.0;
        let degrees = rounded(precision.map_or(to_a_tenth, |_| self.rotation), precision);
        let scale = figure(self.scale, precision);
        write!(
            formatter,
            "distance   {distance}\nrotation   {degrees}°\nscale      {scale}\ndirection  {direction}"
        )
    }
}

fn read(
    input: Input<'_>,
    options: &ReadOptions,
    warnings: &mut Vec<Warning>,
) -> Result<Vec<Stroke>, Cause> {
    let bytes = match input {
        Input::Bytes(bytes) => bytes,
        Input::Pixels(_) => return centerlines(&input.into_raster(warnings)?),
        Input::Points(_) => {
            return Ok(polylines(
                &input.into_points(options, None, false, warnings)?,
                warnings,
            ));
        }
    };
    let not_a_picture = match Input::from(&*bytes).into_raster(warnings) {
        Ok(raster) => return centerlines(&raster),
        Err(cause) => cause,
    };
    // A table can start like an image, as with `BMI`, so a damaged image is the last guess.
    match (
        Input::Bytes(bytes).into_points(options, None, false, warnings),
        not_a_picture,
    ) {
        (Ok(points), _) => Ok(polylines(&points, warnings)),
        (
            Err(cause),
            Cause::Format {
                error: bezfit_io::Error::Unsupported(_),
            },
        )
        | (_, cause) => Err(cause),
    }
}

fn polylines(points: &Points, warnings: &mut Vec<Warning>) -> Vec<Stroke> {
    if points.series.iter().any(|series| series.points.ncols() > 2) {
        warnings.push(Warning::ComparedInPlane);
    }
    let strokes = points.series.iter().map(|series| {
        let count = series.points.nrows();
        upright(count + usize::from(series.closed), points.y_axis, |row| {
            [0, 1].map(|axis| series.points[[row % count, axis]])
        })
    });
    strokes.collect()
}

fn centerlines(raster: &Raster) -> Result<Vec<Stroke>, Cause> {
    let options = bezfit_trace::Options::default().with_centerline(true);
    let drawing = bezfit_trace::trace(&raster.image, &options)?.drawing;
    let strokes = drawing.paths().map(|path| {
        let steps = || (0..=CHORDS).map(|step| step as f64 / CHORDS as f64);
        let places = path
            .segments()
            .iter()
            .flat_map(|segment| steps().map(|t| segment.eval(t)));
        let places = Vec::from_iter(places);
        upright(places.len(), drawing.y_axis, |row| {
            [places[row][0], places[row][1]]
        })
    });
    Ok(strokes.collect())
}

/// A stroke as it is shown, so that a picture is not the mirror image of its pen data.
fn upright(count: usize, y_axis: YAxis, point: impl Fn(usize) -> [f64; 2]) -> Stroke {
    let signs = [1.0, if y_axis == YAxis::Up { 1.0 } else { -1.0 }];
    Array2::from_shape_fn((count, 2), |(row, axis)| signs[axis] * point(row)[axis])
}

fn views(strokes: &[Stroke]) -> Vec<ArrayView2<'_, f64>> {
    strokes.iter().map(|stroke| stroke.view()).collect()
}

/// The signature of strokes joined by the pen's travel between them.
fn signature(strokes: &[ArrayView2<'_, f64>]) -> Result<Signature, Cause> {
    let joined = concatenate(Axis(0), strokes)
        .map_err(|_| Cause::Unsuitable("there are no strokes".to_owned()))?;
    Ok(Signature::new(joined.view())?)
}

fn rearranged(
    first: &Signature,
    strokes: &[Stroke],
    progress: &Progress,
) -> impl Iterator<Item = Comparison> {
    let arrangements = arrangements(strokes);
    let compare = |strokes: &Vec<_>| {
        progress.advance(1.0 / arrangements.len() as f64).ok()?;
        Some(first.compare(&signature(strokes).ok()?))
    };
    let all: Vec<_> = arrangements.par_iter().filter_map(compare).collect();
    all.into_iter()
}

fn closer(best: Comparison, other: Comparison) -> Comparison {
    if other.distance < best.distance {
        other
    } else {
        best
    }
}

/// Every order and direction but the first stroke's, which the comparison itself reverses.
fn arrangements(strokes: &[Stroke]) -> Vec<Vec<ArrayView2<'_, f64>>> {
    let mut all = vec![views(&strokes[..1])];
    for stroke in &strokes[1..] {
        let mut longer = Vec::new();
        for (earlier, place) in all
            .iter()
            .flat_map(|earlier| (0..=earlier.len()).map(move |place| (earlier, place)))
        {
            for directed in [
                stroke.view(),
                stroke.slice_axis(Axis(0), Slice::new(0, None, -1)),
            ] {
                longer.push([&earlier[..place], &[directed], &earlier[place..]].concat());
            }
        }
        all = longer;
    }
    all
}
