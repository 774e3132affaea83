//! Runs one path until it ends, forks or has had its turn.

use super::{Frame, Machine, Resume, STACK_PER_RUN, Step, stack_position};
use crate::data::{List, State, Value};
use crate::reason::Reason;

/// A path that waits for its turn.
#[derive(Clone, Copy)]
pub struct Task<'a> {
    pub state: State<'a>,
    resume: Resume<'a>,
    stack: List<'a, Frame<'a>>,
}

/// How a turn ended. The machine's state is that of the path at that point.
pub enum Event<'a> {
    Returned(Value<'a>),
    Closed(Reason),
    Failed,
    Cut,
    /// The path goes on in these tasks: just one if it ran out of time.
    Continued(Vec<Task<'a>>),
}

impl<'a> Machine<'a> {
    /// A task that runs `body` from the current state.
    pub(crate) fn task(&self, body: impl Fn(&mut Self) -> Step<'a> + Copy + 'a) -> Task<'a> {
        Task {
            state: self.state,
            resume: self.arena.alloc(body),
            stack: List::EMPTY,
        }
    }

    /// Sets the work past which no nested search may go.
    pub(crate) fn stop_at(&mut self, work: u64) {
        self.control.stop_at = work;
    }

    pub(crate) fn run(&mut self, task: Task<'a>, until: u64) -> Event<'a> {
        let (stack_base, pause_at) = (self.control.stack_base, self.control.pause_at);
        self.control.pause_at = until;
        self.control.nesting += 1;
        // Finding the end of the stack costs more than most checks do, so shallow runs do not ask.
        let event = match self.control.nesting {
            0..=4 => self.drive(task),
            _ => stacker::maybe_grow(3 * STACK_PER_RUN, 32 * STACK_PER_RUN, || self.drive(task)),
        };
        self.control.nesting -= 1;
        self.control.stack_base = stack_base;
        self.control.pause_at = pause_at;
        event
    }

    fn drive(&mut self, task: Task<'a>) -> Event<'a> {
        debug_assert!(
            self.control.branches.is_empty() && self.control.shared.is_empty(),
            "a suspension is handed on before another path runs"
        );
        self.control.stack_base = stack_position();
        self.state = task.state;
        let mut stack = task.stack;
        let mut step = (task.resume)(self);
        loop {
            step = match (step, stack.split()) {
                (Step::Closed(reason), _) => return Event::Closed(reason),
                (Step::Cut, _) => return Event::Cut,
                (Step::Done(value), None) => return Event::Returned(value),
                (Step::Failed, None) => return Event::Failed,
                (Step::Suspended, _) => match self.take_tasks(stack) {
                    tasks if tasks.len() > 1 || self.spent() >= self.control.pause_at => {
                        return Event::Continued(tasks);
                    }
                    tasks => {
                        let Some(task) = tasks.first() else {
                            let _ = self.broken("a path was suspended with no way to go on");
                            return Event::Cut;
                        };
                        self.state = task.state;
                        stack = task.stack;
                        (task.resume)(self)
                    }
                },
                (_, Some((frame, rest))) => {
                    stack = rest;
                    self.steps += 1;
                    match (step, frame) {
                        (Step::Done(value), Frame::Then(next)) => next(self, value),
                        (Step::Failed, Frame::Catch(handler)) => handler(self),
                        _ => step,
                    }
                }
            };
        }
    }

    fn take_tasks(&mut self, stack: List<'a, Frame<'a>>) -> Vec<Task<'a>> {
        let arena = self.arena;
        let shared = self
            .control
            .shared
            .drain(..)
            .rev()
            .fold(stack, |stack, frame| stack.with(frame, arena));
        let tasks = self.control.branches.drain(..).map(|branch| Task {
            state: branch.state,
            resume: branch.resume,
            stack: branch
                .own
                .iter()
                .fold(shared, |stack, frame| stack.with(frame, arena)),
        });
        tasks.collect()
    }
}
