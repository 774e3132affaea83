//! Lazy initialisation: a made-up value gets its shape, and its predicates are assumed, only when
//! the path looks at it. Assuming less allows more runs.
//!
//! Side condition, [`Machine::is_well_formed`]: the code in its type cannot fail. That code runs late
//! or never, so a branch of its own looks for a value on which it does:
//!
//! ```text
//! let ignore (xs : list { n : int | 1 / n > 0 }) : int = 0
//! ```
//!
//! That branch builds the value in a hole that the witness already mentions.

use crate::data::{
    Array, Checking, Dict, Env, Family, Form, Identity, Instance, Items, List, Mu, Provenance,
    Record, State, SymbolicVar, Ty, Value,
};
use crate::machine::{Machine, Step};
use crate::reason::Reason;
use confute_core::{Base, Expr, ExprId, RecordKind, Symbol, Traits};

/// How many instances of one `mu` are checked as they are, and how many in all, before and after
/// generalising.
const EXACT_INSTANCES: usize = 2;
const MAX_INSTANCES: usize = 8;

/// The `mu`s around the part being checked, each with what it captured and was given.
type Seen<'a> = List<'a, (ExprId, Instance<'a>)>;

const RAW: Provenance = Provenance::INPUT;

impl<'a> Machine<'a> {
    /// Adds the branches on which testing some value against `ty` fails.
    pub(crate) fn check_well_formed(
        &mut self,
        ty: Ty<'a>,
        record: impl Fn(&mut Self, Value<'a>) + Copy + 'a,
    ) -> Step<'a> {
        if self.is_well_formed(ty) {
            return Step::unit();
        }
        self.aside(|m| {
            // The predicates are run on the other branch too, so this one can wait.
            m.state.route.detours += 2;
            m.state.route.switches += 1;
            let hole = m.hole();
            record(m, Value::Lazy(hole));
            m.begin_check(hole, ty)
        })
    }

    pub(crate) fn is_well_formed(&mut self, ty: Ty<'a>) -> bool {
        if !may_run_code(ty)
            || self.strategy.is_random
            || self
                .state
                .path
                .well_formed
                .iter()
                .take(16)
                .any(|done| std::ptr::eq(done, ty))
        {
            return true;
        }
        if self.is_hopeless(ty.site) {
            return false;
        }
        let abstracted = self.findings.abstracted;
        let is_sound = self.proves(self.share(8), move |m| {
            m.state.context.abstracting = true;
            let hole = m.hole();
            m.begin_check(hole, ty)
                .then(m, |_, _| Step::Closed(Reason::Passed))
        });
        self.findings.abstracted = abstracted;
        if is_sound {
            self.state.path.well_formed.push(ty, self.arena);
        } else {
            self.findings.setbacks.push(ty.site);
        }
        is_sound
    }

    fn begin_check(&mut self, hole: &'a SymbolicVar<'a>, ty: Ty<'a>) -> Step<'a> {
        let context = &mut self.state.context;
        context.checking = Checking::Full;
        context.assuming = false;
        self.check_at(hole, ty, List::EMPTY)
    }

    fn hole(&mut self) -> &'a SymbolicVar<'a> {
        self.new_var(self.base(Base::Top), RAW)
    }

    /// Fills `hole` with what `fill` builds around a new hole, and checks that one.
    fn check_inside(
        &mut self,
        hole: &'a SymbolicVar<'a>,
        ty: Ty<'a>,
        seen: Seen<'a>,
        fill: impl FnOnce(&mut Self, Value<'a>) -> Value<'a>,
    ) -> Step<'a> {
        if !may_run_code(ty) {
            return Step::unit();
        }
        let inner = self.hole();
        let value = fill(self, Value::Lazy(inner));
        self.update_constraints(hole, |constraints, _| constraints.value = Some(value));
        self.check_at(inner, ty, seen)
    }

    fn check_at(&mut self, hole: &'a SymbolicVar<'a>, ty: Ty<'a>, seen: Seen<'a>) -> Step<'a> {
        if !may_run_code(ty) {
            return Step::unit();
        }
        if self.must_pause() {
            return self.later(move |m| m.check_at(hole, ty, seen));
        }
        let handle = Value::Lazy(hole);
        match ty.form {
            Form::Refine(base, predicate) => self.check_then(hole, base, seen, |m| {
                m.generate(base, RAW).then(m, move |m, value| {
                    m.update_constraints(hole, |constraints, _| constraints.value = Some(value));
                    // A value on which it does not return is just no member.
                    m.run_predicate_with(None, predicate, value)
                })
            }),
            Form::Union(a, b) | Form::Intersection(a, b) => self.check_then(hole, a, seen, |m| {
                // The right side is tested only if the left one leaves the answer open. If it can
                // fail, the value that shows it is no sample of those that get there, so all of
                // them are tested.
                let (is_reached, start) = (matches!(ty.form, Form::Intersection(..)), m.state);
                if !is_reached && !a.kinds().intersects(b.kinds()) {
                    return m.check_at(hole, b, seen);
                }
                m.check_at(hole, b, seen).catch(m, move |m| {
                    m.state = State {
                        route: m.state.route,
                        ..start
                    };
                    m.assuming(|m| m.test(handle, a))
                        .assumed(m, is_reached)
                        .then(m, move |m, _| m.test(handle, b))
                })
            }),
            Form::Complement(inner) | Form::Equivalent(inner) => self.check_at(hole, inner, seen),
            Form::List(item) => self.check_inside(hole, item, seen, |m, item| m.list_of(&[item])),
            Form::Array(item) => self.check_inside(hole, item, seen, |m, item| {
                Value::Array(m.alloc(Array {
                    length: Value::Int(1),
                    items: Items::Listed(m.slice(&[item])),
                }))
            }),
            Form::Field(key, bound) => self.check_inside(hole, bound, seen, |m, bound| {
                Value::Dict(m.alloc(Dict::Changed(&Dict::Empty, key, Some(bound))))
            }),
            Form::Variant(cases) => self.fork(cases.len(), |m, index| {
                let (tag, case) = cases[index];
                m.check_inside(hole, case, seen, |m, payload| {
                    Value::Variant(tag, m.alloc(payload))
                })
                .then(m, |_, _| Step::Closed(Reason::Passed))
            }),
            Form::Pair(first, second) => self.check_two(hole, (first, second), seen, Value::Pair),
            Form::Cons(head, tail) => {
                self.check_two(hole, (head, Family::Fixed(tail)), seen, Value::Cons)
            }
            Form::Record(kind, fields) => self.check_fields(hole, kind, fields, List::EMPTY, seen),
            Form::Sig(members, captures) => self.check_members(
                hole,
                members,
                Env {
                    locals: List::EMPTY,
                    captures,
                },
                List::EMPTY,
                seen,
            ),
            Form::Mu(mu) => self.check_mu(hole, ty, mu, seen),
            _ => Step::unit(),
        }
    }

    fn check_then(
        &mut self,
        hole: &'a SymbolicVar<'a>,
        first: Ty<'a>,
        seen: Seen<'a>,
        rest: impl Fn(&mut Self) -> Step<'a>,
    ) -> Step<'a> {
        if !may_run_code(first) {
            return rest(self);
        }
        self.either(
            |m| {
                m.check_at(hole, first, seen)
                    .then(m, |_, _| Step::Closed(Reason::Passed))
            },
            rest,
        )
    }

    fn check_two(
        &mut self,
        hole: &'a SymbolicVar<'a>,
        (first, second): (Ty<'a>, Family<'a>),
        seen: Seen<'a>,
        join: fn(&'a (Value<'a>, Value<'a>)) -> Value<'a>,
    ) -> Step<'a> {
        self.either(
            |m| {
                m.check_inside(hole, first, seen, |m, a| join(m.alloc((a, Value::Nil))))
                    .then(m, |_, _| Step::Closed(Reason::Passed))
            },
            |m| {
                m.generate(first, RAW).then(m, move |m, a| {
                    m.update_constraints(hole, |constraints, arena| {
                        constraints.value = Some(join(arena.alloc((a, Value::Nil))))
                    });
                    m.instantiate(second, a, move |m, ty| {
                        m.check_inside(hole, ty, seen, |m, b| join(m.alloc((a, b))))
                    })
                })
            },
        )
    }

    fn check_fields(
        &mut self,
        hole: &'a SymbolicVar<'a>,
        kind: RecordKind,
        fields: &'a [(Symbol, Ty<'a>)],
        earlier: List<'a, (Symbol, Value<'a>)>,
        seen: Seen<'a>,
    ) -> Step<'a> {
        let Some(((label, ty), rest)) = fields
            .split_first()
            .filter(|_| fields.iter().any(|field| may_run_code(field.1)))
        else {
            return Step::unit();
        };
        let fill = |m: &mut Self, value| {
            m.record_so_far(kind, earlier.with((*label, value), m.arena), rest)
        };
        self.either(
            |m| {
                m.check_inside(hole, ty, seen, fill)
                    .then(m, |_, _| Step::Closed(Reason::Passed))
            },
            |m| {
                m.generate(ty, RAW).then(m, move |m, value| {
                    m.check_fields(
                        hole,
                        kind,
                        rest,
                        earlier.with((*label, value), m.arena),
                        seen,
                    )
                })
            },
        )
    }

    fn check_members(
        &mut self,
        hole: &'a SymbolicVar<'a>,
        members: &'a [(Symbol, ExprId)],
        env: Env<'a>,
        earlier: List<'a, (Symbol, Value<'a>)>,
        seen: Seen<'a>,
    ) -> Step<'a> {
        let Some(((label, expr), rest)) = members.split_first() else {
            return Step::unit();
        };
        let so_far = self.record_so_far(RecordKind::Module, earlier, members);
        self.update_constraints(hole, |constraints, _| constraints.value = Some(so_far));
        self.member_type(*expr, env, move |m, ty| {
            let fill = |m: &mut Self, value| {
                m.record_so_far(
                    RecordKind::Module,
                    earlier.with((*label, value), m.arena),
                    rest,
                )
            };
            m.either(
                |m| {
                    m.check_inside(hole, ty, seen, fill)
                        .then(m, |_, _| Step::Closed(Reason::Passed))
                },
                |m| {
                    m.generate(ty, RAW).then(m, move |m, value| {
                        let env = Env {
                            locals: env.locals.with(value, m.arena),
                            ..env
                        };
                        m.check_members(
                            hole,
                            rest,
                            env,
                            earlier.with((*label, value), m.arena),
                            seen,
                        )
                    })
                },
            )
        })
    }

    /// The fields that a test does not reach may hold anything.
    fn record_so_far<T>(
        &mut self,
        kind: RecordKind,
        earlier: List<'a, (Symbol, Value<'a>)>,
        later: &[(Symbol, T)],
    ) -> Value<'a> {
        self.charge(later.len() as u64 / 4);
        let fields = later.iter().fold(earlier, |fields, field| {
            fields.with((field.0, Value::Unit), self.arena)
        });
        Value::Record(self.alloc(Record {
            kind,
            fields: fields.oldest_first(self.arena),
            rest: None,
            identity: Identity::Unknown,
        }))
    }

    /// Whether it is a call that was put off, which is known not to fail, and that can build no
    /// type with code in it.
    fn is_plain_call(&self, mu: &Mu<'a>, values: &[Value<'a>]) -> bool {
        let code = Traits::CODE | Traits::MU;
        let mut is_plain = matches!(self.program[mu.site], Expr::Lambda(_))
            && !self
                .goal
                .analysis
                .traits(mu.body)
                .intersects(code | Traits::CALLS_UNKNOWN);
        let is_whole = self.visit_parts(values.iter().copied(), |part| match part {
            Value::Type(ty) => is_plain &= !ty.has(code),
            Value::Lazy(var) => {
                is_plain &= !(var.provenance.computed && var.ty.has(Traits::TYPE | Traits::OPEN))
            }
            _ => {}
        });
        is_plain && is_whole
    }

    fn check_mu(
        &mut self,
        hole: &'a SymbolicVar<'a>,
        ty: Ty<'a>,
        mu: &'a Mu<'a>,
        seen: Seen<'a>,
    ) -> Step<'a> {
        let values = self.joined(mu.captures, mu.given);
        if self.is_plain_call(mu, values) {
            return Step::unit();
        }
        let earlier: Vec<Instance<'a>> = seen
            .iter()
            .filter(|entry| entry.0 == mu.site)
            .map(|entry| entry.1)
            .collect();
        if earlier
            .iter()
            .any(|instance| self.is_instance(values, *instance))
        {
            return Step::unit();
        }
        let go_on = move |m: &mut Self, ty, instance| {
            m.unfolded(ty, move |m, body| {
                m.check_at(hole, body, seen.with((mu.site, instance), m.arena))
            })
        };
        match earlier.len() {
            ..EXACT_INSTANCES => go_on(
                self,
                ty,
                Instance {
                    values,
                    types: None,
                },
            ),
            MAX_INSTANCES.. => self
                .at(mu.site)
                .cut_at("a recursive type whose parameters keep changing"),
            _ => self.generalise(earlier[0], values, move |m, instance| {
                let (captures, given) = instance.values.split_at(mu.captures.len());
                let form = Form::Mu(m.alloc(Mu {
                    captures,
                    given,
                    ..*mu
                }));
                let general = m.at(mu.site).new_type(form);
                go_on(m, general, instance)
            }),
        }
    }
}

/// The code under an arrow runs only at a call, and is checked there.
fn may_run_code(ty: Ty) -> bool {
    ty.has(Traits::CODE | Traits::MU)
        && !matches!(
            ty.form,
            Form::Arrow(..) | Form::Computed(_) | Form::Singleton(_) | Form::Exactly(_)
        )
}
