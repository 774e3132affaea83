//! What the solver learns from concrete runs.

use super::{Guess, Hole, Role, Solver, Variant};
use crate::guess::{Example, Logic, Row};
use crate::instrument::{Instrumented, RunResult, Setting, Trial};
use confute_core::{Failure, Fault, Party, Snapshot};
use std::collections::BTreeMap;

const SAMPLES: u64 = 120;
const MAX_ROUNDS: usize = 12;
/// The most conjuncts that one round of runs tests.
const MAX_TESTED: usize = 24;

/// A tapped variant, ready to run.
pub struct Harness<'a> {
    pub variant: &'a Variant,
    instrumented: Instrumented,
}

/// What one run has shown about a guess.
pub enum Observation {
    /// The promise with this index is false of this row.
    Broken(usize, Row),
    /// The code fails of itself.
    Failed,
    Nothing,
}

fn blames_function(failure: &Failure) -> bool {
    matches!(&failure.fault, Fault::Mismatch(mismatch) if mismatch.promise.blame == Party::Function)
}

impl Solver<'_> {
    pub(super) fn harness<'v>(&self, variant: &'v Variant) -> Harness<'v> {
        let places: Vec<_> = self
            .holes
            .iter()
            .map(|hole| variant.edits.forward(hole.site.span))
            .collect();
        Harness {
            variant,
            instrumented: Instrumented::new(variant.unit.program(), &places),
        }
    }

    /// A precondition is tapped wherever it is reached, and a promise only where it is false.
    pub(super) fn load_tapped(&self, guess: &Guess) -> Option<Variant> {
        self.load(guess, |hole, predicate| {
            let (tap, notation) = (hole.site.tap(), hole.site.notation);
            let predicate = predicate.unwrap_or(notation.truth(true).to_owned());
            Some(match hole.role {
                Role::Precondition(_) => format!("{tap} && ({predicate})"),
                Role::Promise => format!("({predicate}) || {tap} && {}", notation.truth(false)),
            })
        })
    }

    fn trial(&self, harness: &mut Harness, (target, seed): (usize, u64)) -> Option<Trial<'static>> {
        let target = &self.targets[target];
        let statement = *harness.variant.statements(target.name).first()?;
        Some(harness.instrumented.sample(
            statement,
            target.simple_type.as_ref()?,
            &self.vocabulary.constants,
            seed,
        ))
    }

    fn row(&self, harness: &mut Harness, hole: usize, values: &[Snapshot]) -> Row {
        let (
            atoms,
            Harness {
                variant,
                instrumented,
            },
        ) = (&self.holes[hole].atoms, harness);
        let (parts, just) = (
            atoms.parts(values, instrumented.program()),
            instrumented.program().symbol("Maybe.Just"),
        );
        atoms.row(&parts, just, |helper, arguments| {
            instrumented.call(*variant.statements(helper).first()?, arguments)
        })
    }

    fn run_with(
        &self,
        harness: &mut Harness,
        trial: &Trial,
        hole: usize,
        setting: Setting,
    ) -> RunResult {
        harness
            .instrumented
            .set(|tap| if tap == hole { setting } else { Setting::True });
        harness.instrumented.run(trial)
    }

    /// The values with which a run first reaches each precondition.
    pub(super) fn example(&self, harness: &mut Harness, trial: &Trial) -> Example {
        let entry = |(index, hole): (usize, &Hole)| {
            if !matches!(hole.role, Role::Precondition(_)) {
                return None;
            }
            let RunResult::Reached { values, .. } =
                self.run_with(harness, trial, index, Setting::Report)
            else {
                return None;
            };
            Some(self.row(harness, index, &values))
        };
        self.holes.iter().enumerate().map(entry).collect()
    }

    pub(super) fn observation(&self, harness: &mut Harness, trial: &Trial) -> Observation {
        harness.instrumented.set(|tap| {
            if matches!(self.holes[tap].role, Role::Promise) {
                Setting::Report
            } else {
                Setting::True
            }
        });
        match harness.instrumented.run(trial) {
            RunResult::Reached {
                tap,
                values,
                is_rejection: false,
            } => Observation::Broken(tap, self.row(harness, tap, &values)),
            RunResult::Failed(_) => Observation::Failed,
            _ => Observation::Nothing,
        }
    }

    /// Runs the samples with every hole true, to find the role of each hole and the first
    /// preconditions.
    pub(super) fn classify_holes(&mut self, tapped: &Variant) {
        let (mut harness, mut runs) = (self.harness(tapped), Vec::new());
        let mut all_finish = true;
        for (index, target) in self.targets.iter().enumerate() {
            let is_function = target
                .simple_type
                .as_ref()
                .is_some_and(|simple_type| !simple_type.spine().0.is_empty());
            for sample in (0..if is_function { SAMPLES } else { 1 }).map(|seed| (index, seed)) {
                let Some(trial) = self
                    .trial(&mut harness, sample)
                    .filter(|_| !self.prover.is_cancelled())
                else {
                    break;
                };
                match harness.instrumented.run(&trial) {
                    RunResult::Passed => runs.push((sample, trial, true)),
                    RunResult::Failed(_) => runs.push((sample, trial, false)),
                    RunResult::Unfinished => all_finish = false,
                    _ => {}
                }
            }
        }
        for index in 0..self.holes.len() {
            let (mut is_assumed, mut is_promised) = (false, false);
            // For each target that has a passing run: whether all such runs get to the hole.
            let mut always_reaches = BTreeMap::new();
            for ((target, _), trial, has_passed) in &runs {
                let result = self.run_with(&mut harness, trial, index, Setting::False);
                is_assumed |= matches!(result, RunResult::Rejected);
                if *has_passed {
                    *always_reaches.entry(target).or_insert(true) &=
                        !matches!(result, RunResult::Passed);
                    is_promised |=
                        matches!(&result, RunResult::Failed(failure) if blames_function(failure));
                }
            }
            let is_always_reached = all_finish && always_reaches.values().any(|always| *always);
            let hole = &mut self.holes[index];
            hole.role = if is_assumed && !is_promised {
                Role::Precondition(Vec::new())
            } else {
                Role::Promise
            };
            hole.is_assumed = is_assumed;
            hole.is_always_reached = is_always_reached && !is_assumed;
        }
        for (index, target) in self.targets.iter_mut().enumerate() {
            let passes: Vec<bool> = runs
                .iter()
                .filter(|run| run.0.0 == index)
                .map(|run| run.2)
                .collect();
            target.always_fails = passes.len() > 1 && !passes.contains(&true);
        }
        let mut failing = Vec::new();
        for (_, trial, has_passed) in runs
            .iter()
            .filter(|run| !self.targets[run.0.0].always_fails)
            .collect::<Vec<_>>()
        {
            let example = self.example(&mut harness, trial);
            if *has_passed {
                &mut self.good
            } else {
                &mut failing
            }
            .push(example);
        }
        // A call that an invariant excludes may fail all it likes.
        if !self
            .holes
            .iter()
            .any(|hole| hole.is_assumed && matches!(hole.role, Role::Promise))
        {
            self.exclude(failing);
        }
        self.samples = runs.into_iter().map(|run| run.0).collect();
    }

    /// Weakens the promises until no sample breaks one.
    pub(super) fn explore(&mut self) {
        for _ in 0..MAX_ROUNDS {
            // What is given is tested too, as a guess leaves out all that follows from it.
            let tested = |hole: &Hole| {
                let formulas = self.given(hole).into_iter().chain(self.candidates(hole));
                Logic::new(&hole.atoms, &[]).reduce(formulas, MAX_TESTED)
            };
            let guess: Guess = self.holes.iter().map(tested).collect();
            let Some(variant) = self
                .load_tapped(&guess)
                .filter(|_| !self.prover.is_cancelled())
            else {
                return;
            };
            let (mut harness, mut has_learnt) = (self.harness(&variant), false);
            for sample in self.samples.clone() {
                if let Some(trial) = self.trial(&mut harness, sample)
                    && let Observation::Broken(hole, row) = self.observation(&mut harness, &trial)
                {
                    has_learnt |= self.learn(hole, row, &guess);
                }
            }
            if !has_learnt {
                return;
            }
        }
    }

    /// Tells whether the row is new, and refutes a part of the guess.
    pub(super) fn learn(&mut self, hole: usize, row: Row, guess: &Guess) -> bool {
        let rows = &mut self.holes[hole].rows;
        let is_news =
            !rows.contains(&row) && guess[hole].iter().any(|formula| !formula.holds(&row));
        if is_news {
            rows.push(row);
        }
        is_news
    }
}
