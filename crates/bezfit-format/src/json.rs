//! The JSON form of a [`Drawing`], which reads back exactly.
//!
//! `bezfit-output` writes it. Keys that a reader does not know are ignored,
//! so later releases can add some without changing `version`.

mod records;
mod write;

use bezfit_curve::kurbo::{Affine, Point, Rect};
use bezfit_curve::ndarray::Array2;
use bezfit_curve::{
    Bezier, Cap, Color, Drawing, FillRule, Gradient, Join, Path, Ramp, Shape, Stop, Stroke, YAxis,
};
use serde::Deserialize;

use self::records::{
    Axis, CapRecord, Content, GradientRecord, JoinRecord, Page, PathRecord, Rule, ShapeRecord,
    StrokeRecord, VERSIONS, Versioned,
};
#[doc(hidden)]
pub use self::write::write;
use crate::{Error, color, limits};

/// Reads a drawing.
///
/// ```
/// let stored = r#"{"version": 1, "paths": [{"segments": [[[0, 0], [1, 2], [3, 2], [4, 0]]]}]}"#;
/// assert_eq!(bezfit_format::json::read(stored.as_bytes())?.segment_count(), 1);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// Fails on text that is not this format, on a later version, on segments that do not meet, and
/// past the [`limits`].
pub fn read(bytes: &[u8]) -> Result<Drawing, Error> {
    let bytes = bytes.strip_prefix(b"\xef\xbb\xbf").unwrap_or(bytes);
    check_nesting(bytes)?;
    let Versioned { version } = parse(bytes)?;
    if !VERSIONS.contains(&version) {
        let [first, last] = VERSIONS;
        return Err(Error::Unsupported(format!(
            "the JSON has version {version}, but this release reads versions {first} to {last}"
        )));
    }
    let (page, content): (Page, Content) = (parse(bytes)?, parse(bytes)?);
    let paths = content.paths.into_iter().enumerate().map(to_path);
    let paths: Vec<Path> = paths.collect::<Result<_, _>>()?;
    let mut drawing = Drawing::new(match content.shapes {
        Some(shapes) => to_shapes(shapes, paths)?,
        None => vec![Shape::new(paths)],
    });
    drawing.page = page.page.map(|[x0, y0, x1, y1]| Rect::new(x0, y0, x1, y1));
    drawing.dpi = page.dpi;
    drawing.y_axis = match page.y_axis {
        Axis::Down => YAxis::Down,
        Axis::Up => YAxis::Up,
    };
    Ok(drawing)
}

/// Refuses deep nesting before a parser recurses into it.
#[doc(hidden)]
pub fn check_nesting(bytes: &[u8]) -> Result<(), Error> {
    let (mut depth, mut in_string, mut escaped) = (0_usize, false, false);
    for &byte in bytes {
        match byte {
            _ if escaped => escaped = false,
            b'\\' => escaped = in_string,
            b'"' => in_string = !in_string,
            b'[' | b'{' if !in_string => {
                depth += 1;
                limits::check_nesting(depth)?;
            }
            b']' | b'}' if !in_string => depth = depth.saturating_sub(1),
            _ => {}
        }
    }
    Ok(())
}

fn parse<'a, T: Deserialize<'a>>(bytes: &'a [u8]) -> Result<T, Error> {
    serde_json::from_slice(bytes).map_err(Error::malformed)
}

fn to_path((index, record): (usize, PathRecord)) -> Result<Path, Error> {
    let fault = |cause: &dyn std::fmt::Display| Error::malformed(format!("path {index}: {cause}"));
    let mut segments = Vec::with_capacity(record.segments.len());
    for points in record.segments {
        limits::check_degree(points.len().saturating_sub(1))?;
        let dimension = points.first().map_or(0, Vec::len);
        if points.iter().any(|point| point.len() != dimension) {
            return Err(fault(
                &"control points differ in their number of coordinates",
            ));
        }
        let control = Array2::from_shape_fn((points.len(), dimension), |(i, j)| points[i][j]);
        segments.push(Bezier::new(control).map_err(|error| fault(&error))?);
    }
    let path = Path::new(segments, record.closed).map_err(|error| fault(&error))?;
    Ok(path
        .with_max_error(record.max_error)
        .with_widths(record.widths))
}

fn to_shapes(records: Vec<ShapeRecord>, paths: Vec<Path>) -> Result<Vec<Shape>, Error> {
    let mut unused: Vec<Option<Path>> = paths.into_iter().map(Some).collect();
    let mut shapes = Vec::with_capacity(records.len());
    for record in records {
        let mut shape = Shape::default();
        for index in record.paths {
            let path = unused.get_mut(index).and_then(Option::take);
            shape.paths.push(path.ok_or_else(|| {
                Error::malformed(format!("path {index} is missing, or is in two shapes"))
            })?);
        }
        shape.name = record.name;
        shape.fill = record.fill.as_deref().map(to_color).transpose()?;
        if let Some(gradient) = record.gradient {
            shape.gradient = to_gradient(gradient, shapes.len())?;
        }
        if let Some(Rule::EvenOdd) = record.fill_rule {
            shape.fill_rule = FillRule::EvenOdd;
        }
        shape.stroke = record.stroke.map(to_stroke).transpose()?;
        shape.layer = record.layer;
        shape.spot = record.spot;
        shapes.push(shape);
    }
    let loose: Vec<Path> = unused.into_iter().flatten().collect();
    if !loose.is_empty() {
        shapes.push(Shape::new(loose));
    }
    Ok(shapes)
}

fn to_stroke(record: StrokeRecord) -> Result<Stroke, Error> {
    let mut stroke = Stroke::new(to_color(&record.color)?, record.width);
    if record.cap == Some(CapRecord::Butt) {
        stroke.cap = Cap::Butt;
    }
    if record.join == Some(JoinRecord::Miter) {
        stroke.join = Join::Miter;
    }
    Ok(stroke)
}

fn to_gradient(record: GradientRecord, shape: usize) -> Result<Option<Gradient>, Error> {
    let point = |[x, y]: [f64; 2]| Point::new(x, y);
    let (ramp, stops) = match record {
        GradientRecord::Linear { start, end, stops } => {
            let (start, end) = (point(start), point(end));
            (Ramp::Linear { start, end }, stops)
        }
        GradientRecord::Radial {
            ellipse,
            focus,
            stops,
        } => {
            let (ellipse, focus) = (Affine::new(ellipse), point(focus));
            (Ramp::Radial { ellipse, focus }, stops)
        }
        GradientRecord::Unknown => return Ok(None),
    };
    let stops = stops
        .iter()
        .map(|stop| Ok(Stop::new(stop.offset, to_color(&stop.color)?)));
    let gradient = Gradient::new(ramp, stops.collect::<Result<_, Error>>()?);
    gradient
        .map(Some)
        .map_err(|error| Error::malformed(format!("shape {shape}: {error}")))
}

fn to_color(text: &str) -> Result<Color, Error> {
    color::from_hex(text)
        .ok_or_else(|| Error::malformed(format!("the colour {text:?} is not #rrggbb or #rrggbbaa")))
}
