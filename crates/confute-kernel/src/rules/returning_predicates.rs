//! Returning predicates: a value is in a refinement only if the predicate returns `true` for it.
//!
//! A call that is run shows by itself that it returns. One that is replaced by a lemma or a summary
//! does not.
//!
//! Side condition, [`Machine::once_it_returns`]: such a call has returned earlier on this path, or
//! the termination analysis shows that it ends. A function that the target was given is taken to
//! return. The summary of `is_count` says that it gives only `true`:
//!
//! ```text
//! let rec is_count n = n == 1 || is_count (n - 1)
//! let wrong : { n : int | is_count n } = -5
//! ```

use crate::data::{SymbolicVar, Ty, Value};
use crate::machine::{Machine, Step};
use crate::obstacle::Obstacle;
use crate::termination::Calls;
use confute_core::{ExprId, Traits};

/// How often a call is entered in the hope that its own calls are known to return.
const UNROLLINGS: u8 = 2;

impl<'a> Machine<'a> {
    /// What [`Context::must_return`](crate::data::Context::must_return) is for a predicate that is run
    /// now. An `is` is code like any other, which may run for ever.
    pub(crate) fn duty_of_predicate(&self) -> Option<u8> {
        let context = self.state.context;
        let is_checked = !(self.is_trusted() || context.assuming || context.strict);
        context
            .must_return
            .or((is_checked && !self.program.accepts_endless_predicates).then_some(UNROLLINGS))
    }

    /// Whether a test against this type has to run its predicates, to show that they return.
    pub(crate) fn owes_return(&self, ty: Ty<'a>) -> bool {
        ty.has(Traits::PARTIAL_PREDICATE) && self.duty_of_predicate().is_some()
    }

    /// Goes on to `replace`, which stands something else for this call.
    pub(crate) fn once_it_returns(
        &mut self,
        function: Value<'a>,
        arguments: &'a [Value<'a>],
        replace: impl Fn(&mut Self) -> Step<'a> + Copy + 'a,
    ) -> Step<'a> {
        let Some(unrollings) = self.state.context.must_return else {
            return replace(self);
        };
        let held = self.contents([function].iter().chain(arguments).copied());
        let ending = match held.traits.contains(Traits::MAY_DIVERGE)
            && !self.has_returned(function, arguments)
        {
            true => self.call_ends(function, arguments, Calls::End),
            false => Ok(()),
        };
        // If the path fails, this is the likeliest reason.
        if let Err(code) = ending {
            self.state.path.may_not_end = Some((code, true));
        }
        let shown = match (ending, unrollings.checked_sub(1)) {
            (Ok(()), _) => Step::unit(),
            (Err(_), Some(left)) => self.aside(|m| {
                m.within(
                    |context| context.must_return = Some(left),
                    |m| m.run_body(function, arguments),
                )
            }),
            (Err(code), None) => self.doubt_return(code),
        };
        shown.then(self, move |m, _| {
            m.within(|context| context.must_return = None, replace)
        })
    }

    /// For a call of a made-up function. One that stands for what the program computed may be any
    /// code.
    pub(crate) fn made_up_call_returns(&mut self, function: &'a SymbolicVar<'a>) -> Step<'a> {
        if self.state.context.must_return.is_none() || !function.provenance.computed {
            return Step::unit();
        }
        let arrows = self.constraints(function).parts;
        match !arrows.is_empty() && arrows.iter().all(|arrow| self.total_arity(arrow) > 0) {
            true => Step::unit(),
            false => self.doubt_return(self.state.context.site),
        }
    }

    fn doubt_return(&mut self, code: ExprId) -> Step<'a> {
        self.either(
            |_| Step::unit(),
            |m| m.cut(Obstacle::may_not_end(m.program, code, true)),
        )
    }
}
