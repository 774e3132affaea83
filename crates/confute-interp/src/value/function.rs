//! Function values, and the contracts that wrappers carry.

use super::{Env, Identity, Memo, Shared, Type, Value};
use confute_core::{ExprId, Party, Role, StatementId, Symbol};

pub struct Function {
    pub identity: Identity,
    pub kind: FunctionKind,
}

pub enum FunctionKind {
    /// The `Lambda` at `code`, or a `mu` with parameters, with the first `given` arguments as the
    /// locals of `env`.
    Closure {
        code: ExprId,
        env: Env,
        given: usize,
    },
    Wrapper(Wrapper),
    /// An index into the witness's functions.
    MadeUp(usize),
    /// A member of a local recursive group. It is built when it is read, so that the group holds no
    /// cycle.
    Member(Shared<Group>, usize),
    /// A recursive statement, as its own annotation sees it before the seal is ready.
    Unsealed(StatementId, Value),
}

#[derive(Clone)]
pub struct Wrapper {
    pub inner: Value,
    /// It stands for their intersection.
    pub arrows: Vec<Type>,
    pub contract: Contract,
}

pub struct Group {
    /// The `LetRec`.
    pub code: ExprId,
    pub env: Env,
    /// That of the first member. The others follow.
    pub identity: Identity,
    pub owner: StatementId,
    /// The sealed value of each member that has a type.
    pub sealed: Vec<Option<Memo>>,
}

/// Who promised that a value is in a type, and where.
#[derive(Clone, Copy)]
pub struct Contract {
    pub name: Option<Symbol>,
    pub annotation: ExprId,
    /// The part of the annotation that the value must meet.
    pub part: ExprId,
    pub role: Role,
    pub blame: Party,
    /// The statement that supplied the value.
    pub provider: StatementId,
}

impl Contract {
    pub fn new(name: Option<Symbol>, annotation: ExprId, provider: StatementId) -> Contract {
        Contract {
            name,
            annotation,
            part: annotation,
            role: Role::Value,
            blame: Party::Function,
            provider,
        }
    }
}

impl Value {
    pub fn function(identity: Identity, kind: FunctionKind) -> Value {
        Value::Function(Shared::new(Function { identity, kind }))
    }

    /// Identities of other values count up from zero.
    pub fn made_up(index: usize) -> Value {
        Value::function(
            Identity::MAX - index as Identity,
            FunctionKind::MadeUp(index),
        )
    }
}

impl Function {
    /// This function, and each one under its wrappers.
    pub fn layers(&self) -> impl Iterator<Item = &Function> {
        std::iter::successors(Some(self), |function| match &function.kind {
            FunctionKind::Wrapper(Wrapper {
                inner: Value::Function(inner),
                ..
            })
            | FunctionKind::Unsealed(_, Value::Function(inner)) => Some(inner),
            _ => None,
        })
    }

    pub fn made_up_index(&self) -> Option<usize> {
        match self.unwrapped() {
            FunctionKind::MadeUp(index) => Some(*index),
            _ => None,
        }
    }

    pub fn unwrapped(&self) -> &FunctionKind {
        &self.layers().last().unwrap_or(self).kind
    }
}
