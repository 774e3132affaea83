//! Sets: a question about types is decided by `confute-sets`.
//!
//! A type lies between two sets. What holds of the wider one holds of all its members, and what is in
//! the narrower one is a member.
//!
//! Side condition, [`runs_no_code`]: a test against the type runs no code, which could fail. Here
//! every `int` is in the right arm, yet the test fails on 0:
//!
//! ```text
//! let keep (xs : list int) : list ({ n : int | 1 / n > 0 } \/ int) = xs
//! ```

use crate::data::{Constraints, Ty, Value};
use crate::machine::Machine;
use confute_core::Traits;
use confute_sets::{Approximation, Precision, Set};

impl<'a> Machine<'a> {
    fn is_within(&mut self, a: Set, b: Set) -> Option<bool> {
        self.ask(|sets| sets.is_subtype(a, b))
    }

    pub(crate) fn is_empty_set(&mut self, set: Set) -> bool {
        self.ask(|sets| sets.is_empty(set)) == Some(true)
    }

    /// Whether a constrained value is in `ty`, and whether sets describe both exactly.
    pub(crate) fn test_by_sets(
        &mut self,
        constraints: &Constraints<'a>,
        ty: Ty<'a>,
    ) -> (Option<bool>, bool) {
        let wanted = self.approximation(ty);
        if !runs_no_code(wanted) {
            return (None, false);
        }
        let own = self.approximate_constraints(constraints);
        if self.is_within(own.over, wanted.under) == Some(true) {
            return (Some(true), true);
        }
        let common = self.sets().intersection(own.over, wanted.over);
        (
            (wanted.is_exact() && self.is_empty_set(common)).then_some(false),
            own.is_exact() && wanted.is_exact(),
        )
    }

    pub(crate) fn subtype_by_sets(&mut self, smaller: Ty<'a>, larger: Ty<'a>) -> Option<bool> {
        if self.alike_types(smaller, larger) && self.is_well_formed(smaller) {
            return Some(true);
        }
        let [a, b] = self.strict_approximations([smaller, larger]);
        if runs_no_code(a) && runs_no_code(b) {
            if self.is_within(a.over, b.under)? {
                return Some(true);
            }
        } else if !smaller.has(Traits::TYPE) && !larger.has(Traits::TYPE) {
            return None;
        }
        // A run compares the sets first. No search of the members would find their answer where it
        // rests on a `type` under an arrow, since a call counts data as a type.
        (self.is_within(a.under, b.over) == Some(false)).then_some(false)
    }

    /// What an intersection of plain arrows may give for an argument that is surely in its domain.
    pub(crate) fn overload_by_sets(
        &mut self,
        arrows: &'a [Ty<'a>],
        argument: Value<'a>,
    ) -> Option<Ty<'a>> {
        let mut function = Set::TOP;
        for arrow in arrows {
            let approximation =
                Some(self.approximation(arrow)).filter(|approximation| approximation.is_exact())?;
            function = self.sets().intersection(function, approximation.over);
        }
        let argument = self.set_around(argument);
        let results = self.ask(|sets| sets.apply(function, argument))??;
        Some(self.computed(results))
    }
}

fn runs_no_code(approximation: Approximation) -> bool {
    approximation.precision != Precision::HoldsCode
}
