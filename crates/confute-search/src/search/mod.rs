//! From paths to verdicts.

mod completion;
mod constants;
mod episode;
mod frontier;
mod guesses;
mod job;
mod sampling;
mod schedule;
mod settling;
mod trials;

pub use schedule::check;
pub use trials::RandomChoices;
