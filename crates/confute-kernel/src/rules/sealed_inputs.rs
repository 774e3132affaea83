//! Sealed inputs: a parameter is made up as a member of its type that shows nothing else, in place of a
//! member that is then wrapped.
//!
//! Side condition, [`Type::is_kept_by_wrapping`]: a wrapped member is still a member. A wrapper follows
//! the arrows that a type shows, and not what its predicates say. So `f` here no longer takes 0:
//!
//! ```text
//! let pos = { n : int | n > 0 }
//! let call_zero (f : (pos -> int) & { g : func | g is (int -> int) }) : int = f 0
//! ```
//!
//! A member of any other type is made up bare and wrapped, as in a run.

use crate::data::{Family, Form, Provenance, Trust, Ty, Type};
use crate::machine::{Machine, Step};
use confute_core::Traits;

impl Type<'_> {
    pub(crate) fn is_kept_by_wrapping(&self) -> bool {
        !(self.has(Traits::MAY_NARROW) && self.has(Traits::ARROW))
    }
}

pub(crate) fn traits_of_intersection(a: Ty, b: Ty) -> Traits {
    let both = a.profile.traits | b.profile.traits;
    let is_overload = a.profile.is_first_order && b.profile.is_first_order;
    // `top` says nothing of a function. What a type variable says is checked where a type is given.
    let says_more = both.intersects(Traits::UNSTRUCTURED - Traits::OPEN - Traits::VARIABLE)
        || a.profile.has_complement
        || b.profile.has_complement;
    if !is_overload && both.contains(Traits::ARROW) && says_more {
        Traits::MAY_NARROW
    } else {
        Traits::empty()
    }
}

impl<'a> Machine<'a> {
    pub(crate) fn is_first_order(&self, form: Form<'a>) -> bool {
        match form {
            Form::Intersection(a, b) => a.profile.is_first_order && b.profile.is_first_order,
            Form::Arrow(domain, codomain, _) => {
                let of_results = match codomain {
                    Family::Fixed(ty) => ty.profile,
                    Family::Dependent(family) => self.contents([family]),
                };
                !(domain.profile.traits | of_results.traits).contains(Traits::ARROW)
            }
            _ => false,
        }
    }

    /// If a sealed member of `ty` cannot be made up directly: wraps the bare one that `make` gives.
    pub(crate) fn by_wrapping(
        &mut self,
        ty: Ty<'a>,
        provenance: Provenance,
        make: impl FnOnce(&mut Self, Provenance) -> Step<'a>,
    ) -> Option<Step<'a>> {
        if !provenance.sealed || ty.is_kept_by_wrapping() {
            return None;
        }
        Some(
            make(self, provenance.sealed_if(false))
                .then(self, move |m, bare| m.wrap(bare, ty, Trust::Checked)),
        )
    }

    /// Whether a function that is wrapped in `own` can be called, and its results used, as `claimed`
    /// allows.
    pub(crate) fn wrapper_allows(&mut self, own: Ty<'a>, claimed: Ty<'a>) -> bool {
        let (Form::Arrow(takes, gives, _), Form::Arrow(given, wanted, _)) =
            (own.form, claimed.form)
        else {
            return false;
        };
        let keeps_results = match (gives, wanted) {
            (Family::Fixed(gives), Family::Fixed(wanted)) => {
                !gives.has(Traits::SEALS)
                    || self.alike_types(gives, wanted)
                    || self.wrapper_allows(gives, wanted)
            }
            (Family::Fixed(gives), _) => !gives.has(Traits::SEALS),
            (Family::Dependent(family), _) => {
                !self.contents([family]).traits.intersects(Traits::SEALS)
            }
        };
        keeps_results
            && (self.alike_types(takes, given)
                || !takes.has(Traits::SEALS)
                    && self.proves(self.share(8), move |m| {
                        m.generate(given, Provenance::COMPUTED)
                            .then(m, move |m, argument| m.demand(argument, takes))
                    }))
    }
}
