//! Looking for a run that does not end. A recursion that gets deep also gives a failing path, whose
//! replay shows whether it goes on for ever. More failures can only lose a proof.

use crate::data::{Closure, Kinds, Value};
use crate::machine::{Machine, Step};
use confute_core::{FileId, InProofs, Native, Quarry};
use confute_solver::{Solver, Sort};

/// Up to this depth each one is tried, and from there each power of two.
const SHALLOW: u16 = 8;

impl<'a> Machine<'a> {
    /// Enters a recursive function, `depth` suspect calls deep.
    pub(crate) fn enter_suspect(
        &mut self,
        closure: &'a Closure<'a>,
        arguments: &'a [Value<'a>],
        depth: u16,
    ) -> Step<'a> {
        let context = self.state.context;
        let is_suspect = match self.strategy.quarry {
            _ if context.type_depth > 0 || context.assuming => false,
            Quarry::Depth(_) => self.program.span(closure.site).file != FileId::BUILT_IN,
            _ => !self
                .goal
                .analysis
                .termination()
                .is_known_to_end(closure.site),
        };
        if !is_suspect {
            return self.enter(closure, arguments);
        }
        let depth = depth.saturating_add(1);
        let enter = move |m: &mut Self| {
            m.within(
                |context| context.suspicion = Some(depth),
                |m| m.enter(closure, arguments),
            )
        };
        match depth {
            2..=SHALLOW => self.either(Self::fail_even_if_trusted, enter),
            _ if depth > SHALLOW && depth.is_power_of_two() => {
                self.either(Self::fail_even_if_trusted, enter)
            }
            _ => enter(self),
        }
    }

    /// The operation, with a failure beside it, if it acts otherwise on rare operands.
    pub(crate) fn suspect_native(
        &mut self,
        native: &'static Native,
        operands: &'a [Value<'a>],
    ) -> Option<Step<'a>> {
        let is_open = self.constant(*operands.last()?).is_none();
        match (native.in_proofs, operands) {
            _ if !is_open || self.strategy.quarry != Quarry::Loop => None,
            // A model takes a text that is not known to be ordinary, and may loop on one that is not. The
            // replay tries the program's telling values.
            (InProofs::FirstOperandUnlessConstant, &[answer, text])
                if self.kinds_of(text) == Kinds::STRING =>
            {
                let suspect = |m: &mut Self| {
                    m.state
                        .path
                        .natives
                        .push((native, operands, answer), m.arena);
                    m.fail_even_if_trusted()
                };
                Some(self.either(suspect, |_| Step::Done(answer)))
            }
            // A number that wraps may skip past a base case.
            (InProofs::Signed32, &[exact]) if exact.sort() == Some(Sort::Int) => {
                let suspect = |m: &mut Self| {
                    let wraps = m.binary(Solver::less, Value::Int(i32::MAX.into()), exact);
                    m.assume(wraps).then(m, |m, _| m.fail_even_if_trusted())
                };
                Some(self.either(suspect, |m| Step::Done(m.signed32(exact))))
            }
            _ => None,
        }
    }
}
