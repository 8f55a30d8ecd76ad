#![doc = include_str!("../README.md")]

mod centerline;
mod check;
mod color;
mod cubics;
mod display;
mod error;
mod evidence;
mod fidelity;
mod fine;
mod fit;
mod limit;
mod mono;
mod options;
mod pens;
mod pixels;
mod primitives;
mod snap;
mod trace;
mod uncross;

pub use bezfit_curve::{Color, Drawing, Gradient, Progress, Ramp};
pub use bezfit_edges::ink::Kind;
pub use error::Error;
pub use fidelity::Fidelity;
pub use options::Options;
pub use trace::{Trace, trace, trace_array};
pub use {image, ndarray};

pub(crate) fn tune(name: &str, default: f64) -> f64 {
    thread_local! {static M: std::collections::HashMap<String,f64> = std::env::vars().filter_map(|(k,v)| Some((k,v.parse().ok()?))).collect();}
    M.with(|m| m.get(name).copied().unwrap_or(default))
}
