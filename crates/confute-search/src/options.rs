//! How to run a check, and what it gives back.

use crate::verdict::Verdict;
use confute_core::StatementId;
use std::path::Path;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

/// About a second of work.
pub const DEFAULT_WORK: u64 = 16_000_000;

/// What each statement may spend.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Budget {
    /// Counted in machine steps and solver work, so verdicts are the same on every run.
    Work(u64),
    Time(Duration),
}

/// Hears of each target's verdict as soon as it is final.
pub type Observer<'a> = dyn Fn(StatementId, &Verdict) + Sync + 'a;

#[derive(Clone, Copy)]
pub struct Options<'a> {
    pub budget: Budget,
    /// The most threads to use, or 0 for one a core. None is started for work that ends quickly.
    pub jobs: usize,
    /// Stop at the first refuted target.
    pub fail_fast: bool,
    /// Try each way to a proof once, and report no failure. For tests: a quick refutation would
    /// hide a false proof.
    pub proofs_only: bool,
    /// An SMT-LIB solver to ask when the built-in one gives up.
    pub external_solver: Option<&'a Path>,
    /// Makes this an audit: paths share no cache, and each "no model" of the built-in solver is put to
    /// this one. A proof on which they disagree is an internal error.
    pub auditor: Option<&'a Path>,
    /// Each proof keeps the tree of its paths.
    pub traces: bool,
    /// Verdicts that still hold from an earlier check, by statement. These statements are not
    /// checked again.
    pub known: &'a [(StatementId, Verdict)],
    /// Once this is set, the check ends soon.
    pub cancel: Option<&'a AtomicBool>,
    pub observer: Option<&'a Observer<'a>>,
}

impl Default for Options<'_> {
    fn default() -> Self {
        Options {
            budget: Budget::Work(DEFAULT_WORK),
            jobs: 1,
            fail_fast: false,
            proofs_only: false,
            external_solver: None,
            auditor: None,
            traces: false,
            known: &[],
            cancel: None,
            observer: None,
        }
    }
}

#[derive(Clone, Debug)]
pub struct Report {
    pub verdicts: Vec<Verdict>,
    /// What went wrong with the external solver, if anything did.
    pub solver_trouble: Option<String>,
}
