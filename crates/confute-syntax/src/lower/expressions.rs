//! Lowers each kind of node.

use super::{Lowerer, Place};
use crate::ast::{Binary, Label, Node, NodeId, Unary};
use crate::limits;
use confute_core::{Base, Expr, ExprId, Logic, Op, Prim, RecordKind, Span, Symbol, TypeExpr};

impl Lowerer<'_> {
    pub(super) fn lower(&mut self, node: NodeId, place: Place) -> ExprId {
        let span = self.ast.span(node);
        if self.over_limit {
            return self.invalid(span);
        } else if self.depth >= limits::NESTING {
            self.pass_limit(span, limits::too_deep());
        } else if self.scope.captured() > limits::CAPTURES {
            let limit = limits::CAPTURES;
            self.pass_limit(
                span,
                format!("these functions capture more than {limit} variables, which is the limit"),
            );
        }
        self.depth += 1;
        let expr = limits::with_stack(|| self.lower_node(node, place, span));
        self.depth -= 1;
        expr
    }

    fn lower_node(&mut self, node: NodeId, place: Place, span: Span) -> ExprId {
        let (ast, part) = (self.ast, place.of_data());
        let expr = match &ast[node] {
            Node::Missing => return self.invalid(span),
            Node::Literal(value) => Expr::Literal(value.clone()),
            Node::Name(_) | Node::Field(..) | Node::Not => return self.apply(node, &[], span),
            Node::Apply(function, arguments) => return self.apply(*function, arguments, span),
            Node::Import(path) => return self.import_value(node, path),
            Node::Fun(params, body) => return self.function(params, *body, Place::Value, span),
            Node::Let(binding, body) => return self.let_in(binding, *body, place, span),
            Node::Struct(members) => return self.structure(members, span),
            Node::Unary(operator, operand) => self.unary(*operator, *operand),
            Node::Pipe(argument, function) => return self.pipe(*argument, *function, span),
            Node::Binary(operator, left, right) => {
                self.binary(*operator, *left, *right, place, span)
            }
            Node::If(condition, then, otherwise) => Expr::If {
                condition: self.expr(*condition),
                then: self.lower(*then, place),
                otherwise: self.lower(*otherwise, place),
            },
            Node::Match(scrutinee, arms) => Expr::Match {
                scrutinee: self.expr(*scrutinee),
                arms: arms
                    .iter()
                    .map(|arm| self.arm(arm.0, |this| this.lower(arm.1, place)))
                    .collect(),
            },
            Node::List(elements) => Expr::List(
                elements
                    .iter()
                    .map(|element| self.lower(*element, part))
                    .collect(),
            ),
            Node::Variant(tag, payload) => Expr::Variant(*tag, self.lower(*payload, part)),
            Node::Record(fields) => Expr::Record(
                RecordKind::Record,
                self.labelled(fields, "field", |this, value| this.lower(value, part)),
            ),
            Node::Ascribe(value, ty) => {
                let name = if let Node::Name(name) = ast[*value] {
                    Some(name)
                } else {
                    None
                };
                Expr::Seal {
                    value: self.expr(*value),
                    ty: self.ty(*ty),
                    name,
                }
            }
            Node::Hole => return self.hole(place, span),
            Node::Type => Expr::Type(TypeExpr::Base(Base::Type {
                lenient: self.rules.values_are_types,
            })),
            Node::Singleton(value) => Expr::Type(TypeExpr::Singleton(self.expr(*value))),
            Node::RecordType(fields) => {
                Expr::Type(TypeExpr::Record(self.labelled(fields, "field", Self::ty)))
            }
            Node::VariantType(cases) => {
                Expr::Type(TypeExpr::Variant(self.labelled(cases, "tag", Self::ty)))
            }
            Node::Sig(members) => Expr::Type(self.signature(members)),
            Node::Refine(base, subject, predicate) => {
                Expr::Type(self.refinement(*base, *subject, *predicate))
            }
            Node::Mu(names, body) => Expr::Type(self.recursive_type(names, *body)),
            Node::DependentArrow(params, arrow, result) => {
                return self.dependent_arrow(params, *arrow, *result, node, false);
            }
            Node::DependentPair(first, second) => {
                Expr::Type(self.dependent_pair(first, *second, node))
            }
        };
        self.add(expr, span)
    }

    fn labelled(
        &mut self,
        parts: &[(Label, NodeId)],
        what: &str,
        mut lower: impl FnMut(&mut Self, NodeId) -> ExprId,
    ) -> Box<[(Symbol, ExprId)]> {
        self.require_distinct(parts.iter().map(|part| part.0), what);
        parts
            .iter()
            .map(|(label, node)| (label.name, lower(self, *node)))
            .collect()
    }

    fn unary(&mut self, operator: Unary, operand: NodeId) -> Expr {
        match (operator, &self.ast[operand]) {
            (Unary::Negate, _) => Expr::Op(Op::Neg, [self.expr(operand)].into()),
            (Unary::Not, _) => Expr::Op(Op::Not, [self.expr(operand)].into()),
            (Unary::Complement, _) => Expr::Type(TypeExpr::Complement(self.ty(operand))),
            (Unary::Assert, &Node::Binary(Binary::Subtype, left, right)) => {
                Expr::AssertSubtype(self.ty(left), self.ty(right))
            }
            (Unary::Assert, _) => Expr::Assert(self.expr(operand)),
            (Unary::Assume, _) => Expr::Assume(self.expr(operand)),
        }
    }

    fn binary(
        &mut self,
        operator: Binary,
        left: NodeId,
        right: NodeId,
        place: Place,
        span: Span,
    ) -> Expr {
        let part = place.of_data();
        match operator {
            Binary::Op(op) => Expr::Op(op, [self.expr(left), self.expr(right)].into()),
            Binary::Logic(logic) => {
                let place = if place == Place::Type {
                    Place::Value
                } else {
                    place
                };
                let left = self.lower(
                    left,
                    if logic == Logic::Implies {
                        Place::Value
                    } else {
                        place
                    },
                );
                Expr::Logic(logic, left, self.lower(right, place))
            }
            Binary::Equal => Expr::Prim(
                Prim::Equal(self.rules.equality),
                [self.expr(left), self.expr(right)].into(),
            ),
            Binary::NotEqual => {
                let equal = self.binary(Binary::Equal, left, right, place, span);
                Expr::Op(Op::Not, [self.add(equal, span)].into())
            }
            Binary::Pair => Expr::Pair(self.lower(left, part), self.lower(right, part)),
            Binary::Cons => Expr::Cons(self.lower(left, part), self.lower(right, part)),
            Binary::Times => self.times(left, right, part),
            Binary::Is => {
                self.require_decidable_test(right, place);
                Expr::Is {
                    value: self.expr(left),
                    ty: self.ty(right),
                }
            }
            Binary::Subtype => {
                self.require_decidable_subtyping([left, right]);
                Expr::Prim(Prim::Subtype, [self.ty(left), self.ty(right)].into())
            }
            Binary::Arrow(arrow) => Expr::Type(self.plain_arrow(left, arrow, right)),
            Binary::Union => Expr::Type(TypeExpr::Union(self.ty(left), self.ty(right))),
            Binary::Intersection => {
                Expr::Type(TypeExpr::Intersection(self.ty(left), self.ty(right)))
            }
        }
    }

    /// `x |> f a` is `f a x`, except that `x` is evaluated first.
    fn pipe(&mut self, argument: NodeId, function: NodeId, span: Span) -> ExprId {
        let ast = self.ast;
        let (callee, earlier) = match &ast[function] {
            Node::Apply(callee, earlier) => (*callee, &earlier[..]),
            _ => (function, &[][..]),
        };
        let is_value = |node: &NodeId| {
            matches!(ast[*node], Node::Literal(_) | Node::Fun(..) | Node::Not)
                || self.is_variable(*node)
        };
        if is_value(&argument) || is_value(&callee) && earlier.iter().all(is_value) {
            return self.apply(callee, &[earlier, &[argument]].concat(), span);
        }
        let (value, position) = (self.expr(argument), self.scope.height());
        self.push(None);
        let function = self.expr(function);
        let argument = self.local_at(position, ast.span(argument));
        self.scope.pop(1);
        let body = self.add(Expr::Apply(function, [argument].into()), span);
        self.add(Expr::Let { value, body }, span)
    }
}

impl Place {
    /// The place of the parts of a tuple, list, variant or record.
    fn of_data(self) -> Place {
        if self == Place::Type {
            Place::Type
        } else {
            Place::Value
        }
    }
}
