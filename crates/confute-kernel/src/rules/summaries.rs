//! Summaries: an inferred contract stands for a call to a recursive function that has no type.
//!
//! The search guesses it, and `summary_check` proves it by induction. This finds the one that holds of
//! a call.
//!
//! Side condition, [`Machine::may_serve`] and [`Machine::covers`]: it is of the same closure, was
//! checked at least as strictly as this call has to be, and allows these arguments. The summary that
//! serves the first call here must not serve the second:
//!
//! ```text
//! let rec sum n = if n == 0 then 0 else n + sum (n - 1)
//! let wrong (n : int | n >= 0) : int = sum n + sum true
//! ```

use crate::data::{Checking, Closure, Form, Hypothesis, Kinds, Ty, Value};
use crate::machine::{Candidate, Machine, Step};

/// How many summaries may be inferred one inside another, and how many of them of one function.
const MAX_ACTIVE: usize = 4;
const MAX_ACTIVE_ALIKE: usize = 2;
/// How many general summaries one function may have.
const MAX_GENERAL: usize = 8;
/// With less work than this, failing to find one says nothing about the function.
const ROOM_FOR_GENERAL: u64 = 10_000;
/// Calls that more unfoldings led to get no summary of their own.
const MAX_GENERATION: u8 = 1;

impl<'a> Machine<'a> {
    pub(crate) fn summary_result(&self, index: usize) -> Ty<'a> {
        self.summaries.all[index].summary.result()
    }

    pub(crate) fn assume_postcondition(
        &mut self,
        index: usize,
        arguments: &'a [Value<'a>],
        result: Value<'a>,
    ) -> Step<'a> {
        let summary = &self.summaries.all[index].summary;
        let Some(postcondition) = summary.postcondition.clone() else {
            return Step::unit();
        };
        self.assume_facts(&postcondition, &summary.subjects(arguments, Some(result)))
    }

    pub(crate) fn is_being_summarised(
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
    pub(crate) fn summary_for(
        &mut self,
        closure: &'a Closure<'a>,
        arguments: &'a [Value<'a>],
    ) -> Option<usize> {
        self.depend_on_path();
        if self.summaries.is_guessing {
            return None;
        }
        let context = self.state.context;

        let applies = |index: &usize| {
            self.may_assume(Hypothesis::Summary(self.summaries.all[*index].context))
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
            .path
            .summaries
            .iter()
            .take(32)
            .find(|index| self.may_serve(*index, closure) && self.covers(*index, arguments));
        if let Some(index) = known.or_else(|| self.general_summary(closure, arguments)) {
            return Some(index);
        }
        if !may_begin || context.generation > MAX_GENERATION {
            return None;
        }
        let index = self.begin_summary(closure, arguments, false)?;
        if !self.infer(index) {
            return None;
        }
        self.state.path.summaries.push(index, self.arena);
        // The type of a function in a predicate is no invariant that a user would look for.
        self.findings.by_inference |= self.strategy.inferring || context.type_depth == 0;
        Some(index)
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
        let index = self.begin_summary(closure, arguments, true)?;
        self.state = self.initial_state(self.summaries.all[index].context);
        let discharging = std::mem::take(&mut self.summaries.discharging);
        let had_room = self.work_left() > ROOM_FOR_GENERAL;
        let holds = self.infer(index);
        self.state = start;
        self.summaries.discharging = discharging;
        // Data that it gives would lose what the path knows of its parts.
        let is_useful =
            holds && (Kinds::SCALARS | Kinds::TYPE).contains(self.summary_result(index).kinds());
        if is_useful {
            self.summaries.general.push(index);
        } else if had_room {
            self.summaries.specific.push(site);
        }
        (is_useful && self.covers(index, arguments)).then_some(index)
    }

    /// Whether the summary is of this function, and was checked at least as strictly as the call
    /// has to be.
    fn may_serve(&mut self, index: usize, closure: &'a Closure<'a>) -> bool {
        let Candidate {
            closure: own,
            context: then,
            ..
        } = self.summaries.all[index];
        let now = self.state.context;
        // Inside a type, the results of calls are not checked.
        let is_checked = now.checking == Checking::Trusted
            || [Checking::Full, now.checking].contains(&then.checking) && (!then.pure || now.pure);
        own.site == closure.site
            && is_checked
            && !self.would_leak_hypothesis(&then)
            && self.alike(Value::Closure(own), Value::Closure(closure))
    }

    /// Whether the functions among the arguments are those of the first call. If not, this is
    /// probably another use.
    fn has_same_code(&mut self, index: usize, arguments: &'a [Value<'a>]) -> bool {
        let Candidate { first, summary, .. } = &self.summaries.all[index];
        let exact = |(first, ty): (&Value<'a>, &Ty<'a>)| {
            matches!(ty.form, Form::Exactly(_)).then_some(*first)
        };
        let firsts: Vec<_> = first.iter().zip(summary.parameters()).map(exact).collect();
        firsts.into_iter().zip(arguments).all(|pair| match pair {
            (Some(Value::Closure(a)), Value::Closure(b)) => a.site == b.site,
            (Some(first), argument) if first.is_function() || first.as_type().is_some() => {
                self.alike(first, *argument)
            }
            _ => true,
        })
    }
}
