//! What the solver learns from the engine.

use super::observe::Observation;
use super::{Guess, MAX_CONJUNCTS, Role, Solver, Variant};
use crate::guess::{Example, Formula, Logic};
use crate::instrument::Trial;
use confute_core::StatementId;
use confute_frontend::signature::Trouble;
use confute_search::Verdict;

const MAX_ROUNDS: usize = 32;
const MAX_UNDECIDED: usize = 10;

enum Answer {
    Proved,
    /// A counterexample has refuted a part of the guess.
    Learnt,
    /// The target with this index fails of itself, on this call.
    Fails(usize, Example),
    Undecided,
}

impl Solver<'_> {
    /// Each statement of the targets, with its target's index and its verdict.
    fn check(&mut self, variant: &Variant) -> Vec<((usize, StatementId), Verdict)> {
        let indexed = self.targets.iter().enumerate();
        let all: Vec<_> = indexed
            .flat_map(|(index, it)| {
                variant
                    .statements(it.name)
                    .into_iter()
                    .map(move |id| (index, id))
            })
            .collect();
        let statements: Vec<StatementId> = all.iter().map(|found| found.1).collect();
        all.into_iter()
            .zip(self.prover.check(variant.unit.program(), &statements))
            .collect()
    }

    fn attempt(&mut self, guess: &Guess) -> Answer {
        let answer = if self.is_spent() {
            None
        } else {
            self.ask(guess)
        };
        self.undecided += usize::from(answer.is_none());
        answer.unwrap_or(Answer::Undecided)
    }

    fn is_spent(&self) -> bool {
        self.undecided >= MAX_UNDECIDED || self.prover.is_cancelled()
    }

    fn ask(&mut self, guess: &Guess) -> Option<Answer> {
        let verdicts = self.check(&self.load(guess, |_, predicate| predicate)?);
        if verdicts
            .iter()
            .all(|verdict| matches!(verdict.1, Verdict::Proved(_)))
        {
            return Some(Answer::Proved);
        }
        verdicts
            .iter()
            .find(|verdict| matches!(verdict.1, Verdict::Refuted(_)))?;
        // A witness replays only in the program for which it was found.
        let tapped = self.load_tapped(guess)?;
        let (mut harness, mut answer) = (self.harness(&tapped), None);
        for ((target, statement), verdict) in self.check(&tapped) {
            let Verdict::Refuted(witness) = verdict else {
                continue;
            };
            let trial = Trial::Witness(statement, &witness);
            match self.observation(&mut harness, &trial) {
                Observation::Broken(hole, row) => {
                    answer = self
                        .learn(hole, row, guess)
                        .then_some(Answer::Learnt)
                        .or(answer)
                }
                Observation::Failed => {
                    answer = answer
                        .or_else(|| Some(Answer::Fails(target, self.example(&mut harness, &trial))))
                }
                Observation::Nothing => {}
            }
        }
        answer
    }

    /// A guess with which the engine proves every target that does not fail whatever the holes are.
    pub(super) fn prove(&mut self) -> Result<Guess, Trouble> {
        for _ in 0..MAX_ROUNDS {
            let guess = self.guess();
            match self.attempt(&guess) {
                Answer::Proved | Answer::Undecided if self.give_up_unreached() => {}
                Answer::Proved => return Ok(guess),
                Answer::Learnt => {}
                Answer::Fails(target, call)
                    if !self.targets[target].always_fails && self.exclude(vec![call.clone()]) =>
                {
                    self.explore()
                }
                Answer::Fails(target, _) if self.targets.len() > 1 => {
                    self.targets.remove(target);
                    self.samples.retain(|sample| sample.0 != target);
                    self.samples
                        .iter_mut()
                        .for_each(|sample| sample.0 -= usize::from(sample.0 > target));
                }
                Answer::Fails(..) | Answer::Undecided => break,
            }
        }
        self.prove_by_parts()
    }

    /// Nothing establishes such a promise, so `false` would prove anything that assumes it. It
    /// starts again from true.
    fn give_up_unreached(&mut self) -> bool {
        let unreached = self
            .holes
            .iter_mut()
            .filter(|hole| matches!(hole.role, Role::Promise) && hole.rows.is_empty());
        unreached
            .map(|hole| hole.role = Role::Precondition(Vec::new()))
            .count()
            > 0
    }

    /// The engine does not say which conjunct it cannot prove, so they are added one at a time.
    fn prove_by_parts(&mut self) -> Result<Guess, Trouble> {
        self.give_up_unreached();
        let (whole, mut kept) = (self.guess(), self.guess());
        let promises: Vec<usize> = (0..whole.len())
            .filter(|hole| matches!(self.holes[*hole].role, Role::Promise))
            .collect();
        promises.iter().for_each(|hole| kept[*hole].clear());
        let conjuncts = |of: &Guess| -> Vec<(usize, Formula)> {
            promises
                .iter()
                .flat_map(|hole| of[*hole].iter().map(|formula| (*hole, formula.clone())))
                .collect()
        };
        let first = self.attempt(&kept);
        if !matches!(first, Answer::Proved) {
            // The proof itself needs some of the conjuncts.
            let is_needed = self
                .holes
                .iter()
                .any(|hole| hole.is_assumed && matches!(hole.role, Role::Promise));
            if matches!(first, Answer::Fails(..)) && !is_needed {
                return Err(Trouble::Fails);
            }
            let without = |(hole, formula): (usize, Formula)| {
                let mut guess = whole.clone();
                guess[hole].retain(|other| *other != formula);
                guess
            };
            let mut lesser = conjuncts(&whole).into_iter().rev().map(without);
            kept = lesser
                .find(|guess| matches!(self.attempt(guess), Answer::Proved))
                .ok_or(Trouble::Unproved)?;
        }
        // The weaker candidates come after the strongest, and then those that may have lacked their
        // support.
        let weaker = conjuncts(
            &self
                .holes
                .iter()
                .map(|hole| self.candidates(hole))
                .collect(),
        );
        let mut logics: Vec<Logic> = self
            .holes
            .iter()
            .map(|hole| Logic::new(&hole.atoms, &self.given(hole)))
            .collect();
        let (mut rejected, mut accepted) = (Vec::new(), 0);
        for (hole, formula) in [conjuncts(&whole), weaker, conjuncts(&whole)].concat() {
            let is_refuted = self.holes[hole].rows.iter().any(|row| !formula.holds(row));
            let was_tried = rejected.contains(&(hole, formula.clone(), accepted));
            if is_refuted
                || was_tried
                || self.is_spent()
                || logics[hole].implies(&kept[hole], &formula)
            {
                continue;
            }
            let mut guess = kept.clone();
            guess[hole] =
                logics[hole].reduce(kept[hole].iter().chain([&formula]).cloned(), MAX_CONJUNCTS);
            match self.attempt(&guess) {
                Answer::Proved => {
                    kept = guess;
                    accepted += 1;
                }
                _ => rejected.push((hole, formula, accepted)),
            }
        }
        Ok(kept)
    }
}
