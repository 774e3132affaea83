//! What inference needs of the engine.

use confute_core::{Program, StatementId};
use confute_search::Verdict;

/// The engine, with the budget of one attempt.
pub trait Prover {
    fn check(&mut self, program: &Program, targets: &[StatementId]) -> Vec<Verdict>;

    fn is_cancelled(&self) -> bool;
}
