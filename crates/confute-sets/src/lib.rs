//! Internal to Confute: set-theoretic types.
//!
//! A [`Set`] is a set of values, and [`Sets`] builds sets and decides questions about them.
//! Subtyping is inclusion, which reduces to emptiness, and every set that is not empty has a
//! [`Sample`].
//!
//! Data is finite. A function is known by its calls: it is in `A -> B` unless some call with an `A`
//! fails or returns a value outside `B`. It may answer differently each time, or never.
//!
//! ```
//! use confute_sets::{Kind, Sample, Sets};
//!
//! let mut sets = Sets::new();
//! let (boolean, yes) = (sets.kind(Kind::Bool), sets.boolean(true));
//! assert_eq!(sets.is_subtype(yes, boolean), Ok(true));
//! let rest = sets.difference(boolean, yes);
//! assert_eq!(sets.sample(rest), Ok(Some(Sample::Bool(false))));
//! ```

#![deny(clippy::disallowed_methods, clippy::print_stdout, clippy::print_stderr)]

mod algebra;
mod approximation;
mod bdd;
mod build;
mod clause;
mod complements;
mod constructor;
mod emptiness;
mod interner;
mod kind;
mod literals;
mod memo;
mod meter;
mod operators;
mod polarity;
mod product;
mod sample;
mod search;
mod set;
mod store;
mod witness;

pub use approximation::{Approximation, Former, Precision};
pub use clause::{Atom, Clause};
pub use kind::Kind;
pub use meter::TooHard;
pub use sample::{Call, Sample};
pub use set::Set;
pub use store::Sets;
