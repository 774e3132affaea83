//! Takes one query through the tiers, cheapest first.

use crate::decide::Decider;
use crate::external::{self, External};
use crate::facts::{Facts, Slice};
use crate::search::Search;
use crate::term::{Term, Terms};
use crate::valuation::{Valuation, Value};
use rustc_hash::FxHashMap;

/// Subterms in the first slice tried. A contradiction is usually close to the new constraint.
const FIRST_SLICE: usize = 96;
const SLICE_GROWTH: usize = 8;
/// The limits on solving part of a slice.
const PARTIAL_ROUNDS: usize = 12;
const UNITS_PER_SUBTERM: u64 = 100;
/// About what it costs to try one combination of values.
const UNITS_PER_COMBINATION: u64 = 6;

#[derive(Clone, Copy)]
enum Method {
    /// Resumes tier 2, for this many solutions of its abstraction.
    Refine(usize),
    /// Tries every value, if the variables are bounded and the stage can afford it.
    Exhaust,
    /// Walks at random from this seed.
    Wander(u64),
}

/// Each method in turn, with the divisor of the remaining effort that it may use, and the most
/// units. Proving and guessing alternate, since either can be far quicker than the other.
const SCHEDULE: [(Method, u64, u64); 8] = [
    (Method::Refine(1), 2, 6_000),
    (Method::Exhaust, 2, 3_000),
    (Method::Refine(12), 3, 6_000),
    (Method::Wander(1), 4, 6_000),
    (Method::Refine(12), 3, u64::MAX),
    (Method::Exhaust, 1, u64::MAX),
    (Method::Refine(256), 2, u64::MAX),
    (Method::Wander(2), 1, 200_000),
];

enum Answer {
    Model(Box<[(Term, Value)]>),
    NoModel,
    Undecided { effort: u64, asked_external: bool },
}

/// Answers by their sorted goals.
#[derive(Default)]
pub(crate) struct Cache {
    answers: FxHashMap<Box<[Term]>, Answer>,
    bytes: usize,
}

impl Cache {
    const MAX_BYTES: usize = 32 << 20;

    pub fn memory(&self) -> usize {
        self.bytes
    }

    fn insert(&mut self, goals: Vec<Term>, answer: Answer) {
        if self.bytes > Cache::MAX_BYTES {
            *self = Cache::default();
        }
        let values = if let Answer::Model(values) = &answer {
            &values[..]
        } else {
            &[]
        };
        self.bytes += 64
            + 4 * goals.len()
            + values
                .iter()
                .map(|(_, value)| 32 + value.heap_bytes())
                .sum::<usize>();
        self.answers.insert(goals.into(), answer);
    }
}

pub(crate) struct Query<'a> {
    pub terms: &'a mut Terms,
    pub valuation: &'a mut Valuation,
    pub facts: &'a Facts,
    pub cache: &'a mut Cache,
    pub external: Option<&'a External>,
    pub effort: u64,
}

impl Query<'_> {
    fn search(&mut self) -> Search<'_> {
        Search {
            terms: self.terms,
            valuation: self.valuation,
            facts: self.facts,
        }
    }

    /// Whether the facts connected to `seeds` have a model, which is then left in the valuation.
    /// If `is_mendable`, the valuation meets every subject but the seeds.
    pub fn solve(&mut self, seeds: &[Term], is_mendable: bool) -> Option<bool> {
        let deadline = self.terms.meter.units().saturating_add(self.effort);
        self.terms.meter.allow(self.effort);
        if is_mendable && self.search().repair(seeds) {
            return Some(true);
        }
        let mut limit = FIRST_SLICE;
        loop {
            let Slice {
                subjects,
                is_complete,
            } = self.facts.slice(self.terms, seeds, limit);
            let goals = self.facts.constraints(self.terms, &subjects);
            if is_complete {
                return self.solve_cached(&subjects, goals, deadline);
            }
            let left = deadline.checked_sub(self.terms.meter.units())?;
            self.terms
                .meter
                .allow((left / 4).min(UNITS_PER_SUBTERM.saturating_mul(limit as u64)));
            match Decider::new(self.terms, self.valuation, &goals).run(PARTIAL_ROUNDS) {
                Some(false) => return Some(false),
                Some(true) if is_mendable && self.mend_surroundings(limit) => return Some(true),
                _ => self.valuation.roll_back(0),
            }
            limit *= SLICE_GROWTH;
        }
    }

    /// Extends the model of part of a slice to the rest.
    fn mend_surroundings(&mut self, limit: usize) -> bool {
        let changed: Vec<Term> = self
            .valuation
            .changes()
            .iter()
            .map(|change| change.variable)
            .collect();
        let affected = self
            .facts
            .affected(self.terms, &changed, limit * SLICE_GROWTH);
        affected.is_some_and(|affected| self.search().repair(&affected))
    }

    fn solve_cached(&mut self, subjects: &[Term], goals: Vec<Term>, deadline: u64) -> Option<bool> {
        let external = self
            .external
            .filter(|_| self.effort >= external::LEAST_EFFORT);
        match self.cache.answers.get(&goals[..]) {
            Some(Answer::NoModel) => return Some(false),
            Some(Answer::Model(values)) => {
                for (variable, value) in values {
                    self.valuation.set(self.terms, *variable, value.clone());
                }
                if self.valuation.satisfies(self.terms, &goals) {
                    return Some(true);
                }
                self.valuation.roll_back(0);
            }
            Some(Answer::Undecided {
                effort,
                asked_external,
            }) if *effort >= self.effort && (*asked_external || external.is_none()) => {
                return None;
            }
            _ if self.valuation.satisfies(self.terms, &goals) => return Some(true),
            _ => {}
        }
        let outcome = self.solve_built_in(subjects, &goals, deadline).or_else(|| {
            external?.solve(self.terms, self.valuation, self.facts, &goals, self.effort)
        });
        let answer = match outcome {
            Some(true) => {
                let variables = self.search().variables(&goals).into_iter();
                Answer::Model(
                    variables
                        .map(|variable| (variable, self.valuation.value(self.terms, variable)))
                        .collect(),
                )
            }
            Some(false) => Answer::NoModel,
            None => Answer::Undecided {
                effort: self.effort,
                asked_external: external.is_some(),
            },
        };
        self.cache.insert(goals, answer);
        outcome
    }

    fn solve_built_in(&mut self, subjects: &[Term], goals: &[Term], deadline: u64) -> Option<bool> {
        let mut decider = Decider::new(self.terms, self.valuation, goals);
        SCHEDULE.into_iter().find_map(|(method, divisor, most)| {
            // Tier 2 is complete for linear goals, so it need not leave much for guessing.
            let is_decidable =
                matches!(method, Method::Refine(_)) && most == u64::MAX && !decider.is_abstract();
            let left = deadline.saturating_sub(decider.terms.meter.units());
            let units = if is_decidable {
                left - left / 8
            } else {
                (left / divisor).min(most)
            };
            decider.terms.meter.allow(units);
            let mut search = Search {
                terms: decider.terms,
                valuation: decider.valuation,
                facts: self.facts,
            };
            match method {
                Method::Refine(rounds) => decider.run(rounds),
                Method::Exhaust => {
                    let combinations = (units / UNITS_PER_COMBINATION)
                        .try_into()
                        .unwrap_or(usize::MAX);
                    search
                        .domains(subjects, combinations)
                        .and_then(|domains| search.exhaust(&domains, goals))
                }
                Method::Wander(seed) => search.wander(subjects, seed).then_some(true),
            }
        })
    }
}
