//! The WebAssembly module behind the npm package and the page. `lib/index.js` is its public face.

mod failure;
mod job;
mod live;
mod methods;
mod page;
mod watcher;

pub use failure::Failure;
pub use job::{Job, Written, formats};
pub use live::Live;
pub use methods::Methods;
#[doc(hidden)]
pub use page::{Archive, Picture, Presentation, Refusal, ticks};
pub use watcher::Watcher;
