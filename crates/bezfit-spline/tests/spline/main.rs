//! The fitter against its promises.
#![allow(clippy::unwrap_used)]

mod check;
mod fair;
mod live;
mod plots;
mod properties;
mod scribbles;
mod shapes;
mod space;
