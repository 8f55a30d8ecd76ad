use std::borrow::Cow;
use std::fmt::Write;

use bezfit_curve::ndarray::ArrayView2;
use bezfit_io::points::{self, Decimal, Points};
use bezfit_raster::Raster;
use bezfit_raster::image::{DynamicImage, GrayImage};

use crate::warning::advice;
use crate::{Cause, ReadOptions, Warning};

/// The share of a job's progress that reading its input counts for.
pub(crate) const READING_SHARE: f64 = 0.05;

/// What a job works on. Each kind converts with `into`, so it can be passed as it is.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub enum Input<'a> {
    /// A file's content, in any format that can be read. Owned bytes are freed once decoded.
    Bytes(Cow<'a, [u8]>),
    /// A decoded image.
    Pixels(DynamicImage),
    /// Points, one to a row. They are read as a table without a header, so the options for
    /// reading apply, and a message's line is the row from 1. By default every column is fitted.
    Points(ArrayView2<'a, f64>),
}

impl<'a> From<&'a [u8]> for Input<'a> {
    fn from(bytes: &'a [u8]) -> Self {
        Self::Bytes(bytes.into())
    }
}

impl From<Vec<u8>> for Input<'_> {
    fn from(bytes: Vec<u8>) -> Self {
        Self::Bytes(bytes.into())
    }
}

impl From<DynamicImage> for Input<'_> {
    fn from(image: DynamicImage) -> Self {
        Self::Pixels(image)
    }
}

impl<'a> From<ArrayView2<'a, f64>> for Input<'a> {
    fn from(points: ArrayView2<'a, f64>) -> Self {
        Self::Points(points)
    }
}

/// An input that has been read as whatever it is.
pub(crate) enum Content {
    Image(Raster),
    Points(Points),
}

impl Input<'_> {
    pub(crate) fn into_content(
        self,
        options: &ReadOptions,
        warnings: &mut Vec<Warning>,
    ) -> Result<Content, Cause> {
        let not_an_image = match &self {
            Self::Pixels(_) => return self.into_raster(warnings).map(Content::Image),
            Self::Points(_) => None,
            Self::Bytes(bytes) => match Input::from(&**bytes).into_raster(warnings) {
                Ok(raster) => return Ok(Content::Image(raster)),
                Err(Cause::Format {
                    error: bezfit_io::Error::Unsupported(_),
                }) => None,
                Err(damage) => Some(damage),
            },
        };
        // A table can start like an image, as with `BMI`, so a damaged image is the last guess.
        let points = self.into_points(options, None, false, warnings);
        points
            .map(Content::Points)
            .map_err(|cause| not_an_image.unwrap_or(cause))
    }

    pub(crate) fn into_raster(self, warnings: &mut Vec<Warning>) -> Result<Raster, Cause> {
        let mut raster = match self {
            Self::Bytes(bytes) => bezfit_raster::read(&bytes)?,
            Self::Pixels(image) if image.width() == 0 || image.height() == 0 => {
                return Err(Cause::Unsuitable("the image has no pixels".to_owned()));
            }
            Self::Pixels(image) => Raster::from(image),
            Self::Points(_) => {
                return Err(Cause::Unsuitable(
                    "points are fitted, not traced".to_owned(),
                ));
            }
        };
        warnings.extend(raster.warnings.drain(..).map(Warning::Reading));
        Ok(raster)
    }

    pub(crate) fn into_points(
        self,
        options: &ReadOptions,
        weights: Option<&str>,
        rough_outlines: bool,
        warnings: &mut Vec<Warning>,
    ) -> Result<Points, Cause> {
        let mut reader = options.reader(weights)?.with_rough_outlines(rough_outlines);
        let mut points = match self {
            Self::Bytes(bytes) => points::read(&bytes, &reader)?,
            Self::Points(rows) => {
                if options.columns.is_none() {
                    let reserved = [weights, options.group.as_deref()];
                    let columns = (1..=rows.ncols()).map(|column| column.to_string());
                    reader =
                        reader.with_columns(columns.filter(|name| !reserved.contains(&Some(name))));
                }
                let reader = reader.with_delimiter('\t').with_decimal(Decimal::Point);
                points::read(table(rows, options)?.as_bytes(), &reader)?
            }
            Self::Pixels(_) => {
                return Err(Cause::Unsuitable(
                    "an image is traced, not fitted".to_owned(),
                ));
            }
        };
        warnings.extend(points.warnings.drain(..).map(Warning::Reading));
        Ok(points)
    }
}

pub(crate) fn gray_levels(gray: &GrayImage) -> Result<ArrayView2<'_, u8>, Cause> {
    let shape = (gray.height() as usize, gray.width() as usize);
    ArrayView2::from_shape(shape, gray.as_raw())
        .map_err(|error| Cause::Unsuitable(error.to_string()))
}

/// An array as text that reads back exactly, so that arrays and files share one reader.
fn table(rows: ArrayView2<'_, f64>, options: &ReadOptions) -> Result<String, Cause> {
    // The reader would take a first row that is not all numbers for a header.
    let first_is_bad = rows
        .outer_iter()
        .take(1)
        .flatten()
        .any(|value| !value.is_finite());
    if first_is_bad && options.columns.is_none() && !(options.skip_invalid || options.blank_breaks)
    {
        let cause = format!("line 1: a value is not finite{}", advice("skip_invalid"));
        return Err(Cause::Unsuitable(cause));
    }
    let mut text = String::new();
    for row in rows.rows() {
        for value in row {
            // Writing to a string cannot fail.
            let _ = write!(text, "{value:?}\t");
        }
        text.pop();
        text.push('\n');
    }
    Ok(text)
}
