#![doc = include_str!("../README.md")]

mod bands;
mod borders;
mod choice;
mod components;
mod detect;
mod error;
mod fills;
mod frame;
mod hairlines;
mod inks;
mod junctions;
mod labeller;
mod labels;
mod locate;
mod map;
mod marks;
mod merge;
mod mix;
mod noise;
mod options;
mod paint;
mod pixels;
mod plane;
#[doc(hidden)]
pub mod prices;
mod restore;
mod sets;
mod shading;
mod specks;
mod survey;
mod tone;
mod trace;
mod wedges;

pub use bezfit_curve::{Color, Point};
pub use bezfit_edges::ink::Kind;
pub use bezfit_edges::outline::Edge;
pub use detect::{is_colored, is_colored_captured};
pub use error::Error;
#[doc(hidden)]
pub use inks::Restoration;
pub use map::{Border, Map, Region, Side};
pub use ndarray;
pub use options::Options;
#[doc(hidden)]
pub use options::{Choice, MOST_COLORS};
pub use trace::{trace, trace_captured};
