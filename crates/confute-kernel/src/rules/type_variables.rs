//! Type variables: a member of `type` is made up as a variable, which hides nothing, wraps nothing,
//! and against which no test fails.
//!
//! Side condition, [`Machine::passes_for_variable`]: the code cannot tell the real type from a
//! variable. Here it can, since the record type hides `y`:
//!
//! ```text
//! let read (type a) (r : { x : int ; y : int }) : int = if r is a then (r : a).y else 0
//! let wrong : int = read { x : int } { x = 1 ; y = 2 }
//! ```
//!
//! That is checked where a type is an argument of a lemma. A type that comes as the result of a call
//! is seen by no such check, so it is also made up as one whose wrapper is unknown.

use crate::data::{Checking, Form, Kinds, Provenance, Ty, Value};
use crate::machine::{Machine, Step};
use confute_core::{Features, Traits};

impl<'a> Machine<'a> {
    /// Any type.
    pub(crate) fn any_type(&mut self, provenance: Provenance) -> Step<'a> {
        self.depend_on_path();
        let variable = self.type_variable(None);
        if provenance.computed && self.program_has(Features::EQUATES_ABSTRACT) {
            return self
                .unproved_beyond("`==` on the members of a computed type")
                .giving(self, Value::Type(variable));
        }
        let may_notice = Features::ENTERS_TYPES | Features::EQUATES | Features::ASKS_SETS;
        if !(provenance.computed || provenance.may_be_anew) || !self.program_has(may_notice) {
            return Step::of_type(variable);
        }
        self.either(
            |_| Step::of_type(variable),
            |m| Step::of_type(m.new_type(Form::Equivalent(variable))),
        )
    }

    /// Whether `code` would see no difference between `ty` and a type variable.
    pub(crate) fn passes_for_variable(&mut self, ty: Ty<'a>, code: Traits) -> bool {
        let telltales = [
            (
                Traits::ENTERS_TYPE,
                Traits::SEALS | Traits::FREE_ARROW | Traits::TWINS,
            ),
            (Traits::COMPARES, Traits::ARROW | Traits::MODULE),
            (Traits::EQUATES, Traits::IDENTITY | Traits::OPEN),
            (Traits::ASKS_SETS, Traits::CODE),
        ];
        !telltales
            .into_iter()
            .any(|(does, has)| code.contains(does) && ty.has(has))
            && ty.is_kept_by_wrapping()
            && (!code.contains(Traits::EQUATES_ABSTRACT) || is_simple(ty))
            && (!code.intersects(Traits::ENTERS_TYPE | Traits::UNION) || self.is_well_formed(ty))
    }

    /// Before a call of a function that a proof gave, whose code is not known: it was proved of type
    /// variables only.
    pub(crate) fn doubt_type_arguments(&mut self, argument: Value<'a>) -> Step<'a> {
        let (seen, mut types) = (self.resolve(argument), Vec::new());
        let is_whole = self.visit_parts([seen], |part| types.extend(part.as_type()));
        let code = Features::WITH_TRAITS
            .into_iter()
            .filter(|(_, feature)| self.program_has(*feature))
            .fold(Traits::empty(), |all, (traits, _)| all | traits);
        if is_whole && types.iter().all(|ty| self.passes_for_variable(ty, code)) {
            return Step::unit();
        }
        self.unproved_beyond("a type that is given to a computed function")
    }

    /// Answers that a type is in `type`. It may then reach code that was proved of a type variable
    /// by a way that [`Machine::is_allowed_for`] does not see, such as the result of a callback.
    pub(crate) fn accept_type(&mut self, ty: Ty<'a>) -> Step<'a> {
        let is_checked =
            self.state.context.checking == Checking::Full && !self.state.context.strict;
        let may_fail = is_checked
            && ty.has(Traits::CODE | Traits::MU)
            && self.program_has(Features::ENTERS_TYPES)
            && !self.is_well_formed(ty);
        let doubt = if may_fail {
            self.unproved_beyond("a type whose predicate may fail")
        } else if is_checked && !ty.is_kept_by_wrapping() {
            self.unproved_beyond("a type whose wrapper allows less than it promises")
        } else {
            Step::unit()
        };
        doubt.giving(self, Value::Bool(true))
    }

    /// Whether a member may hold a function that takes or gives types.
    pub(crate) fn may_hold_function_on_types(&self, ty: Ty<'a>) -> bool {
        let both = Traits::ARROW | Traits::TYPE;
        ty.profile.traits.contains(both)
            && match ty.form {
                Form::Sig(members, _) => members
                    .iter()
                    .any(|member| self.goal.analysis.traits(member.1).contains(both)),
                _ => true,
            }
    }
}

/// Whether every kind of `==` takes any two of its members.
pub(super) fn is_simple(ty: Ty) -> bool {
    [Kinds::INT, Kinds::BOOL].contains(&ty.kinds())
        || matches!(ty.unrefined().form, Form::Variable(..))
}
