//! The limits of what a function's proof says about a call.

use crate::data::{Checking, Form, Kinds, Ty, Value, Wrapped};
use crate::machine::{Machine, Step};
use confute_core::Features;
use confute_core::Traits;

impl<'a> Machine<'a> {
    /// Whether the made-up arguments on which a function is proved stand for this one, which is in
    /// its domain.
    pub fn is_allowed_for(&mut self, wrapped: &'a Wrapped<'a>, argument: Value<'a>) -> bool {
        let takes = |traits| {
            wrapped
                .arrows
                .iter()
                .filter_map(|arrow| arrow.domain())
                .any(|domain| domain.has(traits))
        };
        // Inside a type, the type of a result is evaluated only to wrap it.
        if self.state.context.type_depth > 0
            && wrapped
                .arrows
                .iter()
                .any(|arrow| arrow.has(Traits::ENDLESS))
        {
            return false;
        }
        let takes_types =
            takes(Traits::TYPE) || takes(Traits::OPEN) && self.program_has(Features::ENTERS_TYPES);
        if !takes_types && !takes(Traits::DETERMINISTIC_ARROW) {
            return true;
        }
        let chooses = takes(Traits::DETERMINISTIC_ARROW) && self.may_hold_choices([argument]);
        let (analysis, mut types, mut creates) = (self.goal.analysis, Vec::new(), false);
        self.visit_parts([argument], |part| match part {
            Value::Type(ty) if ty.has(Traits::CODE) || !is_simple(ty) => types.push(ty),
            Value::Closure(closure) if takes(Traits::DETERMINISTIC_ARROW) => {
                creates |= takes(Traits::OPEN)
                    && (closure.missing() > 1
                        || analysis
                            .traits(closure.lambda.body)
                            .contains(Traits::CREATES));
            }
            _ => {}
        });
        if types.is_empty() && !chooses && !creates {
            return true;
        }
        let callee = self
            .contents(
                wrapped
                    .arrows
                    .iter()
                    .copied()
                    .map(Value::Type)
                    .chain([wrapped.inner]),
            )
            .traits;
        // A deterministic function may make a choice, which no type may. It may also give a new
        // function each time.
        let is_noticed = chooses && callee.contains(Traits::CODE)
            || creates && callee.contains(Traits::COMPARES);
        !is_noticed
            && (!takes_types
                || types
                    .into_iter()
                    .all(|ty| self.passes_for_variable(ty, callee)))
    }

    /// A type variable hides nothing, and no test against it fails. This is whether `code` would
    /// see no difference.
    pub(super) fn passes_for_variable(&mut self, ty: Ty<'a>, code: Traits) -> bool {
        let telltales = [
            (Traits::ENTERS_TYPE, Traits::SEALS),
            (Traits::COMPARES, Traits::ARROW | Traits::MODULE),
            (Traits::ASKS_SETS, Traits::CODE),
        ];
        !telltales
            .into_iter()
            .any(|(does, has)| code.contains(does) && ty.has(has))
            && (!code.contains(Traits::EQUATES_ABSTRACT) || is_simple(ty))
            && (!code.intersects(Traits::ENTERS_TYPE | Traits::UNION) || self.is_well_formed(ty))
    }

    /// Answers that a type is in `type`. It may then reach code that was proved of a type variable
    /// by a way that [`Machine::is_allowed_for`] does not see, such as the result of a callback.
    pub fn accept_type(&mut self, ty: Ty<'a>) -> Step<'a> {
        let is_checked =
            self.state.context.checking == Checking::Full && !self.state.context.strict;
        if is_checked
            && ty.has(Traits::CODE | Traits::MU)
            && self.program_has(Features::ENTERS_TYPES)
            && !self.is_well_formed(ty)
        {
            return self.either(
                |_| Step::answer(true),
                |m| m.cut_at("a type whose predicate may fail"),
            );
        }
        Step::answer(true)
    }

    /// What may be assumed of a result that was proved to be in `ty`.
    ///
    /// A proof allows for a check of the result that never ends. Inside a type no such check is
    /// made, so the run goes on.
    pub fn promised_part(&self, ty: Ty<'a>) -> Option<Ty<'a>> {
        let is_assumed =
            |ty: &Ty| self.state.context.type_depth == 0 || !ty.has(Traits::PARTIAL_PREDICATE);
        [ty, ty.unrefined()].into_iter().find(is_assumed)
    }

    /// Whether this call, if it returned inside a type, may fail outside one.
    pub(super) fn skips_checks(&self, function: Value<'a>, arguments: &[Value<'a>]) -> bool {
        self.contents([function].iter().chain(arguments).copied())
            .traits
            .contains(Traits::CONTRACT)
    }
}

/// Whether every kind of `==` takes any two of its members.
fn is_simple(ty: Ty) -> bool {
    [Kinds::INT, Kinds::BOOL].contains(&ty.kinds())
        || matches!(ty.unrefined().form, Form::Variable(..))
}
