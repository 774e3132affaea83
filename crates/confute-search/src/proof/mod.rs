//! The rules that close infinitely many paths at once. `docs/soundness.md` says why each is sound.

mod bounds;
mod calls;
mod candidates;
mod discharge;
mod equations;
mod hints;
mod inference;
mod instances;
mod lemmas;
mod measures;
mod recursion;
mod shapes;
mod structure;
mod summaries;

pub use discharge::is_in_doubt;
pub use structure::subjects;
pub use summaries::Summaries;
