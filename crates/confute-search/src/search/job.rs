//! The attempts on one statement. Each round starts afresh, with more work than the one before.

use super::episode::{Outcome, search, try_at_random};
use crate::machine::{Goal, Strategy};
use crate::proof::subjects;
use crate::{Budget, Obstacle, Proof, Unknown};
use confute_core::{StatementId, Witness};
use std::time::{Duration, Instant};

/// The work of each search in the first round, and how it grows.
const FIRST_WORK: u64 = 16_000;
const GROWTH: u64 = 8;
const MAX_RANDOM_WORK: u64 = 2_000_000;
/// A statement that fails through another's fault gets only this many rounds to show a fault of its
/// own.
const ROUNDS_AFTER_FOREIGN: u32 = 3;

#[derive(Clone, Default)]
pub struct Job {
    round: u32,
    spent: u64,
    elapsed: Duration,
    paths: u64,
    depth: u32,
    /// What stopped the abstracting search, and the one with no abstraction.
    obstacles: [Option<Obstacle>; 2],
    pub foreign: Option<(StatementId, Witness)>,
}

pub enum Progress {
    /// It holds if its lemmas do.
    Proved(Proof),
    Refuted(Witness),
    Unfinished,
    Exhausted,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Approach {
    Induction,
    Enumeration,
    Inference,
}

impl Approach {
    fn strategy(self, round: u32) -> Strategy {
        let level = round.min(3) as usize;
        Strategy {
            abstracting: self != Approach::Enumeration,
            inferring: self == Approach::Inference,
            // Every other round, so that their cost never loses a proof that does without them.
            tries_factors: round % 2 == 1,
            subject: None,
            unfoldings: [6, 9, 12, 16][level],
            speculation: [24, 100, 300, 1_000][level],
        }
    }
}

pub fn try_every_proof(goal: Goal) -> Progress {
    let strategies = [
        Approach::Induction.strategy(1),
        Approach::Inference.strategy(0),
        Approach::Inference.strategy(1),
    ];
    let subjects = subjects(goal.analysis, goal.target)
        .into_iter()
        .map(Some)
        .chain([None]);
    let mut strategies = subjects.flat_map(|subject| {
        strategies.map(|strategy| Strategy {
            subject,
            ..strategy
        })
    });
    let proof = strategies.find_map(|strategy| search(goal, strategy, GROWTH * FIRST_WORK).proof);
    proof.map_or(Progress::Exhausted, Progress::Proved)
}

impl Job {
    /// Starts the rounds again, as a lemma turned out not to be proved.
    pub fn restart(&mut self) {
        (self.round, self.obstacles) = (0, [None, None]);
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
        self.round += 1;
        self.elapsed += start.map_or(Duration::ZERO, |start| start.elapsed());
        let has_had_enough =
            is_late() || self.foreign.is_some() && self.round >= ROUNDS_AFTER_FOREIGN;
        if has_had_enough && matches!(progress, Progress::Unfinished) {
            Progress::Exhausted
        } else {
            progress
        }
    }

    fn try_each_approach(&mut self, goal: Goal, budget: Budget) -> Progress {
        let planned = FIRST_WORK.saturating_mul(GROWTH.saturating_pow(self.round));
        let left = |spent: u64| match budget {
            Budget::Work(total) => total.saturating_sub(spent).max(total / 64),
            Budget::Time(_) => u64::MAX / 8,
        };
        let is_last = planned.saturating_mul(6) > left(self.spent);
        let (mut is_hungry, mut needs_inference) = (self.round < 3, false);
        if self.round > 0 {
            let mut outcome = try_at_random(
                goal,
                Approach::Enumeration.strategy(0),
                (planned / 8)
                    .min(left(self.spent) / 16)
                    .min(MAX_RANDOM_WORK),
            );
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
            let work = match approach {
                Approach::Inference if !needs_inference => break,
                // Inference needs more to get started, and a proof that has failed at length seldom
                // gains from more.
                Approach::Inference if !is_last => {
                    planned / 2 * [8, 8, 4, 1][self.round.min(3) as usize]
                }
                Approach::Induction
                    if !is_last && self.round >= 2 && self.obstacles[0].is_some() =>
                {
                    planned >> (self.round - 1).min(3)
                }
                _ if !is_last => planned,
                Approach::Induction if self.obstacles[0].is_some() => left(self.spent) / 6,
                Approach::Induction => left(self.spent) / 2,
                Approach::Enumeration if needs_inference => left(self.spent) * 2 / 3,
                _ => left(self.spent),
            };
            let mut outcome = search(goal, approach.strategy(self.round), work);

            self.record(approach, &mut outcome);
            is_hungry |= !outcome.halted && outcome.spent > work / 16;
            match outcome {
                Outcome {
                    proof: Some(proof), ..
                } => return Progress::Proved(proof),
                Outcome {
                    refutation: Some(witness),
                    ..
                } => return Progress::Refuted(witness),
                Outcome {
                    has_only_foreign_faults: true,
                    ..
                } => return Progress::Exhausted,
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
        if needs_inference && let Some(proof) = self.try_structural_induction(goal) {
            return Progress::Proved(proof);
        }
        if is_hungry && !is_last {
            Progress::Unfinished
        } else {
            Progress::Exhausted
        }
    }

    /// Such a proof is short or there is none, so the later rounds leave it out.
    fn try_structural_induction(&mut self, goal: Goal) -> Option<Proof> {
        let plans = [
            (2, Approach::Induction),
            (8, Approach::Induction),
            (16, Approach::Inference),
        ];
        let (shares, approach) = plans.get(self.round as usize)?;
        subjects(goal.analysis, goal.target)
            .into_iter()
            .find_map(|subject| {
                let outcome = search(
                    goal,
                    Strategy {
                        subject: Some(subject),
                        ..approach.strategy(self.round)
                    },
                    shares * FIRST_WORK,
                );
                self.spent += outcome.spent;
                outcome.proof
            })
    }

    fn record(&mut self, approach: Approach, outcome: &mut Outcome) {
        self.spent += outcome.spent;
        self.foreign = self.foreign.take().or(outcome.foreign.take());
        if approach == Approach::Enumeration
            || approach == Approach::Induction && !outcome.abstracted
        {
            (self.paths, self.depth) =
                (self.paths.max(outcome.paths), self.depth.max(outcome.depth));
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
