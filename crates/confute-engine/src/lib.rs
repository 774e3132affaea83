//! The symbolic machine, and the search that turns its paths into verdicts.
//!
//! Internal to Confute: it has no stable API. Use the `confute` crate.

mod options;
mod verdict;

pub use options::*;
pub use verdict::*;

use confute_core::{Program, StatementId};

/// Gives a verdict for each of `targets`, in their order. Other statements are checked only if a proof relies on them.
pub fn check(_program: &Program, targets: &[StatementId], _options: &Options) -> Report {
    let unknown = Verdict::Unknown(Unknown { obstacle: Obstacle::Budget, paths: 0, depth: 0 });
    Report { verdicts: vec![unknown; targets.len()], solver_trouble: None }
}
