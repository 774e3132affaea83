//! What a search is asked, and how it treats calls. Every strategy is sound.

use crate::analysis::Analysis;
use confute_core::{Quarry, StatementId};
use confute_solver::External;
use std::sync::Arc;

/// How one search treats calls.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Strategy {
    /// Replace calls by what is known of their results, which can close infinitely many paths at
    /// once.
    pub abstracting: bool,
    /// Infer bounds on integers and lengths too, and not only shapes.
    pub inferring: bool,
    /// Those include equations, slopes and remainders with factors other than 1.
    pub tries_factors: bool,
    /// The place of the target's parameter on which the proof is by induction.
    pub subject: Option<usize>,
    /// How many remembered calls may be unfolded, with forks, to rule out one failure.
    pub unfoldings: u8,
    /// How deep recursion is run in place before it is summarised.
    pub speculation: u16,
    /// Integers are samples from the adviser, so the search can refute and cannot prove.
    pub is_random: bool,
    /// What its witnesses are to show.
    pub quarry: Quarry,
}

/// What a search is asked.
#[derive(Clone, Copy)]
pub struct Goal<'a> {
    pub analysis: &'a Analysis<'a>,
    pub target: StatementId,
    /// Whether a statement's type must not be relied on.
    pub is_banned: &'a dyn Fn(StatementId) -> bool,
    pub external: Option<&'a Arc<External>>,
    /// Makes this an audit: paths share no cache, and this solver is asked about each "no model".
    pub auditor: Option<&'a Arc<External>>,
    /// Whether a proof keeps the tree of its paths.
    pub traces: bool,
    /// Whether the time is up, or the check was cancelled.
    pub is_interrupted: &'a dyn Fn() -> bool,
}
