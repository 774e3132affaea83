//! Inferring a summary.
//!
//! It starts as strong as can be. The body is run on arguments that stand for all that it allows,
//! with the summary in the place of each recursive call. Whatever does not fit weakens it, and it
//! holds once a whole run has changed nothing.

use super::bounds::Bounds;
use super::candidates::{Candidates, Relation, first_test, thresholds};
use super::equations::Equations;
use super::measures::MAX_MEASURES;
use super::shapes::AbstractValue;
use super::summaries::Summary;
use crate::data::{Closure, Context, Provenance, Ty, Value};
use crate::machine::{End, Explored, Machine, Step};
use confute_core::Base;
use confute_solver::{Sort, Term};

const MAX_ROUNDS: usize = 24;

impl<'a> Machine<'a> {
    /// Weakens the summary until it allows these arguments. It is false if that fails.
    pub(super) fn admit_arguments(&mut self, index: usize, arguments: &'a [Value<'a>]) -> bool {
        let fits = !self.may_choose_more(index, arguments)
            && arguments
                .iter()
                .enumerate()
                .all(|(place, value)| self.admit(index, place, *value));
        let mut precondition = self.summaries.all[index].precondition.clone();
        if fits && self.weaken(&mut precondition, &self.subjects(index, arguments, None)) {
            let summary = &mut self.summaries.all[index];
            (summary.precondition, summary.has_changed) = (precondition, true);
        }
        fits
    }

    fn admit_result(
        &mut self,
        index: usize,
        arguments: &'a [Value<'a>],
        result: Value<'a>,
    ) -> bool {
        if !self.admit(index, arguments.len(), result) {
            return false;
        }
        if self.strategy.inferring {
            let subjects = self.subjects(index, arguments, Some(result));
            let earlier = self.summaries.all[index].postcondition.clone();
            let is_first = earlier.is_none();
            let mut postcondition =
                earlier.unwrap_or_else(|| self.all_bounds(index, &subjects, true));
            if self.weaken(&mut postcondition, &subjects) || is_first {
                let summary = &mut self.summaries.all[index];
                (summary.postcondition, summary.has_changed) = (Some(postcondition), true);
            }
        }
        true
    }

    fn all_bounds(&mut self, index: usize, subjects: &[Value<'a>], of_result: bool) -> Bounds<'a> {
        let Summary {
            closure,
            outer,
            first,
            measure_fns,
            ..
        } = self.summaries.all[index];
        let mut measures = self.measures_of(outer, 0, &[]);
        let first_argument = measures.len();
        measures.extend(self.measures_of(
            &subjects[outer.len()..][..first.len()],
            outer.len(),
            measure_fns,
        ));
        let first_own = if of_result {
            measures.len()
        } else {
            first_argument
        };
        if of_result {
            measures.extend(self.measures_of(
                &subjects[subjects.len() - 1..],
                subjects.len() - 1,
                measure_fns,
            ));
        }
        let constants = &self.summaries.all[index].constants;
        let (thresholds, mut equations) = (thresholds(constants), Vec::new());
        let mut candidates = Candidates {
            measures: &measures,
            first_own,
            found: Vec::new(),
        };
        candidates.comparisons(
            thresholds[0],
            if of_result {
                Relation::AtLeast
            } else {
                Relation::Equal
            },
        );
        if self.strategy.tries_factors {
            candidates.remainders(constants);
            candidates.slopes(constants, first_argument..first_own);
            let all = Equations::all(measures.len(), first_own);
            // A result often follows one rule in the base case, and another outside it.
            if let Some(mut test) = first_test(self.program, closure.lambda).filter(|_| of_result)
                && let Some(measure) = measures
                    .iter()
                    .position(|it| it.is_whole_of(outer.len() + test.sum[0].0))
            {
                test.sum[0].0 = measure;
                equations.extend([true, false].map(|truth| all.guarded(test.clone(), truth)));
            }
            equations.push(all);
        }
        Bounds {
            bounds: candidates.found,
            measures,
            equations,
            thresholds,
        }
    }

    fn admit(&mut self, index: usize, place: usize, value: Value<'a>) -> bool {
        if self.is_member(value, self.summaries.all[index].places[place].1) {
            return true;
        }
        let summary = &self.summaries.all[index];
        let (mut shape, hints, is_result) = (
            summary.places[place].0.clone(),
            summary.hints,
            place == summary.first.len(),
        );
        self.widen(&mut shape, value, hints, 0);
        let ty = self.concretise(&shape);
        // A type variable cannot stand for a type whose code may fail. A whole result is computed
        // when it is used.
        let (at_top, in_parts) = shape.unknown_types();
        let ty = if at_top && is_result {
            self.base(Base::Type { lenient: false })
        } else {
            ty
        };
        let as_type = self.base(Base::Type { lenient: true });
        let stands_for_type = is_result
            && self.state.context.type_depth > 0
            && (in_parts || shape.is_cut_short() || at_top && !self.is_member(value, ty));
        let ty = if stands_for_type { as_type } else { ty };
        let fits =
            (stands_for_type || !in_parts && (is_result || !at_top)) && self.is_member(value, ty);
        let summary = &mut self.summaries.all[index];
        (summary.places[place], summary.has_changed) = ((shape, ty), true);
        summary.has_failed |= !fits;
        fits
    }

    pub(super) fn infer(&mut self, index: usize) -> bool {
        self.summaries.active.push(index);
        let outcome = self.limited(self.share(2), |m| {
            (0..MAX_ROUNDS).find_map(|_| m.run_round(index))
        });
        self.summaries.active.pop();
        outcome == Some(true)
    }

    pub(super) fn begin_summary(
        &mut self,
        closure: &'a Closure<'a>,
        first: &'a [Value<'a>],
        is_general: bool,
    ) -> usize {
        let (mut context, held) = (
            self.state.context,
            self.joined(self.slice(&[Value::Closure(closure)]), first),
        );
        let finds_needs = self.strategy.inferring && !is_general;
        let terms = if finds_needs {
            self.outer_terms(closure, first)
        } else {
            Vec::new()
        };
        let measure_fns = if finds_needs {
            self.measure_fns(closure, first)
        } else {
            &[]
        };
        let tests = measure_fns
            .iter()
            .filter_map(|measure_fn| self.passing(measure_fn))
            .collect();
        self.summaries.is_guessing = true;
        let mut hints = self.hints(held, &terms, tests);
        self.summaries.is_guessing = false;

        let outer = self
            .arena
            .alloc_slice_fill_iter(terms.iter().map(|term| Value::Term(Sort::Int, *term)));
        let provenance = Provenance {
            varies: self.may_hold_choices(held.iter().copied()),
            ..Provenance::COMPUTED
        };
        if is_general {
            (hints.is_general, context) = (
                true,
                Context {
                    type_depth: 1,
                    pure: true,
                    ..Context::new(context.site, true)
                },
            );
        }
        let mut places = Vec::new();
        for value in first.iter().map(Some).chain([None]) {
            let mut shape = value
                .filter(|_| !is_general)
                .map_or_else(AbstractValue::default, |value| AbstractValue::only(*value));
            value
                .filter(|_| is_general)
                .inspect(|value| self.widen(&mut shape, **value, hints, 0));
            let ty = self.concretise(&shape);
            places.push((shape, ty));
        }
        let has_failed = places
            .iter()
            .any(|place| place.0.unknown_types() != (false, false));
        let (index, precondition) = (self.summaries.all.len(), Bounds::default());
        self.charge(40);
        self.summaries.all.push(Summary {
            closure,
            first,
            context,
            provenance,
            hints,
            places,
            outer,
            constants: Vec::new(),
            measure_fns,
            precondition,
            postcondition: None,
            has_changed: false,
            has_failed,
        });
        if self.strategy.inferring {
            let target = &self.program[self.goal.target];
            let sources = target
                .annotation
                .map(|it| it.ty)
                .into_iter()
                .chain([closure.lambda.body, target.value]);
            self.summaries.all[index].constants = self.constants_in(sources.collect());
        }
        if finds_needs {
            self.summaries.all[index].precondition =
                self.all_bounds(index, &self.subjects(index, first, None), false);
        }
        index
    }

    /// The integers and lengths that the function can see from the start, and those of the claim
    /// under proof.
    fn outer_terms(&mut self, closure: &'a Closure<'a>, arguments: &'a [Value<'a>]) -> Vec<Term> {
        let mut values: Vec<Value<'a>> =
            arguments.iter().chain(closure.captures).copied().collect();
        for index in 0..values.len() {
            if let Value::Closure(inner) = values[index] {
                values.extend(inner.captures.iter().chain(inner.given).take(MAX_MEASURES));
            }
        }
        values.extend(
            self.state
                .context
                .probing
                .iter()
                .take(4)
                .map(|probing| probing.argument),
        );
        let mut terms = Vec::new();
        for value in values.chunks(1) {
            for measure in self.measures_of(value, 0, &[]) {
                let term = self
                    .measure(&measure, value)
                    .filter(|term| self.solver.as_small(*term).is_none());
                terms.extend(
                    term.filter(|term| terms.len() < MAX_MEASURES - 2 && !terms.contains(term)),
                );
            }
        }
        terms
    }

    /// Whether the summary holds, or `None` if it changed.
    fn run_round(&mut self, index: usize) -> Option<bool> {
        let Summary {
            closure,
            first,
            provenance,
            hints,
            ..
        } = self.summaries.all[index];
        if !hints.is_general && !self.admit_arguments(index, first) {
            return Some(false);
        }
        let summary = &mut self.summaries.all[index];
        summary.has_changed = false;
        let types = self
            .arena
            .alloc_slice_fill_iter(summary.places[..first.len()].iter().map(|place| place.1));
        let types: &'a [Ty<'a>] = types;
        let run = move |m: &mut Self, arguments: &'a [Value<'a>]| {
            let precondition = m.summaries.all[index].precondition.clone();
            m.assume_within(&precondition, &m.subjects(index, arguments, None))
                .then(m, move |m, _| m.enter(closure, arguments))
                .then(m, move |m, result| {
                    if m.admit_result(index, arguments, result) {
                        Step::Ended
                    } else {
                        Step::unit()
                    }
                })
        };
        let body = move |m: &mut Self| {
            m.state.context.inferring.push(index, m.arena);
            (m.state.context.speculation, m.state.unsummarised) = (0, 0);
            m.map(types, move |m, ty| m.generate(ty, provenance), run)
        };
        let explored = self.explore(self.work_left(), body, |m, end| {
            matches!(end, End::Failed) && m.is_infeasible()
        });
        let summary = &self.summaries.all[index];
        if explored != Explored::Closed || summary.has_failed {
            Some(false)
        } else {
            (!summary.has_changed).then_some(true)
        }
    }
}
