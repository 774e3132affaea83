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
//!
//! The default feature `cli` builds the `confute` command. A library can turn it off with
//! `default-features = false`.

#![warn(missing_docs)]

mod checker;

pub use checker::Checker;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub use confute_cli::main;
pub use confute_driver::report::{Counterexample, Declaration, Error, Report, Status, Termination};
