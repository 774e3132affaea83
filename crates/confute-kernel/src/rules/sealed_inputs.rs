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
//! A member of any other type is made up bare and wrapped, as in a run. So is a scalar that a function
//! gives for a type ([`Machine::scalar_result`]), since inside a type a run does not wrap it.

use crate::data::{Family, Form, Kinds, Provenance, Trust, Ty, Type, Value};
use crate::machine::{Machine, Step};
use confute_core::{Base, Symbol, Traits};

/// The arms of a larger union are taken to overlap.
const MAX_COMPARED_SIZE: u32 = 1000;

impl Type<'_> {
    pub(crate) fn is_kept_by_wrapping(&self) -> bool {
        !(self.has(Traits::MAY_NARROW)
            && (self.has(Traits::ARROW) || may_change_arms(self.profile.traits)))
    }

    pub(crate) fn makes_types_of_scalars(&self) -> bool {
        self.has(Traits::TYPE) && self.kinds().intersects(Kinds::SCALARS)
    }
}

/// Whether hiding a field may move a value to another arm of a union, and so change what a predicate
/// is shown.
fn may_change_arms(traits: Traits) -> bool {
    traits.contains(Traits::CODE | Traits::UNION | Traits::OPEN) && traits.intersects(Traits::HIDES)
}

/// A value that is in both arms is wrapped in neither, so it shows all its fields.
pub(crate) fn traits_of_union(a: Ty, b: Ty) -> Traits {
    if (a.has(Traits::HIDES) || b.has(Traits::HIDES)) && may_share_structure(a, b) {
        Traits::UNION | Traits::OPEN
    } else {
        Traits::UNION
    }
}

fn may_share_structure(a: Ty, b: Ty) -> bool {
    let shared = (a.kinds() & b.kinds()) - Kinds::SCALARS;
    if shared != Kinds::VARIANT {
        return !shared.is_empty();
    }
    match (tags(a), tags(b)) {
        (Some(own), Some(others)) => own.iter().any(|tag| others.contains(tag)),
        _ => true,
    }
}

/// The tags that a member may have, if they are plain to see.
fn tags(ty: Ty) -> Option<Vec<Symbol>> {
    if ty.profile.size > MAX_COMPARED_SIZE {
        return None;
    }
    let mut tags = Vec::new();
    for arm in ty.arms() {
        match arm.unrefined().form {
            Form::Variant(cases) => tags.extend(cases.iter().map(|case| case.0)),
            _ if arm.kinds().contains(Kinds::VARIANT) => return None,
            _ => {}
        }
    }
    Some(tags)
}

pub(crate) fn traits_of_intersection(a: Ty, b: Ty) -> Traits {
    let both = a.profile.traits | b.profile.traits;
    let is_overload = a.profile.is_first_order && b.profile.is_first_order;
    // `top` says nothing of a function. What a type variable says is checked where a type is given.
    let says_more = both.intersects(Traits::UNSTRUCTURED - Traits::OPEN - Traits::VARIABLE)
        || a.profile.has_complement
        || b.profile.has_complement;
    // A run wraps a result only in the arrows whose domains surely hold the argument, and of a
    // function that is only presumed.
    let may_drop_arrow = a.has(Traits::ARROW)
        && b.has(Traits::ARROW)
        && (a.profile.takes_functions || b.profile.takes_functions)
        && (a.profile.gives_functions || b.profile.gives_functions);
    if !is_overload && both.contains(Traits::ARROW) && says_more
        || may_drop_arrow
        || may_change_arms(both)
    {
        Traits::MAY_NARROW
    } else {
        Traits::empty()
    }
}

impl<'a> Machine<'a> {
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

    /// Any scalar in `ty`, not wrapped. `record` hears of it first.
    pub(crate) fn scalar_result(
        &mut self,
        ty: Ty<'a>,
        provenance: Provenance,
        record: impl Fn(&mut Self, Value<'a>),
    ) -> Step<'a> {
        let bases = [Base::Int, Base::Bool, Base::Unit, Base::String, Base::Float];
        let scalars = self.union_of(&bases.map(|base| self.base(base)));
        // A member that is made from the singleton of a type is known to stand for that type.
        let (made_from, also) = if let Form::Singleton(_) = ty.form {
            (ty, scalars)
        } else {
            (scalars, ty)
        };
        let scalar = Value::Lazy(self.new_var(made_from, provenance.sealed_if(false)));
        record(self, scalar);
        if ty.is_base(Base::Type { lenient: true }) {
            return Step::Done(scalar);
        }
        self.constrain(scalar, also).giving(self, scalar)
    }

    /// What the wrapper of a made-up function makes of its result.
    pub(crate) fn wrap_scalar_result(&mut self, result: Value<'a>, ty: Ty<'a>) -> Step<'a> {
        let context = self.state.context;
        let is_wrapped = !context.pure
            && ty.makes_types_of_scalars()
            && Kinds::SCALARS.contains(self.kinds_of(result));
        let wrap = |m: &mut Self| {
            if ty.is_base(Base::Type { lenient: true }) {
                m.as_type(result, true)
            } else {
                m.wrap(result, ty, Trust::Checked)
            }
        };
        if !is_wrapped {
            Step::Done(result)
        } else if context.type_depth > 0 {
            // A probe that a predicate began stands for the calls inside types too.
            self.either(wrap, |_| Step::Done(result))
        } else {
            wrap(self)
        }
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
