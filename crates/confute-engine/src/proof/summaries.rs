//! Summaries of recursive functions: for arguments in some types and bounds, a call does not fail, and its result is
//! in a type and some bounds.
//!
//! A summary starts as strong as can be. The body is run on arguments that stand for all that it allows, with the
//! summary in the place of each recursive call. Whatever does not fit weakens it, and it holds once a whole run has
//! changed nothing.

use super::bounds::Bounds;
use super::hints::Hints;
use super::measures::{Gauge, MAX_MEASURES};
use super::shapes::Shape;
use crate::data::{Checking, Closure, Context, Form, Kinds, Lineage, State, Ty, Value};
use crate::machine::{End, Explored, Machine, Step};
use confute_core::{Base, ExprId};
use confute_solver::{Sort, Term};

const MAX_ROUNDS: usize = 24;
/// How many summaries may be inferred one inside another, and how many of them of one function.
const MAX_ACTIVE: usize = 4;
const MAX_ACTIVE_ALIKE: usize = 2;
/// How many general summaries one function may have.
const MAX_GENERAL: usize = 8;
/// With less work than this, failing to find one says nothing about the function.
const ROOM_FOR_GENERAL: u64 = 10_000;
/// Calls that more unfoldings led to get no summary of their own.
const MAX_GENERATION: u8 = 1;

#[derive(Default)]
pub struct Summaries<'a> {
    all: Vec<Summary<'a>>,
    /// Those that hold on every path, and the functions for which none was found.
    general: Vec<usize>,
    specific: Vec<ExprId>,
    /// Those being inferred, outermost first.
    active: Vec<usize>,
    /// Hints are being gathered, which must not need a summary in turn.
    is_guessing: bool,
    /// Functions whose recursion went on too long to be run in place.
    pub(super) endless: Vec<ExprId>,
    /// How many failures are being ruled out, one inside another.
    pub(super) discharging: u8,
}

struct Summary<'a> {
    closure: &'a Closure<'a>,
    /// The arguments of the call that it was inferred for.
    first: &'a [Value<'a>],
    context: Context<'a>,
    lineage: Lineage,
    hints: Hints<'a>,
    /// One for each parameter, and then one for the result.
    places: Vec<(Shape<'a>, Ty<'a>)>,
    /// Integers from the surroundings. Bounds are on these, the arguments and the result, in that order.
    outer: &'a [Value<'a>],
    constants: Vec<i64>,
    gauges: &'a [Gauge<'a>],
    needs: Bounds<'a>,
    /// Absent until a result has been seen.
    gives: Option<Bounds<'a>>,
    has_changed: bool,
    has_failed: bool,
}

impl<'a> Machine<'a> {
    pub(super) fn summary_result(&self, summary: usize) -> Ty<'a> {
        let summary = &self.summaries.all[summary];
        summary.places[summary.first.len()].1
    }

    pub(super) fn assume_bounds(&mut self, index: usize, arguments: &'a [Value<'a>], result: Value<'a>) -> Step<'a> {
        let Some(gives) = self.summaries.all[index].gives.clone() else { return Step::unit() };
        self.assume_within(&gives, &self.subjects(index, arguments, Some(result)))
    }

    fn subjects(&self, index: usize, arguments: &[Value<'a>], result: Option<Value<'a>>) -> Vec<Value<'a>> {
        self.summaries.all[index].outer.iter().chain(arguments).copied().chain(result).collect()
    }

    pub(super) fn is_being_summarised(&mut self, closure: &'a Closure<'a>, arguments: &'a [Value<'a>]) -> bool {
        let inferring = self.state.context.inferring;
        inferring.iter().any(|index| self.may_serve(index, closure) && self.has_same_code(index, arguments))
    }

    /// A summary that holds of this call, or that will if the inference under way succeeds.
    pub(super) fn summary_for(&mut self, closure: &'a Closure<'a>, arguments: &'a [Value<'a>]) -> Option<usize> {
        self.path_uses += 1;
        (!self.summaries.is_guessing).then_some(())?;
        let context = self.state.context;
        // A predicate that could use the hypothesis might be used in turn to justify it.
        let hypotheses: Vec<usize> = context
            .inferring
            .iter()
            .filter(|index| is_same_run(&self.summaries.all[*index].context, &context))
            .collect();
        let hypotheses: Vec<usize> = hypotheses.into_iter().filter(|index| self.may_serve(*index, closure)).collect();
        let is_alike = |index: &&usize| self.summaries.all[**index].closure.site == closure.site;
        let alike = self.summaries.active.iter().filter(is_alike).count();
        let may_begin =
            self.summaries.active.len() < MAX_ACTIVE && alike < MAX_ACTIVE_ALIKE && alike == hypotheses.len();
        let own = hypotheses.iter().copied().find(|index| self.has_same_code(*index, arguments));
        if let Some(index) = own.or(hypotheses.first().copied().filter(|_| !may_begin)) {
            // An unfolded call is optional, so it must not weaken anything.
            let is_optional = context.generation > self.summaries.all[index].context.generation;
            let fits = if is_optional { self.covers(index, arguments) } else { self.admit_arguments(index, arguments) };
            return fits.then_some(index);
        }
        let known = self
            .state
            .summaries
            .iter()
            .take(32)
            .find(|index| self.may_serve(*index, closure) && self.covers(*index, arguments));
        let may_begin = may_begin && context.generation <= MAX_GENERATION;
        known.or_else(|| self.general_summary(closure, arguments)).or_else(|| {
            let index = may_begin.then(|| self.begin_summary(closure, arguments, false))?;
            self.infer(index).then(|| self.state.summaries.push(index, self.arena))?;
            // The type of a function in a predicate is no invariant that a user would look for.
            self.findings.by_inference |= self.strategy.inferring || context.type_depth == 0;
            Some(index)
        })
    }

    /// A predicate calls the same few functions on every path, so their summaries are inferred apart from any path.
    fn general_summary(&mut self, closure: &'a Closure<'a>, arguments: &'a [Value<'a>]) -> Option<usize> {
        let (start, site) = (self.state, closure.site);
        let is_free = closure.captures.is_empty()
            && start.context.proving.is_empty()
            && !arguments.iter().any(|it| it.is_function());
        if start.context.type_depth == 0 || !is_free || self.summaries.specific.contains(&site) {
            return None;
        }
        let mut own = self.summaries.general.clone();
        own.retain(|index| self.summaries.all[*index].closure.site == site);
        if let Some(index) = own.iter().rev().find(|index| self.covers(**index, arguments)) {
            return Some(*index);
        }
        let is_active = self.summaries.active.iter().any(|index| self.summaries.all[*index].closure.site == site);
        if is_active || own.len() >= MAX_GENERAL || self.summaries.active.len() > MAX_ACTIVE {
            return None;
        }
        let index = self.begin_summary(closure, arguments, true);
        self.state = State::new(self.summaries.all[index].context);
        let discharging = std::mem::take(&mut self.summaries.discharging);
        let had_room = self.work_left() > ROOM_FOR_GENERAL;
        let holds = self.infer(index);
        (self.state, self.summaries.discharging) = (start, discharging);
        // Data that it gives would lose what the path knows of its parts.
        let is_useful = holds && (Kinds::SCALARS | Kinds::TYPE).contains(self.summary_result(index).kinds());
        self.summaries.general.extend(is_useful.then_some(index));
        self.summaries.specific.extend((!is_useful && had_room).then_some(site));
        (is_useful && self.covers(index, arguments)).then_some(index)
    }

    /// Whether the summary is of this function, and was checked at least as strictly as the call has to be.
    fn may_serve(&mut self, index: usize, closure: &'a Closure<'a>) -> bool {
        let (Summary { closure: own, context: then, .. }, now) = (&self.summaries.all[index], self.state.context);
        let is_checked = now.checking == Checking::Trusted || [Checking::Full, now.checking].contains(&then.checking);
        let is_circular = now.type_depth > then.type_depth && (then.type_depth == 0 || !now.proving.is_empty());
        // Inside a type, the results of calls are not checked.
        let is_checked =
            is_checked && (then.type_depth == 0 || now.type_depth > 0 || now.checking == Checking::Trusted);
        let own = *own;
        own.site == closure.site
            && is_checked
            && !is_circular
            && self.alike(Value::Closure(own), Value::Closure(closure))
    }

    /// Whether the functions among the arguments are those of the first call. If not, this is probably another use.
    fn has_same_code(&mut self, index: usize, arguments: &'a [Value<'a>]) -> bool {
        let summary = &self.summaries.all[index];
        let exact =
            |(first, place): (&Value<'a>, &(Shape, Ty))| matches!(place.1.form, Form::Exactly(_)).then_some(*first);
        let firsts: Vec<_> = summary.first.iter().zip(&summary.places).map(exact).collect();
        firsts.into_iter().zip(arguments).all(|pair| match pair {
            (Some(Value::Closure(a)), Value::Closure(b)) => a.site == b.site,
            (Some(first), argument) if first.is_function() || first.as_type().is_some() => self.alike(first, *argument),
            _ => true,
        })
    }

    fn may_choose_more(&self, index: usize, arguments: &[Value<'a>]) -> bool {
        !self.summaries.all[index].lineage.varies && self.holds_choices(arguments.iter().copied())
    }

    fn covers(&mut self, index: usize, arguments: &'a [Value<'a>]) -> bool {
        let needs = self.summaries.all[index].needs.clone();
        !self.may_choose_more(index, arguments)
            && arguments
                .iter()
                .enumerate()
                .all(|(place, value)| self.is_member(*value, self.summaries.all[index].places[place].1))
            && self.is_within_bounds(&needs, &self.subjects(index, arguments, None))
    }

    /// Weakens the summary until it allows these arguments. It is false if that fails.
    fn admit_arguments(&mut self, index: usize, arguments: &'a [Value<'a>]) -> bool {
        let fits = !self.may_choose_more(index, arguments)
            && arguments.iter().enumerate().all(|(place, value)| self.admit(index, place, *value));
        let mut needs = self.summaries.all[index].needs.clone();
        if fits && self.weaken(&mut needs, &self.subjects(index, arguments, None)) {
            let summary = &mut self.summaries.all[index];
            (summary.needs, summary.has_changed) = (needs, true);
        }
        fits
    }

    fn admit_result(&mut self, index: usize, arguments: &'a [Value<'a>], result: Value<'a>) -> bool {
        if !self.admit(index, arguments.len(), result) {
            return false;
        }
        if self.strategy.inferring {
            let subjects = self.subjects(index, arguments, Some(result));
            let earlier = self.summaries.all[index].gives.clone();
            let is_first = earlier.is_none();
            let mut gives = earlier.unwrap_or_else(|| self.all_bounds(index, &subjects, true));
            if self.weaken(&mut gives, &subjects) || is_first {
                let summary = &mut self.summaries.all[index];
                (summary.gives, summary.has_changed) = (Some(gives), true);
            }
        }
        true
    }

    fn all_bounds(&mut self, index: usize, subjects: &[Value<'a>], of_result: bool) -> Bounds<'a> {
        let Summary { outer, first, gauges, .. } = self.summaries.all[index];
        let mut measures = self.measures_of(outer, 0, &[]);
        let mut first_own = measures.len();
        measures.extend(self.measures_of(&subjects[outer.len()..][..first.len()], outer.len(), gauges));
        if of_result {
            first_own = measures.len();
            measures.extend(self.measures_of(&subjects[subjects.len() - 1..], subjects.len() - 1, gauges));
        }
        Bounds::all(measures, first_own, &self.summaries.all[index].constants, !of_result)
    }

    fn admit(&mut self, index: usize, place: usize, value: Value<'a>) -> bool {
        if self.is_member(value, self.summaries.all[index].places[place].1) {
            return true;
        }
        let summary = &self.summaries.all[index];
        let (mut shape, hints, is_result) =
            (summary.places[place].0.clone(), summary.hints, place == summary.first.len());
        self.widen(&mut shape, value, hints, 0);
        let ty = self.type_of_shape(&shape);
        // A type variable cannot stand for a type whose code may fail. A whole result is computed when it is used.
        let (at_top, in_parts) = shape.unknown_types();
        let ty = if at_top && is_result { self.base(Base::Type { lenient: false }) } else { ty };
        let fits = !in_parts && (is_result || !at_top) && self.is_member(value, ty);
        let summary = &mut self.summaries.all[index];
        (summary.places[place], summary.has_changed) = ((shape, ty), true);
        summary.has_failed |= !fits;
        fits
    }

    fn infer(&mut self, index: usize) -> bool {
        self.summaries.active.push(index);
        let outcome = self.limited(self.share(2), |m| (0..MAX_ROUNDS).find_map(|_| m.run_round(index)));
        self.summaries.active.pop();
        outcome == Some(true)
    }

    fn begin_summary(&mut self, closure: &'a Closure<'a>, first: &'a [Value<'a>], is_general: bool) -> usize {
        let (mut context, held) = (self.state.context, self.joined(self.slice(&[Value::Closure(closure)]), first));
        let finds_needs = self.strategy.inferring && !is_general;
        let terms = if finds_needs { self.outer_terms(closure, first) } else { Vec::new() };
        let gauges = if finds_needs { self.gauges() } else { &[] };
        let tests = gauges.iter().filter_map(|gauge| self.passing(gauge)).collect();
        self.summaries.is_guessing = true;
        let mut hints = self.hints(held, &terms, tests);
        self.summaries.is_guessing = false;

        let outer = self.arena.alloc_slice_fill_iter(terms.iter().map(|term| Value::Term(Sort::Int, *term)));
        let lineage = Lineage { varies: self.holds_choices(held.iter().copied()), ..Lineage::COMPUTED };
        if is_general {
            (hints.is_general, context) =
                (true, Context { type_depth: 1, pure: true, ..Context::new(context.site, true) });
        }
        let mut places = Vec::new();
        for value in first.iter().map(Some).chain([None]) {
            let mut shape = value.filter(|_| !is_general).map_or_else(Shape::default, |value| Shape::only(*value));
            value.filter(|_| is_general).inspect(|value| self.widen(&mut shape, **value, hints, 0));
            let ty = self.type_of_shape(&shape);
            places.push((shape, ty));
        }
        let has_failed = places.iter().any(|place| place.0.unknown_types() != (false, false));
        let (index, needs) = (self.summaries.all.len(), Bounds::default());
        self.charge(40);
        self.summaries.all.push(Summary {
            closure,
            first,
            context,
            lineage,
            hints,
            places,
            outer,
            constants: Vec::new(),
            gauges,
            needs,
            gives: None,
            has_changed: false,
            has_failed,
        });
        if self.strategy.inferring {
            let target = &self.program[self.goal.target];
            let sources = target.annotation.map(|it| it.ty).into_iter().chain([closure.lambda.body, target.value]);
            self.summaries.all[index].constants = self.constants_in(sources.collect());
        }
        if finds_needs {
            self.summaries.all[index].needs = self.all_bounds(index, &self.subjects(index, first, None), false);
        }
        index
    }

    /// The integers and lengths that the function can see from the start, and those of the claim under proof.
    fn outer_terms(&mut self, closure: &'a Closure<'a>, arguments: &'a [Value<'a>]) -> Vec<Term> {
        let mut values: Vec<Value<'a>> = arguments.iter().chain(closure.captures).copied().collect();
        for index in 0..values.len() {
            if let Value::Closure(inner) = values[index] {
                values.extend(inner.captures.iter().chain(inner.given).take(MAX_MEASURES));
            }
        }
        values.extend(self.state.context.probing.iter().take(4).map(|probing| probing.argument));
        let mut terms = Vec::new();
        for value in values.chunks(1) {
            for measure in self.measures_of(value, 0, &[]) {
                let term = self.measure(&measure, value).filter(|term| self.solver.as_small(*term).is_none());
                terms.extend(term.filter(|term| terms.len() < MAX_MEASURES - 2 && !terms.contains(term)));
            }
        }
        terms
    }

    /// Whether the summary holds, or `None` if it changed.
    fn run_round(&mut self, index: usize) -> Option<bool> {
        let Summary { closure, first, lineage, hints, .. } = self.summaries.all[index];
        if !hints.is_general && !self.admit_arguments(index, first) {
            return Some(false);
        }
        let summary = &mut self.summaries.all[index];
        summary.has_changed = false;
        let types = self.arena.alloc_slice_fill_iter(summary.places[..first.len()].iter().map(|place| place.1));
        let types: &'a [Ty<'a>] = types;
        let run = move |m: &mut Self, arguments: &'a [Value<'a>]| {
            let needs = m.summaries.all[index].needs.clone();
            m.assume_within(&needs, &m.subjects(index, arguments, None))
                .then(m, move |m, _| m.enter(closure, arguments))
                .then(
                    m,
                    move |m, result| if m.admit_result(index, arguments, result) { Step::Ended } else { Step::unit() },
                )
        };
        let body = move |m: &mut Self| {
            m.state.context.inferring.push(index, m.arena);
            (m.state.context.speculation, m.state.unsummarised) = (0, 0);
            m.map(types, move |m, ty| m.generate(ty, lineage), run)
        };
        let explored = self.explore(self.work_left(), body, |m, end| matches!(end, End::Failed) && m.is_infeasible());
        let summary = &self.summaries.all[index];
        if explored != Explored::Closed || summary.has_failed {
            Some(false)
        } else {
            (!summary.has_changed).then_some(true)
        }
    }
}

/// Whether no predicate or dependency lies between the two. Results are checked outside types only.
fn is_same_run(outer: &Context, inner: &Context) -> bool {
    let deferred = |context: &Context| context.type_depth.saturating_sub(context.operand_depth);
    deferred(outer) == deferred(inner) && (outer.type_depth == 0) == (inner.type_depth == 0)
}
