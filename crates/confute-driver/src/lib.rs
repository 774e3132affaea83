//! Loads a file, asks the engine about it, and puts the verdicts into words.
//!
//! Internal to Confute: it has no stable API. Use the `confute` crate.
//!
//! It knows no terminal: what it has to say is a [`report::Report`], or text that the caller prints.

mod checker;
mod elm;
mod evaluate;
pub mod explain;
pub mod frontend;
pub mod guard;
pub mod infer;
pub mod memo;
pub mod render;
pub mod report;
pub mod source;
pub mod text;
pub mod uri;

pub use checker::{Checker, Context, Counter, THREAD_STACK};
pub use evaluate::evaluate;
