//! A refined signature, with its aliases expanded and its predicates typed.

use crate::ids::TypeNameId;
use crate::syntax::{Node, Pat};
use crate::types::TypeId;
use confute_core::Span;
use std::sync::Arc;

#[derive(Debug)]
pub struct Refinement {
    pub spec: Arc<Spec>,
    /// The whole comment.
    pub span: Span,
}

#[derive(Debug)]
pub struct Spec {
    pub erased: TypeId,
    pub form: Form,
}

#[derive(Debug)]
pub enum Form {
    Plain,
    /// An Elm type, in which each of these variables stands for a refined type.
    Filled(TypeId, Vec<(TypeId, Arc<Spec>)>),
    Arrow {
        name: Option<Pat>,
        from: Arc<Spec>,
        to: Arc<Spec>,
        span: Span,
    },
    Where {
        name: Pat,
        base: Arc<Spec>,
        predicate: Node,
        span: Span,
    },
    /// A use of an alias that has an invariant.
    Invariant(TypeNameId, Arc<Spec>),
    /// A use of a type's name. An alias has the expression that each of its value parameters stands
    /// for.
    Named {
        arguments: Vec<(Pat, Node)>,
        body: Arc<Spec>,
        span: Span,
    },
}

/// The type of a definition, with the invariants of the aliases that it names.
#[derive(Debug)]
pub struct AliasContract {
    pub erased: TypeId,
    pub params: Vec<Arc<Spec>>,
    pub result: Arc<Spec>,
}
