//! Sequencing, forks and failures.

use super::Machine;
use crate::data::{List, State, Ty, Value};
use crate::obstacle::Obstacle;
use crate::reason::Reason;
use crate::trace::TraceEvent;
use confute_core::FileId;
use smallvec::SmallVec;

/// The bytes of Rust stack that one run may use before it moves its continuation to the arena.
pub const STACK_PER_RUN: usize = 160 << 10;

#[must_use]
#[derive(Clone, Copy)]
pub enum Step<'a> {
    Done(Value<'a>),
    /// The path needs no more work.
    Closed(Reason),
    /// The program failed.
    Failed,
    /// The path cannot be followed, for the reason in [`Machine::obstacle`].
    Cut,
    /// The machine holds the branches on which to go on.
    Suspended,
}

pub type Resume<'a> = &'a dyn Fn(&mut Machine<'a>) -> Step<'a>;

#[derive(Clone, Copy)]
pub enum Frame<'a> {
    Then(&'a dyn Fn(&mut Machine<'a>, Value<'a>) -> Step<'a>),
    Catch(Resume<'a>),
}

pub struct Branch<'a> {
    pub state: State<'a>,
    pub resume: Resume<'a>,
    /// The frames that only this branch has, outermost first.
    pub own: List<'a, Frame<'a>>,
}

/// A feasible alternative of a fork: its number, how far it got, and its own branches.
type Survivor<'a> = (usize, Step<'a>, State<'a>, Vec<Branch<'a>>);

#[derive(Default)]
pub struct Control<'a> {
    pub branches: Vec<Branch<'a>>,
    /// The frames that all `branches` have, innermost first.
    pub shared: Vec<Frame<'a>>,
    pub stack_base: usize,
    pub pause_at: u64,
    /// No nested search may go past this much work.
    pub stop_at: u64,
    /// When the outermost attempt to run without forking gives up.
    pub trial_ends: Option<u64>,
    pub nesting: u32,
}

impl<'a> Step<'a> {
    pub fn unit() -> Self {
        Step::Done(Value::Unit)
    }

    pub fn answer(truth: bool) -> Self {
        Step::Done(Value::Bool(truth))
    }

    pub fn of_type(ty: Ty<'a>) -> Self {
        Step::Done(Value::Type(ty))
    }

    #[inline]
    pub fn then(
        self,
        machine: &mut Machine<'a>,
        next: impl Fn(&mut Machine<'a>, Value<'a>) -> Step<'a> + Copy + 'a,
    ) -> Step<'a> {
        match self {
            Step::Done(value) => next(machine, value),
            Step::Suspended => {
                machine
                    .control
                    .shared
                    .push(Frame::Then(machine.arena.alloc(next)));
                self
            }
            _ => self,
        }
    }

    /// Goes on with each truth value that the resulting boolean can have.
    #[inline]
    pub fn decide(
        self,
        machine: &mut Machine<'a>,
        next: impl Fn(&mut Machine<'a>, bool) -> Step<'a> + Copy + 'a,
    ) -> Step<'a> {
        self.then(machine, |m, truth| m.split(truth))
            .then(machine, move |m, truth| {
                next(m, matches!(truth, Value::Bool(true)))
            })
    }

    /// The conjunction of two tests.
    pub fn and(
        self,
        machine: &mut Machine<'a>,
        next: impl Fn(&mut Machine<'a>) -> Step<'a> + Copy + 'a,
    ) -> Step<'a> {
        self.decide(
            machine,
            move |m, truth| if truth { next(m) } else { Step::answer(false) },
        )
    }

    pub fn negated(self, machine: &mut Machine<'a>) -> Step<'a> {
        self.then(machine, |m, truth| Step::Done(m.not(truth)))
    }

    /// Keeps the paths on which the resulting boolean is `wanted`.
    pub fn assumed(self, machine: &mut Machine<'a>, wanted: bool) -> Step<'a> {
        self.then(machine, move |m, truth| {
            let truth = if wanted { truth } else { m.not(truth) };
            m.assume(truth)
        })
    }

    /// Fails on the paths on which the resulting boolean is false.
    pub fn required(self, machine: &mut Machine<'a>) -> Step<'a> {
        self.decide(
            machine,
            |m, truth| if truth { Step::unit() } else { m.fail() },
        )
    }

    pub fn giving(self, machine: &mut Machine<'a>, value: Value<'a>) -> Step<'a> {
        self.then(machine, move |_, _| Step::Done(value))
    }

    pub fn catch(
        self,
        machine: &mut Machine<'a>,
        handler: impl Fn(&mut Machine<'a>) -> Step<'a> + Copy + 'a,
    ) -> Step<'a> {
        match self {
            Step::Failed => handler(machine),
            Step::Suspended => {
                machine
                    .control
                    .shared
                    .push(Frame::Catch(machine.arena.alloc(handler)));
                self
            }
            _ => self,
        }
    }
}

#[inline(always)]
pub fn stack_position() -> usize {
    let marker = 0u8;
    std::ptr::from_ref(std::hint::black_box(&marker)).addr()
}

impl<'a> Machine<'a> {
    /// Counts a step. If this is true, the caller must return [`Machine::later`]. Every recursion
    /// passes through here.
    #[inline]
    pub fn must_pause(&mut self) -> bool {
        self.steps += 1;
        self.control.stack_base.abs_diff(stack_position()) > STACK_PER_RUN
            || self.spent() >= self.control.pause_at
    }

    #[cold]
    pub fn later(&mut self, resume: impl Fn(&mut Self) -> Step<'a> + Copy + 'a) -> Step<'a> {
        self.control.branches.push(Branch {
            state: self.state,
            resume: self.arena.alloc(resume),
            own: List::EMPTY,
        });
        Step::Suspended
    }

    pub(crate) fn fail(&mut self) -> Step<'a> {
        if self.is_trusted() {
            Step::Closed(Reason::Trusted)
        } else {
            self.fail_even_if_trusted()
        }
    }

    /// For a failure that the proof of the code under way does not rule out.
    pub(crate) fn fail_even_if_trusted(&mut self) -> Step<'a> {
        if !self.assume_intervals() {
            return Step::Closed(Reason::Contradiction);
        }
        let site = self.state.context.site;
        let caller = self
            .state
            .written_call
            .filter(|_| self.program.span(site).file == FileId::BUILT_IN);
        self.state.failed_at.get_or_insert(caller.unwrap_or(site));
        Step::Failed
    }

    pub(crate) fn cut(&mut self, obstacle: Obstacle) -> Step<'a> {
        self.obstacle = obstacle;
        Step::Cut
    }

    /// An invariant of the kernel does not hold. The search goes on, and gives no proof.
    #[cold]
    pub(crate) fn note_broken(&self, invariant: &'static str) {
        self.findings
            .broken
            .update(|first| first.or(Some(invariant)));
    }

    #[cold]
    pub(crate) fn broken(&mut self, invariant: &'static str) -> Step<'a> {
        self.note_broken(invariant);
        self.cut(Obstacle::Internal(invariant.to_owned()))
    }

    /// Gives up on an operation that the engine cannot reason about.
    pub(crate) fn cut_at(&mut self, operation: &str) -> Step<'a> {
        let failure = self.program.span(self.state.context.site);
        self.cut(Obstacle::Opaque {
            name: operation.to_owned(),
            failure,
        })
    }

    /// Goes on, so that a failure can still be found. There is no proof unless the path is infeasible.
    pub(crate) fn unproved_beyond(&mut self, operation: &str) -> Step<'a> {
        self.either(|_| Step::unit(), |m| m.cut_at(operation))
    }

    /// Follows each of `count` alternatives, simplest first. If only one is feasible, the path does
    /// not fork.
    pub(crate) fn fork(
        &mut self,
        count: usize,
        alternative: impl Fn(&mut Self, usize) -> Step<'a>,
    ) -> Step<'a> {
        self.depend_on_path();
        let fork = self.record(TraceEvent::Fork);
        let start = self.state;
        let mut survivors: SmallVec<[Survivor<'a>; 2]> = SmallVec::new();
        for index in 0..count {
            self.state = start;
            self.record(TraceEvent::Case(index));
            match alternative(self, index) {
                Step::Closed(reason) => self.record_closed_case(fork, reason),
                step => survivors.push((index, step, self.state, self.take_branches(step))),
            }
        }
        match &mut survivors[..] {
            [] => {
                self.state.trail = fork;
                Step::Closed(Reason::AllCases)
            }
            [(_, step, state, branches)] => {
                self.state = *state;
                self.control.branches.append(branches);
                *step
            }
            _ => {
                self.charge(4 * survivors.len() as u64);
                for (rank, (index, step, state, mut branches)) in survivors.into_iter().enumerate()
                {
                    let first = self.control.branches.len();
                    self.control.branches.append(&mut branches);
                    if !matches!(step, Step::Suspended) {
                        self.state = state;
                        let _ = self.later(move |_| step);
                    }
                    for branch in &mut self.control.branches[first..] {
                        branch.state.route.take(start.context.site, index, rank);
                    }
                }
                Step::Suspended
            }
        }
    }

    fn take_branches(&mut self, step: Step<'a>) -> Vec<Branch<'a>> {
        if !matches!(step, Step::Suspended) {
            return Vec::new();
        }
        let mut branches = std::mem::take(&mut self.control.branches);
        for frame in self.control.shared.drain(..) {
            self.steps += branches.len() as u64 / 2;
            branches
                .iter_mut()
                .for_each(|branch| branch.own.push(frame, self.arena));
        }
        branches
    }

    pub(crate) fn either(
        &mut self,
        first: impl Fn(&mut Self) -> Step<'a>,
        second: impl Fn(&mut Self) -> Step<'a>,
    ) -> Step<'a> {
        self.fork(2, |m, index| if index == 0 { first(m) } else { second(m) })
    }

    /// Runs `side` for its failures only. The path goes on as if it had not run.
    pub(crate) fn aside(&mut self, side: impl Fn(&mut Self) -> Step<'a>) -> Step<'a> {
        self.either(
            |_| Step::unit(),
            |m| side(m).then(m, |_, _| Step::Closed(Reason::Passed)),
        )
    }

    /// Turns the suspended branches into an aside, and goes on from `start` as well.
    pub(crate) fn set_aside(&mut self, start: State<'a>) -> Step<'a> {
        let step = Step::Suspended.then(self, |_, _| Step::Closed(Reason::Passed));
        self.control.branches = self.take_branches(step);
        self.state = start;
        self.depend_on_path();
        self.later(|_| Step::unit())
    }

    /// Runs `body` on each item in turn.
    pub fn each<T: Copy + 'a>(
        &mut self,
        mut items: &'a [T],
        body: impl Fn(&mut Self, T) -> Step<'a> + Copy + 'a,
    ) -> Step<'a> {
        while let Some((item, rest)) = items.split_first() {
            match body(self, *item) {
                Step::Done(_) => items = rest,
                step => return step.then(self, move |m, _| m.each(rest, body)),
            }
        }
        Step::unit()
    }

    /// Whether `test` holds of every item. It stops at the first that fails it.
    pub(crate) fn all<T: Copy + 'a>(
        &mut self,
        mut items: &'a [T],
        test: impl Fn(&mut Self, T) -> Step<'a> + Copy + 'a,
    ) -> Step<'a> {
        while let Some((item, rest)) = items.split_first() {
            match test(self, *item) {
                Step::Done(Value::Bool(true)) => items = rest,
                step if rest.is_empty() => return step,
                step => return step.and(self, move |m| m.all_later(rest, test)),
            }
        }
        Step::answer(true)
    }

    fn all_later<T: Copy + 'a>(
        &mut self,
        items: &'a [T],
        test: impl Fn(&mut Self, T) -> Step<'a> + Copy + 'a,
    ) -> Step<'a> {
        if self.must_pause() {
            self.later(move |m| m.all(items, test))
        } else {
            self.all(items, test)
        }
    }

    /// Runs `body` on each item and the results so far, newest first. `finish` gets all the
    /// results, in order.
    pub(crate) fn collect<T: Copy + 'a>(
        &mut self,
        mut items: &'a [T],
        mut results: List<'a, Value<'a>>,
        body: impl Fn(&mut Self, T, List<'a, Value<'a>>) -> Step<'a> + Copy + 'a,
        finish: impl Fn(&mut Self, &'a [Value<'a>]) -> Step<'a> + Copy + 'a,
    ) -> Step<'a> {
        while let Some((item, rest)) = items.split_first() {
            match body(self, *item, results) {
                Step::Done(value) => {
                    items = rest;
                    results.push(value, self.arena);
                }
                step => {
                    return step.then(self, move |m, value| {
                        m.collect(rest, results.with(value, m.arena), body, finish)
                    });
                }
            }
        }
        let results = results.oldest_first(self.arena);
        finish(self, results)
    }

    /// Runs `body` on each item. `finish` gets the results, in order.
    pub(crate) fn map<T: Copy + 'a>(
        &mut self,
        items: &'a [T],
        body: impl Fn(&mut Self, T) -> Step<'a> + Copy + 'a,
        finish: impl Fn(&mut Self, &'a [Value<'a>]) -> Step<'a> + Copy + 'a,
    ) -> Step<'a> {
        self.collect(items, List::EMPTY, move |m, item, _| body(m, item), finish)
    }
}
