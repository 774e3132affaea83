//! What a failing path amounts to: nothing, a counterexample, or a doubt.

use super::sampling::Scalars;
use crate::Obstacle;
use crate::data::Value;
use crate::machine::{End, Explored, Machine};
use confute_core::Traits;
use confute_core::{Span, StatementId, Symbol, Witness};
use confute_interp::Replay;

/// How many completions of one failure are replayed.
const MAX_REPLAYS: u32 = 3;
const MIN_FUEL: u64 = 20_000;
const MAX_FUEL: u64 = 8_000_000;
/// How many replays may run out of more fuel than the search is charged for.
const MAX_LONG_REPLAYS: u32 = 2;

pub enum Settled {
    Infeasible,
    /// The witness fails on the reference interpreter, which blames this statement.
    Confirmed(Witness, StatementId),
    Doubtful(Obstacle),
}

impl<'a> Machine<'a> {
    pub(super) fn settle(&mut self) -> Settled {
        let failure = self
            .program
            .span(self.state.failed_at.unwrap_or(self.state.context.site));
        let (doubt, effort) = (self.doubt_about(failure), self.strategy.unfoldings);
        // An abstract failure is only a hint, so it gets one try.
        let (forks, mut tries) = if self.state.context.abstracting {
            (effort, 1)
        } else {
            (0, effort)
        };
        let mut settled = None;
        let explored = self.explore(
            self.work_left() * 3 / 4,
            move |m| m.refine_path(forks),
            |m, _| {
                let found = m.confirm(failure, &doubt);
                tries -= u8::from(matches!(found, Settled::Doubtful(_)));
                let goes_on = tries > 0 && !matches!(found, Settled::Confirmed(..));
                settled = Some(found)
                    .filter(|found| !matches!(found, Settled::Infeasible))
                    .or(settled.take());
                goes_on
            },
        );
        match (explored, settled) {
            (_, Some(settled)) => settled,
            (Explored::Closed, None) => Settled::Infeasible,
            _ => self.confirm(failure, &doubt),
        }
    }

    /// Why the failure on this path may be no real one.
    fn doubt_about(&self, failure: Span) -> Obstacle {
        let Some(call) = self
            .state
            .calls
            .iter()
            .filter(|call| call.context.generation == 0)
            .min_by_key(|call| call.context.type_depth)
        else {
            let name = self
                .state
                .opaque
                .map(|name| self.program.name(name).to_owned());
            return name.map_or(Obstacle::Unconfirmed { failure }, |name| Obstacle::Opaque {
                name,
                failure,
            });
        };
        let (callee, span) = (
            self.name_of(call.function),
            self.program.span(call.context.site),
        );
        match callee {
            Some(function) if !call.declared => Obstacle::Recursion {
                function,
                call: span,
            },
            _ => Obstacle::WeakType {
                callee,
                call: span,
                failure,
            },
        }
    }

    fn name_of(&self, function: Value<'a>) -> Option<Symbol> {
        let Value::Closure(closure) = function else {
            return None;
        };
        let earlier = self
            .program
            .statements
            .iter()
            .take(self.goal.target.0 as usize)
            .rev();
        closure.lambda.recursive.or_else(|| {
            earlier
                .take(2_000)
                .find(|it| it.value == closure.site)
                .map(|it| it.name)
        })
    }

    fn confirm(&mut self, failure: Span, doubt: &Obstacle) -> Settled {
        let mut outcome = Settled::Doubtful(doubt.clone());
        // Most failures do not depend on what the calls gave.
        let has_calls = !self.folded_calls().is_empty();
        for runs_calls in [false, true].into_iter().take(1 + usize::from(has_calls)) {
            let mut replays = if has_calls && !runs_calls {
                MAX_REPLAYS - 1
            } else {
                0
            };
            let work = self.work_left() / if runs_calls { 8 } else { 2 };
            let explored = self.explore(
                work,
                move |m| m.assuming(|m| m.complete(runs_calls)),
                |m, end| {
                    replays += 1;
                    if matches!(end, End::Returned(_))
                        && m.fill_the_rest()
                        && let Some(found) = m.replay_path(failure)
                    {
                        outcome = found;
                    }
                    replays < MAX_REPLAYS && !matches!(outcome, Settled::Confirmed(..))
                },
            );
            if explored == Explored::Closed
                && replays
                    == if has_calls && !runs_calls {
                        MAX_REPLAYS - 1
                    } else {
                        0
                    }
            {
                return Settled::Infeasible;
            }
            if let Settled::Confirmed(..) = outcome {
                return outcome;
            }
        }
        let vars = self.open_vars();
        let is_empty = vars.iter().any(|(_, constraints)| {
            constraints.value.is_none()
                && !constraints.known.is_empty()
                && self.is_unsatisfiable(constraints)
        });
        if is_empty {
            Settled::Infeasible
        } else {
            outcome
        }
    }

    /// `None` if the replay says nothing about why it did not fail.
    fn replay_path(&mut self, failure: Span) -> Option<Settled> {
        let (_, terms) = self.witness(Scalars::Draft)?;
        let has_model = self.solver.has_model(self.state.path);
        self.state.path = self.solver.minimise(self.state.path, &terms);
        let (plain, _) = self.witness(Scalars::Model)?;
        let mut outcome = self.replay(plain.clone(), failure).or_else(|| {
            let (other, _) = self
                .witness(Scalars::ModelWithRepeats)
                .filter(|(other, _)| *other != plain)?;
            self.replay(other, failure)
        });
        let is_blind = !has_model
            || !self.state.natives.is_empty()
            || self.target_traits().contains(Traits::FLOAT);
        if is_blind && outcome.is_none() {
            outcome = self.guess(failure);
        }
        let native = self
            .state
            .natives
            .iter()
            .next()
            .map(|call| call.0.name.to_owned());
        let undecided = (!has_model).then(|| Obstacle::Undecided {
            failure,
            external: self.goal.external.is_some(),
        });
        outcome.or(undecided
            .or(native.map(|name| Obstacle::Opaque { name, failure }))
            .map(Settled::Doubtful))
    }

    pub(super) fn replay(&mut self, witness: Witness, failure: Span) -> Option<Settled> {
        let (target, given) = (self.goal.target, self.replay_fuel());
        let mut fuel = given;
        let replay = confute_interp::Target::new(self.program, &self.goal.analysis.effects, target)
            .replay(&witness, &mut fuel);
        self.charge(20 + (given - fuel).min(self.work_left() + MIN_FUEL));
        self.findings.endless_replays += u32::from(replay == Replay::OutOfFuel);
        match replay {
            Replay::Failed(found) => {
                Some(Settled::Confirmed(witness, found.culprit.unwrap_or(target)))
            }
            Replay::Opaque(name) => Some(Settled::Doubtful(Obstacle::Opaque {
                name: self.program.name(name).to_owned(),
                failure,
            })),
            _ => None,
        }
    }

    /// The interpreter makes the checks that the search skipped, so it may need more than the path
    /// took.
    fn replay_fuel(&self) -> u64 {
        let extra = if self.findings.endless_replays < MAX_LONG_REPLAYS {
            4 * self.spent()
        } else {
            0
        };
        (MIN_FUEL + self.work_left() + extra).min(MAX_FUEL)
    }
}
