//! From a failing path to a counterexample, or to a reason why there is none.

mod aliases;
mod completion;
mod guesses;
mod replay;
mod sampling;
mod settling;

pub use replay::{Replayer, Settled};
pub use settling::settle;
