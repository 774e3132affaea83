//! Arrays. A generated one has a symbolic length, and only the items that the path has read.

use super::equality::Comparison;
use crate::data::{Array, Form, Head, Items, Kinds, List, Provenance, SymbolicVar, Ty, Value};
use crate::machine::{Machine, Step};
use crate::reason::Reason;
use confute_core::{Base, Prim};
use confute_solver::{Solver, Sort};

/// Arrays of at most this constant length are compared item by item.
const SHORT: i64 = 256;

impl<'a> Machine<'a> {
    pub(crate) fn array_primitive(&mut self, prim: Prim, operands: &'a [Value<'a>]) -> Step<'a> {
        match (prim, operands) {
            (Prim::ArrayOfList, [list]) => self.array_of_list(*list),
            (Prim::ArrayMake, [length, item]) => {
                self.expect_base(*length, Base::Int)
                    .then(self, move |m, length| {
                        let array = Value::Array(m.alloc(Array {
                            length,
                            items: Items::Repeated(*item),
                        }));
                        Step::Done(m.binary(Solver::less_or_equal, Value::Int(0), length))
                            .required(m)
                            .giving(m, array)
                    })
            }
            (_, [array, rest @ ..]) => {
                self.expect(*array, Head::Array)
                    .then(self, move |m, array| {
                        let Value::Array(array) = array else {
                            return m.fail();
                        };
                        let Some(index) = rest.first() else {
                            return Step::Done(array.length);
                        };
                        m.expect_base(*index, Base::Int).then(m, move |m, index| {
                            Step::Done(m.is_index(array, index))
                                .required(m)
                                .then(m, move |m, _| match rest.get(1) {
                                    None => m.read(array, index),
                                    Some(item) => Step::Done(m.written(array, index, *item)),
                                })
                        })
                    })
            }
            _ => self.fail(),
        }
    }

    fn is_index(&mut self, array: &'a Array<'a>, index: Value<'a>) -> Value<'a> {
        let (from, to) = (
            self.binary(Solver::less_or_equal, Value::Int(0), index),
            self.binary(Solver::less, index, array.length),
        );
        self.binary(Solver::and, from, to)
    }

    fn written(&mut self, array: &'a Array<'a>, index: Value<'a>, item: Value<'a>) -> Value<'a> {
        let items = match (array.items, index) {
            (Items::Listed(items), Value::Int(index)) if items.len() as i64 <= SHORT => {
                Items::Listed(self.arena.alloc_slice_fill_with(items.len(), |at| {
                    if at as i64 == index { item } else { items[at] }
                }))
            }
            _ => Items::Changed(array, index, item),
        };
        Value::Array(self.alloc(Array { items, ..*array }))
    }

    fn array_of_list(&mut self, list: Value<'a>) -> Step<'a> {
        let (items, rest) = self.spine(list);
        if let Value::Nil = rest {
            let length = Value::Int(items.len() as i64);
            return Step::Done(Value::Array(self.alloc(Array {
                length,
                items: Items::Listed(self.slice(&items)),
            })));
        }
        if let (Value::Lazy(var), true) = (rest, self.state.context.abstracting)
            && let Some(later) = self.item_type(var)
        {
            self.findings.abstracted = true;
            let arms: Vec<Ty<'a>> = items
                .iter()
                .map(|item| self.new_type(Form::Exactly(*item)))
                .chain([later])
                .collect();
            let provenance = Provenance {
                varies: self.may_hold_choices([list]),
                ..Provenance::COMPUTED
            };
            return self
                .generate(self.new_type(Form::Array(self.union_of(&arms))), provenance)
                .then(self, move |m, array| {
                    let Value::Array(made) = array else {
                        return m.broken("a made-up array is no array");
                    };
                    m.list_length(list)
                        .then(m, move |m, length| {
                            Step::Done(m.binary(Solver::equal, length, made.length))
                        })
                        .assumed(m, true)
                        .giving(m, array)
                });
        }
        self.expect(rest, Head::List)
            .then(self, move |m, _| m.later(move |m| m.array_of_list(list)))
    }

    /// The item at an index that is in range.
    pub(crate) fn read(&mut self, array: &'a Array<'a>, index: Value<'a>) -> Step<'a> {
        if self.must_pause() {
            return self.later(move |m| m.read(array, index));
        }
        match (array.items, index) {
            (Items::Repeated(item), _) => Step::Done(item),
            (Items::Listed(items), Value::Int(index)) => items
                .get(index as usize)
                .map_or(Step::Closed(Reason::Contradiction), |item| {
                    Step::Done(*item)
                }),
            (Items::Listed(items), _) => self.read_listed(items, 0, index),
            (Items::Wrapped(inner, ty, trust), _) => self
                .read(inner, index)
                .then(self, move |m, item| m.wrap(item, ty, trust)),
            (Items::Changed(older, changed, item), _) => {
                let is_changed = self.binary(Solver::equal, index, changed);
                self.select(is_changed, item, move |m| m.read(older, index))
            }
            (Items::Generated(var), _) => {
                let entries = self.constraints(var).entries;
                self.read_entry(var, entries, index)
            }
        }
    }

    /// Gives `then` where the condition holds. Integers and booleans are merged, and anything else
    /// forks.
    fn select(
        &mut self,
        condition: Value<'a>,
        then: Value<'a>,
        otherwise: impl Fn(&mut Self) -> Step<'a> + Copy + 'a,
    ) -> Step<'a> {
        let then = self.resolve(then);
        let decide = move |m: &mut Self, otherwise: &'a dyn Fn(&mut Self) -> Step<'a>| {
            Step::Done(condition).decide(m, move |m, truth| {
                if truth {
                    Step::Done(then)
                } else {
                    otherwise(m)
                }
            })
        };
        let (Value::Term(_, term), Some(Sort::Int | Sort::Bool)) = (condition, then.sort()) else {
            return decide(self, self.alloc(otherwise));
        };
        otherwise(self).then(self, move |m, other| match m.resolve(other) {
            other if other.sort() == then.sort() => Step::Done(m.choose_scalar(term, then, other)),
            _ => decide(m, m.alloc(move |_: &mut Self| Step::Done(other))),
        })
    }

    fn read_listed(&mut self, items: &'a [Value<'a>], first: usize, index: Value<'a>) -> Step<'a> {
        if self.must_pause() {
            return self.later(move |m| m.read_listed(items, first, index));
        }
        match &items[first..] {
            [] => Step::Closed(Reason::Contradiction),
            [last] => Step::Done(*last),
            [item, ..] => {
                let is_it = self.binary(Solver::equal, index, Value::Int(first as i64));
                self.select(is_it, *item, move |m| {
                    m.read_listed(items, first + 1, index)
                })
            }
        }
    }

    fn read_entry(
        &mut self,
        var: &'a SymbolicVar<'a>,
        entries: List<'a, (Value<'a>, Option<Value<'a>>)>,
        index: Value<'a>,
    ) -> Step<'a> {
        if self.must_pause() {
            return self.later(move |m| m.read_entry(var, entries, index));
        }
        if let Some((_, Some(item))) = entries.iter().find(|entry| entry.0.is(index)) {
            return Step::Done(item);
        }
        let parts = self.constraints(var).parts.oldest_first(self.arena);
        let kinds = parts
            .iter()
            .fold(Kinds::all(), |kinds, part| kinds & part.kinds());
        let is_scalar = [Kinds::INT, Kinds::BOOL, Kinds::STRING].contains(&kinds);
        if let (Some(((other, Some(item)), rest)), false) = (entries.split(), is_scalar) {
            return Step::Done(self.binary(Solver::equal, index, other)).decide(
                self,
                move |m, is_same| {
                    if is_same {
                        Step::Done(item)
                    } else {
                        m.read_entry(var, rest, index)
                    }
                },
            );
        }
        let Some((first, others)) = parts.split_first() else {
            return self.broken("a made-up array has no type of items");
        };
        self.generate(first, var.provenance)
            .then(self, move |m, item| {
                m.update_constraints(var, |constraints, arena| {
                    constraints.entries.push((index, Some(item)), arena)
                });
                m.each(others, move |m, ty| m.constrain(item, ty))
                    .then(m, move |m, _| {
                        if is_scalar {
                            m.force(item)
                                .then(m, move |m, item| m.agree_with_entries(entries, index, item))
                        } else {
                            Step::Done(item)
                        }
                    })
            })
    }

    fn agree_with_entries(
        &mut self,
        entries: List<'a, (Value<'a>, Option<Value<'a>>)>,
        index: Value<'a>,
        item: Value<'a>,
    ) -> Step<'a> {
        let mut all = Value::Bool(true);
        for (other_index, other) in entries.iter() {
            let Some(other) = other
                .map(|other| self.resolve(other))
                .filter(|other| other.sort() == item.sort())
            else {
                continue;
            };
            let (same_index, same_item) = (
                self.binary(Solver::equal, index, other_index),
                self.binary(Solver::equal, item, other),
            );
            let rule = self.binary(Solver::implies, same_index, same_item);
            all = self.binary(Solver::and, all, rule);
        }
        self.assume(all).giving(self, item)
    }

    /// The item at any index.
    pub fn any_item(&mut self, array: &'a Array<'a>) -> Step<'a> {
        let index = self.fresh(Sort::Int);
        let is_index = self.is_index(array, index);
        self.assume(is_index)
            .then(self, move |m, _| m.read(array, index))
    }

    /// Keeps the paths on which `test` is false at some index.
    fn find_exception(
        &mut self,
        array: &'a Array<'a>,
        test: impl Fn(&mut Self, Value<'a>) -> Step<'a> + Copy + 'a,
    ) -> Step<'a> {
        let index = self.fresh(Sort::Int);
        let is_index = self.is_index(array, index);
        self.assume(is_index)
            .then(self, move |m, _| test(m, index))
            .assumed(self, false)
            .giving(self, Value::Bool(false))
    }

    pub(crate) fn test_items(&mut self, array: &'a Array<'a>, ty: Ty<'a>) -> Step<'a> {
        match array.items {
            Items::Listed(items) => self.all(items, move |m, item| m.test(item, ty)),
            Items::Generated(var)
                if self
                    .constraints(var)
                    .parts
                    .iter()
                    .any(|own| self.alike_types(own, ty)) =>
            {
                Step::answer(true)
            }
            _ => self.either(
                |m| {
                    // A failure in a predicate is found on the other branch.
                    let is_needed =
                        m.state.context.strict || m.is_trusted() || !m.state.context.abstracting;
                    if is_needed {
                        m.constrain_items(array, ty)
                    } else {
                        Step::unit()
                    }
                    .giving(m, Value::Bool(true))
                },
                |m| {
                    m.find_exception(array, move |m, index| {
                        m.read(array, index)
                            .then(m, move |m, item| m.test(item, ty))
                    })
                },
            ),
        }
    }

    /// Assumes what it cheaply can of all the items being in `ty`.
    pub(crate) fn constrain_items(&mut self, array: &'a Array<'a>, ty: Ty<'a>) -> Step<'a> {
        match array.items {
            Items::Generated(var)
                if !self
                    .constraints(var)
                    .parts
                    .iter()
                    .any(|own| self.alike_types(own, ty)) =>
            {
                self.update_constraints(var, |constraints, arena| {
                    constraints.parts.push(ty, arena)
                });
                let entries = self.constraints(var).entries.oldest_first(self.arena);
                self.each(entries, move |m, entry| {
                    entry.1.map_or(Step::unit(), |item| m.constrain(item, ty))
                })
            }
            Items::Changed(_, _, item) => self.constrain(item, ty),
            _ => Step::unit(),
        }
    }

    pub(super) fn equal_arrays(
        &mut self,
        rule: Comparison,
        a: &'a Array<'a>,
        b: &'a Array<'a>,
    ) -> Step<'a> {
        let agree_at = move |m: &mut Self, index| {
            m.read(a, index).then(m, move |m, x| {
                m.read(b, index).then(m, move |m, y| m.compare(rule, x, y))
            })
        };
        Step::Done(self.binary(Solver::equal, a.length, b.length)).and(self, move |m| {
            match (a.length, b.length) {
                (Value::Int(length @ ..=SHORT), _) | (_, Value::Int(length @ ..=SHORT)) => m.all(
                    m.arena
                        .alloc_slice_fill_with(length.max(0) as usize, |index| {
                            Value::Int(index as i64)
                        }),
                    agree_at,
                ),
                _ => m.either(|_| Step::answer(true), |m| m.find_exception(a, agree_at)),
            }
        })
    }
}
