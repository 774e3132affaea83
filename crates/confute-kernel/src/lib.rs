//! The code that a proof trusts: the symbolic semantics, and the rules. Only it can build a
//! [`Proof`].
//!
//! Internal to Confute: it has no stable API. Use the `confute` crate.
//!
//! A search drives a [`Prover`]: it picks the next path, asks for case splits through an
//! [`Obligation`], and suggests invariants as an [`Adviser`]. It gets hold of the [`Machine`] only on
//! a scratch copy of a path. So a bug in a search may lose a proof, and cannot make one.
//!
//! | Module | Job |
//! |---|---|
//! | `data` | Values, types, and the state of a path |
//! | `machine` | Forks, failures and nested searches |
//! | `exec`, `builtins`, `types` | The symbolic semantics, which mirrors the reference interpreter |
//! | `rules` | Each way in which a proof departs from that semantics |
//! | `termination` | Showing that code ends, or that a call never returns |
//! | `prover` | The count of open paths, and proofs |

#![deny(clippy::disallowed_methods, clippy::print_stdout, clippy::print_stderr)]

mod analysis;
mod builtins;
mod data;
mod exec;
mod machine;
mod obstacle;
mod prover;
mod reason;
mod rules;
mod termination;
mod trace;
mod types;

pub use analysis::Analysis;
pub use builtins::floats::float_of_rank;
pub use data::*;
pub use machine::{
    Adviser, End, Explored, Goal, Machine, PathView, Proposal, Side, Step, Strategy,
};
pub use obstacle::Obstacle;
pub use prover::*;
pub use reason::Reason;
pub use rules::{analyse, induction_subjects};
pub use termination::{Claim, Combination, Ending, Gauge, Guide, Judge, Quantity};
pub use trace::{Rule, TraceEvent, TraceLine};
