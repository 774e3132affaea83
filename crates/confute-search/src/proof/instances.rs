//! Generalising the values that a closure or a recursive type holds, so that one check covers all
//! that follow.

use super::shapes::AbstractValue;
use crate::data::{Form, Instance, Provenance, Ty, Value};
use crate::machine::{Machine, Step};
use confute_core::Base;
use confute_core::Features;
use confute_core::Traits;

impl<'a> Machine<'a> {
    /// Whether what was shown of `instance` holds of `values`.
    pub fn is_instance(&mut self, values: &'a [Value<'a>], instance: Instance<'a>) -> bool {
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
    fn is_covered(&mut self, value: Value<'a>, ty: Ty<'a>) -> bool {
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
    pub fn generalise(
        &mut self,
        earlier: Instance<'a>,
        values: &'a [Value<'a>],
        next: impl Fn(&mut Self, Instance<'a>) -> Step<'a> + Copy + 'a,
    ) -> Step<'a> {
        let hints = self.hints(values, &[], Vec::new());
        let mut types = Vec::new();
        for (index, value) in values.iter().enumerate() {
            let was_general = earlier
                .types
                .and_then(|types| types.get(index))
                .is_some_and(|ty| !matches!(ty.form, Form::Exactly(_)));
            let mut shape = AbstractValue::only(*value);
            if was_general {
                self.widen_many(&mut shape, *value, hints, 0, true);
            }
            self.widen(
                &mut shape,
                earlier.values.get(index).copied().unwrap_or(*value),
                hints,
                0,
            );
            let ty = self.concretise(&shape);
            types.push(match self.resolve(*value) {
                _ if self.is_covered(*value, ty) => ty,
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
