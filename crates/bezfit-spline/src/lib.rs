#![doc = include_str!("../README.md")]

mod arcs;
mod attempt;
mod banded;
mod chain;
mod count;
mod error;
mod fit;
mod function;
mod general;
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
mod ring;
mod samples;
mod search;
mod segment;
mod shape;
mod solve;
mod vector;

#[doc(hidden)]
pub use banded::Banded;
pub use bezfit_curve::{Bezier, Path, Progress};
pub use error::Error;
pub use fit::fit;
pub use function::fit_function;
pub use live::Live;
pub use ndarray;
pub use options::Options;
pub use result::Fit;
