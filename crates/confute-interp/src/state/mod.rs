//! The parts of the state of a run.

mod frames;
mod progress;
mod watch;

pub use frames::*;
pub use progress::*;
pub use watch::*;
