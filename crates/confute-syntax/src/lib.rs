//! Parsing, lowering and printing of Confute's own language, in its three file kinds.
//!
//! Internal to Confute: it has no stable API. Use the `confute` crate.
//!
//! [`LANGUAGE`] is the way in for the commands, and [`Unit`] for tests. This crate touches no files:
//! imports go through a [`Loader`].

#![deny(clippy::disallowed_methods, clippy::print_stdout, clippy::print_stderr)]

mod ast;
mod dialect;
mod entry;
mod errors;
mod frontend;
mod library;
pub mod limits;
mod load;
mod lower;
mod outline;
mod parse;
mod prelude;
mod primitive;
mod print;
mod unit;

pub use confute_frontend::{Entry, Run};
pub use dialect::Dialect;
pub use entry::entry;
pub use frontend::LANGUAGE;
pub use outline::{Binding, Definition, Hole, Parameter, Reference};
pub use print::quote;
pub use unit::{Import, Loader, NoImports, Source, Unit};
