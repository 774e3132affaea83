//! Loads a file, asks the engine about it, and puts the verdicts into words.
//!
//! Internal to Confute: it has no stable API. Use the `confute` crate.
//!
//! It knows no terminal: what it has to say is a [`report::Report`], or text that the caller prints.

mod allow;
mod check;
mod checker;
pub mod config;
mod evaluate;
pub mod explain;
pub mod finding;
pub mod guard;
mod holes;
pub mod infer;
pub mod languages;
pub mod levels;
pub mod listing;
pub mod memo;
pub mod render;
pub mod report;
mod termination;
pub mod text;
pub mod uri;
mod written;

pub use checker::{Checker, Context, Counter, THREAD_STACK};
pub use evaluate::evaluate;
