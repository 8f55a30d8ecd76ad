#![doc = include_str!("../README.md")]

mod align;
mod data;
mod error;
mod fit;
mod frame;
mod interpolate;
mod layout;
mod objective;
mod options;
mod profile;
mod project;
mod result;
mod seam;
mod search;
mod solver;
mod starts;
mod vector;

pub use align::reproject;
pub use bezfit_basis::Ends;
pub use bezfit_curve::{Bezier, Path, Progress};
pub use error::Error;
pub use fit::{fit, refit};
pub use interpolate::{natural_spline, polyline};
pub use ndarray;
pub use options::Options;
pub use profile::{CurvatureProfile, CurvatureSample, curvature_profile};
pub use result::Fit;
pub use solver::StopReason;
// Other bezfit crates share this. It is not part of the API.
#[doc(hidden)]
pub use seam::ring_order;
