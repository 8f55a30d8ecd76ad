#![doc = include_str!("../README.md")]

mod bezier;
mod casteljau;
mod contour;
mod convert;
mod differential;
mod distance;
mod drawing;
mod error;
mod gradient;
mod hex;
mod path;
mod progress;
mod projection;

pub use bezier::Bezier;
pub use contour::Contour;
pub use distance::{Deviation, Nearest};
pub use drawing::{Color, Drawing, FillRule, Shape, Stroke, YAxis};
pub use error::Error;
pub use gradient::{Gradient, Ramp, Stop};
pub use kurbo::{self, Point};
pub use ndarray;
pub use path::Path;
pub use progress::{Cancelled, Progress};
