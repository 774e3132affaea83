//! Why a proof was not found.

use confute_core::{Expr, ExprId, Program, Span, StatementId, Symbol};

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
    /// The recursive `function` or the call at `code` is not shown to end.
    MayNotEnd {
        function: Option<Symbol>,
        code: Span,
        in_predicate: bool,
    },
    /// A bug in Confute.
    Internal(String),
}

impl Obstacle {
    pub fn may_not_end(program: &Program, code: ExprId, in_predicate: bool) -> Obstacle {
        let function = if let Expr::Lambda(lambda) = &program[code] {
            lambda.recursive
        } else {
            None
        };
        Obstacle::MayNotEnd {
            function,
            code: program.span(code),
            in_predicate,
        }
    }
}
