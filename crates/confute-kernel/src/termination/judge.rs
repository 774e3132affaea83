//! The questions that the analysis answers, and what it keeps of one program.

use super::contracts::passes_type;
use super::guide::Guide;
use super::invariants::Checker;
use super::state::{Clauses, Flow, Guard, Interpreter, Setting, Stop};
use super::text::{Scan, scan};
use super::values::{Calls, Node, Val, Values};
use confute_core::{Code, Datum, Effects, Expr, ExprId, Program, StatementId, Traits, mentions};
use confute_solver::{Path, Solver};
use rustc_hash::{FxHashMap, FxHashSet};
use std::sync::OnceLock;

/// For each attempt: how many levels of the program's own functions are entered, though they are
/// known to end, to learn about their results. With none, built-in ones are not entered either.
const INLINING: [Option<u32>; 3] = [None, Some(0), Some(3)];
/// For one attempt: the expressions to evaluate, and the solver's work.
const FUEL: u64 = 12_000;
const WORK: u64 = 300_000;
/// The same, where a type asks for the proof.
const ASKED_WORK: u64 = 1_500_000;
const QUERY_WORK: u64 = 20_000;
/// A function that is not shown to end may still do so on the arguments of a caller. That is tried
/// unless its failure took this much work, in which each caller that failed in turn counts as well.
const HOPELESS: u64 = 40_000;
const FAILED_CALLER: u64 = HOPELESS / 3;
/// The members of a larger group are not followed into one another.
const MAX_NESTED_GROUP: usize = 4;

/// On failure, the recursive function or the call that may not end.
pub type Ending = Result<(), ExprId>;

type Question<'q> = &'q dyn Fn(&mut Interpreter) -> Flow<()>;

#[derive(Clone, Copy)]
struct Answer {
    ending: Ending,
    /// What it took, and what the failures that it rests on did, apart from the solver.
    work: u64,
    /// It is the failure of another statement, and this one was not looked at.
    is_inherited: bool,
}

impl Answer {
    const EVIDENT: Answer = Answer {
        ending: Ok(()),
        work: 0,
        is_inherited: false,
    };
}

/// What is known of the termination of one program. It is found out when it is first asked for.
pub struct Knowledge {
    guide: &'static dyn Guide,
    /// By statement.
    always_ends: Vec<OnceLock<Answer>>,
    /// Whether size change shows it of the group that starts with this statement.
    groups: Vec<OnceLock<bool>>,
    statements: OnceLock<FxHashMap<ExprId, StatementId>>,
    passes_type: OnceLock<bool>,
}

impl Knowledge {
    pub fn new(program: &Program, guide: &'static dyn Guide) -> Knowledge {
        Knowledge {
            guide,
            always_ends: program.statements.iter().map(|_| OnceLock::new()).collect(),
            groups: program.statements.iter().map(|_| OnceLock::new()).collect(),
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
        let (statement, general) = (&self.program[id], self.answer(id));
        let may_do_better = match self.program.typing {
            Some(_) => statement.annotation.is_some_and(|it| it.seals),
            None => self.has_trait(id, Traits::CALLS_UNKNOWN),
        };
        if general.ending.is_ok() || !may_do_better || general.is_inherited {
            return general.ending;
        }
        self.ask_about(id, &|it| it.exercise_statement(id, Calls::End))
            .ending
    }

    /// Whether a call, with all its arguments, is shown never to return. Nor does it fail or stop at
    /// an `assume`, unless in the check of an annotation.
    pub fn never_returns(self, call: &Datum) -> bool {
        let (mut solver, mut values) = (new_solver(), Values::default());
        let call = values.datum(&mut solver, call);
        let Node::Function(Code::Lambda(code), _) = values[call] else {
            return false;
        };
        // Code that ends may still fail, so none is passed over.
        let mut it = interpreter(self.setting(&|_| false), &mut solver, values, None);
        it.is_excused = true;
        it.seeks_loop = true;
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
        let Answer { ending, work, .. } = self.attempt(
            self.setting(&|id| self.always_ends(id).is_ok()),
            solver,
            Some(call),
            question,
        );
        (ending, work)
    }

    /// Whether this is the code of a function that ends on all arguments that do.
    pub(crate) fn is_known_to_end(self, code: ExprId) -> bool {
        self.statements()
            .get(&code)
            .is_some_and(|id| self.always_ends(*id).is_ok())
    }

    /// See [`Setting::always_ends`].
    fn always_ends(self, id: StatementId) -> Ending {
        self.answer(id).ending
    }

    fn answer(self, id: StatementId) -> Answer {
        if self.program.typing.is_none() && !self.has_trait(id, Traits::MAY_DIVERGE) {
            return Answer::EVIDENT;
        }
        let known = &self.known.always_ends[id.0 as usize];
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

    fn settle(self, id: StatementId) -> Answer {
        let (statement, group) = (&self.program[id], &self.program[id].group);
        let Scan {
            is_plain,
            mentioned,
        } = scan(self.program, statement.value);
        let is_vouched = self
            .program
            .typing
            .as_ref()
            .is_some_and(|it| it.ending_recursions.contains(&id));
        let is_first_order =
            self.program.typing.is_some() || !self.has_trait(id, Traits::CALLS_UNKNOWN);
        let is_evident = is_vouched
            || is_plain && is_first_order && mentioned.iter().all(|other| other.0 < group.start);
        let earlier = mentioned
            .into_iter()
            .filter(|other| other.0 < group.start)
            .map(|other| self.answer(other));
        let worst = earlier
            .filter(|it| it.ending.is_err())
            .max_by_key(|it| it.work);
        match worst {
            None if is_evident => return Answer::EVIDENT,
            Some(worst) if worst.work > HOPELESS => {
                return Answer {
                    is_inherited: true,
                    ..worst
                };
            }
            _ if group.len() > 1
                && self.program.typing.is_some()
                && *self.known.groups[group.start as usize].get_or_init(|| self.group_ends(id)) =>
            {
                return Answer::EVIDENT;
            }
            _ if group.len() > MAX_NESTED_GROUP
                && !matches!(self.program[statement.value], Expr::Type(_)) =>
            {
                return Answer {
                    ending: Err(statement.value),
                    work: HOPELESS + 1,
                    is_inherited: false,
                };
            }
            _ => {}
        }
        let own = self.ask_about(id, &|it| {
            if !it.is_typed() {
                return it.exercise_statement(id, Calls::MayLoop);
            }
            let value = it.global(id, statement.value)?;
            it.release(value, statement.value)
        });
        Answer {
            work: own.work + worst.map_or(0, |it| it.work + FAILED_CALLER),
            ..own
        }
    }

    fn group_ends(self, id: StatementId) -> bool {
        let group = self.program[id].group.clone();
        let members: Vec<ExprId> = group
            .map(|it| self.program[StatementId(it)].value)
            .collect();
        let always_ends = self.ends_before(id);
        INLINING.into_iter().any(|inlining| {
            let mut solver = new_solver();
            let mut it = interpreter(
                self.setting(&always_ends),
                &mut solver,
                Values::default(),
                inlining,
            );
            let Ok(callers) = it.follow_group(&members) else {
                return false;
            };
            it.descends(0..members.len(), |call| callers[call])
                && Checker::new(&mut it, self.known.guide, Path::ROOT, WORK)
                    .first_unranked()
                    .is_none()
        })
    }

    /// The statements that an answer about `id` may rely on: those before its group that always end.
    fn ends_before(self, id: StatementId) -> impl Fn(StatementId) -> bool {
        let start = self.program[id].group.start;
        move |other| other.0 < start && self.always_ends(other).is_ok()
    }

    fn has_trait(self, id: StatementId, wanted: Traits) -> bool {
        self.effects.traits(self.program[id].value).contains(wanted)
    }

    fn ask_about(self, id: StatementId, question: Question) -> Answer {
        let always_ends = self.ends_before(id);
        self.attempt(
            self.setting(&always_ends),
            &mut new_solver(),
            None,
            question,
        )
    }

    fn attempt(
        self,
        setting: Setting,
        solver: &mut Solver,
        start: Option<&OpenCall>,
        question: Question,
    ) -> Answer {
        let (path, allowed) = start.map_or((Path::ROOT, WORK), |call| (call.path, ASKED_WORK));
        let (mut ending, mut work) = (Ok(()), 0);
        for inlining in INLINING {
            let mut it = interpreter(
                setting,
                solver,
                start.map_or_else(Values::default, |call| call.values.clone()),
                inlining,
            );
            let outcome = question(&mut it);
            work += 4 * (FUEL - it.fuel) + it.values.count() as u64;
            let mut checker = Checker::new(&mut it, self.known.guide, path, allowed);
            let doubt = match outcome {
                Err(Stop::Lost(site)) => Some(site),
                _ => checker.first_unranked(),
            };
            // More detail would only take more work.
            let is_spent = checker.is_spent() || it.fuel < FUEL / 4;
            if !(is_spent && doubt.is_some() && ending.is_err()) {
                ending = doubt.map_or(Ok(()), Err);
            }
            if ending.is_ok() || is_spent || !it.has_passed_over {
                break;
            }
        }
        Answer {
            ending,
            work,
            is_inherited: false,
        }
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
        seeks_loop: false,
        given: Calls::End,
        expects_functions: false,
        harmless: FxHashMap::default(),
        depth: 0,
        fuel: FUEL,
    }
}
