#![doc = include_str!("../README.md")]

mod error;
pub mod file;
#[cfg(feature = "json")]
pub mod json;
pub mod limits;

// What the readers and writers share. None of it is part of the API.
#[doc(hidden)]
pub mod color;
#[doc(hidden)]
pub mod cubics;
#[doc(hidden)]
pub mod foreign;
#[doc(hidden)]
pub mod markup;
#[doc(hidden)]
pub mod region;
#[doc(hidden)]
pub mod signature;

pub use bezfit_curve;
#[doc(hidden)]
pub use error::quote;
pub use error::{Error, Warning};
