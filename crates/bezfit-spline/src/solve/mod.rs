//! Fits a few neighbouring segments together, and checks them against the contract.

mod distances;
mod layout;
mod numbering;
mod relax;
mod seed;
mod skyline;
mod step;
mod strain;
mod verify;
mod window;

pub(crate) use distances::LONGEST_SLIDE;
pub(crate) use layout::MOST_SEGMENTS;
pub(crate) use relax::{Goal, NODE_ROOM, PRESSABLE, PRESSURE};
pub(crate) use step::DRAG;
pub(crate) use strain::{MARGIN, STIFFNESS};
pub(crate) use verify::{DEEPEST_SPLIT, ordered_parameters};
pub(crate) use window::{Rim, Window};
