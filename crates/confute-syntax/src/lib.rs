//! Parsing, lowering and printing of Confute's own language, in its three file kinds.
//!
//! Internal to Confute: it has no stable API. Use the `confute` crate.
//!
//! [`Unit`] is the way in. This crate touches no files: imports go through a [`Loader`].

mod ast;
mod dialect;
mod errors;
pub mod limits;
mod lower;
mod outline;
mod parse;
mod prelude;
mod print;
mod unit;

pub use dialect::Dialect;
pub use outline::{Binding, Definition, Hole, Parameter, Reference};
pub use print::{Run, quote};
pub use unit::{Entry, Import, Loader, NoImports, Source, Unit};
