//! Functions, local `let`s and `struct`s.

use super::patterns::Opened;
use super::{Lowerer, Place};
use crate::ast::{Clause, Label, Let, Node, NodeId, Param};
use crate::limits;
use confute_core::{Expr, ExprId, Lambda, RecGroup, RecMember, RecordKind, Span, Symbol};

/// A `let` whose names are in scope, and which waits for its body.
enum OpenLet {
    Plain(ExprId, Opened),
    Recursive(RecGroup, Span),
}

impl Lowerer<'_> {
    /// `fun params -> body`
    pub(super) fn function(
        &mut self,
        params: &[Param],
        body: NodeId,
        place: Place,
        span: Span,
    ) -> ExprId {
        let lambda = self.merged_lambda(params.to_vec(), body, place);
        self.add(Expr::Lambda(lambda), span)
    }

    /// The function of a clause with parameters. Their types are left to its annotation.
    fn clause_lambda(&mut self, clause: &Clause) -> Lambda {
        self.merged_lambda(
            clause.params.iter().map(Param::untyped).collect(),
            clause.value,
            Place::Value,
        )
    }

    /// Takes in the `fun`s that directly follow, as long as no earlier parameter has anything to
    /// check.
    fn merged_lambda(&mut self, mut params: Vec<Param>, mut body: NodeId, place: Place) -> Lambda {
        while let Node::Fun(more, inner) = &self.ast[body]
            && params.len() + more.len() <= limits::PARAMETERS
            && params.iter().all(|param| self.is_plain(param))
        {
            params.extend(more);
            body = *inner;
        }
        self.lambda(&params, |this| {
            this.lower(
                body,
                if params.len() == 1 {
                    place
                } else {
                    Place::Value
                },
            )
        })
    }

    fn is_plain(&self, param: &Param) -> bool {
        self.ast.is_trivial(param.pattern) && param.ty.is_none()
    }

    /// A parameter with a type gets an inner annotation.
    pub(super) fn lambda(
        &mut self,
        params: &[Param],
        body: impl FnOnce(&mut Self) -> ExprId,
    ) -> Lambda {
        let ast = self.ast;
        let name_of = |param: &Param| ast.plain_name(param.pattern).map(|label| label.name);
        self.scope.enter_frame();
        let first = self.scope.height();
        // From the first that needs work, parameters come into scope one by one, so that each sees
        // just the earlier.
        let plain = params
            .iter()
            .take_while(|param| self.is_plain(param))
            .count();
        for (index, param) in params.iter().enumerate() {
            self.push(ast.plain_name(param.pattern).filter(|_| index < plain));
        }
        let mut opened = Vec::new();
        for (index, param) in params.iter().enumerate().skip(plain) {
            let mut value = self.local_at(first + index, ast.pattern_span(param.pattern));
            if let Some(ty) = param.ty {
                let ty = self.ty(ty);
                value = self.add(
                    Expr::Seal {
                        value,
                        ty,
                        name: name_of(param),
                    },
                    param.span,
                );
            }
            opened.push((value, self.open(param.pattern, param.span)));
        }
        let body = body(self);
        let body = opened
            .into_iter()
            .rev()
            .fold(body, |body, (value, opened)| {
                self.close(opened, value, body)
            });
        Lambda {
            captures: self.scope.leave_frame(),
            params: params.iter().map(name_of).collect(),
            body,
            recursive: None,
        }
    }

    /// The value of a clause that is not recursive, without its annotation.
    pub(super) fn clause_value(&mut self, clause: &Clause) -> ExprId {
        let outer = self.defining.len();
        self.defining.extend(
            self.ast
                .plain_name(clause.pattern)
                .map(|label| (label.name, false)),
        );
        let value = if clause.params.is_empty() {
            self.expr(clause.value)
        } else {
            let lambda = self.clause_lambda(clause);
            self.add(Expr::Lambda(lambda), clause.span)
        };
        self.defining.truncate(outer);
        value
    }

    /// The names of a `let rec`, one for each clause.
    pub(super) fn group_names(&mut self, binding: &Let) -> Vec<Label> {
        let ast = self.ast;
        if binding.clauses.len() > 1 {
            self.require_distinct(
                binding
                    .clauses
                    .iter()
                    .filter_map(|clause| ast.plain_name(clause.pattern)),
                "name",
            );
        }
        let label = |clause: &Clause| {
            let nameless = || Label {
                name: self.unit.program.intern("_"),
                span: ast.pattern_span(clause.pattern),
            };
            ast.plain_name(clause.pattern).unwrap_or_else(nameless)
        };
        binding.clauses.iter().map(label).collect()
    }

    /// The function and the type of each clause of a `let rec` whose names are in scope.
    pub(super) fn group_members(&mut self, binding: &Let, names: &[Label]) -> Box<[RecMember]> {
        let outer = self.defining.len();
        self.defining
            .extend(names.iter().map(|label| (label.name, true)));
        let member = |(clause, label): (&Clause, &Label)| {
            let name = self
                .public_name
                .filter(|_| outer == 0)
                .unwrap_or(label.name);
            let ty = self.clause_type(clause);
            RecMember {
                name,
                function: self.recursive_function(clause, name),
                ty,
            }
        };
        let members = binding.clauses.iter().zip(names).map(member).collect();
        self.defining.truncate(outer);
        members
    }

    fn recursive_function(&mut self, clause: &Clause, name: Symbol) -> ExprId {
        let ast = self.ast;
        let (lambda, span) = match &ast[clause.value] {
            _ if !clause.params.is_empty() => (self.clause_lambda(clause), clause.span),
            Node::Fun(params, body) => (
                self.merged_lambda(params.clone(), *body, Place::Value),
                ast.span(clause.value),
            ),
            Node::Missing => return self.invalid(clause.span),
            _ => {
                let help = "give it a parameter; a recursive type is written `mu t. ...`";
                self.errors.add(
                    ast.pattern_span(clause.pattern),
                    "`let rec` can only define a function",
                    Some(help),
                );
                return self.expr(clause.value);
            }
        };
        self.add(
            Expr::Lambda(Lambda {
                recursive: Some(name),
                ..lambda
            }),
            span,
        )
    }

    fn open_let(&mut self, binding: &Let, span: Span) -> OpenLet {
        if binding.recursive {
            let names = self.group_names(binding);
            self.scope.enter_frame();
            names.iter().for_each(|label| self.push(Some(*label)));
            let members = self.group_members(binding, &names);
            let captures = self.scope.leave_frame();
            names.iter().for_each(|label| self.push(Some(*label)));
            return OpenLet::Recursive(RecGroup { captures, members }, span);
        }
        let clause = &binding.clauses[0];
        let ty = self.clause_type(clause);
        let mut value = self.clause_value(clause);
        if let Some(ty) = ty {
            let name = self.ast.plain_name(clause.pattern).map(|label| label.name);
            value = self.add(Expr::Seal { value, ty, name }, clause.span);
        }
        // A pattern that does not match is reported at its own `let`, without the body.
        let span = if self.ast.is_trivial(clause.pattern) {
            span
        } else {
            clause.span
        };
        OpenLet::Plain(value, self.open(clause.pattern, span))
    }

    fn close_let(&mut self, open: OpenLet, body: ExprId) -> ExprId {
        match open {
            OpenLet::Plain(value, opened) => self.close(opened, value, body),
            OpenLet::Recursive(group, span) => {
                self.scope.pop(group.members.len());
                self.add(Expr::LetRec { group, body }, span)
            }
        }
    }

    pub(super) fn let_in(
        &mut self,
        binding: &Let,
        body: NodeId,
        place: Place,
        span: Span,
    ) -> ExprId {
        let open = self.open_let(binding, span);
        let body = self.lower(body, place);
        self.close_let(open, body)
    }

    pub(super) fn structure(&mut self, members: &[Let], span: Span) -> ExprId {
        let (ast, depth) = (self.ast, self.depth);
        let mut open = Vec::with_capacity(members.len());
        let mut names: Vec<(Label, usize)> = Vec::new();
        for member in members {
            open.push(self.open_let(member, span));
            self.depth += 1;
            let bound = member
                .clauses
                .iter()
                .flat_map(|clause| ast.names(clause.pattern));
            names.extend(bound.filter_map(|label| Some((label, self.scope.position(label.name)?))));
        }
        self.depth = depth;
        names.retain(|(label, position)| self.scope.position(label.name) == Some(*position));
        let fields = names
            .into_iter()
            .map(|(label, position)| (label.name, self.local_at(position, label.span)));
        let record = Expr::Record(RecordKind::Module, fields.collect());
        let record = self.add(record, span);
        open.into_iter()
            .rev()
            .fold(record, |body, open| self.close_let(open, body))
    }
}
