//! Generalising: one check of made-up values stands for all the values that a closure or a recursive
//! type may hold.
//!
//! Side condition, [`Machine::is_covered`]: each real value is in the type that the made-up one came
//! from, and each type in it acts as a type variable does.

use crate::data::{Family, Form, Instance, Provenance, Ty, Value};
use crate::machine::{Machine, Step};
use confute_core::{Base, Features, Traits};

impl<'a> Machine<'a> {
    /// Whether what was shown of `instance` holds of `values`.
    pub(crate) fn is_instance(&mut self, values: &'a [Value<'a>], instance: Instance<'a>) -> bool {
        if values.len() != instance.values.len() {
            return false;
        }
        let Some(types) = instance.types else {
            // An abstracting search never relies on what `==` says of two functions.
            let by_identity =
                !self.state.context.abstracting && self.program_has(Features::COMPARES);
            let pairs = values.iter().copied().zip(instance.values.iter().copied());
            return pairs
                .into_iter()
                .all(|pair| self.likeness(&[pair], by_identity).is_certain(self));
        };
        (self.may_hold_choices(instance.values.iter().copied())
            || !self.may_hold_choices(values.iter().copied()))
            && values
                .iter()
                .zip(types)
                .all(|(value, ty)| self.is_covered(*value, ty))
    }

    /// A type variable stands only for types whose code cannot fail.
    pub(super) fn is_covered(&mut self, value: Value<'a>, ty: Ty<'a>) -> bool {
        let (mut types, seen) = (Vec::new(), self.resolve(value));
        let is_whole = matches!(ty.form, Form::Exactly(_))
            || self.visit_parts([seen], |part| types.extend(part.as_type()));
        let code = self.target_traits() | Traits::UNION;
        is_whole
            && self.is_member(value, ty)
            && types
                .into_iter()
                .all(|held| self.passes_for_variable(held, code))
    }

    /// Goes on with values that stand for `values`, and probably for those that follow `earlier`
    /// and them.
    pub(crate) fn generalise(
        &mut self,
        earlier: Instance<'a>,
        values: &'a [Value<'a>],
        next: impl Fn(&mut Self, Instance<'a>) -> Step<'a> + Copy + 'a,
    ) -> Step<'a> {
        let newest = self.next_id();
        let guesses = self
            .consult(|adviser, m| adviser.generalise(m, earlier, values))
            .unwrap_or_default();
        let mut types = Vec::new();
        for (index, value) in values.iter().enumerate() {
            let guess = guesses
                .get(index)
                .copied()
                .filter(|ty| is_admissible(ty, newest));
            types.push(match self.resolve(*value) {
                _ if let Some(ty) = guess
                    && self.is_covered(*value, ty) =>
                {
                    ty
                }
                Value::Type(_) => self.new_type(Form::Exactly(*value)),
                _ => self.base(Base::Top),
            });
        }
        let types = self.slice(&types);
        let provenance = Provenance {
            varies: self.may_hold_choices(values.iter().copied()),
            ..Provenance::COMPUTED
        };
        self.map(
            types,
            move |m, ty| m.generate(ty, provenance),
            move |m, values| {
                next(
                    m,
                    Instance {
                        values,
                        types: Some(types),
                    },
                )
            },
        )
    }
}

/// Whether values may be made up from a type that the program did not write. Assuming a predicate
/// that does not return would close paths that the program has. A variable after `newest` was made
/// up on another path.
pub(super) fn is_admissible(ty: Ty, newest: u32) -> bool {
    let mut pending = vec![ty];
    while let Some(ty) = pending.pop() {
        if !ty.has(Traits::PARTIAL_PREDICATE | Traits::ENDLESS) && ty.profile.newest <= newest {
            continue;
        }
        match ty.form {
            // No code in it is run, and it is a value of this path, or no real value is alike.
            Form::Exactly(_) => {}
            Form::List(_)
            | Form::Array(_)
            | Form::Pair(_, Family::Fixed(_))
            | Form::Record(..)
            | Form::Variant(_)
            | Form::Union(..)
            | Form::Intersection(..) => {
                ty.form.for_each_part(|part| pending.push(part));
            }
            _ => return false,
        }
    }
    true
}
