//! The state of one run, its bounds, and the ways in which it stops.

use crate::state::{Arms, Frame, Guesses, Oracle, Progress, Watch};
use crate::value::{Contract, Identity, Memo, Shared, Value, Weak, Wrapper, live_bytes};
use crate::{Limit, Stuck};
use confute_core::{Expected, ExprId, Failure, Fault, Program, StatementId, Step, Symbol, Witness};
use confute_sets::Sets;
use rustc_hash::FxHashMap;
use std::cell::RefCell;
use std::ops::Range;
use std::sync::atomic::{AtomicBool, Ordering};

/// The fuel between two looks at the memory and at the flag that cancels.
const INSPECTION_INTERVAL: u64 = 1 << 12;
/// What a level of [`Machine::nested`] is taken to cost.
const NESTING_BYTES: usize = 600;
const STACK_RED_ZONE: usize = 128 << 10;
const STACK_SEGMENT: usize = 4 << 20;

pub type Run<T> = Result<T, Stop>;

pub enum Stop {
    Failed(Box<Failure>),
    Assumed(ExprId),
    Stuck(Stuck, ExprId),
    Limit(Limit),
    Opaque(Symbol),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Mode {
    /// Every choice comes from the witness.
    Replay,
    /// `pick` finds a member by itself, and checks leave stamps on data so as not to walk it again.
    Run,
}

impl Mode {
    pub fn memory_limit(self) -> usize {
        match self {
            Mode::Replay => 256 << 20,
            Mode::Run => 1 << 30,
        }
    }
}

/// What holds for the extent of a call or a check.
#[derive(Clone, Copy)]
pub struct Context {
    /// The statement that is to blame for a failure now.
    pub owner: StatementId,
    /// This statement is evaluating a type or a predicate: a choice is its fault, and results are
    /// not checked.
    pub in_type: Option<StatementId>,
    /// The witness's probes may be tried.
    pub probing: bool,
    /// A sample is being admitted: made-up functions and tokens join the types that they are tested
    /// against.
    pub offering: bool,
    /// `type` holds no data, as under `is`.
    pub strict: bool,
    /// The predicate being evaluated, in which an undecided `is` may be guessed.
    pub predicate: Option<ExprId>,
    /// What the current check began with, and where its steps start in [`Machine::path`].
    pub subject: Subject,
    pub path_start: usize,
    /// The value must be in the type at hand for its contract to hold: no union or complement lies
    /// in between.
    pub binding: bool,
}

#[derive(Clone, Copy)]
pub enum Subject {
    Target(Contract),
    ProbeResult(Contract),
    Promised(Contract),
    Tested(ExprId),
}

/// A probe that is under way.
pub struct OpenProbe {
    pub index: usize,
    pub subject: Subject,
    /// Its steps in [`Machine::path`].
    pub path: Range<usize>,
    /// Absent until the sample has been built.
    pub value: Value,
}

impl Context {
    pub fn inside_type(self) -> Context {
        Context {
            in_type: self.in_type.or(Some(self.owner)),
            ..self
        }
    }

    pub fn of(owner: StatementId) -> Context {
        Context {
            owner,
            in_type: None,
            probing: false,
            offering: false,
            strict: false,
            predicate: None,
            subject: Subject::Tested(ExprId(0)),
            path_start: 0,
            binding: false,
        }
    }
}

pub struct Machine<'a> {
    pub program: &'a Program,
    pub witness: &'a Witness,
    pub mode: Mode,
    pub context: Context,
    /// The expression that is being finished, or that gave the latest value.
    pub at: ExprId,
    /// The continuation, and the operands that wait in it.
    pub frames: Vec<Frame>,
    pub operands: Vec<Value>,
    pub globals: FxHashMap<StatementId, Value>,
    /// The memos that were filled, oldest first.
    pub memos: Vec<Weak<RefCell<Option<Value>>>>,
    pub progress: Progress,
    pub arms: Arms,
    pub open_probes: Vec<OpenProbe>,
    /// A probe was dropped because its sample did not fit or it got stuck.
    pub doubted: bool,
    pub path: Vec<Step>,
    pub guesses: Guesses,
    /// Arrows that predicates require of functions, which no wrapper can carry.
    pub claimed_arrows: FxHashMap<Identity, Wrapper>,
    pub sets: Option<Box<Sets>>,
    pub fuel: u64,
    pub cancel: Option<&'a AtomicBool>,
    pub watch: Option<Watch>,
    pub oracle: Option<Oracle<'a>>,
    /// How many loops of evaluation are under way, one inside another.
    pub drives: usize,
    next_inspection: u64,
    nesting: usize,
    next_identity: Identity,
}

impl<'a> Machine<'a> {
    pub fn new(program: &'a Program, witness: &'a Witness, mode: Mode, fuel: u64) -> Self {
        Machine {
            program,
            witness,
            mode,
            context: Context::of(StatementId(0)),
            at: ExprId(0),
            frames: Vec::with_capacity(16),
            operands: Vec::with_capacity(16),
            globals: FxHashMap::default(),
            memos: Vec::new(),
            progress: Progress::new(witness),
            arms: Arms::default(),
            open_probes: Vec::new(),
            doubted: false,
            path: Vec::new(),
            guesses: Guesses::default(),
            claimed_arrows: FxHashMap::default(),
            sets: None,
            fuel,
            cancel: None,
            watch: None,
            oracle: None,
            drives: 0,
            next_inspection: fuel,
            nesting: 0,
            next_identity: 0,
        }
    }

    #[inline]
    pub fn spend(&mut self, fuel: usize) -> Run<()> {
        self.fuel = self.fuel.saturating_sub(fuel as u64);
        if self.fuel <= self.next_inspection {
            self.inspect()
        } else {
            Ok(())
        }
    }

    #[cold]
    fn inspect(&mut self) -> Run<()> {
        self.next_inspection = self.fuel.saturating_sub(INSPECTION_INTERVAL);
        if self.fuel == 0 {
            Err(Stop::Limit(Limit::Fuel))
        } else if self.cancel.is_some_and(|flag| flag.load(Ordering::Relaxed)) {
            Err(Stop::Limit(Limit::Cancelled))
        } else {
            self.reserve(0)
        }
    }

    /// Stops the run unless `bytes` more fit in the memory bound.
    pub fn reserve(&self, bytes: usize) -> Run<()> {
        let stacks = size_of_val(&self.frames[..])
            + size_of_val(&self.operands[..])
            + self.nesting * NESTING_BYTES;
        let total =
            (live_bytes() + stacks + size_of_val(&self.progress.tables[..])).saturating_add(bytes);
        if total > self.mode.memory_limit() {
            Err(Stop::Limit(Limit::Memory))
        } else {
            Ok(())
        }
    }

    /// Every recursion in Rust goes through here, which grows the stack and counts it as memory.
    #[inline]
    pub fn nested<T>(&mut self, work: impl FnOnce(&mut Self) -> Run<T>) -> Run<T> {
        self.spend(1)?;
        self.nesting += 1;
        let result = stacker::maybe_grow(STACK_RED_ZONE, STACK_SEGMENT, || work(self));
        self.nesting -= 1;
        result
    }

    /// Does `work` in another context. The place of the run is kept too.
    pub fn within<T>(&mut self, context: Context, work: impl FnOnce(&mut Self) -> T) -> T {
        let outer = (std::mem::replace(&mut self.context, context), self.at);
        let result = work(self);
        (self.context, self.at) = outer;
        result
    }

    /// The first of `count` identities that nothing has yet.
    pub fn identities(&mut self, count: usize) -> Identity {
        self.next_identity += count as Identity;
        self.next_identity - count as Identity
    }

    pub fn empty_memo() -> Memo {
        Shared::new(RefCell::new(None))
    }

    pub fn fill(&mut self, memo: &Memo, value: Value) {
        memo.replace(Some(value));
        // Only replays take checkpoints, which hold an index into the list.
        if self.mode == Mode::Run && self.memos.len() == self.memos.capacity() {
            self.memos.retain(|memo| memo.upgrade().is_some());
            self.memos.reserve(self.memos.len());
        }
        self.memos.push(memo.downgrade());
    }

    /// Empties all memos but the first `keep`.
    pub fn forget_memos(&mut self, keep: usize) {
        for memo in self.memos.drain(keep..).filter_map(|memo| memo.upgrade()) {
            memo.take();
        }
    }

    pub fn fail<T>(&self, fault: Fault) -> Run<T> {
        Err(Stop::Failed(self.failure(fault)))
    }

    pub fn wrong_kind<T>(&self, expected: Expected, found: &Value) -> Run<T> {
        self.fail(Fault::WrongKind {
            expected,
            found: self.snapshot(found),
        })
    }

    pub fn stuck<T>(&self, why: Stuck) -> Run<T> {
        Err(Stop::Stuck(why, self.at))
    }
}

impl Drop for Machine<'_> {
    /// A memo may hold the value that holds it, and nothing else makes a cycle.
    fn drop(&mut self) {
        self.forget_memos(0);
    }
}
