//! Whether all the members of one type are in another.

use crate::data::{
    Checking, Choice, Constraints, Form, Inclusion, Provenance, Scope, SymbolicVar, Ty, Value,
};
use crate::machine::{Machine, Step};
use confute_core::ExprId;
use confute_solver::Sort;

/// How many inclusions may be under proof, one inside another.
const MAX_HYPOTHESES: usize = 5;

impl<'a> Machine<'a> {
    /// Shows by induction that whatever has the shapes that the constraints allow is in `ty`.
    pub(super) fn is_included(
        &mut self,
        constraints: &Constraints<'a>,
        var: &'a SymbolicVar<'a>,
        ty: Ty<'a>,
    ) -> bool {
        if !self.is_hopeless(ty.site) && self.is_in_wider_instance(constraints, var, ty) {
            return true;
        }
        let is_part = |ty: &Ty| {
            !matches!(
                ty.form,
                Form::Refine(..) | Form::Intersection(..) | Form::Complement(_)
            )
        };
        let of: Vec<Ty<'a>> = constraints
            .known
            .iter()
            .map(|fact| fact.ty)
            .filter(is_part)
            .collect();
        for known in self.state.inclusions.iter() {
            if self.alike_types(known.within, ty)
                && known
                    .of
                    .iter()
                    .all(|needed| of.iter().any(|own| self.alike_types(own, needed)))
                && (known.holds || known.of.len() == of.len())
            {
                return known.holds && known.scope.holds(var);
            }
        }
        let may_try = !self.is_hopeless(ty.site)
            && !matches!(self.state.context.checking, Checking::Shallow(_));
        let Some(provenance) = self.provenance_of_subject(var).filter(|_| may_try) else {
            return false;
        };
        let of = self.slice(&of);
        let holds = self.proves(self.share(8), move |m| {
            let all = m.intersection_of(&of.iter().rev().copied().collect::<Vec<_>>());
            let member = m.new_var(all, provenance);
            m.state.inclusions.push(
                Inclusion {
                    of,
                    within: ty,
                    holds: true,
                    scope: Scope::of_parts(member),
                },
                m.arena,
            );
            m.force(Value::Lazy(member))
                .then(m, move |m, _| m.demand(Value::Lazy(member), ty))
        });
        // The proof may have used the hypotheses that apply to `var`.
        let scope = Scope {
            within: var.provenance.subjects,
            subject: None,
        };
        self.state.inclusions.push(
            Inclusion {
                of,
                within: ty,
                holds,
                scope,
            },
            self.arena,
        );
        self.findings.setbacks.extend((!holds).then_some(ty.site));
        holds
    }

    /// For a value that stands for `var` in one more proof by induction, unless too many are under
    /// way.
    pub(super) fn provenance_of_subject(&self, var: &SymbolicVar) -> Option<Provenance> {
        let inclusions = self
            .state
            .inclusions
            .iter()
            .filter(|it| it.scope.subject.is_some())
            .count();
        let under_way = inclusions + self.state.orderings.iter().count();
        let subjects =
            var.provenance.subjects | (under_way < MAX_HYPOTHESES).then(|| 1 << under_way)?;
        Some(Provenance {
            sealed: false,
            computed: true,
            subjects,
            ..var.provenance
        })
    }

    /// Fails wherever `value` may be outside `ty`, whatever the context trusts.
    pub fn demand(&mut self, value: Value<'a>, ty: Ty<'a>) -> Step<'a> {
        self.within(
            |context| (context.checking, context.assuming) = (Checking::Full, false),
            |m| m.test(value, ty).required(m),
        )
    }

    pub fn assert_subtype(&mut self, site: ExprId, smaller: Ty<'a>, larger: Ty<'a>) -> Step<'a> {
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
        let record =
            move |m: &mut Self, value| m.state.choices.push(Choice::Probe(site, value), m.arena);
        self.within(
            |context| context.pure = false,
            |m| {
                m.input(smaller, Provenance::INPUT.sealed_if(false), record)
                    .then(m, move |m, member| m.test(member, larger))
            },
        )
        .assumed(self, false)
    }

    /// Whether two types have the same members.
    pub fn equivalent(&mut self, a: Ty<'a>, b: Ty<'a>, site: ExprId) -> Step<'a> {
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
}
