//! Wrapping: it hides what a type does not declare, and puts checks around functions.
//!
//! This follows the reference interpreter. A value that wrapping does not change is given back as
//! it is, so that remembered calls still know it.

use crate::data::{
    Array, Checking, Context, Dict, Env, Fact, Family, Form, Items, Kinds, List, Record, Source,
    Trust, Ty, Value, Wrapped,
};
use crate::machine::{Machine, Step};
use confute_core::{Base, ExprId, Symbol, Traits};

/// The constructors whose intersection a value is wrapped in.
#[derive(Clone, Copy)]
struct Conjuncts<'a> {
    types: &'a [Ty<'a>],
    /// Some other part of the intersection, such as `top`, may show anything, so nothing is hidden.
    open: bool,
    trust: Trust,
}

/// The fields that some record types and signatures declare.
type Declared<'a> = List<'a, (Symbol, Ty<'a>)>;

impl<'a> Machine<'a> {
    #[inline]
    pub(crate) fn wrap(&mut self, value: Value<'a>, ty: Ty<'a>, trust: Trust) -> Step<'a> {
        if !ty.has(Traits::SEALS) {
            return Step::Done(value);
        }
        self.wrap_in(
            value,
            Conjuncts {
                types: self.slice(&[ty]),
                open: false,
                trust,
            },
        )
    }

    fn wrap_in(&mut self, value: Value<'a>, all: Conjuncts<'a>) -> Step<'a> {
        if !all.types.iter().any(|ty| ty.has(Traits::SEALS))
            || matches!(all.types, [only] if self.is_sealed_in(value, only))
        {
            return Step::Done(value);
        }
        if self.must_pause() {
            return self.later(move |m| m.wrap_in(value, all));
        }
        if let ([only], false) = (all.types, all.open)
            && let Some(step) = self.wrap_as_known_type(value, only)
        {
            return step;
        }
        if Kinds::SCALARS.contains(self.kinds_of(value))
            && !all.types.iter().any(|ty| ty.has(Traits::TYPE))
        {
            return Step::Done(value);
        }
        let seen = self.resolve(value);
        if let Value::Lazy(_) = seen {
            return Step::Done(self.view(value, all));
        }
        let agenda = all
            .types
            .iter()
            .rev()
            .fold(List::EMPTY, |agenda, ty| agenda.with(*ty, self.arena));
        self.gather(seen, agenda, List::EMPTY, all)
            .then(self, move |_, wrapped| {
                Step::Done(if wrapped.is(seen) { value } else { wrapped })
            })
    }

    fn is_sealed_in(&mut self, value: Value<'a>, ty: Ty<'a>) -> bool {
        let ty = ty.unrefined();
        matches!(value, Value::Lazy(_))
            && self
                .known_facts(value)
                .iter()
                .any(|fact| fact.sealed && self.alike_types(fact.ty, ty))
    }

    /// A lazy value, to be wrapped when it is looked at.
    fn view(&mut self, source: Value<'a>, all: Conjuncts<'a>) -> Value<'a> {
        let ty = self.as_one_type(all);
        let provenance = crate::data::Provenance {
            varies: self.may_hold_choices([source]),
            ..crate::data::Provenance::COMPUTED
        };
        let var = self.bare_var(ty, provenance, Source::View(source, all.trust));
        if ty.is_kept_by_wrapping() && self.relies_on(all.trust) {
            let mut constraints = self.constraints(var);
            self.learn(&mut constraints, Fact { ty, sealed: true });
            self.set_constraints(
                var,
                crate::data::Constraints {
                    known: constraints.known,
                    ..Default::default()
                },
            );
        }
        Value::Lazy(var)
    }

    fn as_one_type(&self, all: Conjuncts<'a>) -> Ty<'a> {
        let ty = self.intersection_of(all.types);
        if all.open {
            self.new_type(Form::Intersection(ty, self.base(Base::Top)))
        } else {
            ty
        }
    }

    fn gather(
        &mut self,
        value: Value<'a>,
        mut agenda: List<'a, Ty<'a>>,
        mut found: List<'a, Ty<'a>>,
        mut all: Conjuncts<'a>,
    ) -> Step<'a> {
        while let Some((ty, rest)) = agenda.split() {
            if self.must_pause() {
                return self.later(move |m| m.gather(value, agenda, found, all));
            }
            agenda = rest;
            let inner = match ty.form {
                Form::Mu(_) | Form::Computed(_) => self.unfold(ty),
                Form::Equivalent(_) => {
                    return self.wrap_in_some_way(value, self.as_one_type(all), all.trust);
                }
                Form::Union(..) => self.only_arm(value, ty, all.trust),
                Form::Refine(base, _) => Step::of_type(base),
                Form::Intersection(a, b) => {
                    agenda.push(b, self.arena);
                    Step::of_type(a)
                }
                Form::Singleton(only) if self.resolve(only).as_type().is_some() => {
                    Step::of_type(self.base(Base::Type { lenient: true }))
                }
                Form::Base(Base::Top | Base::Dict)
                | Form::Kind(_)
                | Form::Singleton(_)
                | Form::Exactly(_)
                | Form::Complement(_)
                | Form::Variable(_, None) => Step::unit(),
                _ => {
                    found.push(ty, self.arena);
                    continue;
                }
            };
            match inner {
                Step::Done(Value::Type(inner)) => agenda.push(inner, self.arena),
                Step::Done(_) => all.open = true,
                step => {
                    return step.then(self, move |m, inner| match inner {
                        Value::Type(inner) => {
                            m.gather(value, agenda.with(inner, m.arena), found, all)
                        }
                        _ => m.gather(value, agenda, found, Conjuncts { open: true, ..all }),
                    });
                }
            }
        }
        self.wrap_shape(
            value,
            Conjuncts {
                types: found.oldest_first(self.arena),
                ..all
            },
        )
    }

    /// The arm of a union that holds the value, if no other may. Otherwise `()`.
    fn only_arm(&mut self, value: Value<'a>, union: Ty<'a>, trust: Trust) -> Step<'a> {
        // An arm that wraps nothing shows everything, unless it is a `field`, which says nothing of
        // other keys.
        if !union.has(Traits::SEALS) && !union.has(Traits::OPEN) {
            return Step::unit();
        }
        if union.profile.size > super::membership::MAX_ARMS {
            return self.cut_at("a very large union");
        }
        self.charge(u64::from(union.profile.size) / 2);
        let may_hold = |arm: &Ty<'a>| match (arm.unrefined().form, value) {
            (Form::Variant(cases), Value::Variant(tag, _)) => {
                cases.iter().any(|case| case.0 == tag)
            }
            _ => !arm.ignores(Kinds::of_value(value)),
        };
        let arms: Vec<Ty<'a>> = union.arms().into_iter().filter(may_hold).collect();
        if let [only] = arms[..] {
            return Step::of_type(only);
        }
        let (arms, context) = (self.slice(&arms), self.state.context);
        let fits = move |m: &mut Self, arm: Ty<'a>| {
            let checking = if arm.has(Traits::ARROW) {
                Checking::Shallow(trust)
            } else {
                Checking::Full
            };
            // A run presumes that a function is outside an arrow as readily as that it is inside.
            let doubt = if arm.has(Traits::ARROW) && arm.may_negate() {
                m.unproved_beyond("the wrapper of a union with the complement of an arrow")
            } else {
                Step::unit()
            };
            let change = move |context: &mut Context<'a>| {
                context.checking = checking;
                context.strict = false;
            };
            doubt
                .then(m, move |m, _| m.within(change, |m| m.test(value, arm)))
                .catch(m, move |m| {
                    if !arm.has(Traits::ARROW) {
                        return Step::Failed;
                    }
                    // If the arm failed after a function was presumed to be in an arrow, a run
                    // takes the value to be outside it.
                    m.state.context = context;
                    m.either(|_| Step::answer(false), |_| Step::Failed)
                })
                .then(m, |m, truth| m.split(truth))
        };
        self.map(arms, fits, move |_, answers| {
            let mut fitting = arms
                .iter()
                .zip(answers)
                .filter(|(_, answer)| answer.is(Value::Bool(true)));
            match (fitting.next(), fitting.next()) {
                (Some((only, _)), None) => Step::of_type(only),
                _ => Step::unit(),
            }
        })
        .catch(self, move |m| {
            // The check stopped at the first arm that fits, so a later one that fails is no
            // failure.
            m.state.context = context;
            Step::unit()
        })
    }

    fn parts_of(
        &self,
        all: Conjuncts<'a>,
        part: impl Fn(Ty<'a>) -> Option<Ty<'a>>,
    ) -> Conjuncts<'a> {
        let types: smallvec::SmallVec<[Ty<'a>; 4]> =
            all.types.iter().copied().filter_map(part).collect();
        Conjuncts {
            types: self.slice(&types),
            ..all
        }
    }

    fn wrap_shape(&mut self, value: Value<'a>, all: Conjuncts<'a>) -> Step<'a> {
        if all
            .types
            .iter()
            .any(|ty| ty.is_base(Base::Type { lenient: true }))
        {
            return if all.open || all.types.len() > 1 {
                Step::Done(value)
            } else {
                self.as_type(value, true)
            };
        }
        match value {
            Value::Cons(parts) => {
                let heads = self.parts_of(all, |ty| {
                    if let Form::List(item) | Form::Cons(item, _) = ty.form {
                        Some(item)
                    } else {
                        None
                    }
                });
                let tails = self.parts_of(all, |ty| {
                    Some(if let Form::Cons(_, tail) = ty.form {
                        tail
                    } else {
                        ty
                    })
                });
                self.wrap_in(parts.0, heads).then(self, move |m, head| {
                    m.wrap_in(parts.1, tails).then(m, move |m, tail| {
                        Step::Done(Value::Cons(m.renewed(parts, head, tail)))
                    })
                })
            }
            Value::Pair(parts) => self.wrap_pair(parts, all),
            Value::Variant(tag, payload) => {
                let case = |ty: Ty<'a>| {
                    if let Form::Variant(cases) = ty.form {
                        cases.iter().find(|case| case.0 == tag).map(|case| case.1)
                    } else {
                        None
                    }
                };
                self.wrap_in(*payload, self.parts_of(all, case))
                    .then(self, move |m, wrapped| {
                        Step::Done(if wrapped.is(*payload) {
                            value
                        } else {
                            Value::Variant(tag, m.alloc(wrapped))
                        })
                    })
            }
            Value::Record(record) => self.declare(record, all.types, List::EMPTY, all),
            Value::Array(array) => {
                let items = self.parts_of(all, |ty| {
                    if let Form::Array(item) = ty.form {
                        Some(item)
                    } else {
                        None
                    }
                });
                Step::Done(self.wrap_array(array, items))
            }
            Value::Dict(dict) => self.wrap_bindings(dict, all.types, all),
            _ if value.is_function() => {
                let arrows = self.parts_of(all, |ty| ty.domain().map(|_| ty));
                Step::Done(self.wrap_function(value, arrows))
            }
            _ => Step::Done(value),
        }
    }

    fn renewed(
        &self,
        old: &'a (Value<'a>, Value<'a>),
        a: Value<'a>,
        b: Value<'a>,
    ) -> &'a (Value<'a>, Value<'a>) {
        if old.0.is(a) && old.1.is(b) {
            old
        } else {
            self.alloc((a, b))
        }
    }

    fn wrap_pair(&mut self, parts: &'a (Value<'a>, Value<'a>), all: Conjuncts<'a>) -> Step<'a> {
        let pairs = self.parts_of(all, |ty| matches!(ty.form, Form::Pair(..)).then_some(ty));
        let firsts = self.parts_of(all, |ty| {
            if let Form::Pair(first, _) = ty.form {
                Some(first)
            } else {
                None
            }
        });
        self.wrap_in(parts.0, firsts).then(self, move |m, a| {
            let second = move |m: &mut Self, ty: Ty<'a>| match ty.form {
                Form::Pair(_, Family::Fixed(second)) => Step::of_type(second),
                Form::Pair(first, second) => m
                    .wrap(a, first, all.trust)
                    .then(m, move |m, a| m.dependent_part(a, first, second, true)),
                _ => Step::of_type(ty),
            };
            m.map(pairs.types, second, move |m, seconds| {
                m.wrap_in(
                    parts.1,
                    Conjuncts {
                        types: m.only_types(seconds),
                        ..all
                    },
                )
                .then(m, move |m, b| {
                    Step::Done(Value::Pair(m.renewed(parts, a, b)))
                })
            })
        })
    }

    fn wrap_array(&mut self, array: &'a Array<'a>, items: Conjuncts<'a>) -> Value<'a> {
        let ty = self.as_one_type(items);
        let mut root = array;
        let is_wrapped = match root.items {
            Items::Generated(var) => {
                var.provenance.sealed
                    && matches!(var.ty.form, Form::Array(own) if self.alike_types(own, ty))
            }
            Items::Wrapped(_, own, _) => self.alike_types(own, ty),
            _ => false,
        };
        if !is_wrapped && ty.has(Traits::SEALS) {
            root = self.alloc(Array {
                length: array.length,
                items: Items::Wrapped(array, ty, items.trust),
            });
        }
        Value::Array(root)
    }

    fn wrap_bindings(
        &mut self,
        dict: &'a Dict<'a>,
        types: &'a [Ty<'a>],
        all: Conjuncts<'a>,
    ) -> Step<'a> {
        let Some((ty, rest)) = types.split_first() else {
            return Step::Done(Value::Dict(dict));
        };
        let (Form::Field(key, _), true) = (ty.form, ty.has(Traits::SEALS)) else {
            return self.wrap_bindings(dict, rest, all);
        };
        let bound_at_key = move |m: &mut Self, ty: Ty<'a>| match ty.form {
            Form::Field(other, bound) => {
                let is_same = m.solver.equal(key, other);
                Step::Done(m.value_of(is_same)).decide(m, move |_, is_same| {
                    if is_same {
                        Step::of_type(bound)
                    } else {
                        Step::unit()
                    }
                })
            }
            _ => Step::unit(),
        };
        self.map(all.types, bound_at_key, move |m, bounds| {
            let types = m.slice(&Vec::from_iter(
                bounds.iter().filter_map(|bound| bound.as_type()),
            ));
            m.look_up(dict, key, move |m, found| {
                let Some(bound) = found else {
                    return m.wrap_bindings(dict, rest, all);
                };
                m.wrap_in(bound, Conjuncts { types, ..all })
                    .then(m, move |m, wrapped| {
                        let dict = if wrapped.is(bound) {
                            dict
                        } else {
                            m.alloc(Dict::Changed(dict, key, Some(wrapped)))
                        };
                        m.wrap_bindings(dict, rest, all)
                    })
            })
        })
    }

    fn wrap_function(&mut self, function: Value<'a>, all: Conjuncts<'a>) -> Value<'a> {
        let own: &[Ty<'a>] = match function {
            Value::Wrapped(wrapped) => wrapped.arrows,
            Value::Generated(var) if var.provenance.sealed => std::slice::from_ref(&var.ty),
            _ => &[],
        };
        let has_them = own.len() == all.types.len()
            && own
                .iter()
                .zip(all.types)
                .all(|(a, b)| self.alike_types(a, b));
        if has_them || all.types.is_empty() {
            return function;
        }
        Value::Wrapped(self.alloc(Wrapped {
            inner: function,
            arrows: all.types,
            trust: all.trust,
        }))
    }

    /// Collects the fields that `types` declare, and then wraps the record.
    fn declare(
        &mut self,
        record: &'a Record<'a>,
        types: &'a [Ty<'a>],
        declared: Declared<'a>,
        all: Conjuncts<'a>,
    ) -> Step<'a> {
        let Some((ty, rest)) = types.split_first() else {
            return self.wrap_record(record, declared.oldest_first(self.arena), all);
        };
        match ty.form {
            Form::Record(_, fields) => self.declare(
                record,
                rest,
                fields
                    .iter()
                    .fold(declared, |list, field| list.with(*field, self.arena)),
                all,
            ),
            Form::Sig(members, captures) => self.declare_members(
                record,
                (
                    members,
                    Env {
                        locals: List::EMPTY,
                        captures,
                    },
                ),
                rest,
                declared,
                all,
            ),
            _ => self.declare(record, rest, declared, all),
        }
    }

    fn declare_members(
        &mut self,
        module: &'a Record<'a>,
        (members, env): (&'a [(Symbol, ExprId)], Env<'a>),
        types: &'a [Ty<'a>],
        declared: Declared<'a>,
        all: Conjuncts<'a>,
    ) -> Step<'a> {
        let Some(((label, expr), rest)) = members.split_first() else {
            return self.declare(module, types, declared, all);
        };
        self.find_field(module, *label, move |m, found| {
            let Some(member) = found else {
                return m.declare(module, types, declared, all);
            };
            m.member_type(*expr, env, move |m, ty| {
                m.wrap(member, ty, all.trust).then(m, move |m, seen| {
                    let env = Env {
                        locals: env.locals.with(seen, m.arena),
                        ..env
                    };
                    m.declare_members(
                        module,
                        (rest, env),
                        types,
                        declared.with((*label, ty), m.arena),
                        all,
                    )
                })
            })
        })
    }

    fn wrap_record(
        &mut self,
        record: &'a Record<'a>,
        declared: &'a [(Symbol, Ty<'a>)],
        all: Conjuncts<'a>,
    ) -> Step<'a> {
        let open = all.open
            || !all
                .types
                .iter()
                .any(|ty| matches!(ty.form, Form::Record(..) | Form::Sig(..)));
        self.charge((record.fields.len() * declared.len() / 8) as u64);
        let is_declared = |label| declared.iter().any(|field| field.0 == label);
        let mut labels: Vec<Symbol> = record
            .fields
            .iter()
            .map(|field| field.0)
            .filter(|label| open || is_declared(*label))
            .collect();
        for (label, _) in declared.iter().filter(|_| record.rest.is_some()) {
            if !labels.contains(label) {
                labels.push(*label);
            }
        }
        let labels = self.slice(&labels);
        let wrap_field = move |m: &mut Self, label: Symbol| {
            m.find_field(record, label, move |m, found| {
                // Only an open record can lack it, on a path on which its check failed.
                let Some(field) = found else { return m.fail() };
                let types: Vec<Ty<'a>> = declared
                    .iter()
                    .filter(|field| field.0 == label)
                    .map(|field| field.1)
                    .collect();
                m.wrap_in(
                    field,
                    Conjuncts {
                        types: m.slice(&types),
                        open,
                        ..all
                    },
                )
            })
        };
        self.map(labels, wrap_field, move |m, values| {
            let rest = record.rest.filter(|_| open);
            let is_same = rest.is_some() == record.rest.is_some()
                && values.len() == record.fields.len()
                && values
                    .iter()
                    .zip(labels)
                    .zip(record.fields)
                    .all(|((new, label), old)| *label == old.0 && new.is(old.1));
            let fields = m
                .arena
                .alloc_slice_fill_iter(labels.iter().copied().zip(values.iter().copied()));
            Step::Done(Value::Record(if is_same {
                record
            } else {
                m.alloc(Record {
                    fields,
                    rest,
                    ..*record
                })
            }))
        })
    }
}
