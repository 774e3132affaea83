//! Types at work: generating their members, testing membership, and wrapping.

mod approximations;
mod arrows;
mod audit;
mod families;
mod forcing;
mod generated;
mod generation;
mod heads;
mod inclusion;
mod likeness;
mod membership;
mod narrowing;
mod operators;
mod profile;
mod unfolding;
mod variables;
mod wrapping;

pub use heads::Head;
pub use likeness::Likeness;
