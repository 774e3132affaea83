//! Skipping by kind: a test of a value against a type that has no member of its kind gives false.
//!
//! Side condition, [`Type::ignores`]: a run gets to that answer with no code run. It tests an
//! intersection from the left, so here it compares the string with 0, and fails:
//!
//! ```text
//! let as_key (s : string) : ({ v : top | v > 0 } & int) \/ string = s
//! ```

use crate::data::{Form, Kinds, Type};
use confute_core::Traits;

impl Type<'_> {
    /// Whether a test rejects every value of these kinds, and runs no code to do so.
    pub(crate) fn ignores(&self, kinds: Kinds) -> bool {
        !(self.kinds() | self.runs_on()).intersects(kinds)
    }

    /// Whether a test of any member of the one against the other can be skipped.
    pub(crate) fn is_apart_from(&self, other: &Type) -> bool {
        self.ignores(other.kinds()) && other.ignores(self.kinds())
    }

    fn runs_on(&self) -> Kinds {
        match self.unfolded.get() {
            Some((body, true)) => body.profile.runs_on,
            _ => self.profile.runs_on,
        }
    }
}

/// The kinds of value on which a test against a type of this form may run code.
pub(crate) fn kinds_that_run_code(form: Form, kinds: Kinds, traits: Traits) -> Kinds {
    match form {
        Form::Refine(base, _) => base.runs_on() | base.kinds(),
        Form::Intersection(a, b) => a.runs_on() | a.kinds() & b.runs_on(),
        Form::Union(a, b) => a.runs_on() | b.runs_on(),
        Form::Complement(inner) | Form::Equivalent(inner) => inner.runs_on(),
        Form::Computed(_) => Kinds::empty(),
        _ if traits.intersects(Traits::CODE | Traits::MU) => kinds,
        _ => Kinds::empty(),
    }
}
