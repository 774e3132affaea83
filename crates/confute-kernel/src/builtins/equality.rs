//! `==`, and membership of a singleton type.

use crate::data::{Form, Head, Kinds, Record, Source, SymbolicVar, Ty, Value};
use crate::machine::{Machine, Step};
use confute_core::{Base, Equality, ExprId, RecordKind, Traits};
use confute_solver::{Solver, Sort};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Comparison {
    Anything,
    /// Reaching two functions is a failure.
    Data,
    /// The same, but what holds NaN may be one object, and so equal itself.
    DataOrIdentical,
    /// Types are equal if they have the same members. This is the place of the singleton type.
    Members(ExprId),
}

impl Comparison {
    fn is_of_data(self) -> bool {
        matches!(self, Comparison::Data | Comparison::DataOrIdentical)
    }
}

impl<'a> Machine<'a> {
    pub(crate) fn equal(&mut self, a: Value<'a>, b: Value<'a>) -> Step<'a> {
        self.compare(Comparison::Anything, a, b)
    }

    pub(crate) fn test_singleton(
        &mut self,
        value: Value<'a>,
        only: Value<'a>,
        site: ExprId,
    ) -> Step<'a> {
        self.compare(Comparison::Members(site), value, only)
    }

    pub(crate) fn equal_by(&mut self, equality: Equality, a: Value<'a>, b: Value<'a>) -> Step<'a> {
        match equality {
            Equality::Anything => self.equal(a, b),
            Equality::Data => self.compare(Comparison::Data, a, b),
            Equality::DataOrIdentical => self.compare(Comparison::DataOrIdentical, a, b),
            _ => self.force(a).then(self, move |m, a| {
                m.force(b)
                    .then(m, move |m, b| m.equal_simple(equality, a, b))
            }),
        }
    }

    fn equal_simple(&mut self, equality: Equality, a: Value<'a>, b: Value<'a>) -> Step<'a> {
        if let (Value::Lazy(x), Value::Lazy(y), Equality::IntsBoolsAbstract) = (a, b, equality)
            && (self.is_trusted() || self.is_abstract(x) && self.is_abstract(y))
        {
            // A file that imports Bluejay may put any type for a variable.
            let doubt = match self.is_trusted() || self.program.equates_type_variables {
                true => Step::unit(),
                false => self.unproved_beyond("Bluejay's `==` on the members of a type variable"),
            };
            return doubt.then(self, move |m, _| m.equal(a, b));
        }
        self.inspect(a, Head::Base(Base::Int))
            .then(self, |m, a| m.inspect(a, Head::Base(Base::Bool)))
            .then(self, move |m, a| {
                let Some(head) =
                    Head::of_value(a).filter(|_| matches!(a.sort(), Some(Sort::Int | Sort::Bool)))
                else {
                    // What was proved of all abstract values is used at any type.
                    return if m.is_trusted() && equality == Equality::IntsBoolsAbstract {
                        m.equal(a, b)
                    } else {
                        m.fail()
                    };
                };
                m.expect(b, head)
                    .then(m, move |m, b| Step::Done(m.binary(Solver::equal, a, b)))
            })
    }

    /// Which values are one object is not tracked, so two NaNs inside them may go either way.
    fn equal_or_both_nan(&mut self, a: Value<'a>, b: Value<'a>) -> Value<'a> {
        let (a_is_nan, b_is_nan) = (self.is_nan(a), self.is_nan(b));
        let both = self.solver.and(a_is_nan, b_is_nan);
        let (either, equal) = (self.fresh(Sort::Bool), self.equal_floats(a, b));
        self.choose_scalar(both, either, equal)
    }

    pub(super) fn compare(&mut self, rule: Comparison, a: Value<'a>, b: Value<'a>) -> Step<'a> {
        use Value::*;
        if self.must_pause() {
            return self.later(move |m| m.compare(rule, a, b));
        }
        if self.is_equal_twin(a, b) || self.is_equal_twin(b, a) {
            return Step::answer(true);
        }
        let (a, b) = (self.resolve(a), self.resolve(b));
        let by_members = matches!(rule, Comparison::Members(_));
        if a.is(b) && Kinds::of_value(a) != Kinds::FLOAT {
            let may_differ = if rule.is_of_data() {
                self.is_special(a)
            } else {
                self.may_be_two(a, !by_members)
            };
            if !may_differ {
                return Step::answer(true);
            }
        }
        match (a, b) {
            _ if a.sort().is_some() && a.sort() == b.sort() => {
                Step::Done(self.binary(Solver::equal, a, b))
            }
            (_, Type(wanted)) if let Comparison::Members(site) = rule => {
                self.stands_for_equivalent(a, wanted, site)
            }
            (Lazy(x), Lazy(y)) => self.compare_unseen(rule, x, y),
            // Data is in the singleton of a type that it stands for.
            (_, Lazy(only)) if by_members && self.may_be_type(only) => self
                .reveal(b, Head::TYPE)
                .then(self, move |m, _| m.compare(rule, a, b)),
            (Lazy(var), other) | (other, Lazy(var)) => {
                let Some(head) = Head::of_value(other).filter(|_| !self.occurs(var, other)) else {
                    return Step::answer(false);
                };
                self.reveal(Lazy(var), head).then(self, move |m, seen| {
                    if let Lazy(_) = seen {
                        Step::answer(false)
                    } else {
                        m.compare(rule, a, b)
                    }
                })
            }
            (Float(_) | SomeFloat(_), Float(_) | SomeFloat(_))
                if rule == Comparison::DataOrIdentical =>
            {
                Step::Done(self.equal_or_both_nan(a, b))
            }
            (Float(_) | SomeFloat(_), Float(_) | SomeFloat(_)) => {
                Step::Done(self.equal_floats(a, b))
            }
            (Cons(x), Cons(y)) | (Pair(x), Pair(y)) => {
                self.compare_parts(rule, self.slice(&[(x.0, y.0), (x.1, y.1)]))
            }
            (Variant(s, x), Variant(t, y)) if s == t => self.compare(rule, *x, *y),
            (Record(x), Record(y)) if x.kind != y.kind => Step::answer(false),
            (Record(x), Record(y)) if x.kind == RecordKind::Record => {
                self.compare_records(rule, x, y)
            }
            (Dict(x), Dict(y)) => self.equal_dicts(rule, x, y),
            (Array(x), Array(y)) => self.equal_arrays(rule, x, y),
            (Type(_), Type(_)) | (Record(_), Record(_)) => {
                Step::Done(self.identical(a, b, by_members))
            }
            _ if a.is_function() && b.is_function() && rule.is_of_data() => self.fail(),
            _ if a.is_function() && b.is_function() => Step::Done(self.identical(a, b, by_members)),
            _ => Step::answer(false),
        }
    }

    /// Whether it may fail to equal itself.
    fn is_special(&mut self, value: Value<'a>) -> bool {
        let mut is_special = false;
        let is_whole = self.visit_parts([value], |part| {
            is_special |= match part {
                Value::Lazy(var) => var.ty.has(Traits::ARROW | Traits::FLOAT),
                _ => Kinds::of_value(part).intersects(Kinds::FUNCTION | Kinds::FLOAT),
            }
        });
        is_special || !is_whole
    }

    fn may_be_type(&mut self, var: &'a SymbolicVar<'a>) -> bool {
        let constraints = self.constraints(var);
        constraints.kinds().contains(Kinds::TYPE)
            && self.recorded(&constraints, self.head_type(Head::TYPE)) != Some(false)
    }

    fn compare_parts(
        &mut self,
        rule: Comparison,
        mut parts: &'a [(Value<'a>, Value<'a>)],
    ) -> Step<'a> {
        // Scalars cannot fail, so one term serves for a run of them.
        let mut all = Value::Bool(true);
        while let Some(((a, b), rest)) = parts.split_first() {
            let (a, b) = (self.resolve(*a), self.resolve(*b));
            if a.sort().is_none() || a.sort() != b.sort() {
                break;
            }
            let same = self.binary(Solver::equal, a, b);
            all = self.binary(Solver::and, all, same);
            parts = rest;
        }
        if parts.is_empty() {
            return Step::Done(all);
        }
        Step::Done(all).and(self, move |m| {
            m.all(parts, move |m, (a, b)| m.compare(rule, a, b))
        })
    }

    fn compare_records(
        &mut self,
        rule: Comparison,
        a: &'a Record<'a>,
        b: &'a Record<'a>,
    ) -> Step<'a> {
        let lacks = |a: &Record<'a>, b: &Record<'a>| {
            a.rest.is_none() && b.fields.iter().any(|field| a.get(field.0).is_none())
        };
        if lacks(a, b) || lacks(b, a) {
            return Step::answer(false);
        }
        let parts: Vec<_> = a
            .fields
            .iter()
            .filter_map(|field| Some((field.1, b.get(field.0)?)))
            .collect();
        let is_whole = a.rest.map(|rest| rest.id) == b.rest.map(|rest| rest.id)
            && parts.len() == a.fields.len().max(b.fields.len())
            && a.rest
                .is_none_or(|rest| !self.may_be_two(Value::Lazy(rest), true));
        let common = self.compare_parts(rule, self.slice(&parts));
        if is_whole {
            common
        } else {
            self.note_identity_test();
            common.and(self, |m| Step::Done(m.fresh(Sort::Bool)))
        }
    }

    fn compare_unseen(
        &mut self,
        rule: Comparison,
        x: &'a SymbolicVar<'a>,
        y: &'a SymbolicVar<'a>,
    ) -> Step<'a> {
        let (a, b, known) = (
            Value::Lazy(x),
            Value::Lazy(y),
            [self.constraints(x), self.constraints(y)],
        );
        // Values that `==` tells apart may still stand for types with the same members.
        let by_members = matches!(rule, Comparison::Members(_)) && !self.is_plain_var(y);
        let are_apart = !known[0].kinds().intersects(known[1].kinds())
            || known[0].distinct.iter().any(|other| other.is(b));
        if are_apart && !by_members {
            return Step::answer(false);
        }
        for (var, constraints) in [x, y].into_iter().zip(known) {
            let needs_look = constraints.has(Traits::IDENTITY | Traits::FLOAT)
                || !constraints.has(Traits::RECURSIVE);
            if matches!(var.source, Source::View(..)) || needs_look && !constraints.is_shapeless() {
                return self
                    .force(Value::Lazy(var))
                    .then(self, move |m, _| m.compare(rule, a, b));
            }
        }
        if x.id == y.id {
            let is_one = rule.is_of_data() || self.is_plain_var(x) || !self.may_be_two(a, true);
            return if is_one {
                Step::answer(true)
            } else {
                Step::Done(self.undecided_identity())
            };
        }
        if !rule.is_of_data()
            && known.iter().all(|it| it.has(Traits::OPEN))
            && !self.is_plain_var(x)
            && !self.is_plain_var(y)
        {
            self.note_identity_test();
        }
        self.either(
            |m| {
                let assumed = match rule {
                    _ if rule.is_of_data() => m.alias(x, y),
                    _ if by_members => m.constrain(a, m.new_type(Form::Singleton(b))),
                    _ => m.assume_equal(x, y),
                };
                assumed.giving(m, Value::Bool(true))
            },
            |m| {
                m.update_constraints(x, |constraints, arena| constraints.distinct.push(b, arena));
                m.update_constraints(y, |constraints, arena| constraints.distinct.push(a, arena));
                Step::answer(false)
            },
        )
    }

    fn stands_for_equivalent(
        &mut self,
        value: Value<'a>,
        wanted: Ty<'a>,
        site: ExprId,
    ) -> Step<'a> {
        let is_type = self.within(
            |context| context.strict = false,
            |m| m.test(value, m.base(Base::Type { lenient: true })),
        );
        is_type.and(self, move |m| {
            m.as_type(value, true).then(m, move |m, ty| {
                m.with_type(ty, |m, ty| m.equivalent(ty, wanted, site))
            })
        })
    }
}
