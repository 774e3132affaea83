//! Types, and the annotations that the header of a function stands for.

use super::{Lowerer, Place};
use crate::ast::{self, Arrow, Binary, Clause, Label, Node, NodeId, Param, PatternId};
use crate::limits;
use crate::outline::Hole;
use confute_core::{
    Base, Determinism, Expr, ExprId, Family, Lambda, PairRule, Scalar, Span, StatementId, TypeExpr,
};

/// What the parameters of one function type share.
#[derive(Clone, Copy)]
pub(super) struct FunctionType {
    pub determinism: Determinism,
    /// `None` stands for `top`.
    pub result: Option<NodeId>,
    /// The first node after the type.
    pub end: NodeId,
    pub span: Span,
    /// Whether later types see the parameters that are not marked `dep`.
    pub all_dependent: bool,
    pub is_total: bool,
}

impl Lowerer<'_> {
    /// Lowers what stands in the place of a type.
    pub(super) fn ty(&mut self, node: NodeId) -> ExprId {
        let value = self.lower(node, Place::Type);
        self.require_type(value)
    }

    pub(super) fn require_type(&mut self, value: ExprId) -> ExprId {
        let program = &self.unit.program;
        let may_choose = |operand: ExprId| {
            !matches!(
                program[operand],
                Expr::Var(_) | Expr::Literal(_) | Expr::Lambda(_) | Expr::Type(TypeExpr::Base(_))
            )
        };
        match program[value] {
            // These evaluate an operand that is no type, and it must make no choice either.
            Expr::Type(
                TypeExpr::Singleton(operand)
                | TypeExpr::Field { key: operand, .. }
                | TypeExpr::Refine {
                    predicate: operand, ..
                },
            ) if may_choose(operand) => {}
            Expr::Type(_) | Expr::AsType { .. } => return value,
            _ => {}
        }
        self.add(
            Expr::AsType {
                value,
                lenient: self.rules.values_are_types,
            },
            program.span(value),
        )
    }

    fn base(&mut self, base: Base, span: Span) -> ExprId {
        self.add(Expr::Type(TypeExpr::Base(base)), span)
    }

    pub(super) fn times(&mut self, left: NodeId, right: NodeId, place: Place) -> Expr {
        let (left, right) = (self.lower(left, place), self.lower(right, place));
        if [left, right]
            .iter()
            .any(|operand| matches!(self.unit.program[*operand], Expr::Type(_)))
        {
            return Expr::Type(TypeExpr::Pair(
                self.require_type(left),
                Family::Fixed(self.require_type(right)),
            ));
        }
        let rule = match place {
            _ if !self.rules.values_are_types => PairRule::BothAreTypes,
            Place::Type => PairRule::Always,
            _ => PairRule::OneIsAType,
        };
        Expr::Times(left, right, rule)
    }

    fn determinism(&self, arrow: Arrow) -> Determinism {
        if arrow == Arrow::Long {
            self.rules.long_arrow
        } else {
            self.rules.arrow
        }
    }

    pub(super) fn plain_arrow(
        &mut self,
        domain: NodeId,
        arrow: Arrow,
        codomain: NodeId,
    ) -> TypeExpr {
        let (domain, codomain) = (self.ty(domain), Family::Fixed(self.ty(codomain)));
        TypeExpr::Arrow {
            domain,
            codomain,
            determinism: self.determinism(arrow),
        }
    }

    pub(super) fn dependent_arrow(
        &mut self,
        params: &[Param],
        arrow: Arrow,
        result: NodeId,
        node: NodeId,
        is_total: bool,
    ) -> ExprId {
        let (determinism, span) = (self.determinism(arrow), self.ast.span(node));
        let whole = FunctionType {
            determinism,
            result: Some(result),
            end: node,
            span,
            all_dependent: true,
            is_total,
        };
        self.function_type(params, whole)
    }

    /// `total T`, which holds of each arrow in the chain that `T` is.
    pub(super) fn total_type(&mut self, operand: NodeId, span: Span) -> ExprId {
        self.total_arrow(operand).unwrap_or_else(|| {
            let help = "write the arrow in place, as in `total (int -> int)`";
            self.errors
                .add(span, "`total` takes a function type", Some(help));
            self.invalid(span)
        })
    }

    fn total_arrow(&mut self, node: NodeId) -> Option<ExprId> {
        let (ast, span) = (self.ast, self.ast.span(node));
        match &ast[node] {
            Node::DependentArrow(params, arrow, result) => {
                Some(self.dependent_arrow(params, *arrow, *result, node, true))
            }
            Node::Binary(Binary::Arrow(arrow), domain, result) => {
                let (domain, determinism) = (self.ty(*domain), self.determinism(*arrow));
                let codomain = Family::Dependent(self.nameless_lambda(ast.span(*result), |this| {
                    let result = this.total_result(*result);
                    this.mark_total(result)
                }));
                Some(self.add(
                    Expr::Type(TypeExpr::Arrow {
                        domain,
                        codomain,
                        determinism,
                    }),
                    span,
                ))
            }
            _ => None,
        }
    }

    fn total_result(&mut self, result: NodeId) -> ExprId {
        limits::with_stack(|| self.total_arrow(result)).unwrap_or_else(|| self.ty(result))
    }

    fn mark_total(&mut self, result: ExprId) -> ExprId {
        self.add(
            Expr::Type(TypeExpr::Total(result)),
            self.unit.program.span(result),
        )
    }

    /// The annotation of a clause. A parameter or a result with no type, next to some that have
    /// one, takes `top`.
    pub(super) fn clause_type(&mut self, clause: &Clause) -> Option<ExprId> {
        let whole = FunctionType {
            determinism: self.rules.arrow,
            result: clause.result,
            end: clause.header_end,
            span: clause.header,
            all_dependent: self.rules.parameters_are_dependent,
            is_total: false,
        };
        clause
            .is_annotated()
            .then(|| self.function_type(&clause.params, whole))
    }

    fn function_type(&mut self, params: &[Param], whole: FunctionType) -> ExprId {
        let Some((param, later)) = params.split_first() else {
            return match whole.result {
                Some(result) if whole.is_total => self.total_result(result),
                Some(result) => self.ty(result),
                None => self.base(Base::Top, whole.span),
            };
        };
        let domain = self.parameter_type(param);
        let is_needed =
            || self.ast.may_mention(param, whole.end) || !self.is_inert_function_type(later, whole);
        let is_dependent = (whole.all_dependent || param.dependent) && is_needed();
        let span = param.span.to(whole.span);
        let rest = |this: &mut Self| limits::with_stack(|| this.function_type(later, whole));
        let codomain = match whole.is_total {
            true => self.family(param, true, span, |this| {
                let result = rest(this);
                this.mark_total(result)
            }),
            false => self.family(param, is_dependent, span, rest),
        };
        self.add(
            Expr::Type(TypeExpr::Arrow {
                domain,
                codomain,
                determinism: whole.determinism,
            }),
            span,
        )
    }

    fn parameter_type(&mut self, param: &Param) -> ExprId {
        match param.ty {
            Some(ty) => self.ty(ty),
            None => self.shape_of(param.pattern),
        }
    }

    /// `top`, or the tuples and units that a pattern needs.
    fn shape_of(&mut self, pattern: PatternId) -> ExprId {
        let span = self.ast.pattern_span(pattern);
        match self.ast[pattern] {
            ast::Pattern::Literal(Scalar::Unit) => self.base(Base::Unit, span),
            ast::Pattern::Pair(first, second) => {
                let (first, second) =
                    limits::with_stack(|| (self.shape_of(first), self.shape_of(second)));
                self.add(
                    Expr::Type(TypeExpr::Pair(first, Family::Fixed(second))),
                    span,
                )
            }
            _ => self.base(Base::Top, span),
        }
    }

    fn family(
        &mut self,
        param: &Param,
        dependent: bool,
        span: Span,
        ty: impl FnOnce(&mut Self) -> ExprId,
    ) -> Family {
        if !dependent {
            return Family::Fixed(ty(self));
        }
        let lambda = self.lambda(&[param.untyped()], ty);
        let lambda = Lambda {
            body: self.require_type(lambda.body),
            ..lambda
        };
        Family::Dependent(self.add(Expr::Lambda(lambda), span))
    }

    pub(super) fn dependent_pair(
        &mut self,
        param: &Param,
        second: NodeId,
        node: NodeId,
    ) -> TypeExpr {
        let first = self.parameter_type(param);
        let is_dependent = self.ast.may_mention(param, node) || !self.is_inert(second);
        TypeExpr::Pair(
            first,
            self.family(param, is_dependent, self.ast.span(second), |this| {
                this.ty(second)
            }),
        )
    }

    pub(super) fn refinement(
        &mut self,
        base: NodeId,
        subject: Option<PatternId>,
        predicate: NodeId,
    ) -> TypeExpr {
        let (ast, base) = (self.ast, self.ty(base));
        let span = ast.span(predicate);
        let place_for = |pattern| Place::Predicate(ast.plain_name(pattern).map(|label| label.name));
        let outer = std::mem::replace(&mut self.first_subject, self.scope.height());
        let predicate = match (subject, &ast[predicate]) {
            (Some(pattern), _) => {
                let param = Param {
                    pattern,
                    ty: None,
                    dependent: true,
                    span,
                    next: predicate,
                };
                let lambda =
                    self.lambda(&[param], |this| this.lower(predicate, place_for(pattern)));
                self.add(Expr::Lambda(lambda), span)
            }
            (None, Node::Fun(params, body)) => {
                self.function(params, *body, place_for(params[0].pattern), span)
            }
            (None, Node::Hole) => self.nameless_lambda(span, |this| this.add_hole(span, true)),
            // The sealed value of a recursive function needs its type, so that type must not read
            // it yet.
            (None, Node::Name(name)) if self.defining.contains(&(*name, true)) => self
                .nameless_lambda(span, |this| {
                    let (function, value) = (
                        this.expr(predicate),
                        this.local_at(this.scope.height() - 1, span),
                    );
                    this.add(Expr::Apply(function, [value].into()), span)
                }),
            (None, _) => self.expr(predicate),
        };
        self.first_subject = outer;
        TypeExpr::Refine { base, predicate }
    }

    fn nameless_lambda(&mut self, span: Span, body: impl FnOnce(&mut Self) -> ExprId) -> ExprId {
        self.scope.enter_frame();
        self.push(None);
        let body = body(self);
        let captures = self.scope.leave_frame();
        self.add(
            Expr::Lambda(Lambda {
                captures,
                params: [None].into(),
                body,
                recursive: None,
            }),
            span,
        )
    }

    pub(super) fn hole(&mut self, place: Place, span: Span) -> ExprId {
        if !matches!(place, Place::Predicate(_)) {
            let help = "a hole stands for a predicate to infer, as in `{ v : int | ? }`";
            self.errors.add(
                span,
                "`?` can only stand in the predicate of a refinement",
                Some(help),
            );
            return self.invalid(span);
        }
        self.add_hole(span, false)
    }

    fn add_hole(&mut self, span: Span, is_function: bool) -> ExprId {
        const NEAREST_NAMES: usize = 16;
        let mut scope: Vec<_> = self.scope.names().rev().take(NEAREST_NAMES).collect();
        let subjects = scope
            .iter()
            .filter(|name| self.scope.position(**name) >= Some(self.first_subject))
            .count();
        scope.reverse();
        let (statement, dialect) = (StatementId(0), self.source.dialect);
        self.holes.push(Hole {
            span,
            statement,
            dialect,
            scope,
            subjects,
            is_function,
        });
        self.add(Expr::Hole, span)
    }

    pub(super) fn signature(&mut self, members: &[(Label, NodeId)]) -> TypeExpr {
        self.require_distinct(members.iter().map(|member| member.0), "member");
        self.scope.enter_frame();
        let member = |&(label, ty): &(Label, NodeId)| {
            let ty = self.ty(ty);
            self.push(Some(label));
            (label.name, ty)
        };
        let members = members.iter().map(member).collect();
        TypeExpr::Sig {
            captures: self.scope.leave_frame(),
            members,
        }
    }

    pub(super) fn recursive_type(&mut self, names: &[Label], body: NodeId) -> TypeExpr {
        self.scope.enter_frame();
        names.iter().for_each(|label| self.push(Some(*label)));
        let body = self.ty(body);
        TypeExpr::Mu {
            captures: self.scope.leave_frame(),
            params: names.len() as u32 - 1,
            body,
        }
    }
}
