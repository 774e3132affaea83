//! The state of the abstract interpreter, and the Horn clauses that it gathers.
//!
//! It asks the solver nothing. It follows both sides of each branch and joins them, so the work
//! grows with the text and not with the number of paths.

use super::values::{Calls, Node, Val, Values};
use confute_core::{Code, Effects, ExprId, Program, StatementId};
use confute_solver::{Solver, Term};
use rustc_hash::FxHashMap;

const STACK_RED_ZONE: usize = 64 << 10;
const STACK_SEGMENT: usize = 1 << 20;

/// How deep into functions two calls are compared, and kept apart.
pub const MAX_LAYERS: u32 = 4;

pub type Flow<T> = Result<T, Stop>;

#[derive(Clone, Copy, Debug)]
pub enum Stop {
    /// No run gets past this point.
    Dead,
    /// The code here may not end, for all that the analysis can tell.
    Lost(ExprId),
}

/// What is known at some point of the code.
#[derive(Clone, Default)]
pub struct Guard {
    pub conditions: Vec<Term>,
    /// The hypotheses whose flags may be in the conditions, by index.
    pub hypotheses: Vec<usize>,
    /// Values that are known to be variants.
    pub opened: Vec<Val>,
}

/// A recursive function, from a call of it that is not made by itself.
pub struct Recursion {
    pub site: ExprId,
    /// A call is a function that holds all its arguments.
    pub first: Val,
    /// Stands for each later call, once the function is seen to make one.
    pub later: Option<Val>,
    /// What `later` gives, and when.
    pub result: Option<(Guard, Val)>,
    /// It has to be shown to end.
    pub is_owed: bool,
}

pub struct RecursiveCall {
    pub recursion: usize,
    /// It is made by the later call, and not by the first.
    pub is_step: bool,
    pub guard: Guard,
    pub call: Val,
}

/// Stands for claims that are chosen afterwards. They hold wherever the flag does.
pub struct Hypothesis {
    pub flag: Term,
    pub recursion: usize,
    /// A call with its result, for postconditions. If absent, it is the invariant of the later call.
    pub returned: Option<(Val, Val)>,
}

#[derive(Default)]
pub struct Clauses {
    pub recursions: Vec<Recursion>,
    pub calls: Vec<RecursiveCall>,
    pub hypotheses: Vec<Hypothesis>,
    /// Where a run fails, or stops at an `assume`.
    pub exits: Vec<Guard>,
}

/// The number of clauses of each kind, at some moment.
#[derive(Clone, Copy)]
pub struct Mark([usize; 4]);

/// What all the calls of a recursion have in common.
#[derive(Clone)]
pub enum Shape {
    Kept(Val),
    Function(Code, Vec<Shape>),
    /// With the number of the form that they all have, if that is followed.
    Varying(Option<Term>),
}

/// A recursion that is under way.
pub struct Active {
    pub recursion: usize,
    pub shape: Shape,
    pub is_later: bool,
    pub has_widened: bool,
}

/// What the analysis knows of a program before it looks at a call.
#[derive(Clone, Copy)]
pub struct Setting<'a> {
    pub program: &'a Program,
    pub effects: &'a Effects,
    /// Some annotation may get `type` as a parameter, and so make types of data.
    pub passes_type: bool,
    /// Whether a statement is known to end: in a typed program on all arguments that do. In any
    /// other it is on all arguments, as its annotation stops the run at those that it does not allow.
    pub always_ends: &'a dyn Fn(StatementId) -> bool,
    /// Each statement, by its value.
    pub statements: &'a FxHashMap<ExprId, StatementId>,
}

pub struct Interpreter<'a> {
    pub setting: Setting<'a>,
    pub program: &'a Program,
    pub solver: &'a mut Solver,
    pub values: Values,
    pub clauses: Clauses,
    pub guard: Guard,
    pub active: Vec<Active>,
    /// The constants that are being evaluated.
    pub defining: Vec<StatementId>,
    /// How many calls of functions that always end may still be entered, one inside another, to
    /// learn about their results.
    pub inlining: Option<u32>,
    /// Some such call was not entered.
    pub has_passed_over: bool,
    /// The code under way is known to end, or it does not matter whether it does.
    pub is_excused: bool,
    /// The aim is to show that a call never returns, so each way out counts.
    pub seeks_loop: bool,
    /// A value that is let out of sight is in a type with functions, which its users may call.
    pub expects_functions: bool,
    /// What is known of the functions in the arguments that the users of the code give.
    pub given: Calls,
    /// For the code of each closure that was met, whether it mentions only what always ends.
    pub harmless: FxHashMap<ExprId, bool>,
    pub depth: u32,
    pub fuel: u64,
}

impl Clauses {
    pub fn mark(&self) -> Mark {
        Mark([
            self.recursions.len(),
            self.calls.len(),
            self.hypotheses.len(),
            self.exits.len(),
        ])
    }

    pub fn roll_back(&mut self, Mark([recursions, calls, hypotheses, exits]): Mark) {
        self.recursions.truncate(recursions);
        self.calls.truncate(calls);
        self.hypotheses.truncate(hypotheses);
        self.exits.truncate(exits);
    }
}

/// Every recursion in Rust goes through here. The fuel bounds its depth.
pub fn deep<T>(work: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(STACK_RED_ZONE, STACK_SEGMENT, work)
}

impl Interpreter<'_> {
    pub fn is_typed(&self) -> bool {
        self.program.typing.is_some()
    }

    pub fn spend(&mut self, fuel: usize, site: ExprId) -> Flow<()> {
        let owed = self
            .active
            .iter()
            .map(|it| &self.clauses.recursions[it.recursion])
            .find(|it| it.is_owed);
        let lost = Stop::Lost(owed.map_or(site, |it| it.site));
        self.fuel = self.fuel.checked_sub(fuel as u64).ok_or(lost)?;
        Ok(())
    }

    /// Some value of the program. In a typed one, each function that went into it was followed.
    pub fn computed(&mut self) -> Val {
        let calls = if self.is_typed() {
            Calls::End
        } else {
            Calls::MayLoop
        };
        self.values.unknown(calls)
    }

    pub fn all(&mut self, terms: &[Term]) -> Term {
        terms
            .iter()
            .fold(Term::TRUE, |all, term| self.solver.and(all, *term))
    }

    pub fn assume(&mut self, condition: Term) -> Flow<()> {
        match condition {
            Term::FALSE => return Err(Stop::Dead),
            Term::TRUE => {}
            _ => self.guard.conditions.push(condition),
        }
        Ok(())
    }

    /// The run goes on only if the condition holds.
    pub fn require(&mut self, condition: Term) -> Flow<()> {
        if self.seeks_loop && condition != Term::TRUE {
            let mut exit = self.guard.clone();
            exit.conditions.push(self.solver.not(condition));
            self.clauses.exits.push(exit);
        }
        self.assume(condition)
    }

    /// For a step that may fail for reasons that are not followed.
    pub fn may_fail(&mut self) {
        if self.seeks_loop {
            self.clauses.exits.push(self.guard.clone());
        }
    }

    /// Follows the first case whose condition holds, for each that may be that one, and joins them.
    pub fn cases(
        &mut self,
        tests: &[Term],
        mut case: impl FnMut(&mut Self, usize) -> Flow<Val>,
    ) -> Flow<Val> {
        let (conditions, hypotheses) = (self.guard.conditions.len(), self.guard.hypotheses.len());
        let (mut none_yet, mut returns, mut assumed) = (Term::TRUE, Term::FALSE, Vec::new());
        let mut results = Vec::new();
        for (index, test) in tests.iter().enumerate() {
            let condition = self.solver.and(none_yet, *test);
            let missed = self.solver.not(*test);
            none_yet = self.solver.and(none_yet, missed);
            let result = self.assume(condition).and_then(|()| case(self, index));
            let own = self.guard.conditions.split_off(conditions);
            let own_hypotheses = self.guard.hypotheses.split_off(hypotheses);
            match result {
                Ok(value) => {
                    let own = self.all(&own);
                    returns = self.solver.or(returns, own);
                    assumed.extend(own_hypotheses);
                    results.push((*test, value));
                }
                Err(Stop::Dead) => {}
                lost => return lost,
            }
        }
        let (_, last) = results.pop().ok_or(Stop::Dead)?;
        self.guard.hypotheses.extend(assumed);
        self.assume(returns)?;
        Ok(results
            .into_iter()
            .rfold(last, |rest, (test, value)| self.choice(test, value, rest)))
    }

    pub fn choice(&mut self, condition: Term, then: Val, otherwise: Val) -> Val {
        let node = match (&self.values[then], &self.values[otherwise]) {
            _ if then == otherwise || condition == Term::TRUE => return then,
            _ if condition == Term::FALSE => return otherwise,
            (Node::Int(a), Node::Int(b)) => Node::Int(self.solver.ite(condition, *a, *b)),
            (Node::Bool(a), Node::Bool(b)) => Node::Bool(self.solver.ite(condition, *a, *b)),
            _ => Node::Choice(condition, then, otherwise),
        };
        self.values.add(node)
    }

    /// Follows code that may never run. What it would show is not assumed afterwards.
    pub fn aside(&mut self, work: impl FnOnce(&mut Self) -> Flow<()>) -> Flow<()> {
        let start = self.guard.clone();
        let outcome = work(self);
        self.guard = start;
        match outcome {
            Err(Stop::Dead) => Ok(()),
            other => other,
        }
    }

    /// Follows code that is known to end, to learn from it. If that fails, nothing has happened.
    pub fn learn<T>(&mut self, work: impl FnOnce(&mut Self) -> Flow<T>) -> Option<Flow<T>> {
        let (start, mark) = (self.guard.clone(), self.clauses.mark());
        // Its calls are no steps of the recursions that are owed.
        let active = (!self.is_excused).then(|| std::mem::take(&mut self.active));
        let was_excused = std::mem::replace(&mut self.is_excused, true);
        let reserve = self.fuel / 2;
        self.fuel -= reserve;
        let outcome = work(self);
        if let Some(active) = active {
            self.active = active;
        }
        self.is_excused = was_excused;
        self.fuel += reserve;
        if let Err(Stop::Lost(_)) = outcome {
            self.guard = start;
            self.clauses.roll_back(mark);
            return None;
        }
        Some(outcome)
    }
}
