//! Running a program, with its annotations as contracts.

use crate::machine::{Machine, Mode, Run, Stop};
use crate::state::{Oracle, Watch};
use crate::stop::{Limit, Stuck};
use crate::subtyping::Inclusion;
use crate::value::{Shape, Value};
use confute_core::{
    Effects, Failure, FileId, IBig, Program, Quarry, Scalar, Snapshot, Span, StatementId, Symbol,
    Witness,
};
use std::sync::atomic::AtomicBool;

/// Which statements to run.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Goal {
    /// Every statement outside built-in code, in order.
    All,
    /// This statement, and those that it needs.
    Value(StatementId),
    /// Like `Value`, for a statement whose value is a pair of types: whether the first is a subtype
    /// of the second.
    Subtype(StatementId),
}

#[derive(Clone, Copy)]
pub struct RunOptions<'a> {
    /// The answers to `input`, in order. Later ones are 0.
    pub inputs: &'a [IBig],
    pub fuel: u64,
    /// Once this is set, the run ends soon.
    pub cancel: Option<&'a AtomicBool>,
    /// What else stops the run, as a failure.
    pub quarry: Quarry,
    pub oracle: Option<Oracle<'a>>,
}

impl Default for RunOptions<'_> {
    fn default() -> Self {
        RunOptions {
            inputs: &[],
            fuel: u64::MAX,
            cancel: None,
            quarry: Quarry::Failure,
            oracle: None,
        }
    }
}

/// How a run ended.
#[derive(Clone, Debug, PartialEq)]
pub enum Outcome {
    /// The value of the goal. For [`Goal::All`] it is that of the last statement, and for
    /// [`Goal::Subtype`] a boolean.
    Finished(Snapshot),
    /// For [`Goal::Subtype`]: this value is in the first type and not in the second.
    NotSubtype(Snapshot),
    Failed(Box<Failure>),
    /// The `assume` here was false.
    Assumed(Span),
    /// The run cannot go on from here, though nothing has failed.
    Stuck(Stuck, Span),
    Limit(Limit),
    Opaque(Symbol),
}

/// Runs a program, with its annotations as contracts on arguments and results.
pub fn run(program: &Program, effects: &Effects, goal: Goal, options: &RunOptions) -> Outcome {
    let witness = Witness {
        inputs: options.inputs.to_vec(),
        ..Witness::default()
    };
    let mut machine = Machine::new(program, &witness, Mode::Run, options.fuel);
    machine.cancel = options.cancel;
    machine.oracle = options.oracle;
    machine.watch = Watch::of(options.quarry, None);
    reach(&mut machine, effects, goal).unwrap_or_else(|stop| match stop {
        Stop::Failed(failure) => Outcome::Failed(failure),
        Stop::Assumed(place) => Outcome::Assumed(program.span(place)),
        Stop::Stuck(why, place) => Outcome::Stuck(why, program.span(place)),
        Stop::Limit(limit) => Outcome::Limit(limit),
        Stop::Opaque(name) => Outcome::Opaque(name),
    })
}

fn reach(machine: &mut Machine, effects: &Effects, goal: Goal) -> Run<Outcome> {
    let program = machine.program;
    let statements = match goal {
        Goal::All => {
            let all = (0..program.statements.len() as u32).map(StatementId);
            all.filter(|id| program[*id].span.file != FileId::BUILT_IN)
                .collect()
        }
        Goal::Value(id) | Goal::Subtype(id) => [effects.preamble(program, id), vec![id]].concat(),
    };
    let value = statements
        .into_iter()
        .try_fold(Value::Unit, |_, id| machine.global(id))?;
    match (goal, value.shape()) {
        (Goal::Subtype(id), Some(Shape::Pair(a, b))) => {
            (machine.at, machine.context.owner) = (program[id].value, id);
            let (smaller, larger) = (
                machine.require_type(a, true)?,
                machine.require_type(b, true)?,
            );
            match machine.seek_inclusion(&smaller, &larger)? {
                Inclusion::Holds => Ok(Outcome::Finished(Snapshot::Scalar(Scalar::Bool(true)))),
                Inclusion::Fails(None) => {
                    Ok(Outcome::Finished(Snapshot::Scalar(Scalar::Bool(false))))
                }
                Inclusion::Fails(Some(evidence)) => Ok(Outcome::NotSubtype(evidence)),
                Inclusion::Unknown => machine.stuck(Stuck::Undecidable),
            }
        }
        _ => Ok(Outcome::Finished(machine.large_snapshot(&value))),
    }
}
