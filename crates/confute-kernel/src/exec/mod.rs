//! Evaluation of expressions.

mod application;
mod construction;
mod contracts;
mod ending;
mod matching;
mod operations;
mod recursion;
mod statements;
mod suspicion;

use crate::data::{Choice, Closure, Env, Identity, Provenance, Record, Ty, Value};
use crate::machine::{Machine, Step};
use crate::reason::Reason;
use confute_core::{Base, Expr, ExprId, FileId, Lambda, Logic, RecordKind, Slot, Symbol};

impl<'a> Machine<'a> {
    pub(crate) fn eval(&mut self, expr: ExprId, env: Env<'a>) -> Step<'a> {
        if self.must_pause() {
            return self.later(move |m| m.eval(expr, env));
        }
        match &self.program[expr] {
            Expr::Literal(scalar) => Step::Done(self.literal(scalar)),
            Expr::Var(Slot::Global(id)) => self.global(*id),
            Expr::Var(slot) => Step::Done(self.local(*slot, env)),
            Expr::Lambda(lambda) => self.close(expr, lambda, env),
            Expr::Apply(function, arguments) => {
                self.eval(*function, env).then(self, move |m, function| {
                    m.eval_all(arguments, env, move |m, arguments| {
                        m.at_call(expr).call(function, arguments)
                    })
                })
            }
            Expr::Let { value, body } => self.eval(*value, env).then(self, move |m, value| {
                m.eval(
                    *body,
                    Env {
                        locals: env.locals.with(value, m.arena),
                        ..env
                    },
                )
            }),
            Expr::If {
                condition,
                then,
                otherwise,
            } => self.condition(*condition, env).then(self, move |m, truth| {
                if let Some(merged) = m.merge_branches(truth, *then, *otherwise, env) {
                    return Step::Done(merged);
                }
                Step::Done(truth).decide(m.at(expr), move |m, truth| {
                    m.eval_branch(*if truth { then } else { otherwise }, env)
                })
            }),
            Expr::Match { scrutinee, arms } => {
                self.eval(*scrutinee, env).then(self, move |m, value| {
                    m.at(expr).select_arm(value, arms, env)
                })
            }
            Expr::Op(op, operands) => self.eval_all(operands, env, move |m, values| {
                m.at(expr).operate(*op, values)
            }),
            Expr::Field(record, label) => self
                .eval(*record, env)
                .then(self, move |m, record| m.at(expr).project(record, *label)),
            other => self.eval_rare(expr, other, env),
        }
    }

    fn pick(&mut self, ty: Ty<'a>) -> Step<'a> {
        self.state.path.variations += 1;
        self.input(ty, Provenance::INPUT.sealed_if(false), |m, value| {
            m.state.path.choices.push(Choice::Pick(value), m.arena)
        })
    }

    /// Kept out of [`Machine::eval`], so that the frame of the hot recursion stays small.
    #[inline(never)]
    fn eval_rare(&mut self, site: ExprId, expr: &'a Expr, env: Env<'a>) -> Step<'a> {
        match expr {
            Expr::LetRec { group, body } => self.at(site).let_rec(group, *body, env),
            Expr::Seal { value, ty, .. } => self.eval_two(*value, *ty, env, move |m, value, ty| {
                m.at(site).with_type(ty, move |m, ty| m.seal(value, ty))
            }),
            Expr::Logic(logic, left, right) => self.logic(site, *logic, *left, *right, env),
            Expr::Prim(prim, operands) => self.eval_all(operands, env, move |m, values| {
                m.at(site).primitive(*prim, values)
            }),
            Expr::Times(a, b, rule) => {
                self.eval_two(*a, *b, env, move |m, a, b| m.at(site).times(a, b, *rule))
            }
            Expr::Pair(a, b) => self.eval_two(*a, *b, env, |m, a, b| {
                Step::Done(Value::Pair(m.alloc((a, b))))
            }),
            Expr::List(items) => self.eval_all(items, env, |m, items| Step::Done(m.list_of(items))),
            Expr::Cons(a, b) => self.eval_two(*a, *b, env, move |m, head, tail| {
                m.at(site).cons(head, tail)
            }),
            Expr::Variant(tag, payload) => self.eval(*payload, env).then(self, |m, payload| {
                Step::Done(Value::Variant(*tag, m.alloc(payload)))
            }),
            Expr::Record(kind, fields) => self.eval_fields(fields, env, |m, fields| {
                let identity = match kind {
                    RecordKind::Module => Identity::Made(m.next_id()),
                    RecordKind::Record => Identity::Unknown,
                };
                Step::Done(Value::Record(m.alloc(Record {
                    kind: *kind,
                    fields,
                    rest: None,
                    identity,
                })))
            }),
            Expr::Update(record, fields) => self.eval(*record, env).then(self, move |m, record| {
                m.eval_fields(fields, env, move |m, fields| {
                    m.at(site).update(record, fields)
                })
            }),
            Expr::Assert(condition) => self
                .condition(*condition, env)
                .then(self, move |m, truth| Step::Done(truth).required(m.at(site))),
            Expr::Assume(condition) => self
                .condition(*condition, env)
                .then(self, move |m, truth| m.at(site).assume_written(truth)),
            Expr::Error(message) => self
                .eval(*message, env)
                .then(self, move |m, _| m.at(site).fail()),
            Expr::Input | Expr::Pick(_) if self.state.context.pure => {
                self.at(site).fail_even_if_trusted()
            }
            Expr::Input => {
                let input = self.any_integer();
                self.state.path.variations += 1;
                self.state
                    .path
                    .choices
                    .push(Choice::Input(input), self.arena);
                Step::Done(input)
            }
            Expr::Pick(ty) => self.eval_type(*ty, env, Self::pick),
            Expr::Abstract => Step::of_type(self.at(site).type_variable(Some(site))),
            Expr::Is { value, ty } => self.eval_two(*value, *ty, env, move |m, value, ty| {
                m.at(site)
                    .with_type(ty, move |m, ty| m.test_strictly(value, ty))
            }),
            Expr::AssertSubtype(a, b) => self.eval_type(*a, env, move |m, a| {
                m.eval_type(*b, env, move |m, b| m.at(site).assert_subtype(site, a, b))
            }),
            Expr::Hole => Step::answer(true),
            Expr::Type(ty) => self.build_type(site, ty, env),
            Expr::AsType { value, lenient } => self.as_type_expr(site, *value, *lenient, env),
            Expr::Opaque { name, ty } => {
                self.state.path.opaque = Some(*name);
                self.eval_type(*ty, env, |m, ty| m.generate(ty, Provenance::COMPUTED))
            }
            Expr::Vouched { call, ty } => self.vouched(*call, *ty, env),
            _ => self.at(site).fail(),
        }
    }

    fn eval_branch(&mut self, branch: ExprId, env: Env<'a>) -> Step<'a> {
        if !self.strategy.abstracting {
            self.findings.reached.insert(branch);
        }
        self.eval(branch, env)
    }

    /// The `assume` at the current site.
    fn assume_written(&mut self, truth: Value<'a>) -> Step<'a> {
        let (site, step) = (self.state.context.site, self.assume(truth));
        if !matches!(step, Step::Closed(_)) || self.program.is_fact(site) {
            return step;
        }
        self.findings.false_assumption.get_or_insert(site);
        Step::Closed(Reason::FalseAssumption)
    }

    /// Makes `site` the place of the next failure or fork.
    pub(crate) fn at(&mut self, site: ExprId) -> &mut Self {
        self.state.context.site = site;
        self
    }

    fn at_call(&mut self, call: ExprId) -> &mut Self {
        if self.program.span(call).file != FileId::BUILT_IN {
            self.state.written_call = Some(call);
        }
        self.at(call)
    }

    /// Evaluates to a boolean, or fails.
    pub(crate) fn condition(&mut self, expr: ExprId, env: Env<'a>) -> Step<'a> {
        self.eval(expr, env).then(self, move |m, value| {
            m.at(expr).expect_base(value, Base::Bool)
        })
    }

    pub(crate) fn eval_all(
        &mut self,
        exprs: &'a [ExprId],
        env: Env<'a>,
        next: impl Fn(&mut Self, &'a [Value<'a>]) -> Step<'a> + Copy + 'a,
    ) -> Step<'a> {
        self.map(exprs, move |m, expr| m.eval(expr, env), next)
    }

    fn eval_two(
        &mut self,
        first: ExprId,
        second: ExprId,
        env: Env<'a>,
        next: impl Fn(&mut Self, Value<'a>, Value<'a>) -> Step<'a> + Copy + 'a,
    ) -> Step<'a> {
        self.eval(first, env).then(self, move |m, a| {
            m.eval(second, env).then(m, move |m, b| next(m, a, b))
        })
    }

    fn eval_fields(
        &mut self,
        fields: &'a [(Symbol, ExprId)],
        env: Env<'a>,
        next: impl Fn(&mut Self, &'a [(Symbol, Value<'a>)]) -> Step<'a> + Copy + 'a,
    ) -> Step<'a> {
        self.map(
            fields,
            move |m, field| m.eval(field.1, env),
            move |m, values| next(m, m.labelled(fields, values)),
        )
    }

    /// The labels of `fields`, with other values.
    pub fn labelled<T, U: Copy>(&self, fields: &[(Symbol, T)], values: &[U]) -> &'a [(Symbol, U)] {
        self.arena.alloc_slice_fill_iter(
            fields
                .iter()
                .zip(values)
                .map(|(field, value)| (field.0, *value)),
        )
    }

    pub(crate) fn local(&mut self, slot: Slot, env: Env<'a>) -> Value<'a> {
        let found = match slot {
            Slot::Local(back) => {
                self.charge(u64::from(back) / 16);
                env.locals.iter().nth(back as usize)
            }
            Slot::Captured(index) => env.captures.get(index as usize).copied(),
            Slot::Global(_) => None,
        };
        found.unwrap_or_else(|| {
            self.note_broken("a variable has no binding");
            Value::Unit
        })
    }

    /// Copies what a new frame needs. Front ends never capture a statement, as its slot is the same
    /// in every frame.
    pub(crate) fn capture(&mut self, captures: &[Slot], env: Env<'a>) -> &'a [Value<'a>] {
        self.arena
            .alloc_slice_fill_iter(captures.iter().map(|slot| self.local(*slot, env)))
    }

    fn close(&mut self, site: ExprId, lambda: &'a Lambda, env: Env<'a>) -> Step<'a> {
        let captures = self.capture(&lambda.captures, env);
        Step::Done(Value::Closure(self.alloc(Closure {
            site,
            lambda,
            captures,
            given: &[],
        })))
    }

    fn logic(
        &mut self,
        site: ExprId,
        logic: Logic,
        left: ExprId,
        right: ExprId,
        env: Env<'a>,
    ) -> Step<'a> {
        self.condition(left, env).then(self, move |m, truth| {
            if let Some(merged) = m.merge_logic(logic, truth, right, env) {
                return Step::Done(merged);
            }
            Step::Done(truth).decide(m.at(site), move |m, truth| match (logic, truth) {
                (Logic::And, false) => Step::answer(false),
                (Logic::Or, true) | (Logic::Implies, false) => Step::answer(true),
                _ => m.condition(right, env),
            })
        })
    }
}
