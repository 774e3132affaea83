//! Claims about all the members of a type, or all the values that one may be.

use crate::data::{Checking, Choice, Form, Predicate, Provenance, Ty, Value};
use crate::machine::{Machine, Step};
use confute_core::{Base, ExprId, Traits};
use confute_solver::Sort;

impl<'a> Machine<'a> {
    pub(crate) fn assert_subtype(
        &mut self,
        site: ExprId,
        smaller: Ty<'a>,
        larger: Ty<'a>,
    ) -> Step<'a> {
        match self.subtype_by_sets(smaller, larger) {
            Some(true) => Step::unit(),
            Some(false) => self.fail(),
            None if self.is_trusted() => Step::unit(),
            None => self.aside(|m| {
                m.find_outsider(site, smaller, larger)
                    .then(m, move |m, _| m.at(site).fail())
            }),
        }
    }

    /// Returns on the paths that have a member of `smaller` outside `larger`.
    fn find_outsider(&mut self, site: ExprId, smaller: Ty<'a>, larger: Ty<'a>) -> Step<'a> {
        let record = move |m: &mut Self, value| {
            m.state
                .path
                .choices
                .push(Choice::Probe(site, value), m.arena)
        };
        self.within(
            |context| context.pure = false,
            |m| {
                m.input(smaller, Provenance::INPUT.sealed_if(false), record)
                    .then(m, move |m, member| {
                        m.test_member_of(member, smaller, larger)
                    })
            },
        )
        .assumed(self, false)
    }

    /// Data counts as a member of `type` where a run tries values, and not where it compares sets.
    /// So an inclusion has to hold in both senses.
    fn test_member_of(&mut self, member: Value<'a>, own: Ty<'a>, other: Ty<'a>) -> Step<'a> {
        if !other.has(Traits::TYPE) {
            return self.test(member, other);
        }
        self.either(
            |m| m.test_strict_member_of(member, own, other),
            |m| m.test(member, other),
        )
    }

    fn test_strict_member_of(&mut self, member: Value<'a>, own: Ty<'a>, other: Ty<'a>) -> Step<'a> {
        let is_real = if own.has(Traits::TYPE) {
            self.assuming(|m| m.test_strictly(member, own))
                .assumed(self, true)
        } else {
            Step::unit()
        };
        is_real.then(self, move |m, _| m.test_strictly(member, other))
    }

    /// Whether two types have the same members.
    pub(crate) fn equivalent(&mut self, a: Ty<'a>, b: Ty<'a>, site: ExprId) -> Step<'a> {
        if let Form::Equivalent(a) = a.form {
            return self.equivalent(a, b, site);
        }
        if let Form::Equivalent(b) = b.form {
            return self.equivalent(a, b, site);
        }
        if self.alike_types(a, b) {
            return Step::answer(true);
        }
        match (self.subtype_by_sets(a, b), self.subtype_by_sets(b, a)) {
            (Some(false), _) | (_, Some(false)) => Step::answer(false),
            (Some(true), Some(true)) => Step::answer(true),
            _ if self.is_trusted() => Step::Done(self.fresh(Sort::Bool)),
            _ => self.fork(3, |m, index| match index {
                0 => Step::answer(true),
                1 => m.find_outsider(site, a, b).giving(m, Value::Bool(false)),
                _ => m.find_outsider(site, b, a).giving(m, Value::Bool(false)),
            }),
        }
    }

    /// Fails wherever `value` may be outside `ty`, whatever the context trusts.
    pub(crate) fn demand(&mut self, value: Value<'a>, ty: Ty<'a>) -> Step<'a> {
        self.within(
            |context| {
                context.checking = Checking::Full;
                context.assuming = false;
            },
            |m| m.test(value, ty).required(m),
        )
    }

    /// Whether `value` is shown to be in `ty` wherever this path is taken.
    pub fn is_member(&mut self, value: Value<'a>, ty: Ty<'a>) -> bool {
        match ty.form {
            Form::Base(Base::Top) => true,
            Form::Exactly(only) => self.alike(value, only),
            // Most of these guesses are false, and unfolding calls seldom helps the others.
            Form::Refine(_, Predicate::Between(..)) => {
                self.summaries.discharging += 1;
                let holds = self.proves(self.share(4), move |m| m.demand(value, ty));
                self.summaries.discharging -= 1;
                holds
            }
            // No wrapper of this type will hide anything from a function.
            _ => self.proves(self.share(4), move |m| {
                m.within(|context| context.bare = true, |m| m.demand(value, ty))
            }),
        }
    }
}
