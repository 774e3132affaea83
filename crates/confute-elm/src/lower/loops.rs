//! Lowers a loop whose closures share its variables, as [`crate::loops`] finds them.
//!
//! The IR has no assignment. So the loop passes on its *state*, a record with the latest value of
//! each shared variable, and a value that holds such closures becomes a function of the state. It
//! is applied to the current state wherever it is used.

use super::*;
use crate::loops::{self, Function, Loop};
use crate::stack::deep;
use crate::syntax::{self, Node};
use confute_core::{RecGroup, RecMember, RecordKind};
use std::rc::Rc;

impl Lowering<'_> {
    /// Lowers the value of a recursive definition.
    pub(super) fn recursive_function(&mut self, function: Function, value: Node) -> ExprId {
        let world = self.world;
        let mut holds_functions = |ty| {
            let ty = self.resolve(ty);
            let contents = &self.monos.facts(ty).contents;
            contents.function || contents.unseen.is_some()
        };
        let found = loops::analyse(world, function, value, &mut holds_functions);
        match (found, &world.ast[value]) {
            (Some(found), syntax::Expr::Lambda(params, body))
                if found.is_exact && self.namesakes_agree(&found) =>
            {
                self.at(world.ast.span(value), |this| {
                    this.exact_loop(Rc::new(found), params, *body)
                })
            }
            (Some(found), _) => {
                let unknown = found.tail_calls.iter().map(|call| {
                    let ty = self.type_of(*call);
                    let name = crate::naming::SHARED_CLOSURE.into();
                    let span = world.ast.span(*call);
                    (*call, self.at(span, |this| this.left_out(&name, ty)))
                });
                let unknown = unknown.collect();
                self.replacing(unknown, |this| this.expression(value))
            }
            (None, _) => self.expression(value),
        }
    }

    /// Whether the variables that share a name, and so a field of the state, hold one kind of value.
    fn namesakes_agree(&mut self, found: &Loop) -> bool {
        let mut kinds = FxHashMap::default();
        shared_variables(self.world, found).all(|(variable, name)| {
            let ty = self.resolve(self.world.variable_types[&variable]);
            let kind = (ty, found.carriers.contains(&variable));
            *kinds.entry(name).or_insert(kind) == kind
        })
    }

    fn exact_loop(&mut self, found: Rc<Loop>, params: &[Pat], body: Node) -> ExprId {
        let (variable, function) = self.fresh();
        let round = self.function(params.len() + 1, |this, given| {
            let outer = this.round.replace(Round {
                found: found.clone(),
                params: params.into(),
                function,
                state: given[0],
                carried: FxHashMap::default(),
            });
            let body = this.bind_parameters(params, &given[1..], body);
            this.round = outer;
            body
        });
        self.function(params.len(), |this, given| {
            // No closure reads a field before its variable is first assigned.
            let blank = |name: &Name| (this.symbol(name), this.unit());
            let fields = found.shared.iter().map(blank).collect();
            let mut arguments = vec![this.add(Expr::Record(RecordKind::Record, fields))];
            for (param, value) in params.iter().zip(given) {
                arguments.push(if found.carriers.contains(param) {
                    this.function(1, |_, _| *value)
                } else {
                    *value
                });
            }
            let member = RecMember {
                name: this.symbol("a loop"),
                function: round,
                ty: None,
            };
            let group = RecGroup {
                captures: Box::default(),
                members: [member].into(),
            };
            let body = this.apply(function, &arguments);
            this.draft
                .add_binder(Expr::LetRec { group, body }, vec![variable], this.span)
        })
    }

    fn bind_parameters(&mut self, params: &[Pat], given: &[ExprId], body: Node) -> ExprId {
        let Some((param, rest)) = params.split_first() else {
            return self.expression(body);
        };
        let next = |this: &mut Self| deep(|| this.bind_parameters(rest, &given[1..], body));
        match &mut self.round {
            Some(round) if round.found.carriers.contains(param) => {
                round.carried.insert(*param, given[0]);
                next(self)
            }
            _ => self.destructure(*param, given[0], next),
        }
    }

    /// Lowers an expression, if it is a step of the loop at hand.
    pub(super) fn step(&mut self, node: Node) -> Option<ExprId> {
        let before = self.round.as_ref()?;
        let assigned = before.found.steps.get(&node)?.clone();
        let before = before.clone();
        let mut fields = Vec::new();
        for variable in assigned {
            let Some(name) = self.world.ast.variable_name(variable) else {
                continue;
            };
            if before.found.shared.contains(name) {
                let carried = before.carried.get(&variable).copied();
                let value = carried.unwrap_or_else(|| self.local(variable, node));
                fields.push((self.symbol(name), value));
            }
        }
        let updated = self.add(Expr::Update(before.state, fields.into()));
        let (variable, state) = self.fresh();
        let now = Round {
            state,
            ..before.clone()
        };
        self.enter(now.clone());
        let body = self.step_in(now, node);
        self.enter(before);
        Some(self.let_in(variable, updated, body))
    }

    /// Makes each use of a carrier read the state of `round`.
    fn enter(&mut self, round: Round) {
        for (variable, of_state) in &round.carried {
            let value = self.apply(*of_state, &[round.state]);
            self.locals.insert(*variable, Local::Inline(value));
        }
        self.round = Some(round);
    }

    fn step_in(&mut self, mut round: Round, node: Node) -> ExprId {
        match &self.world.ast[node] {
            syntax::Expr::Call(_, arguments) if round.found.tail_calls.contains(&node) => {
                let mut given = vec![round.state];
                for (param, argument) in round.params.iter().zip(arguments.iter()) {
                    given.push(if round.found.carriers.contains(param) {
                        self.of_state(&round, *argument)
                    } else {
                        self.expression(*argument)
                    });
                }
                self.apply(round.function, &given)
            }
            syntax::Expr::Let { bindings, body, .. }
                if round.found.carriers.contains(&bindings[0].pattern) =>
            {
                let value = self.of_state(&round, bindings[0].value);
                let (variable, read) = self.fresh();
                round.carried.insert(bindings[0].pattern, read);
                self.round = Some(round);
                let body = self.expression(*body);
                self.let_in(variable, value, body)
            }
            _ => self.lower(node),
        }
    }

    /// The value of an expression, as a function of the state in which its closures are called.
    fn of_state(&mut self, round: &Round, node: Node) -> ExprId {
        let world = self.world;
        self.at(world.ast.span(node), |this| match &world.ast[node] {
            _ if !round.found.carrying.contains(&node) => {
                let value = this.expression(node);
                this.share(&[value], |this, value| this.function(1, |_, _| value[0]))
            }
            syntax::Expr::Local(variable) => round.carried[variable],
            syntax::Expr::Lambda(..) => {
                this.function(1, |this, state| this.closure_in(round, state[0], node))
            }
            syntax::Expr::If(condition, then, otherwise) => {
                let condition = this.expression(*condition);
                let then = this.of_state(round, *then);
                let otherwise = this.of_state(round, *otherwise);
                this.branch(condition, then, otherwise)
            }
            _ => {
                let parts = loops::stored_parts(world, node).unwrap_or_default();
                let functions: Vec<_> = parts.iter().map(|it| this.of_state(round, *it)).collect();
                this.share(&functions, |this, functions| {
                    this.function(1, |this, state| {
                        let values = functions.iter().map(|it| this.apply(*it, state));
                        let replacements = parts.iter().copied().zip(values).collect();
                        this.replacing(replacements, |this| this.lower(node))
                    })
                })
            }
        })
    }

    /// Lowers a lambda so that it reads the shared variables from `state`.
    fn closure_in(&mut self, round: &Round, state: ExprId, lambda: Node) -> ExprId {
        let outer = self.locals.clone();
        for (variable, name) in shared_variables(self.world, &round.found) {
            let label = self.symbol(name);
            let mut value = self.add(Expr::Field(state, label));
            if round.found.carriers.contains(&variable) {
                value = self.apply(value, &[state]);
            }
            self.locals.insert(variable, Local::Inline(value));
        }
        let closure = self.lower(lambda);
        self.locals = outer;
        closure
    }
}

fn shared_variables<'a>(
    world: &'a World,
    found: &'a Loop,
) -> impl Iterator<Item = (Pat, &'a Name)> {
    let assigned = found.steps.values().flatten();
    let named = assigned.filter_map(|it| Some((*it, world.ast.variable_name(*it)?)));
    named.filter(|it| found.shared.contains(it.1))
}
