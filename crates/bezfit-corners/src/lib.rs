#![doc = include_str!("../README.md")]

pub mod chetverikov;
pub mod chord;
mod corner;
mod detector;
mod error;

pub use bezfit_curve::{Contour, Point};
pub use corner::Corner;
pub use detector::Detector;
pub use error::Error;
