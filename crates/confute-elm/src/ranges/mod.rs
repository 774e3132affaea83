//! Range analysis: an abstract interpretation that shows that a declaration reaches no failure.
//!
//! It joins branches where the search forks. So it gets through code with too many paths, such as a
//! view that rounds a colour somewhere, but it knows no relation between two numbers. It proves no
//! refinement, invariant or property.
//!
//! Recursion, and data that holds itself, make it a fixed point: passes repeat until nothing grew
//! after it was read.

mod boundary;
mod calls;
mod domain;
mod eval;
mod operations;
mod range;
mod state;

use crate::module::Elm;
use confute_core::{ExprId, Program, StatementId, Symbol};
use domain::{Code, Domain, Part, Set};
use range::Range;
use rustc_hash::{FxHashMap, FxHashSet};
use std::rc::Rc;

/// In steps. It is less time than the default budget of the search.
const MAX_WORK: usize = 3_000_000;

/// Why an expression has no value.
#[derive(Clone, Copy, Debug)]
enum Stop {
    /// No run gets here.
    Unreachable,
    /// A failure is not ruled out, which ends the analysis.
    MayFail,
}

type Outcome<T> = Result<T, Stop>;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Value(usize);

/// Each of these numbers is in its range.
type Facts = Vec<(Value, Range)>;

/// For a boolean: what holds if it is false and if it is true, or nothing if it cannot be that.
type Cases = [Option<Facts>; 2];

struct Entry {
    set: Set,
    /// Those that were given or looked at so far.
    parts: Vec<(Part, Value)>,
    cases: Option<Rc<Cases>>,
}

/// Some code, with its captures and arguments.
type Call = (Code, Vec<Set>);

struct Summary {
    /// Those of the call, widened by those of the recursive calls under it.
    arguments: Vec<Set>,
    result: Set,
    /// The last pass in which the call was evaluated.
    pass: usize,
    is_read: bool,
}

struct Analysis<'a> {
    elm: &'a Elm,
    program: &'a Program,
    domain: Domain,
    values: Vec<Entry>,
    /// Each value that was narrowed, and what it was before.
    trail: Vec<(Value, Set)>,
    summaries: FxHashMap<Call, Summary>,
    /// The summarised calls that are under way, and how many in place since the last of them.
    active: Vec<Call>,
    inlined: usize,
    /// Counted from 1. The next two hold for one pass.
    pass: usize,
    members: FxHashMap<ExprId, Set>,
    handed_out: FxHashSet<(Set, ExprId)>,
    small: FxHashMap<ExprId, bool>,
    recursive: FxHashMap<Symbol, bool>,
}

impl Elm {
    /// Whether the ranges of its numbers show that no use of the statement fails.
    pub fn is_safe_by_ranges(&self, statement: StatementId) -> bool {
        let mut analysis = Analysis {
            elm: self,
            program: self.program(),
            domain: Domain::new(),
            values: Vec::new(),
            trail: Vec::new(),
            summaries: FxHashMap::default(),
            active: Vec::new(),
            inlined: 0,
            pass: 0,
            members: FxHashMap::default(),
            handed_out: FxHashSet::default(),
            small: FxHashMap::default(),
            recursive: FxHashMap::default(),
        };
        loop {
            if let Err(Stop::MayFail) = analysis.run_pass(statement) {
                return false;
            }
            if !analysis.domain.is_stale {
                return !analysis.domain.is_lost;
            }
        }
    }
}

impl Analysis<'_> {
    fn run_pass(&mut self, statement: StatementId) -> Outcome<()> {
        self.pass += 1;
        self.domain.start_pass();
        self.values.clear();
        self.trail.clear();
        self.members.clear();
        self.handed_out.clear();
        let value = self.global(statement)?;
        match self.program[statement].annotation {
            Some(claim) => self.hand_out(value, claim.ty),
            None => Ok(()),
        }
    }

    fn spend(&mut self) -> Outcome<()> {
        self.domain.work += 1;
        if self.domain.work > MAX_WORK || self.domain.is_lost {
            return Err(Stop::MayFail);
        }
        Ok(())
    }

    /// Whether the tag is of a type that can hold itself.
    fn is_recursive(&mut self, tag: Symbol) -> bool {
        let elm = self.elm;
        *self.recursive.entry(tag).or_insert_with(|| {
            let constructor = elm.constructor(tag);
            constructor.is_some_and(|id| elm.world.is_recursive(elm.world[id].owner))
        })
    }
}
