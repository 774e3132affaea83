//! Summaries of recursive functions: for arguments in some types and bounds, a call does not fail,
//! and its result is in a type and some bounds. This finds the one that holds of a call.

use super::bounds::Bounds;
use super::hints::Hints;
use super::measures::MeasureFunction;
use super::shapes::AbstractValue;
use crate::data::{Checking, Closure, Context, Form, Kinds, Provenance, State, Ty, Value};
use crate::machine::{Machine, Step};
use confute_core::ExprId;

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
    pub(super) all: Vec<Summary<'a>>,
    /// Those that hold on every path, and the functions for which none was found.
    general: Vec<usize>,
    specific: Vec<ExprId>,
    /// Those being inferred, outermost first.
    pub(super) active: Vec<usize>,
    /// Hints are being gathered, which must not need a summary in turn.
    pub(super) is_guessing: bool,
    /// Functions whose recursion went on too long to be run in place.
    pub(super) endless: Vec<ExprId>,
    /// How many failures are being ruled out, one inside another.
    pub(super) discharging: u8,
}

pub(super) struct Summary<'a> {
    pub closure: &'a Closure<'a>,
    /// The arguments of the call that it was inferred for.
    pub first: &'a [Value<'a>],
    pub context: Context<'a>,
    pub provenance: Provenance,
    pub hints: Hints<'a>,
    /// One for each parameter, and then one for the result.
    pub places: Vec<(AbstractValue<'a>, Ty<'a>)>,
    /// Integers from the surroundings. Bounds are on these, the arguments and the result, in that
    /// order.
    pub outer: &'a [Value<'a>],
    pub constants: Vec<i64>,
    pub measure_fns: &'a [MeasureFunction<'a>],
    pub precondition: Bounds<'a>,
    /// Absent until a result has been seen.
    pub postcondition: Option<Bounds<'a>>,
    pub has_changed: bool,
    pub has_failed: bool,
}

impl<'a> Machine<'a> {
    pub(super) fn summary_result(&self, summary: usize) -> Ty<'a> {
        let summary = &self.summaries.all[summary];
        summary.places[summary.first.len()].1
    }

    pub(super) fn assume_bounds(
        &mut self,
        index: usize,
        arguments: &'a [Value<'a>],
        result: Value<'a>,
    ) -> Step<'a> {
        let Some(postcondition) = self.summaries.all[index].postcondition.clone() else {
            return Step::unit();
        };
        self.assume_within(
            &postcondition,
            &self.subjects(index, arguments, Some(result)),
        )
    }

    pub(super) fn subjects(
        &self,
        index: usize,
        arguments: &[Value<'a>],
        result: Option<Value<'a>>,
    ) -> Vec<Value<'a>> {
        self.summaries.all[index]
            .outer
            .iter()
            .chain(arguments)
            .copied()
            .chain(result)
            .collect()
    }

    pub(super) fn is_being_summarised(
        &mut self,
        closure: &'a Closure<'a>,
        arguments: &'a [Value<'a>],
    ) -> bool {
        let inferring = self.state.context.inferring;
        inferring
            .iter()
            .any(|index| self.may_serve(index, closure) && self.has_same_code(index, arguments))
    }

    /// A summary that holds of this call, or that will if the inference under way succeeds.
    pub(super) fn summary_for(
        &mut self,
        closure: &'a Closure<'a>,
        arguments: &'a [Value<'a>],
    ) -> Option<usize> {
        self.path_uses += 1;
        (!self.summaries.is_guessing).then_some(())?;
        let context = self.state.context;
        // A predicate that could use the hypothesis might be used in turn to justify it.
        let applies = |index: &usize| {
            is_same_run(&self.summaries.all[*index].context, &context)
                && self.may_serve(*index, closure)
        };
        let hypotheses: Vec<usize> = context.inferring.iter().filter(applies).collect();
        let is_alike = |index: &&usize| self.summaries.all[**index].closure.site == closure.site;
        let alike = self.summaries.active.iter().filter(is_alike).count();
        let may_begin = self.summaries.active.len() < MAX_ACTIVE
            && alike < MAX_ACTIVE_ALIKE
            && alike == hypotheses.len();
        let own = hypotheses
            .iter()
            .copied()
            .find(|index| self.has_same_code(*index, arguments));
        if let Some(index) = own.or(hypotheses.first().copied().filter(|_| !may_begin)) {
            // An unfolded call is optional, so it must not weaken anything.
            let is_optional = context.generation > self.summaries.all[index].context.generation;
            let fits = if is_optional {
                self.covers(index, arguments)
            } else {
                self.admit_arguments(index, arguments)
            };
            return fits.then_some(index);
        }
        let known = self
            .state
            .summaries
            .iter()
            .take(32)
            .find(|index| self.may_serve(*index, closure) && self.covers(*index, arguments));
        let may_begin = may_begin && context.generation <= MAX_GENERATION;
        known
            .or_else(|| self.general_summary(closure, arguments))
            .or_else(|| {
                let index = may_begin.then(|| self.begin_summary(closure, arguments, false))?;
                self.infer(index)
                    .then(|| self.state.summaries.push(index, self.arena))?;
                // The type of a function in a predicate is no invariant that a user would look for.
                self.findings.by_inference |= self.strategy.inferring || context.type_depth == 0;
                Some(index)
            })
    }

    /// A predicate calls the same few functions on every path, so their summaries are inferred
    /// apart from any path.
    fn general_summary(
        &mut self,
        closure: &'a Closure<'a>,
        arguments: &'a [Value<'a>],
    ) -> Option<usize> {
        let (start, site) = (self.state, closure.site);
        let is_free = closure.captures.is_empty()
            && start.context.proving.is_empty()
            && !arguments.iter().any(|it| it.is_function());
        if start.context.type_depth == 0 || !is_free || self.summaries.specific.contains(&site) {
            return None;
        }
        let mut own = self.summaries.general.clone();
        own.retain(|index| self.summaries.all[*index].closure.site == site);
        if let Some(index) = own
            .iter()
            .rev()
            .find(|index| self.covers(**index, arguments))
        {
            return Some(*index);
        }
        let is_active = self
            .summaries
            .active
            .iter()
            .any(|index| self.summaries.all[*index].closure.site == site);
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
        let is_useful =
            holds && (Kinds::SCALARS | Kinds::TYPE).contains(self.summary_result(index).kinds());
        self.summaries.general.extend(is_useful.then_some(index));
        self.summaries
            .specific
            .extend((!is_useful && had_room).then_some(site));
        (is_useful && self.covers(index, arguments)).then_some(index)
    }

    /// Whether the summary is of this function, and was checked at least as strictly as the call
    /// has to be.
    fn may_serve(&mut self, index: usize, closure: &'a Closure<'a>) -> bool {
        let (
            Summary {
                closure: own,
                context: then,
                ..
            },
            now,
        ) = (&self.summaries.all[index], self.state.context);
        let is_checked = now.checking == Checking::Trusted
            || [Checking::Full, now.checking].contains(&then.checking);
        let is_circular =
            now.type_depth > then.type_depth && (then.type_depth == 0 || !now.proving.is_empty());
        // Inside a type, the results of calls are not checked.
        let is_checked = is_checked
            && (then.type_depth == 0 || now.type_depth > 0 || now.checking == Checking::Trusted);
        let own = *own;
        own.site == closure.site
            && is_checked
            && !is_circular
            && self.alike(Value::Closure(own), Value::Closure(closure))
    }

    /// Whether the functions among the arguments are those of the first call. If not, this is
    /// probably another use.
    fn has_same_code(&mut self, index: usize, arguments: &'a [Value<'a>]) -> bool {
        let summary = &self.summaries.all[index];
        let exact = |(first, place): (&Value<'a>, &(AbstractValue, Ty))| {
            matches!(place.1.form, Form::Exactly(_)).then_some(*first)
        };
        let firsts: Vec<_> = summary
            .first
            .iter()
            .zip(&summary.places)
            .map(exact)
            .collect();
        firsts.into_iter().zip(arguments).all(|pair| match pair {
            (Some(Value::Closure(a)), Value::Closure(b)) => a.site == b.site,
            (Some(first), argument) if first.is_function() || first.as_type().is_some() => {
                self.alike(first, *argument)
            }
            _ => true,
        })
    }

    pub(super) fn may_choose_more(&self, index: usize, arguments: &[Value<'a>]) -> bool {
        !self.summaries.all[index].provenance.varies
            && self.may_hold_choices(arguments.iter().copied())
    }

    fn covers(&mut self, index: usize, arguments: &'a [Value<'a>]) -> bool {
        let precondition = self.summaries.all[index].precondition.clone();
        !self.may_choose_more(index, arguments)
            && arguments.iter().enumerate().all(|(place, value)| {
                self.is_member(*value, self.summaries.all[index].places[place].1)
            })
            && self.is_within_bounds(&precondition, &self.subjects(index, arguments, None))
    }
}

/// Whether no predicate or dependency lies between the two. Results are checked outside types only.
fn is_same_run(outer: &Context, inner: &Context) -> bool {
    let deferred = |context: &Context| context.type_depth.saturating_sub(context.operand_depth);
    deferred(outer) == deferred(inner) && (outer.type_depth == 0) == (inner.type_depth == 0)
}
