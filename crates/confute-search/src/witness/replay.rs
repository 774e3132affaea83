//! Running a witness on the reference interpreter, which alone confirms a failure.

use confute_core::{Datum, Span, StatementId, Witness};
use confute_interp::Replay;
use confute_kernel::{Goal, Machine, Obstacle};
use std::cell::Cell;

const MIN_FUEL: u64 = 20_000;
const MAX_FUEL: u64 = 8_000_000;
/// What it takes to ask whether a call never returns.
const ORACLE_WORK: u64 = 20_000;
/// How many replays may run out of more fuel than the search is charged for.
const MAX_LONG_REPLAYS: u32 = 2;

/// What a failing path that could not be closed amounts to.
pub enum Settled {
    /// The witness fails on the reference interpreter, which blames this statement.
    Confirmed(Witness, StatementId),
    Doubtful(Obstacle),
}

#[derive(Default)]
pub struct Replayer {
    /// How many replays ran out of fuel.
    endless: u32,
}

impl Replayer {
    /// `None` if the replay says nothing about why it did not fail.
    pub(super) fn replay(
        &mut self,
        m: &mut Machine,
        witness: Witness,
        failure: Span,
    ) -> Option<Settled> {
        let (
            Goal {
                analysis, target, ..
            },
            given,
        ) = (m.goal(), self.fuel(m));
        let mut fuel = given;
        let witness = Witness {
            quarry: m.strategy().quarry,
            ..witness
        };
        let questions = Cell::new(0);
        let oracle = |call: &Datum| {
            questions.update(|count| count + 1);
            analysis.termination().never_returns(call)
        };
        let replay = confute_interp::Target::new(m.program(), analysis.effects(), target)
            .with_oracle(&oracle)
            .replay(&witness, &mut fuel);
        m.charge(questions.get() * ORACLE_WORK);
        m.charge(20 + (given - fuel).min(m.work_left() + MIN_FUEL));
        self.endless += u32::from(replay == Replay::OutOfFuel);
        match replay {
            Replay::Failed(found) => {
                Some(Settled::Confirmed(witness, found.culprit.unwrap_or(target)))
            }
            Replay::Opaque(name) => Some(Settled::Doubtful(Obstacle::Opaque {
                name: m.program().name(name).to_owned(),
                failure,
            })),
            _ => None,
        }
    }

    /// The interpreter makes the checks that the search skipped, so it may need more than the path
    /// took.
    fn fuel(&self, m: &Machine) -> u64 {
        let extra = if self.endless < MAX_LONG_REPLAYS {
            4 * m.spent()
        } else {
            0
        };
        (MIN_FUEL + m.work_left() + extra).min(MAX_FUEL)
    }
}
