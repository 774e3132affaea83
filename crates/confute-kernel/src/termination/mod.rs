//! The termination analysis: it shows that code ends, or that a call never returns.
//!
//! An abstract interpreter follows each call into its code, and turns each recursion into Horn
//! clauses. A [`Guide`] guesses invariants and measures for them, and the solver checks the guesses.
//!
//! To end is to return, to fail, or to stop at an `assume`. The checks of annotations are not counted.

mod calls;
mod contracts;
mod eval;
mod gauges;
mod guide;
mod heights;
mod invariants;
mod judge;
mod operations;
mod patterns;
mod ranking;
mod recursion;
mod size_change;
mod state;
mod text;
mod values;
mod views;

pub use guide::{Claim, Combination, Gauge, Guide, Quantity};
pub use judge::{Ending, Judge};
pub(crate) use judge::{Knowledge, OpenCall};
pub(crate) use values::{Calls, Node, Val, Values};
