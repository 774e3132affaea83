//! Proving a summary by induction.
//!
//! The body is run on arguments that stand for all that the summary allows, with the summary in the
//! place of each recursive call. Where an argument or a result does not fit, the adviser weakens the
//! summary, and the body is run again (the Houdini algorithm).
//!
//! Side condition, [`Machine::is_frozen_since`]: a run counts only if the summary did not change during
//! it, so that the kernel alone has checked every call and every result against the final summary.
//! After the first run here, the summary says that the result is 0:
//!
//! ```text
//! let rec count n = if n <= 0 then 0 else 1 + count (n - 1)
//! let wrong (n : int) : { r : int | r <= 1 } = count n
//! ```

use super::instances::is_admissible;
use crate::data::{Closure, Context, Form, Provenance, Value};
use crate::machine::{Candidate, End, Explored, Machine, Proposal, Side, Step};
use crate::reason::Reason;
use confute_core::{Base, Traits};
use std::rc::Rc;

const MAX_ROUNDS: usize = 24;

impl<'a> Machine<'a> {
    /// Takes the adviser's first guess at a summary of this call.
    pub(super) fn begin_summary(
        &mut self,
        closure: &'a Closure<'a>,
        first: &'a [Value<'a>],
        is_general: bool,
    ) -> Option<usize> {
        let Proposal { summary, draft } = self.proposal(closure, first, is_general)?;
        let held = first.iter().copied().chain([Value::Closure(closure)]);
        let provenance = Provenance {
            varies: self.may_hold_choices(held),
            ..Provenance::COMPUTED
        };
        let site = self.state.context.site;
        let context = if is_general {
            Context {
                type_depth: 1,
                pure: true,
                ..Context::new(site, true)
            }
        } else {
            self.state.context
        };
        let newest = self.next_id();
        let is_valid = summary.types.len() == first.len() + 1
            && summary.types.iter().all(|ty| is_admissible(ty, newest))
            && summary
                .postcondition
                .iter()
                .chain([&summary.precondition])
                .all(|facts| self.are_total_measures(facts));
        if !is_valid {
            return None;
        }
        self.charge(40);
        self.summaries.all.push(Candidate {
            summary,
            draft,
            closure,
            first,
            context,
            provenance,
            is_general,
            newest,
            revision: 0,
            has_failed: false,
        });
        Some(self.summaries.all.len() - 1)
    }

    /// Whether the summary, or a weaker one that takes its place, is proved.
    pub(super) fn infer(&mut self, index: usize) -> bool {
        self.summaries.active.push(index);
        let outcome = self.limited(self.share(2), |m| {
            (0..MAX_ROUNDS).find_map(|_| m.run_round(index))
        });
        self.summaries.active.pop();
        outcome == Some(true)
    }

    /// Whether the summary holds, or `None` if it changed.
    fn run_round(&mut self, index: usize) -> Option<bool> {
        let Candidate {
            closure,
            first,
            provenance,
            is_general,
            revision: proposed,
            ..
        } = self.summaries.all[index];
        if !is_general && !self.admit_arguments(index, first) {
            return Some(false);
        }
        let Candidate {
            summary, revision, ..
        } = &self.summaries.all[index];
        let (types, revision) = (self.slice(summary.parameters()), *revision);
        let run = move |m: &mut Self, arguments: &'a [Value<'a>]| {
            let summary = &m.summaries.all[index].summary;
            let (precondition, subjects) = (
                summary.precondition.clone(),
                summary.subjects(arguments, None),
            );
            m.assume_facts(&precondition, &subjects)
                .then(m, move |m, _| m.enter(closure, arguments))
                .then(m, move |m, result| {
                    if m.admit_result(index, arguments, result) {
                        Step::Closed(Reason::Passed)
                    } else {
                        Step::unit()
                    }
                })
        };
        let body = move |m: &mut Self| {
            m.state.context.inferring.push(index, m.arena);
            m.state.context.speculation = 0;
            m.state.unsummarised = 0;
            m.map(types, move |m, ty| m.generate(ty, provenance), run)
        };
        let explored = self.explore(self.work_left(), body, |m, end| {
            matches!(end, End::Failed) && m.is_infeasible()
        });
        if explored != Explored::Closed || self.summaries.all[index].has_failed {
            return Some(false);
        }
        if !self.is_frozen_since(index, revision) {
            return None;
        }
        Some(is_general || self.is_frozen_since(index, proposed) || self.covers(index, first))
    }

    fn is_frozen_since(&self, index: usize, revision: u32) -> bool {
        self.summaries.all[index].revision == revision
    }

    /// Whether the summary allows these arguments as it is.
    pub(super) fn covers(&mut self, index: usize, arguments: &'a [Value<'a>]) -> bool {
        let summary = &self.summaries.all[index].summary;
        let (precondition, subjects) = (
            summary.precondition.clone(),
            summary.subjects(arguments, None),
        );
        !self.may_choose_more(index, arguments)
            && arguments
                .iter()
                .enumerate()
                .all(|(place, value)| self.fits(index, place, *value))
            && self.satisfies(&precondition, &subjects)
    }

    /// Has the summary weakened until it allows these arguments. It is false if that fails.
    pub(super) fn admit_arguments(&mut self, index: usize, arguments: &'a [Value<'a>]) -> bool {
        !self.may_choose_more(index, arguments)
            && arguments
                .iter()
                .enumerate()
                .all(|(place, value)| self.admit(index, place, *value))
            && self.admit_facts(index, arguments, None)
    }

    fn admit_result(
        &mut self,
        index: usize,
        arguments: &'a [Value<'a>],
        result: Value<'a>,
    ) -> bool {
        self.admit(index, arguments.len(), result)
            && self.admit_facts(index, arguments, Some(result))
    }

    fn may_choose_more(&self, index: usize, arguments: &[Value<'a>]) -> bool {
        !self.summaries.all[index].provenance.varies
            && self.may_hold_choices(arguments.iter().copied())
    }

    /// Whether a made-up member of the type at `place` stands for `value`.
    fn fits(&mut self, index: usize, place: usize, value: Value<'a>) -> bool {
        let Candidate { summary, first, .. } = &self.summaries.all[index];
        let ty = summary.types[place];
        // A result that is a type is not made up. It is computed when it is used.
        let is_suspended = place == first.len() && matches!(ty.form, Form::Base(Base::Type { .. }));
        if ty.has(Traits::TYPE) && !is_suspended {
            self.is_covered(value, ty)
        } else {
            self.is_member(value, ty)
        }
    }

    fn admit(&mut self, index: usize, place: usize, value: Value<'a>) -> bool {
        if self.fits(index, place, value) {
            return true;
        }
        let Candidate { draft, newest, .. } = self.summaries.all[index];
        let wider = self
            .consult(|adviser, m| adviser.widen(m, draft, place, value))
            .filter(|ty| is_admissible(ty, newest));
        let candidate = &mut self.summaries.all[index];
        candidate.revision += 1;
        if let Some(wider) = wider {
            candidate.summary.types[place] = wider;
        }
        let fits = wider.is_some() && self.fits(index, place, value);
        self.summaries.all[index].has_failed |= !fits;
        fits
    }

    /// For the precondition or, with a result, the postcondition.
    fn admit_facts(
        &mut self,
        index: usize,
        arguments: &'a [Value<'a>],
        result: Option<Value<'a>>,
    ) -> bool {
        let Candidate { summary, draft, .. } = &self.summaries.all[index];
        let (subjects, draft) = (summary.subjects(arguments, result), *draft);
        let (side, facts) = match result {
            None => (Side::Precondition, Some(summary.precondition.clone())),
            Some(_) => (Side::Postcondition, summary.postcondition.clone()),
        };
        if facts.is_some_and(|facts| self.satisfies(&facts, &subjects)) {
            return true;
        }
        let weaker = self
            .consult(|adviser, m| adviser.weaken(m, draft, side, &subjects))
            .filter(|facts| self.are_total_measures(facts));
        let candidate = &mut self.summaries.all[index];
        candidate.revision += 1;
        match (weaker, side) {
            (None, _) => candidate.has_failed = true,
            (Some(facts), Side::Precondition) => candidate.summary.precondition = Rc::new(facts),
            (Some(facts), Side::Postcondition) => {
                candidate.summary.postcondition = Some(Rc::new(facts))
            }
        }
        !candidate.has_failed
    }
}
