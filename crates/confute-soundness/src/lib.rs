//! The random soundness test: it compares the engine's verdicts on generated programs with concrete
//! runs.
//!
//! | Module | Job |
//! |---|---|
//! | `generate` | Programs from a grammar, and mutants of written ones |
//! | `oracle` | Runs a declaration on its smallest inputs. It knows nothing of the engine |
//! | `judge` | Compares the two |
//! | `shrink` | Makes the program of a finding smaller |

mod engine;
mod generate;
mod judge;
mod oracle;
mod shrink;
mod subject;

pub use engine::{Engine, Rules, Verdict};
pub use generate::{Generator, SEEDS};
pub use judge::{Finding, Flaw, Judge, Tally};
pub use oracle::{Evidence, Oracle};
pub use shrink::shrink;
pub use subject::Subject;
