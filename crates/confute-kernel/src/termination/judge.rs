//! The questions that the analysis answers, and what it keeps of one program.

use super::contracts::passes_type;
use super::guide::Guide;
use super::invariants::Checker;
use super::state::{Clauses, Flow, Guard, Interpreter, Setting, Stop};
use super::text::{Scan, scan};
use super::values::{Env, Node, Val, Values};
use confute_core::{Code, Datum, Effects, ExprId, Program, StatementId, Traits, mentions};
use confute_solver::{Path, Solver};
use rustc_hash::{FxHashMap, FxHashSet};
use std::sync::OnceLock;

/// For each attempt: how many levels of the program's own functions are entered, though they are
/// known to end, to learn about their results. With none, built-in ones are not entered either.
const INLINING: [Option<u32>; 3] = [None, Some(0), Some(3)];
/// For one attempt: the expressions to evaluate, and the solver's work.
const FUEL: u64 = 30_000;
const WORK: u64 = 300_000;
const QUERY_WORK: u64 = 20_000;

/// On failure, the recursive function or the call that may not end.
pub type Ending = Result<(), ExprId>;

type Question<'q> = &'q dyn Fn(&mut Interpreter) -> Flow<()>;

/// What is known of the termination of one program. It is found out when it is first asked for.
pub struct Knowledge {
    guide: &'static dyn Guide,
    /// By statement, for a typed program.
    always_ends: Vec<OnceLock<Ending>>,
    statements: OnceLock<FxHashMap<ExprId, StatementId>>,
    passes_type: OnceLock<bool>,
}

impl Knowledge {
    pub fn new(program: &Program, guide: &'static dyn Guide) -> Knowledge {
        let typed = program
            .statements
            .iter()
            .filter(|_| program.typing.is_some());
        Knowledge {
            guide,
            always_ends: typed.map(|_| OnceLock::new()).collect(),
            statements: OnceLock::new(),
            passes_type: OnceLock::new(),
        }
    }
}

/// A call in the middle of a search. Its terms are those of the search's solver.
pub struct OpenCall {
    pub values: Values,
    pub function: Val,
    pub arguments: Vec<Val>,
    pub path: Path,
    pub site: ExprId,
}

#[derive(Clone, Copy)]
pub struct Judge<'a> {
    pub(crate) program: &'a Program,
    pub(crate) effects: &'a Effects,
    pub(crate) known: &'a Knowledge,
}

impl Judge<'_> {
    /// Whether the statement ends, and so does each call that its type allows. The functions that it
    /// is given are taken to end.
    pub fn statement_ends(self, id: StatementId) -> Ending {
        let (statement, general) = (&self.program[id], self.always_ends(id));
        let is_refined = statement.annotation.is_some_and(|it| it.seals);
        if general.is_ok() || self.program.typing.is_some() && !is_refined {
            return general;
        }
        self.ask_about(id, &|it| {
            let ty = statement
                .annotation
                .and_then(|annotation| it.type_value(annotation.ty, &mut Env::default()));
            let value = it.eval(statement.value, &mut Env::default())?;
            it.exercise(value, ty, statement.value)
        })
    }

    /// Whether a call, with all its arguments, is shown never to return. Nor does it get to an
    /// error, an assertion or an `assume` that stops it.
    pub fn never_returns(self, call: &Datum) -> bool {
        let (mut solver, mut values) = (new_solver(), Values::default());
        let call = values.datum(&mut solver, call);
        let Node::Function(Code::Lambda(code), _) = values[call] else {
            return false;
        };
        // Code that ends may still fail, so none is passed over.
        let mut it = interpreter(self.setting(&|_| false), &mut solver, values, None);
        it.is_excused = true;
        let end = match it.call_recursive(call, code) {
            Ok(_) => Some(it.guard.clone()),
            Err(Stop::Dead) => None,
            Err(Stop::Lost(_)) => return false,
        };
        Checker::new(&mut it, self.known.guide, Path::ROOT, WORK).never_ends(end)
    }

    /// Whether the call ends wherever its path is taken, and the work that this took beside the
    /// solver's.
    pub(crate) fn call_ends(self, solver: &mut Solver, call: &OpenCall) -> (Ending, u64) {
        let question: Question = &|it| it.call(call.function, &call.arguments, call.site).map(drop);
        self.attempt(
            self.setting(&|id| self.always_ends(id).is_ok()),
            solver,
            call.path,
            &call.values,
            question,
        )
    }

    /// Whether this is the code of a function that ends on all arguments that do.
    pub(crate) fn is_known_to_end(self, code: ExprId) -> bool {
        self.statements()
            .get(&code)
            .is_some_and(|id| self.always_ends(*id).is_ok())
    }

    /// See [`Setting::always_ends`].
    fn always_ends(self, id: StatementId) -> Ending {
        let value = self.program[id].value;
        let Some(known) = self.known.always_ends.get(id.0 as usize) else {
            let may_diverge = self.effects.traits(value).contains(Traits::MAY_DIVERGE);
            return if may_diverge { Err(value) } else { Ok(()) };
        };
        if known.get().is_none() {
            // Each needs only earlier ones, so in this order none waits for another.
            for earlier in self.unsettled_dependencies(id) {
                self.known.always_ends[earlier.0 as usize].get_or_init(|| self.settle(earlier));
            }
        }
        *known.get_or_init(|| self.settle(id))
    }

    fn unsettled_dependencies(self, id: StatementId) -> Vec<StatementId> {
        let (mut pending, mut seen) = (vec![id], FxHashSet::default());
        while let Some(next) = pending.pop() {
            let is_new = |it: &StatementId| {
                self.known.always_ends[it.0 as usize].get().is_none() && seen.insert(*it)
            };
            pending.extend(mentions(self.program, next).into_iter().filter(is_new));
        }
        let mut found: Vec<StatementId> = seen
            .into_iter()
            .filter(|it| it.0 < self.program[id].group.start)
            .collect();
        found.sort_unstable();
        found
    }

    fn settle(self, id: StatementId) -> Ending {
        let statement = &self.program[id];
        if let Scan::EndsIf(others) = scan(self.program, self.effects, id)
            && others
                .into_iter()
                .all(|other| self.always_ends(other).is_ok())
        {
            return Ok(());
        }
        self.ask_about(id, &|it| {
            let value = it.global(id, statement.value)?;
            it.release(value, statement.value)
        })
    }

    /// It relies only on the statements before the group of `id`.
    fn ask_about(self, id: StatementId, question: Question) -> Ending {
        let always_ends = |other: StatementId| {
            other.0 < self.program[id].group.start && self.always_ends(other).is_ok()
        };
        self.attempt(
            self.setting(&always_ends),
            &mut new_solver(),
            Path::ROOT,
            &Values::default(),
            question,
        )
        .0
    }

    fn attempt(
        self,
        setting: Setting,
        solver: &mut Solver,
        path: Path,
        values: &Values,
        question: Question,
    ) -> (Ending, u64) {
        let (mut ending, mut work) = (Ok(()), 0);
        for inlining in INLINING {
            let mut it = interpreter(setting, solver, values.clone(), inlining);
            let outcome = question(&mut it);
            work += 4 * (FUEL - it.fuel) + it.values.count() as u64;
            let doubt = match outcome {
                // More detail would only take more fuel.
                Err(Stop::Lost(site)) if it.fuel < FUEL / 4 => {
                    return (ending.and(Err(site)), work);
                }
                Err(Stop::Lost(site)) => Some(site),
                _ => Checker::new(&mut it, self.known.guide, path, WORK).first_unranked(),
            };
            ending = doubt.map_or(Ok(()), Err);
            if ending.is_ok() || !it.has_passed_over {
                break;
            }
        }
        (ending, work)
    }

    fn statements(&self) -> &FxHashMap<ExprId, StatementId> {
        let values = self.program.statements.iter().map(|it| it.value);
        self.known
            .statements
            .get_or_init(|| values.zip((0..).map(StatementId)).collect())
    }

    fn setting<'s>(&'s self, always_ends: &'s dyn Fn(StatementId) -> bool) -> Setting<'s> {
        let is_untyped = self.program.typing.is_none();
        Setting {
            program: self.program,
            effects: self.effects,
            passes_type: is_untyped
                && *self
                    .known
                    .passes_type
                    .get_or_init(|| passes_type(self.program, self.effects)),
            always_ends,
            statements: self.statements(),
        }
    }
}

fn new_solver() -> Solver {
    let mut solver = Solver::new(None);
    solver.set_effort(QUERY_WORK);
    solver
}

fn interpreter<'a>(
    setting: Setting<'a>,
    solver: &'a mut Solver,
    values: Values,
    inlining: Option<u32>,
) -> Interpreter<'a> {
    Interpreter {
        setting,
        program: setting.program,
        solver,
        values,
        clauses: Clauses::default(),
        guard: Guard::default(),
        active: Vec::new(),
        defining: Vec::new(),
        inlining,
        has_passed_over: false,
        is_excused: false,
        depth: 0,
        fuel: FUEL,
    }
}
