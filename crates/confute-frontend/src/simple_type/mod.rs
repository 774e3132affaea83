//! Simple types: those with no predicates. In an untyped language they are guessed by unification
//! over the IR, and any of them may be wrong.

mod export;
mod graph;
mod ty;
mod walk;

pub use ty::{SimpleType, Substitution};
pub use walk::SimpleTypes;
