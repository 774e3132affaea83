//! Types, as values that the machine interprets.

use super::{Dict, Kinds, Mu, Value};
use confute_core::{Base, Determinism, ExprId, RecordKind, Symbol, Traits};
use confute_sets::{Approximation, Set};
use confute_solver::Term;
use std::cell::Cell;

pub type Ty<'a> = &'a Type<'a>;

pub struct Type<'a> {
    pub form: Form<'a>,
    /// The expression that built it.
    pub site: ExprId,
    pub profile: Profile,
    /// What a `mu` or a computed type unfolds to, if that is the same on every path, and whether
    /// checks were made.
    pub(crate) unfolded: Cell<Option<(Ty<'a>, bool)>>,
    /// Its members, if they are the same on every path.
    pub(crate) approximation: Cell<Option<Approximation>>,
}

/// What can be said of a type without evaluating any of it.
#[derive(Clone, Copy, Default)]
pub struct Profile {
    pub traits: Traits,
    /// Those that a member may have.
    pub kinds: Kinds,
    /// Those of the values on which a test against it may run code.
    pub runs_on: Kinds,
    /// It is an arrow between types with no arrow in them, or an intersection of such.
    pub is_first_order: bool,
    /// The newest variable or type variable that it mentions.
    pub newest: u32,
    /// It mentions a generated value, which means something only on its own path.
    pub holds_vars: bool,
    /// How many types it is built from, repeats included.
    pub size: u32,
}

#[derive(Clone, Copy)]
pub enum Form<'a> {
    Base(Base),
    List(Ty<'a>),
    Cons(Ty<'a>, Ty<'a>),
    Array(Ty<'a>),
    Pair(Ty<'a>, Family<'a>),
    Record(RecordKind, &'a [(Symbol, Ty<'a>)]),
    /// The members, and what their types captured.
    Sig(&'a [(Symbol, ExprId)], &'a [Value<'a>]),
    Variant(&'a [(Symbol, Ty<'a>)]),
    Arrow(Ty<'a>, Family<'a>, Determinism),
    Refine(Ty<'a>, Predicate<'a>),
    Union(Ty<'a>, Ty<'a>),
    Intersection(Ty<'a>, Ty<'a>),
    Complement(Ty<'a>),
    Mu(&'a Mu<'a>),
    Singleton(Value<'a>),
    Field(Term, Ty<'a>),
    /// Any set of values or, with the place of its `abstract`, a set of tokens.
    Variable(u32, Option<ExprId>),
    /// Some type with the same members as this one. How it wraps them is not known.
    Equivalent(Ty<'a>),
    /// The result of an operation on sets.
    Computed(Set),
    /// All variants, or all tokens, which no written type names.
    Kind(Kinds),
    /// The instances of a `mu` whose parameters are in the types that this one is given. Only
    /// inference builds it.
    AnyInstance(&'a Mu<'a>),
    /// This very value, wrappers included. Only inference builds it.
    Exactly(Value<'a>),
}

#[derive(Clone, Copy)]
pub enum Family<'a> {
    Fixed(Ty<'a>),
    Dependent(Value<'a>),
}

#[derive(Clone, Copy)]
pub enum Predicate<'a> {
    Code(Value<'a>),
    /// The integers that are at least all of the first terms and at most all of the second.
    Between(&'a [Term], &'a [Term]),
    KeyOf(&'a Dict<'a>),
}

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
