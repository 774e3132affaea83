//! The reference interpreter: it runs programs, and replays and shrinks counterexamples.
//!
//! Internal to Confute: it has no stable API. Use the `confute` crate.

use confute_core::{Effects, Failure, IBig, Program, Snapshot, Span, StatementId, Symbol, Witness};
use std::sync::atomic::AtomicBool;

#[derive(Clone, Debug, PartialEq)]
pub enum Replay {
    /// The program is ill-typed.
    Failed(Box<Failure>),
    Passed,
    /// The witness does not describe a run, or the run would rest on something unproved.
    Invalid,
    /// The fuel ran out, or another [`Limit`] was met.
    OutOfFuel,
    /// The run needs the value of code that Confute cannot see.
    Opaque(Symbol),
}

/// Checks `target` with the choices of `witness`. A unit of fuel is about one evaluated expression.
pub fn replay(_: &Program, _: &Effects, _target: StatementId, _: &Witness, _fuel: u64) -> Replay {
    Replay::Invalid
}

/// The smallest witness found, within `fuel` in all, that still fails with the same culprit.
pub fn shrink(_: &Program, _: &Effects, _target: StatementId, witness: Witness, _fuel: u64) -> Witness {
    witness
}

/// Orders witnesses by structure, then by numbers (nearest zero, positive first), then by strings.
pub fn witness_size(witness: &Witness) -> impl Ord + use<> {
    witness.probes.len()
}

/// Which statements to run.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Goal {
    /// Every statement outside built-in code, in order.
    All,
    /// This statement, and those that it needs.
    Value(StatementId),
    /// Like `Value`, for a statement whose value is a pair of types: whether the first is a subtype of the second.
    Subtype(StatementId),
}

#[derive(Clone, Copy, Debug)]
pub struct RunOptions<'a> {
    /// The answers to `input`, in order. Later ones are 0.
    pub inputs: &'a [IBig],
    pub fuel: u64,
    /// Once this is set, the run ends soon.
    pub cancel: Option<&'a AtomicBool>,
}

impl Default for RunOptions<'_> {
    fn default() -> Self {
        RunOptions { inputs: &[], fuel: u64::MAX, cancel: None }
    }
}

/// How a run ended.
#[derive(Clone, Debug, PartialEq)]
pub enum Outcome {
    /// The value of the goal. For [`Goal::All`] it is that of the last statement, and for [`Goal::Subtype`] a boolean.
    Finished(Snapshot),
    /// For [`Goal::Subtype`]: this value is in the first type and not in the second.
    NotSubtype(Snapshot),
    Failed(Box<Failure>),
    /// The `assume` here was false.
    Assumed(Span),
    /// The run cannot go on from here, though nothing has failed.
    Stuck(Stuck, Span),
    Limit(Limit),
    Opaque(Symbol),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stuck {
    /// A test that no run can decide, such as whether a function is in an arrow.
    Undecidable,
    /// No member of a type was found, as for `pick bottom`.
    NoMember,
}

/// A bound of the interpreter. To meet one is no failure of the program.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Limit {
    Fuel,
    Memory,
    /// An integer or a string is too large.
    Size,
    Cancelled,
}

/// Runs a program, with its annotations as contracts on arguments and results.
pub fn run(_: &Program, _: &Effects, _: Goal, _: &RunOptions) -> Outcome {
    Outcome::Limit(Limit::Fuel)
}
