//! The forking machine.
//!
//! Its operations are plain functions that return a [`Step`], joined with [`Step::then`]. They run
//! on the Rust stack until a path forks or the stack gets deep. Then they return
//! [`Step::Suspended`], and each `then` on the way out leaves its continuation in the arena, where
//! all the branches share it.

mod advice;
mod control;
mod driver;
mod findings;
mod goal;
mod nested;
mod terms;
mod tracing;

pub use advice::*;
pub use control::*;
pub use driver::*;
pub use findings::*;
pub use goal::*;
pub use nested::*;

use crate::data::{Checking, Context, State, Value};
use crate::obstacle::Obstacle;
use crate::trace::Trace;
use bumpalo::Bump;
use confute_core::{ExprId, Features, Program, StatementId};
use confute_sets::Sets;
use confute_solver::Solver;
use rustc_hash::FxHashMap;
use std::cell::Cell;

/// The bytes that one search may hold.
const MAX_MEMORY: usize = 240 << 20;

pub struct Machine<'a> {
    pub arena: &'a Bump,
    pub state: State<'a>,
    pub(crate) program: &'a Program,
    pub(crate) goal: Goal<'a>,
    pub(crate) strategy: Strategy,
    pub(crate) solver: Solver,
    /// Built on first use, as most checks need none.
    sets: Option<Box<Sets>>,
    pub(crate) summaries: Summaries<'a>,
    pub(crate) findings: Findings,
    /// The values of the statements that are the same on every path.
    pub(crate) globals: FxHashMap<StatementId, Value<'a>>,
    /// Why the last path was cut.
    pub(crate) obstacle: Obstacle,
    pub(crate) trace: Option<Trace>,
    adviser: &'a dyn Adviser<'a>,
    /// Counts the times that a path was consulted or changed.
    path_uses: &'a Cell<u64>,
    steps: u64,
    ids: u32,
    control: Control<'a>,
}

/// The count of the uses of paths, at some moment.
#[derive(Clone, Copy)]
pub(crate) struct PathMark(u64);

impl<'a> Machine<'a> {
    pub(crate) fn new(
        arena: &'a Bump,
        goal: Goal<'a>,
        strategy: Strategy,
        adviser: &'a dyn Adviser<'a>,
    ) -> Self {
        let program = goal.analysis.program;
        let context = Context::new(program[goal.target].value, strategy.abstracting);
        let path_uses = arena.alloc(Cell::new(0));
        let mut solver = Solver::new(goal.external.cloned());
        if let Some(auditor) = goal.auditor {
            solver.audit_with(auditor.clone());
        }
        Machine {
            arena,
            state: State::new(context, path_uses),
            program,
            goal,
            strategy,
            solver,
            sets: None,
            summaries: Summaries::default(),
            findings: Findings::default(),
            globals: FxHashMap::default(),
            obstacle: Obstacle::Budget,
            trace: goal.traces.then(|| Trace::new(context.site)),
            adviser,
            path_uses,
            steps: 0,
            ids: 0,
            control: Control::default(),
        }
    }

    pub fn program(&self) -> &'a Program {
        self.program
    }

    pub fn goal(&self) -> Goal<'a> {
        self.goal
    }

    pub fn strategy(&self) -> Strategy {
        self.strategy
    }

    /// The state of a path that has assumed nothing.
    pub(crate) fn initial_state(&self, context: Context<'a>) -> State<'a> {
        State::new(context, self.path_uses)
    }

    /// For what depends on the path in another way than through [`State::path`].
    pub(crate) fn depend_on_path(&self) {
        self.path_uses.update(|uses| uses + 1);
    }

    pub(crate) fn path_mark(&self) -> PathMark {
        PathMark(self.path_uses.get())
    }

    /// Whether what ran since `mark` would have done the same on every path.
    pub(crate) fn is_path_independent(&self, mark: PathMark) -> bool {
        self.path_uses.get() == mark.0
    }

    /// Whether other paths may reuse what ran since `mark`. In an audit none may.
    pub(crate) fn may_cache(&self, mark: PathMark) -> bool {
        self.is_path_independent(mark) && self.goal.auditor.is_none()
    }

    /// The id of something that this path makes up.
    pub(crate) fn fresh_id(&mut self) -> u32 {
        self.depend_on_path();
        self.next_id()
    }

    /// All the work done so far.
    pub fn spent(&self) -> u64 {
        self.steps + self.solver.work() + self.sets.as_ref().map_or(0, |sets| sets.work())
    }

    pub(crate) fn sets(&mut self) -> &mut Sets {
        self.sets.get_or_insert_default()
    }

    pub fn charge(&mut self, work: u64) {
        self.steps += work;
    }

    /// A number larger than all that it gave before.
    pub fn next_id(&mut self) -> u32 {
        self.ids += 1;
        self.ids
    }

    pub fn alloc<T>(&self, item: T) -> &'a T {
        self.arena.alloc(item)
    }

    pub fn slice<T: Copy>(&self, items: &[T]) -> &'a [T] {
        self.arena.alloc_slice_copy(items)
    }

    pub(crate) fn is_trusted(&self) -> bool {
        self.state.context.checking == Checking::Trusted
    }

    /// Whether the program has any of these. If not, a proof from this search holds only in
    /// programs that have none.
    pub fn program_has(&self, features: Features) -> bool {
        let has = self.goal.analysis.effects.features().intersects(features);
        if !has {
            self.findings.absent.update(|absent| absent | features);
        }
        has
    }

    /// Runs `body` in a changed context.
    pub(crate) fn within(
        &mut self,
        change: impl FnOnce(&mut Context<'a>),
        body: impl FnOnce(&mut Self) -> Step<'a>,
    ) -> Step<'a> {
        let outer = self.state.context;
        change(&mut self.state.context);
        body(self).then(self, move |m, value| {
            m.state.context = outer;
            Step::Done(value)
        })
    }

    pub(crate) fn checking(
        &mut self,
        checking: Checking,
        body: impl FnOnce(&mut Self) -> Step<'a>,
    ) -> Step<'a> {
        if self.state.context.checking == checking {
            return body(self);
        }
        self.within(|context| context.checking = checking, body)
    }

    /// Runs `body` as part of a type, where no choice may be made.
    pub(crate) fn in_type(&mut self, body: impl FnOnce(&mut Self) -> Step<'a>) -> Step<'a> {
        self.within(
            |context| {
                context.type_depth = context.type_depth.saturating_add(1);
                context.pure = true;
                context.is_own_claim = false;
                context.strict = false;
            },
            body,
        )
    }

    /// Runs `body` to learn from what is known to have happened, where nothing is checked.
    pub fn assuming(&mut self, body: impl FnOnce(&mut Self) -> Step<'a>) -> Step<'a> {
        self.within(
            |context| {
                context.checking = Checking::Trusted;
                context.assuming = true;
                context.must_return = None;
                // What is known of a value counts data as a member of `type`, even if it is an `is`
                // that looks.
                context.strict = false;
            },
            body,
        )
    }

    /// Whether side proofs about the type at `site` have failed so often that another is not worth
    /// its work.
    pub(crate) fn is_hopeless(&self, site: ExprId) -> bool {
        let limit = if self.strategy.abstracting { 8 } else { 2 };
        self.findings
            .setbacks
            .iter()
            .filter(|failed| **failed == site)
            .count()
            >= limit
    }

    /// Whether the search has to end now, whatever work it has left.
    pub fn must_halt(&self) -> bool {
        self.arena.allocated_bytes() - self.arena.chunk_capacity() + self.solver.memory()
            > MAX_MEMORY
            || (self.goal.is_interrupted)()
    }
}
