//! The small resolved IR that every front end lowers to, and the data that the other crates
//! exchange.
//!
//! Internal to Confute: it has no stable API. Use the `confute` crate.

#![deny(clippy::disallowed_methods, clippy::print_stdout, clippy::print_stderr)]

mod analysis;
mod arithmetic;
mod datum;
mod expr;
mod failure;
mod ids;
mod primitive;
mod program;
mod scope;
mod source;
mod witness;

pub use analysis::*;
pub use arithmetic::*;
pub use dashu_int::IBig;
pub use datum::*;
pub use expr::*;
pub use failure::*;
pub use ids::*;
pub use primitive::*;
pub use program::*;
pub use scope::*;
pub use source::*;
pub use witness::*;
