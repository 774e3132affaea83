//! Known types: a value that was made from a type, or wrapped in it, passes a test against it with
//! no look.
//!
//! Types are deterministic, so a test that passed once passes again.
//!
//! Side condition, [`Machine::alike_types`]: the two types have the same code and alike captured
//! values. The same text is not enough:
//!
//! ```text
//! let above (k : int) = { n : int | n > k }
//! let raise (n : above 0) : above 1 = n
//! ```

use crate::data::{Constraints, Ty, Value};
use crate::machine::Machine;
use confute_core::Base;

impl<'a> Machine<'a> {
    /// Whether the constraints say that their value is in `ty`, or that it is not.
    pub(crate) fn recorded(&mut self, constraints: &Constraints<'a>, ty: Ty<'a>) -> Option<bool> {
        if constraints
            .known
            .iter()
            .any(|fact| self.alike_types(fact.ty, ty))
        {
            return Some(true);
        }
        constraints
            .excluded
            .iter()
            .any(|excluded| self.alike_types(excluded, ty))
            .then_some(false)
    }

    /// Whether the function is known to be in the arrow.
    pub(crate) fn has_arrow(&mut self, function: Value<'a>, arrow: Ty<'a>) -> bool {
        let takes_nothing = arrow
            .domain()
            .is_some_and(|domain| domain.is_base(Base::Bottom));
        takes_nothing
            || match function {
                Value::Wrapped(wrapped) => {
                    arrow.is_kept_by_wrapping()
                        && wrapped
                            .arrows
                            .iter()
                            .any(|own| self.alike_types(own, arrow))
                        && self.relies_on(wrapped.trust)
                }
                Value::Generated(var) => self
                    .constraints(var)
                    .parts
                    .iter()
                    .any(|own| self.alike_types(own, arrow)),
                _ => false,
            }
    }
}
