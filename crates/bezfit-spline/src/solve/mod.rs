//! Fits a few neighbouring segments together, and checks them against the contract.

mod distances;
mod layout;
mod numbering;
mod relax;
mod seed;
mod skyline;
mod step;
mod verify;
mod window;

pub(crate) use layout::MOST_SEGMENTS;
pub(crate) use relax::Goal;
pub(crate) use skyline::solve_dense;
pub(crate) use verify::ordered_parameters;
pub(crate) use window::{Rim, Window};
