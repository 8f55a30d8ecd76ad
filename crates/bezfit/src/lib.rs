#![doc = include_str!("../README.md")]

pub use bezfit_curve::{self as curve, kurbo, ndarray};

#[cfg(feature = "basis")]
pub use bezfit_basis as basis;
#[cfg(feature = "bench")]
pub use bezfit_bench as bench;
#[cfg(feature = "corners")]
pub use bezfit_corners as corners;
#[cfg(feature = "degree")]
pub use bezfit_degree as degree;
#[cfg(feature = "edges")]
pub use bezfit_edges as edges;
#[cfg(feature = "finish")]
pub use bezfit_finish as finish;
#[cfg(feature = "io")]
pub use bezfit_io as io;
#[cfg(feature = "job")]
pub use bezfit_job as job;
#[cfg(feature = "methods")]
pub use bezfit_methods as methods;
#[cfg(feature = "odr")]
pub use bezfit_odr as odr;
#[cfg(feature = "optim")]
pub use bezfit_optim as optim;
#[cfg(feature = "regions")]
pub use bezfit_regions as regions;
#[cfg(feature = "restore")]
pub use bezfit_restore as restore;
#[cfg(feature = "skeleton")]
pub use bezfit_skeleton as skeleton;
#[cfg(feature = "spline")]
pub use bezfit_spline as spline;
#[cfg(feature = "trace")]
pub use bezfit_trace as trace;
