//! Programs in source, run and replayed.

mod contracts;
mod evaluation;
mod limits;
mod replays;
mod shrinking;
mod support;
