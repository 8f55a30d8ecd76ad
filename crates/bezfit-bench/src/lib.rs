#![doc = include_str!("../README.md")]

mod bench;
mod comparison;
mod error;
mod figures;
mod method;
mod standard;
mod subject;
mod trial;
mod write;

pub use bench::Bench;
pub use bezfit_curve::{Bezier, Path, Progress, YAxis, ndarray};
pub use bezfit_methods;
pub use comparison::{Comparison, Row, Spread, Table};
pub use error::{Error, Failure};
pub use figures::{Figures, PaperFigures};
pub use method::{Fit, Method, MethodError, Task};
pub use subject::{Series, Subject};
pub use write::Format;
