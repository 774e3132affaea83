//! Making up members of types.

use crate::data::{
    Array, Dict, Env, Fact, Family, Form, Head, Identity, Items, Kinds, List, Provenance, Record,
    Source, SymbolicVar, Ty, Value,
};
use crate::machine::{Machine, Step};
use crate::reason::Reason;
use confute_core::{Base, ExprId, RecordKind, Symbol, Traits};
use confute_solver::{Solver, Sort};
use smallvec::SmallVec;

/// Larger types are taken apart only on demand.
const MAX_EAGER_SIZE: u32 = 200;
/// A predicate may call a function whose result has that predicate.
const MAX_EAGER_DEPTH: u16 = 3;

impl<'a> Machine<'a> {
    /// Any member of `ty`.
    pub fn generate(&mut self, ty: Ty<'a>, provenance: Provenance) -> Step<'a> {
        if self.must_pause() {
            return self.later(move |m| m.generate(ty, provenance));
        }
        if let Some(step) = self.by_wrapping(ty, provenance, |m, bare| m.generate(ty, bare)) {
            return step;
        }
        match ty.form {
            Form::Base(Base::Type { lenient: true }) if !provenance.sealed => {}
            Form::Base(Base::Top) => {}
            Form::Base(_) | Form::Arrow(..) | Form::Array(_) => return self.build(ty, provenance),
            Form::Singleton(only) if !ty.has(Traits::TWINS) => return Step::Done(only),
            Form::Singleton(Value::Type(only)) if provenance.sealed => {
                return self.type_equivalent_to(only);
            }
            Form::Exactly(only) => {
                self.blur_guessed(only);
                return Step::Done(only);
            }
            _ => {}
        }
        let var = self.new_var(ty, provenance);
        self.initialise_eagerly(var)
    }

    /// Any member of a type that the program wrote, and whose own code may fail. `record` hears of
    /// it first.
    pub(crate) fn input(
        &mut self,
        ty: Ty<'a>,
        provenance: Provenance,
        record: impl Fn(&mut Self, Value<'a>) + Copy + 'a,
    ) -> Step<'a> {
        if let Some(step) = self.by_wrapping(ty, provenance, |m, bare| m.input(ty, bare, record)) {
            return step;
        }
        if !ty.has(Traits::CODE | Traits::MU) {
            return self.generate(ty, provenance).then(self, move |m, value| {
                record(m, value);
                Step::Done(value)
            });
        }
        let context = self.state.context;
        let needs_check = !provenance.computed && !context.assuming && context.generation == 0;
        let checked = if needs_check {
            self.check_well_formed(ty, record)
        } else {
            Step::unit()
        };
        checked.then(self, move |m, _| {
            let var = m.new_var(ty, provenance);
            record(m, Value::Lazy(var));
            m.initialise_eagerly(var)
        })
    }

    /// Puts on the path what its types say of a new value, as far as that takes no fork.
    pub(crate) fn initialise_eagerly(&mut self, var: &'a SymbolicVar<'a>) -> Step<'a> {
        let (constraints, handle, context) =
            (self.constraints(var), Value::Lazy(var), self.state.context);
        let kinds = constraints.kinds();
        if kinds.is_empty() {
            return Step::Closed(Reason::NoMember);
        }
        let has_one_shape = |fact: Fact| match fact.ty.form {
            Form::List(_)
            | Form::Mu(_)
            | Form::AnyInstance(_)
            | Form::Computed(_)
            | Form::Union(..) => false,
            Form::Variant(cases) => cases.len() == 1,
            Form::Singleton(_) if fact.ty.has(Traits::TWINS) => false,
            Form::Base(Base::Type { lenient: true }) => fact.sealed,
            _ => fact.ty.profile.size <= MAX_EAGER_SIZE,
        };
        let is_shaped =
            !constraints.pending.is_empty() && constraints.pending.iter().all(has_one_shape);
        let step = match (is_shaped, constraints.unrun.is_empty()) {
            (_, false) if context.type_depth > MAX_EAGER_DEPTH => None,
            (true, _) if !constraints.has(Traits::CODE) => Some(self.force(handle)),
            (true, _) => self.without_forking(move |m| m.force(handle)),
            (false, false) if context.abstracting => {
                self.without_forking(move |m| m.assume_predicates(var))
            }
            (false, _) => None,
        };
        step.unwrap_or(Step::unit()).then(self, move |m, _| {
            // The handle remembers the types, which saves testing a structure again.
            let is_simple = Kinds::SCALARS.contains(kinds) && !constraints.has(Traits::VARIABLE)
                || kinds == Kinds::TYPE;
            Step::Done(if is_simple { m.resolve(handle) } else { handle })
        })
    }

    /// A member of a type that has a constructor at its head.
    pub(crate) fn build(&mut self, ty: Ty<'a>, provenance: Provenance) -> Step<'a> {
        match ty.form {
            Form::Sig(..) | Form::Record(RecordKind::Module, _) | Form::Arrow(..)
                if provenance.is_shared =>
            {
                self.cut_at("the parts of a module or function that was compared")
            }
            Form::Base(base) => self.build_base(base, ty, provenance),
            Form::List(item) => self.either(
                |_| Step::Done(Value::Nil),
                |m| m.build_cons(item, ty, provenance),
            ),
            Form::Cons(head, tail) => {
                let list = self.new_type(Form::Intersection(tail, self.head_type(Head::List)));
                self.build_cons(
                    head,
                    if tail.kinds() == Kinds::LIST {
                        tail
                    } else {
                        list
                    },
                    provenance,
                )
            }
            Form::Array(item) => {
                let (var, length) = (self.with_parts(ty, item, provenance), self.fresh(Sort::Int));
                let bound = if item.kinds().is_empty() {
                    Solver::equal
                } else {
                    Solver::less_or_equal
                };
                let is_length = self.binary(bound, Value::Int(0), length);
                self.state.path.open.push(var, self.arena);
                self.update_constraints(var, |constraints, _| {
                    constraints.length = length.as_term()
                });
                let array = Value::Array(self.alloc(Array {
                    length,
                    items: Items::Generated(var),
                }));
                self.assume(is_length)
                    .then(self, move |m, _| m.limit_length(length))
                    .giving(self, array)
            }
            Form::Pair(first, second) => {
                self.generate(first, provenance).then(self, move |m, a| {
                    m.assuming(|m| m.dependent_part(a, first, second, provenance.sealed))
                        .then(m, move |m, ty| {
                            m.with_type(ty, |m, ty| m.generate(ty, provenance))
                        })
                        .then(m, move |m, b| Step::Done(Value::Pair(m.alloc((a, b)))))
                })
            }
            Form::Record(kind, fields) => self.map(
                fields,
                move |m, field| m.generate(field.1, provenance),
                move |m, values| {
                    Step::Done(m.generated_record(kind, m.labelled(fields, values), provenance))
                },
            ),
            Form::Sig(members, captures) => self.build_module(members, captures, provenance),
            Form::Variant(cases) => self.build_variant(cases, provenance),
            Form::Singleton(only) if ty.has(Traits::TWINS) => self.twin_of(only, provenance),
            Form::Arrow(..) => Step::Done(Value::Generated(self.with_parts(ty, ty, provenance))),
            Form::Field(key, bound) => {
                self.generate(bound, provenance)
                    .then(self, move |m, value| {
                        let var = m.bare_var(ty, provenance, Source::Fresh);
                        m.update_constraints(var, |constraints, arena| {
                            constraints
                                .entries
                                .push((Value::Term(Sort::String, key), Some(value)), arena)
                        });
                        Step::Done(Value::Dict(m.alloc(Dict::Generated(var))))
                    })
            }
            _ => self.generate(ty, provenance),
        }
    }

    fn build_base(&mut self, base: Base, ty: Ty<'a>, provenance: Provenance) -> Step<'a> {
        Step::Done(match base {
            Base::Int => self.any_integer(),
            Base::Bool => self.fresh(Sort::Bool),
            Base::String => {
                let text = self.fresh(Sort::String);
                let length = self.build_term(confute_core::Op::StringLength, &[text]);
                return self.limit_length(length).giving(self, text);
            }
            Base::Unit => Value::Unit,
            Base::Float => self.any_float(),
            Base::Top => Value::Lazy(self.new_var(ty, provenance)),
            Base::Bottom => return Step::Closed(Reason::NoMember),
            Base::Func => {
                Value::Generated(self.bare_var(ty, provenance.sealed_if(false), Source::Fresh))
            }
            Base::Dict => {
                let var = self.bare_var(ty, provenance, Source::Fresh);
                Value::Dict(self.alloc(Dict::Generated(var)))
            }
            Base::Type { lenient: true } if !provenance.sealed => {
                return self.either(
                    |m| m.build_base(base, ty, provenance.sealed_if(true)),
                    |m| {
                        let data = m.new_type(Form::Complement(m.head_type(Head::TYPE)));
                        m.generate(data, provenance)
                    },
                );
            }
            Base::Type { .. } => return self.any_type(provenance),
        })
    }

    /// Most branches are never followed, so a payload is built only on its own branch.
    fn build_variant(&mut self, cases: &'a [(Symbol, Ty<'a>)], provenance: Provenance) -> Step<'a> {
        let mut order: SmallVec<[usize; 16]> = (0..cases.len())
            .filter(|index| !cases[*index].1.kinds().is_empty())
            .collect();
        order.sort_by_key(|index| cases[*index].1.has(Traits::MU));
        self.fork(order.len(), |_, rank| {
            Step::Done(Value::Int(order[rank] as i64))
        })
        .then(self, move |m, index| {
            let Value::Int(index) = index else {
                return m.broken("a fork over cases gave no index");
            };
            let (tag, case) = cases[index as usize];
            m.generate(case, provenance).then(m, move |m, payload| {
                Step::Done(Value::Variant(tag, m.alloc(payload)))
            })
        })
    }

    fn with_parts(
        &mut self,
        ty: Ty<'a>,
        part: Ty<'a>,
        provenance: Provenance,
    ) -> &'a SymbolicVar<'a> {
        let var = self.bare_var(ty, provenance, Source::Fresh);
        self.update_constraints(var, |constraints, arena| {
            constraints.parts.push(part, arena)
        });
        var
    }

    fn build_cons(&mut self, head: Ty<'a>, tail: Ty<'a>, provenance: Provenance) -> Step<'a> {
        self.generate(head, provenance).then(self, move |m, head| {
            m.generate(tail, provenance).then(m, move |m, tail| {
                Step::Done(Value::Cons(m.alloc((head, tail))))
            })
        })
    }

    /// The type of a pair's second part.
    pub(crate) fn dependent_part(
        &mut self,
        value: Value<'a>,
        first: Ty<'a>,
        second: Family<'a>,
        sealed: bool,
    ) -> Step<'a> {
        if let Family::Fixed(ty) = second {
            return Step::of_type(ty);
        }
        self.seen_through(value, first, sealed)
            .then(self, move |m, value| {
                m.instantiate(second, value, |_, ty| Step::of_type(ty))
            })
    }

    /// A member of `ty` as the code in a type sees it.
    pub(crate) fn seen_through(&mut self, value: Value<'a>, ty: Ty<'a>, sealed: bool) -> Step<'a> {
        if sealed {
            Step::Done(value)
        } else {
            self.wrap(value, ty, self.trust_in_checks())
        }
    }

    /// The type of a signature's member, given the earlier members, wrapped.
    pub(crate) fn member_type(
        &mut self,
        expr: ExprId,
        env: Env<'a>,
        next: impl Fn(&mut Self, Ty<'a>) -> Step<'a> + Copy + 'a,
    ) -> Step<'a> {
        self.in_type(|m| m.eval(expr, env))
            .then(self, move |m, ty| m.with_type(ty, next))
    }

    fn build_module(
        &mut self,
        members: &'a [(Symbol, ExprId)],
        captures: &'a [Value<'a>],
        provenance: Provenance,
    ) -> Step<'a> {
        self.build_members(
            members,
            Env {
                locals: List::EMPTY,
                captures,
            },
            List::EMPTY,
            provenance,
        )
    }

    fn build_members(
        &mut self,
        members: &'a [(Symbol, ExprId)],
        env: Env<'a>,
        built: List<'a, (Symbol, Value<'a>)>,
        provenance: Provenance,
    ) -> Step<'a> {
        let Some(((label, expr), rest)) = members.split_first() else {
            return Step::Done(self.generated_record(
                RecordKind::Module,
                built.oldest_first(self.arena),
                provenance,
            ));
        };
        self.assuming(|m| m.member_type(*expr, env, |_, ty| Step::of_type(ty)))
            .then(self, move |m, ty| {
                let Value::Type(ty) = ty else {
                    return m.broken("the type of a member is no type");
                };
                m.generate(ty, provenance).then(m, move |m, member| {
                    m.seen_through(member, ty, provenance.sealed)
                        .then(m, move |m, seen| {
                            let env = Env {
                                locals: env.locals.with(seen, m.arena),
                                ..env
                            };
                            m.build_members(
                                rest,
                                env,
                                built.with((*label, member), m.arena),
                                provenance,
                            )
                        })
                })
            })
    }

    fn generated_record(
        &mut self,
        kind: RecordKind,
        fields: &'a [(Symbol, Value<'a>)],
        provenance: Provenance,
    ) -> Value<'a> {
        let rest = (!provenance.sealed)
            .then(|| self.bare_var(self.base(Base::Top), provenance, Source::Fresh));
        let identity = if kind == RecordKind::Module && !provenance.computed {
            Identity::Input(self.fresh_id())
        } else {
            Identity::Unknown
        };
        Value::Record(self.alloc(Record {
            kind,
            fields,
            rest,
            identity,
        }))
    }
}
