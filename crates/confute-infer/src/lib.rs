//! Solves `?` holes, and infers the signatures of unannotated functions.
//!
//! Internal to Confute: it has no stable API. Use the `confute` crate.
//!
//! It only ever writes source text and asks the engine about it, so no guess in here can cause a
//! false proof. A signature is a template of plain types with a hole in each place, which is solved
//! as a user's holes are.
//!
//! | Module | Job |
//! |---|---|
//! | `shape` | Plain types, by unification over the IR |
//! | `language` | All that differs between Elm and Confute's own language |
//! | `groups` | Which holes are solved together, and which statements that must prove |
//! | `lab`, `samples` | Concrete runs that tell which values reach a hole |
//! | `guess` | From those values to predicates |
//! | `solve` | The loop of guessing, running and proving |
//! | `inference` | The way in |

mod edits;
mod groups;
mod guess;
mod inference;
mod lab;
mod language;
mod samples;
mod shape;
mod solve;

pub use edits::{Edit, Edits};
pub use inference::{Filter, Inference, Signature, Task, Trouble, Untyped};
pub use language::Front;

use confute_core::{FileId, Program, StatementId};
use confute_search::Verdict;

/// A loaded file with its imports.
pub trait Document {
    fn front(&self) -> Front<'_>;

    fn text(&self, file: FileId) -> Option<&str>;

    /// Loads it again with these changes. Every file keeps its number.
    fn edited(&self, edits: &Edits) -> Box<dyn Document>;
}

/// The engine, with the budget of one attempt.
pub trait Prover {
    fn check(&mut self, program: &Program, targets: &[StatementId]) -> Vec<Verdict>;

    fn is_cancelled(&self) -> bool;
}

/// Takes one step of a recursion whose depth the input decides.
fn deep<T>(step: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(64 << 10, 2 << 20, step)
}
