//! What waits while an expression is evaluated.

use crate::value::{Contract, Env, Shared, Type, Value};
use confute_core::{ExprId, StatementId};

pub enum Frame {
    /// Waits for operand number `index`.
    Operand { expr: ExprId, env: Env, index: u32 },
    /// Waits for the right side of `&&`, `||` or `==>`.
    Boolean,
    /// Waits for the function to which argument number `index` of `apply` goes. The arguments are
    /// on the stack.
    Argument { apply: ExprId, index: u32 },
    /// The call `first` is under way. It has become `latest` through tail calls.
    Return { first: ExprId, latest: ExprId },
    /// Waits for the result of a wrapped function.
    Result(Shared<Call>),
}

/// A call through a wrapper, whose result is still to be checked.
pub struct Call {
    /// The arrows whose domains hold the argument.
    pub arrows: Vec<Type>,
    /// No other arrow may hold it, so the result hides what these do not declare.
    pub closed: bool,
    /// The arrow is only claimed, by a predicate. So the result is checked, and not wrapped.
    pub is_claim: bool,
    pub argument: Value,
    pub contract: Contract,
    pub caller: StatementId,
}

/// What happened in one evaluation of a predicate.
#[derive(Default)]
pub struct Guesses {
    /// Guess number `n` is `false` if bit `n` is set.
    pub script: u32,
    pub asked: usize,
    /// The latest value and type that were guessed at.
    pub claim: Option<(Value, Type)>,
    /// The latest arguments of each call in the predicate's own text.
    pub calls: Vec<(ExprId, Vec<Value>)>,
}
