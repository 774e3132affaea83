//! Replaying a witness.

use crate::machine::{Machine, Mode, Run, Stop};
use crate::state::{Arms, Oracle, Watch};
use confute_core::{Effects, Failure, Program, StatementId, Symbol, Witness};

/// How many ways of putting samples in the arms of unions one replay tries.
const MAX_ATTEMPTS: usize = 64;

#[derive(Clone, Debug, PartialEq)]
pub enum Replay {
    /// The program is ill-typed.
    Failed(Box<Failure>),
    Passed,
    /// The witness does not describe a run, or the run would rest on something unproved.
    Invalid,
    /// The fuel ran out, or another [`Limit`](crate::Limit) was met.
    OutOfFuel,
    /// The run needs the value of code that Confute cannot see.
    Opaque(Symbol),
}

/// Checks `target` with the choices of `witness`. A unit of fuel is about one evaluated expression.
pub fn replay(
    program: &Program,
    effects: &Effects,
    target: StatementId,
    witness: &Witness,
    mut fuel: u64,
) -> Replay {
    Target::new(program, effects, target).replay(witness, &mut fuel)
}

/// A statement, ready for any number of replays.
pub struct Target<'a> {
    program: &'a Program,
    preamble: Vec<StatementId>,
    id: StatementId,
    oracle: Option<Oracle<'a>>,
}

impl<'a> Target<'a> {
    pub fn new(program: &'a Program, effects: &Effects, id: StatementId) -> Self {
        Target {
            program,
            preamble: effects.preamble(program, id),
            id,
            oracle: None,
        }
    }

    /// Without one, only a call that repeats is seen never to return.
    #[must_use]
    pub fn with_oracle(self, oracle: Oracle<'a>) -> Self {
        Target {
            oracle: Some(oracle),
            ..self
        }
    }

    /// Takes what it uses from `fuel`.
    pub fn replay(&self, witness: &Witness, fuel: &mut u64) -> Replay {
        self.replay_then(witness, fuel, |_, _| {})
    }

    /// `on_failure` gets the machine as the failure left it.
    pub(crate) fn replay_then(
        &self,
        witness: &Witness,
        fuel: &mut u64,
        on_failure: impl FnOnce(&mut Machine, &mut Failure),
    ) -> Replay {
        let (mut arms, mut outcome) = (Arms::default(), Replay::Invalid);
        for _ in 0..MAX_ATTEMPTS {
            let mut machine = Machine::new(self.program, witness, Mode::Replay, *fuel);
            machine.arms = arms;
            machine.oracle = self.oracle;
            machine.watch = Watch::of(witness.quarry, Some(self.id));
            let result = self.check(&mut machine);
            *fuel = machine.fuel;
            match result {
                Err(Stop::Failed(mut failure)) if witness.quarry.is_met_by(&failure.fault) => {
                    on_failure(&mut machine, &mut failure);
                    return Replay::Failed(failure);
                }
                Err(Stop::Limit(_)) => return Replay::OutOfFuel,
                Err(Stop::Opaque(name)) => return Replay::Opaque(name),
                Ok(()) | Err(Stop::Assumed(_)) if !machine.doubted => outcome = Replay::Passed,
                _ => {}
            }
            let Some(next) = machine.arms.advance() else {
                break;
            };
            arms = next;
        }
        outcome
    }

    fn check(&self, machine: &mut Machine) -> Run<()> {
        self.preamble
            .iter()
            .try_for_each(|id| machine.global(*id).map(drop))?;
        machine.define(self.id, true).map(drop)
    }
}
