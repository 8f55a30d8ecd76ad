//! Each job's options, by the command's names.

mod choice;
mod declare;
mod fit;
mod output;
mod quantity;
mod reading;
mod rules;
mod trace;
mod value;

pub use choice::{Axes, Choice, FitMethod, LogAxes, TraceMethod};
pub use fit::FitOptions;
pub use output::OutputOptions;
pub use quantity::{Degree, Length, Tolerance};
pub use reading::ReadOptions;
pub use trace::TraceOptions;

pub(crate) use declare::Maybe;
