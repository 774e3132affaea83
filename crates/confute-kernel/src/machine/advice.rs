//! What the kernel asks of a search. It checks every answer.

use super::Machine;
use crate::data::{Closure, Instance, LinearFacts, Measure, Summary, Ty, Value};
use confute_core::StatementId;
use confute_solver::{Sort, Term};
use rustc_hash::FxHashMap;

/// Guesses invariants. Each method may decline.
pub trait Adviser<'a> {
    /// The strongest summary worth trying for this call. A general one has to hold on every path.
    fn propose(
        &self,
        path: &mut PathView<'_, 'a>,
        closure: &'a Closure<'a>,
        arguments: &'a [Value<'a>],
        is_general: bool,
    ) -> Option<Proposal<'a>>;

    /// A type for one place of a summary that also holds `value`.
    fn widen(
        &self,
        machine: &mut Machine<'a>,
        draft: usize,
        place: usize,
        value: Value<'a>,
    ) -> Option<Ty<'a>>;

    /// A condition that also holds of `subjects`.
    fn weaken(
        &self,
        machine: &mut Machine<'a>,
        draft: usize,
        side: Side,
        subjects: &[Value<'a>],
    ) -> Option<LinearFacts<'a>>;

    /// A type for each of `values`, that holds it, `earlier`, and probably those that follow.
    fn generalise(
        &self,
        machine: &mut Machine<'a>,
        earlier: Instance<'a>,
        values: &'a [Value<'a>],
    ) -> Option<Vec<Ty<'a>>>;

    /// An input for a random run.
    fn integer(&self) -> Option<i64>;
}

pub struct Proposal<'a> {
    pub summary: Summary<'a>,
    /// Is handed back with each question about this summary.
    pub draft: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    Precondition,
    Postcondition,
}

/// A path as an adviser has it: it can try anything on a copy, and add only true facts to the path.
pub struct PathView<'m, 'a>(&'m mut Machine<'a>);

impl<'a> PathView<'_, 'a> {
    pub fn scratch<T>(&mut self, work: impl FnOnce(&mut Machine<'a>) -> T) -> T {
        self.0.scratch(work)
    }

    /// The term of a value or a length, which keeps its meaning on the path.
    pub fn measure(&mut self, measure: &Measure<'a>, subjects: &[Value<'a>]) -> Option<Term> {
        if measure.is_call() {
            return None;
        }
        self.0.measure(measure, subjects)
    }
}

/// Declines everything.
pub struct NoAdvice;

impl<'a> Adviser<'a> for NoAdvice {
    fn propose(
        &self,
        _: &mut PathView<'_, 'a>,
        _: &'a Closure<'a>,
        _: &'a [Value<'a>],
        _: bool,
    ) -> Option<Proposal<'a>> {
        None
    }

    fn widen(&self, _: &mut Machine<'a>, _: usize, _: usize, _: Value<'a>) -> Option<Ty<'a>> {
        None
    }

    fn weaken(
        &self,
        _: &mut Machine<'a>,
        _: usize,
        _: Side,
        _: &[Value<'a>],
    ) -> Option<LinearFacts<'a>> {
        None
    }

    fn generalise(
        &self,
        _: &mut Machine<'a>,
        _: Instance<'a>,
        _: &'a [Value<'a>],
    ) -> Option<Vec<Ty<'a>>> {
        None
    }

    fn integer(&self) -> Option<i64> {
        None
    }
}

impl<'a> Machine<'a> {
    /// Lends the machine to code that is not trusted. Whatever that does to the path is dropped.
    pub(crate) fn scratch<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let start = self.state;
        let result = work(self);
        self.state = start;
        if !self.control.branches.is_empty() || !self.control.shared.is_empty() {
            self.note_broken("a search left a path suspended");
        }
        result
    }

    /// Puts a question to the adviser, on a scratch copy of the path.
    pub(crate) fn consult<T>(
        &mut self,
        question: impl FnOnce(&'a dyn Adviser<'a>, &mut Self) -> T,
    ) -> T {
        let adviser = self.adviser;
        self.scratch(|m| question(adviser, m))
    }

    pub(crate) fn proposal(
        &mut self,
        closure: &'a Closure<'a>,
        arguments: &'a [Value<'a>],
        is_general: bool,
    ) -> Option<Proposal<'a>> {
        let adviser = self.adviser;
        adviser.propose(&mut PathView(self), closure, arguments, is_general)
    }

    /// Any integer or, in a random run, some integer.
    pub(crate) fn any_integer(&mut self) -> Value<'a> {
        if self.strategy.is_random
            && let Some(sample) = self.adviser.integer()
        {
            self.depend_on_path();
            return Value::Int(sample);
        }
        self.fresh(Sort::Int)
    }

    /// Runs `work` with no summary to be had.
    pub fn without_summaries<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.summaries.is_guessing, true);
        let result = work(self);
        self.summaries.is_guessing = outer;
        result
    }

    /// The statements that were evaluated so far, and are the same on every path.
    pub fn known_globals(&self) -> &FxHashMap<StatementId, Value<'a>> {
        &self.globals
    }
}
