//! The attempts on one statement. Each round starts afresh, with more work than the one before.

use crate::budgets::{Approach, FIRST_WORK, Round, last_work};
use crate::episode::{Outcome, search};
use crate::options::Budget;
use crate::verdict::Unknown;
use confute_core::{StatementId, Witness};
use confute_kernel::{Derivation, Goal, Obstacle, Strategy, induction_subjects};
use std::time::{Duration, Instant};

/// A statement that fails through another's fault gets only this many rounds to show a fault of its
/// own.
const ROUNDS_AFTER_FOREIGN: u32 = 3;

#[derive(Clone, Default)]
pub struct Job {
    round: Round,
    spent: u64,
    elapsed: Duration,
    paths: u64,
    depth: u32,
    /// What stopped the abstracting search, and the one with no abstraction.
    obstacles: [Option<Obstacle>; 2],
    internal_error: Option<Obstacle>,
    pub foreign: Option<(StatementId, Witness)>,
}

pub enum Progress {
    Derived(Derivation),
    Refuted(Witness),
    Unfinished,
    Exhausted,
}

/// Tries each way to a proof once.
pub fn try_every_proof(goal: Goal, job: &mut Job) -> Progress {
    let strategies = [
        Round(1).strategy(Approach::Induction),
        Round(0).strategy(Approach::Inference),
        Round(1).strategy(Approach::Inference),
    ];
    let subjects = induction_subjects(goal.analysis, goal.target)
        .into_iter()
        .map(Some);
    for subject in subjects.chain([None]) {
        for strategy in strategies {
            let outcome = search(
                goal,
                Strategy {
                    subject,
                    ..strategy
                },
                8 * FIRST_WORK,
            );
            job.account_for(&outcome);
            if let Some(derivation) = outcome.derivation {
                return Progress::Derived(derivation);
            }
        }
    }
    Progress::Exhausted
}

impl Job {
    /// Starts the rounds again, as a lemma turned out not to be proved.
    pub fn restart(&mut self) {
        self.round = Round(0);
        self.obstacles = [None, None];
    }

    pub fn spent(&self) -> u64 {
        self.spent
    }

    pub fn run_round(&mut self, goal: Goal, budget: Budget) -> Progress {
        let start = matches!(budget, Budget::Time(_)).then(Instant::now);
        let elapsed = self.elapsed;
        let is_late = || matches!((budget, start), (Budget::Time(limit), Some(start)) if elapsed + start.elapsed() >= limit);
        let is_interrupted = || (goal.is_interrupted)() || is_late();
        let progress = self.try_each_approach(
            Goal {
                is_interrupted: &is_interrupted,
                ..goal
            },
            budget,
        );
        self.round.0 += 1;
        self.elapsed += start.map_or(Duration::ZERO, |start| start.elapsed());
        let has_had_enough =
            is_late() || self.foreign.is_some() && self.round.0 >= ROUNDS_AFTER_FOREIGN;
        if has_had_enough && matches!(progress, Progress::Unfinished) {
            Progress::Exhausted
        } else {
            progress
        }
    }

    fn try_each_approach(&mut self, goal: Goal, budget: Budget) -> Progress {
        let left = |spent: u64| match budget {
            Budget::Work(total) => total.saturating_sub(spent).max(total / 64),
            Budget::Time(_) => u64::MAX / 8,
        };
        let is_last = self.round.is_last(left(self.spent));
        let (mut is_hungry, mut needs_inference) = (self.round.0 < 3, false);
        if self.round.0 > 0 {
            let strategy = Strategy {
                is_random: true,
                ..Round(0).strategy(Approach::Enumeration)
            };
            let mut outcome = search(goal, strategy, self.round.random_work(left(self.spent)));
            self.spent += outcome.spent;
            if let Some(witness) = outcome.refutation.take() {
                return Progress::Refuted(witness);
            }
        }
        for approach in [
            Approach::Induction,
            Approach::Enumeration,
            Approach::Inference,
        ] {
            if approach == Approach::Inference && !needs_inference {
                break;
            }
            let is_stuck = self.obstacles[0].is_some();
            let work = if is_last {
                last_work(approach, left(self.spent), is_stuck, needs_inference)
            } else {
                self.round.work(approach, is_stuck)
            };
            let mut outcome = search(goal, self.round.strategy(approach), work);

            self.record(approach, &mut outcome);
            is_hungry |= !outcome.halted && outcome.spent > work / 16;
            match outcome {
                Outcome {
                    derivation: Some(derivation),
                    ..
                } => return Progress::Derived(derivation),
                Outcome {
                    refutation: Some(witness),
                    ..
                } => return Progress::Refuted(witness),
                Outcome {
                    has_only_foreign_faults: true,
                    ..
                } => return Progress::Exhausted,
                _ if self.internal_error.is_some() => return Progress::Exhausted,
                // With nothing abstracted, the next search would be the same one.
                Outcome {
                    abstracted: false,
                    met_recursion: false,
                    ..
                } if approach == Approach::Induction && !is_last => {
                    break;
                }
                _ => {
                    let lacks_effort =
                        !is_last && matches!(self.obstacles[0], Some(Obstacle::Undecided { .. }));
                    needs_inference |=
                        outcome.abstracted && self.foreign.is_none() && !lacks_effort;
                }
            }
        }
        if needs_inference && let Some(derivation) = self.try_structural_induction(goal) {
            return Progress::Derived(derivation);
        }
        if is_hungry && !is_last {
            Progress::Unfinished
        } else {
            Progress::Exhausted
        }
    }

    fn try_structural_induction(&mut self, goal: Goal) -> Option<Derivation> {
        let (approach, work) = self.round.structural()?;
        induction_subjects(goal.analysis, goal.target)
            .into_iter()
            .find_map(|subject| {
                let outcome = search(
                    goal,
                    Strategy {
                        subject: Some(subject),
                        ..self.round.strategy(approach)
                    },
                    work,
                );
                self.account_for(&outcome);
                outcome.derivation
            })
    }

    fn account_for(&mut self, outcome: &Outcome) {
        self.spent += outcome.spent;
        if let Some(Obstacle::Internal(_)) = outcome.obstacle {
            self.internal_error.clone_from(&outcome.obstacle);
        }
    }

    fn record(&mut self, approach: Approach, outcome: &mut Outcome) {
        self.account_for(outcome);
        self.foreign = self.foreign.take().or(outcome.foreign.take());
        if approach == Approach::Enumeration
            || approach == Approach::Induction && !outcome.abstracted
        {
            self.paths = self.paths.max(outcome.paths);
            self.depth = self.depth.max(outcome.depth);
        }
        match approach {
            Approach::Induction => {
                self.obstacles[0] = outcome.obstacle.take().or(self.obstacles[0].take())
            }
            Approach::Enumeration => self.obstacles[1] = outcome.obstacle.take(),
            Approach::Inference => {}
        }
    }

    /// How far the search went, and what stopped it. `otherwise` is for a search that met no
    /// obstacle.
    pub fn unknown(&self, otherwise: Obstacle) -> Unknown {
        let [abstract_one, concrete] = self.obstacles.clone();
        let obstacle = match concrete {
            _ if self.internal_error.is_some() => self.internal_error.clone(),
            _ if let Some((culprit, _)) = self.foreign => Some(Obstacle::Unproved(culprit)),
            None | Some(Obstacle::Unconfirmed { .. } | Obstacle::Budget) => {
                abstract_one.or(concrete)
            }
            _ => concrete,
        };
        let obstacle = obstacle
            .filter(|obstacle| *obstacle != Obstacle::Budget && otherwise != Obstacle::Stopped);
        Unknown {
            obstacle: obstacle.unwrap_or(otherwise),
            paths: self.paths,
            depth: self.depth,
        }
    }
}
