//! Local search over the structure of a chain. Every change that it keeps has been verified.

mod arcs;
mod conic;
mod cut;
mod edit;
mod polish;
mod proposals;
mod redraw;
mod relations;
mod repair;
mod requirements;
mod trial;

pub(crate) use edit::Edit;
pub(crate) use trial::{Search, Sweep};
