//! A declaration with the verdict of the engine.

use confute_frontend::Item;
use confute_search::Verdict;

pub struct Judged {
    pub item: Item,
    pub verdict: Verdict,
    pub fallback: Fallback,
}

/// What the front end adds, if the verdict is neither a proof nor a failure that a caller can cause.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Fallback {
    Nothing,
    ProvedByRanges,
    GuessedCalls,
}
