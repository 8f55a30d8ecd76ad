#![doc = include_str!("../README.md")]

mod cut_line;
mod error;
mod layers;
mod recolor;

pub use bezfit_curve;
pub use cut_line::cut_line;
pub use error::Error;
pub use layers::layer_by_color;
pub use recolor::{Recoloring, paints, recolor};
