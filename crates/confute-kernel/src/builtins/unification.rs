//! Assuming that two values are one: a stand-in, and what it turned out to stand for.

use crate::data::{Head, Source, SymbolicVar, Value};
use crate::machine::{Machine, Step};
use crate::reason::Reason;
use confute_solver::Solver;

/// How many parts an occurs check looks at.
const FUEL: u32 = 2_000;

impl<'a> Machine<'a> {
    /// It may assume less than all that follows from their being one.
    pub(crate) fn unify(&mut self, a: Value<'a>, b: Value<'a>) -> Step<'a> {
        use Value::*;
        if self.must_pause() {
            return self.later(move |m| m.unify(a, b));
        }
        let (a, b) = (self.resolve(a), self.resolve(b));
        let is_fresh = |var: &SymbolicVar| matches!(var.source, Source::Fresh);
        match (a, b) {
            _ if a.is(b) => Step::unit(),
            _ if a.sort().is_some() && a.sort() == b.sort() => {
                Step::Done(self.binary(Solver::equal, a, b)).assumed(self, true)
            }
            (Float(_) | SomeFloat(_), Float(_) | SomeFloat(_)) => {
                let are_same = self.same_floats(a, b);
                self.assume_term(are_same)
            }
            (Lazy(x), Lazy(y)) if is_fresh(x) && is_fresh(y) => self.alias(x, y),
            (Lazy(var), other) | (other, Lazy(var))
                if is_fresh(var) && !matches!(other, Lazy(_)) =>
            {
                match self.may_occur(var, other) {
                    Some(true) => Step::Closed(Reason::Clash),
                    Some(false) => self.bind(var, other),
                    None => Step::unit(),
                }
            }
            (Lazy(var), other @ Lazy(_)) | (other @ Lazy(_), Lazy(var)) if is_fresh(var) => {
                if self.may_occur(var, other) == Some(false) {
                    self.bind(var, other)
                } else {
                    Step::unit()
                }
            }
            (Lazy(_), Lazy(_)) => Step::unit(),
            (view @ Lazy(_), other) | (other, view @ Lazy(_)) => self
                .force(view)
                .then(self, move |m, seen| m.unify(seen, other)),
            _ if Head::of_value(a) != Head::of_value(b) => Step::Closed(Reason::Clash),
            (Cons(x), Cons(y)) | (Pair(x), Pair(y)) => self
                .unify(x.0, y.0)
                .then(self, move |m, _| m.unify(x.1, y.1)),
            (Nil, Cons(_)) | (Cons(_), Nil) => Step::Closed(Reason::Clash),
            (Variant(_, x), Variant(_, y)) => self.unify(*x, *y),
            (Record(x), Record(y)) => {
                let (fields, others) = (self.known_fields(x), self.known_fields(y));
                let pairs: Vec<_> = fields
                    .iter()
                    .map(|field| (*field, y))
                    .chain(
                        others
                            .iter()
                            .filter(|field| x.get(field.0).is_none())
                            .map(|field| (*field, x)),
                    )
                    .collect();
                self.each(self.slice(&pairs), |m, ((label, field), other)| {
                    m.find_field(other, label, move |m, found| {
                        found.map_or(Step::Closed(Reason::Clash), |found| m.unify(field, found))
                    })
                })
            }
            (Generated(stand_in), actual)
                if stand_in.provenance.computed
                    && !matches!(actual, Generated(var) if var.id > stand_in.id) =>
            {
                self.link(stand_in, actual)
            }
            (Array(x), Array(y)) => {
                let crate::data::Items::Generated(var) = x.items else {
                    return self.unify(x.length, y.length);
                };
                let entries = self.constraints(var).entries.oldest_first(self.arena);
                self.unify(x.length, y.length).then(self, move |m, _| {
                    m.each(entries, move |m, (index, item)| {
                        m.read(y, index)
                            .then(m, move |m, actual| m.unify(item.unwrap_or(actual), actual))
                    })
                })
            }
            (Dict(x), Dict(y)) => {
                let bindings = self.bindings(x).0;
                let keys: Vec<_> = bindings.iter().map(|binding| binding.0).collect();
                self.each(self.slice(&keys), move |m, key| {
                    m.look_up(x, key, move |m, a| {
                        m.look_up(y, key, move |m, b| match (a, b) {
                            (Some(a), Some(b)) => m.unify(a, b),
                            (None, None) => Step::unit(),
                            _ => Step::Closed(Reason::Clash),
                        })
                    })
                })
            }
            _ => Step::unit(),
        }
    }

    /// Makes two values that were not looked at be one. An input outlives a stand-in, and the older
    /// the newer.
    pub(crate) fn alias(&mut self, x: &'a SymbolicVar<'a>, y: &'a SymbolicVar<'a>) -> Step<'a> {
        let (kept, replaced) = if (x.provenance.computed, x.id) < (y.provenance.computed, y.id) {
            (x, y)
        } else {
            (y, x)
        };
        let constraints = self.constraints(replaced);
        self.bind(replaced, Value::Lazy(kept))
            .then(self, move |m, _| {
                let refinements = constraints
                    .known
                    .iter()
                    .filter(|fact| matches!(fact.ty.form, crate::data::Form::Refine(..)));
                m.update_constraints(kept, |own, arena| {
                    refinements.for_each(|fact| {
                        own.known.push(
                            crate::data::Fact {
                                sealed: false,
                                ..fact
                            },
                            arena,
                        )
                    })
                });
                Step::unit()
            })
    }

    /// A made-up function that stood for `actual` has answered as that does.
    fn link(&mut self, stand_in: &'a SymbolicVar<'a>, actual: Value<'a>) -> Step<'a> {
        let constraints = self.constraints(stand_in);
        if constraints.value.is_some() {
            return Step::unit();
        }
        self.update_constraints(stand_in, |constraints, _| constraints.value = Some(actual));
        self.each(
            constraints.entries.oldest_first(self.arena),
            move |m, (argument, result)| {
                m.assuming(|m| m.apply(actual, argument))
                    .then(m, move |m, found| m.unify(result.unwrap_or(found), found))
            },
        )
    }

    /// Whether `var` is surely a part of `value`, which it then cannot equal.
    pub(crate) fn occurs(&mut self, var: &'a SymbolicVar<'a>, value: Value<'a>) -> bool {
        self.may_occur(var, value) == Some(true)
    }

    /// `None` if that is not clear.
    fn may_occur(&mut self, var: &'a SymbolicVar<'a>, value: Value<'a>) -> Option<bool> {
        let (mut pending, mut fuel) = (vec![(value, true)], FUEL);
        while let Some((value, is_direct)) = pending.pop() {
            fuel = fuel.checked_sub(1)?;
            match self.resolve(value) {
                Value::Lazy(found) if found.id == var.id => return is_direct.then_some(true),
                Value::Lazy(SymbolicVar {
                    source: Source::View(source, _),
                    ..
                }) => pending.push((*source, false)),
                Value::Cons(parts) | Value::Pair(parts) => {
                    pending.extend([(parts.0, is_direct), (parts.1, is_direct)])
                }
                Value::Variant(_, payload) => pending.push((*payload, is_direct)),
                Value::Record(record) => {
                    pending.extend(record.fields.iter().map(|field| (field.1, is_direct)))
                }
                _ => {}
            }
        }
        self.charge(u64::from(FUEL - fuel) / 4);
        Some(false)
    }
}
