#![doc = include_str!("../README.md")]

mod attempt;
mod chain;
mod count;
mod error;
mod fit;
mod joining;
mod lift;
mod model;
mod noise;
mod options;
mod partition;
mod pipeline;
mod polygon;
mod prepare;
mod result;
mod ring;
mod samples;
mod search;
mod segment;
mod solve;

pub use bezfit_curve::{Bezier, Path, Progress};
pub use error::Error;
pub use fit::fit;
pub use ndarray;
pub use options::Options;
pub use result::Fit;
