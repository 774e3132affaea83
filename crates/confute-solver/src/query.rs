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
/// Refinements before the first search for a model, and after it.
const EARLY_ROUNDS: usize = 12;
const LATE_ROUNDS: usize = 256;
/// Units for the first search, and the most for the last.
const EARLY_SEARCH: u64 = 6_000;
const LATE_SEARCH: u64 = 200_000;
/// About what it costs to try one combination of values.
const UNITS_PER_COMBINATION: u64 = 6;
/// Ranges with at most this many combinations are tried before any lemma.
const FEW_COMBINATIONS: usize = 512;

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
        let values = if let Answer::Model(values) = &answer { &values[..] } else { &[] };
        self.bytes += 64 + 4 * goals.len() + values.iter().map(|(_, value)| 32 + value.heap_bytes()).sum::<usize>();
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
        Search { terms: self.terms, valuation: self.valuation, facts: self.facts }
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
            let Slice { subjects, is_complete } = self.facts.slice(self.terms, seeds, limit);
            let goals = self.facts.constraints(self.terms, &subjects);
            if is_complete {
                return self.solve_cached(&subjects, goals, deadline);
            }
            let left = deadline.checked_sub(self.terms.meter.units())?;
            self.terms.meter.allow(left / 4);
            match Decider::new(self.terms, self.valuation, &goals).run(EARLY_ROUNDS) {
                Some(false) => return Some(false),
                Some(true) if is_mendable && self.mend_surroundings(limit) => return Some(true),
                _ => self.valuation.roll_back(0),
            }
            limit *= SLICE_GROWTH;
        }
    }

    /// Extends the model of part of a slice to the rest.
    fn mend_surroundings(&mut self, limit: usize) -> bool {
        let changed: Vec<Term> = self.valuation.changes().iter().map(|change| change.variable).collect();
        let affected = self.facts.affected(self.terms, &changed, limit * SLICE_GROWTH);
        affected.is_some_and(|affected| self.search().repair(&affected))
    }

    fn solve_cached(&mut self, subjects: &[Term], goals: Vec<Term>, deadline: u64) -> Option<bool> {
        let external = self.external.filter(|_| self.effort >= external::LEAST_EFFORT);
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
            Some(Answer::Undecided { effort, asked_external })
                if *effort >= self.effort && (*asked_external || external.is_none()) =>
            {
                return None;
            }
            _ if self.valuation.satisfies(self.terms, &goals) => return Some(true),
            _ => {}
        }
        let outcome = self
            .solve_built_in(subjects, &goals, deadline)
            .or_else(|| external?.solve(self.terms, self.valuation, self.facts, &goals, self.effort));
        let answer = match outcome {
            Some(true) => {
                let variables = self.search().variables(&goals).into_iter();
                Answer::Model(
                    variables.map(|variable| (variable, self.valuation.value(self.terms, variable))).collect(),
                )
            }
            Some(false) => Answer::NoModel,
            None => Answer::Undecided { effort: self.effort, asked_external: external.is_some() },
        };
        self.cache.insert(goals, answer);
        outcome
    }

    fn solve_built_in(&mut self, subjects: &[Term], goals: &[Term], deadline: u64) -> Option<bool> {
        let facts = self.facts;
        let mut decider = Decider::new(self.terms, self.valuation, goals);
        // Lets the next step take a share of what is left, up to `most` units.
        let allow = |terms: &mut Terms, divisor: u64, most: u64| {
            let units = (deadline.saturating_sub(terms.meter.units()) / divisor).min(most);
            terms.meter.allow(units);
            units
        };
        macro_rules! search {
            () => {
                Search { terms: decider.terms, valuation: decider.valuation, facts }
            };
        }
        allow(decider.terms, 2, u64::MAX);
        if let answer @ Some(_) = decider.run(1) {
            return answer;
        }
        if let Some(domains) = search!().domains(subjects, FEW_COMBINATIONS)
            && let answer @ Some(_) = search!().exhaust(&domains, goals)
        {
            return answer;
        }
        allow(decider.terms, 4, u64::MAX);
        if let answer @ Some(_) = decider.run(EARLY_ROUNDS) {
            return answer;
        }
        allow(decider.terms, 4, EARLY_SEARCH);
        if search!().wander(subjects, 1) {
            return Some(true);
        }
        let combinations = allow(decider.terms, 1, u64::MAX) / UNITS_PER_COMBINATION;
        if let Some(domains) = search!().domains(subjects, combinations.try_into().unwrap_or(usize::MAX))
            && let answer @ Some(_) = search!().exhaust(&domains, goals)
        {
            return answer;
        }
        let share = if decider.is_abstract() { 2 } else { 1 };
        allow(decider.terms, share, u64::MAX);
        if let answer @ Some(_) = decider.run(LATE_ROUNDS) {
            return answer;
        }
        allow(decider.terms, 1, LATE_SEARCH);
        search!().wander(subjects, 2).then_some(true)
    }
}
