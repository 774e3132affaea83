//! The limits of what a function's proof says about a call.

use crate::analysis::Traits;
use crate::data::{Ty, Value, Wrapped};
use crate::machine::Machine;

impl<'a> Machine<'a> {
    /// Whether the made-up arguments on which a function is proved stand for this one, which is in its domain.
    pub fn is_allowed_for(&mut self, wrapped: &'a Wrapped<'a>, argument: Value<'a>) -> bool {
        let takes = |traits| wrapped.arrows.iter().filter_map(|arrow| arrow.domain()).any(|domain| domain.has(traits));
        if !takes(Traits::TYPE | Traits::DETERMINISTIC_ARROW) {
            return true;
        }
        let (analysis, mut types, mut chooses) = (self.goal.analysis, Vec::new(), false);
        self.visit_parts([argument], |part| match part {
            Value::Type(ty) if ty.has(Traits::CODE | Traits::MU | Traits::SEALS) => types.push(ty),
            Value::Closure(closure) => chooses |= analysis.may_choose(closure.lambda.body),
            _ => {}
        });
        if types.is_empty() && !chooses {
            return true;
        }
        let arrows = wrapped.arrows.iter().map(|arrow| Value::Type(arrow));
        let callee = self.contents(arrows.chain([wrapped.inner])).traits;
        // A function may make a choice and still be deterministic, but then no type may call it.
        !(chooses && takes(Traits::DETERMINISTIC_ARROW) && callee.contains(Traits::CODE))
            && (!takes(Traits::TYPE) || types.into_iter().all(|ty| self.passes_for_variable(ty, callee)))
    }

    /// A type variable hides nothing, and no test against it fails. This is whether `code` would see no difference.
    pub(super) fn passes_for_variable(&mut self, ty: Ty<'a>, code: Traits) -> bool {
        !(code.contains(Traits::ENTERS_TYPE) && ty.has(Traits::SEALS))
            && !(code.contains(Traits::ASKS_SETS) && ty.has(Traits::CODE))
            && (!code.intersects(Traits::ENTERS_TYPE | Traits::UNION) || self.is_well_formed(ty))
    }

    /// What may be assumed of a result that was proved to be in `ty`.
    ///
    /// A proof allows for a check of the result that never ends. Inside a type no such check is made, so the run goes on.
    pub fn promised_part(&self, ty: Ty<'a>) -> Option<Ty<'a>> {
        let is_assumed = |ty: &Ty| self.state.context.type_depth == 0 || !ty.has(Traits::PARTIAL_PREDICATE);
        [ty, ty.unrefined()].into_iter().find(is_assumed)
    }

    /// Whether this call, if it returned inside a type, may fail outside one.
    pub(super) fn skips_checks(&self, function: Value<'a>, arguments: &[Value<'a>]) -> bool {
        self.contents([function].iter().chain(arguments).copied()).traits.contains(Traits::CONTRACT)
    }
}
