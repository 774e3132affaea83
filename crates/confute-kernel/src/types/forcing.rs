//! Giving a lazy value its shape, when the path first looks at it.

use crate::data::{
    Constraints, Fact, Form, Kinds, List, Provenance, Source, SymbolicVar, Trust, Ty, Value,
};
use crate::machine::{Machine, Step};
use crate::reason::Reason;
use confute_core::{Base, Traits};
use confute_solver::{Solver, Sort};

impl<'a> Machine<'a> {
    /// The value with its outermost constructor known. It stays lazy only if its types allow any.
    pub fn force(&mut self, value: Value<'a>) -> Step<'a> {
        let Value::Lazy(var) = self.resolve(value) else {
            return Step::Done(self.resolve(value));
        };
        if self.must_pause() {
            return self.later(move |m| m.force(value));
        }
        let (constraints, handle) = (self.constraints(var), Value::Lazy(var));
        let step = match var.source {
            Source::View(source, trust) => self.force_view(var, source, trust),
            _ if constraints.is_shapeless() => return Step::Done(handle),
            _ if constraints.pending.is_empty() => self.assume_predicates(var),
            _ => self.expand_pending(var, constraints),
        };
        step.then(self, move |m, _| m.force(handle))
    }

    fn force_view(
        &mut self,
        var: &'a SymbolicVar<'a>,
        source: Value<'a>,
        trust: Trust,
    ) -> Step<'a> {
        let is_member = !self.constraints(var).known.is_empty()
            || !var.ty.is_kept_by_wrapping() && self.relies_on(trust);
        self.force(source)
            .then(self, move |m, seen| match seen {
                Value::Lazy(_) if is_member => {
                    m.constrain(seen, var.ty).then(m, move |m, _| m.force(seen))
                }
                Value::Lazy(_) => m.cut_at("a value of unknown shape under an unproved type"),
                _ => Step::Done(seen),
            })
            .then(self, move |m, seen| match seen {
                Value::Lazy(_) => m.wrap_shapeless(source, seen, var.ty),
                _ => m.assuming(|m| m.wrap(seen, var.ty, trust)),
            })
            .then(self, move |m, wrapped| {
                m.update_constraints(var, |constraints, _| constraints.value = Some(wrapped));
                // The source has the shape of a member only on the paths on which it passed its
                // check.
                if is_member && !var.ty.kinds().intersects(m.kinds_of(wrapped)) {
                    Step::Closed(Reason::NoMember)
                } else {
                    Step::unit()
                }
            })
    }

    /// Wraps a member of `ty` that has no shape even once it is looked at. Nothing changes, unless
    /// it is data that stands for a type: that may become one.
    fn wrap_shapeless(&mut self, source: Value<'a>, seen: Value<'a>, ty: Ty<'a>) -> Step<'a> {
        let any_type = Base::Type { lenient: true };
        let holds_types = |fact: &Fact| match fact.ty.form {
            Form::Singleton(_) => fact.ty.has(Traits::TYPE),
            _ => fact.ty.is_base(any_type),
        };
        if !ty.has(Traits::TYPE) || !self.known_facts(source).iter().any(holds_types) {
            return Step::Done(seen);
        }
        self.either(|_| Step::Done(seen), |m| m.any_type(Provenance::COMPUTED))
    }

    /// Takes one step from the pending types towards a value.
    fn expand_pending(
        &mut self,
        var: &'a SymbolicVar<'a>,
        mut constraints: Constraints<'a>,
    ) -> Step<'a> {
        let urgency = |fact: &Fact| match fact.ty.form {
            Form::Exactly(_) => 4,
            Form::Singleton(_) => 3,
            Form::Mu(_) | Form::Computed(_) | Form::AnyInstance(_) => 2,
            Form::Union(..) => 1,
            Form::Base(Base::Type { lenient: true }) if !fact.sealed => -2,
            _ if !crate::data::whole_kinds(fact.ty.form).is_empty() => -1,
            _ => 0,
        };
        // Of equals this takes the oldest, which is the one that may be sealed.
        let Some(fact) = constraints.pending.iter().max_by_key(urgency) else {
            return Step::unit();
        };
        constraints.pending = constraints
            .pending
            .without(|other| std::ptr::eq(other.ty, fact.ty), self.arena);
        let mut provenance = var.provenance.sealed_if(fact.sealed);
        provenance.has_free_arrow |= constraints
            .pending
            .iter()
            .any(|other| other.ty.has(Traits::FREE_ARROW));
        provenance.is_shared |= constraints.is_shared;
        match fact.ty.form {
            Form::Mu(_) | Form::Computed(_) | Form::AnyInstance(_) => self
                .assuming(|m| m.unfold(fact.ty))
                .then(self, move |m, body| {
                    m.with_type(body, |m, body| {
                        m.replace_fact(var, fact.ty, Fact { ty: body, ..fact })
                    })
                }),
            Form::Union(..) => self.choose_arm(var, fact, constraints.kinds()),
            _ => self.build(fact.ty, provenance).then(self, move |m, value| {
                // A singleton may be of a value that has turned out to hold this one. Data is finite.
                if fact.ty.profile.holds_vars
                    && !m.resolve(value).is(Value::Lazy(var))
                    && m.occurs(var, value)
                {
                    return Step::Closed(Reason::Clash);
                }
                m.update_constraints(var, |constraints, arena| {
                    constraints.pending = constraints
                        .pending
                        .without(|other| std::ptr::eq(other.ty, fact.ty), arena)
                });
                m.bind(var, value)
            }),
        }
    }

    /// Puts `fact` in the place of the pending type `old`, which it implies.
    fn replace_fact(&mut self, var: &'a SymbolicVar<'a>, old: Ty<'a>, fact: Fact<'a>) -> Step<'a> {
        let mut constraints = self.constraints(var);
        if constraints.value.is_some() {
            return Step::unit();
        }
        let others = constraints
            .pending
            .without(|other| std::ptr::eq(other.ty, old), self.arena);
        constraints.pending = if fact.sealed { List::EMPTY } else { others };
        self.learn(&mut constraints, fact);
        if fact.sealed {
            others
                .oldest_first(self.arena)
                .iter()
                .for_each(|other| constraints.pending.push(*other, self.arena));
        }
        self.set_constraints(var, constraints);
        if self.is_contradictory(&constraints) {
            Step::Closed(Reason::NoMember)
        } else {
            Step::unit()
        }
    }

    fn choose_arm(&mut self, var: &'a SymbolicVar<'a>, union: Fact<'a>, kinds: Kinds) -> Step<'a> {
        self.charge(u64::from(union.ty.profile.size));
        if union.ty.profile.size > super::membership::MAX_ARMS {
            return self.cut_at("a very large union");
        }
        let all = union.ty.arms();
        let mut arms: Vec<Ty<'a>> = all
            .iter()
            .copied()
            .filter(|arm| arm.kinds().intersects(kinds))
            .collect();
        arms.sort_by_key(|arm| arm.has(Traits::MU));
        // Many literals of one sort are one path, with a disjunction on it.
        let literal = |arm: &Ty<'a>| {
            if let Form::Singleton(only) = arm.form {
                only.sort().map(|sort| (sort, only))
            } else {
                None
            }
        };
        let mut groups = Vec::new();
        for sort in [Sort::Int, Sort::Bool, Sort::String] {
            let group: Vec<Value<'a>> = arms
                .iter()
                .filter_map(literal)
                .filter(|it| it.0 == sort)
                .map(|it| it.1)
                .collect();
            if group.len() > 3 {
                arms.retain(|arm| literal(arm).is_none_or(|it| it.0 != sort));
                groups.push((sort, group));
            }
        }
        self.fork(groups.len() + arms.len(), |m, index| {
            let Some((sort, group)) = groups.get(index) else {
                let arm = arms[index - groups.len()];
                let is_alone = || {
                    all.iter()
                        .all(|other| std::ptr::eq(*other, arm) || are_disjoint(arm, other))
                };
                let sealed = union.sealed && (!arm.has(Traits::SEALS) || is_alone());
                return m.replace_fact(var, union.ty, Fact { ty: arm, sealed });
            };
            let value = m.fresh(*sort);
            let is_listed = group.iter().fold(Value::Bool(false), |any, only| {
                let is_it = m.binary(Solver::equal, value, *only);
                m.binary(Solver::or, any, is_it)
            });
            m.update_constraints(var, |constraints, arena| {
                constraints.pending = constraints
                    .pending
                    .without(|other| std::ptr::eq(other.ty, union.ty), arena)
            });
            m.assume(is_listed).then(m, move |m, _| m.bind(var, value))
        })
    }

    /// Makes a lazy value be `value`, of which all that was known of it then holds.
    pub(crate) fn bind(&mut self, var: &'a SymbolicVar<'a>, value: Value<'a>) -> Step<'a> {
        let constraints = self.constraints(var);
        if let Some(earlier) = constraints.value {
            return self.unify(earlier, value);
        }
        if self.resolve(value).is(Value::Lazy(var)) {
            return Step::unit();
        }
        self.set_constraints(
            var,
            Constraints {
                value: Some(value),
                known: constraints.known,
                unrun: constraints.unrun,
                excluded: constraints.excluded,
                ..Constraints::default()
            },
        );
        let is_variable = |fact: &Fact| matches!(fact.ty.form, Form::Variable(..) | Form::Kind(_));
        let within: Vec<Ty<'a>> = constraints
            .pending
            .iter()
            .chain(constraints.known.iter().filter(is_variable))
            .map(|fact| fact.ty)
            .collect();
        let arena = self.arena;
        self.each(self.slice(&within), move |m, ty| m.constrain(value, ty))
            .then(self, move |m, _| {
                m.each(constraints.excluded.oldest_first(arena), move |m, ty| {
                    m.exclude(value, ty)
                })
            })
            .then(self, move |m, _| {
                m.each(constraints.distinct.oldest_first(arena), move |m, other| {
                    m.assuming(|m| m.equal(value, other)).assumed(m, false)
                })
            })
            .then(self, move |m, _| {
                let Some(length) = constraints.length else {
                    return Step::unit();
                };
                m.assuming(|m| m.list_length(value))
                    .then(m, move |m, found| {
                        Step::Done(m.binary(Solver::equal, found, Value::Term(Sort::Int, length)))
                    })
                    .assumed(m, true)
            })
            .then(self, move |m, _| m.assume_predicates(var))
    }

    /// Assumes the predicates that have not been run on it yet.
    pub(crate) fn assume_predicates(&mut self, var: &'a SymbolicVar<'a>) -> Step<'a> {
        let unrun = self.constraints(var).unrun;
        if unrun.is_empty() {
            return Step::unit();
        }
        self.update_constraints(var, |constraints, _| constraints.unrun = List::EMPTY);
        self.each(unrun.oldest_first(self.arena), move |m, fact| {
            m.assume_predicate(Value::Lazy(var), fact)
        })
    }
}

/// Whether no value is in both, by their heads.
fn are_disjoint(a: Ty, b: Ty) -> bool {
    match (a.unrefined().form, b.unrefined().form) {
        (Form::Variant(a), Form::Variant(b)) => a.iter().all(|a| b.iter().all(|b| a.0 != b.0)),
        _ => a.is_apart_from(b),
    }
}
