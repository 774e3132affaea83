//! The search that turns the kernel's paths into verdicts. No proof trusts it.
//!
//! Internal to Confute: it has no stable API. Use the `confute` crate.
//!
//! | Module | Job |
//! |---|---|
//! | `schedule`, `job`, `budgets` | Sharing out work among statements and approaches |
//! | `episode`, `frontier`, `random` | Choosing the next path |
//! | `invariants` | Guessing summaries for the kernel to check |
//! | `termination` | Guessing measures for the kernel to check, and finding runs that do not end |
//! | `witness` | From a failing path to a counterexample that was replayed |

mod budgets;
mod episode;
mod frontier;
mod invariants;
mod job;
mod literals;
mod options;
mod random;
mod schedule;
mod termination;
mod verdict;
mod witness;

pub use confute_kernel::{Obstacle, Proof, Reason, Rule, TraceEvent, TraceLine, Vacuity};
pub use options::*;
pub use schedule::check;
pub use termination::{STACK_LIMIT, Termination};
pub use verdict::*;
