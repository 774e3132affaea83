//! Tests that find false proofs by themselves: they compare the engine's verdicts with concrete runs.
//!
//! | Module | Job |
//! |---|---|
//! | `small_scope` | Claims about small types, run on small values |
//! | `generate` | Programs from a grammar, mutants of written ones, and their edits |
//! | `oracle` | Runs a declaration on its smallest inputs. It knows nothing of the engine |
//! | `judge` | Compares the oracle with the engine |
//! | `session` | Compares the oracle with the driver, which solves holes and keeps verdicts |
//! | `equivalence` | Compares the engine with itself, on equivalent programs |
//! | `termination` | Compares what is said of termination with plain runs |
//! | `shrink` | Makes the program of a finding smaller |

mod engine;
mod equivalence;
mod finding;
mod generate;
mod judge;
mod oracle;
mod random;
mod session;
mod shrink;
mod small_scope;
mod subject;
mod termination;
mod text;

pub use engine::{Engine, Rules, Verdict};
pub use equivalence::{Agreement, Pairs, REWRITES, compare_rewrites};
pub use finding::{Finding, Flaw};
pub use generate::{Generator, SEEDS};
pub use judge::{Judge, Tally};
pub use oracle::{Evidence, Oracle};
pub use session::{Checks, replay_edits};
pub use shrink::shrink;
pub use small_scope::{Coverage, SmallScope, types_up_to};
pub use subject::Subject;
pub use termination::{Endings, compare_endings};
