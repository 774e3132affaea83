//! Taking types apart.

use super::{Family, Form, Kinds, Ty, Type};
use confute_core::{Base, Traits};

impl<'a> Type<'a> {
    pub fn has(&self, traits: Traits) -> bool {
        self.profile.traits.intersects(traits)
    }

    pub fn kinds(&self) -> Kinds {
        self.unfolded
            .get()
            .map_or(self.profile.kinds, |(body, _)| body.profile.kinds)
    }

    /// What it unfolds to on every path, if that is known yet.
    pub fn known_unfolding(&self) -> Option<Ty<'a>> {
        self.unfolded.get().map(|(body, _)| body)
    }

    /// The type under its outermost refinements.
    pub fn unrefined(&'a self) -> Ty<'a> {
        let mut ty = self;
        while let Form::Refine(base, _) = ty.form {
            ty = base;
        }
        ty
    }

    pub fn domain(&self) -> Option<Ty<'a>> {
        if let Form::Arrow(domain, ..) = self.form {
            Some(domain)
        } else {
            None
        }
    }

    /// Whether it may have a complement, written or behind a `mu`.
    pub(crate) fn may_negate(&self) -> bool {
        self.profile.has_complement || self.profile.traits.contains(Traits::MU | Traits::OPEN)
    }

    pub fn is_base(&self, base: Base) -> bool {
        matches!(self.form, Form::Base(own) if own == base)
    }

    /// The arms of nested unions, left to right.
    pub fn arms(&'a self) -> Vec<Ty<'a>> {
        let (mut pending, mut arms) = (vec![self], Vec::new());
        while let Some(ty) = pending.pop() {
            match ty.form {
                Form::Union(left, right) => pending.extend([right, left]),
                _ => arms.push(ty),
            }
        }
        arms
    }
}

impl<'a> Form<'a> {
    /// Calls `visit` on each type that it is built from and that needs no evaluation.
    pub fn for_each_part(self, mut visit: impl FnMut(Ty<'a>)) {
        match self {
            Form::List(a)
            | Form::Array(a)
            | Form::Complement(a)
            | Form::Equivalent(a)
            | Form::Field(_, a)
            | Form::Refine(a, _) => visit(a),
            Form::Pair(a, Family::Dependent(_)) | Form::Arrow(a, Family::Dependent(_), _) => {
                visit(a)
            }
            Form::Pair(a, Family::Fixed(b))
            | Form::Arrow(a, Family::Fixed(b), _)
            | Form::Cons(a, b)
            | Form::Union(a, b)
            | Form::Intersection(a, b) => [a, b].into_iter().for_each(visit),
            Form::Record(_, parts) | Form::Variant(parts) => {
                parts.iter().for_each(|part| visit(part.1))
            }
            _ => {}
        }
    }
}

/// The kinds of which every value is a member.
pub(crate) fn whole_kinds(form: Form) -> Kinds {
    let is_top = |ty: Ty| ty.is_base(Base::Top);
    match form {
        Form::Base(Base::Type { .. }) => Kinds::TYPE,
        Form::Base(base) => Kinds::of_base(base),
        Form::List(item) if is_top(item) => Kinds::LIST,
        Form::Array(item) if is_top(item) => Kinds::ARRAY,
        Form::Pair(a, Family::Fixed(b)) if is_top(a) && is_top(b) => Kinds::PAIR,
        Form::Kind(kinds) => kinds,
        Form::Record(kind, []) => Kinds::of_record(kind),
        _ => Kinds::empty(),
    }
}
