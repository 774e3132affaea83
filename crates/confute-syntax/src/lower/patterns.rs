//! Patterns, and the locals that they bind.

use super::Lowerer;
use crate::ast::{self, Label, PatternId};
use crate::errors::excerpt;
use crate::limits;
use confute_core::{Arm, Expr, ExprId, Pattern, Span, Symbol};

/// A pattern whose names are in scope, and which waits for the code that uses them.
pub(super) struct Opened {
    /// `None` if it takes the whole value as one local.
    pattern: Option<Pattern>,
    locals: usize,
    span: Span,
}

impl Lowerer<'_> {
    /// Lowers a pattern and then, with its names in scope, a body.
    pub(super) fn arm(
        &mut self,
        pattern: PatternId,
        body: impl FnOnce(&mut Self) -> ExprId,
    ) -> Arm {
        let one_sided = self.one_sided.len();
        let (pattern, bindings) = self.push_pattern(pattern);
        let body = body(self);
        self.one_sided.truncate(one_sided);
        self.scope.pop(bindings);
        Arm {
            pattern,
            bindings: bindings as u32,
            body,
        }
    }

    /// Brings the names of a `let` or a parameter into scope, until [`Lowerer::close`].
    pub(super) fn open(&mut self, pattern: PatternId, span: Span) -> Opened {
        if self.ast.is_trivial(pattern) {
            self.push(self.ast.plain_name(pattern));
            return Opened {
                pattern: None,
                locals: 1,
                span,
            };
        }
        let outer = self.one_sided.len();
        let (pattern, locals) = self.push_pattern(pattern);
        self.one_sided
            .split_off(outer)
            .into_iter()
            .for_each(|found| self.report_one_sided(found.0));
        Opened {
            pattern: Some(pattern),
            locals,
            span,
        }
    }

    pub(super) fn close(&mut self, opened: Opened, value: ExprId, body: ExprId) -> ExprId {
        self.scope.pop(opened.locals);
        let expr = match opened.pattern {
            None => Expr::Let { value, body },
            Some(pattern) => Expr::Match {
                scrutinee: value,
                arms: [Arm {
                    pattern,
                    bindings: opened.locals as u32,
                    body,
                }]
                .into(),
            },
        };
        self.add(expr, opened.span)
    }

    fn push_pattern(&mut self, pattern: PatternId) -> (Pattern, usize) {
        let (names, one_sided) = self.ast.split_names(pattern);
        if names.len() > limits::PARAMETERS {
            let message = format!(
                "this pattern binds more than {} names, which is the limit",
                limits::PARAMETERS
            );
            self.pass_limit(self.ast.pattern_span(pattern), message);
            return (Pattern::Any, 0);
        }
        if names.len() > 1 {
            self.require_distinct(names.iter().copied(), "name");
        }
        // A name that only one side binds is an error once it is used.
        let height = self.scope.height();
        self.one_sided
            .extend(one_sided.into_iter().map(|label| (label, height)));
        names.iter().for_each(|label| self.push(Some(*label)));
        (self.pattern(pattern, &names), names.len())
    }

    pub(super) fn report_one_sided(&mut self, label: Label) {
        let message = format!(
            "`{}` must be bound on both sides of `|`",
            excerpt(self.name(label.name))
        );
        self.errors.add(label.span, message, None);
    }

    fn pattern(&self, pattern: PatternId, names: &[Label]) -> Pattern {
        let bind = |name: Symbol, inner: Pattern| match names
            .iter()
            .position(|label| label.name == name)
        {
            Some(index) => Pattern::Bind(index as u32, Box::new(inner)),
            None => inner,
        };
        let ast = self.ast;
        limits::with_stack(|| match ast[pattern] {
            ast::Pattern::Any => Pattern::Any,
            ast::Pattern::Name(name) => bind(name, Pattern::Any),
            ast::Pattern::As(inner, label) => bind(label.name, self.pattern(inner, names)),
            ast::Pattern::Literal(ref value) => Pattern::Literal(value.clone()),
            ast::Pattern::Nil => Pattern::Nil,
            ast::Pattern::Cons(head, tail) => Pattern::Cons(self.both(head, tail, names)),
            ast::Pattern::Pair(first, second) => Pattern::Pair(self.both(first, second, names)),
            ast::Pattern::Variant(tag, payload) => {
                Pattern::Variant(tag, Box::new(self.pattern(payload, names)))
            }
            ast::Pattern::Or(left, right) => Pattern::Or(self.both(left, right, names)),
        })
    }

    fn both(&self, left: PatternId, right: PatternId, names: &[Label]) -> Box<(Pattern, Pattern)> {
        Box::new((self.pattern(left, names), self.pattern(right, names)))
    }
}
