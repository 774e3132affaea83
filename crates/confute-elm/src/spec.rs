//! A refined signature, with its aliases expanded and its predicates typed.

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
    /// A use of a type's name. An alias has the expression that each of its value parameters stands
    /// for.
    Named {
        arguments: Vec<(Pat, Node)>,
        body: Arc<Spec>,
        span: Span,
    },
}
