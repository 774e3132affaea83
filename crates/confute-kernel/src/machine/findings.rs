//! What a search has noticed on any of its paths.

use crate::data::{Closure, Context, Provenance, Summary, Value};
use confute_core::{ExprId, Features, StatementId};
use rustc_hash::FxHashSet;
use std::cell::Cell;

#[derive(Default)]
pub struct Findings {
    pub lemmas: Vec<StatementId>,
    /// The features on whose absence it has relied.
    pub absent: Cell<Features>,
    /// A type calls a given function that has only one possible answer, and so is taken to make no
    /// choice.
    pub overlooks_choices: bool,
    /// The first invariant of the kernel that was found broken. No proof counts after that.
    pub broken: Cell<Option<&'static str>>,
    pub abstracted: bool,
    pub by_induction: bool,
    pub by_inference: bool,
    /// It met a recursive call, which inference might say more about.
    pub met_recursion: bool,
    pub probed: Vec<Probed>,
    /// The first `assume` of the program that closed a path.
    pub false_assumption: Option<ExprId>,
    /// The places of the types about which a side proof failed, once for each failure.
    pub setbacks: Vec<ExprId>,
    /// The branches of the program that were taken.
    pub reached: FxHashSet<ExprId>,
    /// How many probes were followed to their end.
    pub passed: u64,
}

/// One of the target's own arrows, and how far its best probe got.
pub struct Probed {
    pub arrow: ExprId,
    pub domain: ExprId,
    pub stage: ProbeStage,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum ProbeStage {
    Begun,
    /// The domain has a member.
    Called,
    Returned,
}

/// The summaries of a search, proved or not.
#[derive(Default)]
pub struct Summaries<'a> {
    pub all: Vec<Candidate<'a>>,
    /// Those that hold on every path, and the functions for which none was found.
    pub general: Vec<usize>,
    pub specific: Vec<ExprId>,
    /// Those being inferred, outermost first.
    pub active: Vec<usize>,
    /// The adviser is gathering hints, which must not need a summary in turn.
    pub is_guessing: bool,
    /// Functions whose recursion went on too long to be run in place.
    pub endless: Vec<ExprId>,
    /// How many failures are being ruled out, one inside another.
    pub discharging: u8,
}

pub struct Candidate<'a> {
    pub summary: Summary<'a>,
    /// The adviser's name for it.
    pub draft: usize,
    pub closure: &'a Closure<'a>,
    /// The arguments of the call that it was proposed for.
    pub first: &'a [Value<'a>],
    pub context: Context<'a>,
    pub provenance: Provenance,
    /// It is to hold on every path.
    pub is_general: bool,
    /// Variables after this one belong to one run of the body, so no type may mention them.
    pub newest: u32,
    /// Counts the changes to the summary.
    pub revision: u32,
    pub has_failed: bool,
}
