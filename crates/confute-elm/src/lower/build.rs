//! Shorthands for drafting expressions. Each takes the place of the source that is being lowered.

use super::draft::Variable;
use super::{Lowering, tags};
use confute_core::*;

impl Lowering<'_> {
    pub(super) fn add(&mut self, expr: Expr) -> ExprId {
        self.draft.add(expr, self.span)
    }

    pub(super) fn at<T>(&mut self, span: Span, build: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.span, span);
        let built = crate::stack::deep(|| build(self));
        self.span = outer;
        built
    }

    pub(super) fn symbol(&mut self, name: &str) -> Symbol {
        self.draft.program.intern(name)
    }

    pub(super) fn scalar(&mut self, scalar: Scalar) -> ExprId {
        self.add(Expr::Literal(scalar))
    }

    pub(super) fn string(&mut self, text: &str) -> ExprId {
        self.scalar(Scalar::String(crate::text::encode(text).into()))
    }

    pub(super) fn op(&mut self, op: Op, operands: &[ExprId]) -> ExprId {
        self.add(Expr::Op(op, operands.into()))
    }

    pub(super) fn native(&mut self, name: &str, operands: &[ExprId]) -> ExprId {
        let unbound = |this: &mut Self| Expr::Unbound(this.symbol(name));
        let expr = crate::natives::named(name)
            .map_or_else(|| unbound(self), |op| Expr::Op(op, operands.into()));
        self.add(expr)
    }

    pub(super) fn branch(&mut self, condition: ExprId, then: ExprId, otherwise: ExprId) -> ExprId {
        self.add(Expr::If {
            condition,
            then,
            otherwise,
        })
    }

    /// Concrete runs evaluate `concrete`, and proofs `symbolic`, which must cover all that it can
    /// do.
    pub(super) fn in_replay(&mut self, concrete: ExprId, symbolic: ExprId) -> ExprId {
        let no = self.scalar(Scalar::Bool(false));
        let replaying = self.native("replaying", &[no]);
        self.branch(replaying, concrete, symbolic)
    }

    pub(super) fn variant(&mut self, tag: &str, payload: ExprId) -> ExprId {
        let tag = self.symbol(tag);
        self.add(Expr::Variant(tag, payload))
    }

    /// The payload of a constructor: nothing, one value, or pairs nested to the right.
    pub(super) fn payload(&mut self, parts: &[ExprId]) -> ExprId {
        let nested = parts
            .iter()
            .copied()
            .rev()
            .reduce(|rest, first| self.add(Expr::Pair(first, rest)));
        nested.unwrap_or_else(|| self.scalar(Scalar::Unit))
    }

    pub(super) fn tuple(&mut self, parts: &[ExprId]) -> ExprId {
        let payload = self.payload(parts);
        if parts.len() == 3 {
            self.variant(tags::TRIPLE, payload)
        } else {
            payload
        }
    }

    pub(super) fn fresh(&mut self) -> (Variable, ExprId) {
        let variable = self.draft.variable();
        (variable, self.draft.read(variable, self.span))
    }

    pub(super) fn let_in(&mut self, variable: Variable, value: ExprId, body: ExprId) -> ExprId {
        self.draft
            .add_binder(Expr::Let { value, body }, vec![variable], self.span)
    }

    /// Evaluates `first` only for what it does.
    pub(super) fn after(&mut self, first: ExprId, rest: ExprId) -> ExprId {
        let unused = self.draft.variable();
        self.let_in(unused, first, rest)
    }

    pub(super) fn lambda(
        &mut self,
        params: Vec<(Variable, Option<Symbol>)>,
        body: ExprId,
    ) -> ExprId {
        let (variables, names): (Vec<_>, Vec<_>) = params.into_iter().unzip();
        let lambda = Lambda {
            captures: Box::default(),
            params: names.into(),
            body,
            recursive: None,
        };
        self.draft
            .add_binder(Expr::Lambda(lambda), variables, self.span)
    }

    pub(super) fn function(
        &mut self,
        arity: usize,
        body: impl FnOnce(&mut Self, &[ExprId]) -> ExprId,
    ) -> ExprId {
        let (params, reads): (Vec<_>, Vec<_>) = (0..arity)
            .map(|_| self.fresh())
            .map(|it| ((it.0, None), it.1))
            .unzip();
        let body = body(self, &reads);
        if arity == 0 {
            body
        } else {
            self.lambda(params, body)
        }
    }

    pub(super) fn apply(&mut self, function: ExprId, arguments: &[ExprId]) -> ExprId {
        if arguments.is_empty() {
            function
        } else {
            self.add(Expr::Apply(function, arguments.into()))
        }
    }

    /// Evaluates `values` in order, and gives `body` expressions for them that are free to repeat
    /// or to drop.
    pub(super) fn share(
        &mut self,
        values: &[ExprId],
        body: impl FnOnce(&mut Self, &[ExprId]) -> ExprId,
    ) -> ExprId {
        let mut bound = Vec::new();
        let mut name = |value: &ExprId| match self.draft.get(*value) {
            Expr::Literal(_) | Expr::Var(Slot::Local(_)) => *value,
            _ => {
                let (variable, read) = self.fresh();
                bound.push((variable, *value));
                read
            }
        };
        let reads: Vec<ExprId> = values.iter().map(&mut name).collect();
        let body = body(self, &reads);
        bound
            .into_iter()
            .rev()
            .fold(body, |body, (variable, value)| {
                self.let_in(variable, value, body)
            })
    }

    /// Calls something that takes exactly `arity` arguments, and is not a value of its own.
    pub(super) fn saturate(
        &mut self,
        arity: usize,
        arguments: &[ExprId],
        call: impl FnOnce(&mut Self, &[ExprId]) -> ExprId,
    ) -> ExprId {
        match arguments.split_at_checked(arity) {
            Some((own, more)) => {
                let result = call(self, own);
                self.apply(result, more)
            }
            None => self.share(arguments, |this, given| {
                this.function(arity - given.len(), |this, rest| {
                    call(this, &[given, rest].concat())
                })
            }),
        }
    }

    pub(super) fn matching(
        &mut self,
        scrutinee: ExprId,
        arms: Vec<(Pattern, Vec<Variable>, ExprId)>,
    ) -> ExprId {
        let variables = arms.iter().flat_map(|arm| arm.1.clone()).collect();
        let arms = arms.into_iter().map(|(pattern, bound, body)| Arm {
            pattern,
            bindings: bound.len() as u32,
            body,
        });
        self.draft.add_binder(
            Expr::Match {
                scrutinee,
                arms: arms.collect(),
            },
            variables,
            self.span,
        )
    }

    /// An arm that takes apart a payload of `size` parts, under `tag` if there is one.
    pub(super) fn unpack(
        &mut self,
        tag: Option<&str>,
        size: usize,
        body: impl FnOnce(&mut Self, &[ExprId]) -> ExprId,
    ) -> (Pattern, Vec<Variable>, ExprId) {
        let (variables, reads): (Vec<_>, Vec<_>) = (0..size).map(|_| self.fresh()).unzip();
        let parts = payload_pattern(
            (0..size as u32)
                .map(|index| Pattern::Bind(index, Box::new(Pattern::Any)))
                .collect(),
        );
        let pattern = match tag {
            Some(tag) => Pattern::Variant(self.symbol(tag), Box::new(parts)),
            None => parts,
        };
        (pattern, variables, body(self, &reads))
    }
}

pub fn payload_pattern(parts: Vec<Pattern>) -> Pattern {
    parts
        .into_iter()
        .rev()
        .reduce(|rest, first| Pattern::Pair(Box::new((first, rest))))
        .unwrap_or(Pattern::Any)
}
