#![doc = include_str!("../README.md")]

mod cells;
mod convolution;
mod error;
mod features;
mod guess;
mod network;
mod options;
mod pixels;
mod restore;
mod tile;

pub use bezfit_curve::Progress;
pub use error::Error;
pub use ndarray;
pub use options::Options;
pub use restore::{Restored, restore};

/// How many times wider and higher a restored image is.
pub const SCALE: usize = 3;
