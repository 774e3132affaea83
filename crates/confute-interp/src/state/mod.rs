//! The parts of the state of a run.

mod frames;
mod progress;

pub use frames::*;
pub use progress::*;
