//! The curves over their input, to be looked at.

mod axes;
mod canvas;
mod difference;
pub(super) mod html;
mod numerals;
mod overlays;
mod pixels;
pub(super) mod png;
