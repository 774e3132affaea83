//! What the engine answers.

use confute_core::Witness;
use confute_kernel::{Obstacle, Proof};

#[derive(Clone, Debug, PartialEq)]
pub enum Verdict {
    Proved(Proof),
    /// The witness is shrunk, and fails when the reference interpreter replays it.
    Refuted(Box<Witness>),
    Unknown(Unknown),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Unknown {
    pub obstacle: Obstacle,
    /// How many paths were followed to their end without a failure.
    pub paths: u64,
    /// The most branches taken on one path.
    pub depth: u32,
}
