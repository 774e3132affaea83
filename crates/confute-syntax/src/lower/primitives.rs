//! Lowers primitives. A call with all its arguments lowers to the operation itself.

use super::Lowerer;
use crate::ast::NodeId;
use crate::primitive::Primitive;
use confute_core::{Expr, ExprId, Lambda, Slot, Span};

impl Lowerer<'_> {
    pub(super) fn primitive_call(
        &mut self,
        primitive: Primitive,
        operands: &[NodeId],
        span: Span,
    ) -> ExprId {
        let lower = |(index, node): (usize, &NodeId)| {
            if self.takes_type(primitive, index) {
                self.ty(*node)
            } else {
                self.expr(*node)
            }
        };
        let operands = operands.iter().enumerate().map(lower).collect();
        self.add(primitive.applied_to(operands), span)
    }

    /// The primitive as a value: a function, unless it has no operands.
    pub(super) fn primitive_function(&mut self, primitive: Primitive, span: Span) -> ExprId {
        let arity = primitive.arity();
        let operand = |index: usize| {
            let param = self.add(Expr::Var(Slot::Local((arity - 1 - index) as u32)), span);
            if self.takes_type(primitive, index) {
                self.require_type(param)
            } else {
                param
            }
        };
        let operands = (0..arity).map(operand).collect();
        let body = self.add(primitive.applied_to(operands), span);
        if arity == 0 {
            return body;
        }
        let params = vec![None; arity].into();
        self.add(
            Expr::Lambda(Lambda {
                captures: [].into(),
                params,
                body,
                recursive: None,
            }),
            span,
        )
    }

    fn takes_type(&self, primitive: Primitive, index: usize) -> bool {
        match primitive {
            Primitive::Singleton => self.rules.singleton_takes_type,
            _ => primitive.takes_type(index),
        }
    }
}
