//! The questions about termination that are asked of a whole statement.

use super::guide::Templates;
use super::pumping::pumped;
use crate::budgets::{Approach, Round};
use crate::episode::search;
use confute_core::{Datum, Effects, Program, Quarry, StatementId, Witness};
use confute_interp::{Replay, Target};
use confute_kernel::{Analysis, Goal, Obstacle, Strategy};

/// More calls than the stack of Node or of a browser holds.
pub const STACK_LIMIT: u32 = 20_000;
/// A stack that gets this deep on a small input may grow with it.
const TELLING_DEPTH: u32 = 4;
const OVERFLOW_FUEL: u64 = 10_000_000;

pub struct Termination<'a>(Analysis<'a>);

impl<'a> Termination<'a> {
    pub fn of(program: &'a Program) -> Self {
        Termination(Analysis::of(program, &Templates))
    }

    pub fn effects(&self) -> &Effects {
        self.0.effects()
    }

    /// Whether the statement is shown to end, with each call that its type allows, as long as the
    /// functions that it is given end.
    pub fn ends(&self, id: StatementId) -> Result<(), Obstacle> {
        let ending = self.0.termination().statement_ends(id);
        ending.map_err(|code| Obstacle::may_not_end(self.0.program(), code, false))
    }

    /// The [`Oracle`](confute_interp::Oracle) of runs and replays.
    pub fn never_returns(&self, call: &Datum) -> bool {
        self.0.termination().never_returns(call)
    }

    /// A replayed witness of a call that never returns.
    pub fn find_loop(
        &self,
        target: StatementId,
        work: u64,
        is_interrupted: &dyn Fn() -> bool,
    ) -> Option<Witness> {
        self.find(target, Quarry::Loop, work, is_interrupted)
    }

    /// A witness whose replay gets to [`STACK_LIMIT`].
    pub fn find_overflow(
        &self,
        target: StatementId,
        work: u64,
        is_interrupted: &dyn Fn() -> bool,
    ) -> Option<Witness> {
        let small = self.find(target, Quarry::Depth(TELLING_DEPTH), work, is_interrupted)?;
        let target = Target::new(self.0.program(), self.effects(), target);
        let overflows = |witness: &Witness| {
            !is_interrupted()
                && matches!(
                    target.replay(witness, &mut { OVERFLOW_FUEL }),
                    Replay::Failed(_)
                )
        };
        pumped(
            Witness {
                quarry: Quarry::Depth(STACK_LIMIT),
                ..small
            },
            STACK_LIMIT,
        )
        .find(overflows)
    }

    fn find(
        &self,
        target: StatementId,
        quarry: Quarry,
        work: u64,
        is_interrupted: &dyn Fn() -> bool,
    ) -> Option<Witness> {
        let goal = Goal {
            analysis: &self.0,
            target,
            is_banned: &|_| false,
            external: None,
            auditor: None,
            traces: false,
            is_interrupted,
        };
        search(
            goal,
            Strategy {
                quarry,
                ..Round(0).strategy(Approach::Enumeration)
            },
            work,
        )
        .refutation
    }
}
