//! A declaration with the verdict of the engine.

use confute_frontend::Item;
use confute_search::{Obstacle, Verdict};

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

impl Fallback {
    /// Whether the search gave up by itself: it was not stopped, met no bug and lacks no lemma.
    pub fn applies_to(verdict: &Verdict) -> bool {
        matches!(verdict, Verdict::Unknown(unknown) if !matches!(
            unknown.obstacle,
            Obstacle::Stopped | Obstacle::Internal(_) | Obstacle::Unproved(_)
        ))
    }
}
