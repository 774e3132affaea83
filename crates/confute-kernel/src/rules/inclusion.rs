//! Inclusion: one recursive type is inside another, by induction on a member, which is finite.
//!
//! Side condition, [`Hypothesis::Inclusion`]: the hypothesis applies to the parts of that member, and
//! to no other value that the proof makes up. Applied to the member itself, it would prove anything:
//!
//! ```text
//! let wrong (xs : list int) : list bool = xs
//! ```

use crate::data::{
    Checking, Constraints, Form, Hypothesis, Inclusion, Provenance, Scope, SymbolicVar, Ty, Value,
};
use crate::machine::Machine;
use crate::trace::Rule;

/// How many inclusions may be under proof, one inside another.
const MAX_HYPOTHESES: usize = 5;

impl<'a> Machine<'a> {
    /// Shows by induction that whatever has the shapes that the constraints allow is in `ty`.
    pub(crate) fn is_included(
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
        for known in self.state.path.inclusions.iter() {
            if self.alike_types(known.within, ty)
                && known
                    .of
                    .iter()
                    .all(|needed| of.iter().any(|own| self.alike_types(own, needed)))
                && (known.holds || known.of.len() == of.len())
            {
                return known.holds && self.may_assume(Hypothesis::Inclusion(known.scope, var));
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
            m.state.path.inclusions.push(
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
        self.state.path.inclusions.push(
            Inclusion {
                of,
                within: ty,
                holds,
                scope,
            },
            self.arena,
        );
        if holds {
            self.record_rule(Rule::Inclusion);
        } else {
            self.findings.setbacks.push(ty.site);
        }
        holds
    }

    /// For a value that stands for `var` in one more proof by induction, unless too many are under
    /// way.
    pub(crate) fn provenance_of_subject(&self, var: &SymbolicVar) -> Option<Provenance> {
        let inclusions = self
            .state
            .path
            .inclusions
            .iter()
            .filter(|it| it.scope.subject.is_some())
            .count();
        let under_way = inclusions + self.state.path.orderings.iter().count();
        if under_way >= MAX_HYPOTHESES {
            return None;
        }
        let subjects = var.provenance.subjects | 1 << under_way;
        Some(Provenance {
            sealed: false,
            computed: true,
            subjects,
            ..var.provenance
        })
    }
}
