#![doc = include_str!("../README.md")]

mod display;
mod error;
mod options;
mod select;
mod sweep;

pub use bezfit_odr::{self as odr, Bezier, Fit};
pub use error::Error;
pub use ndarray;
pub use options::{Options, Rule};
pub use select::{Selection, fit, select};
pub use sweep::Candidate;
