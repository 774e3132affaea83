//! What a type or a value may hold, judged without evaluating it.

use crate::data::{
    Dict, Family, Form, Items, Kinds, Predicate, Profile, Source, SymbolicVar, Ty, Value,
    whole_kinds,
};
use crate::machine::Machine;
use crate::rules::{kinds_that_run_code, traits_of_intersection, traits_of_union};
use confute_core::{Base, ExprId, Features, RecordKind, Traits};

/// How many parts of a value are looked at before the worst is assumed.
const FUEL: u32 = 200;

impl Profile {
    fn absorb(&mut self, other: Profile) {
        self.traits |= other.traits;
        self.holds_vars |= other.holds_vars;
        self.has_complement |= other.has_complement;
        self.takes_functions |= other.takes_functions;
        self.gives_functions |= other.gives_functions;
        self.newest = self.newest.max(other.newest);
    }
}

impl<'a> Machine<'a> {
    pub(crate) fn profile(&self, form: Form<'a>) -> Profile {
        let mut profile = Profile {
            size: 1,
            has_complement: matches!(form, Form::Complement(_)),
            ..Profile::default()
        };
        form.for_each_part(|part| {
            profile.absorb(part.profile);
            profile.size = profile.size.saturating_add(part.profile.size);
        });
        let code = |expr: ExprId, values: &[&[Value<'a>]]| {
            let mut held = self.contents(values.iter().copied().flatten().copied());
            held.traits |= self.goal.analysis.traits(expr);
            held
        };
        if let Form::Pair(_, Family::Dependent(family))
        | Form::Arrow(_, Family::Dependent(family), _) = form
        {
            profile.absorb(self.contents([family]));
            profile.traits |= Traits::CODE;
        }
        if let Form::Arrow(domain, codomain, _) = form {
            let of_results = match codomain {
                Family::Fixed(ty) => ty.profile,
                Family::Dependent(family) => self.contents([family]),
            };
            profile.takes_functions |= domain.has(Traits::ARROW);
            profile.gives_functions |= of_results.traits.contains(Traits::ARROW);
        }
        let (traits, kinds) = match form {
            Form::Base(base) => (Traits::of_base(base), Kinds::of_base(base)),
            Form::List(_) => (Traits::LIST, Kinds::LIST),
            Form::Cons(..) => (Traits::empty(), Kinds::LIST),
            Form::Array(_) => (Traits::LIST, Kinds::ARRAY),
            Form::Pair(..) => (Traits::empty(), Kinds::PAIR),
            Form::Record(RecordKind::Record, _) => (Traits::RECORD, Kinds::RECORD),
            Form::Record(RecordKind::Module, _) => (Traits::MODULE, Kinds::MODULE),
            Form::Sig(members, captures) => {
                profile.absorb(self.contents(captures.iter().copied()));
                members
                    .iter()
                    .for_each(|member| profile.absorb(code(member.1, &[])));
                (Traits::MODULE | Traits::CODE, Kinds::MODULE)
            }
            Form::Variant(_) => (Traits::empty(), Kinds::VARIANT),
            Form::Arrow(.., determinism) => (Traits::of_arrow(determinism), Kinds::FUNCTION),
            Form::Refine(base, predicate) => {
                let held = match predicate {
                    Predicate::Code(function) => self.contents([function]),
                    Predicate::KeyOf(dict) => Profile {
                        traits: Traits::empty(),
                        ..self.contents([Value::Dict(dict)])
                    },
                    Predicate::Between(..) => Profile::default(),
                };
                profile.absorb(Profile {
                    traits: Traits::empty(),
                    ..held
                });
                (
                    self.goal.analysis.effects.of_predicate(held.traits),
                    base.kinds(),
                )
            }
            Form::Union(a, b) => (traits_of_union(a, b), a.kinds() | b.kinds()),
            Form::Intersection(a, b) => (traits_of_intersection(a, b), a.kinds() & b.kinds()),
            // It may hide fields wherever the other shows all.
            Form::Equivalent(inner)
                if inner.has(Traits::OPEN) || matches!(inner.form, Form::Variable(..)) =>
            {
                (Traits::RECORD | Traits::OPEN, inner.kinds())
            }
            Form::Equivalent(inner) => (Traits::empty(), inner.kinds()),
            Form::Complement(inner) => (Traits::OPEN, Kinds::all() - whole_kinds(inner.form)),
            Form::Mu(mu) | Form::AnyInstance(mu) => {
                profile.absorb(code(mu.body, &[mu.captures, mu.given]));
                (Traits::MU, Kinds::all())
            }
            Form::Singleton(only) | Form::Exactly(only) => {
                let held = self.contents([only]);
                profile.absorb(held);
                profile.traits |= self.traits_of_only_member(form, only);
                // Data that stands for a type is in the singleton of that type.
                let is_type = matches!(form, Form::Singleton(_))
                    && Kinds::of_value(only).contains(Kinds::TYPE);
                let extra = if is_type {
                    Kinds::of_base(Base::Type { lenient: true })
                } else {
                    Kinds::empty()
                };
                (
                    if is_type {
                        Traits::TYPE
                    } else {
                        Traits::empty()
                    },
                    Kinds::of_value(only) | extra,
                )
            }
            Form::Kind(kinds) => (Traits::OPEN, kinds),
            Form::Field(..) => (Traits::OPEN, Kinds::DICT),
            Form::Variable(id, home) => {
                profile.newest = id;
                (
                    Traits::VARIABLE,
                    if home.is_some() {
                        Kinds::TOKEN
                    } else {
                        Kinds::all()
                    },
                )
            }
            Form::Computed(_) => (
                Traits::MU | Traits::OPEN | Traits::FREE_ARROW | Traits::SEALS,
                Kinds::all(),
            ),
        };
        let traits = profile.traits | traits;
        let is_overload = match form {
            Form::Intersection(a, b) => a.profile.is_first_order && b.profile.is_first_order,
            _ => matches!(form, Form::Arrow(..)),
        };
        Profile {
            traits,
            kinds,
            runs_on: kinds_that_run_code(form, kinds, traits),
            is_first_order: is_overload && !profile.takes_functions && !profile.gives_functions,
            ..profile
        }
    }

    /// What the types that are built from these values may have, and what calling them may do.
    pub fn contents(&self, values: impl IntoIterator<Item = Value<'a>>) -> Profile {
        let mut profile = Profile::default();
        let is_whole = self.visit_parts(values, |value| profile.absorb(self.own_contents(value)));
        if is_whole {
            profile
        } else {
            Profile {
                traits: Traits::all(),
                newest: u32::MAX,
                holds_vars: true,
                ..profile
            }
        }
    }

    fn own_contents(&self, value: Value<'a>) -> Profile {
        let of_code = |expr| Profile {
            traits: self.goal.analysis.traits(expr),
            ..Profile::default()
        };
        let with = |profile: Profile, traits, newest: u32| Profile {
            traits: profile.traits | traits,
            newest: profile.newest.max(newest),
            holds_vars: profile.holds_vars || newest > 0,
            ..profile
        };
        match value {
            Value::Type(ty) => ty.profile,
            Value::Closure(closure) => of_code(closure.lambda.body),
            Value::Member(group, _) => of_code(group.site),
            Value::MuFunction(mu) => with(of_code(mu.body), Traits::MU, 0),
            Value::Wrapped(wrapped) => {
                let arrows = wrapped
                    .arrows
                    .iter()
                    .fold(Traits::empty(), |all, arrow| all | arrow.profile.traits);
                let mut traits = Traits::CONTRACT | arrows & Traits::SEES_TYPES;
                traits.set(
                    Traits::MAY_DIVERGE | Traits::ENDLESS,
                    arrows.contains(Traits::PARTIAL_PREDICATE),
                );
                let newest = wrapped
                    .arrows
                    .iter()
                    .map(|arrow| arrow.profile.newest)
                    .max()
                    .unwrap_or(0);
                with(Profile::default(), traits, newest)
            }
            Value::Generated(var) => {
                let mut profile = var.ty.profile;
                // The types that it gives are variables, whose members no code can call.
                profile.traits -= if gives_types(var.ty) {
                    Traits::DETERMINISTIC_ARROW
                } else {
                    Traits::empty()
                };
                with(profile, Traits::VARIABLE | Traits::MAY_DIVERGE, var.id)
            }
            Value::Lazy(var) if var.ty.has(Traits::OPEN | Traits::TYPE) => {
                with(var.ty.profile, Traits::VARIABLE | Traits::RECORD, var.id)
            }
            Value::Lazy(var) => with(var.ty.profile, Traits::empty(), var.id),
            Value::Record(record) => with(
                Profile::default(),
                Traits::RECORD,
                record.rest.map_or(0, |rest| rest.id),
            ),
            Value::Float(_) | Value::SomeFloat(_) => with(Profile::default(), Traits::FLOAT, 0),
            _ => Profile::default(),
        }
    }

    /// Shows `visit` the values and all that they hold, without resolving any. It is false if there
    /// was too much.
    #[must_use]
    pub fn visit_parts(
        &self,
        values: impl IntoIterator<Item = Value<'a>>,
        mut visit: impl FnMut(Value<'a>),
    ) -> bool {
        let is_scalar =
            |value: &Value| value.sort().is_some() || matches!(value, Value::Unit | Value::Nil);
        let mut pending: smallvec::SmallVec<[Value<'a>; 16]> = values.into_iter().collect();
        let mut fuel = FUEL;
        while let Some(value) = pending.pop() {
            if is_scalar(&value) {
                continue;
            }
            if fuel == 0 {
                return false;
            }
            fuel -= 1;
            visit(value);
            match value {
                Value::Cons(parts) | Value::Pair(parts) => pending.extend([parts.1, parts.0]),
                Value::Variant(_, payload) => pending.push(*payload),
                Value::Record(record) => pending.extend(record.fields.iter().map(|field| field.1)),
                Value::Closure(closure) => {
                    pending.extend(closure.captures.iter().chain(closure.given).copied())
                }
                Value::Member(group, _) => pending.extend_from_slice(group.captures),
                Value::MuFunction(mu) => {
                    pending.extend(mu.captures.iter().chain(mu.given).copied())
                }
                Value::Wrapped(wrapped) => pending.push(wrapped.inner),
                Value::Dict(Dict::Generated(var)) => pending.push(Value::Lazy(var)),
                Value::Dict(Dict::Changed(older, _, bound)) => {
                    pending.extend(bound.iter().copied().chain([Value::Dict(older)]))
                }
                Value::Array(array) => match array.items {
                    Items::Listed(items) if items.len() > 64 * FUEL as usize => return false,
                    Items::Listed(items) => pending.extend_from_slice(items),
                    Items::Repeated(item) => pending.push(item),
                    Items::Generated(var) => pending.push(Value::Lazy(var)),
                    Items::Changed(older, _, item) => pending.extend([Value::Array(older), item]),
                    Items::Wrapped(inner, ty, _) => {
                        pending.extend([Value::Array(inner), Value::Type(ty)])
                    }
                },
                Value::Lazy(var) => {
                    if let Source::View(source, _) = var.source {
                        pending.push(source);
                    }
                }
                _ => {}
            }
        }
        true
    }

    /// Whether a call may give another result when it is made again.
    pub(crate) fn may_vary(&self, function: Value<'a>, arguments: &[Value<'a>]) -> bool {
        let analysis = self.goal.analysis;
        if let Value::Closure(closure) = function
            && !analysis
                .traits(closure.lambda.body)
                .contains(Traits::CALLS_UNKNOWN)
        {
            return analysis.effects.may_vary(closure.lambda.body);
        }
        self.may_hold_choices([function].iter().chain(arguments).copied())
    }

    /// Whether a function in these values, or one that they return, may make a choice.
    pub(crate) fn may_hold_choices(&self, values: impl IntoIterator<Item = Value<'a>>) -> bool {
        let analysis = self.goal.analysis;
        let chooses = |expr| analysis.effects.may_vary(expr);
        let is_free = |var: &SymbolicVar| {
            let may_be_tested = || {
                var.ty.has(Traits::OPEN | Traits::VARIABLE)
                    && self.program_has(Features::TESTS_TYPES)
            };
            // The singleton of a function has that very function as a member.
            let holds_real_function = var.ty.has(Traits::TWINS)
                && var
                    .ty
                    .has(Traits::CHOOSES | Traits::MAKES_ABSTRACT | Traits::FREE_ARROW);
            holds_real_function
                || var.provenance.varies
                    && (var.provenance.has_free_arrow
                        || var.ty.has(Traits::FREE_ARROW)
                        || may_be_tested())
        };
        let mut varies = false;
        let is_whole = self.visit_parts(values, |value| {
            varies |= match value {
                Value::Closure(closure) => chooses(closure.lambda.body),
                Value::Member(group, _) => group
                    .code
                    .members
                    .iter()
                    .any(|member| chooses(member.function)),
                Value::Generated(var) | Value::Lazy(var) => is_free(var),
                Value::Record(record) => record.rest.is_some_and(is_free),
                _ => false,
            }
        });
        varies || !is_whole
    }
}

fn gives_types(mut ty: Ty) -> bool {
    while let Form::Arrow(_, Family::Fixed(result), _) = ty.form {
        ty = result;
    }
    matches!(ty.form, Form::Base(Base::Type { .. }))
}
