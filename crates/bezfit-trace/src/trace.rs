//! The entry points.

use bezfit_edges::capture;
use image::DynamicImage;
use ndarray::{ArrayView2, ArrayView3, Axis};

use crate::subject::Subject;
use crate::{Error, Options, Trace, lost, pixels, restoring, route};

/// Traces an image: in its colours if it has any, and otherwise as one ink. Writing on paper
/// in several colours is traced pen by pen, and a small logo is restored first.
///
/// ```
/// use bezfit_trace::image::{Rgb, RgbImage};
/// use bezfit_trace::{Color, Options, trace};
///
/// // A red square and a blue one, on white.
/// let image = RgbImage::from_fn(80, 50, |x, y| match (x, y) {
///     (10..35, 10..40) => Rgb([200, 0, 0]),
///     (45..70, 10..40) => Rgb([0, 0, 200]),
///     _ => Rgb([255; 3]),
/// });
/// let traced = trace(&image.into(), &Options::default().with_background(false))?;
/// assert!(traced.palette.contains(&Color::rgb(0, 0, 200)));
/// assert_eq!(traced.drawing.segment_count(), 8);
/// # Ok::<(), bezfit_trace::Error>(())
/// ```
///
/// # Errors
/// Fails on an option that is out of range, on an image that memory cannot hold, on a large halftone
/// with millions of dots, and on centrelines of a halftone.
pub fn trace(image: &DynamicImage, options: &Options) -> Result<Trace, Error> {
    let pixels = pixels::channels(image);
    let pixels = capture::without_matte(pixels.view()).map_or(pixels, Into::into);
    trace_pixels(pixels.view(), options)
}

/// Traces rows of grey levels, from black (0) to white (255), as black ink.
///
/// ```
/// use bezfit_trace::{Options, ndarray::Array2, trace_array};
///
/// let square = Array2::from_shape_fn((40, 40), |(y, x)| {
///     if (10..30).contains(&x) && (10..30).contains(&y) { 0 } else { 255 }
/// });
/// let traced = trace_array(square.view(), &Options::default())?;
/// assert_eq!(traced.drawing.segment_count(), 4);
/// # Ok::<(), bezfit_trace::Error>(())
/// ```
///
/// # Errors
/// Fails on an option that is out of range, on an image that memory cannot hold, on a large halftone
/// with millions of dots, and on centrelines of a halftone.
pub fn trace_array(levels: ArrayView2<'_, u8>, options: &Options) -> Result<Trace, Error> {
    let in_black = Options {
        mono: Some(true),
        silhouette: false,
        ..options.clone()
    };
    let levels = levels.as_standard_layout();
    trace_pixels(levels.view().insert_axis(Axis(2)), &in_black)
}

/// Traces an enlarged image at the size that it was drawn at, where its edges are sharp.
fn trace_pixels(pixels: ArrayView3<'_, u8>, options: &Options) -> Result<Trace, Error> {
    options.check()?;
    // These are measured in the image's own pixels.
    let is_bound =
        options.tolerance.is_some() || options.speck_size.is_some() || options.centerline;
    let subject = Subject::new(pixels, 1.0);
    // Few images were enlarged, so the next step is taken meanwhile, and the subject keeps it.
    let (original, _) = rayon::join(
        || (!is_bound).then(|| capture::before_enlarging(pixels)),
        || options.mono.is_none() && subject.is_colored(),
    );
    let trace = match original.flatten() {
        Some(original) => {
            let zoom = pixels.dim().1 as f64 / original.dim().1 as f64;
            let trace = trace_subject(&Subject::new(original.view(), zoom), options)?;
            trace.stretched(pixels::page(pixels))?
        }
        None => trace_subject(&subject, options)?,
    };
    options.progress.finish()?;
    Ok(trace)
}

fn trace_subject(subject: &Subject<'_>, options: &Options) -> Result<Trace, Error> {
    let is_restored = options
        .restore
        .unwrap_or_else(|| restoring::helps(subject, options));
    let mut trace = if is_restored {
        restoring::trace(subject, options)?
    } else {
        route::trace(subject, options)?
    };
    lost::note(&mut trace, subject, options);
    Ok(trace)
}
