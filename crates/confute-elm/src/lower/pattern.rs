//! Lowers patterns, and the expressions that bind them.

use super::build::payload_pattern;
use super::*;
use crate::syntax::{self, Literal, Node};
use confute_core::Pattern;

pub fn scalar(literal: &Literal) -> Scalar {
    match literal {
        Literal::Unit => Scalar::Unit,
        Literal::Int(n) => Scalar::Int(n.clone()),
        Literal::Float(x) => Scalar::Float(*x),
        Literal::Char(code) => Scalar::Int((*code).into()),
        Literal::String(text) => Scalar::String(text.clone()),
    }
}

impl Lowering<'_> {
    fn bind(&mut self, pattern: Pat) -> Variable {
        let variable = self.draft.variable();
        self.locals.insert(pattern, Local::Variable(variable));
        variable
    }

    pub(super) fn lambda_of(
        &mut self,
        params: &[Pat],
        body: impl FnOnce(&mut Self) -> ExprId,
    ) -> ExprId {
        let ast = &self.world.ast;
        let named = |param: &Pat| {
            (
                self.bind(*param),
                ast.variable_name(*param).map(|name| self.symbol(name)),
            )
        };
        let variables: Vec<_> = params.iter().map(named).collect();
        let is_compound = |param: &Pat| {
            !matches!(
                ast[*param],
                syntax::Pattern::Any | syntax::Pattern::Variable(_)
            )
        };
        let compound: Vec<_> = params
            .iter()
            .zip(&variables)
            .filter(|it| is_compound(it.0))
            .collect();
        let opened: Vec<_> = compound
            .into_iter()
            .map(|(param, variable)| (variable.0, self.open(*param)))
            .collect();
        let mut body = body(self);
        for (variable, opened) in opened.into_iter().rev() {
            let value = self.draft.read(variable, self.span);
            body = self.close(opened, value, body);
        }
        self.lambda(variables, body)
    }

    pub(super) fn destructure(
        &mut self,
        pattern: Pat,
        value: ExprId,
        body: impl FnOnce(&mut Self) -> ExprId,
    ) -> ExprId {
        let opened = self.open(pattern);
        let body = body(self);
        self.close(opened, value, body)
    }

    /// Brings the variables of a pattern into scope.
    fn open(&mut self, pattern: Pat) -> Opened {
        let (mut variables, mut unseen) = (Vec::new(), Vec::new());
        Opened {
            pattern: self.pattern(pattern, &mut variables, &mut unseen),
            variables,
            unseen,
        }
    }

    fn close(&mut self, mut opened: Opened, value: ExprId, body: ExprId) -> ExprId {
        let body = self.guess_variables(std::mem::take(&mut opened.unseen), body);
        match (opened.pattern, &opened.variables[..]) {
            (Pattern::Bind(_, inner), [variable]) if matches!(*inner, Pattern::Any) => {
                self.let_in(*variable, value, body)
            }
            (pattern, _) => self.matching(value, vec![(pattern, opened.variables, body)]),
        }
    }

    /// What stands under an unseen constructor may be any value of its type.
    fn guess_variables(&mut self, unseen: Vec<Unseen>, mut body: ExprId) -> ExprId {
        for Unseen {
            constructor,
            variables,
        } in unseen
        {
            for (variable, ty) in variables {
                let value = self.opaque(&constructor, ty);
                body = self.let_in(variable, value, body);
            }
        }
        body
    }

    pub(super) fn case(&mut self, scrutinee: Node, arms: &[(Pat, Node)], whole: Node) -> ExprId {
        let value = self.expression(scrutinee);
        let arms: Vec<(Opened, ExprId)> = arms
            .iter()
            .map(|arm| (self.open(arm.0), self.expression(arm.1)))
            .collect();
        let Some(name) = arms
            .iter()
            .find_map(|arm| Some(arm.0.unseen.first()?.constructor.clone()))
        else {
            return self.matching(
                value,
                arms.into_iter()
                    .map(|(it, body)| (it.pattern, it.variables, body))
                    .collect(),
            );
        };
        // An arm with an unseen constructor may or may not be taken, so the arms after it are tried
        // in either case.
        let ty = self.type_of(whole);
        self.share(&[value], |this, value| {
            let none = this.guess(&name, ty);
            arms.into_iter().rev().fold(none, |rest, (opened, body)| {
                let (next, call) = (this.draft.variable(), this.unit());
                let otherwise = this.draft.read(next, this.span);
                let otherwise = this.apply(otherwise, &[call]);
                let choice = opened
                    .unseen
                    .first()
                    .map(|unseen| this.coin(&unseen.constructor));
                let body = this.guess_variables(opened.unseen, body);
                let body = choice.map_or(body, |choice| this.branch(choice, body, otherwise));
                let arms = vec![
                    (opened.pattern, opened.variables, body),
                    (Pattern::Any, Vec::new(), otherwise),
                ];
                let (rest, tried) = (this.function(1, |_, _| rest), this.matching(value[0], arms));
                this.let_in(next, rest, tried)
            })
        })
    }

    fn pattern(
        &mut self,
        pattern: Pat,
        variables: &mut Vec<Variable>,
        unseen: &mut Vec<Unseen>,
    ) -> Pattern {
        let world = self.world;
        let mut parts = |this: &mut Self, parts: &[Pat]| -> Vec<Pattern> {
            parts
                .iter()
                .map(|part| crate::stack::deep(|| this.pattern(*part, variables, unseen)))
                .collect()
        };
        let cons = |tail, head| Pattern::Cons(Box::new((head, tail)));
        let tagged =
            |this: &mut Self, tag: &str, inner| Pattern::Variant(this.symbol(tag), Box::new(inner));
        match &world.ast[pattern] {
            syntax::Pattern::Any
            | syntax::Pattern::Literal(Literal::Unit)
            | syntax::Pattern::Named(..) => Pattern::Any,
            syntax::Pattern::Variable(_) => self.binder(pattern, Pattern::Any, variables),
            syntax::Pattern::Alias(whole, name) => {
                let inner = parts(self, &[*whole]).remove(0);
                self.binder(*name, inner, variables)
            }
            syntax::Pattern::Literal(code @ Literal::Char(_)) => {
                tagged(self, tags::CHAR, Pattern::Literal(scalar(code)))
            }
            syntax::Pattern::Literal(literal) => Pattern::Literal(scalar(literal)),
            syntax::Pattern::Tuple(items) => {
                let inner = payload_pattern(parts(self, items));
                if items.len() == 3 {
                    tagged(self, tags::TRIPLE, inner)
                } else {
                    inner
                }
            }
            syntax::Pattern::List(items) => parts(self, items)
                .into_iter()
                .rev()
                .fold(Pattern::Nil, cons),
            syntax::Pattern::Cons(head, tail) => parts(self, &[*head, *tail])
                .into_iter()
                .rev()
                .reduce(cons)
                .unwrap_or(Pattern::Any),
            syntax::Pattern::Record(fields) => {
                let inner = parts(self, fields);
                let labels = fields
                    .iter()
                    .map(|it| self.symbol(world.ast.variable_name(*it).map_or("", |name| name)));
                Pattern::Record(labels.zip(inner).collect())
            }
            syntax::Pattern::Constructor(id, _) if world[*id].owner == TypeNameId::BOOL => {
                Pattern::Literal(Scalar::Bool(&*world[*id].name.text == "True"))
            }
            syntax::Pattern::Constructor(id, arguments) => {
                let inner = payload_pattern(parts(self, arguments));
                tagged(self, &world.tag(*id), inner)
            }
            syntax::Pattern::Unseen(constructor, _) => {
                let typed =
                    |name: Pat| (self.bind(name), self.resolve(world.variable_types[&name]));
                let variables = world
                    .ast
                    .variables(pattern)
                    .into_iter()
                    .map(typed)
                    .collect();
                unseen.push(Unseen {
                    constructor: constructor.clone(),
                    variables,
                });
                Pattern::Any
            }
        }
    }

    fn binder(&mut self, name: Pat, inner: Pattern, variables: &mut Vec<Variable>) -> Pattern {
        variables.push(self.bind(name));
        Pattern::Bind(variables.len() as u32 - 1, Box::new(inner))
    }
}

/// A lowered pattern, in which each unseen constructor matches anything.
struct Opened {
    pattern: Pattern,
    variables: Vec<Variable>,
    unseen: Vec<Unseen>,
}

struct Unseen {
    constructor: Name,
    variables: Vec<(Variable, Ty)>,
}
