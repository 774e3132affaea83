//! Whether a value is in a type.
//!
//! A test gives a boolean, which may be a term. Where it cannot tell, it forks and gives both
//! answers.

use crate::data::{
    Env, Form, Head, Kinds, List, Predicate, Record, Source, SymbolicVar, Ty, Value, whole_kinds,
};
use crate::machine::{Machine, Step};
use confute_core::{Base, ExprId, RecordKind, Symbol, Traits};
use confute_solver::{Solver, Sort};

/// A union that shares its arms can be larger than any program.
pub(crate) const MAX_ARMS: u32 = 1 << 20;
/// From this size on, sets decide more quickly than taking a type apart does.
const LARGE: u32 = 12;

impl<'a> Machine<'a> {
    pub(crate) fn test(&mut self, value: Value<'a>, ty: Ty<'a>) -> Step<'a> {
        if self.must_pause() {
            return self.later(move |m| m.test(value, ty));
        }
        let context = self.state.context;
        let is_combined = matches!(
            ty.form,
            Form::Union(..) | Form::Intersection(..) | Form::Complement(_)
        );
        if is_combined
            && !context.bare
            && ty.has(Traits::ARROW)
            && self.may_notice_wrapping(ty)
            && !is_disjoint_union(ty)
        {
            return self.within(|context| context.bare = true, |m| m.test(value, ty));
        }
        // What is known of a value counts data as a member of `type`, and `is` does not.
        let uses_facts = !(context.strict && ty.has(Traits::TYPE));
        let mut current = value;
        while let Value::Lazy(var) = current {
            let constraints = self.constraints(var);
            if uses_facts && let Some(truth) = self.recorded(&constraints, ty) {
                return Step::answer(truth);
            }
            let Some(bound) = constraints.value else {
                break;
            };
            current = bound;
        }
        match (ty.form, current) {
            (Form::Base(Base::Top), _) => Step::answer(true),
            (Form::Base(Base::Bottom), _) => Step::answer(false),
            (Form::Refine(base, predicate), _) => self.test(value, base).and(self, move |m| {
                m.seen_through(value, base, false)
                    .then(m, move |m, seen| m.run_predicate(predicate, seen))
            }),
            (Form::Intersection(a, b), _) => {
                self.test(value, a).and(self, move |m| m.test(value, b))
            }
            (Form::Complement(inner), _)
                if current.is_function() && self.plainly_breaks(current, inner) =>
            {
                Step::answer(true)
            }
            (Form::Complement(inner), _) => self.test(value, inner).negated(self),
            (Form::Equivalent(inner), _) => self.test(value, inner),
            (Form::Singleton(only), _) => self.test_singleton(value, only, ty.site),
            (Form::Exactly(only), _) => Step::answer(self.alike(value, only)),
            (Form::AnyInstance(family), _) => self.test_any_instance(value, family),
            (_, Value::Lazy(var)) => self.test_unseen(value, var, ty),
            (Form::Union(..), _) => self.test_union(value, ty),
            (Form::Mu(_) | Form::Computed(_), _) => {
                self.unfolded(ty, move |m, body| m.test(value, body))
            }
            _ => self.test_seen(current, ty),
        }
    }

    /// The test of `is`.
    pub(crate) fn test_strictly(&mut self, value: Value<'a>, ty: Ty<'a>) -> Step<'a> {
        self.within(|context| context.strict = true, |m| m.test(value, ty))
    }

    pub(crate) fn run_predicate(&mut self, predicate: Predicate<'a>, value: Value<'a>) -> Step<'a> {
        self.run_predicate_with(self.duty_of_predicate(), predicate, value)
    }

    pub(crate) fn run_predicate_with(
        &mut self,
        must_return: Option<u8>,
        predicate: Predicate<'a>,
        value: Value<'a>,
    ) -> Step<'a> {
        match predicate {
            Predicate::Code(function) => self.in_type(|m| {
                m.state.context.must_return = must_return;
                m.apply(function, value)
                    .then(m, |m, truth| m.expect_base(truth, Base::Bool))
            }),
            Predicate::Between(lows, highs) => self.force(value).then(self, move |m, value| {
                let value = m.term(value);
                let pairs = lows
                    .iter()
                    .map(|low| (*low, value))
                    .chain(highs.iter().map(|high| (value, *high)));
                let all = pairs.fold(confute_solver::Term::TRUE, |all, (low, high)| {
                    let ordered = m.solver.less_or_equal(low, high);
                    m.solver.and(all, ordered)
                });
                Step::Done(m.value_of(all))
            }),
            Predicate::KeyOf(dict) => self.force(value).then(self, move |m, key| {
                let key = m.term(key);
                m.look_up(dict, key, |_, found| Step::answer(found.is_some()))
            }),
        }
    }

    fn test_seen(&mut self, value: Value<'a>, ty: Ty<'a>) -> Step<'a> {
        let both = |m: &mut Self, a, s, b, t| m.test(a, s).and(m, move |m| m.test(b, t));
        match (ty.form, value) {
            (Form::Base(Base::Type { .. }), Value::Type(held)) => self.accept_type(held),
            (Form::Base(Base::Type { lenient }), _) if !lenient || self.state.context.strict => {
                Step::answer(false)
            }
            (Form::Base(Base::Type { .. }), Value::Pair(parts) | Value::Cons(parts)) => {
                both(self, parts.0, ty, parts.1, ty)
            }
            (Form::Base(Base::Type { .. }), Value::Variant(_, payload)) => self.test(*payload, ty),
            (Form::Base(Base::Type { .. }), Value::Record(record))
                if record.kind == RecordKind::Record =>
            {
                self.all(record.fields, move |m, field| m.test(field.1, ty))
                    .and(self, move |m| {
                        Step::Done(if record.rest.is_some() {
                            m.fresh(Sort::Bool)
                        } else {
                            Value::Bool(true)
                        })
                    })
            }
            (Form::Base(base), _) => {
                Step::answer(Kinds::of_base(base).contains(Kinds::of_value(value)))
            }
            (Form::Kind(kinds), _) => Step::answer(kinds.contains(Kinds::of_value(value))),
            (Form::Variable(_, Some(_)), _) => Step::answer(false),
            (Form::Variable(id, None), _) => self.test_variable(value, id),
            (Form::List(_), Value::Nil) => Step::answer(true),
            (Form::List(item), Value::Cons(parts)) => both(self, parts.0, item, parts.1, ty),
            (Form::Cons(a, b), Value::Cons(parts)) => both(self, parts.0, a, parts.1, b),
            (Form::Pair(first, second), Value::Pair(parts)) => {
                self.test(parts.0, first).and(self, move |m| {
                    m.dependent_part(parts.0, first, second, false)
                        .then(m, move |m, second| {
                            m.with_type(second, |m, second| m.test(parts.1, second))
                        })
                })
            }
            (Form::Variant(cases), Value::Variant(tag, payload)) => {
                match cases.iter().find(|case| case.0 == tag) {
                    Some(case) => self.test(*payload, case.1),
                    None => Step::answer(false),
                }
            }
            (Form::Record(kind, fields), Value::Record(record)) if kind == record.kind => {
                self.all(fields, move |m, (label, ty)| {
                    m.find_field(record, label, move |m, found| m.test_found(found, ty))
                })
            }
            (Form::Sig(members, captures), Value::Record(module))
                if module.kind == RecordKind::Module =>
            {
                self.test_members(
                    module,
                    members,
                    Env {
                        locals: List::EMPTY,
                        captures,
                    },
                )
            }
            (Form::Field(key, bound), Value::Dict(dict)) => {
                self.look_up(dict, key, move |m, found| m.test_found(found, bound))
            }
            (Form::Array(item), Value::Array(array)) => self.test_items(array, item),
            (Form::Arrow(..), _) if value.is_function() => self.test_arrow(value, ty),
            _ => Step::answer(false),
        }
    }

    fn test_found(&mut self, found: Option<Value<'a>>, ty: Ty<'a>) -> Step<'a> {
        found.map_or(Step::answer(false), |value| self.test(value, ty))
    }

    fn test_members(
        &mut self,
        module: &'a Record<'a>,
        members: &'a [(Symbol, ExprId)],
        env: Env<'a>,
    ) -> Step<'a> {
        let Some(((label, expr), rest)) = members.split_first() else {
            return Step::answer(true);
        };
        self.find_field(module, *label, move |m, found| {
            let Some(member) = found else {
                return Step::answer(false);
            };
            m.member_type(*expr, env, move |m, ty| {
                m.test(member, ty).and(m, move |m| {
                    m.seen_through(member, ty, false).then(m, move |m, seen| {
                        m.test_members(
                            module,
                            rest,
                            Env {
                                locals: env.locals.with(seen, m.arena),
                                ..env
                            },
                        )
                    })
                })
            })
        })
    }

    fn test_union(&mut self, value: Value<'a>, ty: Ty<'a>) -> Step<'a> {
        self.charge(u64::from(ty.profile.size) / 2);
        if ty.profile.size > MAX_ARMS {
            return self.cut_at("a very large union");
        }
        let kinds = self.kinds_of(value);
        let arms: Vec<Ty<'a>> = ty
            .arms()
            .into_iter()
            .filter(|arm| !arm.ignores(kinds))
            .collect();
        self.test_arms(value, self.slice(&arms))
    }

    fn test_arms(&mut self, value: Value<'a>, mut arms: &'a [Ty<'a>]) -> Step<'a> {
        let (seen, mut any) = (self.resolve(value), Value::Bool(false));
        while let Some((arm, rest)) = arms.split_first()
            && let Form::Singleton(only) = arm.form
            && only.sort().is_some_and(|sort| seen.sort() == Some(sort))
        {
            let is_it = self.binary(Solver::equal, seen, only);
            any = self.binary(Solver::or, any, is_it);
            arms = rest;
        }
        let Some((arm, rest)) = arms.split_first() else {
            return Step::Done(any);
        };
        Step::Done(any).decide(self, move |m, is_found| match (is_found, rest) {
            (true, _) => Step::answer(true),
            (false, []) => m.test(value, arm),
            (false, _) => m.test(value, arm).decide(m, move |m, fits| {
                if fits {
                    Step::answer(true)
                } else {
                    m.test_arms(value, rest)
                }
            }),
        })
    }

    /// A type variable is any set, so all that is known is that it treats equal values alike.
    fn test_variable(&mut self, value: Value<'a>, variable: u32) -> Step<'a> {
        let (truth, mut agreement) = (self.fresh(Sort::Bool), Value::Bool(true));
        for (other, _, answer) in self
            .state
            .path
            .memberships
            .iter()
            .filter(|entry| entry.1 == variable)
        {
            let Some(condition) = self.likeness(&[(value, other)], true).condition(self) else {
                continue;
            };
            if condition.is(Value::Bool(true)) {
                return Step::Done(answer);
            }
            let same_answer = self.binary(Solver::equal, truth, answer);
            let rule = self.binary(Solver::implies, condition, same_answer);
            agreement = self.binary(Solver::and, agreement, rule);
        }
        self.state
            .path
            .memberships
            .push((value, variable, truth), self.arena);
        self.assume(agreement).giving(self, truth)
    }

    /// `value` is `var`, which has not been looked at.
    fn test_unseen(&mut self, value: Value<'a>, var: &'a SymbolicVar<'a>, ty: Ty<'a>) -> Step<'a> {
        let (constraints, context) = (self.constraints(var), self.state.context);
        let kinds = constraints.kinds();
        if ty.ignores(kinds) {
            return Step::answer(false);
        }
        if whole_kinds(ty.form).contains(kinds) {
            return Step::answer(true);
        }
        let is_fresh = matches!(var.source, Source::Fresh);
        let is_shapeless = is_fresh && constraints.is_shapeless();
        let is_recursive = constraints.has(Traits::RECURSIVE);
        if context.strict && constraints.has(Traits::TYPE) && ty.has(Traits::TYPE) && !is_shapeless
        {
            return self.force(value).then(self, move |m, _| m.test(value, ty));
        }
        // Functions and types are shown to be outside a type by a probe, which a note in the constraints
        // would not give.
        let can_postpone = is_fresh && !ty.has(Traits::ARROW | Traits::TYPE);
        if is_recursive
            || constraints
                .pending
                .iter()
                .any(|fact| fact.ty.profile.size > LARGE)
        {
            match self.test_by_sets(&constraints, ty) {
                (Some(truth), _) => return Step::answer(truth),
                (None, true) if can_postpone => return self.postpone(value, ty),
                _ => {}
            }
        }
        if is_recursive
            && ty.has(Traits::RECURSIVE)
            && !context.assuming
            && self.is_included(&constraints, var, ty)
        {
            return Step::answer(true);
        }
        let is_endless =
            ty.has(Traits::RECURSIVE) && (is_shapeless || is_recursive && context.abstracting);
        if is_shapeless && matches!(ty.form, Form::Variable(..) | Form::Kind(_))
            || is_endless
                && can_postpone
                && !self.owes_return(ty)
                && (self.is_trusted() || self.is_well_formed(ty))
        {
            return self.postpone(value, ty);
        }
        match ty.form {
            _ if !is_shapeless => self.force(value).then(self, move |m, _| m.test(value, ty)),
            Form::Union(..) => self.test_union(value, ty),
            Form::Mu(_) | Form::Computed(_) => {
                self.unfolded(ty, move |m, body| m.test(value, body))
            }
            Form::Base(Base::Type { lenient: true }) if !context.strict => self.postpone(value, ty),
            Form::Variant(cases) => {
                let heads = self
                    .arena
                    .alloc_slice_fill_iter(cases.iter().map(|case| Head::Variant(case.0)));
                self.test_by_heads(value, heads, ty)
            }
            Form::Base(Base::Type { .. }) => self.has_head(value, Head::TYPE),
            _ => self.test_by_heads(
                value,
                self.slice(&Head::of_kinds(ty.kinds()).collect::<Vec<_>>()),
                ty,
            ),
        }
    }

    fn test_by_heads(&mut self, value: Value<'a>, heads: &'a [Head], ty: Ty<'a>) -> Step<'a> {
        let Some((head, others)) = heads.split_first() else {
            return Step::answer(false);
        };
        self.reveal(value, *head)
            .then(self, move |m, seen| match seen {
                Value::Lazy(_) => m.test_by_heads(value, others, ty),
                _ => m.test(value, ty),
            })
    }

    /// Gives both answers, and leaves it to a later look at the value to confirm them.
    fn postpone(&mut self, value: Value<'a>, ty: Ty<'a>) -> Step<'a> {
        self.either(
            |m| m.constrain(value, ty).giving(m, Value::Bool(true)),
            |m| m.exclude(value, ty).giving(m, Value::Bool(false)),
        )
    }
}

/// Whether it is a union of two arms that no value shares, so that a member is wrapped in its own
/// arm.
fn is_disjoint_union(ty: Ty) -> bool {
    matches!(ty.form, Form::Union(a, b) if a.is_apart_from(b))
}
