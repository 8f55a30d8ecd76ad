//! Fits a few neighbouring segments together, and checks them against the contract.

mod distances;
mod layout;
mod plane;
mod relax;
mod seed;
mod step;
mod ties;
mod verify;
mod window;

pub(crate) use distances::slide_to_foot;
pub(crate) use relax::Goal;
pub(crate) use ties::{Relation, Tie};
pub(crate) use window::{Outside, Rim, Window};
