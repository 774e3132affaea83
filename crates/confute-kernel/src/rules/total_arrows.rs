//! Total arrows: a function is in `total (A -> B)` if it is in `A -> B`, and each call on an `A` ends.
//!
//! Side condition, [`Machine::check_ending`]: the termination analysis shows that the call of the
//! probe ends. It follows the code and uses no hypothesis, and it takes a given function to end only
//! if that has a total type too. Induction alone would prove this:
//!
//! ```text
//! let rec wrong : total ((n : int) -> { u : unit | n > n }) = fun n -> wrong n
//! ```

use crate::data::{Ty, Value};
use crate::machine::{Machine, Step};
use crate::termination::Calls;

impl<'a> Machine<'a> {
    /// For the probe of `function` in `arrow`. If the call may not end, the probe fails. It also
    /// goes on, to look for an argument that shows it.
    pub(crate) fn check_ending(
        &mut self,
        function: Value<'a>,
        arrow: Ty<'a>,
        argument: Value<'a>,
    ) -> Step<'a> {
        if self.total_arity(arrow) == 0 {
            return Step::unit();
        }
        let Err(code) = self.call_ends(function, &[argument], Calls::MayLoop) else {
            return Step::unit();
        };
        self.state.path.may_not_end = Some((code, false));
        self.state.context.suspicion = Some(1);
        self.either(|m| m.at(code).fail_even_if_trusted(), |_| Step::unit())
    }
}
