//! The conditions of summaries: linear facts about integers, lengths, and what functions give.
//!
//! A fact holds of some values only if each of its measures is defined on them. So where it is
//! assumed, a measure that cannot be taken is left out, and where it is checked, that is a miss.
//!
//! Side condition, [`Machine::are_total_measures`]: the program never makes the call of a measure
//! function, so it has to end and make no choice. One that ran forever would close the path.

use crate::data::{
    Bound, Checking, Kinds, LinearFact, LinearFacts, Measure, MeasureFunction, Part, Relation,
    Value,
};
use crate::machine::{Machine, Step};
use confute_core::{Op, Traits};
use confute_solver::{Sort, Term};

impl<'a> Machine<'a> {
    pub(super) fn are_total_measures(&self, facts: &LinearFacts<'a>) -> bool {
        facts
            .measures
            .iter()
            .filter_map(|measure| measure.measure_fn)
            .all(|call| {
                let fixed = call
                    .arguments
                    .iter()
                    .enumerate()
                    .filter(|it| it.0 != call.place)
                    .map(|it| *it.1);
                let fixed: Vec<Value<'a>> = fixed.collect();
                let held = self.contents(fixed.iter().copied().chain([call.function]));
                !held.traits.contains(Traits::MAY_DIVERGE) && !self.may_vary(call.function, &fixed)
            })
    }

    pub(super) fn assume_facts(
        &mut self,
        facts: &LinearFacts<'a>,
        subjects: &[Value<'a>],
    ) -> Step<'a> {
        let formulas = self.formulas(facts, subjects);
        let all = formulas
            .into_iter()
            .flatten()
            .fold(Term::TRUE, |all, formula| self.solver.and(all, formula));
        self.assume_term(all)
    }

    /// Whether the facts are shown to hold of `subjects` wherever this path is taken.
    pub(super) fn satisfies(&mut self, facts: &LinearFacts<'a>, subjects: &[Value<'a>]) -> bool {
        let formulas = self.formulas(facts, subjects);
        if facts.measures.iter().any(Measure::is_call) {
            self.unfold_ready_calls();
        }
        formulas
            .into_iter()
            .all(|formula| formula.is_some_and(|formula| self.entails(formula)))
    }

    fn formulas(&mut self, facts: &LinearFacts<'a>, subjects: &[Value<'a>]) -> Vec<Option<Term>> {
        let mut terms = Vec::new();
        for (index, measure) in facts.measures.iter().enumerate() {
            let is_used = facts.facts.iter().any(|fact| fact.mentions(index));
            terms.push(if is_used {
                self.measure(measure, subjects)
            } else {
                None
            });
        }
        self.charge(facts.facts.len() as u64 / 2);
        facts
            .facts
            .iter()
            .map(|fact| self.formula_of_fact(fact, &terms))
            .collect()
    }

    pub fn formula_of_fact(&mut self, fact: &LinearFact, terms: &[Option<Term>]) -> Option<Term> {
        let (_, claim) = self.formula(&fact.claim, terms)?;
        let Some((guard, truth)) = &fact.guard else {
            return Some(claim);
        };
        let (_, guard) = self.formula(guard, terms)?;
        let guard = if *truth {
            guard
        } else {
            self.solver.not(guard)
        };
        Some(self.solver.implies(guard, claim))
    }

    /// The sum of a bound and what the bound says of it, if `terms` has its measures.
    pub fn formula(&mut self, bound: &Bound, terms: &[Option<Term>]) -> Option<(Term, Term)> {
        let solver = &mut self.solver;
        let (zero, constant) = (solver.small(0), solver.small(bound.constant));
        let sum = bound.sum.iter().try_fold(zero, |sum, &(index, factor)| {
            let (term, size) = (terms[index]?, solver.small(factor.abs()));
            let part = if factor.abs() == 1 {
                term
            } else {
                solver.mul(size, term)
            };
            Some(if factor > 0 {
                solver.add(sum, part)
            } else {
                solver.sub(sum, part)
            })
        })?;
        let formula = match bound.relation {
            Relation::AtLeast => solver.less_or_equal(constant, sum),
            Relation::Equal => solver.equal(constant, sum),
            Relation::EqualModulo(modulus) => {
                let (difference, modulus) = (solver.sub(sum, constant), solver.small(modulus));
                let remainder = solver.rem(difference, modulus);
                solver.equal(remainder, zero)
            }
        };
        Some((sum, formula))
    }

    pub fn measure(&mut self, measure: &Measure<'a>, subjects: &[Value<'a>]) -> Option<Term> {
        let mut value = *subjects.get(measure.subject)?;
        for part in &measure.path {
            value = match (self.try_value(move |m| m.force(value))?, part) {
                (Value::Pair(parts), Part::First) => parts.0,
                (Value::Pair(parts), Part::Second) => parts.1,
                (Value::Record(record), Part::Field(label)) => record.get(*label)?,
                _ => return None,
            };
        }
        if let Some(measure_fn) = measure.measure_fn {
            value = self.try_value(move |m| m.apply_measure_fn(measure_fn, value))?;
        }
        if self.kinds_of(value) == Kinds::LIST {
            let length = self.try_value(move |m| m.list_length(value))?;
            return Some(self.term(length));
        }
        let seen = self.try_value(move |m| m.force(value))?;
        let number = match (seen, seen.sort()) {
            (Value::Array(array), _) => array.length,
            (_, Some(Sort::Int)) => seen,
            (_, Some(Sort::String)) => self.build_term(Op::StringLength, &[seen]),
            (_, Some(Sort::Bool)) => {
                let truth = self.term(seen);
                self.choose_scalar(truth, Value::Int(1), Value::Int(0))
            }
            _ => return None,
        };
        Some(self.term(number))
    }

    /// The program does not make this call, so it has to be checked.
    pub fn apply_measure_fn(
        &mut self,
        measure_fn: MeasureFunction<'a>,
        value: Value<'a>,
    ) -> Step<'a> {
        let argument = |index| {
            if index == measure_fn.place {
                value
            } else {
                measure_fn.arguments[index]
            }
        };
        let arguments = self
            .arena
            .alloc_slice_fill_with(measure_fn.arguments.len(), argument);
        self.checking(Checking::Full, |m| {
            m.in_type(|m| m.call(measure_fn.function, arguments))
        })
    }
}
