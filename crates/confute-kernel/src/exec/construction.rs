//! Evaluating expressions to types.

use crate::data::{Env, Family, Form, Head, List, Mu, Predicate, Ty, Type, Value};
use crate::machine::{Machine, Step};
use crate::rules::known_type;
use confute_core::{Base, Expr, ExprId, RecordKind, Slot, Symbol, TypeExpr};

impl<'a> Machine<'a> {
    pub fn new_type(&self, form: Form<'a>) -> Ty<'a> {
        let site = self.state.context.site;
        self.alloc(Type {
            form,
            site,
            profile: self.profile(form),
            unfolded: None.into(),
            approximation: None.into(),
        })
    }

    pub fn base(&self, base: Base) -> Ty<'a> {
        self.new_type(Form::Base(base))
    }

    pub(crate) fn type_variable(&mut self, home: Option<ExprId>) -> Ty<'a> {
        let id = self.next_id();
        self.new_type(Form::Variable(id, home))
    }

    pub fn intersection_of(&self, types: &[Ty<'a>]) -> Ty<'a> {
        let both = |a, b| self.new_type(Form::Intersection(a, b));
        types
            .iter()
            .copied()
            .reduce(both)
            .unwrap_or_else(|| self.base(Base::Top))
    }

    pub fn union_of(&self, types: &[Ty<'a>]) -> Ty<'a> {
        let either = |a, b| self.new_type(Form::Union(a, b));
        types
            .iter()
            .copied()
            .reduce(either)
            .unwrap_or_else(|| self.base(Base::Bottom))
    }

    /// Goes on with a value that is known to be a type.
    pub(crate) fn with_type(
        &mut self,
        value: Value<'a>,
        next: impl FnOnce(&mut Self, Ty<'a>) -> Step<'a>,
    ) -> Step<'a> {
        match value {
            Value::Type(ty) => next(self, ty),
            _ => self.fail(),
        }
    }

    pub(crate) fn eval_type(
        &mut self,
        expr: ExprId,
        env: Env<'a>,
        next: impl Fn(&mut Self, Ty<'a>) -> Step<'a> + Copy + 'a,
    ) -> Step<'a> {
        self.eval(expr, env)
            .then(self, move |m, ty| m.with_type(ty, next))
    }

    pub(crate) fn as_type_expr(
        &mut self,
        site: ExprId,
        value: ExprId,
        lenient: bool,
        env: Env<'a>,
    ) -> Step<'a> {
        let value = match self.program[value] {
            Expr::Var(Slot::Local(_) | Slot::Captured(_) | Slot::Global(_)) => {
                self.eval(value, env)
            }
            _ => self.in_type(|m| {
                m.state.context.operand_depth = m.state.context.operand_depth.saturating_add(1);
                m.eval(value, env)
            }),
        };
        value.then(self, move |m, value| m.at(site).as_type(value, lenient))
    }

    /// The type that a value stands for.
    pub(crate) fn as_type(&mut self, value: Value<'a>, lenient: bool) -> Step<'a> {
        if let Value::Type(_) = value {
            return Step::Done(value);
        }
        if self.must_pause() {
            return self.later(move |m| m.as_type(value, lenient));
        }
        if lenient
            && let Some(ty) = self
                .suspended_type_of(value)
                .or_else(|| self.lazy_data_as_type(value))
        {
            return Step::of_type(ty);
        }
        if lenient && let Some(only) = known_type(value) {
            return self.type_equivalent_to(only);
        }
        let form = |m: &mut Self, form| Step::of_type(m.new_type(form));
        self.inspect(value, Head::Base(Base::Type { lenient: false }))
            .then(self, move |m, value| match value {
                Value::Type(_) => Step::Done(value),
                _ if !lenient || value.is_function() => m.fail(),
                Value::Pair(parts) => {
                    m.as_types(m.slice(&[parts.0, parts.1]), true, move |m, parts| {
                        form(m, Form::Pair(parts[0], Family::Fixed(parts[1])))
                    })
                }
                Value::Cons(parts) => {
                    m.as_types(m.slice(&[parts.0, parts.1]), true, move |m, parts| {
                        form(m, Form::Cons(parts[0], parts[1]))
                    })
                }
                Value::Variant(tag, payload) => {
                    m.as_types(std::slice::from_ref(payload), true, move |m, payload| {
                        form(m, Form::Variant(m.slice(&[(tag, payload[0])])))
                    })
                }
                Value::Record(record)
                    if record.kind == RecordKind::Record && record.rest.is_none() =>
                {
                    let values = m
                        .arena
                        .alloc_slice_fill_iter(record.fields.iter().map(|field| field.1));
                    m.as_types(values, true, move |m, types| {
                        form(
                            m,
                            Form::Record(record.kind, m.labelled(record.fields, types)),
                        )
                    })
                }
                Value::Record(record) if record.kind == RecordKind::Module => m.fail(),
                Value::Dict(_) | Value::Array(_) => m.fail(),
                Value::Record(_) | Value::Lazy(_) => match m.is_trusted() {
                    true => m.cut_at("a value of unknown shape, used as a type"),
                    // Of the values that it may be, a function is one that surely stands for no
                    // type.
                    false => m
                        .reveal(value, Head::Base(Base::Func))
                        .then(m, |m, _| m.fail()),
                },
                _ => form(m, Form::Singleton(value)),
            })
    }

    /// Data with no record or type in it stands for just itself, so it need not be looked at.
    fn lazy_data_as_type(&mut self, value: Value<'a>) -> Option<Ty<'a>> {
        use confute_core::Traits;
        let Value::Lazy(var) = self.resolve(value) else {
            return None;
        };
        let is_data = !var.ty.has(Traits::SEALS | Traits::NOT_PLAIN | Traits::LIST);
        is_data.then(|| self.new_type(Form::Singleton(value)))
    }

    pub(crate) fn as_types(
        &mut self,
        values: &'a [Value<'a>],
        lenient: bool,
        next: impl Fn(&mut Self, &'a [Ty<'a>]) -> Step<'a> + Copy + 'a,
    ) -> Step<'a> {
        self.map(
            values,
            move |m, value| m.as_type(value, lenient),
            move |m, types| next(m, m.only_types(types)),
        )
    }

    pub(crate) fn only_types(&self, values: &[Value<'a>]) -> &'a [Ty<'a>] {
        let ty = |value: &Value<'a>| {
            value.as_type().unwrap_or_else(|| {
                self.note_broken("a value that is no type was used as one");
                self.base(Base::Top)
            })
        };
        self.arena.alloc_slice_fill_iter(values.iter().map(ty))
    }

    pub(crate) fn build_type(&mut self, site: ExprId, ty: &'a TypeExpr, env: Env<'a>) -> Step<'a> {
        let done = move |m: &mut Self, form| Step::of_type(m.at(site).new_type(form));
        match ty {
            TypeExpr::Base(base) => done(self, Form::Base(*base)),
            TypeExpr::Total(ty) => self.eval(*ty, env),
            TypeExpr::List(item) => {
                self.eval_type(*item, env, move |m, item| done(m, Form::List(item)))
            }
            TypeExpr::Array(item) => {
                self.eval_type(*item, env, move |m, item| done(m, Form::Array(item)))
            }
            TypeExpr::Complement(ty) => {
                self.eval_type(*ty, env, move |m, ty| done(m, Form::Complement(ty)))
            }
            TypeExpr::Pair(a, b) => {
                self.eval_family(*a, *b, env, move |m, a, b| done(m, Form::Pair(a, b)))
            }
            TypeExpr::Arrow {
                domain,
                codomain,
                determinism,
            } => self.eval_family(*domain, *codomain, env, move |m, a, b| {
                done(m, Form::Arrow(a, b, *determinism))
            }),
            TypeExpr::Union(a, b) => self.eval_type(*a, env, move |m, a| {
                m.eval_type(*b, env, move |m, b| done(m, Form::Union(a, b)))
            }),
            TypeExpr::Intersection(a, b) => self.eval_type(*a, env, move |m, a| {
                m.eval_type(*b, env, move |m, b| done(m, Form::Intersection(a, b)))
            }),
            TypeExpr::Record(fields) => self.eval_labelled(fields, env, move |m, fields| {
                done(m, Form::Record(RecordKind::Record, fields))
            }),
            TypeExpr::Variant(cases) => {
                self.eval_labelled(cases, env, move |m, cases| done(m, Form::Variant(cases)))
            }
            TypeExpr::Sig { captures, members } => {
                let captures = self.capture(captures, env);
                done(self, Form::Sig(members, captures))
            }
            TypeExpr::Refine { base, predicate } => self.eval_type(*base, env, move |m, base| {
                m.in_type(|m| m.eval(*predicate, env))
                    .then(m, move |m, code| {
                        done(m, Form::Refine(base, Predicate::Code(code)))
                    })
            }),
            TypeExpr::Mu {
                captures,
                params,
                body,
            } => {
                let captures = self.capture(captures, env);
                Step::Done(self.at(site).mu_value(Mu {
                    site,
                    body: *body,
                    params: *params,
                    captures,
                    given: &[],
                }))
            }
            TypeExpr::Singleton(value) => self
                .in_type(|m| m.eval(*value, env))
                .then(self, move |m, value| done(m, Form::Singleton(value))),
            TypeExpr::Field { key, value } => self
                .in_type(|m| m.eval(*key, env))
                .then(self, move |m, key| {
                    m.at(site).expect_base(key, Base::String)
                })
                .then(self, move |m, key| {
                    let key = m.term(key);
                    m.eval_type(*value, env, move |m, value| {
                        done(m, Form::Field(key, value))
                    })
                }),
        }
    }

    fn eval_family(
        &mut self,
        first: ExprId,
        family: confute_core::Family,
        env: Env<'a>,
        next: impl Fn(&mut Self, Ty<'a>, Family<'a>) -> Step<'a> + Copy + 'a,
    ) -> Step<'a> {
        self.eval_type(first, env, move |m, first| {
            m.eval(family.expr(), env)
                .then(m, move |m, second| match family {
                    confute_core::Family::Fixed(_) => {
                        m.with_type(second, |m, ty| next(m, first, Family::Fixed(ty)))
                    }
                    confute_core::Family::Dependent(_) => next(m, first, Family::Dependent(second)),
                })
        })
    }

    fn eval_labelled(
        &mut self,
        parts: &'a [(Symbol, ExprId)],
        env: Env<'a>,
        next: impl Fn(&mut Self, &'a [(Symbol, Ty<'a>)]) -> Step<'a> + Copy + 'a,
    ) -> Step<'a> {
        self.map(
            parts,
            move |m, part| m.eval_type(part.1, env, |_, ty| Step::of_type(ty)),
            move |m, types| next(m, m.labelled(parts, m.only_types(types))),
        )
    }

    pub(crate) fn mu_value(&mut self, mu: Mu<'a>) -> Value<'a> {
        let is_complete = mu.given.len() >= mu.params as usize;
        let mu = self.alloc(mu);
        if is_complete {
            Value::Type(self.new_type(Form::Mu(mu)))
        } else {
            Value::MuFunction(mu)
        }
    }

    /// The body of a `mu` type, in which the recursion is still folded.
    pub(crate) fn mu_body(&mut self, ty: Ty<'a>, mu: &'a Mu<'a>) -> Step<'a> {
        let itself = if mu.params == 0 {
            Value::Type(ty)
        } else {
            Value::MuFunction(self.alloc(Mu { given: &[], ..*mu }))
        };
        let locals = [itself]
            .iter()
            .chain(mu.given)
            .fold(List::EMPTY, |locals, value| locals.with(*value, self.arena));
        self.in_type(|m| {
            m.eval(
                mu.body,
                Env {
                    locals,
                    captures: mu.captures,
                },
            )
        })
    }
}
