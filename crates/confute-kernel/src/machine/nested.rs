//! Searches that the machine runs to answer a question in the middle of a path.

use super::{Event, Machine, Step, Task};
use crate::data::{Checking, Value};
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// The work that a nested path may do before another gets a turn.
const TURN: u64 = 4_000;
const MAX_TRIAL: u64 = 1_000_000;
const SMALL_PROOF: u64 = 30_000;
const MAX_NESTING: u32 = 4_000;

/// What became of a nested search.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Explored {
    /// Every path was followed to its end.
    Closed,
    /// The observer had seen enough.
    Stopped,
    /// A path was cut, or the work ran out.
    Open,
}

/// How a nested path ended, if it was feasible.
#[derive(Clone, Copy)]
pub enum End<'a> {
    Returned(Value<'a>),
    Failed,
}

impl<'a> Machine<'a> {
    /// The work left to the innermost search.
    pub fn work_left(&self) -> u64 {
        self.control.stop_at.saturating_sub(self.spent())
    }

    /// The work for a side proof: one in `parts` of what is left. A search that needs its side
    /// proofs gives each enough for a small one.
    pub fn share(&self, parts: u64) -> u64 {
        let part = self.work_left() / parts;
        if self.strategy.abstracting {
            part.max(SMALL_PROOF.min(self.work_left() * 7 / 8))
        } else {
            part.min(4 * SMALL_PROOF)
        }
    }

    /// Whether the path under way belongs to a nested search.
    pub(crate) fn is_nested(&self) -> bool {
        self.control.nesting > 1
    }

    /// Runs `body` as long as it does not fork. If it does, nothing has happened and this is
    /// `None`.
    pub(crate) fn without_forking(
        &mut self,
        body: impl Fn(&mut Self) -> Step<'a> + Copy + 'a,
    ) -> Option<Step<'a>> {
        let start = self.state;
        if self.control.nesting >= MAX_NESTING {
            return None;
        }
        // A share, so that the caller can still do something else.
        let until = self
            .control
            .trial_ends
            .unwrap_or(self.spent() + (self.work_left() / 4).min(MAX_TRIAL));
        let outer = self.control.trial_ends.replace(until);
        let event = self.run(self.task(body), until);
        let extension =
            std::mem::replace(&mut self.control.trial_ends, outer).map_or(0, |end| end - until);
        self.extend_trial(extension);
        match event {
            Event::Returned(value) => Some(Step::Done(value)),
            Event::Closed(reason) => Some(Step::Closed(reason)),
            Event::Failed => Some(Step::Failed),
            Event::Cut | Event::Continued(_) => {
                self.state = start;
                None
            }
        }
    }

    fn extend_trial(&mut self, work: u64) {
        if let Some(end) = &mut self.control.trial_ends {
            *end += work;
            self.control.pause_at += work;
        }
    }

    /// The value of `body`, if it returns one without forking. If not, nothing has happened.
    pub fn try_value(
        &mut self,
        body: impl Fn(&mut Self) -> Step<'a> + Copy + 'a,
    ) -> Option<Value<'a>> {
        let start = self.state;
        if let Some(Step::Done(value)) = self.without_forking(body) {
            return Some(value);
        }
        self.state = start;
        None
    }

    /// The value of `body`, if it returns one with checks made, without forking and without adding
    /// to the path.
    pub fn peek(&mut self, body: impl Fn(&mut Self) -> Step<'a> + Copy + 'a) -> Option<Value<'a>> {
        let start = self.state;
        self.state.context.checking = Checking::Full;
        let value = self.try_value(body);
        let end = std::mem::replace(&mut self.state, start);
        value.filter(|_| end.adds_nothing_to(&start))
    }

    /// Runs `body` with at most `work` to spend on the searches that it starts.
    pub(crate) fn limited<T>(&mut self, work: u64, body: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.control.stop_at;
        self.control.stop_at = outer.min(self.spent().saturating_add(work));
        let result = body(self);
        self.control.stop_at = outer;
        result
    }

    /// Follows the paths of `body`, simplest first, while `go_on` says so. It sees each end in that
    /// path's state. Afterwards the state is as it was before.
    pub fn explore(
        &mut self,
        work: u64,
        body: impl Fn(&mut Self) -> Step<'a> + Copy + 'a,
        mut go_on: impl FnMut(&mut Self, End<'a>) -> bool,
    ) -> Explored {
        if self.control.nesting >= MAX_NESTING {
            return Explored::Open;
        }
        let (start, task) = (self.state, self.task(body));
        self.depend_on_path();
        let trial = self.control.trial_ends.take();
        let spent = self.spent();
        let explored = self.limited(work, |m| m.explore_from(task, &mut go_on));
        self.control.trial_ends = trial;
        // It had a limit of its own.
        self.extend_trial(self.spent() - spent);
        self.state = start;
        explored
    }

    fn explore_from(
        &mut self,
        first: Task<'a>,
        go_on: &mut dyn FnMut(&mut Self, End<'a>) -> bool,
    ) -> Explored {
        let (mut tasks, mut queue) = (Vec::new(), BinaryHeap::new());
        let (mut next, mut outcome) = (Some(first), Explored::Closed);
        while let Some(task) = next {
            if self.work_left() == 0 || self.must_halt() {
                return Explored::Open;
            }
            let until = self.spent() + TURN.min(self.work_left());
            let end = match self.run(task, until) {
                Event::Returned(value) => Some(End::Returned(value)),
                Event::Failed => Some(End::Failed),
                Event::Closed(_) => None,
                Event::Cut => {
                    outcome = Explored::Open;
                    None
                }
                Event::Continued(branches) => {
                    let paused = branches.len() == 1;
                    for mut branch in branches.into_iter().rev() {
                        let route = &mut branch.state.route;
                        route.depth += 8 * u32::from(paused);
                        queue.push((
                            Reverse(route.detours + (route.depth - first.state.route.depth) / 16),
                            tasks.len(),
                        ));
                        tasks.push(branch);
                    }
                    None
                }
            };
            if end.is_some_and(|end| !go_on(self, end)) {
                return Explored::Stopped;
            }
            next = queue.pop().map(|(_, index)| tasks[index]);
        }
        outcome
    }

    /// Moves to the first path on which `body` returns, if one is found.
    pub fn find_path(
        &mut self,
        work: u64,
        body: impl Fn(&mut Self) -> Step<'a> + Copy + 'a,
    ) -> bool {
        let mut found = None;
        self.explore(work, body, |m, end| {
            found = matches!(end, End::Returned(_)).then_some(m.state);
            found.is_none()
        });
        found.inspect(|state| self.state = *state).is_some()
    }
}
