//! Concrete runs that tell which values reach a hole.
//!
//! A *tap* is the text `match (a, (b, ())) with _ -> ? end`. Each becomes a call of a function
//! that can be swapped between runs. One of these fails with its argument, which brings the
//! values out of the interpreter.

use crate::samples::{Sampler, literal};
use confute_core::*;
use confute_frontend::edits::contains;
use confute_frontend::simple_type::SimpleType;
use confute_interp::{Goal, Outcome, Replay, RunOptions};

const SAMPLE_FUEL: u64 = 10_000;
const REPLAY_FUEL: u64 = 1_000_000;
const INPUTS: usize = 6;

/// What a tap does when a run reaches it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Setting {
    True,
    False,
    Report,
}

pub enum Trial<'a> {
    /// A statement that calls a target, and the answers to `input`.
    Sample(StatementId, Vec<IBig>),
    Witness(StatementId, &'a Witness),
}

pub enum RunResult {
    Passed,
    /// The arguments are not in the domain.
    Rejected,
    Unfinished,
    /// The tap with this index reported these values.
    Reached {
        tap: usize,
        values: Vec<Snapshot>,
        is_rejection: bool,
    },
    Failed(Box<Failure>),
}

pub struct Instrumented {
    program: Program,
    effects: Effects,
    /// The statement that each tap calls, and its value for each setting.
    taps: Vec<(StatementId, [ExprId; 3])>,
}

/// The scrutinee and the hole of a tap, and which of `places` holds it.
fn tap_of(program: &Program, expr: &Expr, places: &[Span]) -> Option<(ExprId, ExprId, usize)> {
    let Expr::Match { scrutinee, arms } = expr else {
        return None;
    };
    let hole = arms
        .first()
        .map(|arm| arm.body)
        .filter(|body| matches!(program[*body], Expr::Hole))?;
    Some((
        *scrutinee,
        hole,
        places
            .iter()
            .position(|place| contains(*place, program.span(hole)))?,
    ))
}

/// The scrutinees of the taps in `place`. Elm has one for each copy of a refinement.
pub fn scrutinees(program: &Program, place: Span) -> impl Iterator<Item = ExprId> {
    program
        .exprs()
        .iter()
        .filter_map(move |expr| Some(tap_of(program, expr, &[place])?.0))
}

impl Instrumented {
    /// Each of `places` holds one tap. All ids of `original` keep their meaning, so that its
    /// witnesses replay here.
    pub fn new(original: &Program, places: &[Span]) -> Instrumented {
        let mut program = Program::default();
        program.statements = original.statements.clone();
        program.integers = original.integers;
        let symbols = (0..)
            .map(Symbol)
            .take_while(|symbol| original.symbol(original.name(*symbol)) == Some(*symbol));
        symbols.for_each(|symbol| _ = program.intern(original.name(symbol)));
        let statement_of = |tap: usize| StatementId((original.statements.len() + tap) as u32);
        let mut exprs = original.exprs().to_vec();
        for (index, expr) in original.exprs().iter().enumerate() {
            if let Some((scrutinee, hole, tap)) = tap_of(original, expr, places) {
                exprs[hole.0 as usize] = Expr::Var(Slot::Global(statement_of(tap)));
                exprs[index] = Expr::Apply(hole, [scrutinee].into());
            }
        }
        (0..)
            .zip(exprs)
            .for_each(|(id, expr)| _ = program.add(expr, original.span(ExprId(id))));
        let taps = (0..places.len())
            .map(|tap| add_tap(&mut program, tap))
            .collect();
        Instrumented {
            effects: Effects::of(&program),
            program,
            taps,
        }
    }

    pub fn program(&self) -> &Program {
        &self.program
    }

    pub fn set(&mut self, setting: impl Fn(usize) -> Setting) {
        for (tap, (statement, values)) in self.taps.iter().enumerate() {
            self.program.statements[statement.0 as usize].value = values[setting(tap) as usize];
        }
    }

    pub fn sample(
        &mut self,
        target: StatementId,
        simple_type: &SimpleType,
        constants: &[i64],
        seed: u64,
    ) -> Trial<'static> {
        let mut sampler = Sampler::new(&mut self.program, constants, seed);
        let arguments = simple_type
            .spine()
            .0
            .into_iter()
            .map(|parameter| sampler.value(parameter, 0))
            .collect();
        let inputs = (0..INPUTS).map(|_| sampler.integer().into()).collect();
        Trial::Sample(self.add_call(target, arguments), inputs)
    }

    fn add_call(&mut self, function: StatementId, arguments: Box<[ExprId]>) -> StatementId {
        let span = self.program[function].span;
        let mut value = self.program.add(Expr::Var(Slot::Global(function)), span);
        if !arguments.is_empty() {
            value = self.program.add(Expr::Apply(value, arguments), span);
        }
        add_statement(&mut self.program, value, span)
    }

    /// What `function` gives for these arguments, if it returns.
    pub fn call(&mut self, function: StatementId, arguments: &[&Snapshot]) -> Option<Snapshot> {
        let arguments = arguments
            .iter()
            .map(|argument| literal(&mut self.program, argument))
            .collect::<Option<_>>()?;
        let (call, options) = (
            self.add_call(function, arguments),
            RunOptions {
                fuel: REPLAY_FUEL,
                ..Default::default()
            },
        );
        match confute_interp::run(&self.program, &self.effects, Goal::Value(call), &options) {
            Outcome::Finished(value) => Some(value),
            _ => None,
        }
    }

    pub fn run(&self, trial: &Trial) -> RunResult {
        let (failure, caller) = match trial {
            Trial::Sample(call, inputs) => {
                let options = RunOptions {
                    inputs,
                    fuel: SAMPLE_FUEL,
                    cancel: None,
                    ..RunOptions::default()
                };
                match confute_interp::run(
                    &self.program,
                    &self.effects,
                    Goal::Value(*call),
                    &options,
                ) {
                    Outcome::Failed(failure) => (failure, Some(*call)),
                    Outcome::Finished(_) => return RunResult::Passed,
                    _ => return RunResult::Unfinished,
                }
            }
            Trial::Witness(target, witness) => {
                match confute_interp::replay(
                    &self.program,
                    &self.effects,
                    *target,
                    witness,
                    REPLAY_FUEL,
                ) {
                    Replay::Failed(failure) => (failure, None),
                    _ => return RunResult::Unfinished,
                }
            }
        };
        let is_rejection = caller.is_some() && failure.culprit == caller;
        match report(&failure) {
            Some((tap, values)) => RunResult::Reached {
                tap,
                values,
                is_rejection,
            },
            None if is_rejection => RunResult::Rejected,
            None => RunResult::Failed(failure),
        }
    }
}

fn add_statement(program: &mut Program, value: ExprId, span: Span) -> StatementId {
    let (id, name) = (program.statements.len() as u32, program.intern("_"));
    let group = id..id + 1;
    program.statements.push(Statement {
        name,
        span,
        name_span: span,
        value,
        annotation: None,
        group,
        vouched: false,
    });
    StatementId(id)
}

fn add_tap(program: &mut Program, tap: usize) -> (StatementId, [ExprId; 3]) {
    let span = Span {
        file: FileId::BUILT_IN,
        start: 0,
        end: 0,
    };
    let mut add = |expr| program.add(expr, span);
    let (index, values) = (
        add(Expr::Literal(Scalar::Int(tap.into()))),
        add(Expr::Var(Slot::Local(0))),
    );
    let both = add(Expr::Pair(index, values));
    let message = add(Expr::Variant(Symbol::UNUSED, both));
    let values = [
        Expr::Literal(Scalar::Bool(true)),
        Expr::Literal(Scalar::Bool(false)),
        Expr::Error(message),
    ]
    .map(|body| {
        let body = add(body);
        add(Expr::Lambda(Lambda {
            captures: [].into(),
            params: [None].into(),
            body,
            recursive: None,
        }))
    });
    (add_statement(program, values[0], span), values)
}

fn report(failure: &Failure) -> Option<(usize, Vec<Snapshot>)> {
    let Fault::Error(Snapshot::Variant(Symbol::UNUSED, both)) = &failure.fault else {
        return None;
    };
    let Snapshot::Pair(both) = &**both else {
        return None;
    };
    let Snapshot::Scalar(Scalar::Int(tap)) = &both.0 else {
        return None;
    };
    let (mut values, mut rest) = (Vec::new(), &both.1);
    while let Snapshot::Pair(next) = rest {
        values.push(next.0.clone());
        rest = &next.1;
    }
    Some((tap.try_into().ok()?, values))
}
