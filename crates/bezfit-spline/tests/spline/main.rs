//! The fitter against its promises.
#![allow(clippy::unwrap_used, clippy::panic)]

mod arcs;
mod check;
mod fair;
mod live;
mod plots;
mod promises;
mod properties;
mod regression;
mod scribbles;
mod shapes;
mod space;
