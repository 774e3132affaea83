//! Types at work: generating their members, testing membership, and wrapping.

mod arrows;
mod audit;
mod cells;
mod extents;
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
mod wrapping;

pub use heads::Head;
pub use likeness::Likeness;
