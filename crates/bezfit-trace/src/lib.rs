#![doc = include_str!("../README.md")]

mod centerline;
mod check;
mod color;
mod conic;
mod cubics;
mod deviation;
mod error;
mod evidence;
mod fidelity;
mod fine;
mod fit;
mod flat_ink;
mod fused;
mod limit;
mod lost;
mod mono;
mod options;
mod pens;
mod pixels;
mod primitives;
mod restoring;
mod route;
mod snap;
mod subject;
mod tidy;
mod trace;
mod traced;
mod uncross;

pub use bezfit_curve::{Color, Drawing, Gradient, Progress, Ramp};
pub use bezfit_edges::ink::Kind;
pub use error::Error;
pub use fidelity::Fidelity;
pub use options::Options;
pub use trace::{trace, trace_array};
pub use traced::Trace;
pub use {image, ndarray};
