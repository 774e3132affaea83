//! From the values that were seen at a hole to predicates that may hold there.

mod atoms;
mod conjecture;
mod formula;
mod implication;
mod precondition;
mod print;
mod vocabulary;

pub use atoms::{Atoms, Row};
pub use conjecture::{conjectures, context_facts};
pub use formula::Formula;
pub use implication::Logic;
pub use precondition::{Example, separate};
pub use vocabulary::Vocabulary;
