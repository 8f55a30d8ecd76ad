//! How alike two pieces of handwriting are.

use std::fmt;

use bezfit_curve::ndarray::Array2;
use bezfit_curve::{Progress, YAxis, rounded};
use bezfit_io::points::Points;
use bezfit_methods::compare::Handwriting;
use bezfit_raster::Raster;
use rayon::prelude::*;

use crate::input::Content;
use crate::text::figure;
use crate::{Cause, CompareOptions, Error, Input, ReadOptions, Warning};

/// The limit on a turn, in degrees, that allows any.
const ANY_ROTATION: f64 = 180.0;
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
    handwriting: Handwriting,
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

/// One template's place in a ranking.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Match {
    /// The template's index among those given.
    pub template: usize,
    /// How alike it and the query are, and what takes the query onto it.
    pub likeness: Likeness,
}

impl Strokes {
    /// Reads points, or traces a picture.
    ///
    /// # Errors
    /// Fails on an input that cannot be read, or has no stroke of any length.
    pub fn read<'a>(input: impl Into<Input<'a>>, options: &ReadOptions) -> Result<Self, Error> {
        options.check()?;
        let mut warnings = Vec::new();
        match read(input.into(), options, &mut warnings) {
            Ok(handwriting) => Ok(Self {
                warnings,
                handwriting,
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
/// ```
/// use bezfit_job::{Progress, ReadOptions, Strokes, compare};
///
/// let read = |text: &str| Strokes::read(text.as_bytes(), &ReadOptions::default());
/// let likeness = compare(&read("0,1\n1,0\n3,2\n")?, &read("0,2\n2,0\n6,4\n")?, &Progress::default())?;
/// assert!(likeness.distance < 1e-6 && (likeness.scale - 2.0).abs() < 1e-6);
/// # Ok::<(), bezfit_job::Error>(())
/// ```
///
/// # Errors
/// Fails when cancelled.
pub fn compare(first: &Strokes, second: &Strokes, progress: &Progress) -> Result<Likeness, Error> {
    Ok(likeness(first, second, ANY_ROTATION, progress)?)
}

/// Compares a query with each template as [`compare`] does, and gives the closest first. Of two
/// that are as close, the earlier comes first.
///
/// ```
/// use bezfit_job::{CompareOptions, Progress, ReadOptions, Strokes, rank};
///
/// let read = |text: &str| Strokes::read(text.as_bytes(), &ReadOptions::default());
/// let vee = read("0,2\n1,0\n2,2\n")?;
/// let templates = [read("0,0\n1,2\n2,0\n")?, read("0,9\n4,0\n9,8\n")?];
/// let options = CompareOptions::default().with_max_rotation(30.0);
/// assert_eq!(rank(&vee, &templates, &options, &Progress::default())?[0].template, 1);
/// # Ok::<(), bezfit_job::Error>(())
/// ```
///
/// # Errors
/// Fails on an option out of range, and when cancelled.
pub fn rank(
    query: &Strokes,
    templates: &[Strokes],
    options: &CompareOptions,
    progress: &Progress,
) -> Result<Vec<Match>, Error> {
    options.check()?;
    let max_rotation = options.max_rotation.unwrap_or(ANY_ROTATION);
    let compare = |(template, strokes): (usize, &Strokes)| {
        let progress = progress.part(1.0 / templates.len() as f64);
        let likeness = likeness(query, strokes, max_rotation, &progress)?;
        Ok(Match { template, likeness })
    };
    let matches = templates.par_iter().enumerate().map(compare);
    let mut matches = matches.collect::<Result<Vec<_>, Cause>>()?;
    matches.sort_by(|a, b| a.likeness.distance.total_cmp(&b.likeness.distance));
    Ok(matches)
}

fn likeness(
    query: &Strokes,
    template: &Strokes,
    max_degrees: f64,
    progress: &Progress,
) -> Result<Likeness, Cause> {
    let template = &template.handwriting;
    let best = (query.handwriting).compare(template, max_degrees.to_radians(), progress)?;
    let mut warnings = Vec::new();
    if !template.can_be_rearranged() {
        let strokes = template.stroke_count();
        warnings.push(Warning::TooManyStrokes { strokes });
    }
    Ok(Likeness {
        distance: best.distance,
        // Radians do not convert back exactly.
        rotation: best.rotation.to_degrees().clamp(-max_degrees, max_degrees),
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
) -> Result<Handwriting, Cause> {
    let strokes = match input.into_content(options, warnings)? {
        Content::Image(raster) => centerlines(&raster)?,
        Content::Points(points) => polylines(&points, warnings),
    };
    if strokes.is_empty() {
        return Err(Cause::Unsuitable("there are no strokes".to_owned()));
    }
    Ok(Handwriting::new(strokes)?)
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
