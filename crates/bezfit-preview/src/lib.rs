#![doc = include_str!("../README.md")]

mod axes;
mod canvas;
mod difference;
mod html;
mod numerals;
mod overlays;
mod pixels;
mod png;
mod residuals;

pub use bezfit_curve;
use bezfit_curve::Drawing;
pub use bezfit_format::Error;
use bezfit_output::{Format, prepare};
pub use bezfit_output::{Options, Table};
pub use image;
#[doc(hidden)]
pub use {axes::ticks, difference::difference, residuals::residuals};

/// A self-contained page on which to pan and zoom, with switches for nodes, handles, curvature and
/// residuals.
///
/// # Errors
/// As [`bezfit_output::write`].
pub fn html(drawing: &Drawing, options: &Options<'_>) -> Result<Vec<u8>, Error> {
    let (drawing, options) = prepare(drawing, Format::Html, options)?;
    html::write(&drawing, &options)
}

/// A picture of the curves and their nodes over the input.
///
/// # Errors
/// As [`bezfit_output::write`].
pub fn png(drawing: &Drawing, options: &Options<'_>) -> Result<Vec<u8>, Error> {
    let (drawing, options) = prepare(drawing, Format::Png, options)?;
    png::write(&drawing, &options)
}
