//! Local search over the structure of a chain. Every change that it keeps has been verified.

mod cut;
mod edit;
mod improve;
mod polish;
mod repair;
mod smoothing;
mod trial;

pub(crate) use edit::Edit;
pub(crate) use improve::{LONG_LINE, NEARLY_SMOOTH, NEARLY_STRAIGHT, Sweep};
pub(crate) use trial::Search;
