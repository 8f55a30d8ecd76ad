#![doc = include_str!("../README.md")]

mod color;
mod cubics;
mod error;
pub mod file;
mod foreign;
pub mod json;
pub mod limits;
mod markup;
pub mod output;
pub mod points;
#[cfg(feature = "images")]
pub mod raster;
mod region;

/// Whether this is the browser's module, which leaves out workbooks, SVG input and most code pages.
/// They would be a quarter of its download.
const IS_LEAN: bool = cfg!(bezfit_lean);

pub use bezfit_curve;
pub use error::{Error, Warning};
#[cfg(feature = "images")]
pub use image;
