#![doc = include_str!("../README.md")]

pub mod boundary;
pub mod canny;
pub mod capture;
mod error;
mod filter;
pub mod ink;
mod mask;
pub mod outline;
mod threshold;

pub use bezfit_curve::{Contour, Point};
pub use error::Error;
pub use ndarray;
pub use threshold::otsu_threshold;

/// The fewest pixels that are worth handing to another thread.
const PIXELS_PER_TASK: usize = 1 << 18;
