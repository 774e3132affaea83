//! Solves `?` holes, and infers the signatures of unannotated functions.
//!
//! Internal to Confute: it has no stable API. Use the `confute` crate.
//!
//! It only ever writes source text and asks the engine about it, so no guess in here can cause a
//! false proof. A proof trusts just `observable`, and that the helpers in a filling end.
//!
//! A signature is a template of simple types with a hole in each place, which is solved
//! as a user's holes are.
//!
//! | Module | Job |
//! |---|---|
//! | `groups` | Which holes are solved together, and which statements that must prove |
//! | `instrument`, `samples` | Concrete runs that tell which values reach a hole |
//! | `guess` | From those values to predicates |
//! | `solve` | The loop of guessing, running and proving |
//! | `observable` | Which fillings a proof may rely on, as a run takes each hole to be true |
//! | `inference` | The way in |

#![deny(clippy::disallowed_methods, clippy::print_stdout, clippy::print_stderr)]

mod groups;
mod guess;
mod inference;
mod instrument;
mod observable;
mod prover;
mod samples;
mod solve;

pub use inference::{Inference, Task, Untyped};
pub use observable::Observable;
pub use prover::Prover;
