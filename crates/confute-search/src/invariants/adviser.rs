//! Answers the kernel's questions about summaries. Each starts as strong as can be, and is weakened by
//! whatever does not fit.

use super::candidates::{Candidates, first_test, thresholds};
use super::equations::Equations;
use super::hints::{Hints, hints};
use super::measures::{MAX_MEASURES, measure_fns, measures_of, passing};
use super::weakening::{Bounds, weaken};
use super::widening::{AbstractValue, concretise, widen, widen_many};
use crate::literals::constants_in;
use crate::random::RandomChoices;
use confute_core::Base;
use confute_kernel::{
    Adviser, Closure, Form, Instance, LinearFacts, Machine, MeasureFunction, PathView, Proposal,
    Relation, Side, Summary, Ty, Value,
};
use confute_solver::{Sort, Term};
use std::cell::RefCell;
use std::rc::Rc;

/// The kernel may ask again while a question is being answered, so no borrow is held across a call to
/// the machine.
#[derive(Default)]
pub struct Guesser<'a> {
    drafts: RefCell<Vec<Draft<'a>>>,
    pub random: RefCell<Option<RandomChoices>>,
}

/// What is kept of a summary to weaken it later.
struct Draft<'a> {
    setting: Setting<'a>,
    /// One for each parameter, and then one for the result.
    places: Vec<AbstractValue<'a>>,
    precondition: Bounds<'a>,
    /// Absent until a result has been seen.
    postcondition: Option<Bounds<'a>>,
}

/// The part of a draft that never changes.
#[derive(Clone, Copy)]
struct Setting<'a> {
    closure: &'a Closure<'a>,
    hints: Hints<'a>,
    outer: &'a [Value<'a>],
    constants: &'a [i64],
    measure_fns: &'a [MeasureFunction<'a>],
}

impl<'a> Adviser<'a> for Guesser<'a> {
    fn propose(
        &self,
        path: &mut PathView<'_, 'a>,
        closure: &'a Closure<'a>,
        arguments: &'a [Value<'a>],
        is_general: bool,
    ) -> Option<Proposal<'a>> {
        let is_inferring = path.scratch(|m| m.strategy().inferring);
        let has_precondition = is_inferring && !is_general;
        let terms = if has_precondition {
            outer_terms(path, closure, arguments)
        } else {
            Vec::new()
        };
        path.scratch(|m| {
            let measure_fns = if has_precondition {
                measure_fns(m, closure, arguments)
            } else {
                &[]
            };
            let tests = measure_fns
                .iter()
                .filter_map(|test| passing(m, test))
                .collect();
            let held = m.joined(m.slice(&[Value::Closure(closure)]), arguments);
            let mut hints = m.without_summaries(|m| hints(m, held, &terms, tests));
            hints.is_general = is_general;
            let places = first_places(m, arguments, hints)?;
            let constants = if is_inferring {
                constants_near(m, closure)
            } else {
                &[]
            };
            let outer = m
                .arena
                .alloc_slice_fill_iter(terms.iter().map(|term| Value::Term(Sort::Int, *term)));
            let setting = Setting {
                closure,
                hints,
                outer,
                constants,
                measure_fns,
            };
            let precondition = if has_precondition {
                all_bounds(m, setting, m.joined(outer, arguments), Side::Precondition)
            } else {
                Bounds::default()
            };
            let summary = Summary {
                types: places.iter().map(|place| concretise(m, place)).collect(),
                outer,
                precondition: Rc::new(precondition.claimed()),
                postcondition: (!is_inferring).then(Rc::default),
            };
            let mut drafts = self.drafts.borrow_mut();
            drafts.push(Draft {
                setting,
                places,
                precondition,
                postcondition: None,
            });
            Some(Proposal {
                summary,
                draft: drafts.len() - 1,
            })
        })
    }

    fn widen(
        &self,
        m: &mut Machine<'a>,
        draft: usize,
        place: usize,
        value: Value<'a>,
    ) -> Option<Ty<'a>> {
        let setting = self.drafts.borrow()[draft].setting;
        let mut shape = self.drafts.borrow()[draft].places[place].clone();
        widen(m, &mut shape, value, setting.hints, 0);
        let ty = if place == setting.closure.lambda.params.len() {
            result_type(m, &shape, value)
        } else {
            // A type variable cannot stand for a type whose code may fail.
            (shape.unknown_types() == (false, false)).then(|| concretise(m, &shape))
        };
        self.drafts.borrow_mut()[draft].places[place] = shape;
        ty
    }

    fn weaken(
        &self,
        m: &mut Machine<'a>,
        draft: usize,
        side: Side,
        subjects: &[Value<'a>],
    ) -> Option<LinearFacts<'a>> {
        let setting = self.drafts.borrow()[draft].setting;
        let earlier = match side {
            Side::Precondition => Some(self.drafts.borrow()[draft].precondition.clone()),
            Side::Postcondition => self.drafts.borrow()[draft].postcondition.clone(),
        };
        let mut bounds = earlier.unwrap_or_else(|| all_bounds(m, setting, subjects, side));
        weaken(m, &mut bounds, subjects);
        let (claimed, draft) = (bounds.claimed(), &mut self.drafts.borrow_mut()[draft]);
        match side {
            Side::Precondition => draft.precondition = bounds,
            Side::Postcondition => draft.postcondition = Some(bounds),
        }
        Some(claimed)
    }

    fn generalise(
        &self,
        m: &mut Machine<'a>,
        earlier: Instance<'a>,
        values: &'a [Value<'a>],
    ) -> Option<Vec<Ty<'a>>> {
        let hints = hints(m, values, &[], Vec::new());
        let mut types = Vec::new();
        for (index, value) in values.iter().enumerate() {
            let was_general = earlier
                .types
                .and_then(|types| types.get(index))
                .is_some_and(|ty| !matches!(ty.form, Form::Exactly(_)));
            let mut shape = AbstractValue::only(*value);
            if was_general {
                widen_many(m, &mut shape, *value, hints, 0, true);
            }
            widen(
                m,
                &mut shape,
                earlier.values.get(index).copied().unwrap_or(*value),
                hints,
                0,
            );
            types.push(concretise(m, &shape));
        }
        Some(types)
    }

    fn integer(&self) -> Option<i64> {
        self.random
            .borrow_mut()
            .as_mut()
            .map(RandomChoices::integer)
    }
}

/// Just these arguments or, for a general summary, their likes. No result has been seen.
fn first_places<'a>(
    m: &mut Machine<'a>,
    arguments: &[Value<'a>],
    hints: Hints<'a>,
) -> Option<Vec<AbstractValue<'a>>> {
    let mut places = Vec::new();
    for argument in arguments {
        let mut shape = AbstractValue::only(*argument);
        if hints.is_general {
            shape = AbstractValue::default();
            widen(m, &mut shape, *argument, hints, 0);
        }
        if shape.unknown_types() != (false, false) {
            return None;
        }
        places.push(shape);
    }
    places.push(AbstractValue::default());
    Some(places)
}

/// A result that is a type, or stands for one, is computed when it is used.
fn result_type<'a>(
    m: &mut Machine<'a>,
    shape: &AbstractValue<'a>,
    value: Value<'a>,
) -> Option<Ty<'a>> {
    let (at_top, in_parts) = shape.unknown_types();
    let ty = if at_top {
        m.base(Base::Type { lenient: false })
    } else {
        concretise(m, shape)
    };
    let stands_for_type = m.state.context.type_depth > 0
        && (in_parts || shape.is_cut_short() || at_top && !m.is_member(value, ty));
    if stands_for_type {
        Some(m.base(Base::Type { lenient: true }))
    } else {
        (!in_parts).then_some(ty)
    }
}

fn constants_near<'a>(m: &mut Machine<'a>, closure: &Closure) -> &'a [i64] {
    let target = &m.program()[m.goal().target];
    let sources = target
        .annotation
        .map(|it| it.ty)
        .into_iter()
        .chain([closure.lambda.body, target.value]);
    let constants = constants_in(m, sources.collect());
    m.slice(&constants)
}

/// Every fact that inference starts from, for one side of a summary.
fn all_bounds<'a>(
    m: &mut Machine<'a>,
    setting: Setting<'a>,
    subjects: &[Value<'a>],
    side: Side,
) -> Bounds<'a> {
    let Setting {
        closure,
        outer,
        constants,
        measure_fns,
        ..
    } = setting;
    let (of_result, end) = (
        side == Side::Postcondition,
        outer.len() + closure.lambda.params.len(),
    );
    let mut measures = measures_of(m, outer, 0, &[]);
    let first_argument = measures.len();
    measures.extend(measures_of(
        m,
        &subjects[outer.len()..end],
        outer.len(),
        measure_fns,
    ));
    let first_own = if of_result {
        measures.len()
    } else {
        first_argument
    };
    measures.extend(measures_of(m, &subjects[end..], end, measure_fns));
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
    if m.strategy().tries_factors {
        candidates.remainders(constants);
        candidates.slopes(constants, first_argument..first_own);
        let all = Equations::all(measures.len(), first_own);
        // A result often follows one rule in the base case, and another outside it.
        if let Some(mut test) = first_test(m.program(), closure.lambda).filter(|_| of_result)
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

/// The integers and lengths that the function can see from the start, and those of the claim under
/// proof.
fn outer_terms<'a>(
    path: &mut PathView<'_, 'a>,
    closure: &'a Closure<'a>,
    arguments: &'a [Value<'a>],
) -> Vec<Term> {
    let mut values: Vec<Value<'a>> = arguments.iter().chain(closure.captures).copied().collect();
    for index in 0..values.len() {
        if let Value::Closure(inner) = values[index] {
            values.extend(inner.captures.iter().chain(inner.given).take(MAX_MEASURES));
        }
    }
    let probing = path.scratch(|m| m.state.context.probing);
    values.extend(probing.iter().take(4).map(|probing| probing.argument));
    let mut terms = Vec::new();
    for value in values.chunks(1) {
        for measure in path.scratch(|m| measures_of(m, value, 0, &[])) {
            if let Some(term) = path.measure(&measure, value)
                && path.scratch(|m| m.value_of(term).as_term().is_some())
                && terms.len() < MAX_MEASURES - 2
                && !terms.contains(&term)
            {
                terms.push(term);
            }
        }
    }
    terms
}
