//! Looks for models by trying values. Each function leaves its model in the valuation, or else
//! changes nothing.

use crate::facts::{Facts, Subjects};
use crate::moves::{Move, moves};
use crate::number::Int;
use crate::term::{Node, Sort, Term, Terms};
use crate::valuation::{Valuation, Value};
use fastrand::Rng;

/// Changes that a repair may make beyond one for each subject broken at the start.
const EXTRA_REPAIRS: usize = 2;
const MOVES_PER_REPAIR: usize = 4;
/// A variable with more than this above it is left to tier 2.
const REPAIR_REACH: usize = 2048;
const STEPS_PER_RESTART: usize = 24;

pub(crate) struct Search<'a> {
    pub terms: &'a mut Terms,
    pub valuation: &'a mut Valuation,
    pub facts: &'a Facts,
}

impl Search<'_> {
    fn is_met(&mut self, subject: Term) -> bool {
        self.facts.is_met(self.terms, self.valuation, subject)
    }

    fn broken(&mut self, subjects: &[Term]) -> Subjects {
        subjects
            .iter()
            .copied()
            .filter(|subject| !self.is_met(*subject))
            .collect()
    }

    fn set(&mut self, (variable, value): Move) {
        self.valuation.set(self.terms, variable, value);
    }

    fn attempt(&mut self, run: impl FnOnce(&mut Self) -> Option<()>) -> bool {
        let mark = self.valuation.mark();
        let found = run(self).is_some();
        if !found {
            self.valuation.roll_back(mark);
        }
        found
    }

    /// Greedily mends a valuation that meets all subjects but `suspects`, changing each variable at
    /// most once.
    pub fn repair(&mut self, suspects: &[Term]) -> bool {
        self.attempt(|search| {
            let mut broken = search.broken(suspects);
            let mut changed = Subjects::new();
            for _ in 0..broken.len() + EXTRA_REPAIRS {
                let Some(&subject) = broken.last() else { break };
                let (chosen, still_broken) = search.best_repair(subject, &broken, &changed)?;
                changed.push(chosen.0);
                search.set(chosen);
                broken = still_broken;
            }
            broken.is_empty().then_some(())
        })
    }

    fn best_repair(
        &mut self,
        subject: Term,
        broken: &[Term],
        changed: &[Term],
    ) -> Option<(Move, Subjects)> {
        let mut best: Option<(Move, Subjects)> = None;
        let is_crowded = broken.len() > 1 && !changed.is_empty();
        let limit = if is_crowded {
            3 * MOVES_PER_REPAIR
        } else {
            MOVES_PER_REPAIR
        };
        for candidate in moves(self.terms, self.valuation, self.facts, subject, limit) {
            self.terms.meter.tick(broken.len());
            if changed.contains(&candidate.0) || self.terms.meter.is_spent() {
                continue;
            }
            let Some(affected) = self
                .facts
                .affected(self.terms, &[candidate.0], REPAIR_REACH)
            else {
                continue;
            };
            let mark = self.valuation.mark();
            self.set(candidate.clone());
            let mut still_broken: Subjects = broken
                .iter()
                .copied()
                .filter(|other| !affected.contains(other))
                .collect();
            still_broken.extend(self.broken(&affected));
            self.valuation.roll_back(mark);
            if still_broken.is_empty() || (!is_crowded && still_broken.len() < broken.len()) {
                return Some((candidate, still_broken));
            }
            if best
                .as_ref()
                .is_none_or(|(_, fewest)| still_broken.len() < fewest.len())
            {
                best = Some((candidate, still_broken));
            }
        }
        best
    }

    pub fn variables(&mut self, subjects: &[Term]) -> Vec<Term> {
        let mut variables = self.terms.subterms(subjects);
        variables.retain(|term| matches!(self.terms.node(*term), Node::Variable));
        variables
    }

    /// A random walk over a complete slice, until the meter is spent.
    pub fn wander(&mut self, subjects: &[Term], seed: u64) -> bool {
        let variables = self.variables(subjects);
        let mut random = Rng::with_seed(seed);
        let mut restarts = 0;
        while !self.terms.meter.is_spent() && !variables.is_empty() {
            // Mostly small values, but every scale comes up.
            let bits = if restarts > 16 && restarts % 4 == 3 {
                random.u32(1..40)
            } else {
                random.u32(1..=(2 + restarts / 4).min(8))
            };
            let found = self.attempt(|search| {
                for &variable in &variables {
                    if restarts > 0 && random.usize(..variables.len()) < 4 {
                        search.scramble(variable, bits, &mut random);
                    }
                }
                for _ in 0..STEPS_PER_RESTART + subjects.len() {
                    let broken = search.broken(subjects);
                    let Some(subject) = random.choice(broken) else {
                        return Some(());
                    };
                    let candidates =
                        moves(search.terms, search.valuation, search.facts, subject, 12);
                    match random.choice(candidates).filter(|_| random.u8(..5) < 3) {
                        _ if search.terms.meter.is_spent() => break,
                        Some(chosen) => search.set(chosen),
                        None => search.scramble(
                            variables[random.usize(..variables.len())],
                            bits,
                            &mut random,
                        ),
                    }
                }
                None
            });
            if found {
                return true;
            }
            restarts += 1;
        }
        false
    }

    fn scramble(&mut self, variable: Term, bits: u32, random: &mut Rng) {
        let value = match self.terms.sort(variable) {
            Sort::Bool => Value::Bool(random.bool()),
            Sort::String => Value::Text(
                (0..random.u32(..=bits.min(6)))
                    .map(|_| random.char('a'..='c'))
                    .collect::<String>()
                    .into(),
            ),
            Sort::Int => {
                let interval = self.facts.interval(variable);
                let (centre, offset) = (
                    interval.clamp(Int::ZERO),
                    Int::Small(random.i64(-(1 << bits)..=1 << bits)),
                );
                let value = &centre + &offset;
                Value::Int(if interval.contains(&value) {
                    value
                } else {
                    interval.clamp(&centre - &offset)
                })
            }
        };
        self.set((variable, value));
    }

    /// The least value and the number of values of each variable, if there are at most `limit`
    /// combinations.
    pub fn domains(&mut self, subjects: &[Term], limit: usize) -> Option<Vec<Domain>> {
        let variables = self.variables(subjects);
        let mut combinations: usize = 1;
        let domain = |variable| {
            let (low, size) = match self.terms.sort(variable) {
                Sort::Bool => (None, 2),
                Sort::Int => {
                    let (low, high) = self.facts.interval(variable).ends()?;
                    (Some(low.clone()), (high - low).next().to_count())
                }
                Sort::String => return None,
            };
            combinations = combinations
                .checked_mul(size)
                .filter(|count| *count <= limit)?;
            Some(Domain {
                variable,
                low,
                size,
            })
        };
        variables.into_iter().map(domain).collect()
    }

    /// Tries every combination. Gives whether there is a model, unless the meter is spent or a
    /// value is too large.
    pub fn exhaust(&mut self, domains: &[Domain], goals: &[Term]) -> Option<bool> {
        let mark = self.valuation.mark();
        let mut is_conclusive = true;
        for combination in 0..domains.iter().map(|domain| domain.size).product() {
            let mut rest: usize = combination;
            for Domain {
                variable,
                low,
                size,
            } in domains.iter().rev()
            {
                let digit = rest % size;
                rest /= size;
                self.set((
                    *variable,
                    low.as_ref().map_or(Value::Bool(digit == 1), |low| {
                        Value::Int(low + &digit.into())
                    }),
                ));
            }
            match goals
                .iter()
                .map(|goal| self.valuation.truth(self.terms, *goal))
                .find(|truth| *truth != Some(true))
            {
                None => return Some(true),
                Some(truth) => is_conclusive &= truth.is_some(),
            }
            self.valuation.roll_back(mark);
            if self.terms.meter.is_spent() {
                return None;
            }
        }
        is_conclusive.then_some(false)
    }
}

pub(crate) struct Domain {
    variable: Term,
    /// `None` for a boolean.
    low: Option<Int>,
    size: usize,
}
