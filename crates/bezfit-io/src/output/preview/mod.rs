//! The curves over their input, to be looked at.

mod axes;
mod canvas;
mod numerals;
mod difference;
pub(super) mod html;
mod overlays;
mod pixels;
pub(super) mod png;
