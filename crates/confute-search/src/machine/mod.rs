//! The forking machine.
//!
//! Its operations are plain functions that return a [`Step`], joined with [`Step::then`]. They run
//! on the Rust stack until a path forks or the stack gets deep. Then they return
//! [`Step::Suspended`], and each `then` on the way out leaves its continuation in the arena, where
//! all the branches share it.

mod control;
mod driver;
mod nested;
mod terms;

pub use control::*;
pub use driver::*;
pub use nested::*;

use crate::Obstacle;
use crate::analysis::Analysis;
use crate::data::{Checking, Context, State, Value};
use crate::proof::Summaries;
use crate::search::RandomChoices;
use bumpalo::Bump;
use confute_core::Features;
use confute_core::{ExprId, Program, StatementId};
use confute_sets::Sets;
use confute_solver::{External, Solver};
use rustc_hash::{FxHashMap, FxHashSet};
use std::cell::Cell;
use std::sync::Arc;

/// The bytes that one search may hold.
const MAX_MEMORY: usize = 240 << 20;

/// How one search treats calls.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Strategy {
    /// Replace calls by what is known of their results, which can close infinitely many paths at
    /// once.
    pub abstracting: bool,
    /// Infer bounds on integers and lengths too, and not only shapes.
    pub inferring: bool,
    /// Those include equations, slopes and remainders with factors other than 1.
    pub tries_factors: bool,
    /// The place of the target's parameter on which the proof is by induction.
    pub subject: Option<usize>,
    /// How many remembered calls may be unfolded, with forks, to rule out one failure.
    pub unfoldings: u8,
    /// How deep recursion is run in place before it is summarised.
    pub speculation: u16,
}

/// What a search is asked.
#[derive(Clone, Copy)]
pub struct Goal<'a> {
    pub analysis: &'a Analysis<'a>,
    pub target: StatementId,
    /// Whether a statement's type must not be relied on.
    pub is_banned: &'a dyn Fn(StatementId) -> bool,
    pub external: Option<&'a Arc<External>>,
    /// Whether the time is up, or the check was cancelled.
    pub is_interrupted: &'a dyn Fn() -> bool,
}

/// What a search has noticed on any of its paths.
#[derive(Default)]
pub struct Findings {
    pub lemmas: Vec<StatementId>,
    /// The features on whose absence it has relied.
    pub absent: Cell<Features>,
    /// See [`Proof::overlooks_choices`](crate::Proof::overlooks_choices).
    pub overlooks_choices: bool,
    pub abstracted: bool,
    pub by_induction: bool,
    pub by_inference: bool,
    /// It met a recursive call, which inference might say more about.
    pub met_recursion: bool,
    /// The claims that were probed, each with its domain and whether a probe got past that.
    pub probed: Vec<(ExprId, ExprId, bool)>,
    /// The places of the types about which a side proof failed, once for each failure.
    pub setbacks: Vec<ExprId>,
    /// The branches of the program that were taken.
    pub reached: FxHashSet<ExprId>,
    /// How many replays ran out of fuel.
    pub endless_replays: u32,
    /// How many probes were followed to their end.
    pub passed: u64,
}

pub struct Machine<'a> {
    pub arena: &'a Bump,
    pub program: &'a Program,
    pub goal: Goal<'a>,
    pub strategy: Strategy,
    pub state: State<'a>,
    pub solver: Solver,
    /// Built on first use, as most checks need none.
    sets: Option<Box<Sets>>,
    pub summaries: Summaries<'a>,
    pub findings: Findings,
    /// Present in a random run, which must then not count towards a proof.
    pub random_choices: Option<RandomChoices>,
    /// The values of the statements that are the same on every path.
    pub globals: FxHashMap<StatementId, Value<'a>>,
    /// Counts the times that a path was consulted or changed. What runs while it stands still can
    /// be cached.
    pub path_uses: u64,
    /// Why the last path was cut.
    pub obstacle: Obstacle,
    steps: u64,
    ids: u32,
    control: Control<'a>,
}

impl<'a> Machine<'a> {
    pub fn new(arena: &'a Bump, goal: Goal<'a>, strategy: Strategy) -> Self {
        let program = goal.analysis.program;
        let context = Context::new(program[goal.target].value, strategy.abstracting);
        Machine {
            arena,
            program,
            goal,
            strategy,
            state: State::new(context),
            solver: Solver::new(goal.external.cloned()),
            sets: None,
            summaries: Summaries::default(),
            findings: Findings::default(),
            random_choices: None,
            globals: FxHashMap::default(),
            path_uses: 0,
            obstacle: Obstacle::Budget,
            steps: 0,
            ids: 0,
            control: Control::default(),
        }
    }

    /// All the work done so far.
    pub fn spent(&self) -> u64 {
        self.steps + self.solver.work() + self.sets.as_ref().map_or(0, |sets| sets.work())
    }

    pub fn sets(&mut self) -> &mut Sets {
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

    pub fn is_trusted(&self) -> bool {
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
    pub fn within(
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

    pub fn checking(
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
    pub fn in_type(&mut self, body: impl FnOnce(&mut Self) -> Step<'a>) -> Step<'a> {
        self.within(
            |context| {
                (context.type_depth, context.pure) = (context.type_depth.saturating_add(1), true)
            },
            body,
        )
    }

    /// Runs `body` to learn from what is known to have happened, where nothing is checked.
    pub fn assuming(&mut self, body: impl FnOnce(&mut Self) -> Step<'a>) -> Step<'a> {
        self.within(
            |context| (context.checking, context.assuming) = (Checking::Trusted, true),
            body,
        )
    }

    /// Whether side proofs about the type at `site` have failed so often that another is not worth
    /// its work.
    pub fn is_hopeless(&self, site: ExprId) -> bool {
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
