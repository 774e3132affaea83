//! Types at work: generating their members, testing membership, and wrapping.

mod approximations;
mod arrows;
mod forcing;
mod generated;
mod generation;
mod heads;
mod likeness;
mod membership;
mod narrowing;
mod operators;
mod profile;
mod subtyping;
mod unfolding;
mod variables;
mod wrapping;

pub use likeness::Likeness;
