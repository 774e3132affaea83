//! Dictionaries. A generated one knows only the keys that the path has asked about.

use super::equality::Comparison;
use super::records::unboxed;
use crate::data::{Dict, Form, List, Predicate, Provenance, SymbolicVar, Value};
use crate::machine::{Machine, Step};
use confute_core::{Base, Prim, Scalar};
use confute_solver::{Solver, Sort, Term};

const MAX_COUNTED: usize = 12;

type Entries<'a> = List<'a, (Value<'a>, Option<Value<'a>>)>;

impl<'a> Machine<'a> {
    pub(crate) fn dict_primitive(&mut self, prim: Prim, operands: &'a [Value<'a>]) -> Step<'a> {
        let Some(dict) = operands.first() else {
            return Step::Done(Value::Dict(&Dict::Empty));
        };
        self.expect_base(*dict, Base::Dict)
            .then(self, move |m, dict| {
                let Value::Dict(dict) = dict else {
                    return m.fail();
                };
                let Some(key) = operands.get(1) else {
                    return m.keys(dict);
                };
                m.expect_base(*key, Base::String).then(m, move |m, key| {
                    let key = m.term(key);
                    match prim {
                        Prim::DictHas => {
                            m.look_up(dict, key, |_, found| Step::answer(found.is_some()))
                        }
                        Prim::DictGet => m.look_up(dict, key, |m, found| {
                            found.map_or_else(|| m.fail(), Step::Done)
                        }),
                        _ => Step::Done(Value::Dict(m.alloc(Dict::Changed(
                            dict,
                            key,
                            operands.get(2).copied(),
                        )))),
                    }
                })
            })
    }

    /// Goes on with the value at `key`, or with `None` on the paths on which there is none.
    pub(crate) fn look_up(
        &mut self,
        dict: &'a Dict<'a>,
        key: Term,
        next: impl Fn(&mut Self, Option<Value<'a>>) -> Step<'a> + Copy + 'a,
    ) -> Step<'a> {
        self.find_key(dict, key)
            .then(self, move |m, found| next(m, unboxed(found)))
    }

    fn find_key(&mut self, dict: &'a Dict<'a>, key: Term) -> Step<'a> {
        if self.must_pause() {
            return self.later(move |m| m.find_key(dict, key));
        }
        match *dict {
            Dict::Empty => Step::Done(Value::Nil),
            Dict::Changed(older, changed, bound) => {
                self.if_same_key(key, changed, bound, move |m| m.find_key(older, key))
            }
            Dict::Generated(var) => {
                let entries = self.constraints(var).entries;
                self.find_entry(var, entries, key)
            }
        }
    }

    fn if_same_key(
        &mut self,
        a: Term,
        b: Term,
        bound: Option<Value<'a>>,
        otherwise: impl Fn(&mut Self) -> Step<'a> + Copy + 'a,
    ) -> Step<'a> {
        let is_same = self.solver.equal(a, b);
        // Different keys come first, as those that `Dict.keys` gives have to be.
        Step::Done(self.value_of(is_same))
            .negated(self)
            .decide(self, move |m, differs| {
                if differs {
                    otherwise(m)
                } else {
                    Step::Done(m.list_of(bound.as_slice()))
                }
            })
    }

    fn find_entry(
        &mut self,
        var: &'a SymbolicVar<'a>,
        entries: Entries<'a>,
        key: Term,
    ) -> Step<'a> {
        if self.must_pause() {
            return self.later(move |m| m.find_entry(var, entries, key));
        }
        let wanted = Value::Term(Sort::String, key);
        if let Some((_, bound)) = entries.iter().find(|entry| entry.0.is(wanted)) {
            return Step::Done(self.list_of(bound.as_slice()));
        }
        if let Some(((other, bound), rest)) = entries.split() {
            let other = self.term(other);
            return self.if_same_key(key, other, bound, move |m| m.find_entry(var, rest, key));
        }
        if let Some(like) = self.constraints(var).like {
            return self.find_key(like, key);
        }
        let provenance = Provenance {
            is_shared: var.provenance.is_shared || self.constraints(var).is_shared,
            ..var.provenance.sealed_if(false)
        };
        self.fork(2, |m, index| {
            let found = (index == 1).then(|| Value::Lazy(m.new_var(m.base(Base::Top), provenance)));
            m.update_constraints(var, |constraints, arena| {
                constraints.entries.push((wanted, found), arena)
            });
            Step::Done(m.list_of(found.as_slice()))
        })
    }

    /// What the path knows of a dictionary, newest first, and the generated one that decides all
    /// other keys.
    pub fn bindings(
        &mut self,
        mut dict: &'a Dict<'a>,
    ) -> (Vec<(Term, Option<Value<'a>>)>, Option<&'a SymbolicVar<'a>>) {
        let mut bindings = Vec::new();
        loop {
            self.charge(1);
            dict = match *dict {
                Dict::Empty => return (bindings, None),
                Dict::Changed(older, key, bound) => {
                    bindings.push((key, bound));
                    older
                }
                Dict::Generated(var) => {
                    let constraints = self.constraints(var);
                    bindings.extend(
                        constraints
                            .entries
                            .iter()
                            .filter_map(|(key, bound)| Some((key.as_term()?, bound))),
                    );
                    let Some(like) = constraints.like else {
                        return (bindings, Some(var));
                    };
                    like
                }
            };
        }
    }

    fn keys(&mut self, dict: &'a Dict<'a>) -> Step<'a> {
        let (bindings, root) = self.bindings(dict);
        let text = |binding: &(Term, Option<Value<'a>>)| match self
            .constant(Value::Term(Sort::String, binding.0))
        {
            Some(Scalar::String(text)) => Some((
                text,
                binding.1.map(|_| Value::Term(Sort::String, binding.0)),
            )),
            _ => None,
        };
        if let (Some(known), None) = (
            bindings
                .iter()
                .rev()
                .map(text)
                .collect::<Option<std::collections::BTreeMap<_, _>>>(),
            root,
        ) {
            return Step::Done(self.list_of(&known.into_values().flatten().collect::<Vec<_>>()));
        }
        // Their order is left open, and so is the number of those that the path has not asked
        // about.
        let key = self.new_type(Form::Refine(
            self.base(Base::String),
            Predicate::KeyOf(dict),
        ));
        let (count, bound) = (
            self.count_keys(&bindings),
            if root.is_some() {
                Solver::less_or_equal
            } else {
                Solver::equal
            },
        );
        self.generate(self.new_type(Form::List(key)), Provenance::COMPUTED)
            .then(self, move |m, keys| {
                let Some(count) = count else {
                    return Step::Done(keys);
                };
                m.list_length(keys)
                    .then(m, move |m, length| {
                        Step::Done(m.binary(bound, count, length))
                    })
                    .assumed(m, true)
                    .giving(m, keys)
            })
    }

    /// How many different keys these bindings have, if they are few. The newest binding of a key
    /// decides.
    fn count_keys(&mut self, bindings: &[(Term, Option<Value<'a>>)]) -> Option<Value<'a>> {
        let mut count = (bindings.len() <= MAX_COUNTED).then_some(Value::Int(0))?;
        for (index, (key, _)) in bindings
            .iter()
            .enumerate()
            .filter(|(_, binding)| binding.1.is_some())
        {
            let is_hidden = bindings[..index].iter().fold(Term::FALSE, |any, newer| {
                let is_same = self.solver.equal(*key, newer.0);
                self.solver.or(any, is_same)
            });
            let one = self.choose_scalar(is_hidden, Value::Int(0), Value::Int(1));
            count = self.binary(Solver::add, count, one);
        }
        Some(count)
    }

    pub(super) fn equal_dicts(
        &mut self,
        rule: Comparison,
        a: &'a Dict<'a>,
        b: &'a Dict<'a>,
    ) -> Step<'a> {
        let ((left, root_a), (right, root_b)) = (self.bindings(a), self.bindings(b));
        let mut keys: Vec<Term> = left.iter().chain(&right).map(|binding| binding.0).collect();
        keys.sort_unstable();
        keys.dedup();
        let keys = self.slice(&keys);
        let agree_at = move |m: &mut Self, key| {
            m.look_up(a, key, move |m, x| {
                m.look_up(b, key, move |m, y| match (x, y) {
                    (Some(x), Some(y)) => m.compare(rule, x, y),
                    _ => Step::answer(x.is_some() == y.is_some()),
                })
            })
        };
        let (open, other) = match (root_a, root_b) {
            (Some(x), Some(y)) if x.id != y.id => {
                if x.id > y.id {
                    (x, Dict::Generated(y))
                } else {
                    (y, Dict::Generated(x))
                }
            }
            (Some(open), None) | (None, Some(open)) => (open, Dict::Empty),
            (Some(root), Some(_)) if self.may_be_two(Value::Lazy(root), true) => {
                return self
                    .all(keys, agree_at)
                    .and(self, |m| Step::Done(m.undecided_identity()));
            }
            _ => return self.all(keys, agree_at),
        };
        if let Dict::Generated(_) = other {
            self.note_identity_test();
        }
        let other = self.alloc(other);
        self.all(keys, agree_at).and(self, move |m| {
            m.either(
                |m| {
                    // A key that a change hides must get an entry of its own before the rest is
                    // shared.
                    let own = m.alloc(Dict::Generated(open));
                    m.each(keys, move |m, key| m.find_key(own, key))
                        .then(m, move |m, _| {
                            m.share_the_rest(rule, open, other);
                            Step::answer(true)
                        })
                },
                |m| {
                    let key = m.solver.fresh(Sort::String);
                    agree_at(m, key)
                        .assumed(m, false)
                        .giving(m, Value::Bool(false))
                },
            )
        })
    }

    /// Makes `open` have the bindings of `other` at all the keys that the path has not asked about.
    fn share_the_rest(&mut self, rule: Comparison, open: &'a SymbolicVar<'a>, other: &'a Dict<'a>) {
        let root = self.bindings(other).1;
        let may_share = root.is_none_or(|root| {
            root.id != open.id && rule == Comparison::Anything && self.may_share_unseen()
        });
        if !may_share || self.constraints(open).like.is_some() {
            return;
        }
        self.update_constraints(open, |constraints, _| constraints.like = Some(other));
        if let Some(root) = root {
            self.update_constraints(root, |constraints, _| constraints.is_shared = true);
        }
    }
}
