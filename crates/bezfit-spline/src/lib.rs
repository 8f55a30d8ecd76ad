#![doc = include_str!("../README.md")]

mod attempt;
mod chain;
mod circle;
mod count;
mod error;
mod fit;
mod function;
mod joining;
mod live;
mod model;
mod noise;
mod options;
mod partition;
mod pipeline;
mod polygon;
mod prepare;
mod result;
mod samples;
mod search;
mod segment;
mod shape;
mod solve;
mod vector;

pub use bezfit_curve::{Bezier, Path, Progress};
pub use error::Error;
use error::Result;
pub use fit::fit;
pub use function::{Regression, fit_function};
pub use live::Live;
pub use ndarray;
pub use options::Options;
pub use result::Fit;
