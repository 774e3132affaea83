//! Assuming that a value is in a type, or that it is not.

use crate::data::{Checking, Fact, Family, Form, Items, Source, SymbolicVar, Ty, Value};
use crate::machine::{Machine, Step};
use crate::reason::Reason;
use crate::rules::may_share;
use confute_core::Base;

impl<'a> Machine<'a> {
    /// Keeps the paths on which `value` is in `ty`. It looks at as little of the value as it can.
    pub fn constrain(&mut self, value: Value<'a>, ty: Ty<'a>) -> Step<'a> {
        if self.must_pause() {
            return self.later(move |m| m.constrain(value, ty));
        }
        if ty.is_base(Base::Top) {
            return Step::unit();
        }
        let Value::Lazy(var) = value else {
            return self.constrain_seen(value, ty);
        };
        let constraints = self.constraints(var);
        let fact = Fact { ty, sealed: false };
        match (
            self.recorded(&constraints, ty),
            constraints.value,
            var.source,
        ) {
            (Some(true), ..) => Step::unit(),
            (Some(false), ..) => Step::Closed(Reason::NoMember),
            (None, Some(bound), _) => self.constrain(bound, ty).then(self, move |m, _| {
                m.update_constraints(var, |constraints, arena| {
                    constraints.known.push(fact, arena)
                });
                Step::unit()
            }),
            // Wrapping only takes away, so nothing need be assumed of a view.
            (None, None, Source::View(..)) if self.state.context.abstracting => Step::unit(),
            (None, None, Source::View(..)) => self
                .force(value)
                .then(self, move |m, _| m.constrain(value, ty)),
            (None, None, Source::Fresh) => self
                .add_fact(var, fact)
                .then(self, move |m, _| m.initialise_eagerly(var)),
        }
    }

    pub(crate) fn add_fact(&mut self, var: &'a SymbolicVar<'a>, fact: Fact<'a>) -> Step<'a> {
        let mut constraints = self.constraints(var);
        if !may_share(var, &constraints, fact.ty) {
            return Step::unit();
        }
        self.learn(&mut constraints, fact);
        self.set_constraints(var, constraints);
        if self.is_contradictory(&constraints) {
            Step::Closed(Reason::NoMember)
        } else {
            Step::unit()
        }
    }

    fn constrain_seen(&mut self, value: Value<'a>, ty: Ty<'a>) -> Step<'a> {
        let both =
            |m: &mut Self, a, s, b, t| m.constrain(a, s).then(m, move |m, _| m.constrain(b, t));
        match (ty.form, value) {
            (Form::Intersection(a, b), _) => both(self, value, a, value, b),
            (Form::Complement(inner), _) => self.exclude(value, inner),
            (Form::Equivalent(inner), _) => self.constrain(value, inner),
            (Form::Refine(base, _), _) => self.constrain(value, base).then(self, move |m, _| {
                m.assume_predicate(value, Fact { ty, sealed: false })
            }),
            (Form::Mu(_) | Form::Computed(_), _) => {
                self.assuming(|m| m.unfold(ty)).then(self, move |m, body| {
                    m.with_type(body, |m, body| m.constrain(value, body))
                })
            }
            (Form::AnyInstance(_), _) => Step::unit(),
            (Form::Exactly(only), _) => {
                self.blur_guessed(only);
                self.unify(value, only)
            }
            (Form::List(item), Value::Cons(parts)) => both(self, parts.0, item, parts.1, ty),
            (Form::Cons(a, b), Value::Cons(parts))
            | (Form::Pair(a, Family::Fixed(b)), Value::Pair(parts)) => {
                both(self, parts.0, a, parts.1, b)
            }
            (Form::Variant(cases), Value::Variant(tag, payload)) => {
                match cases.iter().find(|case| case.0 == tag) {
                    Some(case) => self.constrain(*payload, case.1),
                    None => Step::Closed(Reason::NoMember),
                }
            }
            (Form::Record(kind, fields), Value::Record(record)) if kind == record.kind => self
                .each(fields, move |m, (label, ty)| {
                    m.find_field(record, label, move |m, found| {
                        found.map_or(Step::Closed(Reason::NoMember), |field| {
                            m.constrain(field, ty)
                        })
                    })
                }),
            (Form::Field(key, bound), Value::Dict(dict)) => {
                self.look_up(dict, key, move |m, found| {
                    found.map_or(Step::Closed(Reason::NoMember), |found| {
                        m.constrain(found, bound)
                    })
                })
            }
            (Form::Array(item), Value::Array(array))
                if !matches!(array.items, Items::Listed(_)) =>
            {
                self.constrain_items(array, item)
            }
            (Form::Arrow(..), _) if value.is_function() => {
                self.grant(value, ty);
                Step::unit()
            }
            _ => self.assuming(|m| m.test(value, ty)).assumed(self, true),
        }
    }

    /// Keeps the paths on which `value` is not in `ty`.
    pub(crate) fn exclude(&mut self, value: Value<'a>, ty: Ty<'a>) -> Step<'a> {
        if self.must_pause() {
            return self.later(move |m| m.exclude(value, ty));
        }
        match (ty.form, self.resolve(value)) {
            (Form::Complement(inner), _) => self.constrain(value, inner),
            (Form::Union(a, b), _) if ty.profile.size < 12 => self
                .exclude(value, a)
                .then(self, move |m, _| m.exclude(value, b)),
            (_, Value::Lazy(var)) if matches!(var.source, Source::Fresh) => {
                let mut constraints = self.constraints(var);
                if !may_share(var, &constraints, ty) {
                    return Step::unit();
                }
                constraints.excluded.push(ty, self.arena);
                self.set_constraints(var, constraints);
                if self.is_contradictory(&constraints) {
                    Step::Closed(Reason::NoMember)
                } else {
                    Step::unit()
                }
            }
            _ => self.assuming(|m| m.test(value, ty)).assumed(self, false),
        }
    }

    /// Assumes the predicate of a refinement, for a member of its base.
    pub(crate) fn assume_predicate(&mut self, value: Value<'a>, fact: Fact<'a>) -> Step<'a> {
        let Form::Refine(base, predicate) = fact.ty.form else {
            return Step::unit();
        };
        // A predicate that may fail is best checked on the inputs that the search builds anyway.
        let context = self.state.context;
        let is_suspect = !self.strategy.abstracting
            && !context.assuming
            && !self.is_nested()
            && self.findings.setbacks.contains(&fact.ty.site);
        let checking = if is_suspect {
            Checking::Full
        } else {
            Checking::Trusted
        };
        self.within(
            |context| {
                context.checking = checking;
                context.assuming = true;
            },
            |m| {
                m.seen_through(value, base, fact.sealed)
                    .then(m, move |m, seen| m.run_predicate(predicate, seen))
            },
        )
        .assumed(self, true)
    }
}
