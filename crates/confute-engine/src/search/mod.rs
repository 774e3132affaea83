//! From paths to verdicts.

mod completion;
mod episode;
mod frontier;
mod job;
mod sampling;
mod schedule;
mod settling;

pub use schedule::check;
