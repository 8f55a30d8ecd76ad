#![doc = include_str!("../README.md")]

mod arc;
mod banded;
mod bezier;
mod casteljau;
mod color;
mod conic;
mod contour;
mod convert;
mod differential;
mod display;
mod distance;
mod drawing;
mod error;
mod gradient;
mod graph;
mod path;
mod primitive;
mod progress;
mod projection;
mod rotation;
#[cfg(feature = "serde")]
mod serial;
mod statistics;
mod stroke;

pub use arc::CircularArc;
pub use bezier::Bezier;
pub use color::Color;
pub use contour::Contour;
pub use display::rounded;
pub use distance::{Deviation, Nearest};
pub use drawing::{Drawing, FillRule, Shape, YAxis};
pub use error::Error;
pub use gradient::{Gradient, Ramp, Stop};
pub use kurbo::{self, Point};
pub use ndarray;
pub use path::Path;
pub use primitive::Primitive;
pub use progress::{Cancelled, Progress};
pub use stroke::{Cap, Join, Stroke};
// Other bezfit crates share these. They are not part of the API.
#[doc(hidden)]
pub use {
    banded::Banded,
    casteljau::blossom,
    conic::Conic,
    rotation::least_rotation,
    statistics::{median, quantile, student_quantile},
};
