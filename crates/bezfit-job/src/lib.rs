#![doc = include_str!("../README.md")]

mod compare;
mod error;
mod fit;
mod input;
pub mod kept;
mod layout;
mod methods;
mod options;
mod original;
mod outcome;
mod plot;
mod published;
mod report;
mod text;
mod trace;
mod warning;

pub use bezfit_bench as bench;
pub use bezfit_curve::{Color, Drawing, Progress, ndarray};
pub use bezfit_degree::Rule;
pub use bezfit_finish::Recoloring;
pub use bezfit_io::output::{Format, Table};
pub use bezfit_io::points::{Dates, Decimal, Order, TimeAxis};
pub use bezfit_methods::nelder_mead::Start;
pub use bezfit_methods::newton_lagrange::Algorithm;
pub use bezfit_raster::image;
pub use bezfit_spline::Regression;
pub use bezfit_trace::{Fidelity, Kind};
pub use compare::{Likeness, Match, Strokes, compare, rank};
pub use error::{Cause, Error};
pub use fit::fit;
pub use input::Input;
pub use methods::Methods;
pub use options::{
    Axes, Choice, CompareOptions, Degree, FitMethod, FitOptions, Length, LogAxes, MethodsOptions,
    OutputOptions, ReadOptions, Tolerance, TraceMethod, TraceOptions,
};
pub use original::is_original;
#[doc(hidden)]
pub use original::is_other_drawing;
pub use outcome::{Outcome, Written};
pub use report::{Findings, Report, Unit};
pub use trace::trace;
pub use warning::Warning;
