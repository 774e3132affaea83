//! Determinism: a made-up member of `A --> B` repeats its result for alike arguments.
//!
//! A real function is in that arrow if its results, once wrapped, behave alike. That is less, in three
//! ways, and each has a side condition.
//!
//! - It may give a new function, module or type each time. So `==` on a repeated result gives both
//!   answers ([`Machine::repeat_result`]).
//! - It may give a new abstract type, or differ in a field that no wrapper hides. Then a new result is
//!   made up as well ([`Machine::may_answer_anew`]).
//! - It may test the identity of its argument. Then it is not shown to be in the arrow
//!   ([`Machine::doubt_identity_tests`]), or `equal` could be passed to `agrees`:
//!
//! ```text
//! let equal : (top * top) --> bool = fun (a, b) -> a == b
//! let agrees (test : (top * top) --> bool) : true =
//!   let g = fun x -> x in let h = fun x -> x in test (g, g) == test (g, h)
//! let wrong : true = agrees equal
//! ```

use crate::builtins::is_made_anew;
use crate::data::{Family, Form, Probing, Ty, Value};
use crate::machine::{Machine, Step};
use confute_core::{Determinism, Features, Traits};

impl<'a> Machine<'a> {
    /// From here on, one result stands for those of several calls.
    pub(crate) fn repeat_result(&mut self, ty: Ty<'a>) {
        if ty.has(Traits::IDENTITY | Traits::OPEN) {
            self.state.path.blurs_identity = true;
        }
    }

    /// Whether a second result may differ from the first in more than its identity.
    pub(crate) fn may_answer_anew(&self, ty: Ty<'a>, is_sealed: bool) -> bool {
        ty.has(Traits::TYPE | Traits::OPEN) && self.program_has(Features::GENERATIVE)
            || !is_sealed && self.may_notice_wrapping(ty)
    }

    /// The code under way may tell apart two functions, modules or types that behave alike.
    pub(crate) fn note_identity_test(&mut self) {
        let takes_such = |probing: &Probing| match probing.arrow.form {
            Form::Arrow(domain, _, determinism) => {
                determinism != Determinism::Free && domain.has(Traits::IDENTITY | Traits::OPEN)
            }
            _ => false,
        };
        if self.state.context.probing.iter().any(takes_such) && self.program_has(Features::EQUATES)
        {
            self.state.path.tests_identity = true;
        }
    }

    /// After a probe's first call.
    pub(crate) fn doubt_identity_tests(&mut self) -> Step<'a> {
        if self.state.path.tests_identity {
            return self.unproved_beyond("`==` on what a deterministic function is given");
        }
        Step::unit()
    }

    /// A function that hides a new function, module or type under `top` is not shown to be
    /// deterministic. Code that is proved for a type variable takes such results to be equal.
    pub(crate) fn doubt_hidden_identity(
        &mut self,
        result: Value<'a>,
        codomain: Family<'a>,
        argument: Value<'a>,
    ) -> Step<'a> {
        let (seen, mut found) = (self.resolve(result), false);
        let is_whole = self.visit_parts([seen], |part| found |= is_made_anew(part));
        if is_whole && !found || !self.program_has(Features::COMPARES) {
            return Step::unit();
        }
        self.instantiate(codomain, argument, |m, ty| {
            if ty.has(Traits::OPEN) && !ty.has(Traits::IDENTITY) {
                m.unproved_beyond("`==` on the functions that a deterministic function gives")
            } else {
                Step::unit()
            }
        })
    }
}
