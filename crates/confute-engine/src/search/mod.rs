//! From paths to verdicts.

mod completion;
mod constants;
mod episode;
mod frontier;
mod job;
mod sampling;
mod schedule;
mod settling;

pub use schedule::check;
