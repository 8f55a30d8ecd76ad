//! The entry points.

use bezfit_curve::{Color, Drawing};
use bezfit_edges::capture;
use bezfit_edges::ink::Kind;
use image::DynamicImage;
use kurbo::Rect;
use ndarray::{ArrayView2, ArrayView3, Axis};

use crate::{Error, Fidelity, Options, centerline, color, mono, pens, pixels};

/// The mean difference, in levels, from which black ink is a wrong guess and colour is tried. Stained
/// scans of small print stay under it.
const NOT_INK: f64 = 30.0;

/// A traced image, and what the tracer made of it.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Trace {
    /// The shapes, in pixels: the top left pixel covers (0, 0) to (1, 1).
    pub drawing: Drawing,
    /// How the image shows its edges.
    pub kind: Kind,
    /// How far the curves may be from the measured edges, in pixels.
    pub tolerance: f64,
    /// Whether the light pixels were taken as the ink.
    pub inverted: bool,
    /// The colours found, the commonest first; none if the image was traced as black ink.
    pub palette: Vec<Color>,
    /// Whether much of the image is texture, as in a photograph, and was simplified.
    pub posterized: bool,
    /// How well the drawing matches the image.
    pub fidelity: Fidelity,
}

/// Traces an image: in its colours if it has any, and otherwise as black ink. Writing on paper
/// in several colours is traced pen by pen.
///
/// # Errors
/// Fails on an option that is out of range, on a large halftone with millions of dots, and on
/// centrelines of a halftone.
pub fn trace(image: &DynamicImage, options: &Options) -> Result<Trace, Error> {
    let pixels = pixels::channels(image);
    let pixels = capture::without_matte(pixels.view()).map_or(pixels, Into::into);
    at_first_size(pixels.view(), options, |pixels, zoom| {
        trace_pixels(pixels, zoom, options)
    })
}

/// Traces an enlarged image at the size that it was drawn at, where its edges are sharp.
/// `trace` is told how many times larger its result will be shown.
fn at_first_size(
    pixels: ArrayView3<'_, u8>,
    options: &Options,
    trace: impl Fn(ArrayView3<'_, u8>, f64) -> Result<Trace, Error>,
) -> Result<Trace, Error> {
    // These are measured in the image's own pixels.
    let is_bound = options.tolerance.is_some() || options.has_speck_size || options.centerline;
    let trace = match (!is_bound)
        .then(|| capture::before_enlarging(pixels))
        .flatten()
    {
        Some(original) => {
            let zoom = pixels.dim().1 as f64 / original.dim().1 as f64;
            color::enlarge(trace(original.view(), zoom)?, color::page(pixels))?
        }
        None => trace(pixels, 1.0)?,
    };
    options.progress.finish()?;
    Ok(trace)
}

fn trace_pixels(pixels: ArrayView3<'_, u8>, zoom: f64, options: &Options) -> Result<Trace, Error> {
    if options.silhouette {
        let plain = Options {
            ink: options.ink.clone().with_invert(false).with_flatten(false),
            ..options.clone()
        };
        return trace_levels(pixels::transparency(pixels).view(), &plain);
    }
    let in_color = match options.mono {
        Some(true) => false,
        _ if options.centerline => options.has_palette,
        Some(false) => true,
        None => bezfit_regions::is_colored(pixels),
    };
    let trace = if !in_color {
        let ink = trace_levels(pixels::levels(pixels).view(), options)?;
        let was_guessed = options.mono.is_none() && !options.centerline;
        match was_guessed && ink.kind != Kind::Bilevel && ink.fidelity.mean_difference > NOT_INK {
            true => Some(color::trace(pixels, zoom, options)?)
                .filter(|color| 2.0 * color.fidelity.mean_difference < ink.fidelity.mean_difference)
                .unwrap_or(ink),
            false => ink,
        }
    } else if options.centerline || pens::is_writing(pixels) {
        pens::trace(pixels, options)?
    } else {
        color::trace(pixels, zoom, options)?
    };
    Ok(trace)
}

/// Traces rows of grey levels, from black (0) to white (255).
///
/// # Errors
/// Fails on an option that is out of range, on a large halftone with millions of dots, and on
/// centrelines of a halftone.
pub fn trace_array(levels: ArrayView2<'_, u8>, options: &Options) -> Result<Trace, Error> {
    at_first_size(levels.insert_axis(Axis(2)), options, |pixels, _| {
        trace_levels(pixels.index_axis(Axis(2), 0), options)
    })
}

fn trace_levels(levels: ArrayView2<'_, u8>, options: &Options) -> Result<Trace, Error> {
    options.check()?;
    let mut trace = match options.centerline {
        true => centerline::trace(levels, options)?,
        false => mono::trace(levels, options)?,
    };
    trace.drawing.page = Some(Rect::new(
        0.0,
        0.0,
        levels.ncols() as f64,
        levels.nrows() as f64,
    ));
    Ok(trace)
}
