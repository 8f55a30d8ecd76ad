#![doc = include_str!("../README.md")]

mod bounds;
pub mod differential_evolution;
mod error;
pub mod nelder_mead;
mod optimizer;
mod report;
mod search;
pub mod stochastic_evolution;

pub use error::Error;
pub use optimizer::{Optimizer, Problem};
pub use report::{Progress, Report, StopReason};
