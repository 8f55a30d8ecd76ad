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

pub use bezfit_curve;
pub use error::{Error, Warning};
#[cfg(feature = "images")]
pub use image;
