//! The reference interpreter: it runs programs, and replays and shrinks counterexamples.
//!
//! Internal to Confute: it has no stable API. Use the `confute` crate.
//!
//! It is the one guard against false alarms: a replay fails only if the program is ill-typed. So a
//! test of membership has three answers, and a failure never rests on the one that is only
//! presumed.
//!
//! | Module | Job |
//! |---|---|
//! | `value` | Values and types, and the count of their memory |
//! | `machine`, `state` | The state of a run, its fuel, and who is to blame now |
//! | `eval` | Expressions, calls and primitives |
//! | `contract` | Testing a value against a type, and wrapping it |
//! | `witness` | Samples, probes and made-up functions |
//! | `subtyping` | The bridge to `confute-sets` |
//! | `report` | Failures and snapshots |
//! | `replay`, `run`, `shrink`, `illustrate` | The ways in |

#![deny(clippy::disallowed_methods, clippy::print_stdout, clippy::print_stderr)]

mod contract;
mod eval;
mod illustrate;
mod machine;
mod replay;
mod report;
mod run;
mod shrink;
mod state;
mod stop;
mod subtyping;
mod value;
mod witness;

pub use replay::{Replay, Target, replay};
pub use run::{Goal, Outcome, RunOptions, run};
pub use shrink::{shrink, witness_size};
pub use state::Oracle;
pub use stop::{Limit, Stuck};
