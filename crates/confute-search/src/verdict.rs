//! What the engine answers.

use confute_core::Features;
use confute_core::{Span, StatementId, Symbol, Witness};

#[derive(Clone, Debug, PartialEq)]
pub enum Verdict {
    Proved(Proof),
    /// The witness is shrunk, and fails when the reference interpreter replays it.
    Refuted(Box<Witness>),
    Unknown(Unknown),
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Proof {
    /// How many paths were closed.
    pub paths: u64,
    /// The proof holds only because the type at this place has no member.
    pub empty_domain: Option<Span>,
    pub by_induction: bool,
    /// An invariant had to be inferred.
    pub by_inference: bool,
    /// The statements whose types it relies on, all proved.
    pub lemmas: Vec<StatementId>,
    /// A type calls a given function that has only one possible answer, and so is taken to make no
    /// choice. A real one may make a choice all the same, which is its caller's fault. So this
    /// proof is no lemma.
    pub overlooks_choices: bool,
    /// It holds, as do its lemmas, in any program that has the same code and none of these.
    pub absent: Features,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Unknown {
    pub obstacle: Obstacle,
    /// How many paths were followed to their end without a failure.
    pub paths: u64,
    /// The most branches taken on one path.
    pub depth: u32,
}

/// What stopped the proof.
#[derive(Clone, Debug, PartialEq)]
pub enum Obstacle {
    /// Paths were still open when the budget of work ran out.
    Budget,
    Timeout,
    /// Checking stopped early: another declaration was refuted, or the caller cancelled.
    Stopped,
    /// What is known of the call to `callee` at `call` does not rule out a failure at `failure`.
    WeakType {
        callee: Option<Symbol>,
        call: Span,
        failure: Span,
    },
    /// No invariant was found for this recursive function.
    Recursion {
        function: Symbol,
        call: Span,
    },
    /// It relies on a statement that is refuted or unknown.
    Unproved(StatementId),
    /// The solver could not decide whether the failure here can happen. `external` tells whether Z3
    /// was asked.
    Undecided {
        failure: Span,
        external: bool,
    },
    /// A failure here depends on code that Confute cannot see, or on an operation that it cannot
    /// reason about.
    Opaque {
        name: String,
        failure: Span,
    },
    /// A failure here could not be ruled out, but no input that was tried shows it.
    Unconfirmed {
        failure: Span,
    },
    /// A bug in Confute.
    Internal(String),
}
