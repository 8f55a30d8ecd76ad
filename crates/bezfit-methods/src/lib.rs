#![doc = include_str!("../README.md")]

pub mod compare;
mod display;
mod error;
pub mod nelder_mead;
pub mod newton_lagrange;
mod options;
pub mod pipeline;
pub mod rivals;
mod search;
pub mod shaped;
pub mod stoce;

pub use bezfit_corners;
pub use bezfit_curve::{Bezier, Drawing, Path, Progress, kurbo};
pub use bezfit_optim::{self, Report, StopReason};
pub use error::Error;
pub use ndarray;
