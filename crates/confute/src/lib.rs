//! A type checker that proves a declaration, or refutes it with a counterexample that you can run.
//!
//! A [`Checker`] gives a [`Report`] on a `.cft`, `.bjy`, `.caprice` or `.elm` file:
//!
//! ```
//! use confute::{Checker, Status};
//!
//! let source = "let average (total : int) (count : int | count >= 0) : int = total / count";
//! let report = Checker::new().check_source("average.cft", source);
//!
//! let average = &report.declarations[0];
//! assert_eq!(average.status, Status::Refuted);
//! assert_eq!(average.counterexample.as_ref().unwrap().call.as_deref(), Some("average 0 0"));
//! println!("{report}");
//! ```

#![warn(missing_docs)]

mod batch;
mod checker;
mod commands;
mod discover;
mod elm;
mod explain;
mod frontend;
mod guard;
mod infer;
mod lsp;
mod memo;
mod output;
mod report;
mod source;
mod uri;

pub use checker::Checker;
#[doc(hidden)]
pub use commands::main;
pub use report::{Counterexample, Declaration, Error, Report, Status};
