//! The Elm front end: projects, parsing, type inference, lowering to the IR, and printing values.
//!
//! Internal to Confute: it has no stable API. Use the `confute` crate.

#![deny(clippy::disallowed_methods, clippy::print_stdout, clippy::print_stderr)]

mod advice;
mod client;
mod contents;
mod counterexample;
mod effect_analysis;
mod effects;
mod endless;
mod error;
mod frontend;
mod graph;
mod ids;
mod introspection;
mod kernel;
mod knots;
mod load;
mod lookup;
mod loops;
mod lower;
mod module;
mod naming;
mod natives;
mod obstacle;
mod outline;
mod print;
mod project;
mod ranges;
mod resolve;
mod smart_constructor;
mod spec;
mod stack;
mod stack_depth;
mod syntax;
mod termination;
mod text;
mod types;
mod typing;
mod warnings;
mod world;

pub use frontend::LANGUAGE;
pub use introspection::{Hole, Layout, TypeView, Unrefined, Variable};
pub use load::{Loader, Source};
pub use module::{Declaration, Elm};
