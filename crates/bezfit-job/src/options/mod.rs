//! Each job's options, by the command's names.

mod choice;
mod compare;
mod declare;
mod fit;
mod methods;
mod output;
mod quantity;
mod reading;
mod rules;
mod trace;
mod value;

pub use choice::{Axes, Choice, FitMethod, LogAxes, TraceMethod};
pub use compare::CompareOptions;
pub use fit::FitOptions;
pub use methods::MethodsOptions;
pub use output::OutputOptions;
pub use quantity::{Degree, Length, Tolerance};
pub use reading::ReadOptions;
pub use trace::TraceOptions;

pub(crate) use declare::Maybe;
