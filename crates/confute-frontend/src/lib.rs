//! What all front ends share: source files, and the one trait behind which a language stands.
//!
//! Internal to Confute: it has no stable API. Use the `confute` crate.
//!
//! A front end gives a [`Language`], which loads a file as a [`Unit`]. Checks, runs, inference and
//! editors all work on that. The other types here are what its methods take and give.

#![deny(clippy::disallowed_methods, clippy::print_stdout, clippy::print_stderr)]

pub mod edits;
pub mod hole;
mod kind;
pub mod notation;
mod outline;
pub mod signature;
pub mod simple_type;
pub mod source;
pub mod spelling;
pub mod template;
mod unit;
mod wording;

pub use kind::{Kind, Warning};
pub use outline::{Heading, HeadingKind, Item};
pub use unit::{Entry, Guess, Language, Unit, statements_named};
pub use wording::{Explanation, Phrase, Run};
